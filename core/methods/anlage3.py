"""Effective antenna height, terrain roughness and its correction, BFV Anlage 3.

`ground_m` holds bare heights at whole multiples of 100 m, starting at the site.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..datafiles import read_toml
from ..lazy import cached_property
from ..units import FloatArray, Floats

STEP_M = 100.0
MEAN_FIRST, MEAN_LAST = 10, 150
ROUGHNESS_FROM_M = 10_000
ROUGHNESS_MARGIN_M = 4_500
ROUGHNESS_END_M = 25_000
_CORRECTION = read_toml("roughness_correction.toml")
CORRECTION_ROUGHNESS_M: list[float] = _CORRECTION["roughness_m"]


def running_effective_height_m(ground_m: FloatArray, antenna_m: float, height_m: float) -> FloatArray:
    """h_eff of the path that ends at each sample, along the last axis. `antenna_m` is above sea level."""
    stretch_m = ground_m[..., MEAN_FIRST : MEAN_LAST + 1]
    averaged_m = antenna_m - stretch_m.cumsum(axis=-1) / np.arange(1, stretch_m.shape[-1] + 1)
    heights_m = np.full(ground_m.shape, height_m, ground_m.dtype)
    heights_m[..., MEAN_FIRST : MEAN_LAST + 1] = averaged_m
    heights_m[..., MEAN_LAST + 1 :] = heights_m[..., MEAN_LAST : MEAN_LAST + 1] if averaged_m.shape[-1] > 140 else 0
    return heights_m


def mean_terrain_m(ground_m: FloatArray) -> float | None:
    """h_m, section 2; None on a path under 1 km."""
    return float(ground_m[MEAN_FIRST : MEAN_LAST + 1].mean()) if len(ground_m) > MEAN_FIRST else None


@dataclass(frozen=True)
class Roughness:
    """`high_m` is exceeded by 10 % of the stretches' samples, `low_m` by 90 %."""

    stretches_m: tuple[tuple[float, float], ...]
    count: int
    rank: int
    high_m: float
    low_m: float

    @property
    def delta_m(self) -> float:
        return self.high_m - self.low_m


def roughness(ground_m: FloatArray, distance_m: float) -> Roughness | None:
    """Δh, section 3, with the ranks of HCM's program; None below 10 km."""
    if distance_m < ROUGHNESS_FROM_M:
        return None
    first_m, last_m = ROUGHNESS_MARGIN_M, distance_m - ROUGHNESS_MARGIN_M
    stretches_m: tuple[tuple[float, float], ...] = ((first_m, last_m),)
    if distance_m > 2 * ROUGHNESS_END_M:
        stretches_m = (first_m, ROUGHNESS_END_M), (distance_m - ROUGHNESS_END_M, last_m)
    parts = [ground_m[math.ceil(round(a / STEP_M, 6)) : math.floor(round(b / STEP_M, 6)) + 1] for a, b in stretches_m]
    heights_m = np.sort(np.concatenate(parts))
    count = len(heights_m)
    rank = (count + 5) // 10
    return Roughness(stretches_m, count, rank, float(heights_m[count - rank - 1]), float(heights_m[rank - 1]))


def correction_rows_db(roughness_m: Floats, frequency_mhz: float) -> tuple[FloatArray, FloatArray]:
    """The correction from 50 to 100 km, and from 200 km on."""
    rows = _CORRECTION["up_to_300_mhz" if frequency_mhz <= 300 else "above_300_mhz"]
    near_db, far_db = (
        np.interp(roughness_m, CORRECTION_ROUGHNESS_M, rows[k]) for k in ("from_50_to_100_km", "at_200_km")
    )
    return np.asarray(near_db), np.asarray(far_db)


def roughness_correction_db(roughness_m: Floats, distance_km: Floats, frequency_mhz: float) -> FloatArray:
    """Figures 1 and 2. It is subtracted from a field strength."""
    near_db, far_db = correction_rows_db(roughness_m, frequency_mhz)
    near_weight = np.interp(distance_km, [10, 50, 100, 200], [0, 1, 1, 0])
    return near_db * near_weight + far_db * np.interp(distance_km, [100, 200], [0, 1]) + 0.0


@dataclass(frozen=True, eq=False)
class Radial:
    """One direction from an antenna that stands `height_m` above ground of `site_m`."""

    azimuth_deg: float
    distance_m: float
    samples_m: FloatArray
    site_m: float
    height_m: float
    frequency_mhz: float

    @property
    def antenna_m(self) -> float:
        """h_n, above sea level."""
        return self.site_m + self.height_m

    @cached_property
    def mean_terrain_m(self) -> float | None:
        return mean_terrain_m(self.samples_m)

    @property
    def effective_height_m(self) -> float:
        return self.height_m if self.mean_terrain_m is None else self.antenna_m - self.mean_terrain_m

    @cached_property
    def roughness(self) -> Roughness | None:
        return roughness(self.samples_m, self.distance_m)

    @property
    def roughness_m(self) -> float | None:
        return self.roughness.delta_m if self.roughness else None

    @cached_property
    def roughness_correction_db(self) -> float:
        return self.correction_at_db(self.distance_m / 1000)

    def correction_at_db(self, distance_km: float) -> float:
        delta_m = self.roughness_m
        return 0.0 if delta_m is None else float(roughness_correction_db(delta_m, distance_km, self.frequency_mhz))
