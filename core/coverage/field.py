"""The field of one or several transmitters on a Web Mercator grid."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ..antenna.pattern import pattern_of
from ..cache import bounded_cache
from ..errors import InputError, UnknownTerrainError
from ..explanation import Reading
from ..geodesy import MapGrid, Point, box_around, course, wrapped_deg
from ..propagation import MODELS
from ..propagation.p1812 import NO_COVER, RASTER_COVER, cover_warnings
from ..propagation.paths import Paths
from ..scenario import Antenna, CoverageCase
from ..terrain import Terrain, profiles
from ..terrain.cover import CoverInfo
from ..terrain.cover_sources import with_cover_file
from ..units import FloatArray, power_to_db
from . import kernels
from .radials import Progress, SiteField, in_parallel, seen_from, site_field, site_grid

PATTERN_DIRECTION = Reading(
    "Das Antennendiagramm zählt in der geraden Richtung zum Empfangsort; ist sie verdeckt, in P.1812 zum Horizont "
    "und im Modell Beugung zum Ersatzhindernis."
)


MAX_CELLS = 40_000_000
MAX_LATITUDE_DEG = 75
_MAX_RADIUS_KM = 200
_GROUND_CELL_M = 99.5  # on the sphere; the ellipsoid makes a cell up to 0.34 % wider
_PATTERN_ELEVATIONS_DEG = 90 * np.sinh(np.linspace(-4, 4, 241)) / np.sinh(4)
_PATTERN_COLUMNS = np.interp(
    np.linspace(-90, 90, 180 * kernels.CENTIDEGREES + 1),
    _PATTERN_ELEVATIONS_DEG,
    np.arange(len(_PATTERN_ELEVATIONS_DEG)),
)


class MapCircle(NamedTuple):
    centre: Point
    radius_km: float


def circles_of(cases: Sequence[CoverageCase]) -> tuple[MapCircle, ...]:
    return tuple(sorted({MapCircle(case.point, case.radius_km) for case in cases}))


@dataclass(frozen=True, eq=False)
class Coverage:
    """`field_dbuv_m` is the strongest known field, NaN where there is none, and `strongest` the index of its case.

    `unknown` marks cells that some transmitter within its radius reaches only over unknown ground: a field
    there is a lower bound.
    """

    cases: tuple[CoverageCase, ...]
    grid: MapGrid
    field_dbuv_m: FloatArray
    strongest: np.ndarray
    unknown: np.ndarray
    effective_heights_m: tuple[FloatArray, ...]
    warnings: tuple[str, ...]
    sites: tuple[SiteField, ...] = ()
    covers: tuple[CoverInfo, ...] = ()
    """The rasters of ground cover that were used."""

    @property
    def names(self) -> list[str]:
        return _names(self.cases)

    @property
    def inside(self) -> np.ndarray:
        """The cells within a transmitter's radius."""
        return self.unknown | ~np.isnan(self.field_dbuv_m)

    def area_km2(self, cells: np.ndarray) -> float:
        return float(np.count_nonzero(cells, axis=1) @ self.grid.cell_areas_km2())

    def served_km2(self, threshold_dbuv_m: float) -> float:
        return self.area_km2(self.field_dbuv_m >= threshold_dbuv_m)

    def undecided(self, threshold_dbuv_m: float) -> np.ndarray:
        """Cells that are neither served nor known to be unserved."""
        return self.unknown & ~(self.field_dbuv_m >= threshold_dbuv_m)

    @property
    def readings(self) -> tuple[Reading, ...]:
        used = [reading for case in self.cases for reading in MODELS[case.model].map_readings]
        if self.covers:
            used = [RASTER_COVER if reading is NO_COVER else reading for reading in used]
        if any(case.kind != "omni" for case in self.cases):
            used.append(PATTERN_DIRECTION)
        return tuple(dict.fromkeys(used))


def _names(cases: Sequence[CoverageCase]) -> list[str]:
    return [case.name or f"Sender {index + 1}" for index, case in enumerate(cases)]


@bounded_cache(16, lambda table: table.nbytes)
def _pattern_table_db(antenna: Antenna) -> FloatArray:
    return pattern_of(antenna).loss_db(np.linspace(0, 360, 721)[:, None], _PATTERN_ELEVATIONS_DEG).astype(np.float32)


def cell_m_for(circles: Sequence[MapCircle]) -> float:
    """Fits the latitude nearest the equator, taken in half degrees so that moving one site keeps the others cached."""
    if any(abs(centre.lat) > MAX_LATITUDE_DEG for centre, _ in circles):
        raise InputError(f"Versorgungskarten sind bis {MAX_LATITUDE_DEG}° Breite möglich.")
    nearest_deg = min(max(0, abs(centre.lat) - radius_km / 110) for centre, radius_km in circles)
    return _GROUND_CELL_M / math.cos(math.radians(math.floor(2 * nearest_deg) / 2))


def subtract_pattern(case: CoverageCase, azimuth: np.ndarray, elevation: np.ndarray, field_dbuv_m: FloatArray) -> None:
    """In place, for arrays of rows and columns. The directions are in hundredths of a degree."""
    if case.kind != "omni":
        table_db = _pattern_table_db(Antenna.taken_from(case, gain_dbd=0))
        kernels.subtract_pattern(table_db, _PATTERN_COLUMNS, azimuth, elevation, field_dbuv_m)


def _common_grid(grids: list[MapGrid]) -> MapGrid:
    left, top = min(grid.left for grid in grids), max(grid.top for grid in grids)
    right, bottom = max(grid.left + grid.cols for grid in grids), min(grid.top - grid.rows for grid in grids)
    if (top - bottom) * (right - left) > MAX_CELLS:
        raise InputError("Die Sender liegen für eine gemeinsame Karte zu weit auseinander. Bitte Koordinaten prüfen.")
    return MapGrid(grids[0].cell_m, left, top, top - bottom, right - left)


def _paths(case: CoverageCase, first: CoverageCase, terrain: Terrain, role: str) -> tuple[Paths, list[str]]:
    ground = profiles.site_ground(case.point, case.ground_m, profiles.model_height_m(terrain, case.point), role)
    across_antimeridian = abs(case.lon - first.lon) > 180
    lon = first.lon + float(wrapped_deg(case.lon - first.lon)) if across_antimeridian else case.lon
    paths = MODELS[case.model].paths_from(case, ground.used_m, case.radius_km)
    return replace(paths, site=case.point._replace(lon=lon)), ground.warnings(role, case.height_m)


def _add(coverage: Coverage, index: int, site: SiteField) -> None:
    case = coverage.cases[index]
    top, left = coverage.grid.top - site.grid.top, site.grid.left - coverage.grid.left
    window = np.s_[top : top + site.grid.rows, left : left + site.grid.cols]

    def merge(rows: slice) -> None:
        field = site.field_dbuv_m[rows] + np.float32(power_to_db(case.erp_w))
        subtract_pattern(case, site.azimuth[rows], site.elevation[rows], field)
        so_far = coverage.field_dbuv_m[window][rows]
        if index:
            coverage.strongest[window][rows][~np.isnan(field) & ~(so_far >= field)] = index
        np.fmax(so_far, field, out=so_far)
        coverage.unknown[window][rows] |= site.unknown[rows]

    list(in_parallel(merge, site.grid.rows, site.grid.cols))


def _reaching(case: CoverageCase, ground: Sequence[MapCircle]) -> CoverageCase:
    """With a radius that depends on the site and the ground alone: to its far rim, within twice the largest circle."""
    far_km = max(course(case.point, centre).distance_m / 1000 + radius_km for centre, radius_km in ground)
    return case.replace(radius_km=min(far_km, 2 * max(radius_km for _, radius_km in ground), _MAX_RADIUS_KM))


def _cut_to(coverage: Coverage, ground: Sequence[MapCircle]) -> None:
    inside = np.zeros(coverage.unknown.shape, bool)
    for centre, radius_km in ground:
        inside |= seen_from(centre, coverage.grid, radius_km)[0] > 0
    coverage.field_dbuv_m[~inside] = np.nan
    coverage.unknown[:] = inside & (coverage.unknown | np.isnan(coverage.field_dbuv_m))


def terrain_seen_by(case: CoverageCase, terrain: Terrain) -> Terrain:
    """With the cover that counts for the case: none if its model sees none, else its own before the terrain's."""
    if not MODELS[case.model].sees_cover:
        return terrain.with_cover(None)
    return with_cover_file(terrain, case.cover_file) if case.cover_file else terrain


def compute_coverage(
    cases: Sequence[CoverageCase],
    terrain: Terrain,
    progress: Callable[[float], None] = lambda share: None,
    ground: Sequence[MapCircle] = (),
) -> Coverage:
    """Paths are cached, so a changed E.R.P. or antenna only repeats the last, quick step.

    With `ground`, the map holds those circles in place of the cases' own. Maps of the same ground have the same cells
    and, for the same site, the same radials, so two variants differ only by what was changed.
    """
    if not 1 <= len(cases) <= np.iinfo(np.uint8).max:
        raise InputError("Eine Karte braucht 1 bis 255 Sender.")
    cell_m = cell_m_for(ground or circles_of(cases))
    cases = [_reaching(case, ground) for case in cases] if ground else cases
    roles = _names(cases)
    prepared = [_paths(case, cases[0], terrain, role) for case, role in zip(cases, roles, strict=True)]
    rims = [MapGrid.covering(box_around(centre, 1000 * radius_km), cell_m) for centre, radius_km in ground]
    grid = _common_grid([site_grid(paths, cell_m) for paths, _ in prepared] + rims)
    shape = grid.rows, grid.cols
    arrays = np.full(shape, np.nan, np.float32), np.zeros(shape, np.uint8), np.zeros(shape, bool)
    coverage = Coverage(tuple(cases), grid, *arrays, (), ())
    heights_m, warnings, sites, covers = [], [], [], []
    for index, (paths, site_warnings) in enumerate(prepared):
        case, model, seen = cases[index], MODELS[paths.model], terrain_seen_by(cases[index], terrain)
        site = site_field(seen, paths, cell_m, Progress(partial(_report_share, progress, index, len(cases))))
        _add(coverage, index, site)
        sites.append(site)
        heights_m.append(site.effective_heights_m)
        if np.isnan(site.field_dbuv_m).all():
            warnings.append(f"{roles[index]}: Das Gelände um den Sender ist unbekannt; er fehlt in der Karte.")
        if seen.cover:
            covers.append(seen.cover.info)
            site_warnings += cover_warnings(case.conditions(case.frequency_mhz), site.uncovered_share, "der Karte")
        warnings += site_warnings + model.unheeded(case) + model.map_warnings(case, heights_m[-1], roles[index])
        warnings += seen.warnings
    if ground:
        _cut_to(coverage, ground)
    if np.isnan(coverage.field_dbuv_m).all():
        raise UnknownTerrainError(
            "Das Gelände ist auf der ganzen Karte oder gleich um den Sender unbekannt. Bitte die Koordinaten prüfen "
            "oder ein Geländemodell verwenden, das den Ort abdeckt."
        )
    return replace(
        coverage,
        effective_heights_m=tuple(heights_m),
        warnings=tuple(dict.fromkeys(warnings)),
        sites=tuple(sites),
        covers=tuple(dict.fromkeys(covers)),
    )


def _report_share(progress: Callable[[float], None], index: int, count: int, share: float) -> None:
    progress((index + share) / count)
