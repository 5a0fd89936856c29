"""A workbook's cell as its number format shows it: with a unit, as a percentage, or as a duration."""

import datetime
import operator
import re
from functools import lru_cache
from typing import Any

from openpyxl.utils.datetime import to_excel

from ..text.xlsx import unescaped
from .rows import Cell, Formatted, is_number

_PIECE = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|General|Standard|E[+-]|(.)', re.IGNORECASE)
_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])+')
_CONDITION = re.compile(r"\[(<=|>=|<|>)(-?\d+(?:\.\d+)?)\]")
_PACKED_ANGLE = re.compile(r"[0#][\\\" ]*°[\\\" ]*[0#]{2}[\\\" ]*['′’][\\\" ]*[0#]{2}")
_COMPARISONS = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt}


@lru_cache(256)
def _section(section: str) -> tuple[str, float]:
    """The text that stands with the number, and the factor by which the number is shown."""
    pieces = _PIECE.findall(section)
    code = "".join(piece[3] for piece in pieces)
    text = "".join("".join(piece[:3]) or re.sub(r"[\d#?.,@/]", "", piece[3]) for piece in pieces).strip(" +-()")
    thousands = re.search(r"[0#](,+)[^0#]*$", code)
    return text, 100 if "%" in code else 1000.0 ** -len(thousands[1]) if thousands else 1


def _number(value: float, number_format: str) -> Cell:
    sections = _SECTION.findall(number_format) or [""]
    for section in sections:
        condition = _CONDITION.search(section)
        if not condition or _COMPARISONS[condition[1]](value, float(condition[2])):
            break
    text, factor = _section(section)
    if text == "%":
        return f"{value * factor:g} %"
    if not text:
        return value
    if _PACKED_ANGLE.search(section):  # 471156 shown as 47°11′56″
        degrees, rest = divmod(abs(value), 10_000)
        angle = f"{'-' if value < 0 else ''}{degrees:.0f}°{rest // 100:02.0f}′{rest % 100:06.3f}″"
        return angle + "".join(re.findall(r"\b[NSEOW]\b", text))
    shown = Formatted(value * factor)
    shown.text = text
    return shown


def _duration(seconds: float, number_format: str) -> str:
    """Excel takes `47:11:56` for hours, minutes and seconds, and `47:11,5` for minutes and seconds."""
    minutes, milliseconds = divmod(round(abs(seconds) * 1000), 60_000)
    hours = minutes >= 60 or "h" in number_format.lower()
    start = f"{minutes // 60}:{minutes % 60:02d}" if hours else str(minutes)
    return f"{'-' if seconds < 0 else ''}{start}:{milliseconds / 1000:06.3f}".rstrip("0").rstrip(".")


def cell_value(cell: Any) -> Cell:
    value = unescaped(cell.value) if isinstance(cell.value, str) else cell.value
    if isinstance(value, bool):
        return "ja" if value else "nein"
    if isinstance(value, int | float):
        return value if cell.number_format in (None, "General") else _number(value, cell.number_format)
    if isinstance(value, datetime.time | datetime.timedelta) or (
        isinstance(value, datetime.datetime) and value < datetime.datetime(1900, 1, 9)  # up to 180 hours
    ):
        return _duration(to_excel(value) * 86_400, cell.number_format)
    if isinstance(value, str) and (cell.number_format or "").startswith("@") and is_number(value):
        return f"{value.strip()} {_section(cell.number_format)[0]}".strip()
    return "" if value is None else str(value).strip()
