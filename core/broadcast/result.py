"""Kathrein's calculation for one distance and height."""

from dataclasses import dataclass

from ..errors import InputError
from ..methods import kathrein
from ..scenario import BroadcastCase
from ..units import power_to_db


@dataclass(frozen=True)
class TableField:
    """`table_height_m` is the case's height, or on terrain the effective height."""

    case: BroadcastCase
    table_height_m: float
    pattern_loss_db: float = 0

    def __post_init__(self) -> None:
        if self.case.distance_km > kathrein.MAX_DISTANCE_KM:
            raise InputError("Kathreins Tabelle endet bei 200 km; weiter gibt es kein Ergebnis.", "distance_km")

    @property
    def erp_dbw(self) -> float:
        """The E.R.P. in the main direction."""
        return power_to_db(self.case.power_w) + self.case.gain_dbd - self.case.loss_db

    @property
    def free_space_dbuv_m(self) -> float:
        return float(kathrein.free_space_dbuv_m(self.erp_dbw - self.pattern_loss_db, self.case.distance_km))

    @property
    def band_loss_db(self) -> float:
        return kathrein.band_loss_db(kathrein.mid_band_mhz(self.case.service))

    @property
    def extra_loss_db(self) -> float:
        return float(kathrein.table_loss_db(self.case.distance_km, self.table_height_m)) + self.band_loss_db

    @property
    def table_weights(self) -> dict[tuple[int, int], float]:
        """The table's cells in use, by row and column."""
        cells = kathrein.table_weights(self.case.distance_km, self.table_height_m)
        return {(int(row), int(col)): float(weight) for row, col, weight in cells if weight > 1e-9}

    @property
    def at_edge(self) -> bool:
        """Whether the table's edge value stands in for the distance or the height."""
        return bool(
            self.case.distance_km < kathrein.TABLE_DISTANCES_KM[0] or kathrein.outside_table(self.table_height_m)
        )

    @property
    def field_dbuv_m(self) -> float:
        return self.free_space_dbuv_m - self.extra_loss_db

    @property
    def min_field_dbuv_m(self) -> float:
        return kathrein.min_field_dbuv_m(self.case.service, self.case.min_field_dbuv_m)

    @property
    def surcharge_db(self) -> float:
        return kathrein.surcharge_db(kathrein.counted_area(self.case.service, self.case.area))

    @property
    def required_field_dbuv_m(self) -> float:
        return self.min_field_dbuv_m + self.surcharge_db

    @property
    def margin_db(self) -> float:
        return self.field_dbuv_m - self.required_field_dbuv_m

    @property
    def free_space_erp_dbkw(self) -> float:
        return float(kathrein.free_space_erp_dbkw(self.min_field_dbuv_m, self.case.distance_km))

    @property
    def required_erp_dbkw(self) -> float:
        """Section 2.5, in the main direction."""
        return self.erp_dbw - 30 - self.margin_db

    @property
    def required_gain_dbd(self) -> float:
        return self.case.gain_dbd - self.margin_db

    @property
    def required_power_w(self) -> float:
        return float(self.case.power_w * 10 ** (-self.margin_db / 10))

    @property
    def horizon_km(self) -> float:
        return kathrein.horizon_km(self.table_height_m) + kathrein.horizon_km(self.case.rx_height_m)
