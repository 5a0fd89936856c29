"""A table's cells as the values of fields."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from ..errors import InputError
from ..scenario.fields import Coordinate, Number, Spec
from ..text.numbers import decimal_mark_of, exact, readings
from .rows import Cell, Row
from .tables import Table


class CellReader:
    """Settles numbers like `1.000` by the decimal mark that the rest of the table, or else of the column, proves."""

    def __init__(self, table: Table, specs: Mapping[str, Spec]) -> None:
        self._table, self._specs = table, specs
        proven = {}
        for name, position in table.columns.items():
            if isinstance(spec := specs[name], Number):
                cells = (row.cells[position] for row in table.rows if position < len(row.cells) and not row.fault)
                texts = [spec.without_unit(cell) for cell in cells if isinstance(cell, str)]
                proven[name] = decimal_mark_of(texts)
                if isinstance(spec, Coordinate):  # no coordinate has thousands
                    proven[name] |= {mark for text in texts if len(readings(text)) > 1 for mark in ",." if mark in text}
        overall = set().union(*proven.values())
        # Commas between the cells speak for decimal points, if nothing speaks against them.
        self._assumed = table.delimiter == "," and not overall
        overall = {"."} if self._assumed else overall
        self._marks = {
            name: next((min(marks) for marks in (overall, own) if len(marks) == 1), None)
            for name, own in proven.items()
        }

    def check_shape(self, row: Row) -> list[str]:
        """Raises for a row whose cells cannot be matched to the header; returns warnings."""
        width = len(self._table.header)
        if row.fault:
            raise InputError(row.fault)
        surplus = row.cells[width:]
        # In a table with commas, even an empty surplus cell may be a shift caused by a decimal comma.
        if self._table.delimiter and (any(surplus) or (surplus and self._commas_shift)):
            raise InputError(
                f"Die Zeile hat {len(row.cells)} Felder, die Kopfzeile {width}. Bitte Trennzeichen prüfen."
            )
        if self._table.delimiter and len(row.cells) <= max(self._table.columns.values()):
            return ["Die Zeile hat weniger Felder als die Kopfzeile; für die übrigen gelten die Vorgaben."]
        return []

    @cached_property
    def _commas_shift(self) -> bool:
        table = self._table
        return table.delimiter == "," and any(len(row.cells) <= len(table.header) for row in table.rows)

    def cell(self, row: Row, name: str) -> Cell:
        position = self._table.columns.get(name, len(row.cells))
        return row.cells[position] if position < len(row.cells) else ""

    def value(self, row: Row, name: str, warnings: list[str]) -> Any:
        """The checked value of a cell that is not empty."""
        spec, cell = self._specs[name], self.cell(row, name)
        if not isinstance(cell, str):
            return spec.check(float(cell)) if isinstance(spec, Number) else spec.parse(exact(cell))
        value = spec.parse(cell, self._marks.get(name))
        if self._assumed and isinstance(spec, Number) and len(set(readings(cell).values())) > 1:
            warnings.append(f"{name}: „{cell}“ ist als {exact(value)} gelesen.")
        return value
