"""Numbers as people type and read them: with a decimal comma or point."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable

import numpy as np

from ..errors import InputError, quoted

NO_VALUE = "–"
_NARROW_SPACE = "\u202f"
_DASHES = str.maketrans("−–‐‑", "----")
_PLAIN = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<group>[.,' ])\d{3}((?P=group)\d{3})*((?P<mark>[.,])\d+)?", re.ASCII)


def tidy(text: str) -> str:
    """The text with plain dashes and spaces, and without invisible characters."""
    if not text.isascii():
        text = "".join(char for char in text.translate(_DASHES) if unicodedata.category(char) != "Cf")
    return " ".join(text.split())


def readings(text: str) -> dict[str, float]:
    """What the text means with "," and with "." as the decimal mark; a mark that it rules out is missing."""
    text = tidy(text).replace("’", "'")
    found: dict[str, float] = {}
    if (grouped := _GROUPED.fullmatch(text)) and grouped["group"] != grouped["mark"]:
        value = float(text.replace(grouped["group"], "").replace(",", "."))
        found = {mark: value for mark in grouped["mark"] or ",." if mark != grouped["group"]}
    if _PLAIN.fullmatch(text):
        marks = [mark for mark in ",." if mark in text] or [",", "."]
        found |= dict.fromkeys(marks, float(text.replace(",", ".")))
    return {mark: value for mark, value in found.items() if math.isfinite(value)}


def parse_number(
    text: str,
    decimal_mark: str | None = None,
    low: float = -math.inf,
    high: float = math.inf,
    convert: Callable[[float], float] = float,
) -> float:
    """Read a number. One like `1.000` is settled by `decimal_mark` or by the range once converted, or else refused."""
    found = readings(text)
    if not found:
        raise InputError(f"{quoted(text)} ist keine Zahl." if text.strip() else "Die Zahl fehlt.")
    if decimal_mark in found:
        return convert(found[decimal_mark])
    values = sorted(set(found.values()), key=abs)
    possible = [value for value in values if low <= convert(value) <= high] or values[:1]
    if len(possible) > 1:
        small, large = (exact(value) for value in possible)
        raise InputError(f"{quoted(text)} ist mehrdeutig. Bitte {small} oder {large} schreiben.")
    return convert(possible[0])


def decimal_mark_of(texts: list[str]) -> set[str]:
    """The decimal marks that these texts prove to be in use."""
    proofs = (readings(text) for text in set(texts) if "," in text or "." in text)
    return {mark for found in proofs if len(found) == 1 for mark in found}


def exact(value: float) -> str:
    """The value for an input field: decimal comma, no rounding that matters."""
    return np.format_float_positional(value + 0.0, 10, trim="-").replace(".", ",")


def german(value: float | None, digits: int = 1, unit: str = "", *, signed: bool = False) -> str:
    """A rounded figure with its unit; a dash where there is none."""
    if value is None or not math.isfinite(value):
        return NO_VALUE
    grouping = "_" if abs(value) >= 10_000 else ""
    text = f"{value:{'+' if signed else ''}z{grouping}.{digits}f}"
    text = text.replace(".", ",").replace("_", _NARROW_SPACE).replace("-", "−")
    return text + (unit if unit in ("", "°") else f"\u00a0{unit}")


def brief(value: float | None, unit: str = "", significant: int = 6) -> str:
    """A figure without trailing zeros."""
    if value is None or not math.isfinite(value) or value == 0:
        return german(value, 0, unit)
    digits = max(0, significant - 1 - math.floor(math.log10(abs(value))))
    decimals = f"{value:.{digits}f}".partition(".")[2].rstrip("0")
    return german(value, len(decimals), unit)


def beside(value: float, limits: Iterable[float], digits: int = 1, unit: str = "", *, signed: bool = False) -> str:
    """The figure with `digits` decimals, or with as many more as it takes not to look like a limit that it misses."""
    nearest = min(limits, key=lambda limit: abs(value - limit))
    while abs(value - nearest) > 1e-9 and round(value, digits) == round(nearest, digits) and digits < 9:
        digits += 1
    return german(value, digits, unit, signed=signed)


def decibels(margin_db: float) -> str:
    """The size of a reserve or an excess, never as "0,0 dB" unless it is none."""
    return beside(abs(margin_db), [0], 1, "dB")


def rounded_down(value: float, significant: int) -> float:
    """The greatest number of that many digits that does not exceed the value, which must not be 0."""
    step = 10.0 ** (math.floor(math.log10(abs(value))) + 1 - significant)
    return float(f"{math.floor(value / step + 1e-9) * step:.{significant}g}")


def rounded_up(value: float, significant: int) -> float:
    """The least number of that many digits that is not below the value, which must not be 0."""
    return -rounded_down(-value, significant)


def watts(power_w: float | None, *, round_down: bool = False) -> str:
    """A power to three digits, in a unit that can be typed back. `round_down` is for a limit."""
    if power_w is None or not 0 < power_w < math.inf:
        return NO_VALUE
    if round_down:
        power_w = rounded_down(power_w, 3)
    scales = (1e3, 1e3, "kW"), (0.1, 1, "W"), (1e-3, 1e-3, "mW"), (0, 1e-6, "µW")  # no field takes MW
    scale, unit = next((scale, unit) for least, scale, unit in scales if power_w >= least)
    return brief(power_w / scale, unit, 3)
