"""Named places: Austria's from GeoNames, and invented ones for the practice terrain."""

from functools import cache
from typing import NamedTuple

from ..datafiles import read_csv
from ..geodesy import Point
from ..methods.kathrein import AREAS

CREDIT = "Orte: GeoNames (CC BY 4.0)"


class Place(NamedTuple):
    name: str
    state: str
    lat: float
    lon: float
    population: int | None
    district: str = ""

    @property
    def point(self) -> Point:
        return Point(self.lat, self.lon)

    @property
    def area(self) -> str:
        return [key for key, area in AREAS.items() if (self.population or 0) >= area["from_population"]][-1]


@cache
def places(*, real: bool) -> tuple[Place, ...]:
    """Largest first."""
    found = [
        Place(
            row["name"],
            row["state"],
            float(row["lat"]),
            float(row["lon"]),
            int(row["population"] or 0) or None,
            row.get("district", ""),
        )
        for row in read_csv("places.csv" if real else "practice_places.csv")
    ]
    return tuple(sorted(found, key=lambda place: -(place.population or 0)))
