"""Bilinear heights for millions of points. numba is slow to import: load this module on first use."""

import numpy as np

from ..jit import kernel
from ..units import FloatArray
from .cover import Block
from .lattice import Lattice

_ON_SAMPLE = 1e-6


@kernel
def blend_block(
    block_m: np.ndarray,
    edges: tuple[int, int, int, int],
    row: np.ndarray,
    col: np.ndarray,
    start: int,
    done: np.ndarray,
    heights_m: np.ndarray,
) -> int:
    """Bilinear heights of the points from `start` on that lie in a block. Returns the first point still to do."""
    top, left, bottom, far = edges
    waiting = len(row)
    for point in range(start, len(row)):
        if done[point]:
            continue
        if not (top <= row[point] + _ON_SAMPLE < bottom and left <= col[point] + _ON_SAMPLE < far):
            waiting = min(waiting, point)
            continue
        done[point] = True
        if block_m.size:
            above, before = np.floor(row[point] + _ON_SAMPLE), np.floor(col[point] + _ON_SAMPLE)
            down, right = np.float32(row[point] - above), np.float32(col[point] - before)
            i, j = np.uint32(above - top), np.uint32(before - left)
            next_i, next_j = np.uint32(i + (down > _ON_SAMPLE)), np.uint32(j + (right > _ON_SAMPLE))
            upper_m = block_m[i, j] + (block_m[i, next_j] - block_m[i, j]) * right
            lower_m = block_m[next_i, j] + (block_m[next_i, next_j] - block_m[next_i, j]) * right
            heights_m[point] = upper_m + (lower_m - upper_m) * down
    return waiting


def interpolate(lattice: Lattice, row: FloatArray, col: FloatArray) -> FloatArray:
    """As Lattice.interpolate, compiled."""
    heights_m, done, point = np.full(row.shape, np.nan, np.float32), np.zeros(row.shape, bool), 0
    while point < len(row):
        point = blend_block(*lattice.block_at(row[point], col[point]), row, col, point, done, heights_m)
    return heights_m


@kernel
def pick_in_block(
    codes: np.ndarray,
    edges: tuple[int, int, int, int],
    table_m: np.ndarray,
    rows: np.ndarray,
    cols: np.ndarray,
    start: int,
    done: np.ndarray,
    heights_m: np.ndarray,
) -> int:
    """As `blend_block`, for the cover in whole cells."""
    top, left, bottom, far = edges
    waiting = len(rows)
    for point in range(start, len(rows)):
        if done[point]:
            continue
        if not (top <= rows[point] < bottom and left <= cols[point] < far):
            waiting = min(waiting, point)
            continue
        done[point] = True
        if codes.size:
            heights_m[point] = table_m[codes[np.uint32(rows[point] - top), np.uint32(cols[point] - left)]]
    return waiting


def gather(block: Block, bits: tuple[int, int], table_m: FloatArray, rows: np.ndarray, cols: np.ndarray) -> FloatArray:
    """As cover.gather, compiled."""
    heights_m, done, point = np.full(rows.shape, np.nan, np.float32), np.zeros(rows.shape, bool), 0
    while point < len(rows):
        down, right = int(rows[point]) >> bits[0], int(cols[point]) >> bits[1]
        edges = down << bits[0], right << bits[1], (down + 1) << bits[0], (right + 1) << bits[1]
        point = pick_in_block(block(down, right), edges, table_m, rows, cols, point, done, heights_m)
    return heights_m
