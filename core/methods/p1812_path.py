"""What ITU-R P.1812-6 reads from a profile: the horizons and the smooth earth.

Distances are in km, heights in m above sea level and angles in mrad.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..units import FloatArray


@dataclass(frozen=True, eq=False)
class P1812Section:
    """Heights at distances from the transmitter, both ends included, and the two antennas."""

    x_km: FloatArray
    heights_m: FloatArray
    tx_m: float
    rx_m: float

    @property
    def distance_km(self) -> float:
        return float(self.x_km[-1])

    def over_line_m(self, earth_radius_km: float) -> FloatArray:
        """u_i: how far the interior points rise above the line between the antennas."""
        x, d = self.x_km[1:-1], self.distance_km
        line_m = self.tx_m + (self.rx_m - self.tx_m) * x / d
        return self.heights_m[1:-1] + 500 * x * (d - x) / earth_radius_km - line_m

    def nu(self, earth_radius_km: float, wavelength_m: float) -> FloatArray:
        """ν_i of the interior points."""
        x, d = self.x_km[1:-1], self.distance_km
        return self.over_line_m(earth_radius_km) * np.sqrt(0.002 * d / (wavelength_m * x * (d - x)))

    def tangents(self, over_line_m: FloatArray) -> tuple[float, float]:
        """The steepest slopes against the line in m/km, from the transmitter and from the receiver."""
        x = self.x_km[1:-1]
        return float(np.max(over_line_m / x)), float(np.max(over_line_m / (self.distance_km - x)))


class Horizons(NamedTuple):
    """In line of sight each antenna looks at the other, and both horizons are the point of the greatest ν."""

    line_of_sight: bool
    tx_index: int
    rx_index: int
    tx_mrad: float
    """θ_t"""
    rx_mrad: float
    """θ_r"""
    tx_km: float
    """d_lt"""
    rx_km: float
    """d_lr, from the receiver."""
    angular_distance_mrad: float
    """θ"""


class SmoothEarth(NamedTuple):
    """The antennas' heights over the straight line fitted to the profile."""

    tx_fit_m: float
    """h_st"""
    rx_fit_m: float
    """h_sr"""
    tx_diffraction_m: float
    """h_te"""
    rx_diffraction_m: float
    """h_re"""
    tx_ducting_m: float
    rx_ducting_m: float
    roughness_m: float
    """h_m: the highest ground over the line between the horizons."""


def _last_greatest(values: FloatArray) -> int:
    return len(values) - 1 - int(np.argmax(values[::-1]))


def horizons(path: P1812Section, earth_radius_km: float, wavelength_m: float) -> Horizons:
    def seen_mrad(higher_m: FloatArray, away_km: FloatArray) -> FloatArray:
        return 1000 * np.arctan(higher_m / (1000 * away_km) - away_km / (2 * earth_radius_km))

    x, d, interior_m = path.x_km, path.distance_km, path.heights_m[1:-1]
    from_tx = seen_mrad(np.append(interior_m, path.rx_m) - path.tx_m, x[1:])
    from_rx = seen_mrad(np.append(path.tx_m, interior_m) - path.rx_m, d - x[:-1])
    line_of_sight = bool(from_tx[:-1].max() <= from_tx[-1])
    if line_of_sight:
        tx_index = rx_index = 1 + _last_greatest(path.nu(earth_radius_km, wavelength_m))
        tx_mrad, rx_mrad = float(from_tx[-1]), float(from_rx[0])
    else:
        tx_index, rx_index = 1 + int(np.argmax(from_tx[:-1])), 1 + _last_greatest(from_rx[1:])
        tx_mrad, rx_mrad = float(from_tx[tx_index - 1]), float(from_rx[rx_index])
    angle_mrad = 1000 * d / earth_radius_km + tx_mrad + rx_mrad
    tx_km, rx_km = float(x[tx_index]), d - float(x[rx_index])
    return Horizons(line_of_sight, tx_index, rx_index, tx_mrad, rx_mrad, tx_km, rx_km, angle_mrad)


def smooth_earth(path: P1812Section, seen: Horizons) -> SmoothEarth:
    x, h, d = path.x_km, path.heights_m, path.distance_km
    v1 = float(np.diff(x) @ (h[1:] + h[:-1]))
    v2 = float(np.diff(x) @ (h[1:] * (2 * x[1:] + x[:-1]) + h[:-1] * (x[1:] + 2 * x[:-1])))
    tx_fit_m, rx_fit_m = (2 * v1 * d - v2) / d**2, (v2 - v1 * d) / d**2
    tx_ground_m, rx_ground_m = float(h[0]), float(h[-1])

    tx_lowered_m, rx_lowered_m = tx_fit_m, rx_fit_m
    over_line_m = path.over_line_m(math.inf)
    if (highest_m := float(over_line_m.max())) > 0:
        from_tx, from_rx = path.tangents(over_line_m)
        tx_lowered_m -= highest_m * from_tx / (from_tx + from_rx)
        rx_lowered_m -= highest_m * from_rx / (from_tx + from_rx)

    tx_base_m, rx_base_m = min(tx_fit_m, tx_ground_m), min(rx_fit_m, rx_ground_m)
    first, last = sorted((seen.tx_index, seen.rx_index))  # on a straight slope, rounding can swap them
    over_base_m = h - (tx_base_m + (rx_base_m - tx_base_m) * x / d)
    return SmoothEarth(
        tx_fit_m,
        rx_fit_m,
        path.tx_m - min(tx_lowered_m, tx_ground_m),
        path.rx_m - min(rx_lowered_m, rx_ground_m),
        path.tx_m - tx_base_m,
        path.rx_m - rx_base_m,
        float(over_base_m[first : last + 1].max()),
    )
