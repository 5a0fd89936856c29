"""What a link's result says, for the page and the report."""

import math

from core.explanation import DISCLAIMER
from core.geodesy import Point
from core.link import LinkResult, compute_link
from core.link.mast import MastStudy, study_mast
from core.link.steps import link_steps
from core.methods import bfv
from core.scenario import LinkScenario, Scenario
from core.scenario.link import TANGENT_READINGS
from core.terrain import Terrain
from core.text.numbers import brief, german, watts

from .. import markup
from ..antenna_tab import Aimed
from ..charts.palette import BLUE, PURPLE
from ..maps.scene import Marker, Scene, Shape, box_holding, geodesic
from ..maps.svg import map_html
from ..markup import Answer, Figure, Tone
from ..report import Report
from .charts import level_chart, link_chart, mast_chart


def _path_state(result: LinkResult) -> str:
    if result.fresnel_free:
        return "Fresnelzone frei"
    return "Sicht, Fresnelzone nicht frei" if result.section.line_of_sight else "keine Sicht"


def _sentence(result: LinkResult) -> tuple[Tone, str]:
    scenario, max_w = result.scenario, result.max_power_w
    if result.needs_measurement:
        return (
            "warning",
            "Die Strecke ist so stark abgeschattet, dass die Systemdämpfung gemessen werden muss; die "
            "Zahlen sind vorläufig.",
        )
    if max_w is None:
        return (
            "info",
            f"Nötig sind {watts(result.needed_power_w)}. Außerhalb von 29,7 bis 925 MHz gibt es keine "
            "Beurteilung nach der BFV.",
        )
    failed = {verdict.paragraph for verdict in result.findings if not verdict.passed}
    if scenario.power_w:
        power = (
            f"Die beantragten {brief(scenario.power_w, 'W')} "
            f"{'überschreiten § 10' if '§ 10' in failed else 'halten § 10 ein'}"
        )
    else:
        power = f"§ 10 erlaubt {watts(max_w)}"
    checks_antennas = any(verdict.paragraph == "§ 13" for verdict in result.findings)
    antennas = f"; die Antennen {'verfehlen' if '§ 13' in failed else 'erfüllen'} § 13" if checks_antennas else ""
    shortfall_db = result.shortfall_db
    if shortfall_db > 0:
        return (
            "bad" if failed else "warning",
            f"{power}{antennas}. Für Empfangspegel und Schwundreserve fehlen {german(shortfall_db, 1, 'dB')}.",
        )
    return "bad" if failed else "good" if scenario.power_w else "info", f"{power}{antennas}."


def answer(result: LinkResult) -> Answer:
    scenario = result.scenario
    how = (
        "gemessen"
        if scenario.measured_loss_db is not None
        else f"{german(result.distance_m / 1000, 2, 'km')} bei {brief(scenario.frequency_mhz, 'MHz')}"
    )
    figures = [
        Figure("Systemdämpfung", german(result.system_loss_db, 1, "dB"), how),
        Figure("Beugungsdämpfung", german(result.diffraction_loss_db, 1, "dB"), _path_state(result)),
        Figure(
            "Nötige Senderleistung",
            watts(result.needed_power_w),
            f"für {brief(scenario.receive_level_dbm, 'dBm')} + {brief(scenario.fade_margin_db, 'dB')} Reserve",
        ),
        Figure(
            "Zulässig nach § 10",
            watts(result.max_power_w),
            "Senderleistung" + " mit Vorrang" * scenario.priority if result.max_power_w else "außerhalb der BFV",
        ),
    ]
    return Answer(figures, *_sentence(result), DISCLAIMER if result.max_power_w else "")


def verdicts(result: LinkResult) -> str:
    scenario, remarks = result.scenario, []
    if not bfv.applies(scenario.frequency_mhz):
        return markup.verdicts([], ["Keine Beurteilung: Die BFV gilt von 29,7 bis 925 MHz."])
    if not scenario.power_w:
        remarks.append("Für die Prüfung nach § 10 bitte die beantragte Senderleistung eintragen.")
    if not bfv.link_antenna_limits(scenario.frequency_mhz):
        remarks.append(f"Für {brief(scenario.frequency_mhz, 'MHz')} nennt § 13 keine Planungswerte für Antennen.")
    return markup.verdicts(result.findings, remarks)


def tangent_table(result: LinkResult) -> str:
    if not result.obstacle:
        return markup.notice(
            "info", "Die erste Fresnelzone ist frei: Es gibt kein Ersatzhindernis und keine Beugungsdämpfung."
        )
    rows = [
        (
            TANGENT_READINGS[name] + " (gewählt)" * (name == result.scenario.tangents),
            german(m.a_m / 1000, 2),
            german(m.b_m / 1000, 2),
            german(m.h_m, 1),
            german(m.nu, 2),
            german(m.loss_db, 2),
        )
        for name, m in result.obstacles.items()
    ]
    note = (
        "„Hindernisse“ legt die Tangenten an die Punkte in der Zone, „ganzes Profil“ an alle Punkte; "
        "„tiefster Eingriff“ "
        "nimmt den Punkt mit dem größten ν. Ragt Gelände über die Linie, sind alle drei gleich."
    )
    header = ("Auslegung der Tangenten", "a (km)", "b (km)", "h (m)", "ν", "a_m (dB)")
    return markup.table(header, rows, numbers=range(1, 6)) + markup.caption(note)


def mast_studies(result: LinkResult) -> list[MastStudy]:
    return [study_mast(result, at_tx=at_tx) for at_tx in (True, False)]


def mast_table(studies: list[MastStudy]) -> str:
    def least(height_m: float) -> str:
        return german(math.ceil(height_m * 10) / 10, 1, "m") if height_m else "jede Höhe"

    rows = [
        (s.end.role, german(s.end.station.height_m, 1, "m"), least(s.line_of_sight_m), least(s.free_zone_m))
        for s in studies
    ]
    header = ("Antennenhöhe über Grund", "jetzt", "mindestens für Sicht", "mindestens für freie Zone")
    return markup.table(header, rows, numbers=(1, 2, 3)) + markup.caption("Jeweils bei unverändertem anderen Ende.")


def antennas(result: LinkResult) -> list[Aimed]:
    return [
        Aimed(e.role, e.station, e.pattern, e.path_azimuth_deg, e.path_elevation_deg) for e in (result.tx, result.rx)
    ]


def scene(tx: tuple[Point, str], rx: tuple[Point, str], result: LinkResult | None, terrain: Terrain) -> Scene:
    """The ends come apart from the result, so that they can still be dragged when there is none."""
    path = geodesic(tx[0], rx[0])
    markers = [
        Marker(tx[0], "T", f"Sender {tx[1]}", BLUE, "tx"),
        Marker(Point(*path[-1]), "R", f"Empfänger {rx[1]}", BLUE, "rx"),
    ]
    if result and result.obstacle and result.obstacle_point:
        markers.append(
            Marker(result.obstacle_point, "M", f"Ersatzhindernis, {german(result.obstacle.loss_db, 1, 'dB')}", PURPLE)
        )
    return Scene(terrain, box_holding(path), markers, [Shape(path, "#ffffff", 5), Shape(path, BLUE, 3)])


def report(scenario: Scenario, terrain: Terrain) -> Report:
    assert isinstance(scenario, LinkScenario)
    result = compute_link(scenario, terrain)
    studies = mast_studies(result)
    picture = scene((scenario.tx.point, scenario.tx.name), (scenario.rx.point, scenario.rx.name), result, terrain)
    return Report(
        answer(result),
        result.findings,
        result.warnings,
        {
            "Strecke": [[link_chart(result, 380)], tangent_table(result), map_html(picture)],
            "Pegel und Masthöhe": [
                [level_chart(result)],
                [mast_chart(study) for study in studies],
                mast_table(studies),
            ],
            "Antennen": [part for aimed in antennas(result) for part in aimed.parts()],
        },
        link_steps(result),
        result.readings,
    )
