"""A terrain section, its substitute obstacle and its losses, BFV Anlage 2.

The constants are the printed ones, not the exact ones.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..lazy import cached_property
from ..units import FloatArray, Floats

FRESNEL_FACTOR = 1.73e4
EARTH_DIAMETER_M = 17e6
NU_FACTOR = 8.16e-5
ALLOWANCE_M = 10.0
ALLOWANCE_FROM_M = 1000.0
MAX_LOSS_DB = 40.0
MAX_NU = 23.92
_ROUNDING_M = 1e-6


def fresnel_radius_m(x_m: Floats, distance_m: float, frequency_hz: float) -> FloatArray:
    """Radius of the first Fresnel zone, eq. (1)."""
    return FRESNEL_FACTOR * np.sqrt(x_m * (distance_m - x_m) / (frequency_hz * distance_m))


def earth_bulge_m(x_m: FloatArray, distance_m: float) -> FloatArray:
    """Eq. (2)."""
    return x_m * (distance_m - x_m) / EARTH_DIAMETER_M


def free_space_loss_db(distance_m: float, frequency_hz: float) -> float:
    """Between two half-wave dipoles: the first three terms of eq. (3)."""
    return -152 + 20 * math.log10(distance_m) + 20 * math.log10(frequency_hz)


def diffraction_parameter(h_m: Floats, a_m: Floats, b_m: Floats, frequency_hz: float) -> FloatArray:
    """ν, eq. (4)."""
    return NU_FACTOR * h_m * np.sqrt(frequency_hz * (1 / a_m + 1 / b_m))


def diffraction_loss_db(nu: Floats) -> FloatArray:
    """a_m, eq. (6); 20 log(√(ν² + 1) + ν) is a multiple of arsinh ν."""
    return np.where(nu <= -1, -1.26, np.where(nu > MAX_NU, MAX_LOSS_DB, 6.4 + 20 / math.log(10) * np.arcsinh(nu)))


def elevation_deg(slope: Floats, distance_m: Floats) -> FloatArray:
    """The angle over the local horizontal of a direction with this slope in the section's drawing."""
    return np.degrees(np.arctan(slope - distance_m / EARTH_DIAMETER_M))


@dataclass(frozen=True)
class Obstacle:
    """The substitute obstacle M: `a_m` from T, `b_m` from R, `h_m` over the line between them."""

    a_m: float
    b_m: float
    h_m: float
    top_m: float
    nu: float
    loss_db: float


@dataclass(frozen=True, eq=False)
class Section:
    """A profile from T to R. `tx_m` and `rx_m` are the antennas' heights above sea level."""

    x_m: FloatArray
    ground_m: FloatArray
    tx_m: float
    rx_m: float
    frequency_hz: float

    @property
    def distance_m(self) -> float:
        return float(self.x_m[-1])

    @cached_property
    def bulge_m(self) -> FloatArray:
        return earth_bulge_m(self.x_m, self.distance_m)

    @cached_property
    def surface_m(self) -> FloatArray:
        """Ground, earth bulge and the allowance for what stands on the ground."""
        from_ends_m = np.minimum(self.x_m, self.distance_m - self.x_m)
        return self.ground_m + self.bulge_m + ALLOWANCE_M * (from_ends_m >= ALLOWANCE_FROM_M - _ROUNDING_M)

    @cached_property
    def line_m(self) -> FloatArray:
        return self.tx_m + (self.rx_m - self.tx_m) * self.x_m / self.distance_m

    @cached_property
    def radius_m(self) -> FloatArray:
        return fresnel_radius_m(self.x_m, self.distance_m, self.frequency_hz)

    @cached_property
    def over_line_m(self) -> FloatArray:
        return self.surface_m - self.line_m

    @cached_property
    def intruding(self) -> np.ndarray:
        """The interior points that reach into the first Fresnel zone."""
        inside = self.over_line_m > -self.radius_m
        inside[[0, -1]] = False
        return inside

    @property
    def tightest(self) -> int:
        """The interior point that is highest in units of the Fresnel radius, and so has the greatest ν."""
        return 1 + int((self.over_line_m[1:-1] / self.radius_m[1:-1]).argmax())

    @property
    def line_of_sight(self) -> bool:
        return bool(self.over_line_m[1:-1].max() <= 0)

    def obstacle(self, tangents: str = "obstacles") -> Obstacle | None:
        """None when the zone is free. The readings differ only while nothing rises above the line."""
        if not self.intruding.any():
            return None
        d_m = self.distance_m
        chosen = self.intruding if tangents == "obstacles" else slice(1, -1)
        x_m, h_m = self.x_m[chosen], self.over_line_m[chosen]
        touching = abs(h_m.max()) < _ROUNDING_M
        if touching or (tangents == "deepest" and self.line_of_sight):
            a_m, height_m = float(self.x_m[self.tightest]), 0.0 if touching else float(self.over_line_m[self.tightest])
        else:
            slope_tx, slope_rx = float((h_m / x_m).max()), float((h_m / (d_m - x_m)).max())
            a_m = d_m * slope_rx / (slope_tx + slope_rx)
            height_m = slope_tx * a_m
        nu = float(diffraction_parameter(height_m, a_m, d_m - a_m, self.frequency_hz))
        top_m = height_m + self.tx_m + (self.rx_m - self.tx_m) * a_m / d_m
        return Obstacle(a_m, d_m - a_m, height_m, top_m, nu, float(diffraction_loss_db(nu)))

    def elevations_deg(self, obstacle: Obstacle | None) -> tuple[float, float]:
        """Where T and R look: at each other, or at the tip M if it rises above the line."""
        d_m = self.distance_m
        if obstacle and obstacle.h_m > 0:
            slopes = (obstacle.top_m - self.tx_m) / obstacle.a_m, (obstacle.top_m - self.rx_m) / obstacle.b_m
        else:
            slopes = (self.rx_m - self.tx_m) / d_m, (self.tx_m - self.rx_m) / d_m
        return float(elevation_deg(slopes[0], d_m)), float(elevation_deg(slopes[1], d_m))

    def needed_rise_m(self, at_tx: bool, *, free_zone: bool) -> float:
        """How far one antenna must rise for line of sight or a free zone; negative if it could sink."""
        excess_m = self.over_line_m + self.radius_m * free_zone
        lever = 1 - self.x_m / self.distance_m if at_tx else self.x_m / self.distance_m
        return float((excess_m[1:-1] / lever[1:-1]).max())
