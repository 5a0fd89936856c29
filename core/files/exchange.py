"""The exchange file of the HCM Agreement's Annex 2A: records of 219 characters, the first being a header."""

import codecs
import re
from contextlib import suppress
from functools import lru_cache

from ..errors import InputError, quoted
from ..geodesy import Point
from ..interference.register import UnreadableRow
from ..scenario import Antenna
from ..scenario.entries import HORIZONTAL, MIXED, VERTICAL, Entry, EntryRow
from ..scenario.record import spec_at
from ..scenario.stations import parse_code
from ..text.coordinates import NO_POSITION, NOWHERE
from ..text.emissions import bandwidth_hz
from ..text.encodings import CONTROL_CHARACTERS, check_size
from ..units import db_to_power
from .rows import MAX_ROWS, too_many_rows

MAX_EXCHANGE_MB = 25
_LENGTH = 219
_ISOTROPIC_DB = 2.1
_MEGAHERTZ = {"K": 1e-3, "M": 1, "G": 1e3}
_PLACE = re.compile(r"([ \d]{2}\d)([EW])([0-5]\d)([0-5]\d)([ \d]\d)([NS])([0-5]\d)([0-5]\d)", re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)", re.ASCII)
_ROUND = "000ND00"


def _records(content: bytes) -> list[str]:
    content = content.removeprefix(codecs.BOM_UTF8).rstrip(b"\r\n\x1a\x00")
    text = content.decode("latin-1")
    with suppress(UnicodeDecodeError):  # saved anew by an editor
        if b"\n" in content or len(content) % _LENGTH:
            text = content.decode()
    lines = [line.ljust(_LENGTH) for line in re.split("[\r\n]+", text) if line.strip()]
    return [line[start : start + _LENGTH] for line in lines for start in range(0, len(line), _LENGTH)]


def is_exchange_file(content: bytes) -> bool:
    _, *records = _records(content[: 20 * _LENGTH]) or [""]
    return any(_PLACE.fullmatch(record[51:66]) and record[11].upper() in " KMG" for record in records)


def _text(record: str, first: int, last: int) -> str:
    return CONTROL_CHARACTERS.sub(" ", record[first - 1 : last]).strip()


def _number(record: str, first: int, last: int, column: str) -> float | None:
    if not (text := record[first - 1 : last].replace(" ", "").replace(",", ".")):
        return None
    spec = spec_at(EntryRow, column)
    try:
        if not _NUMBER.fullmatch(text):
            raise InputError(f"{quoted(text)} ist keine Zahl.")
        if column == "erp_w":
            return float(spec.check(db_to_power(min(float(text), 200))))
        if column.endswith("_mhz"):
            if (unit := record[last].upper()) not in _MEGAHERTZ:
                raise InputError("Die Einheit K, M oder G fehlt.")
            return float(spec.check(round(float(text) * _MEGAHERTZ[unit], 8)))
        return float(spec.check(float(text)))
    except InputError as error:
        raise InputError(f"{spec.label} (Stellen {first} bis {last}): {error}") from None


def _point(record: str) -> Point:
    if not (match := _PLACE.fullmatch(record[51:66].upper())):
        raise InputError(f"{quoted(record[51:66])} ist keine Position wie 016E195748N1630.")
    lon, lat = (
        (int(degrees.replace(" ", "")) + int(minutes) / 60 + int(seconds) / 3600) * (-1 if side in "WS" else 1)
        for degrees, side, minutes, seconds in (match.groups()[:4], match.groups()[4:])
    )
    if abs(lat) > 90 or abs(lon) > 180:
        raise InputError(f"{quoted(record[51:66])} liegt nicht auf der Erde.")
    if (lat, lon) == NOWHERE:
        raise InputError(NO_POSITION)
    return Point(lat, lon)


@lru_cache(4096)
def _antenna(horizontal: str, vertical: str, azimuth_deg: float | None, elevation_deg: float | None) -> Antenna | None:
    horizontal, vertical = (str(parse_code(code or _ROUND)) for code in (horizontal, vertical))
    if horizontal == vertical == _ROUND:
        return None
    if horizontal != _ROUND and azimuth_deg is None:
        raise InputError("Zum Antennendiagramm fehlt der Azimut.")
    aim = {"azimuth_deg": azimuth_deg, "elevation_deg": elevation_deg}
    return Antenna.model_validate({"kind": "codes", "pattern_h": horizontal, "pattern_v": vertical} | aim)


def _read(record: str, row: int) -> Entry | UnreadableRow:
    name, network, emission = _text(record, 29, 48), _text(record, 205, 215), _text(record, 76, 84).upper()
    emission = emission if bandwidth_hz(emission) else ""
    frequencies_mhz: tuple[float, ...] = ()
    point = None
    try:
        if len(record) < _LENGTH:
            raise InputError("Der Datensatz ist abgeschnitten.")
        tx_mhz, rx_mhz = _number(record, 1, 11, "frequency_mhz"), _number(record, 126, 136, "rx_frequency_mhz")
        if not (tx_mhz or rx_mhz):
            raise InputError("Die Frequenz fehlt.")
        frequencies_mhz, point = tuple(filter(None, (tx_mhz, rx_mhz))), _point(record)
        isotropic_db = _ISOTROPIC_DB if record[90] in "Ii" else 0
        height_m = _number(record, 108, 111, "height_m")
        erp_w = _number(record, 85, 90, "erp_w") if tx_mhz else None
        gain_db = _number(record, 104, 107, "gain_dbd") if rx_mhz else None
        if height_m is None or (tx_mhz and not erp_w):
            raise InputError("Die Antennenhöhe fehlt." if height_m is None else "Die Leistung fehlt.")
        aim_deg = _number(record, 92, 96, "azimuth_deg"), _number(record, 97, 101, "elevation_deg")
        plane = _text(record, 102, 103).upper()
        return Entry(
            point,
            height_m,
            tx_mhz,
            rx_mhz,
            emission,
            erp_w and erp_w / db_to_power(isotropic_db),
            name,
            network,
            ground_m=_number(record, 72, 75, "ground_m"),
            gain_dbd=0 if gain_db is None else round(gain_db - isotropic_db, 6),
            antenna=_antenna(_text(record, 112, 118), _text(record, 119, 125), *aim_deg),
            polarisation={"H": HORIZONTAL, "V": VERTICAL, "": ""}.get(plane, MIXED),
            continuous=record[19] == "1",
            radius_km=_number(record, 67, 71, "radius_km") or 0,
            row=row,
            remarks=() if emission else ("Die Aussendung nennt keine Bandbreite.",),
        )
    except InputError as error:
        return UnreadableRow(row, str(error), frequencies_mhz, emission, point, name, network)


def read_exchange_file(content: bytes) -> tuple[list[Entry | UnreadableRow], list[str]]:
    """Its records, counted from 1 after the header, and notes on the whole."""
    check_size(len(content), MAX_EXCHANGE_MB)
    records = _records(content)
    header = "" if _PLACE.fullmatch(records[0][51:66]) else records.pop(0)
    if len(records) > MAX_ROWS:
        raise too_many_rows()
    stated, notes = header[186:192].strip(), []
    if stated.isascii() and stated.isdigit() and int(stated) != len(records):
        notes.append(f"Der Kopfsatz nennt {int(stated)} Datensätze; die Datei enthält {len(records)}.")
    return [_read(record, row) for row, record in enumerate(records, start=1) if record.strip()], notes
