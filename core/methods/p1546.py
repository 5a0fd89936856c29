"""Field strength from the land curves of ITU-R P.1546-6, fed with the h_eff and Δh of BFV Anlage 3.

This is neither all of P.1546 nor all of HCM: there are no clearance angles.
"""

import math
from functools import cache

import numpy as np

from ..datafiles import read_csv
from ..units import FloatArray, Floats
from .anlage3 import roughness_correction_db

MIN_MHZ, MAX_MHZ = 30, 2000
MAX_HEIGHT_M = 3000
_HEIGHTS_M = np.array([10, 20, 37.5, 75, 150, 300, 600, 1200])
_CLEARANCE_FACTORS = {100: 1.35, 600: 3.31, 2000: 6.0}


@cache
def _figure(nominal_mhz: int, time_pct: int) -> FloatArray:
    """Rows of a distance and the fields at the eight heights."""
    rows = [list(row.values()) for row in read_csv("p1546_land.csv")]
    return np.array([row[2:] for row in rows if row[:2] == [str(nominal_mhz), str(time_pct)]], float)


def max_field_dbuv_m(distance_km: Floats) -> FloatArray:
    """E_max for 1 kW."""
    return 106.9 - 20 * np.log10(distance_km)


def _clearance_db(height_m: Floats, nominal_mhz: int) -> FloatArray:
    nu = _CLEARANCE_FACTORS[nominal_mhz] * np.degrees(np.arctan(-height_m / 9000)) - 0.1
    return 6.03 - (6.9 + 20 * np.log10(np.hypot(nu, 1) + nu))


def _at_nominal_frequency(nominal_mhz: int, time_pct: int, distance_km: FloatArray, height_m: FloatArray) -> FloatArray:
    figure = _figure(nominal_mhz, time_pct)
    by_height = [np.interp(np.log(distance_km), np.log(figure[:, 0]), column) for column in figure[:, 1:].T]
    held_m = np.clip(height_m, _HEIGHTS_M[0], MAX_HEIGHT_M)
    lower = np.minimum(np.searchsorted(_HEIGHTS_M, held_m, side="right") - 1, len(_HEIGHTS_M) - 2)
    part = np.log(held_m / _HEIGHTS_M[lower]) / np.log(_HEIGHTS_M[lower + 1] / _HEIGHTS_M[lower])
    below, above = np.choose(lower, by_height), np.choose(lower + 1, by_height)
    high = np.minimum(below + (above - below) * part, max_field_dbuv_m(distance_km))
    at_10, at_20 = by_height[:2]
    at_0 = at_10 + (at_10 - at_20 + _clearance_db(-10, nominal_mhz)) / 2
    low = at_0 + np.where(height_m < 0, _clearance_db(height_m, nominal_mhz), height_m / 10 * (at_10 - at_0))
    return np.where(height_m < 10, low, high)


def uncorrected_field_dbuv_m(
    frequency_mhz: float, distance_km: Floats, effective_height_m: Floats, time_pct: int, rx_height_m: float
) -> FloatArray:
    """The field of 1 kW, before the Δh correction and the last limit to E_max."""
    distances_km, heights_m = np.asarray(distance_km, float), np.asarray(effective_height_m, float)
    low_mhz, high_mhz = (100, 600) if frequency_mhz <= 600 else (600, 2000)
    low, high = (_at_nominal_frequency(mhz, time_pct, distances_km, heights_m) for mhz in (low_mhz, high_mhz))
    field = low + (high - low) * math.log(frequency_mhz / low_mhz) / math.log(high_mhz / low_mhz)
    field = field + (3.2 + 6.2 * math.log10(frequency_mhz)) * math.log10(rx_height_m / 10)
    return np.where(distances_km < 1, max_field_dbuv_m(distances_km), field)


def field_dbuv_m(
    frequency_mhz: float,
    distance_km: Floats,
    effective_height_m: Floats,
    erp_dbw: Floats,
    *,
    time_pct: int = 50,
    rx_height_m: float = 10,
    roughness_m: Floats | None = None,
) -> FloatArray:
    field = uncorrected_field_dbuv_m(frequency_mhz, distance_km, effective_height_m, time_pct, rx_height_m)
    if roughness_m is not None:
        field = field - roughness_correction_db(roughness_m, distance_km, frequency_mhz)
    return np.minimum(field, max_field_dbuv_m(distance_km)) + erp_dbw - 30
