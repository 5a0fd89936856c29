"""One variant of a base station, to lay over another."""

from core.coverage.change import ServedArea
from core.height.service import AreaService
from core.scenario import Scenario
from core.terrain import Terrain
from core.text.numbers import brief

from ..variants.side import Side
from . import report
from .answer import answer
from .polar import height_chart, limit_chart
from .scene import scene


def side(scenario: Scenario, terrain: Terrain) -> Side:
    survey, assessment = report.compute(scenario, terrain)
    area, means = None, ""
    if isinstance(service := assessment.service, AreaService):
        area = ServedArea(
            service.coverage.grid, service.served, service.coverage.field_dbuv_m < service.required_dbuv_m
        )
        means = f"mindestens {brief(service.required_dbuv_m, 'dBµV/m')} in 3 m Höhe (§ 9), nach P.1812"
    charts = [*([limit_chart(assessment.limits, with_marks=False)] if assessment.limits else []), height_chart(survey)]
    said = answer(survey, assessment), assessment.findings, report.warnings(survey, assessment)
    return Side(*said, charts, scene(survey, assessment), area, means)
