"""A model's field at any number of points, each by its own path."""

import math

import numpy as np

from ..cache import bounded_cache
from ..errors import UnknownTerrainError
from ..geodesy import Point, bearings, course, destination
from ..scenario import CoverageCase
from ..terrain import Terrain
from . import MODELS
from .fan import SHORTEST_M, fan_to
from .paths import Path, path_to

_NEAREST_M = 10
_BYTES_PER_POINT = 300  # with the key


def path_near(case: CoverageCase, point: Point, terrain: Terrain) -> Path:
    """A transmitter may stand right on a place's centre; the path then ends just beside the mast."""
    if course(case.point, point).distance_m < 1:
        point = destination(case.point, 0, _NEAREST_M)
    return path_to(case, point, terrain)


def _by_single_path(terrain: Terrain, case: CoverageCase, point: Point) -> float | None:
    try:
        return MODELS[case.model].field_dbuv_m(path_near(case, point, terrain))
    except UnknownTerrainError:
        return math.nan


def _by_fan(terrain: Terrain, case: CoverageCase, points: tuple[Point, ...]) -> dict[Point, float | None]:
    """The paths to those points that are reached over known ground."""
    try:
        fan = fan_to(case, points, terrain)
    except UnknownTerrainError:
        return {}
    known = [point for point, reached in zip(points, fan.ground.known, strict=True) if reached]
    fields = MODELS[case.model].fields_dbuv_m(fan).tolist() if known else []
    return {point: None if math.isnan(field) else field for point, field in zip(known, fields, strict=True)}


@bounded_cache(16, lambda found: _BYTES_PER_POINT * len(found))
def fields_at(terrain: Terrain, case: CoverageCase, points: tuple[Point, ...]) -> list[tuple[float, float | None]]:
    """Each point's distance in km, and its field in dBµV/m: NaN over unknown ground, None beyond the model's range.

    All paths are in memory at once, so ask for a few hundred at most.
    """
    distances_m = dict(zip(points, bearings(case.point, *np.array(points, float).T)[1].tolist(), strict=True))
    far = tuple(point for point in points if distances_m[point] >= SHORTEST_M)
    fields = _by_fan(terrain, case, far) if far else {}
    fields |= {point: _by_single_path(terrain, case, point) for point in points if distances_m[point] < SHORTEST_M}
    return [(distances_m[point] / 1000, fields.get(point, math.nan)) for point in points]
