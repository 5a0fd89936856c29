"""What § 3 and Anlage 1 BFV want an application to state, and what this one states."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from ..antenna.pattern import pattern_of
from ..errors import PlanningError
from ..explanation import Outcome, Party
from ..geodesy import course
from ..link.route import compute_route
from ..procedure.findings import exclusive_findings
from ..scenario import HeightScenario, LinkScenario, Scenario, Station
from ..scenario.application import MemberScenario
from ..scenario.height import MOBILE_FIELDS
from ..scenario.particulars import Operation
from ..scenario.record import spec_at
from ..terrain import Terrain, profiles
from ..text.coordinates import format_point
from ..text.numbers import NO_VALUE, brief, german
from .service import CLASS_NAMES

_COUNTS = {Party.MOBILES: "mobile_count", Party.PORTABLES: "portable_count"}


class Statement(NamedTuple):
    """`text` is empty while the application lacks it, and `path` is the field that states it."""

    label: str
    text: str
    path: str = ""
    computed: bool = False


class Declaration(NamedTuple):
    """The statements about one fixed station, one class of mobiles, or the applicant, and the member that has them."""

    title: str
    member: str
    statements: list[Statement]


def _stated(scenario: MemberScenario, name: str, label: str = "") -> Statement:
    path, value = f"application.{name}", getattr(scenario.application, name)
    spec = spec_at(type(scenario), path)
    text = "" if value is None else spec.as_text(value).strip() if value != "" else ""
    return Statement(label or spec.label, text, path)


def _figure(label: str, value: float | None, unit: str, path: str = "") -> Statement:
    return Statement(label, "" if value is None else brief(value, unit, 9), path)


def _frequency(label: str, scenario: MemberScenario, frequency_mhz: float) -> Statement:
    text = brief(frequency_mhz, "MHz", 10)
    return Statement(label, f"nach Zuteilung (gerechnet: {text})" if scenario.application.frequency_pending else text)


class _Antenna(NamedTuple):
    """One fixed transmitter. `aim_deg` is the azimuth and elevation of its link; NaN where unknown."""

    title: str
    station: Station
    address: str
    power_path: str
    power_w: float | None
    frequencies_mhz: tuple[float, float]
    aim_deg: tuple[float, float] | None = None


def _aim(antenna: _Antenna, width_deg: float) -> list[Statement]:
    station, labels = antenna.station, ("Azimut", "Elevation")
    if station.kind == "erp_list":
        return [Statement(labels[0], "36 Werte, siehe Anhang"), Statement(labels[1], NO_VALUE)]
    if width_deg >= 360:
        return [Statement(labels[0], "rundum"), _figure(labels[1], station.elevation_deg or 0, "°")]
    return [
        _figure(label, stated_deg or 0, "°")
        if stated_deg is not None or not antenna.aim_deg
        else Statement(
            label, "entlang der Strecke" if math.isnan(path_deg) else german(path_deg, 1, "°"), computed=True
        )
        for label, stated_deg, path_deg in zip(
            labels, (station.azimuth_deg, station.elevation_deg), antenna.aim_deg or (0, 0), strict=True
        )
    ]


def _fixed(scenario: MemberScenario, antenna: _Antenna, terrain: Terrain | None) -> list[Statement]:
    station = antenna.station
    width_deg = station.beamwidth_h_deg if station.kind == "beam" else pattern_of(station).beamwidth_deg()
    ground = _figure("Seehöhe", station.ground_m, "m")
    if station.ground_m is None:
        ground_m = profiles.model_height_m(terrain, station.point) if terrain else math.nan
        ground = Statement("Seehöhe", german(ground_m, 0, "m"), computed=True)
    gain = _figure("Gewinn", station.gain_dbd, "dBd")
    if antenna.address == "relay_address" and station.kind == "omni" and not station.gain_dbd:  # a stand-in
        gain = Statement("Gewinn", "", "relay.gain_dbd")
    azimuth, elevation = _aim(antenna, width_deg)
    return [
        _stated(scenario, antenna.address, "Anschrift"),
        Statement("Koordinaten (WGS84)", format_point(station.point)),
        ground,
        _figure("Antennenhöhe über Grund", station.height_m, "m"),
        _stated(scenario, "antenna_type"),
        gain,
        azimuth,
        Statement(
            "Halbwertsbreite horizontal", brief(width_deg, "°", 3), computed=station.kind not in ("omni", "beam")
        ),
        elevation,
        _stated(scenario, "polarisation"),
        _figure("Senderleistung", antenna.power_w, "W", antenna.power_path),
        _figure("Zusatzdämpfung", station.loss_db, "dB"),
        _frequency("Sendefrequenz", scenario, antenna.frequencies_mhz[0]),
        _frequency("Empfangsfrequenz", scenario, antenna.frequencies_mhz[1]),
        *(_stated(scenario, name) for name in ("emission", "mode", "busy_minutes", "selective_call")),
        _stated(scenario, "coordination_wanted", "Koordinierung, falls nötig"),
    ]


def _link_antennas(link: LinkScenario, terrain: Terrain | None) -> Iterator[_Antenna]:
    """Both ends, and between them a relay's two antennas."""
    relay = [link.relay.station_at(point)] if (point := link.relay.point) else []
    stations, there_mhz = [link.tx, *relay, link.rx], link.frequency_mhz
    back_mhz = link.return_frequency_mhz or there_mhz
    addresses = ["address", *(["relay_address"] if relay else []), "rx_address"]
    names = [
        each.name or role
        for each, role in zip(stations, ["Sender", *(["Relais"] if relay else []), "Empfänger"], strict=True)
    ]
    elevations_deg = [(math.nan, math.nan)] * (len(stations) - 1)
    with suppress(PlanningError):
        hops = compute_route(link, terrain) if terrain else ()
        elevations_deg = [(hop.tx.path_elevation_deg, hop.rx.path_elevation_deg) for hop in hops] or elevations_deg
    outputs = ("power_w", link.power_w), ("relay.power_w", link.relay.power_w)
    for near, (output, rising_deg) in enumerate(zip(outputs, elevations_deg, strict=False)):
        ways = (
            (near, near + 1, (there_mhz, back_mhz), rising_deg[0]),
            (near + 1, near, (back_mhz, there_mhz), rising_deg[1]),
        )
        for own, other, frequencies_mhz, elevation_deg in ways:
            aim_deg = course(stations[own].point, stations[other].point).azimuth_deg, elevation_deg
            yield _Antenna(
                f"{names[own]} nach {names[other]}", stations[own], addresses[own], *output, frequencies_mhz, aim_deg
            )


def fixed_stations(members: Mapping[str, MemberScenario], terrain: Terrain | None) -> list[Declaration]:
    """One for each fixed transmitter, all with the same labels in Anlage 1's order."""
    found = []
    for name, scenario in members.items():
        if isinstance(scenario, LinkScenario):
            antennas = list(_link_antennas(scenario, terrain))
        else:
            frequencies_mhz = scenario.frequency_mhz, scenario.mobiles.frequency_mhz or scenario.frequency_mhz
            antennas = [_Antenna(name, scenario.tx, "address", "power_w", scenario.power_w, frequencies_mhz)]
        found += [Declaration(antenna.title, name, _fixed(scenario, antenna, terrain)) for antenna in antennas]
    return found


def _mobile_class(base: HeightScenario, party: Party) -> list[Statement]:
    mobiles, field = base.mobiles_of(party), MOBILE_FIELDS[party]

    def own(name: str) -> Statement:
        spec, value = spec_at(HeightScenario, f"{field}.{name}"), getattr(mobiles, name)
        return Statement(spec.label, spec.as_text(value) if value else "", f"application.{name}")

    return [
        _stated(base, _COUNTS[party], "Anzahl"),
        _figure("Senderleistung", mobiles.power_w, "W", f"{field}.power_w"),
        _figure("Gewinn", mobiles.gain_dbd, "dBd"),
        _frequency("Sendefrequenz", base, mobiles.frequency_mhz or base.frequency_mhz),
        own("emission"),
        own("mode"),
        _stated(base, "busy_minutes"),
        own("selective_call"),
    ]


def mobile_classes(members: Mapping[str, MemberScenario]) -> list[Declaration]:
    """One for each class that has an output or a number, and a further one where its base stations differ."""
    found: list[Declaration] = []
    for name, base in members.items():
        if isinstance(base, HeightScenario):
            counted = [party for party, count in _COUNTS.items() if getattr(base.application, count)]
            for party in dict.fromkeys([*base.mobile_parties, *counted] or [Party.MOBILES]):
                statements, title = _mobile_class(base, party), CLASS_NAMES[party]
                same = [each for each in found if each.title.startswith(title)]
                if all(each.statements != statements for each in same):
                    found.append(Declaration(f"{title} bei {name}" if same else title, name, statements))
    return found


def service_areas(members: Mapping[str, MemberScenario]) -> list[Declaration]:
    bases = {name: scenario for name, scenario in members.items() if isinstance(scenario, HeightScenario)}
    areas = {name: base.service_area.text if base.service_area.stated else "" for name, base in bases.items()}
    return [
        Declaration(name, name, [Statement("Einsatzgebiet", text, "service_area.kind")]) for name, text in areas.items()
    ]


def _needs_reasons(members: Mapping[str, MemberScenario], *, real: bool) -> bool:
    """Whether § 4 or § 5 asks for any."""
    scenarios = list(members.values())
    modes = {scenario.application.mode for scenario in scenarios}
    modes |= {m.mode for scenario in scenarios if isinstance(scenario, HeightScenario) for m in scenario.mobile_classes}
    exclusive = exclusive_findings(scenarios, real=real)
    return bool(modes - {"", "simplex"}) or any(found.outcome is not Outcome.PASSED for found in exclusive)


def applicant(members: Mapping[str, MemberScenario], terrain: Terrain | None) -> Declaration:
    name, first = next(iter(members.items()))
    statements = [Statement("Antragsteller", first.applicant.strip(), "applicant")]
    statements += [_stated(first, field) for field in ("applicant_address", "contact", "occupancy")]
    if _needs_reasons(members, real=not terrain or terrain.info.real):
        statements.append(_stated(first, "reasons"))
    return Declaration("Antrag", name, statements)


def missing_statements(members: Mapping[str, MemberScenario], terrain: Terrain | None) -> list[Declaration]:
    """What is still lacking, each field once. What the members share is named with the applicant."""
    whole, found, seen = applicant(members, terrain), [], set()
    parts = [*fixed_stations(members, None), *service_areas(members), *mobile_classes(members)]
    shared = [each for part in parts for each in part.statements if is_shared(each.path)]
    for part in (whole._replace(statements=whole.statements + [_with_own_label(each) for each in shared]), *parts):
        lacking = []
        for statement in (each for each in part.statements if not each.text):
            if (key := ("" if is_shared(statement.path) else part.member, statement.path)) not in seen:
                seen.add(key)
                lacking.append(statement)
        found += [part._replace(statements=lacking)] if lacking else []
    return found


def is_shared(path: str) -> bool:
    """Whether an application holds the field for all its members."""
    return path in Scenario.model_fields or path.removeprefix("application.") in Operation.model_fields


def _with_own_label(statement: Statement) -> Statement:
    return statement._replace(label=spec_at(HeightScenario, statement.path).label)


def what_is_missing(members: Mapping[str, MemberScenario], terrain: Terrain | None = None) -> str:
    lacking = missing_statements(members, terrain)
    listed = "; ".join(f"{', '.join(each.label for each in part.statements)} ({part.title})" for part in lacking)
    return f"Nach Anlage 1 fehlen noch: {listed}." if listed else "Die Angaben nach Anlage 1 sind vollständig."
