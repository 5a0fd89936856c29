"""The ground along stretches of many HCM paths at once, for paths to a line and between stations alike."""

import threading
from collections.abc import Callable
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from ..cache import bounded_cache
from ..cores import map_parts
from ..geodesy import Point
from ..methods.hcm_places import Places, ground_coordinate, moved
from ..terrain import Terrain
from ..terrain.lattice import ON_SAMPLE, Lattice
from ..units import FloatArray, Floats

_BUNDLE_PATHS = 1024  # many for each call, and few enough to stay in the processor's cache
_HEAD_KM = 25.2  # 250 steps of just over 100 m
_SURROUNDINGS_MB, _HIGHEST_GRID_DEG = 32, 65  # two sites in Austria; one at that latitude
_SCRATCH = threading.local()  # fresh memory for each bundle would cost as much as filling it


def in_bundles(
    work: Callable[[slice], tuple[np.ndarray, ...]], count: int, most: int = _BUNDLE_PATHS
) -> list[np.ndarray]:
    """The arrays that `work` gives for consecutive parts of `count` paths, computed on all cores and joined."""
    edges = np.linspace(0, count, -(-count // most) + 1 if count else 2).astype(int).tolist()
    parts = map_parts(work, (slice(*ends) for ends in pairwise(edges)))
    return [np.concatenate(arrays) for arrays in zip(*parts, strict=True)]


class _Band(NamedTuple):
    """The whole seconds of latitude or longitude that fall into one row or column of a lattice's blocks."""

    first_s: int
    last_s: int
    place: float
    """One of their rows or columns."""
    cells: tuple[int, np.ndarray, np.ndarray]
    """As `read_block` takes them."""


@bounded_cache(4, lambda bands: sum(8 * len(band.cells[1]) for band in bands))
def _bands(lattice: Lattice, axis: int, first_deg: int, last_deg: int) -> list[_Band]:
    """The bands of the latitudes (axis 0) or the longitudes (1) within some whole degrees."""
    seconds = np.arange(3600 * first_deg, 3600 * (last_deg + 1))
    places, bits = lattice.index(seconds / 3600, seconds / 3600)[axis], lattice.block_bits[axis]
    whole = np.floor(places + ON_SAMPLE)
    shares, cells = (places - whole).astype(np.float32), whole.astype(np.int32)
    shares[shares <= ON_SAMPLE] = 0
    within, first_s = cells & ((1 << bits) - 1), int(seconds[0])
    edges = [0, *(np.flatnonzero(np.diff(cells >> bits)) + 1).tolist(), len(seconds)]
    return [
        _Band(first_s + a, first_s + b - 1, float(places[a]), (first_s + a, within[a:b], shares[a:b]))
        for a, b in pairwise(edges)
    ]


def _touched(lattice: Lattice, axis: int, low_s: np.ndarray, high_s: np.ndarray) -> list[tuple[_Band, np.ndarray]]:
    """The bands that some spans of seconds reach into, each with which of them do."""
    first_s, last_s = int(low_s.min()), int(high_s.max())
    return [
        (band, (high_s >= band.first_s) & (low_s <= band.last_s))
        for band in _bands(lattice, axis, first_s // 3600, last_s // 3600)
        if band.last_s >= first_s and band.first_s <= last_s
    ]


def _anywhere(terrain: Terrain, lat_s: np.ndarray, lon_s: np.ndarray) -> FloatArray:
    """The ground at whole seconds, also on projected rasters and at the seams between rasters."""
    from ..terrain.compiled import interpolate
    from .kernels import NODE_SECONDS, between_nodes

    rows_s, cols_s = (np.arange(v.min(), v.max() + NODE_SECONDS + 1, NODE_SECONDS) for v in (lat_s, lon_s))
    if len(rows_s) * len(cols_s) < len(lat_s):  # projecting only a grid's nodes is far quicker, and true to 1 cm
        lat, lon = np.meshgrid(rows_s / 3600, cols_s / 3600, indexing="ij")
        north_s, east_s = lat_s - int(rows_s[0]), lon_s - int(cols_s[0])
        ground_m = terrain.sample(lat, lon, lambda values: between_nodes(values, north_s, east_s), interpolate)
    else:
        ground_m = terrain.sample(lat_s / 3600, lon_s / 3600)
    return np.floor(ground_m + np.float32(0.5))


def _at_seconds(
    terrain: Terrain, lat_s: np.ndarray, lon_s: np.ndarray, boxes: np.ndarray, counts: np.ndarray, ground_m: FloatArray
) -> None:
    """Fills each row up to its count. On a raster in latitude and longitude a second's cell is only looked up."""
    from .kernels import read_block

    lattices, read = terrain.lattices, np.flatnonzero(counts)
    if lattices and lattices[0].follows_graticule:
        south, north, west, east = boxes[read].T
        for (row, in_row), (col, in_col) in product(
            _touched(lattices[0], 0, south, north), _touched(lattices[0], 1, west, east)
        ):
            paths = read[in_row & in_col]
            if paths.size and (block_m := lattices[0].block_at(row.place, col.place)[0]).size:
                read_block(block_m, row.cells, col.cells, paths, lat_s, lon_s, counts, ground_m)
        if len(lattices) == 1:
            return
    missing = np.isnan(ground_m) & (np.arange(ground_m.shape[1]) < counts[:, None])
    if missing.any():
        ground_m[missing] = _anywhere(terrain, lat_s[missing], lon_s[missing])


def points_m(terrain: Terrain, lat: FloatArray, lon: FloatArray) -> FloatArray:
    """As `path.ground_at_m`, for many points."""
    lat_s, lon_s = (np.rint(3600 * ground_coordinate(values)).astype(np.int32)[:, None] for values in (lat, lon))
    ground_m = np.full(lat_s.shape, np.nan, np.float32)
    if ground_m.size:
        boxes = np.hstack([lat_s, lat_s, lon_s, lon_s])
        _at_seconds(terrain, lat_s, lon_s, boxes, np.ones(len(lat), np.int64), ground_m)
    return ground_m[:, 0].astype(float)


def _seconds(
    start: Places, azimuth_deg: FloatArray, first_km: Floats, step_km: FloatArray, counts: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Latitudes and longitudes, which hold until this thread's next call, and each stretch's box."""
    from . import kernels  # numba is slow to import

    if not hasattr(_SCRATCH, "seconds") or len(_SCRATCH.seconds[0]) < len(counts):
        _SCRATCH.seconds = np.empty((2, max(len(counts), _BUNDLE_PATHS), kernels.POINTS), np.int32)
    lat_s, lon_s = (seconds[: len(counts)] for seconds in _SCRATCH.seconds)
    ways = np.array(np.broadcast_arrays(*start, azimuth_deg, first_km, step_km), float)
    return lat_s, lon_s, kernels.ground_seconds(ways, counts, lat_s, lon_s)


def stretches_m(
    terrain: Terrain, start: Places, azimuth_deg: FloatArray, first_km: Floats, step_km: FloatArray, counts: np.ndarray
) -> FloatArray:
    """A row for each path with the ground at `counts` points, at most 251, from `first_km` on; NaN after them."""
    from .kernels import POINTS

    ground_m = np.full((len(counts), POINTS), np.nan, np.float32)
    if counts.any():
        _at_seconds(terrain, *_seconds(start, azimuth_deg, first_km, step_km, counts), counts, ground_m)
    return ground_m


@bounded_cache(_SURROUNDINGS_MB, lambda found: found[0].nbytes)
def _surroundings(lattice: Lattice, centre: Point) -> tuple[FloatArray, int, int]:
    """The ground at every second as far as a head reaches, with its first latitude and longitude."""
    from .kernels import fill_from_block

    lat_s, lon_s = (3600 * values for values in moved(centre, np.arange(0.0, 360, 2), _HEAD_KM))
    edges_s = [(np.array([int(values.min()) - 2]), np.array([int(values.max()) + 2])) for values in (lat_s, lon_s)]
    grid_m = np.full([int(high[0] - low[0]) + 1 for low, high in edges_s], np.nan, np.float32)
    south_s, west_s = (int(low[0]) for low, _ in edges_s)
    for (row, _), (col, _) in product(_touched(lattice, 0, *edges_s[0]), _touched(lattice, 1, *edges_s[1])):
        if (block_m := lattice.block_at(row.place, col.place)[0]).size:
            fill_from_block(block_m, row.cells, col.cells, south_s, west_s, grid_m)
    return grid_m, south_s, west_s


def heads_m(
    terrain: Terrain, centre: Point, azimuth_deg: FloatArray, step_km: FloatArray, counts: np.ndarray
) -> FloatArray:
    """As `stretches_m` from a centre. Tens of thousands of such heads share their points, which are read only once."""
    from .kernels import read_grid

    lattices = terrain.lattices
    if len(lattices) != 1 or not lattices[0].follows_graticule or abs(centre.lat) > _HIGHEST_GRID_DEG:
        return stretches_m(terrain, centre, azimuth_deg, 0, step_km, counts)
    lat_s, lon_s, _ = _seconds(centre, azimuth_deg, 0, step_km, counts)
    return read_grid(*_surroundings(lattices[0], centre), lat_s, lon_s, counts)
