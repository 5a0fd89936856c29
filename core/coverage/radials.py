"""One site's paths: radials one cell apart at the rim, carried onto the map's grid."""

import math
import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from typing import ClassVar, NamedTuple

import numpy as np

from ..cache import bounded_cache
from ..geodesy import MapGrid, Point, bearings, box_around, travel
from ..methods.anlage3 import STEP_M
from ..methods.kathrein import free_space_dbuv_m
from ..propagation import MODELS
from ..propagation.paths import Paths
from ..propagation.radial import effective_heights_m
from ..terrain import Terrain
from ..terrain.compiled import gather, interpolate
from ..units import FloatArray
from . import kernels

FIELD_CACHE_MB = 320
GROUND_CACHE_MB = 32  # one site up to 100 km
_NODE_STEPS = 50  # exact geodesic points every 5 km; in Austria, straight lines between them stray by about 1 m
_BUNDLE_SAMPLES = 65_536  # keeps numpy's temporaries in the processor's cache
_POOL = ThreadPoolExecutor(min(8, os.cpu_count() or 1), thread_name_prefix="coverage")
LARGE_JOBS = threading.Semaphore(2)  # more at once would be no faster, and each holds its radials in memory


@dataclass(frozen=True)
class Progress:
    """A callback for the share done. Every one is the same to a cache."""

    report: Callable[[float], None]
    cache_key: ClassVar[None] = None


@dataclass(frozen=True, eq=False)
class SiteField:
    """The field of 1 W E.R.P. without a pattern, and the direction, in hundredths of a degree, that it leaves in."""

    grid: MapGrid
    field_dbuv_m: FloatArray
    unknown: np.ndarray
    azimuth: np.ndarray
    elevation: np.ndarray
    effective_heights_m: FloatArray
    """Of each radial, clockwise from north."""
    uncovered_share: float = 0
    """Of the radials' points, those for which the raster of ground cover has no data."""

    @property
    def size_bytes(self) -> int:
        return self.field_dbuv_m.nbytes + self.unknown.nbytes + self.azimuth.nbytes + self.elevation.nbytes


def in_parallel(work: Callable[[slice], None], rows: int, cols: int) -> Iterable[float]:
    """Run `work` on bundles of rows, yielding the share done."""
    step = max(1, _BUNDLE_SAMPLES // cols)
    # Threads on opposite sides of the map do not wait for the same block of terrain to be read.
    starts = sorted(range(0, rows, step), key=lambda start: start % (rows / 2))
    for done, _ in enumerate(_POOL.map(lambda start: work(slice(start, min(start + step, rows))), starts), start=1):
        yield done / len(starts)


def sample_radials(
    terrain: Terrain, site: Point, samples: int, azimuths_deg: FloatArray
) -> tuple[FloatArray, FloatArray | None]:
    """The ground at every 100 m, and the terrain's cover there if it has one, with NaN for no data."""
    nodes_m = np.arange((samples - 1) // _NODE_STEPS + 2) * _NODE_STEPS * STEP_M
    densify = partial(kernels.densify, steps=_NODE_STEPS, count=samples)
    nodes = travel(site, azimuths_deg[:, None], nodes_m)
    cover_m = terrain.cover.sample(*nodes, densify, gather) if terrain.cover else None
    return terrain.sample(*nodes, densify, interpolate), cover_m


class _Bundle(NamedTuple):
    """`uncovered` counts the samples of known ground for which the raster of ground cover has no data."""

    ground_m: FloatArray
    cover_m: FloatArray | None
    known: int
    uncovered: int


@bounded_cache(GROUND_CACHE_MB, lambda bundle: bundle.ground_m.nbytes * (1 if bundle.cover_m is None else 2))
def _bundle(terrain: Terrain, site: Point, samples: int, radials: int, wanted: range) -> _Bundle:
    """Kept apart from the field, so that another mast, frequency or model does not sample again."""
    ground_m, cover_m = sample_radials(terrain, site, samples, np.array(wanted) * (360 / radials))
    if cover_m is None:
        return _Bundle(ground_m, None, 0, 0)
    known, missing = ~np.isnan(ground_m), np.isnan(cover_m)
    cover_m[missing] = 0
    return _Bundle(ground_m, cover_m, int(np.count_nonzero(known)), int(np.count_nonzero(known & missing)))


def _offsets_km(site: Point, grid: MapGrid) -> FloatArray:
    """East and north of the site, along the geodesic, for every 16th cell."""
    rows, cols = (np.arange(size // kernels.NODE_CELLS + 2.0) * kernels.NODE_CELLS for size in (grid.rows, grid.cols))
    lat, lon = grid.position(rows, cols)
    azimuth_deg, distance_m = bearings(site, *np.meshgrid(lat, lon, indexing="ij"))
    azimuth = np.radians(azimuth_deg)
    return np.stack([np.sin(azimuth), np.cos(azimuth)], -1) * distance_m[..., None] / 1000


def seen_from(site: Point, grid: MapGrid, radius_km: float = math.inf) -> tuple[FloatArray, FloatArray]:
    """Each cell's distance in km, which is 0 beyond the radius, and its azimuth in full turns."""
    distance_km, turns = np.empty((2, grid.rows, grid.cols), np.float32)
    kernels.locate(_offsets_km(site, grid), 0, np.float32(radius_km), distance_km, turns)
    return distance_km, turns


def centidegrees(slope: FloatArray) -> FloatArray:
    """The elevation of a slope in whole hundredths of a degree."""
    angle = np.fmax(np.arctan(slope), -math.pi / 2)  # NaN cannot be made an integer
    return np.rint(angle * math.degrees(kernels.CENTIDEGREES), out=angle)


def site_grid(paths: Paths, cell_m: float) -> MapGrid:
    return MapGrid.covering(box_around(paths.site, paths.radius_m + STEP_M), cell_m)


@bounded_cache(FIELD_CACHE_MB, lambda field: field.size_bytes)
def site_field(terrain: Terrain, paths: Paths, cell_m: float, progress: Progress) -> SiteField:
    radials = max(720, math.ceil(2 * math.pi * paths.radius_m / STEP_M))
    grid = site_grid(paths, cell_m)
    model, nodes_km = MODELS[paths.model].along_radials(paths), _offsets_km(paths.site, grid)
    shape, counts = (grid.rows, grid.cols), []
    with LARGE_JOBS:
        loss_db, elevation = (
            np.empty((radials, paths.samples), np.float32),
            np.empty((radials, paths.samples), np.int16),
        )
        result = SiteField(
            grid,
            np.empty(shape, np.float32),
            np.empty(shape, bool),
            np.zeros(shape, np.uint16),
            np.zeros(shape, np.int16),
            np.empty(radials),
        )

        def follow(part: slice) -> None:
            bundle = _bundle(terrain, paths.site, paths.samples, radials, range(radials)[part])
            loss_db[part], slope = model(bundle.ground_m, bundle.cover_m)
            elevation[part] = centidegrees(slope)
            result.effective_heights_m[part] = effective_heights_m(paths, bundle.ground_m)
            counts.append((bundle.uncovered, bundle.known))

        def draw(rows: slice) -> None:
            field = result.field_dbuv_m[rows]
            distance_km, turns = np.empty_like(field), np.empty_like(field)
            kernels.locate(nodes_km, rows.start, np.float32(paths.radius_m / 1000), distance_km, turns)
            kernels.project(distance_km, turns, loss_db, elevation, field, result.elevation[rows])
            result.azimuth[rows] = turns * (360 * kernels.CENTIDEGREES) + 0.5
            result.unknown[rows] = np.isnan(field) & (distance_km > 0)
            np.subtract(free_space_dbuv_m(0, np.maximum(distance_km, 0.01)), field, out=field)

        for share in in_parallel(follow, radials, paths.samples):
            progress.report(0.8 * share)
        for share in in_parallel(draw, *shape):
            progress.report(0.8 + 0.2 * share)
    uncovered, known = np.sum(counts, axis=0)
    return replace(result, uncovered_share=uncovered / max(known, 1))
