"""Points, lines and polygons from GeoJSON, KML, KMZ and GPX. Nothing that a file refers to is ever opened."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable
from xml.etree import ElementTree

from ..errors import InputError
from ..text.encodings import check_size, decode
from ..text.geojson import read_geojson
from ..text.numbers import tidy
from ..text.shapes import Geodata, name_in

MAX_FILE_MB = 20
MAX_UNPACKED_MB = 50
_MAX_TAGS = 2_000_000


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
            read_geojson(text, data)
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
            data.add_line(_text(line, "name"), ([point.get("lon"), point.get("lat")] for point in points), {})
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
    name, before = _text(placemark, "name") or name_in(properties), data.vertex_count
    shapes = list(placemark)
    for shape in shapes:
        if shape.tag == "MultiGeometry":
            shapes += shape
        elif shape.tag == "Point":
            data.add_points(name, _positions(shape), properties)
        elif shape.tag == "LineString":
            data.add_line(name, _positions(shape), properties)
        elif shape.tag == "LinearRing":
            data.add_polygon(name, [_positions(shape)], properties)
        elif shape.tag == "Polygon":
            rings = shape.findall("outerBoundaryIs/LinearRing") + shape.findall("innerBoundaryIs/LinearRing")
            data.add_polygon(name, map(_positions, rings), properties)
    if data.vertex_count == before:
        data.warnings.append("Ortsmarken ohne Punkt, Linie oder Fläche sind übergangen.")
