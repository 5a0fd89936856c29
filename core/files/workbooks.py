"""The rows of an XLSX file, within bounds on its unpacked size."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import repeat
from typing import Any, NamedTuple
from xml.etree import ElementTree

import openpyxl
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.utils import range_boundaries
from openpyxl.xml.constants import COMMENTS_NS

from ..errors import InputError
from ..text.xlsx import checked_sheets, for_openpyxl, readable
from .cell_formats import cell_value
from .rows import MAX_COLUMNS, MAX_ROWS, Cell, Row, Sheet, too_many_rows

MAX_UNPACKED_MB = 150
_MAX_SHEETS = 250
_LAST_ROW = 1_048_576
_FILLED_ROW = re.compile(rb"</(?:\w+:)?c>\s*</(?:\w+:)?row>")
_MERGED = re.compile(rb"mergeCell\s+ref=.([A-Z]+\d+:[A-Z]+\d+)")
_HIDDEN = re.compile(rb"[<:](row|col)(?=[^<>]{0,400}\shidden=.(?:1|true))(\s[^<>]*)>")
_UNCOMPUTED_FORMULA = re.compile(rb"</(?:\w+:)?f>(?!<(?:\w+:)?v>[^<])")

warnings.filterwarnings("ignore", module="openpyxl")  # remarks on styles and extensions, which we do not read


def _inspect(content: bytes) -> bool:
    """Refuse what is too large before parsing it. True if a formula has no stored value."""
    uncomputed = False
    for xml in checked_sheets(content, MAX_UNPACKED_MB):
        if sum(1 for _ in _FILLED_ROW.finditer(xml)) > MAX_ROWS + 100:
            raise too_many_rows()
        uncomputed = uncomputed or bool(_UNCOMPUTED_FORMULA.search(xml))
    return uncomputed


class _Layout(NamedTuple):
    """What openpyxl's streaming reader leaves out. `merged` has left, right and bottom by the top row."""

    merged: dict[int, list[tuple[int, int, int]]]
    hidden_rows: set[int]
    hidden_columns: frozenset[int]


def _layout(xml: bytes) -> _Layout:
    def number(tag: bytes, name: bytes) -> int:
        match = re.search(rb"\s%b=.(\d+)" % name, tag)
        return int(match[1]) if match else 0

    merged: dict[int, list[tuple[int, int, int]]] = {}
    for area in _MERGED.findall(xml):
        left, top, right, bottom = range_boundaries(area.decode())
        if left and top and right and bottom and left <= MAX_COLUMNS:
            merged.setdefault(top, []).append((left - 1, min(right, MAX_COLUMNS) - 1, bottom))
    hidden = _HIDDEN.findall(xml) if b"hidden" in xml else []
    spans = {(number(tag, b"min") - 1, min(number(tag, b"max"), MAX_COLUMNS)) for kind, tag in hidden if kind == b"col"}
    rows = {number(tag, b"r") for kind, tag in hidden if kind == b"row"}
    return _Layout(merged, rows, frozenset(column for span in spans for column in range(*span)))


def _comments(archive: zipfile.ZipFile, sheet_path: str) -> tuple[tuple[str, str], ...]:
    if (relations := get_rels_path(sheet_path)) not in archive.namelist():
        return ()
    part = next(get_dependents(archive, relations).find(COMMENTS_NS), None)
    comments = ElementTree.fromstring(archive.read(part.target)).iterfind(".//{*}comment") if part else ()
    return tuple((each.get("ref", "")[:12], " ".join("".join(each.itertext())[:500].split())) for each in comments)


def _fill_merged(values: list[Cell], line: int, layout: _Layout, running: dict[int, tuple[int, Cell]]) -> None:
    """A merged cell counts for all its rows, and a number for all its columns too. An empty row stays empty."""
    for left, right, bottom in layout.merged.get(line, ()):
        if left < len(values) and (value := values[left]) != "":
            running |= dict.fromkeys(range(left, (left if isinstance(value, str) else right) + 1), (bottom, value))
    if any(value != "" for value in values):
        for column, (bottom, value) in running.items():
            if line <= bottom:
                values += [""] * (column + 1 - len(values))
                values[column] = value


def _rows(sheet: Any, formulas: Any, layout: _Layout) -> Iterator[Row]:
    running: dict[int, tuple[int, Cell]] = {}
    with readable():
        for each in filter(None, (sheet, formulas)):
            each.reset_dimensions()  # the stated ones are often wrong
        written = formulas.iter_rows(values_only=True) if formulas else repeat(())
        for line, cells, sources in zip(range(1, _LAST_ROW + 1), sheet.iter_rows(), written, strict=False):
            values = [cell_value(cell) for cell in cells[: MAX_COLUMNS + 1]]
            for index, source in enumerate(sources[: len(values)]):
                if cells[index].value is None and cells[index].data_type == "n" and source is not None:
                    values[index] = str(source)  # a formula that was never computed must not pass for an empty cell
            _fill_merged(values, line, layout, running)
            while values and values[-1] == "":
                values.pop()
            yield Row(line, values, hidden=line in layout.hidden_rows)


def sheets(content: bytes) -> list[Sheet]:
    """The one that was open on saving comes first, hidden ones last."""
    with readable():
        uncomputed, content = _inspect(content), for_openpyxl(content)
    with readable(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=computed, keep_links=False)
            if computed or uncomputed
            else None
            for computed in (True, False)
        )
        assert values
        if len(values.worksheets) > _MAX_SHEETS:
            raise InputError(f"Die Arbeitsmappe hat mehr als {_MAX_SHEETS} Blätter. Bitte das Blatt einzeln speichern.")
        found = []
        for sheet in sorted(values.worksheets, key=lambda sheet: sheet is not values.active):
            path = sheet._worksheet_path  # type: ignore[attr-defined]
            layout, hidden = _layout(archive.read(path)), sheet.sheet_state != "visible"
            rows = _rows(sheet, formulas[sheet.title] if formulas else None, layout)
            found.append(Sheet(rows, sheet.title, "", hidden, layout.hidden_columns, _comments(archive, path)))
        return sorted(found, key=lambda sheet: sheet.hidden)
