"""A transmitter's field in chosen cells, however far away: only the radials that lead to them are followed."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..antenna.pattern import pattern_of
from ..cache import bounded_cache
from ..errors import UnknownTerrainError
from ..geodesy import MapGrid, Point, bearings, from_mercator, to_mercator
from ..lazy import cached_property
from ..methods.anlage3 import STEP_M
from ..methods.kathrein import free_space_dbuv_m
from ..propagation import MODELS
from ..propagation.p1812 import P1812Model
from ..propagation.p1812_radials import P1812Radials
from ..propagation.paths import Paths
from ..scenario import CoverageCase
from ..terrain import Terrain, profiles
from ..units import FloatArray, power_to_db
from . import kernels
from .field import Coverage, subtract_pattern, terrain_seen_by
from .radials import LARGE_JOBS, centidegrees, in_parallel, sample_radials, seen_from

CELLS_CACHE_MB = 160
_FEW_CELLS = 10_000
_ROW_CELLS = 4096


@dataclass(frozen=True, eq=False)
class Cells:
    """Cells of the maps with this cell size. `x` and `y` count as a grid's `left` and `top` do."""

    cell_m: float
    x: np.ndarray
    y: np.ndarray

    @classmethod
    def on(cls, grid: MapGrid, flat: np.ndarray) -> "Cells":
        """By their flat indices in a grid."""
        rows, cols = np.divmod(flat.astype(np.int32), np.int32(grid.cols))
        return cls(grid.cell_m, grid.left + cols, grid.top - rows)

    @classmethod
    def joined(cls, cell_m: float, parts: Sequence["Cells"]) -> "Cells":
        none = np.empty(0, np.int32)
        return cls(cell_m, np.concatenate([none, *(p.x for p in parts)]), np.concatenate([none, *(p.y for p in parts)]))

    @classmethod
    def at(cls, cell_m: float, lat: FloatArray, lon: FloatArray) -> "Cells":
        """Those that hold some positions."""
        x_m, y_m = to_mercator(lat, lon)
        return cls(cell_m, np.floor(x_m / cell_m).astype(np.int32), np.ceil(y_m / cell_m).astype(np.int32))

    @cached_property
    def _keys(self) -> np.ndarray:
        """They rise from north to south, and within a row to the east."""
        return self.x - (self.y.astype(np.int64) << 32)

    def distinct(self) -> "Cells":
        """Each once, in the order of a grid."""
        return self[np.unique(self._keys, return_index=True)[1]]

    def index_in(self, others: "Cells") -> np.ndarray | None:
        """Where each stands among `distinct` cells; None unless all do."""
        found = np.searchsorted(others._keys, self._keys).clip(max=len(others) - 1)
        return found if len(others) and np.array_equal(others._keys[found], self._keys) else None

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, chosen: np.ndarray | slice) -> "Cells":
        return Cells(self.cell_m, self.x[chosen], self.y[chosen])

    @cached_property
    def cache_key(self) -> tuple[float, bytes]:
        return self.cell_m, hashlib.sha1(self.x.tobytes() + self.y.tobytes(), usedforsecurity=False).digest()

    @property
    def centres(self) -> tuple[FloatArray, FloatArray]:
        return from_mercator((self.x + 0.5) * self.cell_m, (self.y - 0.5) * self.cell_m)

    def flat_in(self, grid: MapGrid) -> tuple[np.ndarray, np.ndarray]:
        """Flat indices into a grid, and which of them are valid."""
        rows, cols = grid.top - self.y, self.x - grid.left
        within = (rows >= 0) & (rows < grid.rows) & (cols >= 0) & (cols < grid.cols)
        return np.where(within, rows * grid.cols + cols, 0), within

    @cached_property
    def _frame(self) -> tuple[MapGrid, np.ndarray]:
        left, top = int(self.x.min()), int(self.y.max())
        grid = MapGrid(self.cell_m, left, top, top - int(self.y.min()) + 1, int(self.x.max()) - left + 1)
        return grid, self.flat_in(grid)[0].astype(np.intp)

    def seen_from(self, site: Point) -> tuple[FloatArray, FloatArray]:
        """Distances in km, and azimuths in full turns."""
        if len(self) <= _FEW_CELLS:
            azimuth_deg, distance_m = bearings(site, *self.centres)
            return (distance_m.clip(10) / 1000).astype(np.float32), (azimuth_deg / 360).astype(np.float32)
        grid, flat = self._frame
        distance_km, turns = seen_from(site, grid)
        return distance_km.take(flat), turns.take(flat)


class _Traced(NamedTuple):
    """As a SiteField. The field has a row for each time percentage."""

    field_dbuv_m: FloatArray
    azimuth: np.ndarray
    elevation: np.ndarray


def _follow(
    terrain: Terrain, paths: Paths, times_pct: tuple[float, ...], azimuths_deg: FloatArray, distance_km: FloatArray
) -> tuple[int, FloatArray, np.ndarray]:
    """The first sample that these distances need, and from there on each radial's losses and elevations."""
    model, nearest = MODELS[paths.model], int(1000 * distance_km.min() / STEP_M)
    first = nearest - 2 if nearest >= 4 and isinstance(model, P1812Model) else 0
    losses = (
        P1812Radials(paths, times_pct, first).losses if isinstance(model, P1812Model) else model.along_radials(paths)
    )
    loss_db = np.empty((len(times_pct) or 1, len(azimuths_deg), paths.samples - first), np.float32)
    elevation = np.empty(loss_db.shape[1:], np.int16)

    def follow(part: slice) -> None:
        ground_m, cover_m = sample_radials(terrain, paths.site, paths.samples, azimuths_deg[part])
        loss_db[:, part], slope = losses(ground_m, None if cover_m is None else np.fmax(cover_m, 0, out=cover_m))
        elevation[part] = centidegrees(slope)

    list(in_parallel(follow, len(azimuths_deg), paths.samples))
    return first, loss_db, elevation


def _with_reach(paths: Paths, distance_km: FloatArray) -> Paths:
    return replace(paths, radius_m=1000 * float(distance_km.max()) + STEP_M)


@bounded_cache(CELLS_CACHE_MB, lambda traced: sum(part.nbytes for part in traced))
def _traced(terrain: Terrain, paths: Paths, cells: Cells, times_pct: tuple[float, ...]) -> _Traced:
    """The radials lie 100 m apart at the cells' mean distance."""
    distance_km, turns = cells.seen_from(paths.site)
    radials = max(720, math.ceil(2000 * math.pi * float(distance_km.mean()) / STEP_M))
    around = turns * np.float32(radials)
    left = np.minimum(around.astype(np.int32), radials - 1)
    used = np.zeros(radials, bool)
    used[left] = True
    used |= np.roll(used, 1)
    # `project` takes the radials that are followed for a full circle, so the azimuths are squeezed to match.
    skipped = np.cumsum(~used, dtype=np.float32)
    squeezed = (around - skipped.take(left)) / np.float32(used.sum())
    field, elevation = np.empty((len(times_pct) or 1, len(cells)), np.float32), np.zeros(len(cells), np.int16)
    with LARGE_JOBS:
        azimuths_deg = np.flatnonzero(used) * (360 / radials)
        first, loss_db, upwards = _follow(
            terrain, _with_reach(paths, distance_km), times_pct, azimuths_deg, distance_km
        )

        def draw(rows: slice) -> None:
            part = np.s_[None, rows.start * _ROW_CELLS : rows.stop * _ROW_CELLS]
            beyond_km = distance_km[part] - np.float32(first * STEP_M / 1000)
            free_dbuv_m = free_space_dbuv_m(0, distance_km[part])
            for polar_db, found in zip(loss_db, field, strict=True):
                kernels.project(beyond_km, squeezed[part], polar_db, upwards, found[part], elevation[part])
                np.subtract(free_dbuv_m, found[part], out=found[part])

        list(in_parallel(draw, math.ceil(len(cells) / _ROW_CELLS), _ROW_CELLS))
    if math.isfinite(range_km := MODELS[paths.model].range_km):
        field[:, distance_km > range_km] = -np.inf
    return _Traced(field, (turns * (360 * kernels.CENTIDEGREES) + 0.5).astype(np.uint16), elevation)


def _paths(case: CoverageCase, terrain: Terrain) -> Paths | None:
    """None if the site's own ground is unknown."""
    try:
        site = profiles.site_ground(case.point, case.ground_m, profiles.model_height_m(terrain, case.point), "")
    except UnknownTerrainError:
        return None
    return MODELS[case.model].paths_from(case, site.used_m, 0)


def _radiated(case: CoverageCase, traced: _Traced) -> FloatArray:
    field_dbuv_m = traced.field_dbuv_m + np.float32(power_to_db(case.erp_w))
    for row in field_dbuv_m:
        subtract_pattern(case, traced.azimuth[None], traced.elevation[None], row[None])
    return field_dbuv_m


def fields_in(cells: Cells, case: CoverageCase, terrain: Terrain, times_pct: tuple[float, ...] = ()) -> FloatArray:
    """NaN over unknown ground, −inf beyond the model's range. The case's radius does not count.

    There is one row, or by P.1812 one for each of `times_pct`.
    """
    if not len(cells) or not (paths := _paths(case, terrain)):
        return np.full((len(times_pct) or 1, len(cells)), np.nan, np.float32)
    return _radiated(case, _traced(terrain_seen_by(case, terrain), paths, cells, times_pct))


def mapped_field_in(cells: Cells, coverage: Coverage, index: int) -> FloatArray:
    """That of one of a map's transmitters: NaN over unknown ground, −inf beyond its radius."""
    site = coverage.sites[index]
    flat, within = cells.flat_in(site.grid)
    traced = _Traced(site.field_dbuv_m.take(flat)[None], site.azimuth.take(flat), site.elevation.take(flat))
    field_dbuv_m = _radiated(coverage.cases[index], traced)[0]
    field_dbuv_m[~within | (np.isnan(field_dbuv_m) & ~site.unknown.take(flat))] = -np.inf
    return field_dbuv_m


def sampled_fields_in(cells: Cells, case: CoverageCase, terrain: Terrain, times_pct: tuple[float, ...]) -> FloatArray:
    """As `fields_in` by P.1812, and quicker for a few scattered cells: each has one radial, and its nearest sample."""
    if not (paths := _paths(case, terrain)):
        return np.full((len(times_pct), len(cells)), np.nan, np.float32)
    distance_km, turns = cells.seen_from(case.point)
    order = np.argsort(turns)  # neighbouring radials read the same blocks of terrain
    paths, ground = _with_reach(paths, distance_km), terrain_seen_by(case, terrain)
    first, loss_db, upwards = _follow(ground, paths, times_pct, 360.0 * turns[order], distance_km)
    radial, sample = np.argsort(order), np.rint(1000 * distance_km / STEP_M).astype(int) - first
    field_dbuv_m = free_space_dbuv_m(power_to_db(case.erp_w), distance_km) - loss_db[:, radial, sample]
    if case.kind != "omni":
        field_dbuv_m -= pattern_of(case).loss_db(360.0 * turns, upwards[radial, sample] / kernels.CENTIDEGREES)
    return field_dbuv_m
