"""The rows of a CSV text."""

import csv
import re
from collections.abc import Iterator

from .rows import MAX_ROWS, Row, Sheet, too_many_rows

_DELIMITERS = ";\t,|"


def text_sheets(text: str) -> list[Sheet]:
    """The text split at each delimiter that it may have."""
    lines = text.split("\n")
    if len(lines) > MAX_ROWS and sum(bool(line.strip(' ;,\t|"')) for line in lines) > MAX_ROWS + 100:
        raise too_many_rows()
    declared = re.fullmatch(r'"?sep=([^"\n])"?[;,\t ]*', lines[0].lstrip(), re.IGNORECASE)
    return [Sheet(_text_rows(lines, mark), delimiter=mark) for mark in (declared[1] if declared else _DELIMITERS)]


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
