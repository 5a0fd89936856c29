"""Field strength on land paths by the HCM Agreement, as its program V7.21.5 computes it.

Its roundings and its blend of frequencies look odd, but they make our figure equal the neighbour's. Unknown ground is
NaN, and so is what depends on it.
"""

import math
from functools import cache, lru_cache

import numpy as np

from ..datafiles import read_csv
from ..units import FloatArray, Floats
from .hcm_places import nearest

MIN_MHZ, MAX_MHZ = 29.7, 3000
MIN_KM, MAX_KM = 0.1, 1000
FREE_SPACE_KM, ROUGH_FROM_KM, MEAN_KM, CLEARANCE_KM, WHOLE_PATH_KM = 1, 10, 15, 16, 50
MIN_HEIGHT_M, MAX_HEIGHT_M = 3, 3000
SMOOTHEST_M = 10
CLEARANCE_STEPS, MARGIN_STEPS, END_STEPS = 160, 45, 250
CLEARANCE_TERMS = {100: (0.649, 9.1, -32), 600: (1.592, 13.1, -35), 2000: (2.915, 17.3, -36)}
"""k, C and the floor in dB, by nominal frequency."""

_HEIGHTS_M = np.array([10, 20, 37.5, 75, 150, 300, 600, 1200])


# The profile


def levelled_m(ground_m: FloatArray) -> FloatArray:
    """Between two stations, heights count from the straight line between their grounds."""
    n = len(ground_m) - 1
    return ground_m - nearest(ground_m[0] + (ground_m[-1] - ground_m[0]) * np.arange(n + 1) / n)


def mean_points(n: int, distance_km: float) -> np.ndarray:
    """The points whose mean height gives the effective height."""
    return np.arange(int(nearest((n + 1) / 15)), n + 1) if distance_km < MEAN_KM else np.arange(10, 151)


def clearance_points(n: int, distance_km: float) -> np.ndarray:
    return np.arange(1, n if distance_km < CLEARANCE_KM else CLEARANCE_STEPS + 1)


def roughness_points(n: int, distance_km: float) -> np.ndarray:
    if distance_km <= WHOLE_PATH_KM:
        return np.arange(MARGIN_STEPS, n - MARGIN_STEPS + 1)
    return np.r_[MARGIN_STEPS : END_STEPS + 1, n - END_STEPS : n - MARGIN_STEPS + 1]


def effective_height_m(antenna_m: Floats, mean_m: Floats = 0) -> FloatArray:
    """A mobile and the receiver on a line have no mean height: theirs is that of the antenna."""
    return np.maximum(MIN_HEIGHT_M, antenna_m - mean_m)


def elevation_deg(rise_m: Floats, distance_km: Floats) -> FloatArray:
    """Over a flat earth. The greatest towards the clearance points is the clearance angle."""
    return np.degrees(np.arctan2(rise_m, 1000 * distance_km))


def roughness_levels_m(heights_m: FloatArray) -> tuple[float, float]:
    """The heights exceeded by 90 % and by 10 % of the roughness points; Δh is their difference."""
    if np.isnan(heights_m).any():
        return math.nan, math.nan
    rising_m, k = np.sort(heights_m), (len(heights_m) + 5) // 10
    return float(rising_m[k - 1]), float(rising_m[len(rising_m) - k - 1])


def fresnel_free(y_m: FloatArray, distance_km: float, rx_height_m: float, frequency_mhz: float) -> bool:
    """On a levelled profile. The transmitter's antenna height is missing in the program too."""
    i = np.arange(1, len(y_m) - 1)
    x_km, d_km = i / 10, distance_km
    cover_m = 10 * ((d_km > 2) & (i >= 10) & (i <= nearest(10 * (d_km - 1))))
    room_m = rx_height_m * x_km / d_km - (y_m[1:-1] + x_km * (d_km - x_km) / 17 + cover_m)
    return bool((room_m >= 547.7 * np.sqrt(x_km * (d_km - x_km) / (d_km * frequency_mhz))).all())


# The corrections


def nominal_mhz(frequency_mhz: float) -> tuple[int, int]:
    return (100, 600) if frequency_mhz <= 600 else (600, 2000)


def blend_weight(frequency_mhz: float) -> float:
    """The share of the upper nominal frequency in a correction. The program multiplies where one expects a quotient."""
    low, high = nominal_mhz(frequency_mhz)
    return math.log10(frequency_mhz / low) * math.log10(high / low)


def nominal_clearance_db(angle_deg: Floats, nominal: int) -> FloatArray:
    k, constant_db, floor_db = CLEARANCE_TERMS[nominal]
    nu = k * np.asarray(angle_deg) - 0.1
    return np.clip(constant_db - 6.9 - 20 * np.log10(np.sqrt(nu * nu + 1) + nu), floor_db, 0)


def clearance_correction_db(angle_deg: Floats, distance_km: Floats, frequency_mhz: float) -> FloatArray:
    """Added to the field, for each end that has a clearance angle."""
    low, high = (nominal_clearance_db(angle_deg, nominal) for nominal in nominal_mhz(frequency_mhz))
    return (low + (high - low) * blend_weight(frequency_mhz)) * np.minimum(1, distance_km / CLEARANCE_KM)


@cache
def _roughness_table() -> dict[str, FloatArray]:
    rows = read_csv("hcm_roughness.csv")
    return {name: np.array([row[name] for row in rows], float) for name in rows[0]}


def nominal_roughness_db(roughness_m: Floats, distance_km: Floats, nominal: int) -> FloatArray:
    table = _roughness_table()
    near, far = (np.interp(roughness_m, table["roughness_m"], table[f"{row}_{nominal}_db"]) for row in ("near", "far"))
    near_share = np.interp(distance_km, [10, 50, 100, 200], [0, 1, 1, 0])
    return np.asarray(near * near_share + far * np.interp(distance_km, [100, 200], [0, 1]))


def roughness_correction_db(roughness_m: Floats, distance_km: Floats, frequency_mhz: float) -> FloatArray:
    """Subtracted from the field. Up to 10 km it is 0, whatever the ground."""
    low, high = (nominal_roughness_db(roughness_m, distance_km, nominal) for nominal in nominal_mhz(frequency_mhz))
    return np.where(np.asarray(distance_km) > ROUGH_FROM_KM, low + (high - low) * blend_weight(frequency_mhz), 0.0)


# The field


@cache
def _figure(nominal: int, time_pct: int) -> FloatArray:
    """Rows of a distance and the fields at the eight heights."""
    rows = [list(row.values()) for row in read_csv("hcm_land_2000.csv" if nominal == 2000 else "p1546_land.csv")]
    return np.array([row[2:] for row in rows if row[:2] == [str(nominal), str(time_pct)]], float)


@lru_cache(maxsize=64)
def _figure_at(frequency_mhz: float, time_pct: int) -> tuple[FloatArray, FloatArray]:
    """Distances and fields. All three interpolations are linear, so the one in log f may come first."""
    low_mhz, high_mhz = nominal_mhz(frequency_mhz)
    low, high = _figure(low_mhz, time_pct), _figure(high_mhz, time_pct)
    share = math.log(frequency_mhz / low_mhz) / math.log(high_mhz / low_mhz)
    return low[:, 0], (low + (high - low) * share)[:, 1:]


def _place(values: Floats, nodes: FloatArray) -> tuple[np.ndarray, FloatArray]:
    """The node below, and the logarithmic share of the way to the next; beyond the ends it extrapolates."""
    below, logs = np.searchsorted(nodes[1:-1], values, side="right"), np.log(nodes)
    return below, (np.log(values) - logs[below]) / np.diff(logs)[below]


def _read(distance_km: Floats, height_m: Floats, frequency_mhz: float, time_pct: int) -> FloatArray:
    distances_km, fields = _figure_at(frequency_mhz, time_pct)
    (row, further), (col, higher) = _place(distance_km, distances_km), _place(height_m, _HEIGHTS_M)
    low, high = (fields[row, c] + (fields[row + 1, c] - fields[row, c]) * further for c in (col, col + 1))
    return low + (high - low) * higher


def curve_height_m(tx_effective_m: Floats, rx_effective_m: Floats) -> FloatArray:
    """h_1."""
    return np.minimum(MAX_HEIGHT_M, tx_effective_m * rx_effective_m / 10)


def curves_dbuv_m(distance_km: Floats, height_m: Floats, frequency_mhz: float, time_pct: int) -> FloatArray:
    """E_c, for 1 kW, from 1 km on. Under 10 m the curve for 10 m is shifted by the difference of the horizons."""
    horizon_km, horizon_10_km = 4.1 * np.sqrt(np.minimum(height_m, 10)), 4.1 * math.sqrt(10)
    within = (np.asarray(height_m) < 10) & (distance_km < horizon_km)
    shifted_km = np.where(within, distance_km, distance_km + (horizon_10_km - horizon_km))
    field = _read(shifted_km, np.maximum(height_m, 10), frequency_mhz, time_pct)
    if within.any():
        at_horizon_10, at_horizon = (_read(km, 10, frequency_mhz, time_pct) for km in (horizon_10_km, horizon_km))
        field = field + within * (at_horizon_10 - at_horizon)
    return field


def free_space_dbuv_m(distance_km: Floats) -> FloatArray:
    """The free-space field of 1 W. A point of a line that is nearer than 0.1 km counts as lying there."""
    return 77 - 20 * np.log10(np.maximum(distance_km, MIN_KM))


def field_dbuv_m(
    distance_km: Floats, height_m: Floats, corrections_db: Floats, frequency_mhz: float, time_pct: int
) -> FloatArray:
    """The field of 1 W without a pattern. `corrections_db` is those for clearance less that for roughness."""
    curves = curves_dbuv_m(np.maximum(distance_km, FREE_SPACE_KM), height_m, frequency_mhz, time_pct)
    return np.where(
        np.asarray(distance_km) < FREE_SPACE_KM, free_space_dbuv_m(distance_km), curves - 30 + corrections_db
    )


def bound_dbuv_m(
    distance_km: Floats,
    antenna_m: Floats,
    effective_m: Floats,
    clearance_db: Floats,
    rx_height_m: float,
    frequency_mhz: float,
    time_pct: int,
    *,
    mobile: bool,
) -> FloatArray:
    """What the field of 1 W at a line cannot exceed, whatever the unknown ground is. Our own addition to the method.

    An unknown effective height is replaced by `antenna_m`, the height above sea level.
    """
    tx_m = np.where(np.isnan(effective_m), effective_height_m(antenna_m), effective_m)
    smooth_db = 0 if mobile else roughness_correction_db(SMOOTHEST_M, distance_km, frequency_mhz)
    height_m = curve_height_m(tx_m, effective_height_m(rx_height_m))
    return field_dbuv_m(distance_km, height_m, np.nan_to_num(clearance_db) - smooth_db, frequency_mhz, time_pct)
