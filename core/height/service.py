"""The service area under §§ 9 and 11 (1) BFV: where the protected field strength is reached, and with what E.R.P."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..cache import bounded_cache
from ..coverage import Coverage, compute_coverage
from ..errors import InputError
from ..geodesy import MapGrid, Point, to_mercator, wrapped_deg
from ..lazy import cached_property
from ..methods import bfv, p1812
from ..scenario import CoverageCase, HeightScenario
from ..scenario.service import MAX_REACH_KM, ServiceArea
from ..terrain import Terrain
from ..text.numbers import brief, german
from ..units import db_to_power, power_to_db

NEEDED_SHARE = 0.95
_PRECISION_DB = 1e-4  # a map holds its fields in single precision
_RIM_KM = 0.2  # keeps the area's edge off the map's


def too_far(scenario: HeightScenario) -> str:
    """Why the service area cannot be this station's; empty if it can."""
    if scenario.area_reach_m <= 1000 * MAX_REACH_KM + 1:
        return ""
    return (
        f"Das Einsatzgebiet reicht {german(scenario.area_reach_m / 1000, 0, 'km')} weit vom Standort; gerechnet "
        f"wird bis {MAX_REACH_KM} km. Bitte Standort und Gebiet prüfen."
    )


def _required_dbuv_m(scenario: HeightScenario) -> float:
    if (field_dbuv_m := scenario.protected_dbuv_m) is None:
        raise InputError(f"§ 9 nennt für {brief(scenario.frequency_mhz, 'MHz')} keinen Schutzwert.")
    if cause := too_far(scenario):
        raise InputError(cause)
    return field_dbuv_m


def _frequency_mhz(scenario: HeightScenario) -> float:
    """The band's lowest 0.3 MHz lie below the models' range."""
    return max(scenario.frequency_mhz, p1812.MIN_FREQUENCY_MHZ)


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
        """The share known to be served."""
        return self.share_with(0)

    def share_with(self, gain_db: float) -> float:
        """The share known to be served by a field that much stronger."""
        reached = self.coverage.field_dbuv_m >= self.required_dbuv_m - gain_db
        return self.coverage.area_km2(reached & self.inside) / self.area_km2

    @cached_property
    def unknown_share(self) -> float:
        return self.coverage.area_km2(self.coverage.unknown & self.inside) / self.area_km2

    @property
    def share_pct(self) -> int:
        """Rounded down, so that 100 % means all of it."""
        return int(100 * self.share + 1e-9)

    @property
    def share_text(self) -> str:
        return f"{'≥ ' if self.unknown_share else ''}{german(self.share_pct, 0, '%')}"

    @cached_property
    def need(self) -> "Need | None":
        """None if no cell is known. Unknown cells count as not served while the share can be reached without them."""
        rows, cols = np.nonzero(self.inside & ~np.isnan(self.coverage.field_dbuv_m))
        if not rows.size:
            return None
        fields_dbuv_m = self.coverage.field_dbuv_m[rows, cols]
        order = np.argsort(-fields_dbuv_m)
        reached_km2 = self.coverage.grid.cell_areas_km2()[rows[order]].cumsum()
        partial = reached_km2[-1] < NEEDED_SHARE * self.area_km2
        last = np.searchsorted(reached_km2, NEEDED_SHARE * (reached_km2[-1] if partial else self.area_km2))
        field_dbuv_m = float(fields_dbuv_m[order[last]]) - power_to_db(self.coverage.cases[0].erp_w)
        return Need(self.required_dbuv_m - field_dbuv_m + _PRECISION_DB, field_dbuv_m, bool(partial))


class Need(NamedTuple):
    """The main direction's E.R.P. at which § 9's map serves 95 % of the area, or if `partial` of its known part.

    `field_dbuv_m` is what 1 W E.R.P. reaches on that share.
    """

    erp_dbw: float
    field_dbuv_m: float
    partial: bool


def compute_service(scenario: HeightScenario, terrain: Terrain) -> AreaService:
    """The map as far as the nominal range and the area reach. Raises PlanningError with the reason for none."""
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
