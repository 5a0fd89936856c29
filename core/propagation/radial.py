"""The three propagation models, as losses over free space along bundles of radials."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..broadcast import result as broadcast
from ..geodesy import Point
from ..methods import p1546 as curves
from ..methods.anlage2 import EARTH_DIAMETER_M, diffraction_loss_db
from ..methods.anlage3 import CORRECTION_ROUGHNESS_M, MEAN_LAST, roughness_correction_db, running_effective_height_m
from ..terrain.profiles import STEP_M
from ..terrain.rasters import LOWEST_M
from ..units import FloatArray
from . import kernels

# The height models are tabulated at heights that are even in arsinh(h / 10 m): fine near the ground, coarse far up.
_HEIGHT_STEP, _HEIGHT_NODES = 0.04, 190
_TABLE_HEIGHTS_M = 10 * np.sinh(np.arange(-_HEIGHT_NODES, _HEIGHT_NODES + 1) * _HEIGHT_STEP)[:, None]
_ROUGHNESS_STEP_M = 2


@dataclass(frozen=True)
class Paths:
    """All that the paths from a site depend on. Power, antenna, service and colours are not among it."""

    site: Point
    height_m: float
    antenna_m: float
    frequency_mhz: float
    rx_height_m: float
    radius_m: float
    model: str
    time_pct: int

    @property
    def samples(self) -> int:
        return int(self.radius_m / STEP_M) + 2


Model = Callable[[FloatArray], tuple[FloatArray, FloatArray]]
"""From ground heights to the loss in dB (NaN from the first unknown ground on) and the slope of view at the site."""


def model_for(paths: Paths) -> Model:
    if paths.model == "diffraction":
        return lambda ground_m: _diffraction(paths, ground_m)
    tables = _tables(paths.model, paths.frequency_mhz, paths.rx_height_m, paths.time_pct, paths.samples)
    return lambda ground_m: _by_effective_height(paths, ground_m, *tables)


def _diffraction(paths: Paths, ground_m: FloatArray) -> tuple[FloatArray, FloatArray]:
    nu, slope = np.empty_like(ground_m), np.empty_like(ground_m)
    kernels.diffract(ground_m, paths.antenna_m, paths.rx_height_m, paths.frequency_mhz * 1e6, nu, slope)
    return np.where(nu == np.float32(kernels.FREE_NU), 0, diffraction_loss_db(nu)), slope


def _distances_m(samples: int) -> FloatArray:
    return np.maximum(np.arange(samples), 1) * STEP_M


@lru_cache(maxsize=4)
def _tables(
    model: str, frequency_mhz: float, rx_height_m: float, time_pct: int, samples: int
) -> tuple[FloatArray, FloatArray | None]:
    """By distance: the loss at each tabulated height and, for the curves, the correction at each Δh."""
    distances_km = _distances_m(samples) / 1000
    if model == "table":
        loss_db = broadcast.table_loss_db(distances_km, _TABLE_HEIGHTS_M) + broadcast.band_loss_db(frequency_mhz)
        return loss_db.astype(np.float32), None
    field_dbuv_m = curves.uncorrected_field_dbuv_m(frequency_mhz, distances_km, _TABLE_HEIGHTS_M, time_pct, rx_height_m)
    roughness_m = np.arange(0.0, CORRECTION_ROUGHNESS_M[-1] + _ROUGHNESS_STEP_M, _ROUGHNESS_STEP_M)[:, None]
    return (
        (broadcast.free_space_dbuv_m(30, distances_km) - field_dbuv_m).astype(np.float32),
        roughness_correction_db(roughness_m, distances_km, frequency_mhz).astype(np.float32),
    )


def _sorting_order(ground_m: FloatArray) -> np.ndarray:
    """As argsort to 1/64 m, but several times as fast: each height is sorted with its index in the low bits."""
    index_bits = ground_m.shape[1].bit_length()
    keys = (np.fmax(ground_m - LOWEST_M, 0) * 64).astype(np.uint32) << index_bits
    keys |= np.arange(ground_m.shape[1], dtype=np.uint32)
    keys.sort(axis=1)
    return keys & ((1 << index_bits) - 1)


def _by_effective_height(
    paths: Paths, ground_m: FloatArray, by_height_db: FloatArray, by_roughness_db: FloatArray | None
) -> tuple[FloatArray, FloatArray]:
    heights_m = running_effective_height_m(ground_m[:, : MEAN_LAST + 1], paths.antenna_m, paths.height_m)
    loss_db = np.zeros_like(ground_m)
    kernels.look_up(by_height_db, np.arcsinh(heights_m / 10) / _HEIGHT_STEP + _HEIGHT_NODES, loss_db)
    if by_roughness_db is not None:
        roughness_m = np.zeros_like(ground_m)
        kernels.running_roughness(ground_m, _sorting_order(ground_m), roughness_m)
        kernels.look_up(by_roughness_db, roughness_m / _ROUGHNESS_STEP_M, loss_db)
        least_db = float(broadcast.free_space_dbuv_m(30, 1.0) - curves.max_field_dbuv_m(1.0))
        np.maximum(loss_db, least_db, out=loss_db)
    kernels.blank_from_unknown(ground_m, loss_db)
    x_m = _distances_m(paths.samples).astype(np.float32)
    return loss_db, (ground_m + (paths.rx_height_m - paths.antenna_m)) / x_m - x_m / EARTH_DIAMETER_M


def effective_heights_m(paths: Paths, ground_m: FloatArray) -> FloatArray:
    """Each radial's h_eff at its end."""
    stretch_m = ground_m[:, : min(MEAN_LAST + 1, paths.samples - 1)]
    return running_effective_height_m(stretch_m, paths.antenna_m, paths.height_m)[:, -1]
