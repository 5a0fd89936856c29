"""What would let a base station pass, or spare it the coordination. Each remedy has passed the full calculation."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator

from ..border import border_findings
from ..datafiles import read_toml
from ..explanation import LOWER_MAST, Outcome, Party, Remedy, buildable_w
from ..interference.remedies import NOTHING_HELPS, has_conflict
from ..scenario.height import MOBILE_FIELDS
from ..text.numbers import brief, rounded_down
from ..units import db_to_power, power_to_db
from . import findings
from .aiming import best_azimuth_deg
from .assessment import HeightAssessment
from .conflicts import conflict_remedies
from .trials import COORDINATION, Trial, border_ceiling_w, fails

LOWEST_MAST_M = 3
KEPT_SHARE = 0.8
"""A remedy that spares the coordination must keep so much of the area that is served with it."""

Search = Callable[[HeightAssessment, bool], Trial | None]
"""Its second argument says whether the coordination is to be spared."""


def needs_remedy(assessment: HeightAssessment) -> bool:
    """Whether the base station fails or needs coordination."""
    if assessment.abroad or not assessment.scenario.power_w:
        return False
    return fails(assessment) or assessment.base_border.coordination == "yes"


def _output(assessment: HeightAssessment, uncoordinated: bool) -> Trial | None:
    return Trial(assessment, "", {}).with_fitting_output(uncoordinated=uncoordinated)


def _aim(assessment: HeightAssessment, uncoordinated: bool) -> Trial | None:
    """The present antenna turned to its most promising azimuth."""
    tx = assessment.scenario.tx
    if tx.kind in ("omni", "erp_list"):
        return None
    azimuth_deg = best_azimuth_deg(assessment, tx, uncoordinated=uncoordinated)
    turned = Trial(assessment, f"Antenne auf {azimuth_deg}° drehen", {"tx.azimuth_deg": azimuth_deg})
    return turned.with_fitting_output(uncoordinated=uncoordinated) if azimuth_deg != (tx.azimuth_deg or 0) else None


def _antenna(assessment: HeightAssessment, uncoordinated: bool) -> Trial | None:
    """The preset that serves most, in its most promising azimuth."""
    tx, found = assessment.scenario.tx, []
    for name, preset in read_toml("antenna_presets.toml").items():
        if (is_round := preset["beamwidth_h_deg"] == 360) and tx.kind == "omni":
            continue
        antenna = tx.replace(kind="beam", elevation_deg=None, **preset)
        azimuth_deg = 0 if is_round else best_azimuth_deg(assessment, antenna, uncoordinated=uncoordinated)
        fields = preset | {"kind": "beam", "azimuth_deg": azimuth_deg, "elevation_deg": None}
        label = f"Andere Antenne: {name}" + ("" if is_round else f", auf {azimuth_deg}°")
        trial = Trial(assessment, label, {f"tx.{field}": value for field, value in fields.items()})
        found.append(trial.with_fitting_output(uncoordinated=uncoordinated))

    def merit(trial: Trial) -> tuple[float, float]:
        return trial.share, trial.outcome.scenario.tx.erp_dbw_at(trial.outcome.scenario.power_w or 1)

    return max(filter(None, found), key=merit, default=None)


def _mast(assessment: HeightAssessment, uncoordinated: bool) -> Trial | None:
    """The highest lower mast of two digits that passes with the applied-for output."""

    def trial(height_m: int) -> Trial:
        label = f"Mast {brief(height_m, 'm')}, Gebäude nicht geprüft"
        return Trial(assessment, label, {"tx.height_m": height_m}, LOWER_MAST)

    def too_high(height_m: int) -> bool:
        return not trial(height_m).passes(uncoordinated=uncoordinated)

    lower_m = range(LOWEST_MAST_M, math.ceil(assessment.scenario.tx.height_m))
    heights_m = [height_m for height_m in lower_m if rounded_down(height_m, 2) == height_m]
    if not heights_m or too_high(heights_m[0]):
        return None
    return trial(heights_m[bisect_left(heights_m, True, lo=1, key=too_high) - 1])


def _trials(assessment: HeightAssessment, *searches: Search) -> Iterator[Trial]:
    """From each search, what mends a failure, and what spares the coordination at a small cost."""
    failing = fails(assessment)
    usual = (_output(assessment, False) if failing else None) or Trial(assessment, "", {})
    for search in searches:
        if failing and (mended := search(assessment, False)):
            yield mended
            if mended.outcome.base_border.coordination != "yes":
                continue
        if assessment.base_border.coordination == "yes":
            spared = search(assessment, True)
            if spared and spared.share >= KEPT_SHARE * usual.share:
                yield spared


def _heard_share(assessment: HeightAssessment, party: Party, mobile_w: float) -> float:
    """The share of the area from which the base station hears that class at that output."""
    if not (ways := assessment.both_ways.get(party)):
        return 0
    change_db = power_to_db(mobile_w / (assessment.scenario.mobiles_of(party).power_w or mobile_w))
    return ways.service.share_with(ways.heard_db + change_db)


def _mobile_outputs(assessment: HeightAssessment, party: Party) -> list[Remedy]:
    """The output that keeps §§ 12 and 8 (2), and the one that spares the coordination at a small cost."""
    power_w, check = assessment.scenario.mobiles_of(party).power_w, assessment.mobile_borders.get(party)
    if not power_w or assessment.abroad:
        return []
    kept_w, erp = power_w, findings.mobile_finding(assessment.scenario, party)
    if erp.passed is False:
        kept_w = rounded_down(power_w * db_to_power(erp.margin or 0), 2)
    if check and (ceiling_w := border_ceiling_w(check, uncoordinated=False)) < kept_w:
        kept_w = buildable_w(ceiling_w)
    outputs_w = {False: kept_w}
    if check and kept_w and (ceiling_w := border_ceiling_w(check, uncoordinated=True)) < kept_w:
        free_w = buildable_w(ceiling_w)
        if (
            free_w
            and _heard_share(assessment, party, free_w) >= KEPT_SHARE * _heard_share(assessment, party, kept_w) > 0
        ):
            outputs_w[True] = free_w
    found = []
    for uncoordinated, output_w in ((key, watts) for key, watts in outputs_w.items() if 0 < watts < power_w):
        changes = {f"{MOBILE_FIELDS[party]}.power_w": output_w}
        outcome = Trial(assessment, "", changes).outcome
        after = outcome.mobile_borders.get(party)
        checked = [findings.mobile_finding(outcome.scenario, party), *(border_findings(after) if after else ())]
        coordination = after.coordination if after else None
        if all(f.outcome is not Outcome.FAILED for f in checked) and (coordination == "no" or not uncoordinated):
            label = f"{party} {brief(output_w, 'W')}" + (" (ohne Koordinierung)" if uncoordinated else "")
            found.append(Remedy(label, f"Senderleistung der {party}. {COORDINATION[coordination]}", changes))
    return found


def _missing_ground(assessment: HeightAssessment) -> str:
    """The remedy where ground is the obstacle; empty if it is not."""
    lacking = ["§ 11"] if assessment.limits and assessment.limits.kept is None else []
    if any("open" in (c.coordination, c.range_kept) and c.at_border for c in assessment.borders.values()):
        lacking.append("§ 8")
    if not lacking or not assessment.scenario.power_w or assessment.abroad:
        return ""
    return f"Für {' und '.join(lacking)} hilft Gelände bis über die Grenze; der Reiter „Beurteilung“ sagt, welches."


def _advice(assessment: HeightAssessment, *searches: Search) -> tuple[list[Remedy], list[Remedy]]:
    trials = _trials(assessment, *searches) if needs_remedy(assessment) else ()
    mobiles = [remedy for party in assessment.scenario.mobile_parties for remedy in _mobile_outputs(assessment, party)]
    return [trial.remedy() for trial in trials], mobiles


def quick_remedies(assessment: HeightAssessment) -> tuple[list[Remedy], str]:
    """A free channel and lower outputs, which take no search, and a remark on missing ground."""
    base, mobiles = _advice(assessment, _output)
    return conflict_remedies(assessment, with_beams=False) + base + mobiles, _missing_ground(assessment)


def all_remedies(assessment: HeightAssessment) -> tuple[list[Remedy], str]:
    """Channel, output, aim, antenna and mast, the cheapest first, and a remark on what does not help."""
    base, mobiles = _advice(assessment, _output, _aim, _antenna, _mast)
    remark = ""
    if needs_remedy(assessment) and not base:
        remark = (
            "Weder Leistung noch Antenne noch Mast helfen; bitte einen anderen Standort wählen."
            if fails(assessment)
            else "Ohne Koordinierung ginge es nur mit deutlich weniger Versorgung, wenn überhaupt. Bitte koordinieren."
        )
    among_others = conflict_remedies(assessment, with_beams=True)
    if has_conflict(assessment.compatibility) and not among_others:
        remark += f" {NOTHING_HELPS}"
    return among_others + base + mobiles, f"{remark} {_missing_ground(assessment)}".strip()
