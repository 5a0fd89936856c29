"""Which listed place a point lies in, and so which area class it has."""

from collections import Counter
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..cache import bounded_cache
from ..explanation import Reading
from ..geodesy import MapGrid, Point, box_around
from ..methods.kathrein import AREAS, surcharge_db
from ..places.listed import Place, places
from ..scenario.broadcast import BY_PLACE
from ..text.numbers import german
from ..units import FloatArray

PLACE_EXTENT = Reading(
    "Ein gelisteter Ort gilt als Kreis um seine Mitte, der seine Einwohner mit 4000 je km² fasst, mit mindestens 300 m "
    "Radius. Ab 5000 Einwohnern ist er eine Kleinstadt, ab 100 000 eine Großstadt; alles andere ist Land."
)
_PEOPLE_PER_KM2, _LEAST_RADIUS_M = 4000, 300
_DEGREE_M = 111_200
_OPEN_COUNTRY = next(iter(AREAS))


def radius_m(place: Place) -> float:
    return max(_LEAST_RADIUS_M, 1000 * ((place.population or 0) / _PEOPLE_PER_KM2 / np.pi) ** 0.5)


@cache
def _circles(real: bool) -> FloatArray:
    """Rows of latitude, longitude, the radius in degrees of each, and the surcharge."""
    listed = places(real=real)
    lat, lon, size_m, surcharges_db = np.array([(*p.point, radius_m(p), surcharge_db(p.area)) for p in listed]).T
    return np.stack([lat, lon, size_m / _DEGREE_M, size_m / _DEGREE_M / np.cos(np.radians(lat)), surcharges_db])


def _touching(real: bool, lat: FloatArray, lon: FloatArray) -> np.ndarray:
    """The places whose circles may reach into the box around these points."""
    at_lat, at_lon, tall, wide, _ = _circles(real)
    return np.flatnonzero(
        (at_lat + tall >= lat.min()) & (at_lat - tall <= lat.max())
        & (at_lon + wide >= lon.min()) & (at_lon - wide <= lon.max())
    )  # fmt: skip


def _owners(real: bool, lat: FloatArray, lon: FloatArray) -> np.ndarray:
    """Each point's place, or −1. Of overlapping circles it is the one in which the point lies relatively deepest."""
    shape = np.broadcast_shapes(lat.shape, lon.shape)
    owners, least = np.full(shape, -1), np.ones(shape)
    for index in _touching(real, lat, lon):
        at_lat, at_lon, tall, wide, _ = _circles(real)[:, index]
        depth = ((lat - at_lat) / tall) ** 2 + ((lon - at_lon) / wide) ** 2
        deeper = depth < least
        owners[deeper], least[deeper] = index, depth[deeper]
    return owners


def place_at(point: Point, *, real: bool) -> Place | None:
    index = int(_owners(real, np.array([point.lat]), np.array([point.lon]))[0])
    return places(real=real)[index] if index >= 0 else None


def _surcharges_db(real: bool, lat: FloatArray, lon: FloatArray) -> np.ndarray:
    return np.append(_circles(real)[-1], 0).astype(np.uint8)[_owners(real, lat, lon)]


def towns_on(grid: MapGrid, *, real: bool) -> list[Place]:
    """The places with a surcharge."""
    near = _touching(real, np.array(grid.box[::2]), np.array(grid.box[1::2]))
    return [places(real=real)[index] for index in near[_circles(real)[-1, near] > 0]]


@bounded_cache(32, lambda cells: cells.nbytes)
def _map_surcharges_db(real: bool, grid: MapGrid) -> np.ndarray:
    cells = np.zeros((grid.rows, grid.cols), np.uint8)
    lat, lon = grid.position(np.arange(grid.rows, dtype=float), np.arange(grid.cols, dtype=float))
    for town in towns_on(grid, real=real):
        south, west, north, east = box_around(town.point, 1.01 * radius_m(town))
        rows, cols = np.flatnonzero((south <= lat) & (lat <= north)), np.flatnonzero((west <= lon) & (lon <= east))
        if rows.size and cols.size:
            cells[np.ix_(rows, cols)] = _surcharges_db(real, lat[rows, None], lon[cols])
    return cells


@dataclass(frozen=True)
class Areas:
    """The area class of every point: the stated one, or else that of the listed place in which it lies."""

    stated: str
    real: bool

    @property
    def by_place(self) -> bool:
        return self.stated == BY_PLACE

    def of(self, place: Place | None) -> str:
        return self.stated if not self.by_place else place.area if place else _OPEN_COUNTRY

    def at(self, point: Point) -> str:
        return self.of(place_at(point, real=self.real))

    def surcharges_db(self, lat: FloatArray, lon: FloatArray) -> np.ndarray:
        return _surcharges_db(self.real, lat, lon) if self.by_place else np.full(lat.shape, surcharge_db(self.stated))

    def map_surcharges_db(self, grid: MapGrid) -> np.ndarray:
        if self.by_place:
            return _map_surcharges_db(self.real, grid).copy()
        return np.full((grid.rows, grid.cols), surcharge_db(self.stated), np.uint8)


@cache
def places_by_name(*, real: bool) -> dict[str, Place]:
    """Namesakes carry their position."""
    count = Counter(place.name for place in places(real=real))
    return {
        p.name if count[p.name] == 1 else f"{p.name} ({p.state}, {german(p.lat, 2)}° N {german(p.lon, 2)}° O)": p
        for p in places(real=real)
    }
