"""Rasters that cover the same ground and disagree, such as a terrain and a surface model."""

from collections.abc import Sequence

import numpy as np

from ..errors import quoted
from ..text.numbers import german
from ..units import FloatArray
from .lattice import Lattice
from .meaning import surface_rank
from .rasters import FileRaster

_MOST_PAIRS, _MOST_MARGINS = 12, 3
_TOLERANCE_M = 2


class Overlaps:
    """Of rasters in their order of precedence."""

    def __init__(self, rasters: Sequence[FileRaster]) -> None:
        self._rasters = rasters
        self._boxes = np.array([raster.box for raster in rasters]).reshape(-1, 4)
        sides_deg = self._boxes[:, 2:] - self._boxes[:, :2]
        self._areas = sides_deg.prod(axis=1)
        self._cells_deg = sides_deg / np.array([raster.shape for raster in rasters]).reshape(-1, 2)

    def _common(self, index: int) -> tuple[FloatArray, FloatArray]:
        """South-west corner and sides of what one raster's box shares with each other's."""
        corner = np.maximum(self._boxes[:, :2], self._boxes[index, :2])
        return corner, np.minimum(self._boxes[:, 2:], self._boxes[index, 2:]) - corner

    def touching(self, index: int) -> list[FileRaster]:
        near = (self._common(index)[1] > -2 * self._cells_deg[index]).all(axis=1)
        return [self._rasters[other] for other in np.flatnonzero(near).tolist() if other != index]

    def _pairs(self) -> list[tuple[int, int]]:
        """Those that overlap most. Tiles that share a margin are many, so only a few of them are compared."""
        ranks = np.array([surface_rank(raster.entry) == 2 for raster in self._rasters])
        sizes = np.sqrt(self._cells_deg.prod(axis=1))
        found: list[tuple[float, int, int]] = []
        for first in range(len(self._rasters) - 1):
            sides = self._common(first)[1]
            alike = (sizes < 1.5 * sizes[first]) & (sizes[first] < 1.5 * sizes)
            finer_surface = ranks & ~ranks[first] & (sizes < sizes[first])
            chosen = (sides > 2 * self._cells_deg[first]).all(axis=1) & (alike | finer_surface)
            shares = sides.prod(axis=1) / np.minimum(self._areas, self._areas[first])
            found += [(-shares[second], first, int(second)) for second in np.flatnonzero(chosen) if second > first]
        found.sort()
        wide = [pair[1:] for pair in found if pair[0] < -0.2]
        margins = [pair[1:] for pair in found[len(wide) :] if not self._abut(*pair[1:])]
        return wide[:: len(wide) // _MOST_PAIRS + 1] + margins[:_MOST_MARGINS]

    def _abut(self, first: int, second: int) -> bool:
        """The boxes of projected tiles overlap in degrees even where the tiles do not."""
        one, other = self._rasters[first], self._rasters[second]
        if one.crs != other.crs:
            return False
        corners = np.array([~one.transform @ other.transform @ corner for corner in ((0, 0), other.shape[::-1])])
        return bool((np.minimum(corners.max(axis=0), one.shape[::-1]) - np.maximum(corners.min(axis=0), 0)).min() <= 2)

    def _conflict(self, first: int, second: int) -> str:
        one, other = self._rasters[first], self._rasters[second]
        corner, sides = (values[second] for values in self._common(first))
        # Three patches each way, each within a block or two of even a huge file.
        patch = np.minimum(1 / 3, 100 * self._cells_deg[first] / sides)
        shares = ((np.arange(3)[:, None] + 0.5) / 3 + np.linspace(-0.5, 0.5, 12) * side for side in patch)
        lines = (start + share.ravel() * side for start, share, side in zip(corner, shares, sides, strict=True))
        lat, lon = (values.ravel() for values in np.meshgrid(*lines))
        lattices = Lattice(one), Lattice(other)
        heights_m = [lattice.interpolate(*lattice.index(lat, lon)) for lattice in lattices]
        apart_m = np.abs(heights_m[0] - heights_m[1])
        apart_m = apart_m[~np.isnan(apart_m)]
        if not apart_m.size:
            return ""
        if round(lattices[1].cell_m) < round(lattices[0].cell_m):
            one, other = other, one
        # Samples at other places differ in the mountains even between two true models.
        aligned = Lattice(one).add(other)
        scatter_m = 0 if aligned else 0.15 * max(lattice.cell_m for lattice in lattices)
        if (
            np.quantile(apart_m, 0.998 if aligned else 0.95) <= _TOLERANCE_M + scatter_m
            and np.median(apart_m) <= _TOLERANCE_M + scatter_m / 3
        ):
            return ""
        labels = [
            each.entry.label
            + (f" im Ordner {quoted(each.entry.folder)}" if one.entry.label == other.entry.label else "")
            for each in (one, other)
        ]
        return (
            f"{labels[0]} und {labels[1]} überdecken sich und weichen um bis zu "
            f"{german(float(apart_m.max()), 0, 'm')} voneinander ab, wie etwa ein Gelände- und ein Oberflächenmodell. "
            f"Es gilt {labels[0]}. Bitte nur das gewünschte Modell verwenden."
        )

    def conflict(self) -> str:
        """A message about the first pair that disagrees, if any does."""
        return next(filter(None, (self._conflict(*pair) for pair in self._pairs())), "")
