"""Rasters that share one lattice of samples, joined seamlessly and read in cached blocks."""

import math
from collections.abc import Callable
from itertools import count, product

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from ..cache import bounded_cache
from ..errors import TerrainError
from ..geodesy import WGS84, Point
from ..units import FloatArray
from .formats import LAT_LON
from .rasters import Raster

BLOCK_CACHE_MB = 192
ON_SAMPLE = 1e-6
"""A point within this fraction of a cell from a row or column of samples lies on it, and needs no neighbour."""

_ALIGNMENT = 1e-3
_SERIAL_NUMBERS = count()

Densify = Callable[[FloatArray], FloatArray]


def blend(corners: list[FloatArray], down: FloatArray, right: FloatArray) -> FloatArray:
    """Bilinear between upper left, upper right, lower left and lower right."""
    upper = corners[0] + (corners[1] - corners[0]) * right
    lower = corners[2] + (corners[3] - corners[2]) * right
    return upper + (lower - upper) * down


class Lattice:
    """Rows and columns count from the first raster's first sample, and may be negative."""

    def __init__(self, first: Raster) -> None:
        self.cache_key = next(_SERIAL_NUMBERS)
        self._crs, self._transform, self._inverse = first.crs, first.transform, ~first.transform
        self._members = [(first, 0, 0)]
        try:
            self._projection = (
                None if first.crs == LAT_LON else Transformer.from_crs(LAT_LON, first.crs, always_xy=True)
            )
            geographic = first.crs == LAT_LON or CRS(first.crs).is_geographic
        except ProjError as error:
            raise TerrainError("Das Koordinatensystem des Geländemodells lässt sich nicht umrechnen.") from error
        self.follows_graticule = not (self._projection or self._inverse.b or self._inverse.d)
        """Rows follow the latitude alone, and columns the longitude."""
        self._cols_per_turn = 360 * abs(self._inverse.a) if geographic and not self._inverse.d else 0
        # A striped file decodes whole rows, so its blocks are wide.
        col_bits = min(14, max(9, first.shape[1].bit_length())) if first.striped else 9
        self.block_bits = min(9, 21 - col_bits), col_bits
        self._extent = [0, first.shape[0] - 1, 0, first.shape[1] - 1]
        lat, lon = self.position(np.array([0, 1, 0]) + first.shape[0] / 2, np.array([0, 0, 1]) + first.shape[1] / 2)
        sides_m = [WGS84.inv(lon[0], lat[0], lon[side], lat[side])[2] for side in (1, 2)]
        if not all(side_m > 0 for side_m in sides_m):
            raise TerrainError("Das Geländemodell liegt mit seinem Koordinatensystem nicht auf der Erde.")
        self.cell_m: float = max(sides_m)
        self.centre = Point(float(lat[0]), float(lon[0]))

    def add(self, raster: Raster) -> bool:
        """Take the raster in if its samples lie on this lattice."""
        rows, cols = raster.shape
        relative = self._inverse @ raster.transform
        row, col = round(relative.f), round(relative.c)
        drift = (abs(relative.a - 1) + abs(relative.d)) * cols + (abs(relative.e - 1) + abs(relative.b)) * rows
        if raster.crs != self._crs or max(drift, abs(relative.f - row), abs(relative.c - col)) > _ALIGNMENT:
            return False
        self._members.append((raster, row, col))
        top, bottom, left, right = self._extent
        self._extent = [min(top, row), max(bottom, row + rows - 1), min(left, col), max(right, col + cols - 1)]
        return True

    def index(self, lat: FloatArray, lon: FloatArray, densify: Densify | None = None) -> tuple[FloatArray, FloatArray]:
        """Fractional row and column; far outside the rasters they are held just beyond the edge."""
        x, y = (np.asarray(v) for v in self._projection.transform(lon, lat)) if self._projection else (lon, lat)
        if self._projection:
            x, y = (np.nan_to_num(values, nan=1e12, posinf=1e12, neginf=1e12) for values in (x, y))
        a, b, c, d, e, f = self._inverse[:6]
        row, col = d * x + e * y + (f - 0.5), a * x + b * y + (c - 0.5)
        if densify:
            row, col = densify(row), densify(col)
        top, bottom, left, right = self._extent
        if self._cols_per_turn and col.size and (col.min() < left - 1 or col.max() > right + 1):
            col = np.where((col < left) | (col > right + 1), (col - left + 1) % self._cols_per_turn + left - 1, col)
        return np.clip(row, top - 2, bottom + 2), np.clip(col, left - 2, right + 2)

    def near_data(self, row: FloatArray, col: FloatArray) -> np.ndarray:
        """False where none of a point's four corners can be known."""
        top, bottom, left, right = self._extent
        return (row > top - 1) & (row < bottom + 1) & (col > left - 2) & (col < right + 2)

    def position(self, row: FloatArray, col: FloatArray) -> tuple[FloatArray, FloatArray]:
        a, b, c, d, e, f = self._transform[:6]
        x, y = a * (col + 0.5) + b * (row + 0.5) + c, d * (col + 0.5) + e * (row + 0.5) + f
        lon, lat = self._projection.transform(x, y, direction="INVERSE") if self._projection else (x, y)
        return np.asarray(lat), np.asarray(lon)

    def interpolate(self, row: FloatArray, col: FloatArray, step: int = 1) -> FloatArray:
        """Bilinear heights at flat arrays of indices, from every `step`-th sample."""
        if step > 1:
            row, col = row / step, col / step
        top, left = np.floor(row + ON_SAMPLE), np.floor(col + ON_SAMPLE)
        down, right = (row - top).astype(np.float32), (col - left).astype(np.float32)
        rows, cols = top.astype(np.int64), left.astype(np.int64)
        row_bits, col_bits = self.block_bits
        width = (1 << col_bits) + 1
        upper_left = (rows & ((1 << row_bits) - 1)) * width + (cols & ((1 << col_bits) - 1))
        lower_left, to_right = upper_left + (down > ON_SAMPLE) * width, right > ON_SAMPLE
        places = upper_left, upper_left + to_right, lower_left, lower_left + to_right
        heights_m = np.full(row.shape, np.nan, np.float32)
        for block_row, block_col, chosen in by_block(rows >> row_bits, cols >> col_bits):
            block = _block(self, block_row, block_col, step)
            if block.size:
                heights_m[chosen] = blend([block.take(p[chosen]) for p in places], down[chosen], right[chosen])
        return heights_m

    def on_graticule(self, lat: FloatArray, lon: FloatArray, step: int) -> FloatArray:
        """Heights at every pair of a latitude and a longitude, from every `step`-th sample."""
        if not self.follows_graticule:
            # Projecting every 16th position is exact enough for a picture.
            knots = [np.linspace(0, len(axis) - 1, len(axis) // 16 + 2) for axis in (lat, lon)]
            few_lat, few_lon = (
                np.interp(at, range(len(axis)), axis) for at, axis in zip(knots, (lat, lon), strict=True)
            )
            on_lat, on_lon = np.meshgrid(few_lat, few_lon, indexing="ij")
            row, col = self.index(on_lat, on_lon, lambda values: _stretched(_stretched(values.T, len(lon)).T, len(lat)))
            bands = zip(np.array_split(row.ravel(), 16), np.array_split(col.ravel(), 16), strict=True)
            return np.concatenate([self.interpolate(*band, step) for band in bands]).reshape(row.shape)
        # Rows follow the latitude alone and columns the longitude, which is many times quicker.
        axes = (
            self.index(lat, np.full_like(lat, lon[0]))[0] / step,
            self.index(np.full_like(lon, lat[0]), lon)[1] / step,
        )
        rows, cols = (np.floor(axis).astype(np.int64) for axis in axes)
        down, right = (axes[0] - rows).astype(np.float32), (axes[1] - cols).astype(np.float32)
        (row_bits, col_bits), heights_m = self.block_bits, np.full((len(lat), len(lon)), np.nan, np.float32)
        for block_row, block_col in product(np.unique(rows >> row_bits).tolist(), np.unique(cols >> col_bits).tolist()):
            if (block := _block(self, block_row, block_col, step)).size:
                i, j = np.flatnonzero(rows >> row_bits == block_row), np.flatnonzero(cols >> col_bits == block_col)
                top, left = rows[i] - (block_row << row_bits), cols[j] - (block_col << col_bits)
                lines = block[top] + (block[top + 1] - block[top]) * down[i, None]
                heights_m[np.ix_(i, j)] = lines[:, left] + (lines[:, left + 1] - lines[:, left]) * right[j]
        return heights_m

    def block_at(self, row: float, col: float) -> tuple[FloatArray, tuple[int, int, int, int]]:
        """The block that holds a point and its four corners, with its first row and column and those after its last."""
        row_bits, col_bits = self.block_bits
        down, right = math.floor(row + ON_SAMPLE) >> row_bits, math.floor(col + ON_SAMPLE) >> col_bits
        edges = down << row_bits, right << col_bits, (down + 1) << row_bits, (right + 1) << col_bits
        return _block(self, down, right, 1), edges

    def assemble(self, rows: range, cols: range) -> FloatArray:
        """A window from all rasters; empty if none reaches into it."""
        window = np.empty((0, 0), np.float32)
        turn = round(self._cols_per_turn)
        shifts = (0, turn, -turn) if turn and abs(turn - self._cols_per_turn) < _ALIGNMENT else (0,)
        for raster, top, left in self._members:
            target_rows, own_rows = _overlap(rows, top, raster.shape[0])
            for shift in shifts if own_rows else ():
                target_cols, own_cols = _overlap(cols, left + shift, raster.shape[1])
                if own_cols:
                    if not window.size:
                        window = np.full((len(rows), len(cols)), np.nan, np.float32)
                    part = window[target_rows, target_cols]
                    np.copyto(part, raster.read(own_rows, own_cols), where=np.isnan(part))
        return window


def _stretched(values: FloatArray, rows: int) -> FloatArray:
    """Linear between the rows, of which the first and the last stay."""
    place = np.linspace(0, len(values) - 1, rows)
    above = np.minimum(place.astype(int), len(values) - 2)
    return values[above] + (values[above + 1] - values[above]) * (place - above)[:, None]


def _overlap(wanted: range, first: int, length: int) -> tuple[slice, range]:
    """Which of the wanted indices a raster holds, and their indices within it."""
    start = max(0, math.ceil((first - wanted.start) / wanted.step))
    part = slice(start, max(start, math.ceil((first + length - wanted.start) / wanted.step)))
    held = wanted[part]
    return part, range(held.start - first, min(held.stop - first, length), held.step) if held else range(0)


def by_block(rows: np.ndarray, cols: np.ndarray) -> list[tuple[int, int, np.ndarray | slice]]:
    if not rows.size:
        return []
    span = int(cols.max() - cols.min()) + 1
    keys = (rows - rows.min()) * span + (cols - cols.min())
    if not (highest := keys.max()):
        return [(int(rows[0]), int(cols[0]), slice(None))]
    order = np.argsort(keys.astype(np.min_scalar_type(highest)), kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(keys[order])) + 1)
    return [(int(rows[group[0]]), int(cols[group[0]]), group) for group in groups]


@bounded_cache(BLOCK_CACHE_MB, lambda block: block.nbytes)
def _block(lattice: Lattice, block_row: int, block_col: int, step: int) -> FloatArray:
    """Blocks overlap by one sample, so that all four corners of a point lie in one."""
    rows, cols = (step << bits for bits in lattice.block_bits)
    return lattice.assemble(
        range(block_row * rows, (block_row + 1) * rows + 1, step),
        range(block_col * cols, (block_col + 1) * cols + 1, step),
    )
