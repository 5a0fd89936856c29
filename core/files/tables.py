"""CSV and XLSX as people save them, to a header and numbered rows."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from ..errors import InputError, quoted
from ..text.encodings import check_size, decode
from .rows import MAX_COLUMNS, MAX_ROWS, Row, too_many_rows

MAX_TABLE_MB = 20
MAX_CELLS = 5_000_000
_MAX_TITLE_ROWS = 50
_DELIMITERS = ";\t,|"


Recognise = Callable[[str], str | None]


@dataclass(frozen=True)
class Table:
    """`columns` gives the position of each recognised column by its name; `delimiter` is empty for a workbook."""

    header: list[str]
    columns: dict[str, int]
    rows: list[Row]
    delimiter: str


def read_table(content: bytes, recognise: Recognise) -> Table:
    """The header is the row in which `recognise` knows most cells; rows above it and empty rows are skipped."""
    check_size(len(content), MAX_TABLE_MB)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("Das ist eine alte (.xls) oder verschlüsselte Excel-Datei. Bitte als XLSX oder CSV speichern.")
    if content.startswith(b"PK\x03\x04"):
        from .workbooks import sheets  # openpyxl is slow to import

        candidates = [("", sheet) for sheet in sheets(content)]
    else:
        candidates = _text_candidates(decode(content))
    best: tuple[int, str, Row, list[Row], Iterator[Row]] | None = None
    for delimiter, all_rows in candidates:
        rows = (row for row in all_rows if row.fault or any(cell != "" for cell in row.cells))
        top = list(islice(rows, _MAX_TITLE_ROWS))
        for index, row in enumerate(top):
            known = len({recognise(str(cell)) for cell in row.cells[:MAX_COLUMNS]} - {None})
            if known > (best[0] if best else 0):
                best = known, delimiter, row, top[index + 1 :], rows
    if not best:
        raise InputError("Keine Zeile enthält bekannte Spaltennamen. Bitte mit der Vorlage vergleichen.")
    _, delimiter, heading, first_rows, other_rows = best
    return _table(heading, [first_rows, other_rows], delimiter, recognise)


def _table(heading: Row, parts: list[Iterable[Row]], delimiter: str, recognise: Recognise) -> Table:
    header = [str(cell) for cell in heading.cells]
    if len(header) > MAX_COLUMNS:
        raise InputError(f"Die Tabelle hat mehr als {MAX_COLUMNS} Spalten.")
    columns: dict[str, int] = {}
    for position, title in enumerate(header):
        if (name := recognise(title)) and columns.setdefault(name, position) != position:
            raise InputError(
                f"Zeile {heading.line}: {quoted(header[columns[name]])} und {quoted(title)} sind dieselbe Spalte."
            )
    rows = []
    for part in parts:
        for row in part:
            rows.append(row)
            if len(rows) > MAX_ROWS:
                raise too_many_rows()
            if len(rows) * len(header) > MAX_CELLS:
                raise InputError("Die Tabelle hat mehr als 5 Millionen Zellen. Bitte aufteilen.")
    return Table(header, columns, rows, delimiter)


def _text_candidates(text: str) -> list[tuple[str, Iterator[Row]]]:
    lines = text.split("\n")
    if len(lines) > MAX_ROWS and sum(bool(line.strip(' ;,\t|"')) for line in lines) > MAX_ROWS + _MAX_TITLE_ROWS:
        raise too_many_rows()
    declared = re.fullmatch(r'"?sep=([^"\n])"?[;,\t ]*', lines[0].lstrip(), re.IGNORECASE)
    return [(delimiter, _text_rows(lines, delimiter)) for delimiter in (declared[1] if declared else _DELIMITERS)]


def _text_rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    """A quoted cell may span lines, but a stray quote spoils only its own line."""
    start = 0
    while start < len(lines):
        line, taken, fault = lines[start], 1, ""
        if '"' not in line:
            cells = line.split(delimiter)
        else:
            reader = csv.reader(
                (f"{part}\n" for part in lines[start : start + 50]),
                delimiter=delimiter,
                skipinitialspace=True,
                strict=True,
            )
            try:
                cells, taken = next(reader), reader.line_num
                if taken > 1 and all(part.count(delimiter) >= len(cells) - 1 > 0 for part in lines[start : start + 2]):
                    raise csv.Error  # whole rows between two stray quotes
            except csv.Error:
                cells, taken = line.split(delimiter), 1
                if all(cell.strip()[:1] != '"' or re.fullmatch('"[^"]*"', cell.strip()) for cell in cells):
                    cells = [re.sub('^"(.*)"$', r"\1", cell.strip()) for cell in cells]
                else:
                    fault = "Ein Anführungszeichen ist nicht geschlossen."
        yield Row(start + 1, [cell.strip() for cell in cells], fault)
        start += taken
