"""Atoll's table of antennas as text. A row's Pattern cell holds `2  0 0 n  angle loss …  1 0 n  angle loss …  0`."""

import csv
import io
import re

from ..errors import InputError, quoted
from ..scenario import PatternCut, PatternFile
from ..text.numbers import tidy
from .reading import Sample, check_losses, circle, gain_dbd, is_number, no_vertical, to_float

_TITLE = re.compile(r'(?:^|([\t;,]))[ "]*(?:pattern|diagramm)[ "]*(?:([\t;,])|$)', re.IGNORECASE | re.MULTILINE)
_GAIN_TITLE = re.compile(r"(max\W*|antenna |antennen)?(gain|gewinn)[\W_]*(in )?(db[ _]?[id]?)?\W*")
_CELL = re.compile(r"(?<![\d.])[12] +0 +0 +\d+ +-?\d+(?:[.,]\d+)? +-?[\d.,]+ +-?\d")


class SeveralPatternsError(InputError):
    def __init__(self, names: list[str]) -> None:
        some = ", ".join(map(quoted, names[:3])) + (" …" if len(names) > 3 else "")
        super().__init__(f"Die Tabelle enthält {len(names)} Antennen ({some}). Bitte eine wählen.")
        self.names = names


def matches(text: str) -> bool:
    return bool(_TITLE.search(text[:5000]) and _CELL.search(text))


def _rows(text: str) -> dict[str, tuple[int, dict[str, str]]]:
    """Each antenna's line and cells by its name."""
    title = _TITLE.search(text)
    assert title
    start = text.rfind("\n", 0, title.start()) + 1
    reader = csv.reader(io.StringIO(text[start:]), delimiter=title[1] or title[2] or "\t", skipinitialspace=True)
    rows, above = {}, text.count("\n", 0, start)
    try:
        header = [tidy(cell).lower() for cell in next(reader)]
        for cells in reader:
            row, line = dict(zip(header, map(tidy, cells), strict=False)), above + reader.line_num
            if row.get("pattern") or row.get("diagramm"):
                name = row.get("name", "")[:120]
                rows[f"{name} (Zeile {line})" if name in rows else name] = line, row
    except csv.Error:
        raise InputError(f"Zeile {above + reader.line_num}: Die Tabelle ist nicht lesbar.") from None
    return rows


def _cuts(line: int, cell: str) -> dict[float, PatternCut]:
    """By plane: 0 is horizontal, 1 vertical."""
    damaged = InputError(f"Zeile {line}: Die Spalte Pattern ist unvollständig oder nicht wie „2 0 0 360 0 0 1 0.1 …“.")
    words = cell.split()
    if not words or not all(map(is_number, words)) or words[0] not in ("1", "2"):
        raise damaged
    values, cuts = [to_float(word) for word in words[1:]], {}
    for _ in range(int(words[0])):
        plane, angle_deg, count = [*values, -1, -1, -1][:3]
        if plane not in (0, 1) or plane in cuts or angle_deg != 0 or not 2 <= count <= (len(values) - 3) / 2:
            raise damaged
        pairs, values = values[3 : 3 + 2 * int(count)], values[3 + 2 * int(count) :]
        samples = [Sample(line, *pair) for pair in zip(pairs[::2], pairs[1::2], strict=True)]
        title = "Vertikalschnitt" if plane else "Horizontalschnitt"
        check_losses(samples, title)
        cuts[plane] = circle(samples, title)
    if 0 not in cuts or values[:1] not in ([], [0], [1], [2]):  # what follows is the cross-polar pattern
        raise damaged
    return cuts


def read(text: str, file_name: str, entry: str = "") -> PatternFile:
    rows = _rows(text)
    if not rows or (entry and entry not in rows):
        raise InputError(f"Die Tabelle enthält keine Antenne {quoted(entry or '…')}.")
    if len(rows) > 1 and not entry:
        raise SeveralPatternsError(list(rows))
    name = entry or next(iter(rows))
    line, row = rows[name]
    cuts = _cuts(line, row.get("pattern") or row.get("diagramm", ""))
    title = next((title for title in row if _GAIN_TITLE.fullmatch(title)), "")
    stated = re.fullmatch(r"(\S+?) ?(db[id]?)?", row[title].lower()[:60]) if title and row[title] else None
    if title and row[title] and not (stated and is_number(stated[1])):
        raise InputError(f"Zeile {line}: {quoted(row[title])} ist kein Gewinn.")
    isotropic = not re.search("db[ _]?d", (stated and stated[2]) or title)  # dBi is Atoll's own unit
    frequency = next((row[key] for key in ("frequency", "frequency (mhz)") if is_number(row.get(key, ""))), "0")
    unread = [key for key, cell in row.items() if cell and not title and re.search("gain|gewinn", key)]
    return PatternFile(
        name=(name or file_name)[:120],
        gain_dbd=gain_dbd((line, row[title]), to_float(stated[1]), isotropic=isotropic) if stated else None,
        frequency_mhz=to_float(frequency) or None,
        horizontal=cuts[0],
        remarks=tuple(f"Die Spalte {quoted(key)} der Atoll-Tabelle wird nicht gelesen." for key in unread[:1]),
        **({"vertical": cuts[1]} if 1 in cuts else no_vertical()),
    )
