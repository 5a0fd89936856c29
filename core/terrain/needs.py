"""Which Copernicus tiles a calculation reads."""

from collections.abc import Iterable
from typing import Protocol, runtime_checkable

import numpy as np

from ..geodesy import Point, box_around, course, travel
from ..scenario import BroadcastScenario, CoverageCase, HeightScenario, LinkScenario
from ..scenario.record import Record
from .copernicus import Tile, tiles_along, tiles_in

Extent = Iterable[tuple[Point, Point | float]]
"""Paths as (start, end), and circles as (centre, radius in metres)."""


@runtime_checkable
class StatesExtent(Protocol):
    """A record that says itself where it reads the ground."""

    def terrain_extent(self) -> Extent: ...


def _path(start: Point, azimuth_deg: float, distance_m: float) -> set[Tile]:
    return tiles_along(*travel(start, azimuth_deg, np.linspace(0, distance_m, int(distance_m / 250) + 2)))


def tiles_of(extent: Extent) -> set[Tile]:
    tiles: set[Tile] = set()
    for start, reach in extent:
        if isinstance(reach, Point):
            path = course(start, reach)
            tiles |= _path(start, path.azimuth_deg, path.distance_m)
        else:
            tiles |= tiles_in(box_around(start, reach))
    return tiles


def tiles_for(record: Record, *, all_directions: bool = False) -> set[Tile]:
    stated = tiles_of(record.terrain_extent()) if isinstance(record, StatesExtent) else set()
    match record:
        case LinkScenario(paper_profile=None):
            return stated | tiles_of([(record.tx.point, record.rx.point)])
        case HeightScenario() if all_directions:
            return stated | tiles_of([(record.tx.point, record.distance_m)])
        case HeightScenario():
            return stated | _path(record.tx.point, record.direction_deg, record.distance_m)
        case CoverageCase():
            return stated | tiles_of([(record.point, record.radius_km * 1000)])
        case BroadcastScenario():
            circles = tiles_of((tx.point, record.radius_km * 1000) for tx in record.transmitters)
            return (
                stated | circles | _path(record.transmitters[0].point, record.direction_deg, record.distance_km * 1000)
            )
    return stated
