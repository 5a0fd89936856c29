"""Field strength and needed E.R.P. of FM and TV transmitters, after Kathrein (1985)."""

import math
import statistics

import numpy as np

from ..datafiles import read_toml
from ..units import FloatArray, Floats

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


def table_weights(distance_km: Floats, height_m: Floats) -> list[tuple[np.ndarray, np.ndarray, FloatArray]]:
    row, down = _position(TABLE_DISTANCES_KM, distance_km)
    col, right = _position(np.log(TABLE_HEIGHTS_M), np.log(np.maximum(height_m, 1)))
    return [(row + i, col + j, (down if i else 1 - down) * (right if j else 1 - right)) for i in (0, 1) for j in (0, 1)]


def table_loss_db(distance_km: Floats, height_m: Floats) -> FloatArray:
    """Section 2.4, bands I to III: linear in distance and in the logarithm of height."""
    return np.asarray(
        sum(TABLE_LOSS_DB[row, col] * weight for row, col, weight in table_weights(distance_km, height_m))
    )


def band_loss_db(frequency_mhz: float) -> float:
    """What bands IV and V lose on top of the table."""
    return float(_TABLE["uhf_db"]) if frequency_mhz >= _TABLE["uhf_from_mhz"] else 0.0


def in_band(service: str, frequency_mhz: float) -> bool:
    low_mhz, high_mhz = SERVICES[service]["band_mhz"]
    return bool(low_mhz <= frequency_mhz <= high_mhz)


def mid_band_mhz(service: str) -> int:
    return round(statistics.mean(SERVICES[service]["band_mhz"]))


def outside_table(height_m: Floats) -> np.ndarray:
    return np.asarray((height_m < TABLE_HEIGHTS_M[0]) | (height_m > TABLE_HEIGHTS_M[-1]))


def min_field_dbuv_m(service: str, stated_dbuv_m: float | None, frequency_mhz: float | None = None) -> float:
    """Section 2.3, unless the user states another. Without a frequency, the middle of the band counts."""
    if stated_dbuv_m is not None:
        return stated_dbuv_m
    at_mhz = SERVICES[service].get("at_mhz")
    growth_db = 20 * math.log10((frequency_mhz or mid_band_mhz(service)) / at_mhz) if at_mhz else 0.0
    return float(SERVICES[service]["min_field_dbuv_m"]) + growth_db


def is_guide(service: str) -> bool:
    """Whether its minimum field is only a guide, which holds in every area class."""
    return bool(SERVICES[service].get("guide"))


def counted_area(service: str, area: str) -> str:
    """The class whose surcharge applies."""
    return "rural" if is_guide(service) else area


def surcharge_db(area: str) -> float:
    return float(AREAS[area]["surcharge_db"])
