"""Eastings and northings: UTM, Austria's Bundesmeldenetz, Gauß-Krüger and Lambert, and any grid by its EPSG code.

A name such as "GK M34" stands for several grids that differ in their false origin. The numbers settle which one is
meant, since mostly just one puts them inside its zone. Where two do, the text is refused.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from ..errors import InputError, quoted
from ..geodesy import Point, course
from .numbers import readings, tidy
from .squares import Position, degrees_off_band

EXAMPLES = "„33T 535364 5227373“, „BMN M34 684433 229236“ oder „EPSG:31256 -65567 229236“"
# EPSG codes by meridian strip, each with the northing less 5000 km and in full
_GAUSS_KRUEGER = {"28": (31254, 31281), "31": (31255, 31282), "34": (31256, 31283)}
_BUNDESMELDENETZ = {"28": (31257, 31284), "31": (31258, 31285), "34": (31259, 31286)}
_STRIP_NAMES = {"WEST": "28", "MITTE": "31", "CENTRAL": "31", "ZENTRAL": "31", "OST": "34", "EAST": "34"}
_MGI_LAMBERT, _ETRS_LAMBERT = 31287, 3416
_NEAR_DEG, _FAR_DEG = 0.4, 3.5  # beyond a grid's area of use; one UTM zone often serves a whole country

_STATE_DEG = 1.3  # as far as Styria reaches beyond the strip M34

_WORDS = {
    "epsg": r"(?:EPSG|SRID)(?:-CODE)?[ :=-]*(\d{4,5})(?!\d)",
    "etrs": r"(ETRS ?-?(?:19)?89|ETRS|WGS ?-?(?:19)?84)",
    "mgi": r"(MGI)",
    "bmn": r"(BMN|BUNDESMELDENETZ)",
    "gk": rf"((?:GK|GAUSS[ -]?KR(?:Ü|UE?)GER)(?:[ -]*(?:{'|'.join(_STRIP_NAMES)})\b)?)",
    "strip": r"M[ -]?(28|31|34)(?!\d)",
    "lambert": r"(LAMBERT)",
    "utm": r"(UTM)-?",
    "filler": r"(AUSTRIA|ÖSTERREICH|MERIDIANSTREIFEN|MERIDIAN|STREIFEN|ZONE|POINT)",
}
_ZONE = r"(\d\d?) ?(NORD|NORTH|SÜD|SOUTH|[C-HJ-NP-X](?![A-Z]))?"
_ZONE_FIRST, _ZONE_LAST = re.compile(rf"{_ZONE}(?:(?<=[A-Z])|(?=[ ,;:/])|$)"), re.compile(rf"(?<=[ ,;/]){_ZONE}$")
_LABEL = r"(?:(E|O|RW?|EAST(?:ING)?|(?:OST|RECHTS)(?:WERT)?)|(N|HW?|NORTH(?:ING)?|(?:NORD|HOCH)(?:WERT)?)|([XY]))"
_VALUE = re.compile(rf"(?:{_LABEL}[ :=]*)?([+-]?\d(?:[\d.,' ]*\d)?) ?M? ?{_LABEL}?", re.ASCII)
_LARGE_NUMBER = re.compile(r"(?<![\d.,])\d{6}|\d{3}[ .']\d{3}[ .,;/]+\d[\d .']{5}")
_ORDERS = {"-|-": "", "e|n": "en", "e|-": "en", "-|n": "en", "n|e": "ne", "n|-": "ne", "-|e": "ne", "x|x": "xy"}
_SEPARATORS = " ,;:/|"


class _System(NamedTuple):
    name: str
    codes: tuple[int, ...]
    band: str = ""
    remark: str = ""


class _Pair(NamedTuple):
    first: float
    second: float
    order: str
    """What the labels say: "en", "ne", "xy" (which surveyors and GIS use in opposite senses) or nothing."""


class _Grid(NamedTuple):
    crs: CRS
    transformer: Transformer
    bounds: tuple[float, float, float, float]


@lru_cache(64)
def _grid(code: int) -> _Grid:
    try:
        crs = CRS.from_epsg(code)
        if (crs.is_projected or crs.is_geographic) and crs.area_of_use:
            transformer = Transformer.from_crs(crs, 4326, always_xy=True, allow_ballpark=False)
            return _Grid(crs, transformer, crs.area_of_use.bounds)
    except ProjError:
        pass
    raise InputError(f"EPSG:{code} ist kein bekanntes Koordinatensystem, das sich in WGS84 umrechnen lässt.")


def _words(text: str) -> tuple[dict[str, str], str]:
    """The words that name a system, and the remaining text."""
    text, words = tidy(text).upper().replace("_", " "), {}
    for key, pattern in _WORDS.items():
        expression = re.compile(f"(?<![A-Z]){pattern}" if key not in ("strip", "utm") else pattern)
        if len(found := set(expression.findall(text))) > 1 and key in ("epsg", "strip"):
            raise InputError(f"{quoted(text)} nennt zwei verschiedene Koordinatensysteme.")
        if found:
            words[key], text = found.pop(), expression.sub(" ", text)
    return words, tidy(re.sub(r"[()\[\]]|(?<!\S)-(?!\S)(?= +\D|$)", " ", text)).strip(_SEPARATORS)


def _austrian(words: dict[str, str]) -> _System:
    named = [strip for name, strip in _STRIP_NAMES.items() if words.get("gk", "").endswith(name)]
    strip = words.get("strip") or next(iter(named), "")
    if "bmn" in words:  # its false eastings tell the strips apart
        codes = _BUNDESMELDENETZ[strip] if strip else sum(_BUNDESMELDENETZ.values(), ())
        return _System(f"BMN M{strip}" if strip else "BMN", codes)
    if not strip or named not in ([], [strip]):
        raise InputError("Zu Gauß-Krüger gehört ein Meridianstreifen (M28, M31 oder M34) oder ein EPSG-Code.")
    return _System(f"Gauß-Krüger M{strip}", _GAUSS_KRUEGER[strip] + (() if named else _BUNDESMELDENETZ[strip]))


def _utm(zone: int, letter: str) -> _System:
    if not 1 <= zone <= 60:
        raise InputError(f"Eine UTM-Zone {zone} gibt es nicht. Österreich liegt in den Zonen 32 und 33.")
    name, north, south = f"UTM {zone}{letter[:1]}", 32600 + zone, 32700 + zone
    if letter == "S":  # a band in the north, or the southern hemisphere
        return _System(name, (north, south), letter)
    if letter in ("", "N", "NORD", "NORTH", "SÜD", "SOUTH"):
        return _System(name, (south if letter.startswith("S") else north,))
    return _System(name, (north if letter > "N" else south,), letter)


def _named_system(words: dict[str, str], rest: str) -> tuple[_System | None, str]:
    austrian = bool(words.keys() & {"bmn", "gk", "strip"})
    if austrian + ("lambert" in words) + ("utm" in words) > 1 or (
        (austrian and "etrs" in words) or ("mgi" in words and words.keys() & {"utm", "etrs"})
    ):
        raise InputError("Die Angabe nennt zwei verschiedene Koordinatensysteme.")
    if austrian:
        if "strip" not in words and (strip := re.match(r"(28|31|34)(?:[ ,;:]+|$)", rest)):
            words, rest = words | {"strip": strip[1]}, rest[strip.end() :]
        return (None if "epsg" in words and "strip" not in words else _austrian(words)), rest
    if "lambert" in words:
        if words.keys() & {"etrs", "mgi", "epsg"}:
            code = _ETRS_LAMBERT if "etrs" in words else _MGI_LAMBERT
            return (None if "epsg" in words else _System("Lambert", (code,))), rest
        remark = (
            "Lambert ohne Datum ist als MGI (EPSG:31287) gelesen. "
            "In ETRS89 (EPSG:3416) läge der Punkt bis zu 100 m daneben."
        )
        return _System("Lambert", (_MGI_LAMBERT,), remark=remark), rest
    if "utm" in words or "epsg" not in words:
        if "mgi" not in words and (zone := _ZONE_FIRST.match(rest) or _ZONE_LAST.search(rest)):
            if zone[2] == "E" and re.fullmatch(r"\d\d? E[ :=]*\d[^A-Z]*M?[ ,;/]+N[ :=]*\d[^A-Z]*M?", rest):  # no band
                return _utm(int(zone[1]), ""), rest[zone.start(2) :]
            return _utm(int(zone[1]), zone[2] or ""), (rest[: zone.start()] + rest[zone.end() :]).strip(_SEPARATORS)
        if "utm" in words and (zone := re.match(r"([REX] )?(\d\d)(?=\d{6}\b)", rest)):  # written before the easting
            return _utm(int(zone[2]), ""), (zone[1] or "") + rest[zone.end() :]
    return None, rest


def _system(words: dict[str, str], rest: str) -> tuple[_System | None, str]:
    named, rest = _named_system(words, rest)
    if "epsg" not in words:
        return named, rest
    code = int(words["epsg"])
    if named:
        (west, east), (other_west, other_east) = _grid(code).bounds[::2], _grid(named.codes[0]).bounds[::2]
        if abs(west - other_west) + abs(east - other_east) > 0.5:
            raise InputError(f"EPSG:{code} und {named.name} sind verschiedene Koordinatensysteme.")
    return _System(f"EPSG:{code}", (code,)), rest


def _pairs(text: str) -> Iterator[_Pair]:
    """Every way to read the text as two numbers with one decimal mark."""
    for gap in re.finditer(r" ?[;/,|] ?| |(?<=\d):|(?<=\d)(?=[A-Z])|(?<=[A-Z])(?=\d)", text):
        first, second = _VALUE.fullmatch(text[: gap.start()]), _VALUE.fullmatch(text[gap.end() :])
        if not (first and second):
            continue
        labels = [
            [kind for kind, word in zip("enx-enx", half.groups(), strict=True) if word] for half in (first, second)
        ]
        order = _ORDERS.get("|".join("".join(kinds).strip("-") or "-" for kinds in labels))
        if order is not None:
            firsts, seconds = readings(first[4]), readings(second[4])
            for mark in firsts.keys() & seconds.keys() - {gap[0]}:
                yield _Pair(firsts[mark], seconds[mark], order)


def _inside(system: _System, values: set[tuple[float, float]], margin_deg: float) -> dict[Point, int]:
    """The points that lie in the area of their grid, with its code."""
    found = {}
    for code in system.codes:
        _, transformer, (west, south, east, north) = _grid(code)
        for east_m, north_m in values:
            lon, lat = transformer.transform(east_m, north_m)
            in_span = (lon - west + margin_deg) % 360 <= ((east - west) % 360 or 360) + 2 * margin_deg
            if not (in_span and abs(lon) <= 180 and max(south - margin_deg, -90) <= lat <= min(north + margin_deg, 90)):
                continue
            if system.band == "S" and lat > 0 and degrees_off_band(Point(lat, lon), "S"):
                continue
            back = transformer.transform(lon, lat, direction="INVERSE")  # projections wrap round far from home
            if abs(back[0] - east_m) + abs(back[1] - north_m) < 10:
                found[Point(round(lat, 7), round(lon, 7))] = code
    return found


def near_austria(point: Point) -> bool:
    """Whether the point lies in Austria or just across its border."""
    north = 48.1 if point.lon < 12.3 else 48.6 if point.lon < 13.1 else 49.3
    return 9.2 < point.lon < 17.5 and 46.1 < point.lat < north


def _locate(system: _System, pairs: set[_Pair], text: str) -> Position:
    usual = "ne" if _grid(system.codes[0]).crs.is_geographic else "en"
    given = {(a, b) for a, b, order in pairs if (order or usual) != "ne"}
    given |= {(b, a) for a, b, order in pairs if (order or usual) != "en"}
    turned = {(b, a) for a, b, order in pairs if not order and usual == "en"}
    is_utm = "UTM" in _grid(system.codes[0]).crs.name
    trials = [
        (given, 0.0, ""),
        (given, _NEAR_DEG, ""),
        (turned, _NEAR_DEG, f"In {quoted(text)} ist die erste Zahl als Hochwert gelesen; nur so passt sie zum System."),
    ]
    far_deg = _FAR_DEG if is_utm or len(system.codes) == 1 else _STATE_DEG
    trials.append((given, far_deg, "" if is_utm else f"{quoted(text)} liegt außerhalb des Gebiets dieses Systems."))
    for values, margin_deg, remark in trials:
        if not (found := _inside(system, values, margin_deg)):
            continue
        at_home = [point for point in found if near_austria(point)]
        if len(at_home) == 1 < len(found) and {pair.order for pair in pairs} == {"xy"} and len(system.codes) == 1:
            found = {at_home[0]: system.codes[0]}
            remark += f" In {quoted(text)} sind X und Y so gelesen, dass der Punkt in Österreich liegt."
        point = next(iter(found))
        if any(course(point, other).distance_m > 2 for other in found):
            codes = [f"EPSG:{code}" for code in sorted(set(found.values()))]
            advice = (
                f"Bitte das System als {' oder '.join(codes)} angeben."
                if len(codes) > 1
                else "Bitte Rechts- und Hochwert mit R und H bezeichnen und ohne Tausenderzeichen schreiben."
            )
            raise InputError(f"{quoted(text)} ist mehrdeutig. {advice}")
        return Position(
            point, " ".join(filter(None, (system.remark, remark.strip(), _band_remark(system, point, text))))
        )
    raise InputError(f"{quoted(text)} liegt nicht im Gebiet von {system.name}. Bitte System, Zone und Ziffern prüfen.")


def _band_remark(system: _System, point: Point, text: str) -> str:
    off_deg = degrees_off_band(point, system.band) if system.band not in ("", "S") else 0
    message = f"In {quoted(text)} passt der Nordwert nicht zum Breitenband {system.band}."
    if off_deg > 2:
        raise InputError(f"{message} Bitte beide prüfen.")
    return f"{message} Es gilt der Nordwert." if off_deg > 0.01 else ""


def is_projected(code: int) -> bool:
    return _grid(code).crs.is_projected


def to_wgs84(code: int) -> Transformer:
    """The conversion from easting and northing to longitude and latitude, with a true datum shift."""
    return _grid(code).transformer


def _missing_system(text: str) -> InputError:
    return InputError(f"Zu {quoted(text)} fehlt das Koordinatensystem mit seiner Zone, etwa {EXAMPLES}.")


def parse_grid(text: str) -> Position | None:
    """The point of a text that holds a system, an easting and a northing; None if it is nothing of the kind."""
    words, rest = _words(text)
    named = bool(words.keys() - {"filler", "etrs"})
    if not named and not _LARGE_NUMBER.search(rest):
        return None
    system, numbers = _system(words, rest)
    pairs = set(_pairs(numbers))
    if system and pairs:
        return _locate(system, pairs, text)
    if not named and not any(min(abs(pair.first), abs(pair.second)) > 999 for pair in pairs):
        return None
    if system:
        raise InputError(f"{quoted(text)}: Auf das System folgen Rechts- und Hochwert in Metern, etwa {EXAMPLES}.")
    raise _missing_system(text)
