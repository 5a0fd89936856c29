"""A broadcast transmitter's field at one point on terrain, along the single path to it."""

from dataclasses import dataclass

import numpy as np

from ..antenna.pattern import antenna_warnings, pattern_loss_db, pattern_of
from ..explanation.reach import Reach, reach
from ..explanation.readings import Reading
from ..geodesy import Point, destination
from ..height.result import DirectionResult, compute_height
from ..link.result import LinkResult, compute_link
from ..methods import p1546 as curves
from ..methods.anlage2 import elevation_deg
from ..methods.anlage3 import running_effective_height_m
from ..scenario import (
    BroadcastCase,
    BroadcastScenario,
    CoverageCase,
    HeightScenario,
    LinkScenario,
    Station,
    Transmitter,
)
from ..terrain import Terrain, profiles
from ..text.numbers import brief
from ..units import FloatArray, db_to_power, power_to_db
from . import result as broadcast
from .result import BroadcastResult


def _station(record: CoverageCase | Transmitter) -> Station:
    """A broadcast antenna without an aim points north and level, whereas a link's would turn to the far end."""
    return Station.taken_from(record, azimuth_deg=record.azimuth_deg or 0, elevation_deg=record.elevation_deg or 0)


def link_to(transmitter: CoverageCase | Transmitter, point: Point, rx_height_m: float) -> LinkScenario:
    return LinkScenario(
        tx=_station(transmitter),
        rx=Station(name="Empfangsort", lat=point.lat, lon=point.lon, height_m=rx_height_m),
        frequency_mhz=transmitter.frequency_mhz,
    )


def coverage_cases(scenario: BroadcastScenario) -> list[CoverageCase]:
    return [
        CoverageCase.taken_from(transmitter, scenario, erp_w=db_to_power(transmitter.erp_dbw))
        for transmitter in scenario.transmitters
    ]


def receiving_point(scenario: BroadcastScenario) -> Point:
    return destination(scenario.transmitters[0].point, scenario.direction_deg, scenario.distance_km * 1000)


@dataclass(frozen=True)
class PointField:
    """What each model gives; the table gives nothing beyond 200 km."""

    link: LinkResult
    direction: DirectionResult
    direct_pattern_loss_db: float
    field_dbuv_m: dict[str, float | None]


def point_field(case: CoverageCase, point: Point, terrain: Terrain) -> PointField:
    link = compute_link(link_to(case, point, case.rx_height_m), terrain)
    azimuth_deg, distance_km, erp_dbw = link.path.azimuth_deg, round(link.distance_m / 1000, 6), power_to_db(case.erp_w)
    direction = compute_height(
        HeightScenario(
            tx=link.scenario.tx,
            frequency_mhz=case.frequency_mhz,
            direction_deg=azimuth_deg,
            distance_km=max(distance_km, 0.01),
        ),
        terrain,
    )
    height_m = direction.effective_height_m
    direct_db = pattern_loss_db(case, azimuth_deg, link.section.elevations_deg(None)[0])
    free_dbuv_m = float(broadcast.free_space_dbuv_m(erp_dbw, distance_km))
    table_db = float(broadcast.table_loss_db(distance_km, height_m)) + broadcast.band_loss_db(case.frequency_mhz)
    by_curves = curves.field_dbuv_m(
        case.frequency_mhz,
        distance_km,
        height_m,
        erp_dbw - direct_db,
        time_pct=case.time_pct,
        rx_height_m=case.rx_height_m,
        roughness_m=direction.roughness_m,
    )
    fields = {
        "table": free_dbuv_m - direct_db - table_db if distance_km <= broadcast.MAX_DISTANCE_KM else None,
        "diffraction": free_dbuv_m - link.tx.pattern_loss_db - link.diffraction_loss_db,
        "curves": float(by_curves),
    }
    return PointField(link, direction, direct_db, fields)


@dataclass(frozen=True, eq=False)
class Reception:
    """Kathrein's calculation for the first transmitter, and its field along the direction (NaN past unknown ground)."""

    scenario: BroadcastScenario
    result: BroadcastResult
    direction: DirectionResult | None
    distances_km: FloatArray
    field_dbuv_m: FloatArray

    @property
    def reach(self) -> Reach:
        return reach(self.distances_km, self.field_dbuv_m, self.result.required_field_dbuv_m)

    @property
    def readings(self) -> tuple[Reading, ...]:
        return (*self.result.readings, *([Reading.TABLE_HEIGHT] if self.direction else []))


def kathrein_case(scenario: BroadcastScenario) -> BroadcastCase:
    return BroadcastCase.taken_from(scenario.transmitters[0], scenario)


def scenario_of_case(case: BroadcastCase, site: Point) -> BroadcastScenario:
    """A case knows no place and no frequency; for the map it gets a site and the middle of its service's band."""
    tx = Transmitter.taken_from(case, lat=site.lat, lon=site.lon, frequency_mhz=broadcast.mid_band_mhz(case.service))
    return BroadcastScenario.taken_from(case, transmitters=(tx,), use_terrain=False, model="table")


def compute_reception(scenario: BroadcastScenario, terrain: Terrain) -> Reception:
    tx, azimuth_deg = scenario.transmitters[0], scenario.direction_deg
    case = kathrein_case(scenario)
    x_m = profiles.radial_distances_m(broadcast.MAX_DISTANCE_KM * 1000)[1:]
    direction = None
    heights_m: FloatArray | float = tx.height_m
    elevations_deg: FloatArray | float = 0.0
    result = BroadcastResult(case, tx.height_m, pattern_loss_db(tx, azimuth_deg, 0))
    if scenario.use_terrain:
        point = point_field(coverage_cases(scenario)[0], receiving_point(scenario), terrain)
        direction = point.direction
        result = BroadcastResult(case, direction.effective_height_m, point.direct_pattern_loss_db)
        ground_m = profiles.radial(terrain, tx.point, azimuth_deg, float(x_m[-1])).ground_m
        heights_m = running_effective_height_m(ground_m, direction.antenna_m, tx.height_m)[1:]
        known_m = np.where(np.isnan(ground_m[1:].cumsum()), np.nan, ground_m[1:])
        elevations_deg = elevation_deg((known_m + scenario.rx_height_m - direction.antenna_m) / x_m, x_m)
    distances_km = x_m / 1000
    field_dbuv_m = broadcast.free_space_dbuv_m(result.erp_dbw, distances_km) - result.band_loss_db
    field_dbuv_m -= broadcast.table_loss_db(distances_km, heights_m) + pattern_of(tx).loss_db(
        azimuth_deg, elevations_deg
    )
    return Reception(
        scenario, result, direction, distances_km, np.where(np.isnan(elevations_deg), np.nan, field_dbuv_m)
    )


def transmitter_warnings(scenario: BroadcastScenario) -> list[str]:
    service, found = broadcast.SERVICES[scenario.service], []
    band = " bis ".join(map(brief, service["band_mhz"]))
    for index, tx in enumerate(scenario.transmitters):
        texts = antenna_warnings(tx, tx.frequency_mhz, tx.erp_dbw)
        if not broadcast.in_band(scenario.service, tx.frequency_mhz):
            texts.append(
                f"{brief(tx.frequency_mhz, 'MHz')} liegt nicht in {service['label']} ({band} MHz). Karte und "
                "Modellvergleich rechnen mit dieser Frequenz; bitte anpassen."
            )
        found += [f"{scenario.transmitter_name(index)}: {text}" for text in texts]
    return found
