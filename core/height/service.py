"""The service area under §§ 9 and 11 (1) BFV: where the protected field strength is reached, and with what E.R.P."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..antenna.pattern import pattern_of
from ..cache import bounded_cache
from ..coverage import Coverage, compute_coverage
from ..errors import InputError
from ..geodesy import WGS84, MapGrid, Point, bearings, to_mercator, wrapped_deg
from ..lazy import cached_property
from ..methods import bfv, p1546, p1812
from ..scenario import CoverageCase, HeightScenario
from ..scenario.service import MAX_REACH_KM, ServiceArea
from ..terrain import Terrain
from ..text.numbers import brief, german
from ..units import FloatArray, db_to_power
from .fan import fan
from .limits import site_height_m

_EDGE_POINTS = 360
_RIM_KM = 0.2  # keeps the area's edge off the map's


def protected_dbuv_m(scenario: HeightScenario) -> float | None:
    return bfv.protected_field_dbuv_m(scenario.frequency_mhz, digital=scenario.digital, priority=scenario.priority)


def _required_dbuv_m(scenario: HeightScenario) -> float:
    if (field_dbuv_m := protected_dbuv_m(scenario)) is None:
        kind = "digitale" if scenario.digital else "analoge"
        raise InputError(f"§ 9 nennt für {kind} Netze bei {brief(scenario.frequency_mhz, 'MHz')} keinen Schutzwert.")
    if scenario.area_reach_m > 1000 * MAX_REACH_KM + 1:
        raise InputError(
            f"Das Einsatzgebiet reicht {german(scenario.area_reach_m / 1000, 0, 'km')} weit vom Standort; gerechnet "
            f"wird bis {MAX_REACH_KM} km. Bitte Standort und Gebiet prüfen."
        )
    return field_dbuv_m


def _frequency_mhz(scenario: HeightScenario) -> float:
    """The band's lowest 0.3 MHz lie below the models' range."""
    return max(scenario.frequency_mhz, p1546.MIN_MHZ, p1812.MIN_FREQUENCY_MHZ)


def edge_points(area: ServiceArea, site: Point) -> FloatArray:
    """Every corner, and points between them at most a 360th of the whole edge apart."""
    rings = area.outlines(site)
    start, end = np.concatenate([ring[:-1] for ring in rings]), np.concatenate([ring[1:] for ring in rings])
    lengths_m = WGS84.inv(start[:, 1], start[:, 0], end[:, 1], end[:, 0])[2]
    counts = np.ceil((_EDGE_POINTS * lengths_m / max(lengths_m.sum(), 1)).round(3)).clip(1).astype(int)
    sides = np.repeat(np.arange(len(counts)), counts)
    parts = (np.arange(len(sides)) - (counts.cumsum() - counts)[sides]) / counts[sides]
    return start[sides] + wrapped_deg(end - start)[sides] * parts[:, None]


class Need(NamedTuple):
    """The main direction's E.R.P. that reaches § 9's field at every known point of the edge, and the hardest point."""

    erp_dbw: float
    power_w: float
    point: Point
    azimuth_deg: float
    distance_m: float
    unknown_share: float


def compute_need(scenario: HeightScenario, terrain: Terrain) -> Need | None:
    """By the curves at 3 m and 50 %. None if no point of the edge is known; raises InputError where § 9 is silent."""
    tx, required_dbuv_m, frequency_mhz = scenario.tx, _required_dbuv_m(scenario), _frequency_mhz(scenario)
    points = edge_points(scenario.service_area, tx.point)
    azimuths_deg, distances_m = bearings(tx.point, *points.T)
    distances_m = distances_m.round(3).clip(10)
    ground = fan(terrain, tx.point, tuple(zip(azimuths_deg.tolist(), distances_m.tolist(), strict=True)))
    heights_m = ground.effective_heights_m(site_height_m(scenario, terrain), tx.height_m)
    known = np.flatnonzero(~np.isnan(heights_m))
    if not known.size:
        return None
    fields_dbuv_m = p1546.field_dbuv_m(
        frequency_mhz,
        distances_m[known] / 1000,
        heights_m[known],
        -pattern_of(tx).loss_db(azimuths_deg[known], 0),
        rx_height_m=bfv.PROTECTED_HEIGHT_M,
        roughness_m=np.nan_to_num(ground.roughness_m[known]),
    )
    erp_dbw, hardest = required_dbuv_m - float(fields_dbuv_m.min()), known[fields_dbuv_m.argmin()]
    where = Point(*points[hardest].tolist()), float(azimuths_deg[hardest]), float(distances_m[hardest])
    return Need(erp_dbw, db_to_power(erp_dbw - tx.erp_dbw_at(1)), *where, 1 - known.size / len(points))


@bounded_cache(32, lambda inside: inside.nbytes)
def cells_within(area: ServiceArea, site: Point, grid: MapGrid) -> np.ndarray:
    """The cells whose centre lies in the area: in each row, those left of an odd number of crossings."""
    crossings = np.zeros((grid.rows, grid.cols + 1), bool)
    for ring in area.outlines(site):
        x_m, y_m = to_mercator(ring[:, 0], site.lon + wrapped_deg(ring[:, 1] - site.lon))
        cols, rows = x_m / grid.cell_m - grid.left - 0.5, grid.top - 0.5 - y_m / grid.cell_m
        for (col, row), (next_col, next_row) in pairwise(zip(cols, rows, strict=True)):
            crossed = np.arange(*np.ceil(sorted([row, next_row])).clip(0, grid.rows).astype(int))
            if crossed.size:
                at = col + (crossed - row) * (next_col - col) / (next_row - row)
                crossings[crossed, np.ceil(at).clip(0, grid.cols).astype(int)] ^= True
    return np.logical_xor.accumulate(crossings, axis=1)[:, :-1]


@dataclass(frozen=True, eq=False)
class AreaService:
    """A P.1812 map at 3 m. Shares are of `area`: the service area, or without one the circle of the map."""

    coverage: Coverage
    required_dbuv_m: float
    area: ServiceArea

    @cached_property
    def served(self) -> np.ndarray:
        return self.coverage.field_dbuv_m >= self.required_dbuv_m

    @cached_property
    def inside(self) -> np.ndarray:
        """An area between the cells' centres has the cells of its corners."""
        site, grid = self.coverage.cases[0].point, self.coverage.grid
        inside = cells_within(self.area, site, grid)
        if not inside.any():
            inside = inside.copy()
            inside[grid.cell_at(*np.concatenate(self.area.outlines(site)).T)] = True
        return inside

    @cached_property
    def area_km2(self) -> float:
        return self.coverage.area_km2(self.inside)

    @cached_property
    def share(self) -> float:
        """Known to be served."""
        return self.coverage.area_km2(self.served & self.inside) / self.area_km2

    @cached_property
    def unknown_share(self) -> float:
        return self.coverage.area_km2(self.coverage.unknown & self.inside) / self.area_km2

    @property
    def share_text(self) -> str:
        """Rounded down, so that 100 % means all of it."""
        return f"{'≥ ' if self.unknown_share else ''}{german(np.floor(100 * self.share + 1e-9), 0, '%')}"


def compute_service(scenario: HeightScenario, terrain: Terrain) -> AreaService:
    """As far as the nominal range and the service area reach. Raises PlanningError with the reason for no map."""
    tx, required_dbuv_m, area = scenario.tx, _required_dbuv_m(scenario), scenario.service_area
    if not scenario.power_w:
        raise InputError("Die Senderleistung fehlt.")
    range_km = bfv.nominal_range_km(scenario.frequency_mhz) or 0
    # In steps, so that most changes to the area find the map in the cache.
    radius_km = min(MAX_REACH_KM, max(range_km, 5 * np.ceil((scenario.area_reach_m / 1000 + _RIM_KM) / 5)))
    case = CoverageCase.taken_from(
        tx,
        name="Standort",
        frequency_mhz=_frequency_mhz(scenario),
        erp_w=db_to_power(tx.erp_dbw_at(scenario.power_w)),
        radius_km=radius_km,
        model="p1812",
        rx_height_m=bfv.PROTECTED_HEIGHT_M,
        polarisation=scenario.application.polarisation or "vertical",
    )
    judged = area if area.stated else ServiceArea(kind="circle", radius_km=range_km)
    return AreaService(compute_coverage([case], terrain), required_dbuv_m, judged)
