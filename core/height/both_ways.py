"""Where a class of mobiles hears its base station, and where it is heard. Advice beside § 9, never a refusal."""

from dataclasses import dataclass, replace

import numpy as np

from ..coverage import compute_coverage
from ..explanation import Finding, Outcome, Party, Reading, Rule
from ..lazy import cached_property
from ..scenario import CoverageCase, HeightScenario
from ..scenario.service import Mobiles
from ..terrain import Terrain
from ..text.numbers import decibels, german
from ..units import power_to_db
from .service import AreaService

BOTH_WAYS = Reading(
    "Beide Wege: Eine Klasse von Mobilstationen hört, wo das Feld in ihrer Höhe samt ihrem Gewinn den Wert nach § 9 "
    "erreicht, und wird gehört, wo es das um das Verhältnis ihrer E.R.P. zur Senderleistung der Basis verschobene Feld "
    "tut. Das ist ein Rat und lässt keinen Antrag scheitern."
)
_NOTICEABLE = 0.01


def class_case(base: CoverageCase, mobiles: Mobiles) -> CoverageCase:
    """The base station's transmitter, received at the class's height."""
    return base.replace(rx_height_m=min(max(mobiles.height_m, 1), 1000))


def class_gains_db(scenario: HeightScenario, mobiles: Mobiles) -> tuple[float, float]:
    """What is added to the base station's field for hearing it, and for being heard."""
    assert scenario.power_w and mobiles.erp_dbw is not None
    return mobiles.gain_dbd - mobiles.loss_db, mobiles.erp_dbw - power_to_db(scenario.power_w) - mobiles.loss_db


def percent(share: float, *, at_least: bool = False) -> str:
    """Rounded down, so that 100 % means all of it."""
    return ("≥\u00a0" if at_least else "") + german(int(100 * share + 1e-9), 0, "%")


@dataclass(frozen=True, eq=False)
class BothWays:
    """`service` is the base station's map at the class's height."""

    party: Party
    service: AreaService
    hearing_db: float
    heard_db: float

    @property
    def weaker_db(self) -> float:
        return min(self.hearing_db, self.heard_db)

    @cached_property
    def shares(self) -> tuple[float, float]:
        """Of the area: where the class hears, and where it is heard."""
        return self.service.share_with(self.hearing_db), self.service.share_with(self.heard_db)

    def reached(self, gain_db: float) -> np.ndarray:
        return self.service.coverage.field_dbuv_m >= self.service.required_dbuv_m - gain_db

    @property
    def share_text(self) -> str:
        """The share on which both ways work."""
        return percent(min(self.shares), at_least=bool(self.service.unknown_share))

    @property
    def weaker_way(self) -> str:
        if abs(self.hearing_db - self.heard_db) < 0.5:
            return "Beide Wege sind gleich stark."
        way = "zur Basis" if self.heard_db < self.hearing_db else "von der Basis"
        return f"Der Weg {way} ist um {decibels(self.hearing_db - self.heard_db)} schwächer."

    @property
    def finding(self) -> Finding:
        bound = bool(self.service.unknown_share)
        hears, heard = (percent(share, at_least=bound) for share in self.shares)
        short = min(self.shares) < 1 - self.service.unknown_share - _NOTICEABLE
        return Finding(
            Rule.BOTH_WAYS,
            f"Fläche, auf der die {self.party} hören und gehört werden, nach P.1812",
            "100\u00a0%",
            self.share_text,
            remedy=f"Sie hören auf {hears} und werden auf {heard} gehört. {self.weaker_way}",
            stated=Outcome.NOTE if short or bound else Outcome.PASSED,
            party=self.party,
            bound=bound,
            said=f"Die {self.party} hören auf {hears} und werden auf {heard} gehört." if short else "",
        )


def both_ways(scenario: HeightScenario, party: Party, service: AreaService, terrain: Terrain) -> BothWays:
    """For a class with an output. `service` is § 9's map."""
    mobiles = scenario.mobiles_of(party)
    coverage = compute_coverage([class_case(service.coverage.cases[0], mobiles)], terrain)
    return BothWays(party, replace(service, coverage=coverage), *class_gains_db(scenario, mobiles))
