"""A shaded relief in Web Mercator, so that maps need no internet.

It is a stack of up to three pictures, from a wide coarse one to a fine one around the case. Each fades at its rim into
the one below, so that no edge shows.
"""

import io
import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from PIL import Image

from ..cache import bounded_cache
from ..geodesy import Box, MapGrid, to_mercator
from ..units import FloatArray
from .model import Terrain

_ROWS, _COLS = 1024, 1536
_SNAP_PIXELS = 128
_RIM_PIXELS = 96
_FINEST_PIXEL_M = 4
_LARGEST_JUMP = 8
_CONTEXT_CELLS = 8000
_CONTEXT_M = 800_000
_TINT_HEIGHTS_M = [0, 300, 800, 1600, 2600]
_TINTS = np.array([(214, 226, 205), (224, 231, 211), (232, 230, 212), (228, 221, 208), (248, 248, 248)])
UNKNOWN_COLOUR = (200, 205, 212)


@dataclass(frozen=True)
class Picture:
    """An image whose rows and columns are even in Web Mercator."""

    content: bytes
    mime: str
    box: Box


def _snapped_grid(box: Box, least_cell_m: float) -> MapGrid:
    """Around the box, from a coarse set of grids, so that small moves find it cached."""
    x_m, y_m = to_mercator(np.array([box.south, box.north]), np.array([box.west, box.east]))
    cell_m = 2 ** (math.ceil(2 * math.log2(least_cell_m)) / 2)
    col, row = (round(v.mean() / cell_m / _SNAP_PIXELS) * _SNAP_PIXELS for v in (x_m, y_m))
    return MapGrid(cell_m, col - _COLS // 2, row + _ROWS // 2, _ROWS, _COLS)


def hillshades(terrain: Terrain, box: Box) -> list[Picture]:
    """The layers from the bottom up. The widest reaches as far as is quick to read; the finest fills a screen."""
    x_m, y_m = to_mercator(np.array([box.south, box.north]), np.array([box.west, box.east]))
    raster_m = min(terrain.cell_sizes_m, default=0)
    fine_m = max(1.5 * float(np.ptp(x_m)) / _COLS, 1.5 * float(np.ptp(y_m)) / _ROWS, raster_m / 5, _FINEST_PIXEL_M)
    context_m = min(_CONTEXT_M, _CONTEXT_CELLS * raster_m) / _ROWS
    cells_m = ([context_m] if context_m > 1.5 * fine_m else []) + [fine_m]
    if context_m > _LARGEST_JUMP * fine_m:
        cells_m.insert(1, math.sqrt(context_m * fine_m))
    grids = tuple(_snapped_grid(box, cell_m) for cell_m in cells_m)
    return [_top_picture(terrain, grids[: count + 1]) for count in range(len(grids))]


@bounded_cache(32, lambda picture: len(picture.content))
def _top_picture(terrain: Terrain, grids: tuple[MapGrid, ...]) -> Picture:
    grid, size = grids[-1], (_COLS, _ROWS)
    image, below = _shaded(terrain, grid), Image.new("RGB", size, UNKNOWN_COLOUR)
    if len(grids) > 1:
        under, ratio = grids[-2], grid.cell_m / grids[-2].cell_m
        left, top = grid.left * ratio - under.left, under.top - grid.top * ratio
        wide = Image.open(io.BytesIO(_top_picture(terrain, grids[:-1]).content))
        part = np.clip([left, top, left + _COLS * ratio, top + _ROWS * ratio], 0, size * 2)
        below = wide.resize(size, Image.Resampling.BILINEAR, tuple(part))
    content = io.BytesIO()
    Image.composite(image, below, _rim()).save(content, "JPEG", quality=80)
    return Picture(content.getvalue(), "image/jpeg", grid.box)


@cache
def _rim() -> Image.Image:
    """Opaque, but for a smooth fall to nothing at the edges."""
    inward = (np.minimum(np.arange(count), np.arange(count)[::-1]) / _RIM_PIXELS for count in (_ROWS, _COLS))
    return Image.fromarray(
        (255 * np.outer(*(np.sin(np.pi / 2 * part.clip(0, 1)) ** 2 for part in inward))).astype("u1")
    )


def _close_cracks(heights_m: FloatArray) -> None:
    """Rasters that only abut leave a line of unknown pixels between them."""
    for lines in (heights_m, heights_m.T):
        unknown = np.isnan(lines)
        for width in (1, 2, 3):
            rows, cols = np.nonzero(unknown[:, 1:-width] & ~unknown[:, : -width - 1] & ~unknown[:, width + 1 :])
            for inside in range(1, width + 1):
                share = inside / (width + 1)
                between_m = (1 - share) * lines[rows, cols] + share * lines[rows, cols + width + 1]
                lines[rows, cols + inside] = between_m


def _shaded(terrain: Terrain, grid: MapGrid) -> Image.Image:
    """Pixels much smaller than the raster's cells would show its facets, so those are shaded coarser and enlarged."""
    pixel_m = grid.cell_m * math.cos(math.radians(grid.position(_ROWS / 2, 0)[0]))
    zoom = max(1, 0.6 * min(terrain.cell_sizes_m, default=0) / pixel_m)
    rows, cols = round(_ROWS / zoom), round(_COLS / zoom)
    lat, lon = grid.position(
        *((np.arange(few) + 0.5) * all_ / few - 0.5 for few, all_ in ((rows, _ROWS), (cols, _COLS)))
    )
    pixel_m *= zoom
    heights_m = terrain.sketch(lat, lon, pixel_m)
    unknown = np.isnan(heights_m)
    if len(terrain.cell_sizes_m) > 1 and unknown.any():
        _close_cracks(heights_m)
        unknown = np.isnan(heights_m)
    exaggeration = 1.4 * max(1, pixel_m / 60) ** 0.33
    to_south, to_east = np.gradient(heights_m, np.float32(pixel_m / exaggeration))
    light = (1 + 0.7 * (to_east + to_south)) / np.sqrt(1 + to_east**2 + to_south**2)  # from the north-west
    light[np.isnan(light)], heights_m[unknown] = 1, 0
    shade = np.clip(0.58 + 0.40 * light, 0.45, 1.08)
    levels_m = np.arange(256) * 12
    palette = np.column_stack([np.interp(levels_m, _TINT_HEIGHTS_M, tint) for tint in _TINTS.T]).astype(np.float32)
    level = np.clip(heights_m / 12, 0, 255).astype(np.uint8)
    bands = [Image.fromarray(np.minimum(tint.take(level) * shade, 255).astype(np.uint8)) for tint in palette.T]
    image = Image.merge("RGB", bands)
    image.paste(UNKNOWN_COLOUR, mask=Image.fromarray(unknown))
    return image.resize((_COLS, _ROWS), Image.Resampling.BICUBIC)
