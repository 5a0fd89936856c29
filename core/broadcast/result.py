"""Field strength and needed E.R.P. of FM and TV transmitters, after Kathrein (1985)."""

import math
import statistics
from dataclasses import dataclass

import numpy as np

from ..datafiles import read_toml
from ..errors import InputError
from ..explanation.readings import Reading
from ..scenario import BroadcastCase
from ..text.numbers import brief, german
from ..units import FloatArray, Floats, power_to_db

SERVICES = read_toml("kathrein.toml")["services"]
AREAS = read_toml("kathrein.toml")["areas"]
_TABLE = read_toml("kathrein.toml")["extra_loss"]
TABLE_HEIGHTS_M = np.array(_TABLE["heights_m"], float)
TABLE_DISTANCES_KM = np.array(_TABLE["distances_km"], float)
TABLE_LOSS_DB = np.array(_TABLE["loss_db"], float)
MAX_DISTANCE_KM = float(TABLE_DISTANCES_KM[-1])
EARTH_RADIUS_KM = 8493


def free_space_dbuv_m(erp_dbw: Floats, distance_km: Floats) -> FloatArray:
    """Section 2.1: E = 7000 √(P G) / d."""
    return erp_dbw + 20 * np.log10(7000 / distance_km)


def free_space_erp_dbkw(field_dbuv_m: float, distance_km: Floats) -> FloatArray:
    """Sheet 7: the E.R.P. that gives this field in free space."""
    return field_dbuv_m - free_space_dbuv_m(30, distance_km)


def horizon_km(height_m: float) -> float:
    """One antenna's share of the radio horizon, section 2.2."""
    return EARTH_RADIUS_KM * math.acos(EARTH_RADIUS_KM / (EARTH_RADIUS_KM + max(height_m, 0) / 1000))


def _position(nodes: FloatArray, value: Floats) -> tuple[np.ndarray, FloatArray]:
    """The node at or before the value and the weight of the next; edge values hold."""
    held = np.clip(value, nodes[0], nodes[-1])
    index = np.clip(np.searchsorted(nodes, held, side="right") - 1, 0, len(nodes) - 2)
    return index, (held - nodes[index]) / (nodes[index + 1] - nodes[index])


def _table_weights(distance_km: Floats, height_m: Floats) -> list[tuple[np.ndarray, np.ndarray, FloatArray]]:
    row, down = _position(TABLE_DISTANCES_KM, distance_km)
    col, right = _position(np.log(TABLE_HEIGHTS_M), np.log(np.maximum(height_m, 1)))
    return [(row + i, col + j, (down if i else 1 - down) * (right if j else 1 - right)) for i in (0, 1) for j in (0, 1)]


def table_loss_db(distance_km: Floats, height_m: Floats) -> FloatArray:
    """Section 2.4, bands I to III: linear in distance and in the logarithm of height."""
    return np.asarray(
        sum(TABLE_LOSS_DB[row, col] * weight for row, col, weight in _table_weights(distance_km, height_m))
    )


def band_loss_db(frequency_mhz: float) -> float:
    """What bands IV and V lose on top of the table."""
    return float(_TABLE["uhf_db"] * (frequency_mhz >= _TABLE["uhf_from_mhz"]))


def in_band(service: str, frequency_mhz: float) -> bool:
    low_mhz, high_mhz = SERVICES[service]["band_mhz"]
    return bool(low_mhz <= frequency_mhz <= high_mhz)


def mid_band_mhz(service: str) -> int:
    return round(statistics.mean(SERVICES[service]["band_mhz"]))


def outside_table(height_m: Floats) -> np.ndarray:
    return np.asarray((height_m < TABLE_HEIGHTS_M[0]) | (height_m > TABLE_HEIGHTS_M[-1]))


def receiver_height_warnings(rx_height_m: float) -> list[str]:
    if rx_height_m == 10:
        return []
    return [
        "Kathreins Tabelle hängt nicht von der Empfangshöhe ab. Für andere Höhen als 10 m bitte Kurven oder "
        "Beugung verwenden."
    ]


def min_field_dbuv_m(service: str, stated_dbuv_m: float | None) -> float:
    """Section 2.3, unless the user states another."""
    return float(SERVICES[service]["min_field_dbuv_m"]) if stated_dbuv_m is None else stated_dbuv_m


def surcharge_db(area: str) -> float:
    return float(AREAS[area]["surcharge_db"])


@dataclass(frozen=True)
class BroadcastResult:
    """`table_height_m` is the case's height, or on terrain the effective height."""

    case: BroadcastCase
    table_height_m: float
    pattern_loss_db: float = 0

    def __post_init__(self) -> None:
        if self.case.distance_km > MAX_DISTANCE_KM:
            raise InputError("Kathreins Tabelle endet bei 200 km; weiter gibt es kein Ergebnis.", "distance_km")

    @property
    def erp_dbw(self) -> float:
        """In the main direction."""
        return power_to_db(self.case.power_w) + self.case.gain_dbd - self.case.loss_db

    @property
    def free_space_dbuv_m(self) -> float:
        return float(free_space_dbuv_m(self.erp_dbw - self.pattern_loss_db, self.case.distance_km))

    @property
    def band_loss_db(self) -> float:
        return band_loss_db(mid_band_mhz(self.case.service))

    @property
    def extra_loss_db(self) -> float:
        return float(table_loss_db(self.case.distance_km, self.table_height_m)) + self.band_loss_db

    @property
    def table_weights(self) -> dict[tuple[int, int], float]:
        """The table's cells in use, by row and column."""
        cells = _table_weights(self.case.distance_km, self.table_height_m)
        return {(int(row), int(col)): float(weight) for row, col, weight in cells if weight > 1e-9}

    @property
    def field_dbuv_m(self) -> float:
        return self.free_space_dbuv_m - self.extra_loss_db

    @property
    def min_field_dbuv_m(self) -> float:
        return min_field_dbuv_m(self.case.service, self.case.min_field_dbuv_m)

    @property
    def required_field_dbuv_m(self) -> float:
        return self.min_field_dbuv_m + surcharge_db(self.case.area)

    @property
    def margin_db(self) -> float:
        return self.field_dbuv_m - self.required_field_dbuv_m

    @property
    def free_space_erp_dbkw(self) -> float:
        return float(free_space_erp_dbkw(self.min_field_dbuv_m, self.case.distance_km))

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
        return horizon_km(self.table_height_m) + horizon_km(self.case.rx_height_m)

    @property
    def readings(self) -> tuple[Reading, ...]:
        return (Reading.TABLE_INTERPOLATION,)

    @property
    def warnings(self) -> tuple[str, ...]:
        found = receiver_height_warnings(self.case.rx_height_m)
        if self.case.distance_km < TABLE_DISTANCES_KM[0]:
            found.append(
                "Die Tabelle beginnt bei 10 km; es gilt ihr Randwert. Bitte mit dem Modell Beugung vergleichen."
            )
        if outside_table(self.table_height_m):
            edge_m = float(np.clip(self.table_height_m, TABLE_HEIGHTS_M[0], TABLE_HEIGHTS_M[-1]))
            found.append(
                f"Die Höhe {german(self.table_height_m, 0, 'm')} liegt außerhalb der Tabelle (50 bis 1000 m); es gilt "
                f"der Wert für {brief(edge_m, 'm')}. Bitte mit dem Modell Kurven vergleichen."
            )
        return tuple(found)


def compute_broadcast(case: BroadcastCase) -> BroadcastResult:
    return BroadcastResult(case, case.height_m)
