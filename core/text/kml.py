"""KML and GPX, as programs write them rather than as XML demands."""

import html
import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ..errors import InputError
from .encodings import CONTROL_CHARACTERS
from .numbers import tidy
from .shapes import Geodata
from .site_names import name_in

_MAX_TAGS = 2_000_000
_VERBATIM_OR_AMPERSAND = re.compile(r"(?s)<!\[CDATA\[.*?(?:\]\]>|\Z)|<!--.*?(?:-->|\Z)|&(?:#?\w{1,30};)?")
_PLACEMARK = re.compile(r"(?=<(?:\w{1,20}:)?Placemark[\s>])")
_UP_TO_ITS_END = re.compile(r"(?s).*?</(?:\w{1,20}:)?Placemark\s*>")
_NAME = re.compile(r"<name>(?:<!\[CDATA\[)?([^<\]]{0,200})")
_LINKS = "Verweise auf andere Dateien (NetworkLink) werden nicht geöffnet."


def _mended(match: re.Match[str]) -> str:
    """A bare & or one of HTML's entities as XML, and a comment as its line ends."""
    text = match[0]
    if text.startswith("<!--"):
        return "\n" * text.count("\n")
    return html.escape(html.unescape(text)) if text.startswith("&") else text


def _parsed(text: str) -> Element:
    """The elements without their prefixes, which need not be declared."""
    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler = lambda tag, attributes: builder.start(tag.rpartition(":")[2], attributes)
    parser.EndElementHandler = lambda tag: builder.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = builder.data
    parser.Parse(text, True)
    return builder.close()


def read_xml(text: str, data: Geodata) -> None:
    """Adds the shapes of a KML or GPX text to `data`."""
    if "<!ENTITY" in text or re.search(r"<!DOCTYPE[^>]{0,1000}\[", text):
        raise InputError("Die Datei definiert eigene XML-Entitäten und wird deshalb nicht gelesen.")
    if text.count("<") > _MAX_TAGS:
        raise InputError("Die Datei hat zu viele XML-Elemente. Bitte aufteilen.")
    text = CONTROL_CHARACTERS.sub(" ", _VERBATIM_OR_AMPERSAND.sub(_mended, re.sub(r"^<\?xml[^>]*>", "", text)))
    try:
        root = _parsed(text)
    except expat.ExpatError as error:
        if not re.search(r"</(\w+:)?kml\s*>$", text.rstrip()[-40:]):  # cut off, so nobody knows what is missing
            raise InputError(f"Zeile {error.lineno}: Die Datei ist kein vollständiges KML oder GPX.") from None
        _add_one_by_one(text, error.lineno, data)
        return
    if root.tag == "gpx":
        _add_gpx(root, data)
        return
    if root.find(".//NetworkLink") is not None:
        data.warnings.append(_LINKS)
    for placemark in root.iter("Placemark"):
        _add_placemark(placemark, data)


def _add_one_by_one(text: str, faulty_line: int, data: Geodata) -> None:
    """The placemarks that are well-formed in themselves."""
    before = len(data.faults)
    for piece in _PLACEMARK.split(text)[1:]:
        whole = _UP_TO_ITS_END.match(piece)
        try:
            _add_placemark(_parsed(whole[0] if whole else piece), data)
        except expat.ExpatError:
            data.object_count += 1
            name = _NAME.search(piece)
            data.skip(html.unescape(name[1]) if name else "", "Die Ortsmarke ist kein gültiges XML.")
    if len(data.faults) == before or text.count("Placemark>") > 2 * data.object_count:
        data.warnings.append(f"Zeile {faulty_line} ist kein gültiges XML; gelesen sind die vollständigen Ortsmarken.")
    if "NetworkLink" in text:
        data.warnings.append(_LINKS)


def _add_gpx(root: Element, data: Geodata) -> None:
    for point in root.findall("wpt"):
        data.object_count += 1
        data.add_points(_text(point, "name"), [[point.get("lon"), point.get("lat")]], {})
    for line in root.findall("rte") + root.findall("trk"):
        data.object_count += 1
        points = line.findall("rtept") + line.findall("trkseg/trkpt")
        data.add_line(_text(line, "name"), ([point.get("lon"), point.get("lat")] for point in points), {})


def _text(element: Element, path: str) -> str:
    return tidy((element.findtext(path) or "")[:200])


def _positions(element: Element) -> Iterable[list[str]]:
    text = re.sub(" ?, ?", ",", " ".join((element.findtext("coordinates") or "").split()))
    for position in re.finditer(r"\S+", text):
        parts = position[0].split(",")
        yield parts if len(parts) <= 3 else [position[0]]  # more parts come from decimal commas


def _add_placemark(placemark: Element, data: Geodata) -> None:
    properties = {each.get("name", ""): _text(each, "value") for each in placemark.findall("ExtendedData/Data")}
    properties |= {each.get("name", ""): _text(each, ".") for each in placemark.findall("ExtendedData/*/SimpleData")}
    name, before = _text(placemark, "name"), (data.vertex_count, len(data.faults))
    if re.fullmatch(r"(kml_)?\d*", name):  # a GIS numbers its placemarks
        name = name_in(properties) or name
    data.object_count += 1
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
            holes = shape.findall("innerBoundaryIs/LinearRing")
            for outline in shape.findall("outerBoundaryIs/LinearRing") or [shape]:
                data.add_polygon(name, map(_positions, [outline, *holes]), properties)
                holes = []
    if (data.vertex_count, len(data.faults)) == before:
        data.skip(name, "Die Ortsmarke hat weder Punkt noch Linie oder Fläche.")
