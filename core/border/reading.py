"""A border from a GeoJSON file."""

import re

import numpy as np

from ..errors import InputError, quoted
from ..geodesy import Point
from ..text.encodings import decode
from ..text.geojson import read_geojson
from ..text.shapes import Geodata
from .lines import Border, Line, Stretch, make_border

MAX_FILE_MB = 30
_MAX_PIECES = 2000


def _pieces(data: Geodata) -> list[Stretch]:
    """Each line, and each ring of a polygon, with the neighbour that its property `iso` names."""
    lines = [(line.points, line.properties) for line in data.lines]
    for polygon in data.polygons:
        lines += [((*ring, ring[0]), polygon.properties) for ring in (polygon.outline, *polygon.holes)]
    if data.faults:
        raise InputError(data.faults[0])
    if not lines:
        raise InputError("Die Datei enthält keine Linie. Gebraucht werden Linien oder Umrisse von Flächen.")
    if len(lines) > _MAX_PIECES:
        raise InputError(f"Möglich sind {_MAX_PIECES} Linien. Bitte die Abschnitte zusammenfassen.")
    pieces = []
    seen: dict[frozenset[Point], int] = {}
    for number, (points, properties) in enumerate(lines, start=1):
        code = next((value.upper() for key, value in properties.items() if key.lower() == "iso"), "")
        if not re.fullmatch("[A-Z]{2}", code):
            stated = f"nennt {quoted(code)} als Nachbarstaat" if code else "nennt keinen Nachbarstaat"
            raise InputError(f"Linie {number} {stated}. Bitte im Attribut „iso“ zwei Buchstaben wie CZ angeben.")
        if (first := seen.setdefault(frozenset(points), number)) != number:
            raise InputError(f"Linie {number} wiederholt Linie {first}. Bitte doppelte Objekte entfernen.")
        pieces.append(Stretch(code, "", Line(*np.array(list(zip(*points, strict=True))))))
    return pieces


def read_border(content: bytes, name: str) -> Border:
    data = Geodata()
    read_geojson(decode(content), data)
    return make_border("Österreich", name, data.credit or "nicht angegeben", _pieces(data))
