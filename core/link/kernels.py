"""Anlage 2 from one antenna to very many others. The constants repeat those of methods/anlage2.py: see jit.py."""

import math

import numpy as np

from ..jit import kernel
from ..units import FloatArray

TANGENTS = "obstacles", "profile", "deepest"
_PROFILE, _DEEPEST = 1, 2
FREE_NU = -1e9
_AXIS_M, _ECCENTRICITY_2 = 6378137.0, 0.00669437999014


@kernel
def _height_m(ground_m: FloatArray, row: float, col: float) -> float:
    top, left = np.uint32(row), np.uint32(col)
    bottom, far = np.uint32(top + 1), np.uint32(left + 1)
    upper = ground_m[top, left] + (ground_m[top, far] - ground_m[top, left]) * (col - left)
    lower = ground_m[bottom, left] + (ground_m[bottom, far] - ground_m[bottom, left]) * (col - left)
    return float(upper + (lower - upper) * (row - top))


@kernel
def _course(lat: float, lon: float, to_lat: float, to_lon: float) -> tuple[float, float]:
    """Distance and azimuth by Gauss's mid-latitude formulas."""
    north, east, middle = math.radians(to_lat - lat), math.radians(to_lon - lon), math.radians(lat + to_lat) / 2
    sin, flattened = math.sin(middle), 1 - _ECCENTRICITY_2 * math.sin(middle) ** 2
    across_m = _AXIS_M / math.sqrt(flattened)
    north_m = north * across_m * (1 - _ECCENTRICITY_2) / flattened * (1 - east**2 * (2 + sin**2) / 24)
    east_m = east * across_m * math.cos(middle) * (1 + (north**2 - (east * sin) ** 2) / 24)
    return math.hypot(north_m, east_m), math.degrees(math.atan2(east_m, north_m) - east * sin / 2)


@kernel
def courses(lat: float, lon: float, to_lat: FloatArray, to_lon: FloatArray) -> FloatArray:
    """Rows of distance and azimuth."""
    found = np.empty((len(to_lat), 2))
    for index in range(len(to_lat)):
        found[index, 0], found[index, 1] = _course(lat, lon, to_lat[index], to_lon[index])
    return found


@kernel
def survey(
    ground_m: FloatArray,
    frame: tuple[float, float, float],
    start: tuple[float, float, float],
    ends: FloatArray,
    frequency_hz: float,
    tangents: int,
) -> FloatArray:
    """`ground_m` is a grid from `frame`'s latitude and longitude north- and eastwards, with its step in degrees.

    `start` and the rows of `ends` are latitude, longitude and the antenna's height above sea level. Each row returned
    holds the distance, the azimuth, ν and the slope at which the start looks; ν is NaN over unknown ground.
    Geodesics are taken to second order in latitude and longitude.
    """
    south, west, cell_deg = frame
    lat, lon, start_m = start
    first_row, first_col = (lat - south) / cell_deg, (lon - west) / cell_deg
    last_row, last_col = ground_m.shape[0] - 1.001, ground_m.shape[1] - 1.001
    found = np.empty((len(ends), 4))
    for index in range(len(ends)):
        north, east = math.radians(ends[index, 0] - lat), math.radians(ends[index, 1] - lon)
        sin, cos = math.sin(math.radians(lat) + north / 2), math.cos(math.radians(lat) + north / 2)
        d_m, azimuth_deg = _course(lat, lon, ends[index, 0], ends[index, 1])
        rows, cols = math.degrees(north) / cell_deg, math.degrees(east) / cell_deg
        row_bow, col_bow = cols * east * sin * cos / 2, -cols * north * sin / cos
        steps, rise_m = max(2, math.ceil(d_m / 100)), ends[index, 2] - start_m
        bulge_m, zone_m2 = d_m * d_m / 17e6, 1.73e4**2 * d_m / frequency_hz
        from_start = from_end = deepest = -math.inf
        intrudes, total_m = False, rise_m
        for step in range(1, steps):
            t = step / steps
            arch = t * (1 - t)
            row = min(max(first_row + rows * t + row_bow * arch, 0.0), last_row)
            col = min(max(first_col + cols * t + col_bow * arch, 0.0), last_col)
            allowance_m = 10.0 if min(t, 1 - t) * d_m >= 1000 else 0.0
            h_m = _height_m(ground_m, row, col) + allowance_m + bulge_m * arch - start_m - rise_m * t
            total_m += h_m
            inside = h_m * abs(h_m) > -zone_m2 * arch
            intrudes |= inside
            if inside or tangents == _PROFILE:
                lever = h_m / arch
                from_start, from_end = max(from_start, lever * (1 - t)), max(from_end, lever * t)
                deepest = max(deepest, lever * abs(h_m))
        nu, slope = FREE_NU, rise_m / d_m
        if intrudes:
            square_m2 = deepest if tangents == _DEEPEST and from_start <= 0 else from_start * abs(from_end)
            nu = math.copysign(8.16e-5 * math.sqrt(frequency_hz * abs(square_m2) / d_m), square_m2)
            slope += max(0.0, from_start) / d_m
        found[index, 0], found[index, 1] = d_m, azimuth_deg
        found[index, 2], found[index, 3] = math.nan if math.isnan(total_m) else nu, slope
    return found
