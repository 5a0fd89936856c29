"""Findings and verdict of a scenario of any page."""

from collections.abc import Sequence
from typing import NamedTuple

from ..broadcast.assessment import BroadcastAssessment
from ..errors import PlanningError
from ..explanation import Finding, Rule, Verdict, verdict_of
from ..height.assessment import HeightAssessment
from ..link.assessment import LinkAssessment
from ..office import Office
from ..scenario import BroadcastScenario, HeightScenario, LinkScenario, Scenario
from ..terrain import Terrain

Assessment = LinkAssessment | HeightAssessment | BroadcastAssessment


class Judgement(NamedTuple):
    """Without an `assessment` nothing could be computed, and the one open finding says why."""

    findings: Sequence[Finding]
    verdict: Verdict
    warnings: Sequence[str] = ()
    assessment: Assessment | None = None


def _assess(scenario: Scenario, terrain: Terrain, office: Office) -> Assessment:
    if isinstance(scenario, LinkScenario):
        return LinkAssessment.of(scenario, terrain, office)
    if isinstance(scenario, BroadcastScenario):
        return BroadcastAssessment(scenario, terrain, office)
    assert isinstance(scenario, HeightScenario)
    assessment = HeightAssessment(scenario, terrain, office)
    if not scenario.paper_profile:
        assessment.require_ground()
    return assessment


def judge(scenario: Scenario, terrain: Terrain, office: Office) -> Judgement:
    try:
        assessment = _assess(scenario, terrain, office)
        return Judgement(assessment.findings, assessment.verdict, assessment.warnings, assessment)
    except PlanningError as error:
        found = [Finding(Rule.RESULT, "Kein Ergebnis", remedy=str(error), said=f"Kein Ergebnis. {error}")]
        return Judgement(found, verdict_of(found))
