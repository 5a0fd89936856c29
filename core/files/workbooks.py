"""The rows of an XLSX file, within bounds on its unpacked size."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import repeat
from typing import Any

import openpyxl

from ..errors import InputError
from .rows import MAX_COLUMNS, MAX_ROWS, Cell, Row, too_many_rows

MAX_UNPACKED_MB = 150
_MAX_SHEETS = 30
_LAST_ROW = 1_048_576
_FILLED_ROW = re.compile(rb"</(?:\w+:)?c>\s*</(?:\w+:)?row>")
_UNCOMPUTED_FORMULA = re.compile(rb"</(?:\w+:)?f>(?!<(?:\w+:)?v>[^<])")

warnings.filterwarnings("ignore", module="openpyxl")  # remarks on styles and extensions, which we do not read


@contextmanager
def _readable() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its ZIP and XML parsers raise
        raise InputError("Die Datei ist keine lesbare XLSX-Arbeitsmappe. Bitte als XLSX oder CSV speichern.") from error


def _inspect(content: bytes) -> bool:
    """Refuse what is too large before parsing it. True if a formula has no stored value."""
    uncomputed = False
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > MAX_UNPACKED_MB * 2**20:
            raise InputError(f"Die Arbeitsmappe ist entpackt größer als {MAX_UNPACKED_MB} MB.")
        for member in members:
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            with archive.open(member) as file:
                xml = file.read(member.file_size + 1)
            if b"<!ENTITY" in xml.replace(b"\0", b""):
                raise zipfile.BadZipFile
            if "worksheets/" in member.filename:
                if sum(1 for _ in _FILLED_ROW.finditer(xml)) > MAX_ROWS + 100:
                    raise too_many_rows()
                uncomputed = uncomputed or bool(_UNCOMPUTED_FORMULA.search(xml))
    return uncomputed


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, bool):
        return "ja" if value else "nein"
    if isinstance(value, int | float):
        return f"{value * 100:g} %" if "%" in (cell.number_format or "") else value
    return "" if value is None else str(value).strip()


def _rows(sheet: Any, formulas: Any) -> Iterator[Row]:
    with _readable():
        for each in filter(None, (sheet, formulas)):
            each.reset_dimensions()  # the stated ones are often wrong
        written = formulas.iter_rows(values_only=True) if formulas else repeat(())
        for line, cells, sources in zip(range(1, _LAST_ROW + 1), sheet.iter_rows(), written, strict=False):
            values = [_cell(cell) for cell in cells[: MAX_COLUMNS + 1]]
            for index, source in enumerate(sources[: len(values)]):
                if cells[index].value is None and cells[index].data_type == "n" and source is not None:
                    values[index] = str(source)  # a formula that was never computed must not pass for an empty cell
            while values and values[-1] == "":
                values.pop()
            yield Row(line, values)


def sheets(content: bytes) -> list[Iterator[Row]]:
    """The visible sheets, the one that was open on saving first."""
    with _readable():
        uncomputed = _inspect(content)
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=computed, keep_links=False)
            if computed or uncomputed
            else None
            for computed in (True, False)
        )
        assert values
        visible = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
        visible.sort(key=lambda sheet: sheet is not values.active)
        return [_rows(sheet, formulas[sheet.title] if formulas else None) for sheet in visible[:_MAX_SHEETS]]
