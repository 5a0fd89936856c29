"""References that name a square rather than a point: MGRS (UTMREF) and Maidenhead locators."""

import re
import threading
from typing import NamedTuple

from ..errors import InputError, quoted
from ..geodesy import Point, course
from .numbers import brief

_MGRS = re.compile(
    r"(?:(?:MGRS|UTM-?REF|UTM)[ :]*)?(\d\d?) ?([C-X])[ -]?([A-Z]) ?([A-Z])[ -]?(\d{1,10})(?:[ ,;/-]+(\d{1,5}))?"
    r"(?: \(?(?:MGRS|UTM-?REF)\)?)?",
    re.ASCII,
)
_LOCATOR = re.compile(
    r"(?:(?:QTH|MAIDENHEAD|LOCATOR|LOC)[ :-]*)*([A-R]{2} ?\d\d(?: ?[A-X]{2}(?: ?\d\d(?: ?[A-X]{2})?)?)?)"
)
_LOCATOR_DIVISIONS = (18, 10, 24, 10, 24)
_MGRS_LOCK = threading.Lock()  # the C library keeps its zone in global variables
_APPLICATION_PRECISION_M = 30  # BFV Anlage 1


class Position(NamedTuple):
    point: Point
    remark: str = ""
    """A warning that must reach the user with the point."""


def _centre(text: str, point: Point, error_m: float) -> Position:
    if error_m <= _APPLICATION_PRECISION_M:
        return Position(point)
    error = brief(error_m / 1000, "km", 2) if error_m >= 1000 else brief(error_m, "m", 2)
    return Position(
        point,
        f"{text} ist ungenau: Es gilt die Mitte des Feldes, der Standort kann bis zu {error} daneben liegen.",
    )


def parse_square(text: str) -> Position | None:
    """The centre of the square that an upper-case text names."""
    if found := _MGRS.fullmatch(text):
        return _mgrs(found)
    if found := _LOCATOR.fullmatch(text):
        return _locator(found[1].replace(" ", ""))
    return None


def _mgrs(found: re.Match[str]) -> Position:
    import mgrs  # type: ignore[import-untyped]  # loads a C library

    zone, band, column, row, east, north = found.groups()
    if north is None:
        east, north = east[: len(east) // 2], east[len(east) // 2 :]
    if len(east) != len(north):
        raise InputError(f"{quoted(found[0])}: In MGRS haben Ost- und Nordwert gleich viele Ziffern, höchstens fünf.")
    middle = "".join(f"{digits}5000"[:5] for digits in (east, north))
    try:
        with _MGRS_LOCK:
            point = Point(*mgrs.MGRS().toLatLon(f"{int(zone):02d}{band}{column}{row}{middle}"))
    except (mgrs.core.MGRSError, RuntimeWarning):
        point = None
    if not point or degrees_off_band(point, band) > 0.5:
        raise InputError(f"{quoted(found[0])}: Das MGRS-Quadrat {column}{row} gibt es im Feld {zone}{band} nicht.")
    return _centre(f"Die MGRS-Angabe {quoted(found[0])}", point, 10 ** (5 - len(east)) / 2**0.5)


def degrees_off_band(point: Point, band: str) -> float:
    """How far the point lies outside a latitude band of UTM."""
    south = 8 * "CDEFGHJKLMNPQRSTUVWX".find(band) - 80
    return max(south - point.lat, point.lat - south - (12 if band == "X" else 8), 0)


def _locator(code: str) -> Position:
    west, south, height_deg = -180.0, -90.0, 180.0
    for east, north, divisions in zip(code[::2], code[1::2], _LOCATOR_DIVISIONS, strict=False):
        height_deg /= divisions
        zero = ord("0" if divisions == 10 else "A")
        west, south = west + 2 * height_deg * (ord(east) - zero), south + height_deg * (ord(north) - zero)
    point = Point(south + height_deg / 2, west + height_deg)
    return _centre(f"Der Maidenhead-Locator {code}", point, course(point, Point(south, west)).distance_m)
