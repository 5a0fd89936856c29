"""A shaded relief in Web Mercator, so that maps need no internet."""

import io
import math
from dataclasses import dataclass

import numpy as np
from PIL import Image

from ..cache import bounded_cache
from ..geodesy import Box, MapGrid, to_mercator
from .model import Terrain

_PIXELS = 1024
_SNAP_PIXELS = 128
_FINEST_PIXEL_M = 12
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


def _snapped_grid(box: Box, span_m: float) -> MapGrid:
    """A square around the box from a coarse set of squares, so that small moves find it cached."""
    x_m, y_m = to_mercator(np.array([box.south, box.north]), np.array([box.west, box.east]))
    cell_m = max(_FINEST_PIXEL_M, 2 ** (math.ceil(2 * math.log2(max(span_m, 1) / _PIXELS)) / 2))
    col, row = (round(v.mean() / cell_m / _SNAP_PIXELS) * _SNAP_PIXELS for v in (x_m, y_m))
    return MapGrid(cell_m, col - _PIXELS // 2, row + _PIXELS // 2, _PIXELS, _PIXELS)


def hillshades(terrain: Terrain, box: Box) -> list[Picture]:
    """A wide coarse picture, as far as that is quick to read, and on top a fine one around the box."""
    x_m, y_m = to_mercator(np.array([box.south, box.north]), np.array([box.west, box.east]))
    grids = [_snapped_grid(box, 1.6 * max(np.ptp(x_m), np.ptp(y_m)))]
    context = _snapped_grid(box, min(_CONTEXT_M, _CONTEXT_CELLS * min(terrain.cell_sizes_m, default=0)))
    if context.cell_m > grids[0].cell_m:
        grids.insert(0, context)
    return [_shaded(terrain, grid) for grid in grids]


@bounded_cache(32, lambda picture: len(picture.content))
def _shaded(terrain: Terrain, grid: MapGrid) -> Picture:
    lat, lon = grid.position(np.arange(grid.rows, dtype=float), np.arange(grid.cols, dtype=float))
    pixel_m = grid.cell_m * math.cos(math.radians(lat[grid.rows // 2]))
    bands = (np.broadcast_arrays(part[:, None], lon) for part in np.array_split(lat, 16))
    heights_m = np.vstack([terrain.sketch(band_lat, band_lon, pixel_m) for band_lat, band_lon in bands])
    exaggeration = max(1.4, (pixel_m / 30) ** 0.33)
    to_south, to_east = np.gradient(heights_m, np.float32(pixel_m / exaggeration))
    light = (1 + 0.7 * (to_east + to_south)) / np.sqrt(1 + to_east**2 + to_south**2)  # from the north-west
    shade = np.clip(0.58 + 0.40 * np.nan_to_num(light, nan=1), 0.45, 1.08)
    levels_m = np.arange(256) * 12
    palette = np.column_stack([np.interp(levels_m, _TINT_HEIGHTS_M, tint) for tint in _TINTS.T]).astype(np.float32)
    tinted = palette.take(np.clip(np.nan_to_num(heights_m) / 12, 0, 255).astype(np.uint8), axis=0)
    pixels = np.minimum(tinted * shade[..., None], 255).astype(np.uint8)
    pixels[np.isnan(heights_m)] = UNKNOWN_COLOUR
    content = io.BytesIO()
    Image.fromarray(pixels).save(content, "JPEG", quality=80)
    return Picture(content.getvalue(), "image/jpeg", grid.box)
