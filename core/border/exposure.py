"""The border in few pieces, each classed by its field against the limit: what a map needs."""

from collections.abc import Iterator
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..methods.hcm_places import course
from ..units import FloatArray
from .check import BorderCheck
from .search import LineField

CLOSE_DB = 10
_FINE_KM, _MOST_POINTS = 10, 15  # a group has one of the line's points for each 10 km from the station


class Exposure(IntEnum):
    """From the least to the most urgent. BOUNDED and OPEN lie behind unknown ground."""

    KEPT = 0
    BOUNDED = 1
    CLOSE = 2
    OPEN = 3
    EXCEEDED = 4


class Piece(NamedTuple):
    """`dbuv_m` is the highest field or bound of its class; `points` are rows of latitude and longitude."""

    name: str
    exposure: Exposure
    dbuv_m: float
    points: FloatArray


def _thinned(name: str, field: LineField, erp_dbw: float, limit_dbuv_m: float) -> Iterator[Piece]:
    """Neighbouring points form a group with the most urgent of their classes, so that no excess is thinned away."""
    unknown = np.isnan(field.fields_dbuv_m)
    values = np.where(unknown, field.bounds_dbuv_m, field.fields_dbuv_m) + erp_dbw
    above = values > limit_dbuv_m
    classes = np.select(
        [above & ~unknown, above, unknown, values > limit_dbuv_m - CLOSE_DB],
        [Exposure.EXCEEDED, Exposure.OPEN, Exposure.BOUNDED, Exposure.CLOSE],
    )
    lat, lon = field.fan.line.lat[field.vertices], field.fan.line.lon[field.vertices]
    sizes = np.clip(course(field.fan.centre, (lat, lon))[0] / _FINE_KM, 1, _MOST_POINTS)
    starts = np.flatnonzero(np.diff(np.floor(np.cumsum(1 / sizes)), prepend=-1))
    grouped, edges = np.maximum.reduceat(classes, starts), np.append(starts, len(lat))
    points = np.column_stack([lat, lon])[np.minimum(edges, len(lat) - 1)]
    for first, last in pairwise([*np.flatnonzero(np.diff(grouped, prepend=-1)), len(grouped)]):
        part = slice(edges[first], edges[last])
        highest = values[part][classes[part] == grouped[first]].max()
        yield Piece(name, Exposure(grouped[first]), float(highest), points[first : last + 1])


def pieces(check: BorderCheck) -> list[Piece]:
    return [
        piece
        for neighbour in check.neighbours
        for field in neighbour.at_border.lines
        if field.vertices.size
        for piece in _thinned(neighbour.name, field, check.erp_dbw, neighbour.at_border.limit_dbuv_m)
    ]
