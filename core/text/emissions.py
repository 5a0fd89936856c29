"""Designations of emission after Appendix 1 of the Radio Regulations, such as 11K0F3E."""

import re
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
