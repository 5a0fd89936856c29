"""Which Copernicus tiles a calculation reads."""

import numpy as np

from ..geodesy import Point, box_around, course, travel
from ..scenario import BroadcastScenario, CoverageCase, HeightScenario, LinkScenario
from ..scenario.record import Record
from .copernicus import Tile, tiles_along, tiles_in


def _path(start: Point, azimuth_deg: float, distance_m: float) -> set[Tile]:
    return tiles_along(*travel(start, azimuth_deg, np.linspace(0, distance_m, int(distance_m / 250) + 2)))


def tiles_for(record: Record, *, all_directions: bool = False) -> set[Tile]:
    match record:
        case LinkScenario(paper_profile=None):
            path = course(record.tx.point, record.rx.point)
            return _path(record.tx.point, path.azimuth_deg, path.distance_m)
        case HeightScenario() if all_directions:
            return tiles_in(box_around(record.tx.point, record.distance_m))
        case HeightScenario():
            return _path(record.tx.point, record.direction_deg, record.distance_m)
        case CoverageCase():
            return tiles_in(box_around(record.point, record.radius_km * 1000))
        case BroadcastScenario():
            circles = (tiles_in(box_around(tx.point, record.radius_km * 1000)) for tx in record.transmitters)
            return _path(record.transmitters[0].point, record.direction_deg, record.distance_km * 1000).union(*circles)
    return set()
