"""The delta-Bullington diffraction of ITU-R P.1812-6 over land."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..units import FloatArray
from .p1812_path import P1812Section, SmoothEarth

CLEAR_NU = -0.78
_PERMITTIVITY, _CONDUCTIVITY = 22, 0.054  # of land; 18 × 0.003 S/m


class Bullington(NamedTuple):
    """`tangents` are the slopes of Section.tangents, or None where every point lies below the line."""

    tangents: tuple[float, float] | None
    nu: float
    knife_edge_db: float
    loss_db: float


class Diffraction(NamedTuple):
    """L_d for one earth radius."""

    earth_radius_km: float
    terrain: Bullington
    smooth: Bullington
    sphere_db: float

    @property
    def loss_db(self) -> float:
        return self.terrain.loss_db + max(0.0, self.sphere_db - self.smooth.loss_db)


def wavelength_m(frequency_ghz: float) -> float:
    return 0.2998 / frequency_ghz


def knife_edge_db(nu: float) -> float:
    """J(ν)"""
    return 6.9 + 20 * math.log10(math.hypot(nu - 0.1, 1) + nu - 0.1) if nu > CLEAR_NU else 0.0


def bullington(path: P1812Section, earth_radius_km: float, frequency_ghz: float) -> Bullington:
    over_line_m = path.over_line_m(earth_radius_km)
    if over_line_m.max() < 0:
        nu = float(path.nu(earth_radius_km, wavelength_m(frequency_ghz)).max())
        return bullington_of(path.distance_km, frequency_ghz, nu)
    return bullington_of(path.distance_km, frequency_ghz, path.tangents(over_line_m))


def bullington_of(d: float, frequency_ghz: float, edge: float | tuple[float, float]) -> Bullington:
    """`edge` is the greatest ν where every point lies below the line, and else the two tangents."""
    if isinstance(edge, tuple):
        tangents, nu = edge, math.sqrt(0.002 * d * edge[0] * edge[1] / wavelength_m(frequency_ghz))
    else:
        tangents, nu = None, edge
    edge_db = knife_edge_db(nu)
    return Bullington(tangents, nu, edge_db, edge_db + (1 - math.exp(-edge_db / 6)) * (10 + 0.02 * d))


def surface_admittance(earth_radius_km: float, frequency_ghz: float, vertical: bool) -> float:
    """K"""
    losses = _CONDUCTIVITY / frequency_ghz
    horizontal = 0.036 * (earth_radius_km * frequency_ghz) ** (-1 / 3) / math.hypot(_PERMITTIVITY - 1, losses) ** 0.5
    return horizontal * math.hypot(_PERMITTIVITY, losses) if vertical else horizontal


def first_term_db(d: float, tx_m: float, rx_m: float, a: float, f: float, vertical: bool) -> float:
    """F(a): the first term of the residue series, for d km on a sphere of a km at f GHz."""
    k = surface_admittance(a, f, vertical)
    beta = (1 + 1.6 * k**2 + 0.67 * k**4) / (1 + 4.5 * k**2 + 1.53 * k**4)
    x = 21.88 * beta * (f / a**2) ** (1 / 3) * d
    distance_db = 11 + 10 * math.log10(x) - 17.6 * x if x >= 1.6 else -20 * math.log10(x) - 5.6488 * x**1.425

    def height_gain_db(height_m: float) -> float:
        y = 0.9575 * beta**2 * (f**2 / a) ** (1 / 3) * height_m
        gain_db = 17.6 * math.sqrt(y - 1.1) - 5 * math.log10(y - 1.1) - 8 if y > 2 else 20 * math.log10(y + 0.1 * y**3)
        return max(gain_db, 2 + 20 * math.log10(k))

    return -distance_db - height_gain_db(tx_m) - height_gain_db(rx_m)


def sphere_db(d: float, tx_m: float, rx_m: float, a: float, f: float, vertical: bool) -> float:
    """S(a): the loss over a smooth sphere, with the antennas' heights above it."""
    roots = math.sqrt(tx_m) + math.sqrt(rx_m)
    if d >= math.sqrt(0.002 * a) * roots:
        return first_term_db(d, tx_m, rx_m, a, f, vertical)
    c, m = (tx_m - rx_m) / (tx_m + rx_m), 250 * d**2 / (a * (tx_m + rx_m))
    angle = math.acos(1.5 * c * math.sqrt(3 * m / (m + 1) ** 3))
    b = 2 * math.sqrt((m + 1) / (3 * m)) * math.cos(math.pi / 3 + angle / 3)
    d1, d2 = d * (1 + b) / 2, d * (1 - b) / 2
    clearance_m = ((tx_m - 500 * d1**2 / a) * d2 + (rx_m - 500 * d2**2 / a) * d1) / d
    required_m = 17.456 * math.sqrt(d1 * d2 * wavelength_m(f) / d)
    if clearance_m > required_m:
        return 0.0
    return (1 - clearance_m / required_m) * max(0.0, first_term_db(d, tx_m, rx_m, 500 * (d / roots) ** 2, f, vertical))


def delta_bullington(
    path: P1812Section,
    earth: SmoothEarth,
    cover_m: FloatArray,
    earth_radius_km: float,
    frequency_ghz: float,
    vertical: bool,
) -> Diffraction:
    tx_m, rx_m = earth.tx_diffraction_m, earth.rx_diffraction_m
    return Diffraction(
        earth_radius_km,
        bullington(replace(path, heights_m=path.heights_m + cover_m), earth_radius_km, frequency_ghz),
        bullington(P1812Section(path.x_km, np.zeros_like(path.x_km), tx_m, rx_m), earth_radius_km, frequency_ghz),
        sphere_db(path.distance_km, tx_m, rx_m, earth_radius_km, frequency_ghz, vertical),
    )
