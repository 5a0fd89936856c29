"""CSV and XLSX as people save them, to a header and numbered rows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from ..errors import InputError, quoted
from ..text.encodings import check_size, decode
from .delimited import text_sheets
from .headers import TableHeader, Understand, find_header, likely_header
from .rows import MAX_COLUMNS, MAX_ROWS, Row, Sheet, is_number, too_many_rows
from .titles import Title

MAX_TABLE_MB = 20
MAX_CELLS = 5_000_000
_MAX_TITLE_ROWS = 50
_COORDINATE = re.compile(
    r"(?<![\d.,])\d\d[.,]\d{3,}(?![.,]\d)|\d ?° ?\d|\d\d ?[NEO] ?\d\d|\b\d\d:\d\d:\d|(?<![\d/-])\d{5,7}\b(?![/-])"
)


@dataclass(frozen=True)
class Table:
    """`above` are the rows before the header. `sheets` says of each sheet that is not empty whether it holds cases."""

    titles: list[Title]
    rows: list[Row]
    above: list[Row]
    sheet: Sheet
    sheets: dict[str, bool]

    @property
    def header(self) -> list[str]:
        return [" ".join(title) for title in self.titles]


class _Candidate(NamedTuple):
    sheet: Sheet
    top: list[Row]
    rest: Iterator[Row]
    header: TableHeader

    @property
    def holds_cases(self) -> bool:
        below = self.top[self.header.stop if self.header.score else 0 :]
        least = 1 if self.header.score >= 2 else 3
        return any(sum(map(is_number, row.cells)) >= least or holds_position(row) for row in below)

    @property
    def merit(self) -> tuple[bool, bool, float, int]:
        score = self.header.score
        width = 0 if self.sheet.name else sum(map(bool, self.header.titles))
        return not self.sheet.hidden, score >= 2 and self.holds_cases, score, width


def holds_position(row: Row) -> bool:
    """Whether the row seems to have two coordinates, whatever its columns are."""
    texts = (str(cell)[:80] for cell in row.cells[:MAX_COLUMNS])
    return sum(len(_COORDINATE.findall(text)) for text in texts if len(text) < 80) >= 2


def sheets_of(content: bytes) -> list[Sheet]:
    check_size(len(content), MAX_TABLE_MB)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("Das ist eine alte (.xls) oder verschlüsselte Excel-Datei. Bitte als XLSX oder CSV speichern.")
    if content.startswith(b"PK\x03\x04"):
        from .workbooks import sheets  # openpyxl is slow to import

        return sheets(content)
    return text_sheets(decode(content))


def read_table(content: bytes, understand: Understand, sheet: str | None = None) -> Table:
    """The table on the sheet of that name, or else on the one whose header names most columns, without empty rows."""
    candidates = []
    for each in sheets_of(content):
        rows = (row for row in each.rows if row.fault or any(cell != "" for cell in row.cells))
        if top := list(islice(rows, _MAX_TITLE_ROWS)):
            candidates.append(_Candidate(each, top, rows, find_header(top, understand) or likely_header(top)))
    if not candidates:
        raise InputError("Die Tabelle ist leer.")
    sheets = {each.sheet.name: each.holds_cases for each in candidates if each.sheet.name}
    if sheet is not None:
        candidates = [each for each in candidates if each.sheet.name.strip().casefold() == sheet.strip().casefold()]
        if not candidates:
            there = f"Es gibt {', '.join(map(quoted, sheets))}." if sheets else "Eine CSV-Datei hat keine Blätter."
            raise InputError(f"Das Blatt {quoted(sheet)} gibt es nicht, oder es ist leer. {there}")
    chosen, top, rest, header = max(candidates, key=lambda each: each.merit)
    titles, body = header.titles, []
    for row in chain(top[header.stop :], rest):
        body.append(row)
        if not chosen.delimiter:  # a workbook's untitled columns
            titles += [()] * (min(len(row.cells), MAX_COLUMNS) - len(titles))
        if len(body) > MAX_ROWS:
            raise too_many_rows()
        if len(body) * len(titles) > MAX_CELLS:
            raise InputError("Die Tabelle hat mehr als 5 Millionen Zellen. Bitte aufteilen.")
    if len(titles) > MAX_COLUMNS:
        raise InputError(f"Die Tabelle hat mehr als {MAX_COLUMNS} Spalten.")
    return Table(titles, body, top[: header.start], chosen._replace(rows=iter(())), sheets)
