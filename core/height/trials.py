"""A base station with some changes, judged in full, and the highest output that it may then have."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..border import BorderCheck, border_findings
from ..explanation import IN_HAND_DB, Finding, Outcome, Remedy, Rule, buildable_w
from ..interference.remedies import has_conflict
from ..lazy import cached_property
from ..text.numbers import brief
from ..units import db_to_power
from . import findings
from .assessment import HeightAssessment
from .service import AreaService

COORDINATION = {
    None: "",
    "no": "Keine Koordinierung nötig.",
    "open": "Ob zu koordinieren ist, bleibt offen.",
    "yes": "Die Koordinierung bleibt nötig.",
}


def _at_finders(assessment: HeightAssessment) -> list[Finding]:
    return [finding for finding in assessment.general if finding.rule is Rule.FINDERS]


def fails(assessment: HeightAssessment) -> bool:
    """Whether the base station fails in something that output, antenna or mast can mend."""
    found = [findings.erp_finding(assessment.scenario, assessment.limits), *_at_finders(assessment)]
    return any(finding.outcome is Outcome.FAILED for finding in found + border_findings(assessment.base_border))


def border_ceiling_w(check: BorderCheck, *, uncoordinated: bool) -> float:
    """The highest output that the known fields allow; a bound over missing ground never lowers it."""
    return check.at_border.most_power_w if uncoordinated and check.at_border else check.range_most_power_w


def ceiling_w(assessment: HeightAssessment, *, uncoordinated: bool) -> float:
    """The highest output that §§ 7, 8 and 11 allow on the known ground."""
    power_w, limits = assessment.scenario.power_w or 0, assessment.limits
    at_finders_w = (power_w * db_to_power(f.margin) for f in _at_finders(assessment) if f.margin is not None)
    at_border_w = border_ceiling_w(assessment.base_border, uncoordinated=uncoordinated)
    return min(limits.most_power_w if limits else math.inf, at_border_w, *at_finders_w)


@dataclass(frozen=True)
class Trial:
    """`caveat` is said beside the effect."""

    present: HeightAssessment
    label: str
    changes: Mapping[str, Any]
    caveat: str = ""

    @cached_property
    def outcome(self) -> HeightAssessment:
        present = self.present
        return replace(present, scenario=present.scenario.with_changes(self.changes)) if self.changes else present

    @property
    def share(self) -> float:
        return self.outcome.service.share if isinstance(self.outcome.service, AreaService) else 0

    def passes(self, *, uncoordinated: bool) -> bool:
        """Whether it has half a decibel in hand, makes no conflict, and if asked for, surely needs no coordination."""
        outcome = self.outcome
        power_w = (outcome.scenario.power_w or 0) * db_to_power(IN_HAND_DB - 1e-6)
        if outcome.limits and power_w > outcome.limits.most_power_w:  # asked first, since it is quick
            return False
        spared = not uncoordinated or outcome.base_border.coordination == "no"
        if not spared or power_w > ceiling_w(outcome, uncoordinated=uncoordinated):
            return False
        return has_conflict(self.present.compatibility) or not has_conflict(outcome.compatibility)

    def with_fitting_output(self, *, uncoordinated: bool) -> "Trial | None":
        """The trial with as much of the applied-for output as passes; None if none does."""
        if self.passes(uncoordinated=uncoordinated):
            return self
        if not (power_w := buildable_w(ceiling_w(self.outcome, uncoordinated=uncoordinated))):
            return None
        label = f"{self.label}, {brief(power_w, 'W')}" if self.changes else f"Senderleistung {brief(power_w, 'W')}"
        lowered = replace(self, label=label, changes={**self.changes, "power_w": power_w})
        lower = power_w < (self.outcome.scenario.power_w or 0)
        return lowered if lower and lowered.passes(uncoordinated=uncoordinated) else None

    def remedy(self) -> Remedy:
        outcome, check, effects, asides = self.outcome, self.outcome.base_border, [], []
        if isinstance(service := outcome.service, AreaService):
            stated = outcome.scenario.service_area.stated
            whole = "des Gebiets" if stated else f"von {brief(service.area.radius_km, 'km')} Umkreis"
            effects.append(f"Versorgt {service.share_text} {whole}.")
            asides += [f"{service.share_text} versorgt"] if stated else []
        if outcome.limits:
            effects.append("Hält § 11 rundum ein." if outcome.limits.kept else "§ 11 bleibt offen, wo Gelände fehlt.")
            asides += [] if outcome.limits.kept else ["§ 11 offen"]
        effects.append(COORDINATION[check.coordination])
        if check.coordination == "yes":
            asides.append("mit Koordinierung")
        elif check.coordination == "open":
            asides.append("§ 8 offen")
        elif self.present.base_border.coordination == "yes":
            asides.append("Basis ohne Koordinierung" if outcome.scenario.mobile_parties else "ohne Koordinierung")
        if check.coordination == "yes" and check.range_kept == "open":
            effects.append("Die Reichweite jenseits der Grenze bleibt offen, wo Gelände fehlt.")
        if outcome.scenario.mobile_parties:
            effects.append("Das gilt für die Basisstation, nicht für die Mobilstationen.")
        label = self.label + (f" ({', '.join(asides)})" if asides else "")
        return Remedy(label, " ".join(filter(None, [*effects, self.caveat])), self.changes)
