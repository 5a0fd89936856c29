"""One variant of a base station, to lay over another."""

from core.coverage.change import ServedArea, served_beside
from core.errors import PlanningError
from core.height.service import AreaService, compute_service
from core.scenario import HeightScenario, Scenario
from core.terrain import Terrain
from core.text.numbers import brief

from ..variants.side import Side
from . import report
from .answer import answer
from .polar import height_chart, limit_chart
from .scene import scene


def _area(service: AreaService, other: Scenario, terrain: Terrain) -> ServedArea | None:
    """None unless both variants have a map, and one that can hold both."""
    assert isinstance(other, HeightScenario)
    try:
        beside = compute_service(other, terrain)
        return served_beside(service.coverage, beside.coverage, terrain, service.required_dbuv_m)
    except PlanningError:
        return None


def side(scenario: Scenario, terrain: Terrain, other: Scenario) -> Side:
    survey, assessment = report.compute(scenario, terrain)
    area, means = None, ""
    if isinstance(service := assessment.service, AreaService):
        area = _area(service, other, terrain)
        means = f"mindestens {brief(service.required_dbuv_m, 'dBµV/m')} in 3 m Höhe (§ 9), nach P.1812"
    charts = [*([limit_chart(assessment.limits, with_marks=False)] if assessment.limits else []), height_chart(survey)]
    said = answer(survey, assessment), assessment.findings, report.warnings(survey, assessment)
    return Side(*said, charts, scene(survey, assessment), area, means)
