"""The Rechenweg, the antennas and the report of a broadcast scenario."""

from core.antenna.pattern import pattern_of
from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.compute import Reception
from core.broadcast.findings import interferer_name
from core.broadcast.remedies import ERP_CEILING, remedies
from core.broadcast.service_map import ServiceMap
from core.broadcast.steps import broadcast_steps, interferer_steps, model_steps
from core.explanation import Reading, Step
from core.geodesy import course
from core.propagation import MODELS
from core.propagation.paths import Path
from core.scenario import BroadcastScenario, Scenario
from core.terrain import Terrain

from .. import markup
from ..antenna_tab import Aimed
from ..maps.svg import map_html
from ..report import Part, Report
from . import tables
from .answer import answer, same_as_kathrein
from .charts import direction_chart, kathrein_chart, sheet_7_chart
from .office import tab_office
from .scene import coverage_scene
from .section import path_view

_PLACES_IN_REPORT = 40


def step_groups(study: BroadcastAssessment) -> dict[str, list[Step]]:
    """By heading: the model that decides, then Kathrein's figure, then the other models."""
    path, model, reception = study.path, study.model, study.reception
    groups = {}
    if not same_as_kathrein(study) or study.named_place or study.network.interfered:
        groups[tables.model_title(study)] = model_steps(study.network, study.receiver, study.named_place)
    if strongest := next((path for path in study.nuisance_paths if path.losses), None):
        groups[f"Der stärkste Störer: {interferer_name(strongest.interferer)}"] = interferer_steps(strongest)
    groups["Kathreins Verfahren"] = broadcast_steps(reception) if isinstance(reception, Reception) else []
    if isinstance(path, Path):
        others = [other for other in MODELS.values() if other is not model]
        groups["Die anderen Modelle"] = [step for other in others for step in other.steps(path)]
    return {heading: steps for heading, steps in groups.items() if steps}


def readings(study: BroadcastAssessment) -> list[Reading]:
    return [*study.readings, ERP_CEILING]


def antennas(study: BroadcastAssessment) -> list[Aimed]:
    """Each transmitter's, towards the receiving point."""
    found = []
    for index, (tx, path) in enumerate(zip(study.scenario.transmitters, study.paths, strict=True)):
        elevation_deg = path.direct_elevation_deg if isinstance(path, Path) and not study.on_plain else 0.0
        azimuth_deg = course(tx.point, study.receiver.point).azimuth_deg
        found.append(Aimed(f"Sender {index + 1}", tx, pattern_of(tx), azimuth_deg, elevation_deg))
    return found


def _map_sections(study: BroadcastAssessment, service_map: ServiceMap) -> dict[str, list[Part]]:
    sheet = tables.place_sheet(study)
    count = len(sheet.rows)
    cut = f" Gezeigt sind die {_PLACES_IN_REPORT} größten von {count} Orten." if count > _PLACES_IN_REPORT else ""
    return {
        "Versorgung": [
            map_html(coverage_scene(study, service_map)),
            tables.coverage_summary(study, service_map),
            markup.caption(tables.model_note(study)),
        ],
        "Orte": [sheet.html(_PLACES_IN_REPORT), markup.caption(tables.places_note(study) + cut)],
    }


def report(scenario: Scenario, terrain: Terrain) -> Report:
    assert isinstance(scenario, BroadcastScenario)
    study, sections = BroadcastAssessment(scenario, terrain, tab_office()), dict[str, list[Part]]()
    goals, (found, remark), reception = study.goals, remedies(study), study.reception
    ways = [f"So ginge es: {remedy.label}. {remedy.effect}" for remedy in found] + ([remark] if remark else [])
    below = tables.goal_notices(goals) + markup.notices("info", ways)
    if isinstance(study.service_map, ServiceMap):
        sections |= _map_sections(study, study.service_map)
    at_point: list[Part] = [tables.point_table(study)]
    if not study.error:
        at_point.append([direction_chart(study, 300)])
    if isinstance(study.path, Path):
        chart, table = path_view(study.model, study.path, tables.receiver_name(study), 340)
        at_point += [[chart], table]
    sections["Empfangsort"] = at_point
    if study.nuisance_paths:
        sections["Störer am Empfangsort"] = [tables.interferer_sheet(study).html()]
    if isinstance(reception, Reception):
        charts = [kathrein_chart(reception), sheet_7_chart(reception)]
        sections["Kathreins Verfahren"] = [charts, tables.loss_table(reception.result)]
    sections["Antennen"] = [part for aimed in antennas(study) for part in aimed.parts()]
    steps = [step for group in step_groups(study).values() for step in group]
    return Report(answer(study), study.findings, study.warnings, sections, steps, readings(study), below)
