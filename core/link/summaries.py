"""What a link's verdict says about several findings at once."""

from collections.abc import Iterable, Sequence

from ..border import BorderCheck, suggested_power, suggested_power_w
from ..explanation import Finding, Outcome, Rule, Status, gravest, keeps_limit
from ..methods import bfv
from ..text.numbers import beside, brief, decibels, rounded_up, watts
from .findings import carries
from .result import LinkLoss
from .route import Route

Summary = tuple[Status, str]
_NAMED_IF_KEPT = {
    Rule.EXCLUSIVE: "§ 4",
    Rule.CONTINUOUS: "§ 4",
    Rule.FINDERS: "§ 7",
    Rule.COORDINATION: "§ 8",
    Rule.LINK_POWER: "§ 10",
    Rule.LINK_GAIN: "§ 13",
}


def _listed(names: Iterable[str]) -> str:
    *others, last = dict.fromkeys(names)
    return f"{', '.join(others)} und {last}" if others else last


def as_entered(power_w: float | None) -> str:
    """The output in W, like the input field and the findings, unless that would take a row of zeros."""
    return brief(power_w, "W") if power_w and 1e-3 <= power_w < 1e3 else watts(power_w)


def needed_w(hop: LinkLoss) -> float:
    """The output that the level needs, rounded up as it is shown."""
    return rounded_up(hop.needed_power_w, 3)


def loss_text(hop: LinkLoss, digits: int) -> str:
    """The system loss, with as many more decimals as it takes to show on which side of a step of § 10 it lies."""
    bonus_db = bfv.link_priority_db(hop.scenario.priority)
    return beside(hop.system_loss_db, [top_db - bonus_db for top_db, _ in bfv.link_power_steps() if top_db], digits)


def _level_sentence(hops: Route, levels: Sequence[Finding], second_levels: Sequence[Finding]) -> str:
    margins_db = [found.margin for found in levels if found.margin is not None]
    way, shadowed = " über das Relais" if len(hops) > 1 else "", any(hop.needs_measurement for hop in hops)
    if not keeps_limit(min(margins_db, default=0)):
        missed = f"Für Empfangspegel und Schwundreserve fehlen{way} {decibels(min(margins_db))}"
        way_out = "Das Relais steht zu verdeckt." if way else "Anderes kann nur eine Messung zeigen."
        return f"{missed}, obwohl die Beugung nur bis 40\u00a0dB zählt. {way_out}" if shadowed else f"{missed}."
    if shadowed:
        return "Die Strecke ist so stark abgeschattet, dass gemessen werden muss; die Zahlen sind vorläufig."
    if len(margins_db) < len(hops):
        return f"Nötig sind {_listed(as_entered(needed_w(hop)) for hop in hops)}."
    if not all(map(carries, hops)):
        return f"Mit der zulässigen Leistung wird der Pegel{way} verfehlt."
    if doubts_db := [found.margin or 0 for found in second_levels if found.outcome is Outcome.OPEN]:
        lacking = decibels(min(doubts_db))
        return f"Der Pegel wird{way} nach Anlage 2 erreicht, nach P.1812 fehlen aber {lacking}: bitte messen."
    return f"Der Pegel wird{way} erreicht."


def level_summary(hops: Route, levels: Sequence[Finding], second_levels: Sequence[Finding]) -> Summary:
    status = gravest([*levels, *second_levels])
    if status is Status.PASSED and not all(map(carries, hops)):
        status = Status.FAILED  # beside § 10, which fails
    return status, _level_sentence(hops, levels, second_levels)


def ground_summary(hops: Route, borders: Sequence[BorderCheck]) -> Summary:
    """What would settle a § 8 that lacks ground. An output is named only if it still reaches the level."""
    if not any(check.at_border and "open" in (check.coordination, check.range_kept) for check in borders):
        return Status.OPEN, ""
    sure_w = suggested_power_w(min(check.at_border.max_power_w for check in borders if check.at_border))
    less = ""
    if sure_w and all(hop.needed_power_w <= sure_w for hop in hops):
        less = f" oder höchstens {suggested_power(sure_w)} beantragen"
    return Status.OPEN, f"Bitte Gelände bis über die Grenze ergänzen{less}."


def closing_summaries(hops: Route, findings: Sequence[Finding]) -> list[Summary]:
    """The paragraphs that are kept, if nothing stands in the way, and an output that is only assumed."""
    passed, said = {found.rule for found in findings if found.passed}, []
    kept = [paragraph for rule, paragraph in _NAMED_IF_KEPT.items() if rule in passed]
    if kept and gravest(findings) in (Status.PENDING, Status.UNCHECKED, Status.PASSED):
        said.append(f"Eingehalten: {_listed(kept)}.")
    if any(hop.max_power_w and not hop.scenario.power_w for hop in hops):
        where = "am Relais " if hops[0].scenario.power_w else ""
        said.append(f"Gerechnet ist {where}mit der nach § 10 zulässigen Leistung.")
    return [(Status.PASSED, text) for text in said]
