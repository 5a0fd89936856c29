"""Losses along radials for the models that go by effective height, from tables over height and distance."""

import numpy as np

from ..methods.anlage2 import EARTH_DIAMETER_M
from ..methods.anlage3 import MEAN_LAST, STEP_M, running_effective_height_m
from ..units import FloatArray
from .paths import Paths

# Even in arsinh(h / 10 m): fine near the ground, coarse far up.
_HEIGHT_STEP, _HEIGHT_NODES = 0.04, 190
HEIGHTS_M = 10 * np.sinh(np.arange(-_HEIGHT_NODES, _HEIGHT_NODES + 1) * _HEIGHT_STEP)[:, None]


def distances_m(samples: int) -> FloatArray:
    return np.maximum(np.arange(samples), 1) * STEP_M


def by_effective_height(paths: Paths, table_db: FloatArray, ground_m: FloatArray) -> tuple[FloatArray, FloatArray]:
    """`table_db` has a row for each of HEIGHTS_M and a column for each sample."""
    from . import kernels

    heights_m = running_effective_height_m(ground_m[:, : MEAN_LAST + 1], paths.antenna_m, paths.height_m)
    loss_db = np.zeros_like(ground_m)
    kernels.look_up(table_db, np.arcsinh(heights_m / 10) / _HEIGHT_STEP + _HEIGHT_NODES, loss_db)
    kernels.blank_from_unknown(ground_m, loss_db)
    x_m = distances_m(paths.samples).astype(np.float32)
    return loss_db, (ground_m + (paths.rx_height_m - paths.antenna_m)) / x_m - x_m / EARTH_DIAMETER_M


def effective_heights_m(paths: Paths, ground_m: FloatArray) -> FloatArray:
    """Each radial's h_eff at its end."""
    stretch_m = ground_m[:, : min(MEAN_LAST + 1, paths.samples - 1)]
    return running_effective_height_m(stretch_m, paths.antenna_m, paths.height_m)[:, -1]
