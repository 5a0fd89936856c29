"""A service area as § 8 takes it: a circle around a centre within the country, and the part of it that counts."""

from contextlib import suppress

import numpy as np

from ..border.sources import border_for
from ..errors import PlanningError
from ..geodesy import Point, bearings, wrapped_deg
from ..hcm.outline import Outline
from ..methods.hcm_places import densified
from ..scenario.service import ServiceArea
from ..terrain import Terrain
from ..units import FloatArray


def _middle(rings: list[FloatArray]) -> Point:
    lat, lon = np.concatenate(rings).T
    lon = lon[0] + wrapped_deg(lon - lon[0])
    return Point(float(lat.min() + lat.max()) / 2, float(wrapped_deg((lon.min() + lon.max()) / 2)))


def _at_home(middle: Point, rings: list[FloatArray], terrain: Terrain) -> Point:
    """For a middle abroad, the edge's point within the country that is farthest from it, if there is one.

    Where the area reaches the border, the range leads away from the centre; from one abroad it would lead home again.
    """
    with suppress(PlanningError):  # the check names an unusable border
        if not (border := border_for(terrain)).holds(middle):
            lat, lon = np.hstack([densified(*ring.T) for ring in rings])
            if (home := np.flatnonzero(border.encloses(lat, lon))).size:
                point = home[bearings(middle, lat[home], lon[home])[1].argmax()]
                return Point(float(lat[point]), float(lon[point]))
    return middle


def mobile_area(area: ServiceArea, site: Point, terrain: Terrain) -> tuple[Point, float, Outline | None]:
    """Centre, radius in km, and an outline unless the area is that very circle."""
    rings = area.outlines(site)
    middle = area.centre(site) if area.kind == "circle" else _middle(rings)
    centre = _at_home(middle, rings, terrain)
    if area.kind == "circle" and centre == middle:
        return centre, area.radius_km, None
    radius_km = max(0.1, float(bearings(centre, *np.concatenate(rings).T)[1].max()) / 1000)
    step = 5 if area.kind == "circle" else 1  # it crosses the border, so its exact shape hardly matters
    return centre, radius_km, Outline(tuple(tuple(map(tuple, ring[:-1:step].tolist())) for ring in rings))
