"""The class of a service area by its inhabitants, on which the fee and § 4 (1) depend."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely

from ..datafiles import read_toml
from ..places.listed import places
from ..scenario import HeightScenario

AREA_CLASSES: dict[str, dict[str, Any]] = read_toml("fees.toml")["classes"]
_PEOPLE_PER_KM2, _DEGREE_KM = 4000, 111.2


def inhabitants_within(bases: Iterable[HeightScenario], *, real: bool) -> int:
    """Of the listed places that a service area holds or touches, each taken as a circle of 4,000 people a km²."""
    listed = places(real=real)
    lat, lon, people = np.array([(*place.point, place.population or 0) for place in listed]).T
    reach_km, touched = np.sqrt(people / _PEOPLE_PER_KM2 / np.pi), np.zeros(len(listed), bool)
    for base in bases:
        scale_km = _DEGREE_KM * np.array([1, np.cos(np.radians(base.tx.lat))])
        points = shapely.points(np.column_stack([lat, lon]) * scale_km)
        for ring in base.service_area.outlines(base.tx.point):
            touched |= shapely.dwithin(shapely.Polygon(ring * scale_km), points, reach_km)
    return int(people[touched].sum())


def suggested_area_class(inhabitants: int) -> str:
    return next(name for name, entry in AREA_CLASSES.items() if inhabitants <= entry["inhabitants"])
