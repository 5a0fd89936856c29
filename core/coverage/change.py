"""The area that is won and lost from one variant to another."""

import io
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageColor

from ..errors import InputError
from ..geodesy import Box, MapGrid
from ..terrain import Terrain
from .field import Coverage, circles_of, compute_coverage

_MOST_CELLS = 40_000_000
KEPT, WON, LOST, UNKNOWN = range(1, 5)


class ServedArea(NamedTuple):
    """A cell that is neither `served` nor `unserved` is unknown, or lies outside the map."""

    grid: MapGrid
    served: np.ndarray
    unserved: np.ndarray


def served_beside(own: Coverage, other: Coverage, terrain: Terrain, threshold_dbuv_m: float) -> ServedArea:
    """Where the first map's transmitters reach a field, on the ground of both maps."""
    found = compute_coverage(own.cases, terrain, ground=circles_of(own.cases + other.cases))
    served = found.field_dbuv_m >= threshold_dbuv_m
    return ServedArea(found.grid, served, (found.field_dbuv_m < threshold_dbuv_m) & ~found.unknown)


@dataclass(frozen=True, eq=False)
class AreaChange:
    """UNKNOWN is served in one variant and not known in the other; 0 is served in neither."""

    grid: MapGrid
    cells: np.ndarray

    def area_km2(self, kind: int) -> float:
        return float(np.count_nonzero(self.cells == kind, axis=1) @ self.grid.cell_areas_km2())

    def png(self, colours: dict[int, str]) -> bytes:
        image, file = Image.fromarray(self.cells), io.BytesIO()
        image.putpalette([part for kind in range(UNKNOWN + 1) for part in ImageColor.getrgb(colours.get(kind, "#000"))])
        image.save(file, "PNG", transparency=0, compress_level=1)
        return file.getvalue()


def _carried_to(grid: MapGrid, area: ServedArea) -> tuple[np.ndarray, np.ndarray]:
    rows, cols = area.grid.cell_at(*grid.position(np.arange(grid.rows, dtype=float), np.arange(grid.cols, dtype=float)))
    rows, cols = rows.clip(-1, area.grid.rows) + 1, cols.clip(-1, area.grid.cols) + 1
    return np.pad(area.served, 1)[rows][:, cols], np.pad(area.unserved, 1)[rows][:, cols]


def area_change(before: ServedArea, after: ServedArea) -> AreaChange:
    edges = list(zip(before.grid.box, after.grid.box, strict=True))
    grid = MapGrid.covering(Box(min(edges[0]), min(edges[1]), max(edges[2]), max(edges[3])), after.grid.cell_m)
    if math.prod((grid.rows, grid.cols)) > _MOST_CELLS:
        raise InputError("Die Varianten liegen für eine gemeinsame Karte zu weit auseinander.")
    (was, was_not), (now, now_not) = _carried_to(grid, before), _carried_to(grid, after)
    cells = (was | now) * np.uint8(UNKNOWN)
    cells[was & now], cells[was_not & now], cells[was & now_not] = KEPT, WON, LOST
    return AreaChange(grid, cells)
