"""§ 11 BFV in every whole degree at the nominal range: the verdict, and what is certain over unknown ground."""

import math
from dataclasses import dataclass

import numpy as np

from ..antenna.pattern import pattern_of
from ..explanation import keeps_limit
from ..lazy import cached_property
from ..methods import anlage3, bfv
from ..scenario import HeightScenario
from ..terrain import Terrain, profiles
from ..units import FloatArray, db_to_power, power_to_db
from .fan import fan

DEGREES = np.arange(360.0)


@dataclass(frozen=True, eq=False)
class Limits:
    """Arrays count degrees from north. A direction's E.R.P. limit lies between `lowest_dbw` and `highest_dbw`,
    which are equal where its ground is known.
    """

    scenario: HeightScenario
    range_km: float
    known: np.ndarray
    effective_heights_m: FloatArray
    lowest_dbw: FloatArray
    highest_dbw: FloatArray

    @cached_property
    def gains_db(self) -> FloatArray:
        """The E.R.P. of 1 W output, level in each direction."""
        tx = self.scenario.tx
        return tx.erp_dbw_at(1) - pattern_of(tx).loss_db(DEGREES, 0)

    @property
    def erps_dbw(self) -> FloatArray | None:
        return self.gains_db + power_to_db(self.scenario.power_w) if self.scenario.power_w else None

    @property
    def margins_db(self) -> FloatArray:
        """NaN without an output and over unknown ground."""
        erps_dbw = self.erps_dbw
        return np.where(self.known, np.nan if erps_dbw is None else self.highest_dbw - erps_dbw, np.nan)

    @property
    def unknown_count(self) -> int:
        return int(np.count_nonzero(~self.known))

    def _tightest_deg(self, limits_dbw: FloatArray) -> int:
        """The direction that allows the least output. Of equals, a known one comes first."""
        return int(np.lexsort((~self.known, (limits_dbw - self.gains_db).round(9)))[0])

    @cached_property
    def binding_deg(self) -> int:
        """The direction that is sure to allow no more than `most_power_w`."""
        return self._tightest_deg(self.highest_dbw)

    @property
    def binding_known_deg(self) -> int:
        """The tightest direction that has a profile to show, if any has."""
        return self._tightest_deg(np.where(self.known, self.highest_dbw, np.inf))

    @cached_property
    def doubtful_deg(self) -> int:
        """The direction that may allow no more than `safe_power_w`."""
        return self._tightest_deg(self.lowest_dbw)

    @property
    def most_power_w(self) -> float:
        """Any higher output fails, whatever the missing ground is."""
        return db_to_power(float((self.highest_dbw - self.gains_db).min()))

    @property
    def safe_power_w(self) -> float:
        """Passes whatever the missing ground is."""
        return db_to_power(float((self.lowest_dbw - self.gains_db).min()))

    @property
    def max_power_w(self) -> float | None:
        """The highest permitted output; None if missing ground could change it."""
        return self.safe_power_w if math.isclose(self.safe_power_w, self.most_power_w) else None

    @property
    def margin_db(self) -> float | None:
        """What is certain: the least reserve if § 11 is kept, the least excess if not; None while that is open."""
        if not (power_w := self.scenario.power_w):
            return None
        at_least_db, at_most_db = (power_to_db(limit_w / power_w) for limit_w in (self.safe_power_w, self.most_power_w))
        return at_least_db if keeps_limit(at_least_db) else None if keeps_limit(at_most_db) else at_most_db

    @property
    def kept(self) -> bool | None:
        return None if self.margin_db is None else keeps_limit(self.margin_db)


def site_height_m(scenario: HeightScenario, terrain: Terrain) -> float:
    """The stated ground, else the model's; NaN where neither is known."""
    tx = scenario.tx
    return profiles.model_height_m(terrain, tx.point) if tx.ground_m is None else tx.ground_m


def compute_limits(scenario: HeightScenario, terrain: Terrain) -> Limits | None:
    """None outside the bands of § 11. Direction, distance, step and paper profile of the scenario play no part."""
    frequency_mhz, network = scenario.frequency_mhz, {"digital": scenario.digital, "priority": scenario.priority}
    if (range_km := bfv.nominal_range_km(frequency_mhz)) is None:
        return None

    def limits_dbw(heights_m: FloatArray | float, corrections_db: FloatArray | float) -> FloatArray:
        limit = bfv.erp_limit(heights_m, corrections_db, frequency_mhz, **network)
        assert limit
        return np.asarray(limit.max_erp_dbw)

    ground = fan(terrain, scenario.tx.point, tuple((azimuth, 1000.0 * range_km) for azimuth in DEGREES.tolist()))
    heights_m = ground.effective_heights_m(site_height_m(scenario, terrain), scenario.tx.height_m)
    known, exact_dbw = ~np.isnan(heights_m), limits_dbw(heights_m, ground.corrections_db(range_km, frequency_mhz))
    any_db = anlage3.roughness_correction_db(np.array(anlage3.CORRECTION_ROUGHNESS_M), range_km, frequency_mhz)
    least_dbw, cap_dbw = limits_dbw(math.inf, any_db).min(), limits_dbw(0, math.inf)
    bounds_dbw = np.where(known, exact_dbw, least_dbw), np.where(known, exact_dbw, cap_dbw)
    return Limits(scenario, range_km, known, heights_m, *bounds_dbw)
