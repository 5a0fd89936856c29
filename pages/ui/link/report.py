"""A link's tables and Rechenweg, for the page and the report."""

import math

from core.border import BorderCheck
from core.explanation import Step
from core.link import LinkResult
from core.link.assessment import LinkAssessment, party_of
from core.link.mast import MastStudy, study_mast
from core.link.opinion import Opinion
from core.link.outputs import changed
from core.link.relay import equipping
from core.link.remedies import Advice, advise, advised_findings
from core.link.steps import link_steps
from core.scenario import LinkScenario, Scenario
from core.scenario.link import TANGENT_READINGS
from core.terrain import Terrain
from core.text.numbers import brief, german

from .. import markup
from ..antenna_tab import Aimed
from ..border import border_parts
from ..border.view import neighbour_table
from ..interference import compatibility_parts
from ..maps.scene import Scene
from ..maps.svg import map_html
from ..office import tab_office
from ..report import Part, Report
from . import relay
from .answer import answer
from .charts import level_chart, link_chart, mast_chart
from .scene import HANDLES, add_relay_search, scene


def tangent_table(result: LinkResult) -> str:
    if not result.obstacle:
        return markup.notice(
            "info", "Die erste Fresnelzone ist frei: Es gibt kein Ersatzhindernis und keine Beugungsdämpfung."
        )
    rows = [
        (
            TANGENT_READINGS[name] + (" (gewählt)" if name == result.scenario.tangents else ""),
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
    if not result.tangents_decide:
        note += " Pegel und § 10 sind hier nach jeder Auslegung gleich zu beurteilen."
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


def antennas(case: LinkAssessment) -> list[Aimed]:
    return [
        Aimed(party_of(hop, end), end.station, end.pattern, end.path_azimuth_deg, end.path_elevation_deg)
        for hop, end in case.antennas
    ]


def steps(case: LinkAssessment) -> list[Step]:
    found = []
    for number, (hop, opinion) in enumerate(zip(case.hops, case.opinions, strict=True), start=1):
        if len(case.hops) > 1:
            found.append(Step(f"Teilstrecke {number}", f"T ist {hop.tx.role}, R ist {hop.rx.role}", "", "", ""))
        found += link_steps(hop) + (opinion.steps if isinstance(opinion, Opinion) else [])
    return found


def relay_offer(scenario: LinkScenario) -> str:
    stated = changed(scenario, equipping(scenario)).relay
    return (
        f"Gesucht wird bis {brief(stated.search_km, 'km')} neben der Strecke, für {brief(stated.gain_dbd, 'dBd')} in "
        f"{brief(stated.height_m, 'm')} über Grund. Das lässt sich bei den Eingaben unter „Relais“ ändern."
    )


def case_scene(case: LinkAssessment) -> Scene:
    stations = {end.role: end.station for _, end in case.antennas}
    sites = {handle: (s.point, s.name) for handle, role in HANDLES.items() if (s := stations.get(role))}
    return scene(sites, case.hops, case.terrain)


def _advice_parts(advice: Advice) -> list[Part]:
    rows = [(remedy.label, remedy.effect) for remedy in advice.remedies]
    return [markup.table(("Änderung", "Wirkung"), rows)] if rows else []


def _path_parts(case: LinkAssessment) -> list[Part]:
    picture, sites, parts = case_scene(case), "", list[Part]()
    if len(case.hops) > 1 and not isinstance(found := relay.search(case.scenario, case.terrain), str):
        add_relay_search(picture, *found)
        sites = relay.site_table(found, case.scenario)
    for hop in case.hops:
        parts += [[link_chart(hop, 380, case.opinions[case.hops.index(hop)])], tangent_table(hop)]
    return [*parts, map_html(picture), sites]


def _level_parts(hop: LinkResult) -> list[Part]:
    studies = mast_studies(hop)
    return [[level_chart(hop)], [mast_chart(study) for study in studies], mast_table(studies)]


def _margin_db(check: BorderCheck) -> float:
    margin_db = check.at_border.margin_db if check.at_border else None
    return -math.inf if margin_db is None else margin_db


def _border_sections(case: LinkAssessment) -> dict[str, list[Part]]:
    """Map and Rechenweg for the antenna with the least margin and for those not passed; a table for the others."""
    labels = (party_of(*antenna) for antenna in case.antennas)
    checks = dict(zip(labels, case.check_borders(skip_distant=False), strict=False))
    worst = min(checks.values(), key=_margin_db, default=None)
    sections, others = {}, list[Part]()
    for label, check in checks.items():
        if check is worst or check.coordination != "no":
            sections[f"Staatsgrenze: {label}"] = border_parts(check)
        elif check.neighbours:
            others.append(markup.heading(label) + neighbour_table(check))
    return sections | {"Staatsgrenze: übrige Antennen": others}


def report(scenario: Scenario, terrain: Terrain) -> Report:
    assert isinstance(scenario, LinkScenario)
    case = LinkAssessment.of(scenario, terrain, tab_office(terrain))
    advice = advise(case)
    sections = {
        "So ginge es": _advice_parts(advice),
        "Strecke": _path_parts(case),
        "Pegel und Masthöhe": [part for hop in case.hops for part in _level_parts(hop)],
        "Antennen": [part for aimed in antennas(case) for part in aimed.parts()],
        **_border_sections(case),
        "Verträglichkeit": compatibility_parts(case.compatibility),
    }
    return Report(
        answer(case, case.verdict),
        advised_findings(case, advice),
        case.warnings,
        {title: parts for title, parts in sections.items() if parts},
        steps(case),
        case.readings,
    )
