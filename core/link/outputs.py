"""The outputs that fit a link's hops, as changes to its scenario."""

import math
from collections.abc import Mapping
from typing import Any

from ..border import suggested_power_w
from ..explanation import Outcome, keeps_limit
from ..scenario import LinkScenario
from ..scenario.record import nested
from ..scenario.stations import POWER
from ..units import db_to_power
from .assessment import Assessment
from .result import LinkLoss

Changes = Mapping[str, Any]
OUTPUT_PATHS = "power_w", "relay.power_w"


def changed(scenario: LinkScenario, changes: Changes) -> LinkScenario:
    values = nested(changes).items()
    return scenario.replace(
        **{name: getattr(scenario, name).replace(**new) if isinstance(new, dict) else new for name, new in values}
    )


def fitting_output_w(hop: LinkLoss, ceiling_w: float, excess_db: float = 0) -> float:
    """The present output, raised to what the level needs with that much more loss, then lowered to the ceiling."""
    output_w, needed_w = hop.output_w, hop.needed_power_w * db_to_power(excess_db)
    if not output_w or not keeps_limit((hop.level_margin_db or 0) - excess_db):
        exponent = math.floor(math.log10(needed_w)) - 1
        output_w = float(f"{math.ceil(needed_w / 10**exponent)}e{exponent}")
    return max(POWER.low, min(output_w, ceiling_w, POWER.high))


def ceilings_w(case: Assessment, *, uncoordinated: bool = False) -> list[float]:
    """For each hop, the highest output that neither § 7, § 8 (2) nor § 10 refuses, or that also spares coordination."""
    found = [hop.max_power_w or math.inf for hop in case.hops]
    for index, (finding, check) in enumerate(zip(case.general, case.borders, strict=False)):
        limits_w = [] if finding.margin is None else [check.power_w * db_to_power(finding.margin)]
        if check.at_border and uncoordinated:
            limits_w.append(check.at_border.max_power_w)
        elif check.at_border and check.at_range and check.at_range.field_dbuv_m is not None:
            spare_db = check.at_range.limit_dbuv_m - check.at_range.field_dbuv_m
            limits_w.append(max(check.at_border.max_power_w, check.power_w * db_to_power(spare_db)))
        for limit_w in limits_w:
            if limit_w < found[index // 2]:
                found[index // 2] = suggested_power_w(limit_w) or 0
    return found


def output_changes(case: Assessment, limits_w: list[float], excesses_db: list[float]) -> dict[str, float]:
    fitting = zip(OUTPUT_PATHS, case.hops, map(fitting_output_w, case.hops, limits_w, excesses_db), strict=False)
    return {path: output_w for path, hop, output_w in fitting if hop.output_w and output_w != hop.output_w}


def failures(case: Assessment) -> set[tuple[str, str]]:
    return {(found.paragraph, found.subject) for found in case.findings if found.outcome is Outcome.FAILED}
