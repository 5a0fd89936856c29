"""Designations of emission after Appendix 1 of the Radio Regulations, such as 11K0F3E."""

import re
from functools import lru_cache
from typing import NamedTuple

from ..errors import InputError, quoted

_DESIGNATION = re.compile(
    r"(?P<width>[1-9]\d\d[HKMG]|[1-9]\d[HKMG]\d|[1-9][HKMG]\d\d|H\d{3})"
    r"(?P<modulation>[NAHRJBCFGDPKLMQVWX])(?P<signal>[0123789X])[NABCDEFWX]([A-NWX-][NCFTWX-]?)?",
    re.ASCII,
)
_HERTZ = {"H": 1, "K": 1e3, "M": 1e6, "G": 1e9}


class Emission(NamedTuple):
    """`digital` is None where the class fits both kinds of network, as data on a subcarrier does."""

    designation: str
    bandwidth_hz: float
    digital: bool | None


def parse_emission(text: str) -> Emission:
    """One designation, in any case and with blanks anywhere."""
    designation = "".join(text.upper().split())
    if not (match := _DESIGNATION.fullmatch(designation)):
        raise InputError(
            f"{quoted(text)} ist keine Bezeichnung einer Aussendung. Erwartet sind Bandbreite und Sendeart, etwa "
            "11K0F3E (analog) oder 7K60FXE (DMR)."
        )
    whole, unit, decimals = re.split("([HKMG])", match["width"])
    is_dmr = match["signal"] == "X" and match["modulation"] in "FG"
    digital = True if is_dmr else {"1": True, "7": True, "3": False, "8": False}.get(match["signal"])
    return Emission(designation, round(float(f"0{whole}.{decimals}") * _HERTZ[unit], 3), digital)


def parse_emissions(text: str) -> list[Emission]:
    """One or several, parted by commas, semicolons, slashes, "+", "und" or blanks."""
    parts = re.split(r"(?i)[,;/+&]|\b(?:und|oder)\b|(?<=[A-Z])\s+(?=\d+[HKMG]\d)", text)
    return [parse_emission(part.strip()) for part in parts if part.strip()] or [parse_emission(text)]


_WIDTH = re.compile(r"(?<![A-Z\d])(?<!\d[.,])(?:\d{3}[HKMG]|\d\d[HKMG]\d|\d[HKMG]\d\d)", re.ASCII)
WIDEST_HZ = 5e6


@lru_cache(1024)
def bandwidth_hz(text: str) -> float | None:
    """By the first four characters, whatever follows; of several designations the widest. None if there is none."""
    widths = _WIDTH.findall(text.upper()) or _WIDTH.findall("".join(text.upper().split()))
    parts = (re.split("([HKMG])", width) for width in widths)
    return max((round(float(f"{whole}.{rest}") * _HERTZ[unit]) for whole, unit, rest in parts), default=0) or None


def checked_bandwidth_hz(text: str) -> float:
    """Raises InputError if the text states no bandwidth, or one that must be a typing error."""
    if not (width_hz := bandwidth_hz(text)):
        raise InputError(f"{quoted(text)} beginnt nicht mit einer Bandbreite wie 11K0 in 11K0F3E.")
    if width_hz > WIDEST_HZ:
        raise InputError(f"{quoted(text)} wäre über 5 MHz breit und ist wohl ein Tippfehler.")
    return width_hz


def is_tetra(text: str) -> bool:
    return "".join(text.upper().split()).startswith("25K0G7W")


def width_code(width_khz: float) -> str:
    """The four characters for a bandwidth from 1 kHz on."""
    value, unit = (width_khz, "K") if width_khz < 999.5 else (width_khz / 1000, "M")
    return f"{value:#.3g}".replace(".", unit)
