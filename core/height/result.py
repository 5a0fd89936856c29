"""A base station's directions: h_eff and Δh (BFV Anlage 3), its fields by the curves, and its E.R.P. limit (§ 11)."""

from dataclasses import dataclass

import numpy as np

from ..antenna.pattern import pattern_loss_db
from ..lazy import cached_property
from ..methods import bfv, p1546
from ..methods.anlage3 import Radial
from ..scenario import HeightScenario
from ..terrain.profiles import SiteGround
from ..units import FloatArray, Floats, db_to_power

CURVE_DISTANCES_KM = np.geomspace(1, 1000, 301)


@dataclass(frozen=True, eq=False)
class Direction(Radial):
    scenario: HeightScenario
    ground: SiteGround
    terrain_warnings: tuple[str, ...]

    @cached_property
    def limit(self) -> bfv.ErpLimit | None:
        scenario = self.scenario
        return bfv.erp_limit(
            self.effective_height_m,
            self.roughness_correction_db,
            scenario.frequency_mhz,
            digital=scenario.digital,
            priority=scenario.priority,
        )

    @property
    def max_erp_dbw(self) -> float | None:
        return float(self.limit.max_erp_dbw) if self.limit else None

    @cached_property
    def pattern_loss_db(self) -> float:
        return pattern_loss_db(self.scenario.tx, self.azimuth_deg, 0)

    @property
    def erp_dbw(self) -> float | None:
        """The applied-for E.R.P., level in this direction."""
        power_w = self.scenario.power_w
        return self.scenario.tx.erp_dbw_at(power_w) - self.pattern_loss_db if power_w else None

    @property
    def margin_db(self) -> float | None:
        return None if self.max_erp_dbw is None or self.erp_dbw is None else self.max_erp_dbw - self.erp_dbw

    @property
    def max_power_w(self) -> float | None:
        """The transmitter output that reaches the limit in this direction."""
        if self.max_erp_dbw is None:
            return None
        return db_to_power(self.max_erp_dbw + self.pattern_loss_db - self.scenario.tx.erp_dbw_at(1))

    def field_dbuv_m(
        self, time_pct: int, rx_height_m: float, distance_km: Floats = CURVE_DISTANCES_KM
    ) -> FloatArray | None:
        """The field by this direction's h_eff and Δh at any distance; None without a power or outside the curves."""
        frequency_mhz = self.scenario.frequency_mhz
        if self.erp_dbw is None or not p1546.MIN_MHZ <= frequency_mhz <= p1546.MAX_MHZ:
            return None
        return p1546.field_dbuv_m(
            frequency_mhz,
            distance_km,
            self.effective_height_m,
            self.erp_dbw,
            time_pct=time_pct,
            rx_height_m=rx_height_m,
            roughness_m=self.roughness_m,
        )

    @property
    def border_dbuv_m(self) -> float | None:
        return bfv.border_field_dbuv_m(self.scenario.frequency_mhz)

    @property
    def interference_time_pct(self) -> int:
        return 1 if self.scenario.continuous else 10

    @property
    def end_fields_dbuv_m(self) -> tuple[float | None, float | None]:
        """The wanted and the interfering field at the end point."""
        kinds = (50, bfv.PROTECTED_HEIGHT_M), (self.interference_time_pct, bfv.BORDER_HEIGHT_M)
        wanted, interfering = (self.field_dbuv_m(*kind, self.scenario.distance_m / 1000) for kind in kinds)
        return (None, None) if wanted is None or interfering is None else (float(wanted), float(interfering))


@dataclass(frozen=True)
class Directions:
    """All directions by rising azimuth; one over unknown ground has its reason instead of a result."""

    scenario: HeightScenario
    directions: dict[float, Direction | str]

    @property
    def chosen(self) -> Direction | str:
        return self.directions[self.scenario.azimuth_deg]

    @cached_property
    def known(self) -> list[Direction]:
        return [result for result in self.directions.values() if isinstance(result, Direction)]

    @property
    def unknown_count(self) -> int:
        return len(self.directions) - len(self.known)
