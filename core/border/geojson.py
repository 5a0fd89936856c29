"""A border from GeoJSON."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..errors import InputError, quoted
from ..text.encodings import decode
from .lines import MAX_POINTS, Border, Line, Stretch, make_border

MAX_FILE_MB = 30
_MAX_PIECES = 2000
_DEPTHS = {"LineString": 0, "MultiLineString": 1, "Polygon": 1, "MultiPolygon": 2}
_IN_WGS84 = "Bitte in WGS84 (EPSG:4326) speichern, mit der Länge vor der Breite."


def _document(content: bytes) -> dict[str, Any]:
    text = decode(content)
    try:
        document = json.loads(text)
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict):
        raise InputError("Die Datei ist kein lesbares GeoJSON. Bitte in diesem Format speichern, etwa mit QGIS.")
    system = json.dumps(document.get("crs") or "CRS84")
    if not re.search(r"CRS84|\b(4326|4258|4979)\b", system):
        raise InputError(f"Die Datei nennt ein anderes Koordinatensystem. {_IN_WGS84}")
    return document


def _line(positions: Any) -> Line:
    lon, lat = np.array([position[:2] for position in positions], float).T
    if not (np.abs(lat) <= 90).all() or not (np.abs(lon) <= 180).all():
        raise InputError(f"Die Koordinaten sind keine Grade. {_IN_WGS84}")
    return Line(lat.copy(), lon.copy())


def _walk(node: Any, properties: dict[str, Any]) -> Iterator[tuple[dict[str, Any], Line]]:
    if node["type"] in _DEPTHS:
        lines = [node["coordinates"]]
        for _ in range(_DEPTHS[node["type"]]):
            lines = [part for group in lines for part in group]
        yield from ((properties, _line(positions)) for positions in lines if positions)
    elif node["type"] == "Feature" and node.get("geometry"):
        yield from _walk(node["geometry"], {key.lower(): v for key, v in (node.get("properties") or {}).items()})
    elif node["type"] not in ("Feature", "Point", "MultiPoint"):
        for part in node["features" if node["type"] == "FeatureCollection" else "geometries"]:
            yield from _walk(part, properties)


def _lines(document: dict[str, Any]) -> list[tuple[dict[str, Any], Line]]:
    """Each line or ring with its feature's properties."""
    try:
        lines = list(_walk(document, {}))
    except InputError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError, RecursionError):
        raise InputError("Das GeoJSON ist beschädigt: Typen oder Koordinaten fehlen. Bitte neu speichern.") from None
    if not lines:
        raise InputError("Die Datei enthält keine Linie. Gebraucht werden Linien oder Umrisse von Flächen.")
    if len(lines) > _MAX_PIECES or sum(len(line.lat) for _, line in lines) > MAX_POINTS:
        raise InputError("Möglich sind 2000 Linien mit zusammen 500 000 Punkten. Bitte die Linie vereinfachen.")
    return lines


def read_border(content: bytes, name: str) -> Border:
    """Each line names its neighbour in the property `iso`."""
    document, pieces = _document(content), []
    for number, (properties, line) in enumerate(_lines(document), start=1):
        code = str(properties.get("iso") or "").strip().upper()
        if not re.fullmatch("[A-Z]{2}", code):
            stated = f"nennt {quoted(code)} als Nachbarstaat" if code else "nennt keinen Nachbarstaat"
            raise InputError(f"Linie {number} {stated}. Bitte im Attribut „iso“ zwei Buchstaben wie CZ angeben.")
        pieces.append(Stretch(code, "", line))
    credit = "; ".join(str(document[key])[:300] for key in ("attribution", "licence") if document.get(key))
    return make_border("Österreich", name, credit or "nicht angegeben", pieces)
