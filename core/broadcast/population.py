"""An operator's population raster, carried onto a map's grid without losing or inventing anybody."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import rasterio
from pyproj import Transformer
from pyproj.exceptions import ProjError
from rasterio.errors import RasterioError
from rasterio.windows import Window

from ..cache import bounded_cache
from ..errors import PlanningError, quoted
from ..geodesy import MapGrid, Point, course
from ..units import FloatArray
from .head_counts import implausible

_MAP_CRS = "EPSG:3857"
_STRIP_CELLS = 1_000_000
_MOST_PARTS = 100


class Population(NamedTuple):
    """The map's inhabited cells, by flat index. `partial` says that the raster ends within the map."""

    cells: np.ndarray
    people: FloatArray
    partial: bool


def population_on(grid: MapGrid, file: Path) -> Population:
    """Raises PlanningError if the file is not a GeoTIFF of inhabitants per cell that reaches the map."""
    try:
        return _population_on(grid, file, file.stat().st_mtime_ns)
    except (OSError, RasterioError, UnicodeError):
        raise PlanningError(f"{quoted(file.name)} fehlt, ist beschädigt oder kein GeoTIFF.") from None
    except ProjError:
        raise PlanningError(f"Das Koordinatensystem von {quoted(file.name)} lässt sich nicht umrechnen.") from None


@bounded_cache(64, lambda found: found.cells.nbytes + found.people.nbytes)
def _population_on(grid: MapGrid, file: Path, version: int) -> Population:
    with rasterio.Env(GDAL_CACHEMAX=32 * 2**20), rasterio.open(file, driver="GTiff") as dataset:
        if not dataset.crs or dataset.transform.is_identity or dataset.transform.is_degenerate:
            raise PlanningError(f"{quoted(file.name)} nennt kein Koordinatensystem.")
        if dataset.count > 1:
            raise PlanningError(f"{quoted(file.name)} hat mehrere Kanäle statt einer Einwohnerzahl je Zelle.")
        if re.fullmatch(r"(?i)m|met(er|re)s?|ft|f(oo|ee)t|db.*", dataset.units[0] or ""):
            raise PlanningError(f"{quoted(file.name)} enthält Werte in {quoted(dataset.units[0])} und keine Einwohner.")
        projection = Transformer.from_crs(dataset.crs.to_wkt(), _MAP_CRS, always_xy=True)

        def on_map(col: FloatArray, row: FloatArray) -> FloatArray:
            x_m, y_m = projection.transform(*dataset.transform @ (col, row))
            return np.stack([x_m / grid.cell_m - grid.left, grid.top - y_m / grid.cell_m])

        col, row = ~dataset.transform @ projection.transform(*_outline_m(grid), direction="INVERSE")
        cols, rows = _span(col, dataset.width), _span(row, dataset.height)
        if not (cols and rows):
            raise PlanningError(f"{quoted(file.name)} reicht nicht bis in den Umkreis.")
        people = np.zeros(grid.rows * grid.cols)
        for at_col, at_row, counts in _inhabited(dataset, cols, rows, quoted(file.name)):
            corner = on_map(at_col, at_row)
            _spread(
                people, grid, counts, corner, on_map(at_col + 1, at_row) - corner, on_map(at_col, at_row + 1) - corner
            )
        partial = min(col.min(), row.min(), dataset.width - col.max(), dataset.height - row.max()) < 0
    cells = np.flatnonzero(people)
    return Population(cells.astype(np.int32), people[cells], bool(partial))


def _outline_m(grid: MapGrid) -> tuple[FloatArray, FloatArray]:
    right, down = np.meshgrid(np.linspace(0, grid.cols, 21), np.linspace(0, grid.rows, 21))
    return (grid.left + right.ravel()) * grid.cell_m, (grid.top - down.ravel()) * grid.cell_m


def _span(indices: FloatArray, size: int) -> range:
    known = indices[np.isfinite(indices)]
    return range(max(0, math.floor(known.min()) - 1), min(size, math.ceil(known.max()) + 1)) if known.size else range(0)


def _cell_km2(dataset: Any, col: int, row: int) -> float:
    to_degrees = Transformer.from_crs(dataset.crs.to_wkt(), "EPSG:4326", always_xy=True)
    lon, lat = to_degrees.transform(*dataset.transform @ (col + np.array([0, 1, 0]), row + np.array([0, 0, 1])))
    corner, right, below = map(Point, lat, lon)
    return course(corner, right).distance_m * course(corner, below).distance_m / 1e6


def _inhabited(
    dataset: Any, cols: range, rows: range, label: str
) -> Iterator[tuple[FloatArray, FloatArray, FloatArray]]:
    """Strip by strip. No data and negative values, which stand for it, are nobody."""
    step, cell_km2 = max(1, _STRIP_CELLS // len(cols)), _cell_km2(dataset, cols[len(cols) // 2], rows[len(rows) // 2])
    for top in rows[::step]:
        window = Window(cols.start, top, len(cols), min(step, rows.stop - top))
        counts = dataset.read(1, window=window, masked=True, out_dtype="float64").filled(np.nan)
        counts = counts * dataset.scales[0] + dataset.offsets[0]
        if cause := implausible(counts, cell_km2):
            raise PlanningError(f"{label} {cause}")
        row, col = np.nonzero(np.isfinite(counts) & (counts > 0))
        if row.size:
            yield col + float(cols.start), row + float(top), counts[row, col]


def _spread(
    people: FloatArray, grid: MapGrid, counts: FloatArray, corner: FloatArray, right: FloatArray, down: FloatArray
) -> None:
    """Cut each raster cell into equal parts of about a map cell's size, and add each part where its centre lies."""
    across, along = (int(np.clip(round(float(np.median(np.hypot(*side)))), 1, _MOST_PARTS)) for side in (right, down))
    shares = (np.arange(across) + 0.5)[:, None, None] / across
    for part in (np.arange(along) + 0.5) / along:
        col, row = np.floor(corner + part * down + shares * right).swapaxes(0, 1)
        inside = (col >= 0) & (col < grid.cols) & (row >= 0) & (row < grid.rows)
        each = np.broadcast_to(counts / (across * along), inside.shape)
        np.add.at(people, (row[inside] * grid.cols + col[inside]).astype(np.intp), each[inside])
