"""The highest field on a line by the HCM method, and what unknown ground could add to it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..cache import bounded_cache
from ..geodesy import Point
from ..hcm.ends import HcmEnd
from ..hcm.path import HcmPath, station_ground_m, trace
from ..methods import hcm
from ..methods.hcm_places import course, moved, nearest, steps
from ..terrain import Terrain
from ..terrain.copernicus import Tile, tiles_along
from ..units import FloatArray
from .lines import Border, Line
from .survey import LineFan, LineSurvey, survey

FIELD_CACHE_MB = 16  # in each of two caches; about eight stations with the whole border


@dataclass(frozen=True, eq=False)
class LineField:
    """The field of 1 W E.R.P. along a line. Each path has either a field or a bound; the other is NaN."""

    fan: LineFan
    vertices: np.ndarray
    fields_dbuv_m: FloatArray
    bounds_dbuv_m: FloatArray
    highest: HcmPath | None
    """The known path with the highest field."""
    most_doubtful: HcmPath | None
    """The unknown path with the highest bound."""
    bound_dbuv_m: float
    """Its bound; −∞ if all paths are known."""

    @property
    def size_bytes(self) -> int:
        profiles = (path.ground_m for path in (self.highest, self.most_doubtful) if path)
        return sum(array.nbytes for array in (self.vertices, self.fields_dbuv_m, self.bounds_dbuv_m, *profiles))

    @property
    def field_dbuv_m(self) -> float:
        """−∞ if no path is known."""
        return self.highest.field_dbuv_m if self.highest else -math.inf


def path_bound_dbuv_m(path: HcmPath) -> float:
    """The upper bound of the field of 1 W on a path to a line."""
    return float(
        hcm.bound_dbuv_m(
            path.distance_km,
            path.ground_m[0] + path.tx.height_m,
            path.from_tx.effective_height_m,
            path.from_tx.clearance_db,
            path.rx.height_m,
            path.frequency_mhz,
            path.time_pct,
            mobile=path.tx.mobile,
        )
    )


@bounded_cache(FIELD_CACHE_MB, lambda arrays: sum(array.nbytes for array in arrays))
def _without_pattern(
    terrain: Terrain, fan: LineFan, tx: HcmEnd, rx_height_m: float, frequency_mhz: float, time_pct: int
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Each path's field, its bound and its elevation."""
    found = survey(terrain, fan)
    d_km, none = found.distance_km, np.zeros_like(found.distance_km)
    if tx.mobile or not none.size:
        antenna_m = found.tx_ground_m + tx.height_m
        effective_m, clearance_db, roughness_db = hcm.effective_height_m(tx.height_m + none), none, none
    else:
        antenna_m = np.array(station_ground_m(terrain, tx) + tx.height_m)
        effective_m = hcm.effective_height_m(antenna_m, found.mean_m)
        clearance_db = hcm.clearance_correction_db(found.clearance_deg(float(antenna_m)), d_km, frequency_mhz)
        roughness_db = hcm.roughness_correction_db(found.roughness_m, d_km, frequency_mhz)
    height_m = hcm.curve_height_m(effective_m, hcm.effective_height_m(rx_height_m))
    return (
        hcm.field_dbuv_m(d_km, height_m, clearance_db - roughness_db, frequency_mhz, time_pct),
        hcm.bound_dbuv_m(
            d_km, antenna_m, effective_m, clearance_db, rx_height_m, frequency_mhz, time_pct, mobile=tx.mobile
        ),
        hcm.elevation_deg(found.rx_ground_m + rx_height_m - antenna_m, d_km),
    )


@bounded_cache(FIELD_CACHE_MB, lambda field: field.size_bytes)
def search_line(
    terrain: Terrain,
    tx: HcmEnd,
    line: Line,
    frequency_mhz: float,
    time_pct: int,
    rx_height_m: float = 10,
    range_km: float = 0,
    home: Border | None = None,
    known_only: bool = False,
) -> LineField:
    """Tries every vertex, rounds the two places of the best, and computes that path once more."""
    fan = LineFan(tx.place, tx.radius_km, line, range_km, home, tx.outline, known_only)
    rx_height_m = float(nearest(rx_height_m))
    fields, bounds, elevation_deg = _without_pattern(
        terrain, fan, replace(tx, antenna=None), rx_height_m, frequency_mhz, time_pct
    )
    found = survey(terrain, fan)
    fields = fields - tx.pattern_loss_db(found.azimuth_deg, elevation_deg, found.distance_km)
    unknown = np.isnan(fields)
    bounds = np.where(unknown, bounds, np.nan)

    def path_with_highest(values: FloatArray) -> HcmPath:
        start, end = fan.ends(found.vertices[[len(values) - 1 - np.nanargmax(values[::-1])]])
        rx = HcmEnd(Point(float(end[0][0]), float(end[1][0])), rx_height_m)
        return trace(terrain, tx.at(start[0][0], start[1][0]), rx, frequency_mhz, time_pct, to_line=True)

    highest, doubtful = None, [path_with_highest(bounds)] if unknown.any() else []
    if not unknown.all():
        paths = [path_with_highest(fields)]
        ends = paths[0].tx.rounded(), paths[0].rx.rounded()
        if hcm.MIN_KM <= course(ends[0].place, ends[1].place)[0] <= hcm.MAX_KM:
            paths.insert(0, trace(terrain, *ends, frequency_mhz, time_pct, to_line=True))
        highest = next((path for path in paths if path.known), None)
        doubtful += [] if paths[0].known else paths[:1]
    worst = max(doubtful, key=path_bound_dbuv_m, default=None)
    return LineField(
        fan, found.vertices, fields, bounds, highest, worst, path_bound_dbuv_m(worst) if worst else -math.inf
    )


def missing_tiles(terrain: Terrain, field: LineField, above_dbuv_m: float) -> set[Tile]:
    """The Copernicus tiles that hold the unknown ground of the paths whose bound exceeds a value."""
    path = field.most_doubtful
    if not path or field.bound_dbuv_m <= above_dbuv_m:
        return set()
    used = path.used_points
    tiles = tiles_along(*path.place_at(used[np.isnan(path.ground_m[used])]))
    return tiles | _gap_tiles(field.fan, survey(terrain, field.fan), np.flatnonzero(field.bounds_dbuv_m > above_dbuv_m))


def _gap_tiles(fan: LineFan, found: LineSurvey, paths: np.ndarray) -> set[Tile]:
    """A gap is at most 25 km long, so the tiles at the corners of its box hold all of it."""
    spans, paths = found.gaps[paths].reshape(-1, 2), np.repeat(paths, 2)
    spans, paths = spans[spans[:, 0] >= 0], paths[spans[:, 0] >= 0, None]
    (start_lat, start_lon), _ = fan.ends(found.vertices[paths[:, 0]])
    step_km = found.distance_km[paths] / steps(found.distance_km[paths])
    lat, lon = moved((start_lat[:, None], start_lon[:, None]), found.azimuth_deg[paths], spans * step_km)
    corners = np.unique(np.round(lat[:, :, None] + 1j * lon[:, None, :], 2))  # few; tiles_along has that margin
    return tiles_along(corners.real, corners.imag)
