"""Which Copernicus tiles a calculation reads."""

from collections.abc import Iterable
from typing import Protocol, runtime_checkable

import numpy as np

from ..cache import bounded_cache
from ..geodesy import Point, box_around, course, destination, travel
from ..scenario import BroadcastScenario, CoverageCase, HeightScenario, LinkScenario
from ..scenario.application import Application
from ..scenario.hcm import LineCase
from ..scenario.height import StationCase
from ..scenario.record import Record
from ..scenario.stations import Site
from ..units import FloatArray
from .copernicus import Tile, tiles_along, tiles_in
from .model import Terrain

_TOWARDS_BORDER_M = 100_000

Extent = Iterable[tuple[Point, Point | float]]
"""Paths as (start, end), and circles as (centre, radius in metres)."""


@runtime_checkable
class StatesExtent(Protocol):
    """A record that says itself where it reads the ground."""

    def terrain_extent(self) -> Extent: ...


def _extent(record: Record, all_directions: bool) -> Extent:
    if isinstance(record, StatesExtent):
        yield from record.terrain_extent()
    match record:
        case Application():
            for member in record.scenarios.values():
                yield from _extent(member, all_directions=True)
        case LinkScenario() if record.paper_profile:
            pass
        case object(tx=Site() as tx, rx=Site() as rx):
            yield tx.point, rx.point
        case StationCase():
            yield record.tx.point, max(record.reach_m, _TOWARDS_BORDER_M)
        case LineCase():
            yield record.point, _TOWARDS_BORDER_M
        case HeightScenario() if all_directions:
            yield record.tx.point, record.reach_m
        case HeightScenario():
            yield record.tx.point, destination(record.tx.point, record.direction_deg or 0, record.distance_m)
        case CoverageCase():
            yield record.point, record.radius_km * 1000
        case BroadcastScenario():
            first = record.transmitters[0].point
            yield first, destination(first, record.direction_deg, record.distance_km * 1000)
            yield from ((each.point, record.radius_km * 1000) for each in record.transmitters)


def _points(start: Point, reach: Point | float) -> tuple[FloatArray, FloatArray]:
    """Every 100 m of a path; 48 rings of a circle at every whole degree."""
    if not isinstance(reach, Point):
        return travel(start, np.repeat(np.arange(360.0), 49), np.tile(np.linspace(0, reach, 49), 360))
    path = course(start, reach)
    return travel(start, path.azimuth_deg, np.linspace(0, path.distance_m, int(path.distance_m / 100) + 2))


def tiles_at_gaps(terrain: Terrain, lat: FloatArray, lon: FloatArray) -> set[Tile]:
    """The tiles that hold those of the points whose height the terrain does not know."""
    unknown = np.isnan(terrain.sample(lat, lon))
    return tiles_along(lat[unknown], lon[unknown])


@bounded_cache(2, lambda tiles: 100 * len(tiles))
def _tiles_beyond(terrain: Terrain, start: Point, reach: Point | float) -> set[Tile]:
    return tiles_at_gaps(terrain, *_points(start, reach))


def tiles_of(extent: Extent, beyond: Terrain | None = None) -> set[Tile]:
    """The tiles of the extent; with `beyond`, only those where that terrain leaves some of it unknown."""
    tiles: set[Tile] = set()
    for start, reach in extent:
        if beyond:
            tiles |= _tiles_beyond(beyond, start, reach)
        elif isinstance(reach, Point):
            tiles |= tiles_along(*_points(start, reach))
        else:
            tiles |= tiles_in(box_around(start, reach))
    return tiles


def tiles_for(record: Record, *, all_directions: bool = False, beyond: Terrain | None = None) -> set[Tile]:
    return tiles_of(_extent(record, all_directions), beyond)
