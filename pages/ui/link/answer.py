"""What the page and the report say first: four figures and the verdict."""

from collections.abc import Iterable

from core.explanation import DISCLAIMER, Verdict
from core.link import LinkResult
from core.link.assessment import LinkAssessment
from core.link.opinion import Opinion
from core.link.summaries import as_entered, loss_text, needed_w
from core.propagation.p1812_steps import MECHANISMS
from core.text.numbers import NO_VALUE, brief, german

from ..markup import Answer, Figure

_BY_HOP = "zum Relais / vom Relais"


def _db(losses_db: Iterable[float | None]) -> str:
    return " / ".join(map(german, losses_db)) + "\u00a0dB"


def _watts(powers_w: Iterable[float | None]) -> str:
    """A unit that all share stands once."""
    *others, last = map(as_entered, powers_w)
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
    output = "Senderleistung mit Vorrang" if scenario.priority else "Senderleistung"
    return [
        Figure(
            "Systemdämpfung",
            " / ".join(loss_text(hop, 1) for hop in hops) + "\u00a0dB",
            _BY_HOP if hops[1:] else _path_state(hops[0]),
        ),
        _opinion_figure(case),
        Figure(
            "Nötige Senderleistung",
            _watts(map(needed_w, hops)),
            f"für {brief(scenario.receive_level_dbm, 'dBm')} + {brief(scenario.fade_margin_db, 'dB')} Reserve",
        ),
        Figure(
            "Zulässig nach § 10",
            _watts(hop.max_power_w for hop in hops),
            output if case.regulated else "außerhalb der BFV",
        ),
    ]


def answer(case: LinkAssessment, verdict: Verdict) -> Answer:
    """`verdict` is the assessment's, whole or so far."""
    return Answer(_figures(case), verdict, DISCLAIMER if case.regulated else "")
