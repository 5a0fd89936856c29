"""Numbers with a unit: the spellings of units, and conversion between those of one quantity."""

import math
import re
from typing import NamedTuple

from ..errors import InputError, quoted
from ..units import DIPOLE_GAIN_DBI, db_to_power, power_to_db
from .numbers import parse_number, readings, tidy


class _Unit(NamedTuple):
    """`scale` and `offset` lead to the quantity's base unit; for a `level` they lead to decibels over it."""

    quantity: str
    scale: float = 1
    offset: float = 0
    level: bool = False
    spellings: str = ""


_UNITS = {
    "Hz": _Unit("frequency", 1e-6, spellings="hertz"),
    "kHz": _Unit("frequency", 1e-3, spellings="kilohertz"),
    "MHz": _Unit("frequency", spellings="megahertz"),
    "GHz": _Unit("frequency", 1e3, spellings="gigahertz"),
    "µW": _Unit("power", 1e-6, spellings="uw"),
    "mW": _Unit("power", 1e-3, spellings="milliwatt"),
    "W": _Unit("power", spellings="watt watts"),
    "kW": _Unit("power", 1e3, spellings="kilowatt"),
    "dBm": _Unit("power", offset=-30, level=True, spellings="dbmw"),
    "dBW": _Unit("power", level=True),
    "dBkW": _Unit("power", offset=30, level=True, spellings="dbk"),
    "dBd": _Unit("gain"),
    "dBi": _Unit("gain", offset=-DIPOLE_GAIN_DBI),
    "dB": _Unit("ratio", spellings="dezibel"),
    "cm": _Unit("length", 0.01),
    "m": _Unit("length", spellings="meter metern meters metre metres"),
    "km": _Unit("length", 1e3, spellings="kilometer kilometern kilometers kilometres"),
    "ft": _Unit("length", 0.3048, spellings="feet fuss"),
    "°": _Unit("angle", spellings="º ˚ grad deg degree degrees"),
    "gon": _Unit("angle", 0.9, spellings="neugrad"),
    "′": _Unit("minutes", spellings="' ’ ´ min minute minuten minutes bogenminuten"),
    "″": _Unit("seconds", spellings="\" '' ” “ sek sec sekunde sekunden second seconds bogensekunden"),
    "%": _Unit("share", spellings="pct prozent percent"),
    "MW": _Unit("milliwatt in capitals, or megawatt"),
}
_SPELLED = {
    spelling: name
    for name, unit in reversed(_UNITS.items())  # so that "mw" is mW
    for spelling in (name.casefold(), *unit.spellings.split())
}
_QUANTITY = re.compile(r"(.*\d)(?:[.,]-?)? ?([^\d]*)")


def unit_named(text: str) -> str:
    """The unit in its usual spelling, or nothing."""
    text = re.sub(r"^in |[()\[\]. ]", "", text)
    return text if text in _UNITS else _SPELLED.get(text.casefold(), "")


def fits(unit: str, target: str) -> bool:
    """Whether a value in `unit` can be given in `target`. A gain in bare dB counts as one in the target's unit."""
    if unit == target or (unit == "dB" and target in ("dBd", "dBi")):
        return True
    return unit in _UNITS and target in _UNITS and _UNITS[unit].quantity == _UNITS[target].quantity


def converted(value: float, unit: str, target: str) -> float:
    if unit in ("", target, "dB"):
        return value
    given, wanted = _UNITS[unit], _UNITS[target]
    base = value * given.scale + given.offset
    if given.level:
        base = db_to_power(min(base, 3000))
    if wanted.level:
        base = power_to_db(base) if base > 0 else -math.inf
    return float(f"{(base - wanted.offset) / wanted.scale:.12g}")


def split_unit(text: str) -> tuple[str, str]:
    """The number, and whatever follows it."""
    if text[-1:].isdigit() or not (match := _QUANTITY.fullmatch(tidy(text[:200]))):
        return text, ""
    return match[1], match[2]


def checked_unit(text: str, target: str) -> str:
    """The unit that the text names, if a value in it can be given in `target`."""
    unit = target if text.casefold() == target.casefold() else unit_named(text)
    if unit == "MW" and target == "W":
        raise InputError("„MW“ kann Milliwatt oder Megawatt heißen. Bitte in mW oder kW angeben.")
    if not (unit and fits(unit, target)):
        possible = ", ".join(name for name in _UNITS if fits(name, target)) or target
        raise InputError(
            f"Die Einheit {quoted(text)} passt hier nicht." + (f" Möglich: {possible}." if possible else "")
        )
    return unit


def parse_quantity(
    text: str, target: str, limits: tuple[float, float], decimal_mark: str | None = None, unit: str = ""
) -> float:
    """The value in `target`. A unit in the text goes before `unit`; the limits may settle a number like `1.000`."""
    number, suffix = split_unit(text)
    if suffix and readings(number):
        text, unit = number, checked_unit(suffix, target)
    return parse_number(text if suffix else number, decimal_mark, *limits, lambda value: converted(value, unit, target))
