"""The outputs that would meet a scenario's goals."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ..explanation import IN_HAND_DB, Reading, Remedy
from ..scenario.stations import POWER
from ..text.numbers import brief, german, rounded_up, watts
from ..units import db_to_power, power_to_db
from .assessment import BroadcastAssessment
from .goals import Goal, receiver_goal
from .service import MAX_ERP_W

ERP_CEILING = Reading("Als Abhilfe gilt eine E.R.P. bis 1 MW. Ob sie bewilligt werden kann, ist nicht geprüft.")


class _Raise(NamedTuple):
    """By how much these transmitters must rise for a goal to be just met."""

    indices: tuple[int, ...]
    step_db: float


def _raises(study: BroadcastAssessment, goal: Goal) -> Iterator[_Raise]:
    """All transmitters together, and each alone."""
    count = len(study.scenario.transmitters)
    if goal.margin_db is not None:
        yield _Raise(tuple(range(count)), -goal.margin_db)
    for index in range(count if count > 1 else 0):
        alone = replace(study, only=index).goal(goal.rule)
        assert alone
        left = [whole.left_to(own).margin_db for whole, own in zip(goal.demands, alone.demands, strict=True)]
        if len(known := [margin_db for margin_db in left if margin_db is not None]) == len(left):
            yield _Raise((index,), -min(known))


def _erps_w(study: BroadcastAssessment, way: _Raise) -> list[float]:
    return [db_to_power(study.scenario.transmitters[index].erp_dbw + way.step_db) for index in way.indices]


def _added_w(study: BroadcastAssessment, way: _Raise) -> float:
    return sum(_erps_w(study, way)) * (1 - db_to_power(-way.step_db))


def _outputs_w(study: BroadcastAssessment, way: _Raise) -> dict[int, float]:
    """With half a decibel in hand, to two digits."""
    factor = db_to_power(way.step_db + IN_HAND_DB)
    return {index: rounded_up(study.scenario.transmitters[index].power_w * factor, 2) for index in way.indices}


def _confirmed(study: BroadcastAssessment, goal: Goal, way: _Raise) -> Remedy | None:
    """None unless the full calculation meets the goal."""
    before, outputs_w = study.scenario.transmitters, _outputs_w(study, way)
    after = tuple(tx.replace(power_w=outputs_w.get(index, tx.power_w)) for index, tx in enumerate(before))
    reached = replace(study, scenario=study.scenario.replace(transmitters=after)).goal(goal.rule)
    if not (reached and reached.met):
        return None
    first, *others = way.indices
    label = f"{watts(outputs_w[first])} Senderleistung"
    if others:
        step_db = min(power_to_db(power_w / before[index].power_w) for index, power_w in outputs_w.items())
        label = f"Alle Sender {german(math.floor(10 * step_db) / 10, 1, 'dB', signed=True)}"
    elif len(before) > 1:
        label = f"Sender {first + 1}: {label}"
    powers = ", ".join(brief(power_w, "W") for power_w in outputs_w.values())
    erps = ", ".join(watts(db_to_power(after[index].erp_dbw)) for index in way.indices)
    return Remedy(
        f"{label} für {goal.subject}",
        f"Setzt die Senderleistung auf {powers}, also {erps} E.R.P., mit einem halben Dezibel Reserve. Nachgerechnet "
        f"mit dem Modell {study.model.label}.",
        {f"transmitters.{index}.power_w": power_w for index, power_w in outputs_w.items()},
    )


def _remedy(study: BroadcastAssessment, goal: Goal) -> Remedy | str:
    """The way that adds the least E.R.P., or why there is none."""
    if goal.margin_db is None:
        return f"Für {goal.subject} lässt sich keine E.R.P. angeben, solange {goal.hindrance}."
    ways = [way for way in _raises(study, goal) if max(_erps_w(study, way)) <= MAX_ERP_W]
    if not ways:
        return (
            f"Keine E.R.P. bis {watts(MAX_ERP_W)} reicht für {goal.subject}. Es braucht einen anderen Standort oder "
            "einen weiteren Sender."
        )
    ways = [way for way in ways if max(_outputs_w(study, way).values()) <= POWER.high]
    if not ways:
        return f"Mit dieser Antenne und diesem Kabel reicht keine Senderleistung für {goal.subject}."
    found = (_confirmed(study, goal, way) for way in sorted(ways, key=lambda way: _added_w(study, way)))
    return next(filter(None, found), f"Für {goal.subject} hat die Nachrechnung keine ausreichende E.R.P. bestätigt.")


def remedies(study: BroadcastAssessment) -> tuple[list[Remedy], str]:
    """One for each goal that is not met, and what to say of those that have none."""
    goals = [] if study.error else [receiver_goal(study.receiver, study.named_place), *study.goals]
    found = [_remedy(study, goal) for goal in goals if not goal.met]
    return [entry for entry in found if isinstance(entry, Remedy)], " ".join(e for e in found if isinstance(e, str))
