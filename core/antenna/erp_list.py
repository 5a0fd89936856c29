"""The 36 E.R.P. values of a licence sheet."""

import re

from ..errors import InputError, quoted
from ..scenario.stations import ERP_LIST_LENGTH, check_erp_list
from ..text.numbers import tidy
from .reading import is_number, to_float


def parse_erp_list(text: str) -> tuple[float, ...]:
    """36 values in dBW from north, alone or each after its azimuth, or below a row of the azimuths."""
    words = [word.rstrip(",°") for word in re.split(r"[\s;|]+", re.sub("(?i)dBW", " ", tidy(text))) if word.strip(",°")]
    if len(words) == 1 or any(word.count(",") > 1 or ("," in word and "." in word) for word in words):
        words = [part for word in words for part in word.split(",")]
    for word in words:
        if not is_number(word):
            raise InputError(f"{quoted(word)} ist keine Zahl.")
    values = [to_float(word) for word in words]
    azimuths = list(range(0, 360, 10))
    if len(values) == 2 * ERP_LIST_LENGTH and azimuths in (values[::2], values[:ERP_LIST_LENGTH]):
        values = values[1::2] if values[::2] == azimuths else values[ERP_LIST_LENGTH:]
    check_erp_list(values)
    return tuple(values)
