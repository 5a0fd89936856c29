"""What § 3 and Anlage 1 BFV want an application to state, and what this one states."""

from typing import NamedTuple

from ..antenna.pattern import pattern_of
from ..scenario import HeightScenario, LinkScenario, Station
from ..scenario.application import Application
from ..scenario.record import spec_at
from ..text.coordinates import format_point
from ..text.numbers import brief


class Entry(NamedTuple):
    """`text` is empty while the application lacks it."""

    label: str
    text: str


def _stated(application: Application, name: str, label: str = "") -> Entry:
    spec, value = spec_at(Application, name), getattr(application, name)
    return Entry(label or spec.label, "" if value in ("", None) else spec.as_text(value))


def _figure(label: str, value: float | None, unit: str) -> Entry:
    return Entry(label, "" if value is None else brief(value, unit, 9))


def _station(station: Station, address: Entry) -> list[Entry]:
    width_deg = station.beamwidth_h_deg if station.kind == "beam" else pattern_of(station).beamwidth_deg()
    aim = [_figure("Azimut", station.azimuth_deg, "°"), _figure("Elevation", station.elevation_deg, "°")]
    return [
        address,
        Entry("Koordinaten (WGS84)", format_point(station.point)),
        _figure("Seehöhe", station.ground_m, "m"),
        _figure("Antennenhöhe über Grund", station.height_m, "m"),
        _figure("Gewinn", station.gain_dbd, "dBd"),
        _figure("Halbwertsbreite horizontal", width_deg, "°"),
        *(aim if width_deg < 360 and station.kind != "erp_list" else []),
        _figure("Zusatzdämpfung", station.loss_db, "dB"),
    ]


def application_data(scenario: LinkScenario | HeightScenario) -> dict[str, list[Entry]]:
    """By station, then what holds for all."""
    stated = scenario.application
    address = _stated(stated, "address", "Anschrift")
    groups = {"Station": _station(scenario.tx, address)}
    if isinstance(scenario, LinkScenario):
        far_end = _station(scenario.rx, _stated(stated, "rx_address", "Anschrift"))
        groups = {"Sender": groups["Station"], "Empfänger": far_end}
        if point := scenario.relay.point:
            groups["Relais"] = _station(scenario.relay.station_at(point), address)[1:]
    names = "antenna_type", "polarisation", "emission", "mode", "occupancy", "selective_call", "coordination_wanted"
    groups["Betrieb"] = [
        _figure("Frequenz", scenario.frequency_mhz, "MHz"),
        _figure("Senderleistung", scenario.power_w, "W"),
        *(_stated(stated, name) for name in names),
    ]
    if isinstance(scenario, HeightScenario):
        area, mobiles = scenario.service_area, scenario.mobiles
        groups["Mobilstationen"] = [
            Entry("Einsatzgebiet", area.text if area.stated else ""),
            _figure("Senderleistung", mobiles.power_w, "W"),
            _figure("Frequenz", mobiles.frequency_mhz or scenario.frequency_mhz, "MHz"),
            _stated(stated, "mobile_count", "Anzahl"),
        ]
    return groups


def what_is_missing(scenario: LinkScenario | HeightScenario) -> str:
    lacking = {group: [e.label for e in entries if not e.text] for group, entries in application_data(scenario).items()}
    listed = "; ".join(f"{', '.join(labels)} ({group})" for group, labels in lacking.items() if labels)
    return f"Nach Anlage 1 fehlen noch: {listed}." if listed else "Die Angaben nach Anlage 1 sind vollständig."
