"""Whether a raster's untagged zeros are sea, or the fill around a clipped area.

Land slopes down to a shore. At a fill it breaks off: the last cell stands high, and the one behind it hardly higher.
Resampling may have blended the last cell or two with the fill; then a wall leads up to high ground.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ..units import FloatArray

_WHOLE_CELLS = 4_000_000
_LINES = 17
_STEP_M, _WALL_M = 15, 100
FILL_SHARE, DOUBTFUL_SHARE = 0.75, 0.3
"""Of a raster's edges between zeros and land, the share that break off."""

Reader = Callable[[range, range], FloatArray]


def _break_offs(heights_m: FloatArray) -> Iterator[np.ndarray]:
    """For each zero followed by two cells of land, in any of the four directions."""
    for lines in (heights_m, heights_m[:, ::-1], heights_m.T, heights_m.T[:, ::-1]):
        edge = (lines[:, :-2] == 0) & (np.abs(lines[:, 1:-1]) > 0) & (np.abs(lines[:, 2:]) > 0)
        line, start = np.nonzero(edge)
        last_m, behind_m, top_m, beyond_m = (
            lines[line, np.minimum(start + n, lines.shape[1] - 1)] for n in range(1, 5)
        )
        wall = (start + 4 < lines.shape[1]) & (top_m > _WALL_M) & (top_m > 9 * np.abs(beyond_m - top_m))
        yield wall | ((last_m > _STEP_M) & (last_m > 3 * np.abs(behind_m - last_m)))


def share_in(*pieces: FloatArray) -> float | None:
    """None if no zero touches land."""
    edges = np.concatenate([found for piece in pieces for found in _break_offs(piece)])
    return float(edges.mean()) if edges.size else None


def survey(read: Reader, shape: tuple[int, int]) -> tuple[float | None, bool]:
    """A raster's share of edges that break off, and whether it holds land. A large one is read along a few lines."""
    rows, cols = shape
    if rows * cols <= _WHOLE_CELLS:
        pieces = [read(range(rows), range(cols))]
    else:
        chosen = np.unique(np.linspace(0, rows - 1, _LINES).astype(int)).tolist()
        pieces = [read(range(row, row + 1), range(cols)) for row in chosen]
        for index in range(len(chosen) - 1):  # edges that run between two lines
            changes = np.flatnonzero((pieces[index] == 0) != (pieces[index + 1] == 0))
            if changes.size:
                col = int(changes[changes.size // 2])
                pieces.append(
                    read(range(max(0, chosen[index] - 2), min(rows, chosen[index + 1] + 3)), range(col, col + 1))
                )
    return share_in(*pieces), any((np.abs(piece) > 0).any() for piece in pieces)
