"""What would let a base station pass, or spare it the coordination. Each remedy has passed the full calculation."""

import math
from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ..border import border_findings, suggested_power, suggested_power_w
from ..border.findings import PATTERN_NEEDS_GROUND, PRACTICAL_W
from ..datafiles import read_toml
from ..explanation import Finding, Outcome, Remedy, Rule
from ..scenario.record import value_at
from ..text.numbers import brief
from ..units import db_to_power
from . import findings
from .aiming import best_azimuth_deg
from .assessment import HeightAssessment
from .service import AreaService

LOWEST_MAST_M = 3
_TIGHT_DB = 0.05  # what rounding an output down to three digits leaves
_URGENCY = {None: 0, "no": 0, "open": 1, "yes": 2}
_COORDINATION = {
    None: "",
    "no": " Keine Koordinierung nötig.",
    "open": " Ob zu koordinieren ist, bleibt offen.",
    "yes": " Die Koordinierung bleibt nötig.",
}


class _Goal(NamedTuple):
    """The gravest answer on coordination that will do, and whether §§ 11 and 8 (2) may stay open for want of ground."""

    coordination: str | None
    open_limit: bool = False
    open_range: bool = True


class _Trial(NamedTuple):
    label: str
    changes: Mapping[str, Any]
    outcome: HeightAssessment

    @property
    def share(self) -> float:
        return self.outcome.service.share if isinstance(self.outcome.service, AreaService) else 0

    def remedy(self, *, with_share: bool = False) -> Remedy:
        outcome, effect, asides = self.outcome, "", []
        if outcome.limits:
            effect = "Hält § 11 rundum ein." if outcome.limits.kept else "§ 11 bleibt offen, wo Gelände fehlt."
            if not outcome.limits.kept:
                asides.append("§ 11 offen")
        coordination = outcome.base_border.coordination
        effect += _COORDINATION[coordination]
        if _has_mobiles(outcome):
            effect += " Das gilt für die Basisstation, nicht für die Mobilstationen."
        asides += {"yes": ["mit Koordinierung"], "open": ["§ 8 offen"]}.get(coordination or "", [])
        if coordination == "yes" and outcome.base_border.range_kept == "open":
            effect += " Die Reichweite jenseits der Grenze bleibt offen, wo Gelände fehlt."
            asides.append("§ 8 Abs. 2 offen")
        if with_share and isinstance(service := outcome.service, AreaService):
            circle = f"von {brief(service.area.radius_km, 'km')} Umkreis"
            whole = "des Gebiets" if outcome.scenario.service_area.stated else circle
            effect += f" Versorgt {service.share_text} {whole}."
            asides.insert(0, f"{service.share_text} {whole} versorgt")
        if (
            (peak := outcome.base_border.at_border)
            and peak.incomplete
            and peak.kept
            and (peak.margin_db or 0) < _TIGHT_DB
        ):
            asides.append("vorsichtig: Gelände fehlt")
            effect += " Die Leistung ist durch fehlendes Gelände begrenzt; mit ihm kann mehr möglich sein."
            if peak.bounded_for_pattern:
                effect += f" {PATTERN_NEEDS_GROUND}"
        return Remedy(self.label + (f" ({', '.join(asides)})" if asides else ""), effect.strip(), self.changes)


def _has_mobiles(assessment: HeightAssessment) -> bool:
    return bool(assessment.scenario.mobiles.power_w)


def _changed(assessment: HeightAssessment, changes: Mapping[str, Any]) -> HeightAssessment:
    values = assessment.scenario.model_dump(warnings=False)
    for path, value in changes.items():
        parent, _, name = path.rpartition(".")
        (value_at(values, parent) if parent else values)[name] = value
    return replace(assessment, scenario=assessment.scenario.model_validate(values))


def _tried(assessment: HeightAssessment, label: str, changes: Mapping[str, Any]) -> _Trial:
    return _Trial(label, changes, _changed(assessment, changes))


def _at_finders(assessment: HeightAssessment) -> list[Finding]:
    return [finding for finding in assessment.general if finding.rule is Rule.FINDERS]


def _fails(assessment: HeightAssessment) -> bool:
    """In something that output, mast and antenna can mend."""
    found = [findings.erp_finding(assessment.scenario, assessment.limits), *_at_finders(assessment)]
    return any(finding.outcome is Outcome.FAILED for finding in found + border_findings(assessment.base_border))


def _passes(assessment: HeightAssessment, goal: _Goal) -> bool:
    certain = not assessment.limits or bool(assessment.limits.kept) or goal.open_limit
    spared = _URGENCY[assessment.base_border.coordination] <= _URGENCY[goal.coordination]
    return certain and spared and not _fails(assessment)


def _highest_power_w(assessment: HeightAssessment, goal: _Goal) -> float | None:
    """Up to the applied-for output, rounded down."""
    check, limits, power_w = assessment.base_border, assessment.limits, assessment.scenario.power_w or 0
    ceilings_w = [(limits.most_power_w if goal.open_limit else limits.safe_power_w) if limits else math.inf]
    ceilings_w += [power_w * db_to_power(f.margin) for f in _at_finders(assessment) if f.margin is not None]
    if check.at_border and goal.coordination != "yes":
        ceilings_w.append(check.at_border.most_power_w if goal.coordination == "open" else check.at_border.max_power_w)
        if ceilings_w[-1] < min(power_w, PRACTICAL_W):
            return None
    if not goal.open_range or min(power_w, *ceilings_w) > check.range_most_power_w:
        ceilings_w.append(check.range_safe_power_w)
    return power_w if power_w <= min(ceilings_w) else suggested_power_w(min(ceilings_w))


def needs_remedy(assessment: HeightAssessment) -> bool:
    """Whether the base station fails or needs coordination."""
    if assessment.abroad:
        return False
    return bool(assessment.scenario.power_w) and (_fails(assessment) or assessment.base_border.coordination == "yes")


def _output(assessment: HeightAssessment, goal: _Goal) -> list[_Trial]:
    power_w = _highest_power_w(assessment, goal)
    if not power_w or power_w == assessment.scenario.power_w:
        return []
    spared = "Basis ohne Koordinierung:" if _has_mobiles(assessment) else "Ohne Koordinierung:"
    words = spared if goal.coordination == "no" else "Senderleistung"
    trial = _tried(assessment, f"{words} {suggested_power(power_w)}", {"power_w": power_w})
    return [trial] if _passes(trial.outcome, goal) else []


def _outputs(assessment: HeightAssessment) -> list[_Trial]:
    """The highest output that passes; with coordination, also the highest sure to keep the range or to need none."""
    passing = _output(assessment, _Goal("yes"))
    if assessment.base_border.coordination != "yes":
        return passing
    sure = [t for t in _output(assessment, _Goal("yes", open_range=False)) if t.changes["power_w"] >= PRACTICAL_W]
    by_power = {t.changes["power_w"]: t for t in sure + _output(assessment, _Goal("no", open_limit=True)) + passing}
    return [by_power[power_w] for power_w in sorted(by_power, reverse=True)]


def _mobile_outputs(assessment: HeightAssessment) -> list[Remedy]:
    power_w, check = assessment.scenario.mobiles.power_w, assessment.mobile_border
    erp = findings.mobile_finding(assessment.scenario)
    ceilings_w = {}
    if power_w and erp.passed is False:
        ceilings_w["Mobil"] = power_w * db_to_power(erp.margin or 0)
    if check and check.range_most_power_w < min([check.power_w, *ceilings_w.values()]):
        ceilings_w["Mobil"] = check.range_safe_power_w
    if check and check.at_border and check.at_border.most_power_w < min([check.power_w, *ceilings_w.values()]):
        free_w = check.at_border.max_power_w
        ceilings_w["Mobil ohne Koordinierung:"] = free_w if free_w >= PRACTICAL_W else 0
    found = []
    for words, ceiling_w in ceilings_w.items():
        if rounded_w := suggested_power_w(ceiling_w):
            changes = {"mobiles.power_w": rounded_w}
            changed = _changed(assessment, changes)
            scenario, after = changed.scenario, changed.mobile_border
            checked = [findings.mobile_finding(scenario), *(border_findings(after) if after else ())]
            if all(finding.outcome is not Outcome.FAILED for finding in checked):
                effect = f"Senderleistung der Mobilstationen.{_COORDINATION[after.coordination if after else None]}"
                found.append(Remedy(f"{words} {suggested_power(rounded_w)}", effect, changes))
    return found


def quick_remedies(assessment: HeightAssessment) -> list[Remedy]:
    """Lower outputs, which sample no terrain. Empty if nothing fails; § 8 must have been checked."""
    outputs = _outputs(assessment) if needs_remedy(assessment) else []
    return [trial.remedy(with_share=assessment.scenario.service_area.stated) for trial in outputs] + _mobile_outputs(
        assessment
    )


def _mast(assessment: HeightAssessment, goal: _Goal) -> _Trial | None:
    """The highest whole metre that passes with the applied-for output. § 11 is quick, so it is asked first."""

    def trial(height_m: int) -> _Trial:
        return _tried(assessment, f"Mast {brief(height_m, 'm')}", {"tx.height_m": height_m})

    def fails(height_m: int) -> bool:
        limits = _changed(assessment, {"tx.height_m": height_m}).limits
        return bool(limits and limits.kept is False) or not _passes(trial(height_m).outcome, goal)

    heights_m = range(LOWEST_MAST_M, math.ceil(assessment.scenario.tx.height_m))
    if not heights_m or fails(heights_m[0]):
        return None
    return trial(heights_m[bisect_left(heights_m, True, lo=1, key=fails) - 1])


def _antenna(assessment: HeightAssessment, goal: _Goal) -> _Trial | None:
    """Each preset in its most promising azimuth, with as much of the applied-for output as passes."""
    round_ = _tried(assessment, "", {"tx.kind": "omni", "tx.gain_dbd": 0}).outcome
    found = []
    for name, preset in read_toml("antenna_presets.toml").items():
        if (is_round := preset["beamwidth_h_deg"] == 360) and assessment.scenario.tx.kind == "omni":
            continue
        azimuth_deg = 0 if is_round else best_azimuth_deg(round_, preset, goal.coordination)
        changes = {f"tx.{field}": value for field, value in preset.items()}
        changes |= {"tx.kind": "beam", "tx.azimuth_deg": azimuth_deg, "tx.elevation_deg": None}
        if power_w := _highest_power_w(_tried(assessment, "", changes).outcome, goal):
            label = f"{name}, {'' if is_round else f'{azimuth_deg}°, '}{suggested_power(power_w)}"
            trial = _tried(assessment, label, changes | {"power_w": power_w})
            if _passes(trial.outcome, goal):
                found.append((trial.share, trial.outcome.scenario.tx.erp_dbw_at(power_w), trial))
    return max(found, key=lambda entry: entry[:2])[2] if found else None


def all_remedies(assessment: HeightAssessment) -> tuple[list[Remedy], str]:
    """Outputs, mast and antenna, the one that serves most first, and a remark on what does not help.

    Mast and antenna aim at no coordination where it is needed; if they cannot spare it, at passing with it.
    """
    now = assessment.base_border.coordination
    answers = [now] if now != "yes" else ["no", "open", "yes"] if _fails(assessment) else ["no"]
    gaps = bool(assessment.limits and assessment.limits.unknown_count)
    goals = [_Goal(answer, open_limit) for open_limit in (False, True)[: 1 + gaps] for answer in answers]
    mast, antenna = (next(filter(None, (search(assessment, g) for g in goals)), None) for search in (_mast, _antenna))
    trials = sorted([*_outputs(assessment), *filter(None, [mast, antenna])], key=lambda trial: -trial.share)
    remarks = [] if mast else ["Ein niedrigerer Mast allein hilft nicht."]
    if not antenna:
        remarks.append("Keine typische Antenne hilft.")
    if not trials:
        what = (
            "helfen; bitte einen anderen Standort wählen"
            if _fails(assessment)
            else "ersparen die Koordinierung in der Praxis"
        )
        remarks = [f"Weder Leistung noch Mast noch Antenne {what}."]
    return [trial.remedy(with_share=True) for trial in trials] + _mobile_outputs(assessment), " ".join(remarks)
