"""The outputs that fit a link's hops, as changes to its scenario."""

import math
from collections.abc import Mapping
from typing import Any

from ..explanation import IN_HAND_DB, Outcome, Party, Rule, buildable_w, keeps_limit
from ..scenario import LinkScenario
from ..scenario.record import nested
from ..scenario.stations import POWER
from ..text.numbers import rounded_up
from ..units import db_to_power
from .assessment import LinkAssessment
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
        output_w = rounded_up(needed_w * db_to_power(IN_HAND_DB), 2)
    return max(POWER.low, min(output_w, ceiling_w, POWER.high))


def _by_hop(case: LinkAssessment, limits_w: list[float]) -> list[float]:
    """Both antennas of a hop send with its output. The limits are theirs, or none outside the BFV."""
    return [min(limits_w[2 * index : 2 * index + 2], default=math.inf) for index in range(len(case.hops))]


def finder_ceilings_w(case: LinkAssessment) -> list[float]:
    """For each hop, the highest output that § 7 lets pass."""
    pairs = zip(case.antennas, case.general, strict=False)
    return _by_hop(
        case, [math.inf if f.margin is None else (hop.output_w or 0) * db_to_power(f.margin) for (hop, _), f in pairs]
    )


def range_ceilings_w(case: LinkAssessment) -> list[float]:
    """For each hop, the highest output that § 8 (2) does not refuse."""
    return _by_hop(case, [check.range_most_power_w for check in case.borders])


def ceilings_w(case: LinkAssessment, *, uncoordinated: bool = False) -> list[float]:
    """For each hop, the highest output to offer under §§ 7, 8 (2) and 10, or also under the known fields of § 8 (1)."""
    free_w = _by_hop(case, [check.at_border.most_power_w if check.at_border else math.inf for check in case.borders])
    limits_w = map(min, finder_ceilings_w(case), free_w if uncoordinated else range_ceilings_w(case))
    return [
        min(hop.max_power_w or math.inf, buildable_w(limit_w)) for hop, limit_w in zip(case.hops, limits_w, strict=True)
    ]


def output_changes(case: LinkAssessment, limits_w: list[float], excesses_db: list[float]) -> dict[str, float]:
    fitting = zip(OUTPUT_PATHS, case.hops, map(fitting_output_w, case.hops, limits_w, excesses_db), strict=False)
    return {path: output_w for path, hop, output_w in fitting if hop.output_w and output_w != hop.output_w}


def failures(case: LinkAssessment) -> set[tuple[Rule, Party]]:
    return {(found.rule, found.party) for found in case.findings if found.outcome is Outcome.FAILED}
