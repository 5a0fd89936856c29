"""Lines of vertices, and a state's border made of them."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import shapely

from ..errors import InputError
from ..geodesy import Point
from ..lazy import cached_property
from ..methods.hcm_places import course, densified, in_space
from ..text.coordinates import format_point
from ..units import FloatArray

MAX_POINTS = 500_000
_LEAST_AREA_M2 = 1e6
_JOINT_KM = 0.25
_DEGREE_M = 111_200
_COUNTRIES = {
    "CH": "Schweiz",
    "CZ": "Tschechien",
    "DE": "Deutschland",
    "HU": "Ungarn",
    "IT": "Italien",
    "LI": "Liechtenstein",
    "SI": "Slowenien",
    "SK": "Slowakei",
}
AUSTRIAS_NEIGHBOURS = tuple(_COUNTRIES)


@dataclass(frozen=True)
class Line:
    """Two lines with the same vertices are equal."""

    lat: FloatArray = field(compare=False)
    lon: FloatArray = field(compare=False)
    digest: str = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "digest", hashlib.sha256(self.lat.tobytes() + self.lon.tobytes()).hexdigest())

    @cached_property
    def _in_space(self) -> FloatArray:
        return in_space(self.lat, self.lon)

    def distance_km(self, point: Point) -> float:
        """To the nearest vertex, on HCM's sphere."""
        nearest = (self._in_space @ in_space(*point)[0]).argmax()
        return float(course(point, (self.lat[nearest], self.lon[nearest]))[0])


@dataclass(frozen=True)
class Stretch:
    """An unbroken piece of the border with one neighbour, with a point at least every 100 m."""

    code: str
    name: str
    line: Line


@dataclass(frozen=True)
class Border:
    """Stretches that enclose a state. `identity` is equal wherever the same line is in use."""

    country: str
    name: str
    credit: str
    identity: str
    stretches: tuple[Stretch, ...] = field(compare=False)
    area: shapely.Geometry = field(compare=False, repr=False)
    """The state's ground, with the longitude as x."""

    def about(self) -> list[tuple[str, str]]:
        """What a report says about its origin."""
        return [("Grenzlinie", f"{self.name}, Kennung {self.identity}"), ("Quelle der Grenzlinie", self.credit)]

    def encloses(self, lat: FloatArray, lon: FloatArray) -> np.ndarray:
        return np.asarray(shapely.contains_xy(self.area, lon, lat))

    def holds(self, point: Point) -> bool:
        return bool(self.encloses(np.array([point.lat]), np.array([point.lon]))[0])

    def distance_m(self, point: Point) -> float:
        """To the nearest point of the line, on a plane that touches the earth at the place."""
        metres = _DEGREE_M * np.array([np.cos(np.radians(point.lat)), 1])
        line = shapely.transform(shapely.boundary(self.area), lambda lon_lat: (lon_lat - point[::-1]) * metres)
        return float(line.distance(shapely.Point(0, 0)))


def _joints(lines: list[Line]) -> list[FloatArray]:
    """The short edges that join each line's ends to those of the others."""
    ends, joints = [(line.lat[i], line.lon[i]) for line in lines for i in (0, -1)], []
    while ends:
        end = ends.pop()
        gaps_km = course(end, tuple(np.array(ends).T))[0]
        if gaps_km.min() > _JOINT_KM:
            raise InputError(
                f"Die Grenze ist bei {format_point(Point(*end))} nicht geschlossen. Die Abschnitte müssen zusammen "
                "das Staatsgebiet umschließen; ihre Enden dürfen höchstens 250 m auseinander liegen."
            )
        joints.append(np.array([*end, *ends.pop(int(gaps_km.argmin()))])[:, None])
    return joints


def _chained(pieces: Iterable[Stretch]) -> list[Stretch]:
    """Pieces that continue one another with the same neighbour are one stretch."""
    chained: list[Stretch] = []
    for piece in pieces:
        last, line = chained[-1] if chained else None, piece.line
        if last and last.code == piece.code and (last.line.lat[-1], last.line.lon[-1]) == (line.lat[0], line.lon[0]):
            line = Line(np.r_[chained.pop().line.lat, line.lat[1:]], np.r_[last.line.lon, line.lon[1:]])
        chained.append(Stretch(piece.code, piece.name or _COUNTRIES.get(piece.code, piece.code), line))
    return chained


def make_border(country: str, name: str, credit: str, pieces: Iterable[Stretch]) -> Border:
    """The border that the pieces enclose. Their vertices may have any spacing."""
    pieces = _chained(pieces)
    lines = [piece.line for piece in pieces]
    joints = _joints(lines)
    edges = np.hstack([*joints, *([v.lat[:-1], v.lon[:-1], v.lat[1:], v.lon[1:]] for v in lines)])
    if course((edges[0], edges[1]), (edges[2], edges[3]))[0].sum() > MAX_POINTS / 10:
        raise InputError("Die Grenze ist länger als 50 000 km. Bitte die Koordinaten prüfen.")
    identity = hashlib.sha256("".join(piece.code + piece.line.digest for piece in pieces).encode()).hexdigest()[:16]
    stretches = (Stretch(p.code, p.name, Line(*densified(p.line.lat, p.line.lon))) for p in pieces)
    outline = [np.column_stack([line.lon, line.lat]) for line in lines if len(line.lat) > 1]
    outline += [joint.reshape(2, 2)[:, ::-1] for joint in joints]
    area = shapely.build_area(shapely.node(shapely.MultiLineString(outline)))
    if area.area * _DEGREE_M**2 < _LEAST_AREA_M2:
        raise InputError("Die Linien umschließen keine Fläche. Bitte die ganze Staatsgrenze exportieren.")
    if area.length < 0.9 * shapely.MultiLineString(outline).length:
        raise InputError("Ein Teil der Linien ist doppelt oder kein Rand des Staatsgebiets. Bitte ihn entfernen.")
    shapely.prepare(area)
    return Border(country, name, credit, identity, tuple(stretches), area)
