"""An invented landscape for trying the app without data.

It lies in the open Atlantic, so the coordinates of a real site never get invented heights. Saved scenarios rest on
these heights: a change to them needs a new `identity`.
"""

from functools import cache

import numpy as np
from affine import Affine

from ..geodesy import Point
from ..units import FloatArray
from .lattice import blend
from .model import Terrain, TerrainInfo
from .rasters import ArrayRaster

INFO = TerrainInfo(
    kind="practice",
    name="Übungsgelände (nicht real)",
    identity="practice-1",
    credit="erfundene Landschaft, von Funkplaner erzeugt",
)
SEED = 1961
NORTH_DEG, WEST_DEG = 48.4, -21.3
_CELLS = 2048
_CELL_LAT_DEG, _CELL_LON_DEG = 1 / 1200, 1 / 800
_WIDTH_M = 190_000
_NEIGHBOURS = [(down, right) for down in (-1, 0, 1) for right in (-1, 0, 1) if down or right]


def _doubled(values: FloatArray) -> FloatArray:
    """The grid with a mean inserted between all neighbours."""
    finer = np.empty((2 * len(values) - 1,) * 2)
    finer[::2, ::2] = values
    finer[1::2, ::2] = (values[1:] + values[:-1]) / 2
    finer[:, 1::2] = (finer[:, 2::2] + finer[:, :-2:2]) / 2
    return finer


def _ramp(values: FloatArray, low: float, high: float) -> FloatArray:
    """A smooth rise from 0 at `low` to 1 at `high`."""
    part = np.clip((values - low) / (high - low), 0, 1)
    return part * part * (3 - 2 * part)


def _drainage(heights_m: FloatArray, random: np.random.RandomState) -> tuple[np.ndarray, FloatArray]:
    """For each cell, a steeply lower neighbour and the distance to it in cells. Rivers leave at the northern edge."""
    size = len(heights_m)
    padded = np.pad(heights_m, 1, constant_values=np.inf)
    steepest, offset, length = np.zeros((size, size)), np.zeros((size, size), int), np.zeros((size, size))
    for down, right in _NEIGHBOURS:
        step = np.sqrt(down * down + right * right)
        drop = heights_m - padded[1 + down : 1 + down + size, 1 + right : 1 + right + size]
        slope = drop / step * random.uniform(0.25, 1, (size, size))
        better = slope > steepest
        better[0] = False
        steepest[better], offset[better], length[better] = slope[better], down * size + right, step
    return np.arange(size * size) + offset.ravel(), length.ravel()


def _eroded(receiver: np.ndarray, rise_m: FloatArray, cell_km2: float) -> FloatArray:
    """Heights at which rivers balance the uplift: the slope falls with the root of the area drained."""
    outside = len(receiver)
    jumps = [np.append(np.where(receiver == np.arange(outside), outside, receiver), outside)]
    while jumps[-1].min() < outside:  # each entry leads twice as far downstream as the one before
        jumps.append(jumps[-1][jumps[-1]])
    area_km2 = np.full(outside + 1, cell_km2)
    for jump in jumps:
        area_km2 += np.bincount(jump, area_km2)
    heights_m = np.append(rise_m / (np.sqrt(area_km2[:-1] + 1) + area_km2[:-1] / 25), 0)
    for jump in jumps:
        heights_m += heights_m[jump]
    return heights_m[:-1]


def _enlarged(values: FloatArray, cells: int) -> FloatArray:
    from PIL import Image  # slow to import

    return np.asarray(Image.fromarray(values.astype(np.float32)).resize((cells, cells), Image.Resampling.BICUBIC))


def _bent(heights_m: FloatArray, random: np.random.RandomState) -> FloatArray:
    """Shifted by smooth noise, so that valleys wind and leave the grid's eight directions."""
    size = len(heights_m)

    def wandering(straight: FloatArray) -> FloatArray:
        waves = ((7, 22), (19, 9), (47, 3.6), (113, 1.3))
        shift = sum(_enlarged(reach * random.uniform(-1, 1, (count, count)), size) for count, reach in waves)
        return np.clip(straight + shift, 0, size - 1.001)

    steps = np.linspace(30, size - 31, size, dtype=np.float32)
    (down, top), (right, left) = np.modf(wandering(steps[:, None])), np.modf(wandering(steps))
    first = top.astype(int) * size + left.astype(int)
    return blend([heights_m.take(first + offset) for offset in (0, 1, size, size + 1)], down, right)


def generate_heights_m(seed: int = SEED) -> FloatArray:
    """A plain in the north, then foothills, then mountains, all carved by one network of rivers.

    The rivers are found on a coarse grid and refined. Only exactly rounded arithmetic decides their course,
    so that every machine gets the same landscape.
    """
    random = np.random.RandomState(seed)  # its stream is the same in every NumPy version
    unevenness = _doubled(_doubled(random.uniform(-1, 1, (9, 9))))
    heights_m: FloatArray = np.arange(33)[:, None] + random.uniform(0, 0.99, (33, 33))
    for rounds in (8, 5, 4, 2, 1):
        size = len(heights_m)
        cell_m = _WIDTH_M / (size - 1)
        south = np.arange(size)[:, None] / (size - 1)
        inland = south - 0.2 * (south.T - 0.5) + 0.09 * unevenness
        uplift = 0.012 + 0.10 * _ramp(inland, 0.22, 0.45) + 0.27 * _ramp(inland, 0.42, 0.66) * (1 + 0.3 * unevenness.T)
        for _ in range(rounds):
            receiver, length = _drainage(heights_m, random)
            rise_m = uplift.ravel() * length * cell_m * random.uniform(0.75, 1.25, size * size)
            heights_m = _eroded(receiver, rise_m, cell_m * cell_m / 1e6).reshape(size, size)
        river_m = (heights_m.ravel() + heights_m.ravel()[receiver]) / 2
        heights_m, unevenness = _doubled(heights_m), _doubled(unevenness)
        rows, cols = np.divmod(np.arange(size * size), size)
        np.minimum.at(heights_m, (rows + receiver // size, cols + receiver % size), river_m)
    heights_m = _bent(heights_m.astype(np.float32), random)
    gullies = abs(_enlarged(random.standard_normal((420, 420)), len(heights_m))) - 0.7
    return _enlarged(160 + heights_m + gullies * np.minimum(heights_m / 45, 16), _CELLS)


@cache
def practice_terrain() -> Terrain:
    transform = Affine(_CELL_LON_DEG, 0, WEST_DEG, 0, -_CELL_LAT_DEG, NORTH_DEG)
    return Terrain(INFO, [ArrayRaster(generate_heights_m(), transform)])


def holds(point: Point) -> bool:
    """Whether the point lies on the practice terrain or in the sea around it, where no real site does."""
    return 45 < point.lat < 50 and -24 < point.lon < -16
