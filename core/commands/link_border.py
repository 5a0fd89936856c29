"""The table command `link --border`: a link as the page Punkt-zu-Punkt judges it."""

from collections.abc import Callable
from typing import Any

from ..link.assessment import LinkAssessment
from ..link.opinion import Opinion
from ..scenario import LinkScenario
from .command import STATED, VERDICT, Command, Result, same
from .link import LINK


def _of_hop(result: Result) -> Callable[[LinkAssessment], Any]:
    return lambda case: result.of(case.hops[0])


def _second_loss_db(case: LinkAssessment) -> float | None:
    (opinion,) = case.opinions
    return opinion.system_loss_db if isinstance(opinion, Opinion) else None


LINK_BORDER = Command(
    "link_border",
    LinkScenario,
    LINK.inputs | same("continuous") | STATED,
    LinkAssessment.of,
    [
        *VERDICT,
        *(result._replace(source=_of_hop(result)) for result in LINK.results),
        Result("second_loss_db", "Zweitmeinung P.1812 (dB)", _second_loss_db, main=True),
    ],
    needs_terrain=True,
    needs_office=True,
)
