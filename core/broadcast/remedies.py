"""The E.R.P. that would meet a scenario's goals."""

import math

from ..explanation import Reading, Remedy
from ..scenario.stations import POWER
from ..text.numbers import brief, german, rounded_up, watts
from ..units import db_to_power, power_to_db
from .assessment import BroadcastAssessment
from .goals import Goal, receiver_goal
from .service import MAX_ERP_W, sufficient_w

ERP_CEILING = Reading("Als Abhilfe gilt eine E.R.P. bis 1 MW. Ob sie bewilligt werden kann, ist nicht geprüft.")


def _raised_erps_w(study: BroadcastAssessment, goal: Goal, margin_db: float) -> tuple[str, dict[int, float]]:
    """The number for the button, and the E.R.P. of each transmitter that changes."""
    transmitters = study.scenario.transmitters
    if goal.transmitter is None and len(transmitters) > 1:
        step_db = math.ceil(10 * (1e-4 - margin_db)) / 10
        erps_w = {index: db_to_power(tx.erp_dbw + step_db) for index, tx in enumerate(transmitters)}
        return f"Alle Sender {german(step_db, 1, 'dB', signed=True)}", erps_w
    index = goal.transmitter or 0
    erp_w = sufficient_w(transmitters[index].erp_dbw, margin_db)
    return (f"Sender {index + 1}: " if len(transmitters) > 1 else "") + f"{watts(erp_w)} E.R.P.", {index: erp_w}


def _remedy(study: BroadcastAssessment, goal: Goal) -> Remedy | str:
    if goal.margin_db is None:
        return f"Für {goal.subject} lässt sich keine E.R.P. angeben, solange {goal.hindrance}."
    number, erps_w = _raised_erps_w(study, goal, goal.margin_db)
    if max(erps_w.values()) > MAX_ERP_W:
        return (
            f"Keine E.R.P. bis {watts(MAX_ERP_W)} reicht für {goal.subject}. Es braucht einen anderen Standort oder "
            "einen weiteren Sender."
        )
    transmitters, powers_w = list(study.scenario.transmitters), {}
    for index, erp_w in erps_w.items():
        tx = transmitters[index]
        powers_w[index] = rounded_up(db_to_power(power_to_db(erp_w) - tx.gain_dbd + tx.loss_db), 5)
        if powers_w[index] > POWER.high:
            return f"Mit dieser Antenne und diesem Kabel reicht keine Senderleistung für {goal.subject}."
        transmitters[index] = tx.replace(power_w=powers_w[index])
    after = BroadcastAssessment(study.scenario.replace(transmitters=tuple(transmitters)), study.terrain, study.office)
    if not ((reached := after.goal(goal.rule)) and reached.met):
        return f"Für {goal.subject} hat die Nachrechnung keine ausreichende E.R.P. bestätigt."
    powers = ", ".join(brief(power_w, "W") for power_w in powers_w.values())
    return Remedy(
        f"{number} für {goal.subject}",
        f"Setzt die Senderleistung auf {powers}. Nachgerechnet mit dem Modell {study.model.label}.",
        {f"transmitters.{index}.power_w": power_w for index, power_w in powers_w.items()},
    )


def remedies(study: BroadcastAssessment) -> tuple[list[Remedy], str]:
    """One for each goal that is not met, and what to say of those that have none."""
    goals = [] if study.error else [receiver_goal(study.receiver), *study.goals]
    found = [_remedy(study, goal) for goal in goals if not goal.met]
    return [entry for entry in found if isinstance(entry, Remedy)], " ".join(e for e in found if isinstance(e, str))
