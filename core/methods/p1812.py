"""ITU-R P.1812-6 for outdoor paths without sea or coast: climate, scatter, ducting and their blend.

Distances are in km, heights in m, angles in mrad and shares in %. What depends on the distance alone takes arrays too.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from ..units import FloatArray, Floats
from .p1812_diffraction import Diffraction, delta_bullington, wavelength_m
from .p1812_path import Horizons, P1812Section, SmoothEarth, horizons, smooth_earth

MIN_DISTANCE_KM, MAX_DISTANCE_KM = 0.25, 3000
MIN_FREQUENCY_MHZ, MAX_FREQUENCY_MHZ = 30, 6000
MIN_HEIGHT_M = 1.0
AUSTRIA_DELTA_N, AUSTRIA_N0 = 38.0, 324.0
EARTH_RADIUS_KM = 6371.0
RARE_EARTH_RADIUS_KM = 3 * EARTH_RADIUS_KM
"""a_β: the effective radius exceeded for β_0 % of the time."""
DIPOLES_DB = 4.3
"""The loss between dipoles is this much less than the basic loss."""
_NOTICEABLE_DB = 1.0

Mechanism = Literal["free_space", "diffraction", "troposcatter", "ducting"]


@dataclass(frozen=True)
class Conditions:
    """All that a prediction needs beside its path."""

    frequency_ghz: float
    time_pct: float = 50
    location_pct: float = 50
    location_sigma_db: float | None = None
    vertical: bool = False
    clutter_m: float = 0
    """R at every point, unless a prediction is given the cover of each."""
    delta_n: float = AUSTRIA_DELTA_N
    n0: float = AUSTRIA_N0

    @property
    def earth_radius_km(self) -> float:
        """a_e: the median effective radius."""
        return EARTH_RADIUS_KM * 157 / (157 - self.delta_n)

    @property
    def earth_radii_km(self) -> tuple[float, ...]:
        """a_e, and a_β unless half of the time is asked for."""
        return (self.earth_radius_km,) if self.time_pct == 50 else (self.earth_radius_km, RARE_EARTH_RADIUS_KM)

    def sigma_db(self, rx_height_m: float, cover_m: Floats | None = None) -> FloatArray:
        """The spread over locations: the stated one, or that of a 100 m square, which fades above the cover there."""
        above_m = rx_height_m - np.asarray(self.clutter_m if cover_m is None else cover_m)
        if self.location_sigma_db is not None:
            return np.full_like(above_m, self.location_sigma_db, float)
        return (0.52 + 0.024 * self.frequency_ghz) * 100**0.28 * np.clip(1 - above_m / 10, 0, 1)

    def location_db(self, sigma_db: FloatArray) -> FloatArray:
        """What the share of locations adds to the median loss."""
        return -sigma_db * float(inverse_normal(self.location_pct / 100))


class Ducting(NamedTuple):
    coupling_db: float
    """A: into and out of the duct, with the shielding of both sites."""
    angle_mrad: float
    """θ′"""
    log_time_pct: float
    """log β′. In the Alps β′ itself can be too small for a float."""
    gamma: float
    angle_db: float
    time_db: float

    @property
    def loss_db(self) -> float:
        return self.coupling_db + self.angle_db + self.time_db


class Blend(NamedTuple):
    """From the four mechanisms to the loss at half of the locations."""

    line_of_sight_db: float
    """L_0(p)"""
    diffracted_db: float
    """L_bd"""
    least_sight_db: float
    """L_min0"""
    least_ducted_db: float
    """L_mina"""
    short_weight: float
    """F_k"""
    sight_weight: float
    """F_j"""
    ducted_db: float
    """L_bda"""
    unscattered_db: float
    """L_bam"""
    combined_db: float
    """L_bc"""


@dataclass(frozen=True, eq=False)
class Losses:
    """A prediction with its intermediate values. Losses are between isotropic antennas."""

    conditions: Conditions
    path: P1812Section
    horizons: Horizons
    earth: SmoothEarth
    anomalous_pct: float
    """β_0"""
    time_weight: float
    """F_i"""
    median: Diffraction
    rare: Diffraction | None
    """For a_β; not needed at 50 % of the time."""
    free_space_db: float
    diffraction_db: float
    """L_dp, on top of free space. The other three mechanisms are whole losses."""
    troposcatter_db: float
    ducting: Ducting
    blend: Blend
    sigma_db: float
    location_db: float
    cover_m: FloatArray | None = None
    """R_i of each point, NaN where a raster has no data. None if the conditions' one height counts."""

    @property
    def too_short(self) -> bool:
        """Below the Recommendation's range, where free space alone counts."""
        return self.path.distance_km < MIN_DISTANCE_KM

    @property
    def basic_db(self) -> float:
        """L_b"""
        if self.too_short:
            return self.free_space_db
        return max(self.blend.line_of_sight_db, self.blend.combined_db + self.location_db)

    @property
    def ruling(self) -> Mechanism:
        """The mechanism with the greatest share in the result. Diffraction of under 1 dB counts as free space."""
        blend = self.blend
        if self.too_short:
            return "free_space"
        if self.troposcatter_db < blend.unscattered_db:
            return "troposcatter"
        if blend.least_ducted_db < blend.diffracted_db and (1 - blend.short_weight) * (1 - blend.sight_weight) > 0.5:
            return "ducting"
        return "diffraction" if self.diffraction_db >= _NOTICEABLE_DB else "free_space"

    def field_dbuv_m(self, erp_dbw: float) -> float:
        return 199.36 + 20 * math.log10(self.conditions.frequency_ghz) - self.basic_db + erp_dbw - 30


def step_count(distance_m: float) -> int:
    """Of a profile with equal steps of at most 100 m."""
    return max(4, math.ceil(round(distance_m / 100, 6)))


def inverse_normal(share: Floats) -> FloatArray:
    """Q: the value that a normal variable exceeds with this probability."""
    t = np.sqrt(-2 * np.log(np.minimum(share, 1 - share)))
    upper = t - (2.515516698 + 0.802853 * t + 0.010328 * t**2) / (1 + 1.432788 * t + 0.189269 * t**2 + 0.001308 * t**3)
    return np.sign(0.5 - share) * upper


def inland_share(distance_km: Floats) -> FloatArray:
    """τ"""
    return 1 - np.exp(-4.12e-4 * distance_km**2.41)


def anomalous_pct(distance_km: Floats, latitude_deg: float) -> FloatArray:
    """β_0: the share of time with a refractivity lapse of over 100 N-units per km near the ground."""
    tau, phi = inland_share(distance_km), abs(latitude_deg)
    mu = np.minimum(1, (10 ** (-distance_km / (16 - 6.6 * tau)) + 10 ** (-5 * (0.496 + 0.354 * tau))) ** 0.2)
    return 10 ** (1.67 - 0.015 * phi) * mu ** (0.065 + 0.0176 * phi) if phi <= 70 else 4.17 * mu**1.3


def time_weight(time_pct: float, anomalous_pct: Floats) -> FloatArray:
    """F_i: 0 for the median earth radius, 1 for the rare one."""
    return np.where(time_pct > anomalous_pct, inverse_normal(time_pct / 100) / inverse_normal(anomalous_pct / 100), 1)


def short_weight(distance_km: Floats) -> FloatArray:
    """F_k"""
    return (1 - np.tanh(1.5 * (distance_km - 20) / 20)) / 2


def free_space_db(distance_km: Floats, rise_m: float, frequency_ghz: float) -> FloatArray:
    """L_fs"""
    return 92.4 + 20 * math.log10(frequency_ghz) + 10 * np.log10(distance_km**2 + (rise_m / 1000) ** 2)


def troposcatter_db(distance_km: Floats, angle_mrad: float, given: Conditions) -> FloatArray:
    """L_bs"""
    frequency_db = 25 * math.log10(given.frequency_ghz) - 2.5 * math.log10(given.frequency_ghz / 2) ** 2
    time_db = 10.125 * math.log10(50 / given.time_pct) ** 0.7
    return 190.1 + frequency_db + 20 * np.log10(distance_km) + 0.573 * angle_mrad - 0.15 * given.n0 - time_db


def duct_frequency_db(f: float) -> float:
    """The part of A that depends on the frequency alone."""
    return 102.45 + 20 * math.log10(f) + (45.375 - 137 * f + 92.5 * f**2 if f < 0.5 else 0)


def duct_exponent(distance_km: Floats) -> FloatArray:
    """α"""
    return np.maximum(-3.4, -0.6 - 3.5e-9 * distance_km**3.1 * inland_share(distance_km))


def ducting(d: float, seen: Horizons, earth: SmoothEarth, anomalous_pct: float, given: Conditions) -> Ducting:
    """L_ba"""
    f, a = given.frequency_ghz, given.earth_radius_km
    coupling_db, angle_mrad = duct_frequency_db(f) + 20 * math.log10(seen.tx_km + seen.rx_km), 1000 * d / a
    for horizon_mrad, horizon_km in ((seen.tx_mrad, seen.tx_km), (seen.rx_mrad, seen.rx_km)):
        w = max(0.0, horizon_mrad - 0.1 * horizon_km)
        coupling_db += 20 * math.log10(1 + 0.361 * w * math.sqrt(f * horizon_km)) + 0.264 * w * f ** (1 / 3)
        angle_mrad += min(horizon_mrad, 0.1 * horizon_km)
    roots = math.sqrt(earth.tx_ducting_m) + math.sqrt(earth.rx_ducting_m)
    log_mu2 = min(0.0, float(duct_exponent(d)) * math.log10(500 * d**2 / (a * roots**2)))
    ln_mu3 = -4.6e-5 * max(0.0, earth.roughness_m - 10) * (43 + 6 * min(d - seen.tx_km - seen.rx_km, 40))
    log_beta = math.log10(anomalous_pct) + log_mu2 + ln_mu3 / math.log(10)
    gamma = 1.076 / (2.0058 - log_beta) ** 1.012
    gamma *= math.exp(-(9.51 - 4.8 * log_beta + 0.198 * log_beta**2) * 1e-6 * d**1.13)
    log_ratio = math.log10(given.time_pct) - log_beta
    time_db = -12 + (1.2 + 0.0037 * d) * log_ratio + 12 * 10 ** (gamma * log_ratio)
    return Ducting(coupling_db, angle_mrad, log_beta, gamma, 5e-5 * a * f ** (1 / 3) * angle_mrad, time_db)


def predict(
    x_km: FloatArray,
    ground_m: FloatArray,
    tx_height_m: float,
    rx_height_m: float,
    mid_lat: float,
    given: Conditions,
    cover_m: FloatArray | None = None,
) -> Losses:
    """For bare heights, none unknown, from transmitter to receiver. An antenna under 1 m counts as 1 m high.

    `cover_m` is the ground cover at each point; NaN counts as 0 m.
    """
    tx_height_m, rx_height_m = max(tx_height_m, MIN_HEIGHT_M), max(rx_height_m, MIN_HEIGHT_M)
    path = P1812Section(x_km, ground_m, float(ground_m[0]) + tx_height_m, float(ground_m[-1]) + rx_height_m)
    f = given.frequency_ghz
    seen = horizons(path, given.earth_radius_km, wavelength_m(f))
    earth = smooth_earth(path, seen)
    r_m = np.full(len(x_km), given.clutter_m) if cover_m is None else np.nan_to_num(cover_m)
    diffraction = [delta_bullington(path, earth, r_m, a, f, given.vertical) for a in given.earth_radii_km]
    sigma_db = given.sigma_db(rx_height_m, r_m[-1])
    spread = float(sigma_db), float(given.location_db(sigma_db))
    return replace(combine(path, seen, earth, diffraction, mid_lat, given, spread), cover_m=cover_m)


def combine(
    path: P1812Section,
    seen: Horizons,
    earth: SmoothEarth,
    diffraction: list[Diffraction],
    mid_lat: float,
    given: Conditions,
    spread: tuple[float, float],
) -> Losses:
    """All that needs no more of the profile. `diffraction` is for each earth radius, `spread` is σ and what it adds."""
    d, f, p = path.distance_km, given.frequency_ghz, given.time_pct
    median, rare = diffraction[0], diffraction[1] if len(diffraction) > 1 else None
    beta0 = float(anomalous_pct(d, mid_lat))
    f_i = float(time_weight(p, beta0)) if rare else 0.0
    l_fs = float(free_space_db(d, path.tx_m - path.rx_m, f))
    l_dp = median.loss_db + (f_i * (rare.loss_db - median.loss_db) if rare else 0)
    l_bs = float(troposcatter_db(d, seen.angular_distance_mrad, given))
    duct = ducting(d, seen, earth, beta0, given)

    focusing_db = 2.6 * (1 - math.exp(-0.1 * (seen.tx_km + seen.rx_km)))
    l_0p, l_0beta = (l_fs + focusing_db * math.log10(share / 50) for share in (p, beta0))
    l_50, l_bd = l_fs + median.loss_db, l_0p + l_dp
    l_min0 = l_bd if p < beta0 else l_50 + f_i * (l_0beta + l_dp - l_50)
    l_mina = 2.5 * float(np.logaddexp(duct.loss_db / 2.5, l_0p / 2.5))
    f_k, f_j = float(short_weight(d)), (1 - math.tanh(2.4 * (seen.angular_distance_mrad - 0.3) / 0.3)) / 2
    l_bda = l_bd if l_mina > l_bd else l_mina + f_k * (l_bd - l_mina)
    l_bam = l_bda + f_j * (l_min0 - l_bda)
    l_bc = min(l_bs, l_bam) - 5 * math.log10(1 + 10 ** (-0.2 * abs(l_bs - l_bam)))
    blend = Blend(l_0p, l_bd, l_min0, l_mina, f_k, f_j, l_bda, l_bam, l_bc)
    return Losses(given, path, seen, earth, beta0, f_i, median, rare, l_fs, l_dp, l_bs, duct, blend, *spread)
