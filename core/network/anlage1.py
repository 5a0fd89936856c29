"""What § 3 and Anlage 1 BFV want an application to state, and what this one states."""

import math
from typing import NamedTuple

from ..antenna.pattern import pattern_of
from ..geodesy import course
from ..scenario import HeightScenario, LinkScenario, Station
from ..scenario.particulars import Particulars
from ..scenario.record import spec_at
from ..terrain import Terrain, profiles
from ..text.coordinates import format_point
from ..text.numbers import brief, german

_AIM = "Azimut", "Elevation"  # a relay has an antenna for each end


class Statement(NamedTuple):
    """`text` is empty while the application lacks it; `instead` is then what the calculation takes."""

    label: str
    text: str
    instead: str = ""


def _stated(application: Particulars, name: str, label: str = "") -> Statement:
    spec, value = spec_at(Particulars, name), getattr(application, name)
    return Statement(label or spec.label, "" if value in ("", None) else spec.as_text(value))


def _figure(label: str, value: float | None, unit: str, instead: str = "") -> Statement:
    return Statement(label, "" if value is None else brief(value, unit, 9), instead)


def _station(station: Station, address: Statement, far_end: Station | None, terrain: Terrain | None) -> list[Statement]:
    width_deg = station.beamwidth_h_deg if station.kind == "beam" else pattern_of(station).beamwidth_deg()
    ground_m = profiles.model_height_m(terrain, station.point) if terrain else math.nan
    ground = "" if math.isnan(ground_m) else f"{german(ground_m, 0, 'm')} laut Gelände"
    azimuth = elevation = "gerechnet mit 0°"
    if far_end:
        azimuth = f"{german(course(station.point, far_end.point).azimuth_deg, 1, '°')} zur Gegenstelle"
        elevation = "entlang der Strecke"
    aim = (
        _figure("Azimut", station.azimuth_deg, "°", azimuth),
        _figure("Elevation", station.elevation_deg, "°", elevation),
    )
    return [
        address,
        Statement("Koordinaten (WGS84)", format_point(station.point)),
        _figure("Seehöhe", station.ground_m, "m", ground),
        _figure("Antennenhöhe über Grund", station.height_m, "m"),
        _figure("Gewinn", station.gain_dbd, "dBd"),
        _figure("Halbwertsbreite horizontal", width_deg, "°"),
        *(aim if width_deg < 360 and station.kind != "erp_list" else []),
        _figure("Zusatzdämpfung (Kabel)", station.loss_db, "dB"),
    ]


def _stations(scenario: LinkScenario | HeightScenario, terrain: Terrain | None) -> dict[str, list[Statement]]:
    first, second = (_stated(scenario.application, name, "Anschrift") for name in ("address", "rx_address"))
    if isinstance(scenario, HeightScenario):
        return {"Station": _station(scenario.tx, first, None, terrain)}
    relay = scenario.relay.station_at(point) if (point := scenario.relay.point) else None
    return {
        "Sender": _station(scenario.tx, first, relay or scenario.rx, terrain),
        "Empfänger": _station(scenario.rx, second, relay or scenario.tx, terrain),
        **({"Relais": [e for e in _station(relay, first, None, terrain)[1:] if e.label not in _AIM]} if relay else {}),
    }


def application_data(
    scenario: LinkScenario | HeightScenario, terrain: Terrain | None = None
) -> dict[str, list[Statement]]:
    """By station, then what holds for all."""
    stated, groups = scenario.application, _stations(scenario, terrain)
    names = "antenna_type", "polarisation", "emission", "mode", "occupancy", "selective_call", "coordination_wanted"
    groups["Betrieb"] = [
        _figure("Frequenz", scenario.frequency_mhz, "MHz"),
        _figure("Senderleistung", scenario.power_w, "W"),
        *(_stated(stated, name) for name in names),
    ]
    if isinstance(scenario, HeightScenario):
        area, mobiles = scenario.service_area, scenario.mobiles
        groups["Mobilstationen"] = [
            Statement("Einsatzgebiet", area.text if area.stated else ""),
            _figure("Senderleistung", mobiles.power_w, "W"),
            _figure("Frequenz", mobiles.frequency_mhz or scenario.frequency_mhz, "MHz"),
            _stated(stated, "mobile_count", "Anzahl"),
        ]
    return groups


def what_is_missing(scenario: LinkScenario | HeightScenario) -> str:
    lacking = {group: [e.label for e in entries if not e.text] for group, entries in application_data(scenario).items()}
    listed = "; ".join(f"{', '.join(labels)} ({group})" for group, labels in lacking.items() if labels)
    return f"Nach Anlage 1 fehlen noch: {listed}." if listed else "Die Angaben nach Anlage 1 sind vollständig."
