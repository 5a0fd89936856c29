"""Kathrein's calculation for a case, and for a scenario's receiving point on terrain."""

from dataclasses import dataclass

import numpy as np

from ..antenna.pattern import pattern_loss_db, pattern_of
from ..explanation import Reach, Reading, reach
from ..geodesy import Point, destination
from ..methods import kathrein
from ..methods.anlage2 import elevation_deg
from ..methods.anlage3 import Radial, running_effective_height_m
from ..propagation.paths import path_to
from ..propagation.table import TABLE_HEIGHT, TABLE_INTERPOLATION
from ..scenario import BroadcastCase, BroadcastScenario, CoverageCase, LinkScenario, Station, Transmitter
from ..terrain import Terrain, profiles
from ..units import FloatArray, db_to_power
from .areas import Areas
from .notes import table_warnings
from .result import TableField


class BroadcastResult(TableField):
    @property
    def warnings(self) -> tuple[str, ...]:
        return table_warnings(self)


def compute_broadcast(case: BroadcastCase) -> BroadcastResult:
    return BroadcastResult(case, case.height_m)


def link_to(case: CoverageCase, point: Point) -> LinkScenario:
    """A broadcast antenna without an aim points north and level, whereas a link's would turn to the far end."""
    return LinkScenario(
        tx=Station.taken_from(case, azimuth_deg=case.azimuth_deg or 0, elevation_deg=case.elevation_deg or 0),
        rx=Station(name="Empfangsort", lat=point.lat, lon=point.lon, height_m=case.rx_height_m),
        frequency_mhz=case.frequency_mhz,
    )


def coverage_cases(scenario: BroadcastScenario) -> list[CoverageCase]:
    return [
        CoverageCase.taken_from(transmitter, scenario, erp_w=db_to_power(transmitter.erp_dbw))
        for transmitter in scenario.transmitters
    ]


def receiving_point(scenario: BroadcastScenario) -> Point:
    return destination(scenario.transmitters[0].point, scenario.direction_deg, scenario.distance_km * 1000)


@dataclass(frozen=True, eq=False)
class Reception:
    """Kathrein's calculation for the first transmitter, and its field along the direction (NaN past unknown ground)."""

    scenario: BroadcastScenario
    result: BroadcastResult
    direction: Radial | None
    distances_km: FloatArray
    field_dbuv_m: FloatArray

    @property
    def reach(self) -> Reach:
        return reach(self.distances_km, self.field_dbuv_m, self.result.required_field_dbuv_m)

    @property
    def readings(self) -> tuple[Reading, ...]:
        return (TABLE_INTERPOLATION, *([TABLE_HEIGHT] if self.direction else []))


def kathrein_case(scenario: BroadcastScenario, *, real: bool = True) -> BroadcastCase:
    """`real` tells which list of places decides on the area class."""
    area = Areas(scenario.area, real).at(receiving_point(scenario))
    tx, stated_dbuv_m = scenario.transmitters[0], scenario.min_field_dbuv_m
    if kathrein.is_guide(scenario.service):  # a case knows no frequency
        stated_dbuv_m = kathrein.min_field_dbuv_m(scenario.service, stated_dbuv_m, tx.frequency_mhz)
    return BroadcastCase.taken_from(tx, scenario, area=area, min_field_dbuv_m=stated_dbuv_m)


def scenario_of_case(case: BroadcastCase, site: Point) -> BroadcastScenario:
    """A case knows no place and no frequency; for the map it gets a site and the middle of its service's band."""
    tx = Transmitter.taken_from(case, lat=site.lat, lon=site.lon, frequency_mhz=kathrein.mid_band_mhz(case.service))
    return BroadcastScenario.taken_from(case, transmitters=(tx,), use_terrain=False, model="table")


def compute_reception(scenario: BroadcastScenario, terrain: Terrain) -> Reception:
    tx, azimuth_deg = scenario.transmitters[0], scenario.direction_deg
    case = kathrein_case(scenario, real=terrain.info.real)
    x_m = profiles.radial_distances_m(kathrein.MAX_DISTANCE_KM * 1000)[1:]
    direction = None
    heights_m: FloatArray | float = tx.height_m
    elevations_deg: FloatArray | float = 0.0
    result = BroadcastResult(case, tx.height_m, pattern_loss_db(tx, azimuth_deg, 0))
    if scenario.use_terrain:
        path = path_to(coverage_cases(scenario)[0], receiving_point(scenario), terrain)
        direction = path.radial
        result = BroadcastResult(case, direction.effective_height_m, path.pattern_loss_db())
        ground_m = profiles.radial(terrain, tx.point, azimuth_deg, float(x_m[-1])).ground_m
        heights_m = running_effective_height_m(ground_m, direction.antenna_m, tx.height_m)[1:]
        known_m = np.where(np.isnan(ground_m[1:].cumsum()), np.nan, ground_m[1:])
        elevations_deg = elevation_deg((known_m + scenario.rx_height_m - direction.antenna_m) / x_m, x_m)
    distances_km = x_m / 1000
    field_dbuv_m = kathrein.free_space_dbuv_m(result.erp_dbw, distances_km) - result.band_loss_db
    field_dbuv_m -= kathrein.table_loss_db(distances_km, heights_m) + pattern_of(tx).loss_db(
        azimuth_deg, elevations_deg
    )
    return Reception(
        scenario, result, direction, distances_km, np.where(np.isnan(elevations_deg), np.nan, field_dbuv_m)
    )
