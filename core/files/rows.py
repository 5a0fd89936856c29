"""A row of a text table or a workbook, and how many there may be."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import InputError
from ..text.numbers import readings
from ..text.quantities import split_unit

MAX_ROWS = 100_000
MAX_COLUMNS = 200

Cell = str | float
"""A workbook's numbers stay numbers, so that no decimal mark has to be guessed."""


class Formatted(float):
    """A workbook's number whose format shows a text with it, such as a unit."""

    text: str


class Row(NamedTuple):
    line: int
    cells: list[Cell]
    fault: str = ""
    hidden: bool = False

    def at(self, position: int | None) -> Cell:
        return self.cells[position] if position is not None and position < len(self.cells) else ""


class Sheet(NamedTuple):
    """A workbook's sheet, or a text split at one delimiter."""

    rows: Iterator[Row]
    name: str = ""
    delimiter: str = ""
    hidden: bool = False
    hidden_columns: frozenset[int] = frozenset()
    comments: tuple[tuple[str, str], ...] = ()
    """Each with its cell's address."""


def is_number(cell: Cell) -> bool:
    """Whether the cell is a number, with or without a unit."""
    return not isinstance(cell, str) or bool(re.search(r"\d", cell[:3]) and readings(split_unit(cell)[0]))


def column_letter(position: int) -> str:
    return (column_letter(position // 26 - 1) if position >= 26 else "") + chr(ord("A") + position % 26)


def too_many_rows() -> InputError:
    return InputError("Die Tabelle hat mehr als 100 000 Zeilen. Bitte aufteilen.")
