"""A broadcast scenario as one of two variants."""

from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.service_map import ServiceMap
from core.coverage.change import ServedArea
from core.methods.kathrein import AREAS, surcharge_db
from core.scenario import BroadcastScenario, Scenario
from core.terrain import Terrain
from core.text.numbers import brief

from .. import markup
from ..variants.side import Side
from .answer import answer
from .charts import direction_chart
from .office import tab_office
from .scene import site_scene
from .tables import coverage_summary, goal_notices, model_title


def _served_means(study: BroadcastAssessment) -> str:
    network = study.network
    needs = (
        f"{brief(network.min_field_dbuv_m + surcharge_db(area), 'dBµV/m', 3)} ({AREAS[area]['label']})"
        for area in (AREAS if network.areas.by_place else [network.areas.stated])
    )
    return f"mindestens {', '.join(needs)}{', dazu die Störer' if network.interfered else ''}; {model_title(study)}"


def side(scenario: Scenario, terrain: Terrain, other: Scenario) -> Side:
    assert isinstance(scenario, BroadcastScenario) and isinstance(other, BroadcastScenario)
    study, area = BroadcastAssessment(scenario, terrain, tab_office()), None
    if error := study.error:
        raise error
    summary = goal_notices(study.goals)
    common = study.beside(other)
    if isinstance(found := common.service_map, ServiceMap):
        area = ServedArea(found.coverage.grid, found.served, found.inside & ~found.served & ~found.undecided)
        summary += coverage_summary(common, found)
    elif isinstance(study.service_map, ServiceMap):
        summary += markup.caption(str(found))
    said, charts = answer(study), [direction_chart(study, 340, bare=True)]
    return Side(said, study.findings, study.warnings, charts, site_scene(study), area, _served_means(study), summary)
