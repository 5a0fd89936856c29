"""A site's position from the cells of a row: angles in one to four columns each, a grid's two numbers, or one text."""

import re
from collections.abc import Mapping

from ..errors import InputError, quoted
from ..geodesy import Point
from ..text.coordinates import (
    NO_POSITION,
    NOWHERE,
    Axis,
    names_its_axes,
    parse_coordinate,
    parse_position,
    position_of_angles,
)
from ..text.grids import is_projected, near_austria
from ..text.numbers import readings
from ..text.quantities import split_unit
from ..text.squares import Position
from .columns import Columns
from .rows import Cell, Formatted, Row
from .title_words import longitude_first

MISSING = "Die Angabe fehlt."
_BARE = re.compile(r"()(-?\d[\d.,' ]*?(?:[eE]\+?\d+)?) ?m?()")
_WITH_ZONE = re.compile(r"(?:(.*[^\d\s.,'-]\d{0,5}) +)??(-?\d[\d.,' ]*?) ?m?(?: +(\D.*|\d\d[A-Z]))?")
_DECIMAL = re.compile(r"[0-8]?\d[.,]\d{1,20}", re.ASCII)
_SEXAGESIMAL = re.compile(r"(?i)\b[gd]ms\b")
_METRES = re.compile(r"(?<![\d.,])\d{4}")
_WITH_HEIGHT = re.compile(r"^(\d+\.\d+, ?\d+\.\d+), ?-?[\d.]+$")  # as KML writes a point
_STRIP = re.compile("(?i)meridian|streifen")
_PACKED = re.compile(r"(\d{1,3})(\d\d)(\d\d(?:[.,]\d+)?) ?([NSEOW]?)")
_MAYBE_PACKED = re.compile(r"\d+[.,][0-5](\d([0-5]\d*)?)?")
_SAYS_NOTHING_OF_DEGREES = re.compile(
    r"(?i)WGS[ -]?84|ETRS ?(89)?|(EPSG\W*)?(4326|4258)|UTM|ZONE|\b\d\d ?[A-Z]?\b|GEOGR\w*|DEZIMAL\w*|GRAD|GPS|DMS|\W"
)


def _text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    number = f"{cell:.{10 if abs(cell) < 1000 else 6}f}".rstrip("0").rstrip(".")
    side = re.search(r"\b[NSEOW]\b", cell.text) if isinstance(cell, Formatted) else None
    return f"{number} {side[0]}" if side else number


class PositionReader:
    """`end` is "tx_", "rx_" or nothing. An `InputError` names the column to blame."""

    def __init__(self, columns: Columns, end: str) -> None:
        self._end = end
        at = {name.removeprefix(end): position for name, position in columns.at.items() if name.startswith(end)}
        self._in_metres = "easting" in at
        north = next((at[name] for name in ("lat", "northing", "y", "position") if name in at), None)
        east = next((at[name] for name in ("lon", "easting", "x") if name in at), None)
        self._whole = "position" in at
        self._lon_first = self._whole and longitude_first(columns.header[at["position"]])
        self._axes: Mapping[Axis, list[int | None]] = {
            "lat": [north, *(at.get(f"lat_{part}") for part in ("min", "sec", "side"))],
            "lon": [east, *(at.get(f"lon_{part}") for part in ("min", "sec", "side"))],
        }
        self._system_at = at.get("system", columns.at.get("system"))
        self._strips = self._system_at is not None and bool(_STRIP.search(columns.header[self._system_at]))
        titled = [columns.meanings[place].system for place in (north, east, self._system_at) if place is not None]
        self._system = " ".join(dict.fromkeys(_SEXAGESIMAL.sub("", " ".join(titled)).split()))
        self._sexagesimal = north is not None and "lat_min" not in at and bool(_SEXAGESIMAL.search(titled[0]))
        self._never_decimal = self._sexagesimal and not re.search("(?i)de[zc]", columns.header[north or 0])
        self.sources = {
            f"{end}{axis}": [place for place in places if place is not None] for axis, places in self._axes.items()
        }
        """The columns that make up the latitude and the longitude."""

    def _joined(self, row: Row, axis: Axis) -> str:
        first, *others = self._axes[axis]
        degrees = _text(row.at(first))
        if not degrees or others == [None] * 3:
            return degrees
        minutes, seconds, side = (_text(row.at(place)) for place in others)
        if not (minutes or seconds):
            return f"{degrees} {side}".strip()
        if not minutes:
            raise InputError("Die Minuten fehlen. Bitte angeben, auch wenn sie 0 sind.", self._end + axis)
        side = side or "".join(
            re.findall(r"^[NSEOW]|\b[NSEOW]\b|(?<=\d)[NSEOW]\b(?![+-])", f"{degrees} {seconds or minutes}")
        )
        numbers = (re.sub(r"[.,]0+$", "", split_unit(part)[0].lstrip("NSEOW ")) for part in (degrees, minutes, seconds))
        return "".join(number + mark for number, mark in zip(numbers, "°′″", strict=True) if number) + side

    def read(self, row: Row) -> Position:
        position = self._read(row)
        if position.point == NOWHERE:
            raise InputError(NO_POSITION, f"{self._end}lat")
        return position

    def _read(self, row: Row) -> Position:
        north, east = self._joined(row, "lat")[:200], self._joined(row, "lon")[:200]
        if not self._sexagesimal:
            return self._position(row, north, east)
        unpacked = (
            match.expand(r"\1°\2′\3″\4") if (match := _PACKED.fullmatch(each)) else each for each in (north, east)
        )
        position = self._position(row, *unpacked)
        if self._never_decimal and _MAYBE_PACKED.fullmatch(north) and _MAYBE_PACKED.fullmatch(east):
            doubt = (
                f"{quoted(north)} und {quoted(east)} sind als Dezimalgrad gelesen, obwohl der Titel Minuten und "
                "Sekunden nennt. Sind diese gemeint, bitte wie 47°11′56″ schreiben."
            )
            return Position(position.point, f"{position[1]} {doubt}".strip())
        return position

    def _position(self, row: Row, north: str, east: str) -> Position:
        if not self._system and self._system_at is None and _DECIMAL.fullmatch(north) and _DECIMAL.fullmatch(east):
            return Position(Point(float(north.replace(",", ".")), float(east.replace(",", "."))))
        cell = re.sub(r"^(\d{4,5})$", r"EPSG:\1", _text(row.at(self._system_at)).removesuffix(".0"))
        strip = "M" if self._strips and cell in ("28", "31", "34") else ""  # no zone of UTM
        system = f"{self._system} {strip}{cell}".strip()
        try:
            if not north:
                raise InputError(MISSING)
            return self._pair(north, east, system) if east and east != north else self._single(north, east, system)
        except InputError as error:
            raise InputError(str(error), error.field or f"{self._end}lat") from None

    def _longitude_first(self, text: str, system: str) -> Position | None:
        """A title such as "Länge und Breite" is often a mere phrase, so it yields to the only order that fits."""
        text = _WITH_HEIGHT.sub(r"\1", text)
        if names_its_axes(text) or _METRES.search(text) or not (written := parse_position(text)):
            return None
        first, second = (f"{angle:.9f}" for angle in written.point)
        if not near_austria(written.point):
            return Position(self._pair(second, first, system).point, written.remark)
        point, remark = self._pair(first, second, system).point, written.remark
        doubt = (
            f"{quoted(text)} ist entgegen dem Titel als Breite und Länge gelesen; nur so liegt der Ort bei Österreich."
        )
        return Position(point, f"{remark} {doubt}".strip())

    def _single(self, text: str, east: str, system: str) -> Position:
        if self._lon_first and (position := self._longitude_first(text, system)):
            return position
        if _foreign(system):
            position = parse_position(f"{system}; {text}".replace("MGI", "EPSG:4312" if system == "MGI" else "MGI"))
        else:
            try:
                position = parse_position(text)
            except InputError:
                if not system:
                    raise
                position = parse_position(f"{system}; {text}")
        if position:
            return position
        if east:
            return self._pair(text, east, system)
        if self._whole:
            raise InputError(f"{quoted(text)} ist keine Position. Möglich ist etwa 47,5619; 13,4169 oder UTM.")
        parse_coordinate(text, "lat")
        raise InputError(MISSING, f"{self._end}lon")

    def _pair(self, north: str, east: str, system: str) -> Position:
        field = "lat"
        try:
            parse_coordinate(north, "lat")
            field = "lon"
            point, coarse = position_of_angles(north, east)
        except InputError as error:
            if position := self._grid(north, east, system):
                return position
            raise InputError(str(error), self._end + field) from None
        if not _foreign(system):
            return Position(point, coarse)
        if (code := re.search(r"(?i)EPSG\D{0,3}(\d{4,5})", system)) and is_projected(int(code[1])):
            raise InputError(f"{quoted(north)} und {quoted(east)} sind wohl Grad, doch EPSG:{code[1]} zählt in Metern.")
        system = "EPSG:4312" if re.fullmatch(r"(?i)(mgi|bessel|1841|\W)+", system) else system
        if position := parse_position(f"{system}; N {point.lat:.9f}; E {point.lon:.9f}"):
            return Position(position.point, f"{position.remark} {coarse}".strip())
        raise InputError(f"Das Koordinatensystem {quoted(system)} ist unbekannt. Bitte als EPSG-Code angeben.")

    def _grid(self, north: str, east: str, system: str) -> Position | None:
        """A zone may also stand in a cell, before or after its number."""
        numbers = []
        for text in (east, north):
            match = _BARE.fullmatch(text) or _WITH_ZONE.fullmatch(text)
            if not (match and readings(match[2])):
                position = parse_position(f"{system}; {north}; {east}".strip("; "))
                if not position and system and self._in_metres:
                    raise InputError(f"{quoted(text)} ist kein Rechts- oder Hochwert in Metern.")
                return position
            system = " ".join(dict.fromkeys(filter(None, (system, match[1], match[3]))))
            numbers.append(match[2])
        if all(len(set(readings(number).values())) == 1 for number in numbers):
            numbers = [_text(min(readings(number).values())) for number in numbers]
        labels = ("R", "H") if self._in_metres else ("X", "Y")  # X and Y may come in either order
        return parse_position(f"{system}; {labels[0]} {numbers[0]}; {labels[1]} {numbers[1]}".strip("; "))


def _foreign(system: str) -> bool:
    """Whether angles in this system would not be those of WGS84."""
    return bool(system and _SAYS_NOTHING_OF_DEGREES.sub("", system))
