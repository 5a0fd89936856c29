"""What the page and the report share: the calculation, its Rechenweg and notes, and the report's order."""

import math
from dataclasses import replace

from core.antenna.pattern import pattern_of
from core.border import BorderCheck
from core.errors import UnknownTerrainError
from core.explanation import Reading, Step
from core.height import Survey, compute_survey
from core.height.assessment import HeightAssessment
from core.height.notes import SERVICE as SERVICE_READING
from core.height.remedies import all_remedies
from core.height.result import Direction
from core.height.service import AreaService
from core.height.steps import height_steps, verdict_steps
from core.methods import p1546
from core.scenario import HeightScenario, Scenario
from core.terrain import Terrain
from core.text.numbers import brief, german

from .. import markup
from ..antenna_tab import Aimed
from ..border import border_parts
from ..interference import compatibility_parts
from ..maps.svg import map_html
from ..office import tab_office
from ..report import Part, Report
from .answer import answer
from .charts import correction_chart, curves_chart, profile_chart
from .polar import limit_chart, survey_charts
from .scene import HEIGHTS, MAP_TOPICS, MARGINS, SERVICE, scene
from .sheets import direction_sheet, limit_note, limit_sheet

__all__ = ["MAP_TOPICS", "report"]
_REPORT_STEP_DEG = 10


def compute(scenario: Scenario, terrain: Terrain) -> tuple[Survey, HeightAssessment]:
    """What is looked at, and the assessment. Raises UnknownTerrainError if the site's ground is unknown."""
    assert isinstance(scenario, HeightScenario)
    survey, assessment = compute_survey(scenario, terrain), HeightAssessment(scenario, terrain, tab_office(terrain))
    if not survey.known:
        assessment.require_ground()
        if assessment.abroad and not terrain.info.real:  # a real place, most likely
            raise UnknownTerrainError(str(survey.chosen))
    return survey, assessment


def warnings(survey: Survey, assessment: HeightAssessment) -> list[str]:
    return list(dict.fromkeys([*assessment.warnings, *survey.warnings]))


def readings(survey: Survey, assessment: HeightAssessment) -> list[Reading]:
    return [*assessment.readings, *survey.readings]


def curves_note(result: Direction) -> str:
    scenario = result.scenario
    if not scenario.power_w:
        return "Für Feldstärken bitte die Senderleistung eintragen."
    if not p1546.MIN_MHZ <= scenario.frequency_mhz <= p1546.MAX_MHZ:
        return "Die Feldstärkekurven gelten nur von 30 bis 2000 MHz."
    wanted, interfering = (german(field_dbuv_m, 1, "dBµV/m") for field_dbuv_m in result.end_fields_dbuv_m)
    return (
        f"Am Endpunkt in {brief(scenario.distance_m / 1000, 'km')} beträgt nach den Kurven das Nutzfeld {wanted} und "
        f"das Störfeld {interfering}. Die Kurven sehen weder Talwände noch Freiwinkel und gehen in keine Beurteilung "
        "ein; dafür gelten die Karte „Versorgung“ und die Prüfung an der Staatsgrenze."
    )


def antenna(scenario: HeightScenario) -> Aimed:
    return Aimed("Station", scenario.tx, pattern_of(scenario.tx), scenario.azimuth_deg, 0)


def steps(survey: Survey, assessment: HeightAssessment) -> list[Step]:
    """The chosen direction unless it is the binding one, then what the verdict rests on."""
    chosen, binding = survey.chosen, assessment.binding
    own = [] if isinstance(chosen, str) else height_steps(chosen)
    if not own or (binding and own == height_steps(binding)):
        return verdict_steps(assessment)
    heading = Step("Anl. 3", f"Gewählte Richtung {brief(survey.scenario.direction_deg, '°', 4)}", "", "", "")
    return [heading, *own, *verdict_steps(assessment)]


def _border_margin_db(check: BorderCheck) -> float:
    return check.at_border.limit_dbuv_m - check.at_border.at_most_dbuv_m if check.at_border else math.inf


def _remedy_parts(assessment: HeightAssessment) -> list[Part]:
    remedies, remark = all_remedies(assessment)
    rows = [(remedy.label, remedy.effect) for remedy in remedies]
    return [
        *([markup.table(("Änderung", "Wirkung"), rows)] if rows else []),
        *([markup.caption(remark)] if remark else []),
    ]


def report(scenario: Scenario, terrain: Terrain) -> Report:
    survey, assessment = compute(scenario, terrain)
    chosen = survey.chosen

    def picture(topic: str) -> str:
        drawn = scene(survey, assessment, topic)
        return map_html(replace(drawn, title=", ".join(filter(None, [topic, drawn.title]))))

    sections: dict[str, list[Part]] = {}
    if remedies := _remedy_parts(assessment):
        sections["So ginge es"] = remedies
    if limits := assessment.limits:
        table = limit_note(limits, _REPORT_STEP_DEG) + limit_sheet(limits, _REPORT_STEP_DEG).html()
        sections["E.R.P. nach § 11"] = [
            *([picture(MARGINS)] if survey.scenario.power_w else []),
            [limit_chart(limits)],
            table,
        ]
    checks = assessment.whole_borders()
    least_db = min((_border_margin_db(check) for check in checks.values()), default=0)
    for label, check in checks.items():
        sections[f"Staatsgrenze nach § 8: {label}"] = border_parts(check, compact=_border_margin_db(check) > least_db)
    if among_others := compatibility_parts(assessment.compatibility):
        sections["Verträglichkeit"] = among_others
    if has_map := isinstance(assessment.service, AreaService):
        sections["Versorgung nach § 9"] = [picture(SERVICE)]
    if isinstance(chosen, str):
        sections["Gewählte Richtung"] = [markup.notice("warning", chosen)]
    else:
        sections["Gewählte Richtung"] = [[profile_chart(chosen, 340)], [correction_chart(chosen)]]
        sections["Feldstärke"] = [markup.caption(curves_note(chosen))]
        if field := curves_chart(chosen):
            sections["Feldstärke"].append([field])
    sections["Alle Richtungen"] = [picture(HEIGHTS), survey_charts(survey, 270), direction_sheet(survey).html()]
    sections["Antenne"] = antenna(survey.scenario).parts()
    return Report(
        answer(survey, assessment),
        assessment.findings,
        warnings(survey, assessment),
        sections,
        steps(survey, assessment),
        readings(survey, assessment) + ([SERVICE_READING] if has_map else []),
    )
