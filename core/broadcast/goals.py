"""What a scenario is to serve."""

from collections.abc import Callable
from typing import NamedTuple

from ..errors import quoted
from ..explanation import Rule
from ..places.listed import Place
from ..text.numbers import brief, german
from .areas import places_by_name
from .demands import Demand
from .extents import SERVED_PCT, PlaceService
from .inhabitants import Inhabitants
from .service import PointService

_NAMES_SHOWN = 4
_UNKNOWN_FIELD = "nicht jede Feldstärke bekannt ist"


class Goal(NamedTuple):
    """`subject` completes "… für"; `margin_db` is that of the worst point that counts, and None if it has no field.

    `met` is None while unknown ground leaves it open. It takes all of the `demands`.
    `hindrance` completes "solange …" where there is no margin.
    """

    rule: Rule
    subject: str
    state: str
    met: bool | None
    margin_db: float | None
    demands: tuple[Demand, ...] = ()
    hindrance: str = _UNKNOWN_FIELD


def receiver_goal(at: PointService, place: PlaceService | None) -> Goal:
    """With a place that the receiving point stands for, it is that place's."""
    if place:
        return Goal(
            Rule.RECEPTION, f"{SERVED_PCT} % des Ortes", "", place.served, place.demand.margin_db, (place.demand,)
        )
    return Goal(
        Rule.RECEPTION, "den Empfangsort", "", at.served, at.sure_margin_db, (Demand.of_point(at.sure_margin_db),)
    )


def _some(names: list[str]) -> str:
    rest = len(names) - _NAMES_SHOWN
    return ", ".join(names[:_NAMES_SHOWN]) + (f" und {rest} weitere" if rest > 0 else "")


def places_goal(names: list[str], serve: Callable[[Place], PlaceService], *, real: bool) -> Goal:
    listed = places_by_name(real=real)
    rows = {name: serve(listed[name]) for name in names if name in listed}
    lacking = {
        "nicht versorgt": [name for name, row in rows.items() if row.served is False and not row.partly],
        "nur teilweise": [f"{name} ({row.share_pct} %)" for name, row in rows.items() if row.partly],
        "unbekannt": [name for name, row in rows.items() if row.served is None],
        "nicht in der Ortsliste": [quoted(name) for name in names if name not in listed],
    }
    state = f"{sum(bool(row.served) for row in rows.values())} von {len(names)} gewählten Orten versorgt"
    if len(names) == 1 and not any(lacking.values()):
        state = f"{names[0]} ist versorgt"
    state += "".join(f"; {why}: {_some(found)}" for why, found in lacking.items() if found)
    margins_db = [margin_db for row in rows.values() if (margin_db := row.demand.margin_db) is not None]
    return Goal(
        Rule.GOAL_PLACES,
        "den gewählten Ort" if len(names) == 1 else f"die {len(names)} gewählten Orte",
        state,
        False if any(row.served is False for row in rows.values()) else None if any(lacking.values()) else True,
        min(margins_db) if len(margins_db) == len(names) else None,
        tuple(row.demand for row in rows.values()),
        hindrance=_UNKNOWN_FIELD if len(rows) == len(names) else "ein Name in der Ortsliste fehlt",
    )


def share_goal(share_pct: float, people: Inhabitants | None) -> Goal:
    subject = f"{brief(share_pct, '%')} der Einwohner"
    if people and people.doubt:
        hindrance = "das Bevölkerungsraster unbrauchbar ist"
        state = f"das Bevölkerungsraster ist unbrauchbar: {people.doubt.removesuffix('.')}"
        return Goal(Rule.GOAL_SHARE, subject, state, None, None, hindrance=hindrance)
    if not people or not people.total:
        hindrance = "im Umkreis niemand gezählt ist" if people else "es keine Karte gibt"
        return Goal(
            Rule.GOAL_SHARE, subject, "die Einwohner lassen sich hier nicht zählen", None, None, hindrance=hindrance
        )
    margin_db = people.margin_db(share_pct)
    possible = people.unknown > 0 and people.served + people.unknown >= people.total * share_pct / 100 - 1e-6
    met = True if margin_db is not None and margin_db >= 0 else None if possible else False
    state = f"{german(people.served_pct, 1, '%')} der {people.label} versorgt, verlangt sind {brief(share_pct, '%')}"
    return Goal(Rule.GOAL_SHARE, subject, state, met, margin_db, (Demand(people.people, people.margins_db, share_pct),))
