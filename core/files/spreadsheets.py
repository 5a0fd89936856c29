"""Result tables for programs and for spreadsheets."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import TextIO

import numpy as np

from ..terrain import TerrainInfo
from ..text.encodings import CONTROL_CHARACTERS
from ..text.numbers import readings

Value = str | float | bool | None
Rows = Iterable[Sequence[Value]]


def _plain(value: Value) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):  # never exactly three decimals, which a reader could take for thousands
        return np.format_float_positional(round(value, 9) + 0.0, min_digits=4)
    return "" if value is None else str(value)


def write_plain_csv(rows: Rows, file: TextIO) -> None:
    """Commas and decimal points; text is passed on exactly."""
    csv.writer(file, lineterminator="\n").writerows([_plain(value) for value in row] for row in rows)


def _german(value: Value) -> str:
    if isinstance(value, bool):
        return "ja" if value else "nein"
    if isinstance(value, str):
        formula = value.lstrip()[:1] in ("=", "+", "-", "@") and not readings(value)
        return f"'{value}" if formula else value
    return "" if value is None else np.format_float_positional(round(value, 9) + 0.0, trim="-").replace(".", ",")


def with_terrain(rows: Rows, terrain: TerrainInfo) -> list[Sequence[Value]]:
    """Every row names the terrain, so that a copied one still does. The first has any licence notice."""
    header, *body = rows
    names = [". ".join(filter(None, (terrain.name, terrain.notice))), *[terrain.name] * len(body)]
    return [[*header, "Gelände"], *([*row, name] for row, name in zip(body, names, strict=False))]


def german_csv(rows: Rows) -> bytes:
    """CSV for German Excel: a UTF-8 mark, semicolons, decimal commas. An apostrophe disarms formulas."""
    file = io.StringIO()
    csv.writer(file, delimiter=";").writerows([_german(value) for value in row] for row in rows)
    return file.getvalue().encode("utf-8-sig")


def xlsx(rows: Rows, about: Rows = ()) -> bytes:
    """The first row is the header; `about` fills a second sheet. Text is stored as text, never as a formula."""
    import openpyxl  # slow to import
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook(write_only=True)
    for title, content in (("Tabelle", list(rows)), ("Herkunft", list(about))):
        if not content:
            continue
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for index, column in enumerate(zip(*content[:50], strict=False), start=1):
            longest = max(len(value) if isinstance(value, str) else 9 for value in column)
            sheet.column_dimensions[get_column_letter(index)].width = min(longest + 3, 70)
        for number, row in enumerate(content):
            cells: list[object] = []
            for value in row:
                if not isinstance(value, str | bool):
                    cells.append(value)
                    continue
                cell = WriteOnlyCell(
                    sheet, _german(value) if isinstance(value, bool) else CONTROL_CHARACTERS.sub(" ", value)
                )
                cell.data_type = "s"
                if not number:
                    cell.font = Font(bold=True)
                cells.append(cell)
            sheet.append(cells)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
