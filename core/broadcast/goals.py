"""What a scenario is to serve, and the E.R.P. that would do it."""

import math
from collections.abc import Callable
from typing import NamedTuple

from ..errors import quoted
from ..explanation import Reading, Remedy
from ..scenario.broadcast import names_in
from ..scenario.stations import POWER
from ..text.numbers import brief, german, rounded_up, watts
from ..units import db_to_power, power_to_db
from .areas import places_by_name
from .service import sufficient_w
from .study import Study

MAX_ERP_W = 1e6
ERP_CEILING = Reading("Als Abhilfe gilt eine E.R.P. bis 1 MW. Ob sie bewilligt werden kann, ist nicht geprüft.")
_NAMES_SHOWN = 4
_UNKNOWN_FIELD = "nicht jede Feldstärke bekannt ist"


class Goal(NamedTuple):
    """`subject` completes "… für"; `margin_db` is that of the worst point that counts, and None if it has no field.

    `met` is None while unknown ground leaves it open. `transmitter` is set if raising that one alone will do.
    `hindrance` completes "solange …" where there is no margin.
    """

    subject: str
    state: str
    met: bool | None
    margin_db: float | None
    transmitter: int | None = None
    hindrance: str = _UNKNOWN_FIELD


def _receiver(study: Study) -> Goal | None:
    at = study.receiver
    return None if study.error else Goal("den Empfangsort", "", at.served, at.margin_db, at.transmitter)


def _some(names: list[str]) -> str:
    rest = len(names) - _NAMES_SHOWN
    return ", ".join(names[:_NAMES_SHOWN]) + (f" und {rest} weitere" if rest > 0 else "")


def _chosen_places(study: Study) -> Goal | None:
    if not (names := names_in(study.scenario.goal_places)):
        return None
    listed = places_by_name(real=study.terrain.info.real)
    rows = {name: study.network.serve(listed[name].point, listed[name]) for name in names if name in listed}
    lacking = {
        "nicht versorgt": [name for name, row in rows.items() if row.served is False],
        "unbekannt": [name for name, row in rows.items() if row.served is None],
        "nicht in der Ortsliste": [quoted(name) for name in names if name not in listed],
    }
    state = f"{sum(bool(row.served) for row in rows.values())} von {len(names)} gewählten Orten versorgt"
    if len(names) == 1 and not any(lacking.values()):
        state = f"{names[0]} ist versorgt"
    state += "".join(f"; {why}: {_some(found)}" for why, found in lacking.items() if found)
    margins_db = [row.margin_db for row in rows.values() if row.margin_db is not None]
    return Goal(
        "den gewählten Ort" if len(names) == 1 else f"die {len(names)} gewählten Orte",
        state,
        False if lacking["nicht versorgt"] else None if any(lacking.values()) else True,
        min(margins_db) if len(margins_db) == len(names) else None,
        hindrance=_UNKNOWN_FIELD if len(rows) == len(names) else "ein Name in der Ortsliste fehlt",
    )


def _share(study: Study) -> Goal | None:
    if (share_pct := study.scenario.goal_pct) is None:
        return None
    subject = f"{brief(share_pct, '%')} der Einwohner"
    if not (people := study.inhabitants) or not people.total:
        hindrance = "im Umkreis niemand gezählt ist" if people else "es keine Karte gibt"
        return Goal(subject, "die Einwohner lassen sich hier nicht zählen", None, None, hindrance=hindrance)
    margin_db = people.margin_db(share_pct)
    possible = people.unknown > 0 and people.served + people.unknown >= people.total * share_pct / 100 - 1e-6
    met = True if margin_db is not None and margin_db >= 0 else None if possible else False
    state = f"{german(people.served_pct, 1, '%')} der {people.label} versorgt, verlangt sind {brief(share_pct, '%')}"
    return Goal(subject, state, met, margin_db)


def stated_goals(study: Study) -> list[Goal]:
    """Those beside the receiving point."""
    return [goal for check in (_chosen_places, _share) if (goal := check(study))]


def _raised_erps_w(study: Study, goal: Goal, margin_db: float) -> tuple[str, dict[int, float]]:
    """The number for the button, and the E.R.P. of each transmitter that changes."""
    transmitters = study.scenario.transmitters
    if goal.transmitter is None and len(transmitters) > 1:
        step_db = math.ceil(10 * (1e-4 - margin_db)) / 10
        erps_w = {index: db_to_power(tx.erp_dbw + step_db) for index, tx in enumerate(transmitters)}
        return f"Alle Sender {german(step_db, 1, 'dB', signed=True)}", erps_w
    index = goal.transmitter or 0
    erp_w = sufficient_w(transmitters[index].erp_dbw, margin_db)
    return f"Sender {index + 1}: " * (len(transmitters) > 1) + f"{watts(erp_w)} E.R.P.", {index: erp_w}


def _remedy(study: Study, goal: Goal, check: Callable[[Study], Goal | None]) -> Remedy | str:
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
    after = check(Study(study.scenario.replace(transmitters=tuple(transmitters)), study.terrain))
    if not (after and after.met):
        return f"Für {goal.subject} hat die Nachrechnung keine ausreichende E.R.P. bestätigt."
    powers = ", ".join(brief(power_w, "W") for power_w in powers_w.values())
    return Remedy(
        f"{number} für {goal.subject}",
        f"Setzt die Senderleistung auf {powers}. Nachgerechnet mit dem Modell {study.model.label}.",
        {f"transmitters.{index}.power_w": power_w for index, power_w in powers_w.items()},
    )


def remedies(study: Study) -> tuple[list[Remedy], str]:
    """One for each goal that is not met, and what to say of those that have none."""
    checks = () if study.error else (_receiver, _chosen_places, _share)
    found = [_remedy(study, goal, check) for check in checks if (goal := check(study)) and not goal.met]
    return [entry for entry in found if isinstance(entry, Remedy)], " ".join(e for e in found if isinstance(e, str))
