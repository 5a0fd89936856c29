"""A row of a text table or a workbook, and how many there may be."""

from typing import NamedTuple

from ..errors import InputError

MAX_ROWS = 100_000
MAX_COLUMNS = 200

Cell = str | float
"""A workbook's numbers stay numbers, so that no decimal mark has to be guessed."""


class Row(NamedTuple):
    line: int
    cells: list[Cell]
    fault: str = ""


def too_many_rows() -> InputError:
    return InputError("Die Tabelle hat mehr als 100 000 Zeilen. Bitte aufteilen.")
