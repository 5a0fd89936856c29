"""Latitudes and longitudes in the forms that applications, maps and licence sheets use."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Literal

from ..errors import InputError, quoted
from ..geodesy import Point
from .grids import parse_grid
from .numbers import tidy
from .squares import Position, parse_square

Axis = Literal["lat", "lon"]

NOWHERE = Point(0, 0)
NO_POSITION = "0° N, 0° O ist keine Position, sondern steht für eine fehlende."
_LIMIT_DEG = {"lat": 90, "lon": 180}
_LETTERS = {"lat": "NS", "lon": "EOW"}
_NAMES = {"lat": "Breite", "lon": "Länge"}
_MARKS = str.maketrans(dict.fromkeys("º˚", "°") | dict.fromkeys("′’‘´`ʼ", "'") | dict.fromkeys("″”“„", '"'))
_WORDS = re.compile(r"\b(NORD|NORTH|SÜD|SOUTH|OST|EAST|WEST)\b")
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"{_NUMBER} ?°?|(\d+)(?: ?[°:] ?|[ -]){_NUMBER}(?: ?'?|(?: ?[':] ?|[ -]){_NUMBER} ?\"?)", flags=re.ASCII
)
_SCIENTIFIC = re.compile(r"(-?)(\d[.,]\d+E[+-]0\d)", re.ASCII)  # as spreadsheets write it
_LETTER_INSIDE = re.compile(r"(\d{1,3})°? ?([NSEOW]) ?(\d\d(?:[.,]\d+)?)(?:'? ?(\d\d(?:[.,]\d+)?)\"?)?'?", re.ASCII)
_HCM_LON, _HCM_LAT = r"(\d{1,3}[EOW]\d{4})", r"(\d\d[NS]\d{4})"
_JOINED = re.compile(f"{_HCM_LON}{_HCM_LAT}|{_HCM_LAT}{_HCM_LON}", re.ASCII)
_DATUM = re.compile(r"\(?\b(WGS ?-?84|ETRS ?89|EPSG ?:? ?4326)\b\)?:?")
_WKT = re.compile(r"(?:SRID=4326;)?(?:MULTI)?POINT ?Z? ?\(+(-?\d{1,3}\.\d+) (-?\d\d?\.\d+)(?: [\d.]+)?")
_LABELLED = re.compile(r"(?:LAT|LATITUDE|BREITE)[ :=]+(.+?)[ ,;/]+(?:LON|LNG|LONG|LONGITUDE|LÄNGE)[ :=]+(.+)")
_LETTER_OUTSIDE = re.compile(r"([NSEOW]?) ?([+-]?) ?([^NSEOW]+?) ?([NSEOW]?)")


def _normalised(text: str) -> str:
    text = tidy(text).translate(_MARKS).replace("''", '"').upper()
    text = re.sub(r"(\d)D ?(\d+)M ?([\d.,]+)S", r"\1°\2'\3" + '"', text)
    text = re.sub(r"\bN\. ?BR?\b\.?", "N", re.sub(r"\b[ÖO]\. ?L\b\.?", "O", text))
    return _WORDS.sub(lambda word: word[0][0], text)


def _split(text: str) -> tuple[str, str, list[str]] | None:
    """Hemisphere letter, sign and the one to three numbers."""
    if scientific := _SCIENTIFIC.fullmatch(text):
        return "", scientific[1], [f"{float(scientific[2].replace(',', '.')):.12f}"]
    if inside := _LETTER_INSIDE.fullmatch(text):
        return inside[2], "", [part for part in (inside[1], inside[3], inside[4]) if part]
    outside = _LETTER_OUTSIDE.fullmatch(text)
    if outside and not (outside[1] and outside[4]) and (angle := _ANGLE.fullmatch(outside[3])):
        return outside[1] or outside[4], outside[2], [part for part in angle.groups() if part]
    return None


def parse_coordinate(text: str, axis: Axis) -> float:
    """Degrees, north and east positive."""
    found = _split(_normalised(text)) if len(text) < 100 else None
    if not found:
        raise InputError(f"{quoted(text)} ist keine Koordinate. Möglich sind etwa 47,5619 oder 47°33′43″ oder 47N3343.")
    letter, sign, parts = found
    if letter and letter not in _LETTERS[axis]:
        raise InputError(f"{quoted(text)} ist keine {_NAMES[axis]}. Sind Breite und Länge vertauscht?")
    if letter and sign == "-":
        raise InputError(f"{quoted(text)} ist mehrdeutig: bitte Vorzeichen oder Himmelsrichtung, nicht beides.")
    numbers = [float(part.replace(",", ".")) for part in parts]
    if any(number >= 60 for number in numbers[1:]):
        raise InputError(f"{quoted(text)}: Minuten und Sekunden müssen unter 60 liegen.")
    if not all(part.isdigit() for part in parts[:-1]):
        raise InputError(f"{quoted(text)}: Nur die letzte Zahl darf Nachkommastellen haben.")
    degrees = sum(number / 60**place for place, number in enumerate(numbers))
    if degrees > _LIMIT_DEG[axis]:
        raise InputError(f"{quoted(text)}: Die {_NAMES[axis]} reicht nur bis {_LIMIT_DEG[axis]}°.")
    return -degrees if sign == "-" or letter in ("S", "W") else degrees


def parse_position(text: str) -> Position | None:
    """A point from one text in any notation, with what the user must be told about it; None if it holds no point."""
    if len(text) > 200:
        return None
    whole = _DATUM.sub("", _normalised(text)).strip("()[],; ")
    if wkt := _WKT.fullmatch(whole):  # a GIS puts the longitude first
        whole = f"{wkt[2]}; {wkt[1]}"
    elif labelled := _LABELLED.fullmatch(whole):
        whole = f"{labelled[1]}; {labelled[2]}"
    return _pair_of_angles(whole.removeprefix("GEO:")) or parse_square(whole) or parse_grid(text)


def position_of_angles(north: str, east: str) -> Position:
    """The position, with a warning if both angles end at whole minutes. One alone may just leave out 0 seconds."""
    point = Point(parse_coordinate(north, "lat"), parse_coordinate(east, "lon"))
    numbers = [found[2] for text in (north, east) if (found := _split(_normalised(text)))]
    if max(map(len, numbers)) != 2 or not all(parts[-1].isdigit() for parts in numbers):
        return Position(point)
    return Position(
        point,
        f"{quoted(north)} {quoted(east)} nennt nur ganze Minuten; der Standort kann "
        "rund 1 km daneben liegen. Anlage 1 verlangt ±30 m. "
        "Bitte die Sekunden angeben, auch wenn sie 0 sind.",
    )


def names_its_axes(text: str) -> bool:
    """Whether a position has letters, which tell latitude from longitude in any order."""
    return bool(re.search("[A-Z]", _DATUM.sub("", _normalised(text))))


def swapped_onto(point: Point, is_known: Callable[[Point], bool]) -> Point | None:
    """The point with latitude and longitude exchanged, if only that one lies on known ground."""
    swapped = Point(point.lon, point.lat)
    return swapped if abs(swapped.lat) <= 90 and not is_known(point) and is_known(swapped) else None


def _pair_of_angles(whole: str) -> Position | None:
    """Latitude comes first unless letters say otherwise. `47,5` and `47 30` are single values, never pairs."""
    if joined := _JOINED.fullmatch(whole):
        return position_of_angles(joined[2] or joined[3], joined[1] or joined[4])
    if len(whole) > 100 or (_split(whole) and not re.fullmatch(r"-?\d+ \d+[.,]\d{3,}", whole)):
        return None
    pairs = {}
    for gap in re.finditer(r" ?[;/,] ?| |(?<=[NSEOW\"])|(?=[NSEOW])", whole):
        first, second = whole[: gap.start()], whole[gap.end() :]
        halves = _split(first), _split(second)
        if not (halves[0] and halves[1]) or bool(halves[0][0]) != bool(halves[1][0]):
            continue
        if gap[0] == "," and first[-1].isdigit() and "." not in first:
            continue  # a decimal comma
        if gap[0] == " " and not halves[0][0] and len(halves[0][2]) != len(halves[1][2]):
            continue
        if halves[0][0] in ("E", "O", "W"):
            first, second = second, first
        with suppress(InputError):
            position = position_of_angles(first, second)
            pairs[position.point] = position
    if len(pairs) > 1 or (pairs and _split(whole)):
        raise InputError(f"{quoted(whole)} ist mehrdeutig. Bitte ° und ′ setzen oder ein Paar mit Strichpunkt trennen.")
    return next(iter(pairs.values()), None)


def format_dms(degrees: float, axis: Axis) -> str:
    minutes, tenths = divmod(round(abs(degrees) * 36000), 600)
    letter = ("NS" if axis == "lat" else "OW")[int(degrees < 0)]
    return f"{minutes // 60}°{minutes % 60:02d}′{tenths // 10:02d},{tenths % 10}″\u00a0{letter}"


def format_point(point: Point) -> str:
    return f"{format_dms(point.lat, 'lat')}, {format_dms(point.lon, 'lon')}"
