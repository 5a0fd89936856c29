"""The compiled loops that lay out radials and carry them onto the map."""

import math

import numpy as np

from ..jit import kernel, kernel32

CENTIDEGREES = 100
NODE_CELLS = 16
_QUICK_DB = np.float32(3)


@kernel
def densify(nodes: np.ndarray, steps: int, count: int) -> np.ndarray:
    """The first `count` values of each row, with `steps` equal steps from one node to the next."""
    values = np.empty((len(nodes), count))
    for row in range(len(nodes)):
        for node in range(nodes.shape[1] - 1):
            stretch, start = values[row, node * steps : (node + 1) * steps], nodes[row, node]
            step = (nodes[row, node + 1] - start) / steps
            for index in range(len(stretch)):
                stretch[index] = start + step * index
    return values


@kernel32
def _turns(east: float, north: float) -> float:
    """The azimuth in full turns, within 1e-5 rad (Abramowitz and Stegun 4.4.47). atan2 would not be vectorised."""
    across, along = abs(east), abs(north)
    t = min(across, along) / max(across, along, 1e-9)
    s = t * t
    turn = t * (0.9998660 + s * (-0.3302995 + s * (0.1801410 + s * (-0.0851330 + s * 0.0208351)))) / 6.2831853
    turn = 0.25 - turn if across > along else turn
    turn = 0.5 - turn if north < 0.0 else turn
    return 1.0 - turn if east < 0.0 else turn


@kernel32
def locate(
    nodes_km: np.ndarray, first_row: int, radius_km: np.float32, distance_km: np.ndarray, turns: np.ndarray
) -> None:
    """Where the cells of some rows lie, seen from the site. Those beyond the radius get distance 0.

    `nodes_km` holds the east and north offsets of every NODE_CELLS-th cell.
    """
    offsets_km = np.empty((2, nodes_km.shape[1] * NODE_CELLS), np.float32)
    for row in range(distance_km.shape[0]):
        above, down = (first_row + row) // NODE_CELLS, (first_row + row) % NODE_CELLS / NODE_CELLS
        for axis in range(2):
            upper, lower, spread = nodes_km[above, :, axis], nodes_km[above + 1, :, axis], offsets_km[axis]
            for node in range(len(upper) - 1):
                here = upper[node] + (lower[node] - upper[node]) * down
                step = (upper[node + 1] + (lower[node + 1] - upper[node + 1]) * down - here) / NODE_CELLS
                for cell in range(NODE_CELLS):
                    spread[np.uint64(node * NODE_CELLS + cell)] = here + step * cell
        for col in range(distance_km.shape[1]):
            east, north = offsets_km[0, col], offsets_km[1, col]
            away_km = math.sqrt(east * east + north * north)
            distance_km[row, col] = max(away_km, 0.01) if away_km <= radius_km else 0.0
            turns[row, col] = _turns(east, north)


@kernel32
def _between(values: np.ndarray, left: np.uint32, right: np.uint32, aside: float, sample: np.uint32) -> float:
    return values[left, sample] + (values[right, sample] - values[left, sample]) * aside


@kernel32
def _bend(step: float, beside: float) -> float:
    """A monotone cubic's slope where two steps meet, less `step`: their harmonic mean, or 0 at a turn or a NaN."""
    return step * (beside - step) / (beside + step) if step * beside > 0.0 else -step


@kernel32
def project(
    distance_km: np.ndarray,
    turns: np.ndarray,
    polar_db: np.ndarray,
    polar_elevation: np.ndarray,
    loss_db: np.ndarray,
    elevation: np.ndarray,
) -> None:
    """Carry values at every 100 m of the radials onto the cells. One is unknown if one of the four around it is.

    Where the loss changes quickly along a radial, a monotone cubic keeps the edge of the shadow sharper than a line.
    """
    radials, count = polar_db.shape
    for first in range(0, loss_db.shape[1], NODE_CELLS):  # narrow columns keep the radials that they read in the cache
        for row in range(loss_db.shape[0]):
            for col in range(np.uint64(first), np.uint64(min(first + NODE_CELLS, loss_db.shape[1]))):
                if not distance_km[row, col]:
                    loss_db[row, col] = np.nan
                    continue
                around, out = turns[row, col] * np.float32(radials), max(distance_km[row, col] * 10.0, 1.0)
                left, near = np.uint32(min(int(around), radials - 1)), np.uint32(min(int(out), count - 2))
                right, far = np.uint32(left + 1 if left + 1 < radials else 0), np.uint32(near + 1)
                aside, beyond = around - np.float32(left), out - np.float32(near)
                inner = _between(polar_db, left, right, aside, near)
                outer = _between(polar_db, left, right, aside, far)
                step = slope = outer - inner
                if abs(step) > _QUICK_DB:
                    before = inner - _between(polar_db, left, right, aside, np.uint32(near - 1))
                    after = _between(polar_db, left, right, aside, np.uint32(min(far + 1, count - 1))) - outer
                    slope += (1.0 - beyond) * ((1.0 - beyond) * _bend(step, before) - beyond * _bend(step, after))
                loss_db[row, col] = inner + slope * beyond
                nearest = left if aside < 0.5 else right
                low, high = np.float32(polar_elevation[nearest, near]), np.float32(polar_elevation[nearest, far])
                elevation[row, col] = low + (high - low) * beyond


@kernel
def subtract_pattern(
    table_db: np.ndarray, columns: np.ndarray, azimuth: np.ndarray, elevation: np.ndarray, field: np.ndarray
) -> None:
    """`table_db` has even rows from 0° to 360°; `columns` gives the fractional column of each elevation from −90°."""
    rows_per_unit = (table_db.shape[0] - 1) / (360 * CENTIDEGREES)
    for row in range(field.shape[0]):
        for col in range(field.shape[1]):
            if not math.isnan(field[row, col]):
                around, up = azimuth[row, col] * rows_per_unit, columns[elevation[row, col] + 90 * CENTIDEGREES]
                i, j = min(int(around), table_db.shape[0] - 2), min(int(up), table_db.shape[1] - 2)
                lower = table_db[i, j] + (table_db[i + 1, j] - table_db[i, j]) * (around - i)
                upper = table_db[i, j + 1] + (table_db[i + 1, j + 1] - table_db[i, j + 1]) * (around - i)
                field[row, col] -= lower + (upper - lower) * (up - j)
