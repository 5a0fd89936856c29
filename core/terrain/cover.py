"""The height of forest and buildings over the ground, from rasters of classes or of heights."""

import copy
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ..cache import bounded_cache
from ..units import FloatArray
from .lattice import Densify, Lattice, by_block
from .rasters import Raster

COVER_CACHE_MB = 128
HIGHEST_COVER_M = 100
_MAP_CELL_M = 40
_IN_CENTIMETRES_M = np.append(np.arange(100 * HIGHEST_COVER_M + 1) / 100, np.nan).astype(np.float32)

Block = Callable[[int, int], np.ndarray]
Gather = Callable[[Block, tuple[int, int], FloatArray, np.ndarray, np.ndarray], FloatArray]
"""From the blocks, their size in bits, the codes' heights, and whole rows and columns, to the heights there."""


class CoverInfo(NamedTuple):
    """`identity` is equal wherever the same heights are in use."""

    name: str
    identity: str
    credit: str


def gather(block: Block, bits: tuple[int, int], table_m: FloatArray, rows: np.ndarray, cols: np.ndarray) -> FloatArray:
    heights_m = np.full(rows.shape, np.nan, np.float32)
    for block_row, block_col, chosen in by_block(rows >> bits[0], cols >> bits[1]):
        if (codes := block(block_row, block_col)).size:
            heights_m[chosen] = table_m[
                codes[rows[chosen] - (block_row << bits[0]), cols[chosen] - (block_col << bits[1])]
            ]
    return heights_m


class Cover:
    """The rasters give codes: indices into `heights_m`, or without that table centimetres.

    `only_over` gives the bare terrain's heights, where another part of the terrain already includes the cover.
    """

    def __init__(self, info: CoverInfo, rasters: Iterable[Raster], heights_m: FloatArray | None = None) -> None:
        self.info = info
        self.only_over: Callable[[FloatArray, FloatArray, Densify | None], FloatArray] | None = None
        self._table_m = _IN_CENTIMETRES_M if heights_m is None else np.append(heights_m, np.nan).astype(np.float32)
        self._lattices: list[Lattice] = []
        for raster in rasters:
            if not any(lattice.add(raster) for lattice in self._lattices):
                self._lattices.append(Lattice(raster))
        self._lattices.sort(key=lambda lattice: lattice.cell_m)
        self.cache_key = tuple(lattice.cache_key for lattice in self._lattices)

    def restricted(self, bare_m: Callable[[FloatArray, FloatArray, Densify | None], FloatArray]) -> "Cover":
        """The same, but 0 m wherever `bare_m` knows no height."""
        part = copy.copy(self)
        part.only_over = bare_m
        return part

    def sample(
        self, lat: FloatArray, lon: FloatArray, densify: Densify | None = None, compiled: Gather | None = None
    ) -> FloatArray:
        """The height in each point's cell, NaN without data.

        Maps bring `densify` and a `compiled` gather, as for the terrain. Of a fine raster they read only so many
        rows and columns that the cells stay within 40 m: their radials miss the single paths' points anyway.
        """
        heights_m = None
        for lattice in self._lattices:
            step = 1 << max(0, int(_MAP_CELL_M / lattice.cell_m).bit_length() - 1) if compiled else 1
            row, col = lattice.index(lat, lon, densify)
            rows, cols = (np.floor(index.ravel() / step + 0.5).astype(np.int32) for index in (row, col))

            def block(down: int, right: int, lattice: Lattice = lattice, step: int = step) -> np.ndarray:
                return _codes(lattice, down, right, step, len(self._table_m) - 1)

            found_m = (compiled or gather)(block, lattice.block_bits, self._table_m, rows, cols).reshape(row.shape)
            heights_m = found_m if heights_m is None else np.where(np.isnan(heights_m), found_m, heights_m)
        assert heights_m is not None
        if self.only_over:
            heights_m[np.isnan(self.only_over(lat, lon, densify))] = 0
        return heights_m


@bounded_cache(COVER_CACHE_MB, lambda codes: codes.nbytes)
def _codes(lattice: Lattice, block_row: int, block_col: int, step: int, no_data: int) -> np.ndarray:
    """Every `step`-th cell of a block; empty if no raster reaches into it."""
    rows, cols = (step << bits for bits in lattice.block_bits)
    window = lattice.assemble(
        range(block_row * rows, (block_row + 1) * rows, step), range(block_col * cols, (block_col + 1) * cols, step)
    )
    return np.fmin(window, no_data).astype(np.min_scalar_type(no_data))
