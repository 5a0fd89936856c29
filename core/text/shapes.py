"""The points, lines and polygons of a GIS file, checked and in WGS84."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..errors import InputError, quoted
from ..geodesy import Point
from .coordinates import NO_POSITION, NOWHERE
from .grids import is_projected, to_wgs84
from .numbers import german

MAX_VERTICES = 500_000
NO_COORDINATES = "Die Koordinaten fehlen."
_MOST_NAMED = 5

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


class _UnreadableError(Exception):
    """It costs one shape, and not the file."""


@dataclass
class Geodata:
    points: list[Waypoint] = field(default_factory=list)
    lines: list[Track] = field(default_factory=list)
    polygons: list[Polygon] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """What the file holds and was not read."""
    faults: list[str] = field(default_factory=list)
    """Each object or part that is left out, with its cause."""
    credit: str = ""
    """The origin and licence that the file states."""
    epsg: int | None = field(default=None, repr=False)
    """The system of the positions to be added, unless it is WGS84."""
    vertex_count: int = field(default=0, repr=False)

    object_count: int = field(default=0, repr=False)
    """The objects begun so far, by which one without a name is told."""

    def skip(self, name: str, cause: str) -> None:
        self.faults.append(f"{called(name, self.object_count)}: {cause}")

    def _point(self, position: Any) -> Point:
        try:
            x, y = map(float, position[:2] if isinstance(position, list) else ())
        except (TypeError, ValueError, OverflowError):
            written = ",".join(str(part or "") for part in position[:4]) if isinstance(position, list) else position
            raise _UnreadableError(f"{quoted(written)} ist kein Koordinatenpaar.") from None
        if (y, x) == NOWHERE:
            raise _UnreadableError(NO_POSITION)
        lon, lat = to_wgs84(self.epsg).transform(x, y) if self.epsg else (x, y)
        if self.epsg and abs(x) <= 180 and abs(y) <= 180 and is_projected(self.epsg):
            raise _UnreadableError(
                f"{x:.10g}, {y:.10g} sind wohl Grad, doch die Datei nennt EPSG:{self.epsg}, das in Metern zählt. "
                "Bitte in WGS84 exportieren."
            )
        if not (abs(lat) <= 90 and abs(lon) <= 180):
            raise _UnreadableError(f"{x:.10g}, {y:.10g} sind nicht Länge und Breite. Bitte in WGS84 exportieren.")
        return Point(lat, lon)

    def _checked(self, name: str, positions: Iterable[Any], least: int = 1, part: str = "") -> tuple[Point, ...]:
        """The points; none, and a fault, if one is unreadable or fewer than `least` differ."""
        points = []
        try:
            for position in positions:
                self.vertex_count += 1
                if self.vertex_count > MAX_VERTICES:
                    raise InputError("Die Datei hat mehr als 500 000 Punkte. Bitte vereinfachen oder aufteilen.")
                points.append(self._point(position))
            if not points:
                raise _UnreadableError(NO_COORDINATES)
            if len(set(points)) < least:
                raise _UnreadableError("Eine Fläche braucht mindestens drei verschiedene Eckpunkte.")
        except _UnreadableError as error:
            self.skip(name, f"{part}{error}")
            return ()
        return tuple(points)

    def _ring(self, name: str, positions: Iterable[Any], part: str = "") -> Ring:
        ring = self._checked(name, positions, 3, part)
        return ring[:-1] if ring and ring[0] == ring[-1] else ring

    def add_points(self, name: str, positions: Iterable[Any], properties: dict[str, str]) -> None:
        self.points += [Waypoint(name, point, properties) for point in self._checked(name, positions)]

    def add_line(self, name: str, positions: Iterable[Any], properties: dict[str, str]) -> None:
        if points := self._checked(name, positions):
            self.lines.append(Track(name, points, properties))

    def add_polygon(self, name: str, rings: Iterable[Iterable[Any]], properties: dict[str, str]) -> None:
        """A bad hole costs only itself."""
        rings = iter(rings)
        if outline := self._ring(name, next(rings, ())):
            holes = [self._ring(name, ring, "Nur ein Loch ist betroffen. ") for ring in rings]
            self.polygons.append(Polygon(name, outline, tuple(filter(None, holes)), properties))


def called(name: str, number: int, noun: str = "Objekt") -> str:
    """An object for a message: by its name, or else its place in the file."""
    return quoted(name) if name else f"{noun} {max(1, number)}"


def left_out(faults: Sequence[str], one: str = "Ein Objekt", many: str = "Objekte") -> list[str]:
    """One warning that counts the faults and names the first few; none without any."""
    if not faults:
        return []
    count = f"{one} ist" if len(faults) == 1 else f"{german(len(faults), 0)} {many} sind"
    return [" ".join([f"{count} übergangen.", *faults[:_MOST_NAMED], *(["…"] if faults[_MOST_NAMED:] else [])])]
