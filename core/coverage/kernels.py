"""The compiled loops that sample the ground and carry radials onto the map."""

import math

import numpy as np

from ..jit import kernel

_STEP_M = 100.0
_ON_SAMPLE = 1e-6
CENTIDEGREES = 100
_ARCTAN_STEPS = 512
_ARCTAN_TURNS = np.arctan(np.linspace(0, 1, _ARCTAN_STEPS + 1)) / (2 * math.pi)


@kernel
def blend_block(
    block_m: np.ndarray,
    edges: tuple[int, int, int, int],
    row: np.ndarray,
    col: np.ndarray,
    start: int,
    done: np.ndarray,
    heights_m: np.ndarray,
) -> int:
    """Bilinear heights of the points from `start` on that lie in a block. Returns the first point still to do."""
    top, left, bottom, far = edges
    waiting = len(row)
    for point in range(start, len(row)):
        if done[point]:
            continue
        if not (top <= row[point] + _ON_SAMPLE < bottom and left <= col[point] + _ON_SAMPLE < far):
            waiting = min(waiting, point)
            continue
        done[point] = True
        if block_m.size:
            above, before = np.floor(row[point] + _ON_SAMPLE), np.floor(col[point] + _ON_SAMPLE)
            down, right = np.float32(row[point] - above), np.float32(col[point] - before)
            i, j = np.uint32(above - top), np.uint32(before - left)
            next_i, next_j = np.uint32(i + (down > _ON_SAMPLE)), np.uint32(j + (right > _ON_SAMPLE))
            upper_m = block_m[i, j] + (block_m[i, next_j] - block_m[i, j]) * right
            lower_m = block_m[next_i, j] + (block_m[next_i, next_j] - block_m[next_i, j]) * right
            heights_m[point] = upper_m + (lower_m - upper_m) * down
    return waiting


@kernel
def _turns(east: float, north: float) -> float:
    """The azimuth in full turns, from a table: the C library's atan2 would take a third of the projection's time."""
    across, along = abs(east), abs(north)
    place = min(across, along) / max(across, along, 1e-9) * _ARCTAN_STEPS
    index = min(int(place), _ARCTAN_STEPS - 1)
    turn = _ARCTAN_TURNS[index] + (_ARCTAN_TURNS[index + 1] - _ARCTAN_TURNS[index]) * (place - index)
    turn = 0.25 - turn if across > along else turn
    turn = 0.5 - turn if north < 0 else turn
    return 1 - turn if east < 0 else turn


@kernel
def _between(nodes_m: np.ndarray, row: int, col: int, down: float) -> tuple[float, float]:
    east_m, north_m = nodes_m[row, col, 0], nodes_m[row, col, 1]
    return east_m + (nodes_m[row + 1, col, 0] - east_m) * down, north_m + (nodes_m[row + 1, col, 1] - north_m) * down


@kernel
def project(
    nodes_m: np.ndarray,
    node_cells: int,
    first_row: int,
    radius_m: float,
    polar_db: np.ndarray,
    polar_elevation: np.ndarray,
    loss_db: np.ndarray,
    distance_km: np.ndarray,
    azimuth: np.ndarray,
    elevation: np.ndarray,
) -> None:
    """Carry polar values onto rows of the map. Cells beyond the radius get distance 0.

    `nodes_m` holds the east and north offsets from the site of every `node_cells`-th cell. A cell is unknown
    if one of the four samples around it is.
    """
    radials, count = polar_db.shape
    for node in range(nodes_m.shape[1] - 1):  # narrow columns keep the radials that they read in the cache
        for row in range(loss_db.shape[0]):
            above, down = (first_row + row) // node_cells, (first_row + row) % node_cells / node_cells
            east_m, north_m = _between(nodes_m, above, node, down)
            next_east_m, next_north_m = _between(nodes_m, above, node + 1, down)
            east_step_m, north_step_m = next_east_m - east_m, next_north_m - north_m
            for col in range(node * node_cells, min((node + 1) * node_cells, loss_db.shape[1])):
                part = (col - node * node_cells) / node_cells
                x_m, y_m = east_m + east_step_m * part, north_m + north_step_m * part
                distance_m = math.sqrt(x_m * x_m + y_m * y_m)
                if distance_m > radius_m:
                    loss_db[row, col], distance_km[row, col] = np.nan, 0
                    continue
                turn = _turns(x_m, y_m)
                around, out = turn * radials, max(distance_m / _STEP_M, 1.0)
                left, near = min(int(around), radials - 1), min(int(out), count - 2)
                right = left + 1 if left + 1 < radials else 0
                aside, beyond = around - left, out - near
                inner = polar_db[left, near] + (polar_db[right, near] - polar_db[left, near]) * aside
                outer = polar_db[left, near + 1] + (polar_db[right, near + 1] - polar_db[left, near + 1]) * aside
                loss_db[row, col] = inner + (outer - inner) * beyond
                distance_km[row, col] = max(distance_m, 10.0) / 1000
                azimuth[row, col] = turn * 360 * CENTIDEGREES + 0.5
                nearest = left if aside < 0.5 else right
                low, high = float(polar_elevation[nearest, near]), float(polar_elevation[nearest, near + 1])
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
