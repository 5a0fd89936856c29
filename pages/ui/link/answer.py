"""The figures and the verdict's sentence, both from the findings."""

from collections.abc import Iterable, Sequence

from core.border import suggested_power, suggested_power_w
from core.explanation import DISCLAIMER, Finding, Outcome, keeps_limit
from core.link import LinkResult
from core.link.assessment import BORDER_PENDING, LinkAssessment
from core.link.opinion import Opinion
from core.link.trials import carries
from core.propagation.p1812_steps import MECHANISMS
from core.text.numbers import NO_VALUE, brief, german, rounded_up, watts

from ..markup import Answer, Figure, Tone

_BY_HOP = "zum Relais / vom Relais"
_FAILED = {
    "§ 7": "Das Feld an einer Peilstelle ist zu stark (§ 7).",
    "§ 8 Abs. 2": "Das Feld reicht zu weit über die Grenze (§ 8).",
    "§ 10": "Die beantragte Leistung überschreitet § 10.",
    "§ 13": "Die Antennen verfehlen § 13.",
}
_PARTLY_OPEN = "An einem anderen Standort bleibt das offen: Es fehlt Gelände."
_MORE_GROUND = "Bitte Gelände bis über die Grenze ergänzen"
_OPEN = {
    "§ 4 Abs. 3": "Für den Dauerträger fehlt die Frequenzbelegung (§ 4).",
    "§ 8 Abs. 1": "Ob zu koordinieren ist (§ 8), bleibt offen: Es fehlt Gelände.",
    "§ 8 Abs. 2": "Die Reichweite über die Grenze (§ 8) bleibt offen: Es fehlt Gelände.",
    "§ 13": "Für § 13 fehlen die Antennen des Relais.",
}


def _listed(names: Iterable[str]) -> str:
    *others, last = dict.fromkeys(names)
    return f"{', '.join(others)} und {last}" if others else last


def _db(losses_db: Iterable[float | None]) -> str:
    return " / ".join(map(german, losses_db)) + "\u00a0dB"


def _as_entered(power_w: float | None) -> str:
    """In W, like the input field and the findings, unless that would take a row of zeros."""
    return brief(power_w, "W") if power_w and 1e-3 <= power_w < 1e3 else watts(power_w)


def _needed_w(hop: LinkResult) -> float:
    return rounded_up(hop.needed_power_w, 3)


def _watts(powers_w: Iterable[float | None]) -> str:
    """A unit that all share stands once."""
    *others, last = map(_as_entered, powers_w)
    return " / ".join([*(text.removesuffix(f"\u00a0{last.split()[-1]}") for text in others), last])


def _path_state(link: LinkResult) -> str:
    if link.scenario.measured_loss_db is not None:
        return "gemessen"
    state = "Fresnelzone frei" if link.fresnel_free else f"Beugung {german(link.diffraction_loss_db, 1, 'dB')}"
    return f"{german(link.distance_m / 1000, 2, 'km')}; {state}"


def _opinion_figure(case: LinkAssessment) -> Figure:
    given = [opinion if isinstance(opinion, Opinion) else None for opinion in case.opinions]
    if not any(given):
        return Figure("Zweitmeinung P.1812", NO_VALUE, "nur 30 MHz bis 6 GHz, auf bekanntem Gelände")
    ruling = " / ".join(dict.fromkeys(MECHANISMS[opinion.losses.ruling] for opinion in given if opinion))
    losses_db = (opinion.system_loss_db if opinion else None for opinion in given)
    return Figure("Zweitmeinung P.1812", _db(losses_db), f"maßgeblich: {ruling}")


def _figures(case: LinkAssessment) -> list[Figure]:
    scenario, hops = case.scenario, case.hops
    return [
        Figure(
            "Systemdämpfung", _db(hop.system_loss_db for hop in hops), _BY_HOP if hops[1:] else _path_state(hops[0])
        ),
        _opinion_figure(case),
        Figure(
            "Nötige Senderleistung",
            _watts(map(_needed_w, hops)),
            f"für {brief(scenario.receive_level_dbm, 'dBm')} + {brief(scenario.fade_margin_db, 'dB')} Reserve",
        ),
        Figure(
            "Zulässig nach § 10",
            _watts(hop.max_power_w for hop in hops),
            "Senderleistung" + (" mit Vorrang" if scenario.priority else "") if case.regulated else "außerhalb der BFV",
        ),
    ]


def _level_sentence(case: LinkAssessment) -> str:
    margins_db = [found.margin for found in case.levels if found.margin is not None]
    way = " über das Relais" if len(case.hops) > 1 else ""
    failed = any(found.outcome is Outcome.FAILED for found in case.levels)
    if any(hop.needs_measurement for hop in case.hops) and not failed:
        return "Die Strecke ist so stark abgeschattet, dass gemessen werden muss; die Zahlen sind vorläufig."
    if len(margins_db) < len(case.hops) and not failed:
        return f"Nötig sind {_listed(_as_entered(_needed_w(hop)) for hop in case.hops)}."
    if not keeps_limit(min(margins_db)):
        missed = f"Für Empfangspegel und Schwundreserve fehlen{way} {german(-min(margins_db), 1, 'dB')}"
        if any(hop.needs_measurement for hop in case.hops):
            way_out = "Das Relais steht zu verdeckt." if way else "Anderes kann nur eine Messung zeigen."
            return f"{missed}, obwohl die Beugung nur bis 40\u00a0dB zählt. {way_out}"
        return f"{missed}."
    if not all(map(carries, case.hops)):
        return f"Mit der zulässigen Leistung wird der Pegel{way} verfehlt."
    reached = f"Der Pegel wird{way}"
    if doubts_db := [found.margin or 0 for found in case.second_levels if found.outcome is Outcome.OPEN]:
        lacking = german(-min(doubts_db), 1, "dB")
        return f"{reached} nach Anlage 2 erreicht, nach P.1812 fehlen aber {lacking}: bitte messen."
    return f"{reached} erreicht."


def _paragraphs(findings: Sequence[Finding], outcome: Outcome) -> list[str]:
    chosen = (found for found in findings if found.outcome is outcome and found is not BORDER_PENDING)
    return list(dict.fromkeys(found.paragraph for found in chosen if found.paragraph.startswith("§")))


def _settling(case: LinkAssessment) -> str:
    """What decides an open § 8. An output is named only if it still reaches the level."""
    limits_w = [check.at_border.max_power_w for check in case.borders if check.at_border]
    sure_w = suggested_power_w(min(limits_w, default=0))
    if sure_w and all(hop.needed_power_w <= sure_w for hop in case.hops):
        return f"{_MORE_GROUND} oder höchstens {suggested_power(sure_w)} beantragen."
    return f"{_MORE_GROUND}."


def _objections(case: LinkAssessment, findings: Sequence[Finding]) -> list[str]:
    said = [_FAILED.get(name, f"{name} ist nicht eingehalten.") for name in _paragraphs(findings, Outcome.FAILED)]
    if _paragraphs(findings, Outcome.STEP):
        names = (n.name for check in case.borders for n in check.neighbours if n.coordination == "yes")
        refused = any(found.outcome is Outcome.FAILED for found in findings)
        step = "" if refused else " Das ist ein Verfahrensschritt, keine Ablehnung."
        said.append(f"Koordinierung nach § 8 ist nötig: {_listed(names)}.{step}")
    undecided = _paragraphs(findings, Outcome.OPEN)
    wording = _OPEN | ({"§ 8 Abs. 1": _PARTLY_OPEN} if _paragraphs(findings, Outcome.STEP) else {})
    if "§ 8 Abs. 1" in undecided and "§ 8 Abs. 2" in undecided:  # one cause
        undecided.remove("§ 8 Abs. 2")
    for name in undecided:
        said.append(wording.get(name, f"{name} ist offen."))
        if name.startswith("§ 8 Abs."):
            said.append(_settling(case))
    return said


def _sentence(case: LinkAssessment, findings: Sequence[Finding]) -> str:
    """What stands in the way comes first; what is kept is named only if nothing does."""
    level, objections = _level_sentence(case), _objections(case, findings)
    if not case.regulated:
        return f"{level} Außerhalb von 29,7 bis 925 MHz gibt es keine Beurteilung nach der BFV."
    reached = all(found.passed for found in case.levels)
    said = [*objections, level] if reached and _paragraphs(findings, Outcome.FAILED) else [level, *objections]
    kept = {int(name.split()[1]) for name in _paragraphs(findings, Outcome.PASSED)}
    if kept and reached and not objections:
        said.append(f"Eingehalten: {_listed(f'§ {number}' for number in sorted(kept))}.")
    if not all(hop.scenario.power_w for hop in case.hops):
        said.append(
            f"Gerechnet ist {'am Relais ' if case.scenario.power_w else ''}mit der nach § 10 zulässigen Leistung."
        )
    return " ".join(said + (["§ 8 wird geprüft …"] if BORDER_PENDING in findings else []))


def _tone(case: LinkAssessment, findings: Sequence[Finding]) -> Tone:
    outcomes = {found.outcome for found in findings if found is not BORDER_PENDING}
    if outcomes & {Outcome.FAILED, Outcome.OPEN, Outcome.STEP}:
        return "bad" if Outcome.FAILED in outcomes else "warning"
    complete = case.regulated and BORDER_PENDING not in findings and all(hop.scenario.power_w for hop in case.hops)
    return "good" if complete else "info"


def answer(case: LinkAssessment, findings: Sequence[Finding]) -> Answer:
    """`findings` are the assessment's, with § 8 or so far."""
    return Answer(
        _figures(case), _tone(case, findings), _sentence(case, findings), DISCLAIMER if case.regulated else ""
    )
