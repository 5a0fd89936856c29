"""A table's cells as the values of fields."""

import re
from collections.abc import Mapping
from contextlib import suppress
from itertools import combinations
from typing import Any

from ..errors import InputError
from ..lazy import cached_property
from ..scenario.fields import Coordinate, Number, Spec
from ..text.numbers import decimal_mark_of, exact, readings
from ..text.quantities import checked_unit, converted, fits, parse_quantity, split_unit, unit_named
from .rows import Cell, Formatted, Row
from .tables import Table
from .titles import Title

_PLAIN = re.compile(r"\d{1,9}([.,](\d\d?|\d{4,15}))?", re.ASCII)
"""Most cells: one reading and no unit."""
_ABOVE_GROUND = re.compile(r"(?i) ?(ü(ber)?\.? ?(G|Gr|Grund)|agl)\.?$")
_ABOVE_SEA = re.compile(r"(?i) ?(ü(ber)?\.? ?(A|Adria|(d\.? ?)?M|Meer|NN)|asl|amsl)\.?$")
_ERP = re.compile(r"(?i) ?\(?E\.?R\.?P\.?\)?$")
_DIGITAL = {"digital": "ja", "dmr": "ja", "tetra": "ja", "analog": "nein"}
_ALL_ROUND = re.compile(r"(?i)0 ?°?|ND|omni\w*|rund\w*")
_EITHER_SIDE = re.compile(r"± ?|\+ ?/? ?- ?")
_REMARKS = {"height_m": _ABOVE_GROUND, "ground_m": _ABOVE_SEA, "erp_w": _ERP}


def _offers_two_units(title: Title) -> bool:
    """Whether the title has two units, as "Leistung (W/dBm)" has. One in a row of its own overrides the title's."""
    units = ({unit_named(word) for word in re.findall(r"\w+", cell[:120])} - {"", "dB"} for cell in title)
    return any(fits(*pair) for each in units for pair in combinations(each, 2))


class CellReader:
    """Settles numbers like `1.000` by the decimal mark that the rest of the table, or else of the column, proves.

    `at` gives each column's position, and `units` the units that titles name.
    """

    def __init__(self, table: Table, specs: Mapping[str, Spec], at: Mapping[str, int], units: Mapping[str, str]):
        self._table, self._specs, self._at, self._units = table, specs, at, units
        self._remarks = {name: remark for name in at for end, remark in _REMARKS.items() if name.endswith(end)}
        self._two_units = {name for name, position in at.items() if _offers_two_units(table.titles[position])}
        proven, of_places = {}, set()
        for name, position in at.items():
            if isinstance(spec := specs.get(name), Number) or name.endswith(("_min", "_sec")):
                cells = {row.at(position) for row in table.rows if not row.fault}
                texts = [split_unit(cell)[0] for cell in cells if isinstance(cell, str)]
                if isinstance(spec, Number) and not isinstance(spec, Coordinate):
                    proven[name] = decimal_mark_of(texts)
                else:  # no angle has thousands
                    of_places |= {mark for mark in ",." if any(mark in text and readings(text) for text in texts)}
        overall = set().union(*proven.values())
        # Coordinates are pasted from maps, with points, into lists that use commas. So their points prove nothing.
        overall |= of_places if overall or "." not in of_places else set()
        # Commas between the cells speak for decimal points, if nothing speaks against them.
        self._assumed = table.sheet.delimiter == "," and not overall
        overall = {"."} if self._assumed else overall
        self._marks = {
            name: next((min(marks) for marks in (overall, own) if len(marks) == 1), None)
            for name, own in proven.items()
        }
        self._assumed = self._assumed and not any(
            self._needs_point(row, name) for row in table.rows[:20] for name in proven
        )

    def _needs_point(self, row: Row, name: str) -> bool:
        """Whether the cell is in range only with a decimal point, as a frequency of 160.125 MHz is."""
        spec, cell, possible = self._specs[name], self.cell(row, name), []
        if isinstance(spec, Number) and isinstance(cell, str) and "." in cell:
            for mark in ",.":
                with suppress(InputError):
                    spec.parse(cell, mark, self._units.get(name, ""))
                    possible.append(mark)
        return possible == ["."]

    def check_shape(self, row: Row) -> list[str]:
        """Raises for a row whose cells cannot be matched to the header; returns warnings."""
        width, delimiter = len(self._table.titles), self._table.sheet.delimiter
        if row.fault:
            raise InputError(row.fault)
        surplus = row.cells[width:]
        # In a table with commas, even an empty surplus cell may be a shift caused by a decimal comma.
        if delimiter and (any(surplus) or (surplus and self._commas_shift)):
            raise InputError(
                f"Die Zeile hat {len(row.cells)} Felder, die Kopfzeile {width}. Bitte Trennzeichen prüfen."
            )
        if delimiter and len(row.cells) <= max(self._at.values()):
            return ["Die Zeile hat weniger Felder als die Kopfzeile; für die übrigen gelten die Vorgaben."]
        return []

    @cached_property
    def _commas_shift(self) -> bool:
        table = self._table
        return table.sheet.delimiter == "," and any(len(row.cells) <= len(table.titles) for row in table.rows)

    def cell(self, row: Row, name: str) -> Cell:
        return row.at(self._at.get(name))

    def own_unit(self, row: Row, name: str) -> str:
        """The unit in the cell, in its number format or in a column of units; nothing if only the title has one."""
        cell = self.cell(row, name)
        text = split_unit(cell)[1] if isinstance(cell, str) else cell.text if isinstance(cell, Formatted) else ""
        return self._plain(text or str(self.cell(row, f"{name}_unit")), name)

    def _plain(self, text: str, name: str) -> str:
        """The text without a remark that only repeats what the column is, as "ü. G." does."""
        return self._remarks[name].sub("", text) if name in self._remarks and not text[-1:].isdigit() else text

    def _width_deg(self, spec: Number, name: str, cell: Cell) -> float:
        """Licence sheets give half the width, as ±38°. A round antenna has a word or 0."""
        text = cell if isinstance(cell, str) else exact(cell)
        if _ALL_ROUND.fullmatch(text):
            return spec.high
        halved = _EITHER_SIDE.match(text) or _EITHER_SIDE.search(self._table.header[self._at[name]])
        width_deg = parse_quantity(_EITHER_SIDE.sub("", text), "°", (0, 360), self._marks.get(name), self._units[name])
        return spec.check(2 * width_deg if halved else width_deg)

    def value(self, row: Row, name: str, warnings: list[str]) -> Any:
        """The checked value of a cell that is not empty."""
        spec, cell = self._specs[name], self.cell(row, name)
        if not isinstance(spec, Number):
            text = cell if isinstance(cell, str) else exact(cell)
            return spec.parse(_DIGITAL.get(text.lower(), text) if name == "digital" else text)
        if "beamwidth" in name:
            return self._width_deg(spec, name, cell)
        unit = self._units.get(name, "")
        if name in self._two_units and not self.own_unit(row, name):
            raise InputError(
                "Der Titel nennt zwei Einheiten. Bitte im Titel nur eine nennen, oder sie zur Zahl schreiben."
            )
        if isinstance(cell, str) and _PLAIN.fullmatch(cell) and f"{name}_unit" not in self._at:
            return spec.check(converted(float(cell.replace(",", ".")), unit, spec.unit))
        if isinstance(cell, str) and not readings(split_unit(cell)[0]):
            return spec.parse(cell)
        if own := self.own_unit(row, name):
            unit = checked_unit(own, spec.unit) if unit_named(own) != "dB" or unit not in ("dBi", "dBd") else unit
        if not isinstance(cell, str):
            return spec.check(converted(float(cell), unit, spec.unit))
        number = split_unit(cell)[0]
        value = spec.parse(number, self._marks.get(name), unit)
        if self._assumed and "." in number:
            with suppress(InputError):
                if spec.parse(number, ",", unit) != value:
                    warnings.append(f"{name}: „{cell}“ ist als {exact(readings(number)['.'])} gelesen.")
        return value
