"""The points, lines and polygons of a GIS file, checked and in WGS84."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..errors import InputError, quoted
from ..geodesy import Point
from .grids import to_wgs84

MAX_VERTICES = 500_000

Ring = tuple[Point, ...]


class Waypoint(NamedTuple):
    name: str
    point: Point
    properties: dict[str, str]


class Track(NamedTuple):
    name: str
    points: tuple[Point, ...]
    properties: dict[str, str]


class Polygon(NamedTuple):
    """A ring does not repeat its first point."""

    name: str
    outline: Ring
    holes: tuple[Ring, ...]
    properties: dict[str, str]


@dataclass
class Geodata:
    points: list[Waypoint] = field(default_factory=list)
    lines: list[Track] = field(default_factory=list)
    polygons: list[Polygon] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """What the file holds and was not read."""
    credit: str = ""
    """The origin and licence that the file states."""
    epsg: int | None = field(default=None, repr=False)
    """The system of the positions to be added, unless it is WGS84."""
    vertex_count: int = field(default=0, repr=False)

    def _checked(self, name: str, positions: Iterable[Any]) -> tuple[Point, ...]:
        points = []
        for position in positions:
            self.vertex_count += 1
            if self.vertex_count > MAX_VERTICES:
                raise InputError("Die Datei hat mehr als 500 000 Punkte. Bitte vereinfachen oder aufteilen.")
            try:
                x, y = map(float, position[:2] if isinstance(position, list) else ())
            except (TypeError, ValueError, OverflowError):
                raise InputError(f"{_called(name)}: {quoted(position)} ist kein Koordinatenpaar.") from None
            lon, lat = to_wgs84(self.epsg).transform(x, y) if self.epsg else (x, y)
            if not (abs(lat) <= 90 and abs(lon) <= 180):
                raise InputError(
                    f"{_called(name)}: {x:.10g}, {y:.10g} sind nicht Länge und Breite. Bitte in WGS84 exportieren."
                )
            points.append(Point(lat, lon))
        return tuple(points)

    def add_points(self, name: str, positions: Iterable[Any], properties: dict[str, str]) -> None:
        self.points += [Waypoint(name, point, properties) for point in self._checked(name, positions)]

    def add_line(self, name: str, positions: Iterable[Any], properties: dict[str, str]) -> None:
        if points := self._checked(name, positions):
            self.lines.append(Track(name, points, properties))

    def add_polygon(self, name: str, rings: Iterable[Iterable[Any]], properties: dict[str, str]) -> None:
        closed = [self._checked(name, ring) for ring in rings]
        if any(len(set(ring)) < 3 for ring in closed):
            raise InputError(f"{_called(name)}: Eine Fläche braucht mindestens drei verschiedene Eckpunkte.")
        if opened := [ring[:-1] if ring[0] == ring[-1] else ring for ring in closed]:
            self.polygons.append(Polygon(name, opened[0], tuple(opened[1:]), properties))


def _called(name: str) -> str:
    return quoted(name) if name else "Objekt ohne Namen"


def name_in(properties: dict[str, str]) -> str:
    lowered = {key.lower(): value for key, value in properties.items()}
    return next(filter(None, map(lowered.get, ("name", "standort", "bezeichnung", "title", "titel", "label"))), "")
