"""Points, lines and polygons from GeoJSON, KML, KMZ and GPX. Nothing that a file refers to is ever opened."""

import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from xml.etree import ElementTree

from ..errors import InputError, quoted
from ..geodesy import Point
from ..text.encodings import check_size, decode
from ..text.grids import to_wgs84
from ..text.numbers import tidy

MAX_FILE_MB = 20
MAX_UNPACKED_MB = 50
MAX_VERTICES = 500_000
_MAX_TAGS = 2_000_000

Ring = tuple[Point, ...]


class Waypoint(NamedTuple):
    name: str
    point: Point
    properties: dict[str, str]


class Track(NamedTuple):
    name: str
    points: tuple[Point, ...]


class Polygon(NamedTuple):
    """A ring does not repeat its first point."""

    name: str
    outline: Ring
    holes: tuple[Ring, ...] = ()


@dataclass
class Geodata:
    points: list[Waypoint] = field(default_factory=list)
    lines: list[Track] = field(default_factory=list)
    polygons: list[Polygon] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """What the file holds and was not read."""
    _vertices: int = field(default=0, repr=False)
    _epsg: int | None = field(default=None, repr=False)

    def _checked(self, name: str, positions: Iterable[Any]) -> tuple[Point, ...]:
        points = []
        for position in positions:
            self._vertices += 1
            if self._vertices > MAX_VERTICES:
                raise InputError("Die Datei hat mehr als 500 000 Punkte. Bitte vereinfachen oder aufteilen.")
            try:
                x, y = map(float, position[:2] if isinstance(position, list) else ())
            except (TypeError, ValueError, OverflowError):
                raise InputError(f"{_called(name)}: {quoted(position)} ist kein Koordinatenpaar.") from None
            lon, lat = to_wgs84(self._epsg).transform(x, y) if self._epsg else (x, y)
            if not (abs(lat) <= 90 and abs(lon) <= 180):
                raise InputError(
                    f"{_called(name)}: {x:.10g}, {y:.10g} sind nicht Länge und Breite. Bitte in WGS84 exportieren."
                )
            points.append(Point(lat, lon))
        return tuple(points)

    def add_points(self, name: str, positions: Iterable[Any], properties: dict[str, str]) -> None:
        self.points += [Waypoint(name, point, properties) for point in self._checked(name, positions)]

    def add_line(self, name: str, positions: Iterable[Any]) -> None:
        if points := self._checked(name, positions):
            self.lines.append(Track(name, points))

    def add_polygon(self, name: str, rings: Iterable[Iterable[Any]]) -> None:
        closed = [self._checked(name, ring) for ring in rings]
        if any(len(set(ring)) < 3 for ring in closed):
            raise InputError(f"{_called(name)}: Eine Fläche braucht mindestens drei verschiedene Eckpunkte.")
        if opened := [ring[:-1] if ring[0] == ring[-1] else ring for ring in closed]:
            self.polygons.append(Polygon(name, opened[0], tuple(opened[1:])))


def _called(name: str) -> str:
    return quoted(name) if name else "Objekt ohne Namen"


def is_geodata(content: bytes) -> bool:
    """Whether the content is one of these formats rather than a table."""
    if content.startswith(b"PK\x03\x04"):
        return b"xl/workbook" not in content and b"mimetype" not in content[:100]
    return content[:400].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1] in (b"<", b"{")


def read_geodata(content: bytes) -> Geodata:
    """The format is told by the content."""
    check_size(len(content), MAX_FILE_MB)
    data = Geodata()
    if not (parts := unpacked(content, "kml") if content.startswith(b"PK\x03\x04") else [content]):
        raise InputError("Das Archiv enthält keine KML-Datei. Ein Shapefile bitte als GeoJSON exportieren.")
    for part in parts:
        text = decode(part).lstrip()
        if text.startswith("{"):
            _read_geojson(text, data)
        elif text.startswith("<"):
            _read_xml(text, data)
        else:
            raise InputError("Die Datei ist weder GeoJSON noch KML, KMZ oder GPX.")
    if not (data.points or data.lines or data.polygons):
        raise InputError(" ".join(["Die Datei enthält keine Punkte, Linien oder Flächen.", *data.warnings]))
    data.warnings = list(dict.fromkeys(data.warnings))
    return data


def unpacked(content: bytes, suffix: str) -> list[bytes]:
    """The files of one kind in a ZIP archive."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [m for m in archive.infolist() if re.fullmatch(rf"(?i)(?!__MACOSX/).*\.{suffix}", m.filename)]
            if sum(member.file_size for member in members) > MAX_UNPACKED_MB * 2**20 or len(members) > 1000:
                raise InputError(f"Das Archiv ist entpackt größer als {MAX_UNPACKED_MB} MB oder hat über 1000 Teile.")
            parts = []
            for member in members:
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise zipfile.BadZipFile
                with archive.open(member) as file:
                    parts.append(file.read(member.file_size + 1))
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError):
        raise InputError("Das Archiv ist beschädigt oder verschlüsselt. Bitte neu speichern.") from None
    return parts


def _read_geojson(text: str, data: Geodata) -> None:
    try:
        root = json.loads(text)
        if root.get("crs") and not re.search(r"CRS:?84|\b4326\b", crs := json.dumps(root["crs"])):
            if not (code := re.search(r"EPSG\D+(?:[\d.]+[:/])?(\d{4,5})\b", crs)):
                raise InputError("Das Koordinatensystem der Datei ist unbekannt. Bitte in WGS84 exportieren.")
            data._epsg = int(code[1])
        _add_object(root, {}, data)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"Zeile {error.lineno}: Die Datei ist kein vollständiges GeoJSON.") from None
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError):
        raise InputError("Die Datei ist JSON, aber nicht wie GeoJSON aufgebaut.") from None


def _name_in(properties: dict[str, str]) -> str:
    lowered = {key.lower(): value for key, value in properties.items()}
    return next(filter(None, map(lowered.get, ("name", "standort", "bezeichnung", "title", "titel", "label"))), "")


def _add_object(item: Any, properties: dict[str, str], data: Geodata) -> None:
    kind = item["type"]
    if kind in ("FeatureCollection", "GeometryCollection"):
        for member in item["features" if kind == "FeatureCollection" else "geometries"]:
            _add_object(member, properties, data)
    elif kind == "Feature":
        stated = (item.get("properties") or {}).items()
        properties = {key: tidy(str(value)[:200]) for key, value in stated if isinstance(value, str | int | float)}
        if item.get("geometry") and item["geometry"].get("coordinates") != []:
            _add_object(item["geometry"], properties, data)
        else:
            data.warnings.append("Objekte ohne Koordinaten sind übergangen.")
    else:
        name = _name_in(properties)
        for part in item["coordinates"] if kind.startswith("Multi") else [item["coordinates"]]:
            match kind.removeprefix("Multi"):
                case "Point":
                    data.add_points(name, [part], properties)
                case "LineString":
                    data.add_line(name, part)
                case "Polygon":
                    data.add_polygon(name, part)
                case _:
                    raise KeyError(kind)


def _read_xml(text: str, data: Geodata) -> None:
    if "<!ENTITY" in text or re.search(r"<!DOCTYPE[^>]{0,1000}\[", text):
        raise InputError("Die Datei definiert eigene XML-Entitäten und wird deshalb nicht gelesen.")
    if text.count("<") > _MAX_TAGS:
        raise InputError("Die Datei hat zu viele XML-Elemente. Bitte aufteilen.")
    try:
        root = ElementTree.fromstring(re.sub(r"^<\?xml[^>]*>", "", text))
    except ElementTree.ParseError as error:
        raise InputError(f"Zeile {error.position[0]}: Die Datei ist kein vollständiges KML oder GPX.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag == "gpx":
        for point in root.findall("wpt"):
            data.add_points(_text(point, "name"), [[point.get("lon"), point.get("lat")]], {})
        for line in root.findall("rte") + root.findall("trk"):
            points = line.findall("rtept") + line.findall("trkseg/trkpt")
            data.add_line(_text(line, "name"), ([point.get("lon"), point.get("lat")] for point in points))
        return
    if root.find(".//NetworkLink") is not None:
        data.warnings.append("Verweise auf andere Dateien (NetworkLink) werden nicht geöffnet.")
    for placemark in root.iter("Placemark"):
        _add_placemark(placemark, data)


def _text(element: ElementTree.Element, path: str) -> str:
    return tidy((element.findtext(path) or "")[:200])


def _positions(element: ElementTree.Element) -> Iterable[list[str]]:
    text = re.sub(" ?, ?", ",", " ".join((element.findtext("coordinates") or "").split()))
    for position in re.finditer(r"\S+", text):
        parts = position[0].split(",")
        yield parts if len(parts) <= 3 else [position[0]]  # more parts come from decimal commas


def _add_placemark(placemark: ElementTree.Element, data: Geodata) -> None:
    properties = {each.get("name", ""): _text(each, "value") for each in placemark.findall("ExtendedData/Data")}
    properties |= {each.get("name", ""): _text(each, ".") for each in placemark.findall("ExtendedData/*/SimpleData")}
    name, before = _text(placemark, "name") or _name_in(properties), data._vertices
    shapes = list(placemark)
    for shape in shapes:
        if shape.tag == "MultiGeometry":
            shapes += shape
        elif shape.tag == "Point":
            data.add_points(name, _positions(shape), properties)
        elif shape.tag == "LineString":
            data.add_line(name, _positions(shape))
        elif shape.tag == "LinearRing":
            data.add_polygon(name, [_positions(shape)])
        elif shape.tag == "Polygon":
            rings = shape.findall("outerBoundaryIs/LinearRing") + shape.findall("innerBoundaryIs/LinearRing")
            data.add_polygon(name, map(_positions, rings))
    if data._vertices == before:
        data.warnings.append("Ortsmarken ohne Punkt, Linie oder Fläche sind übergangen.")
