"""What a list holds that could change a result and is not used, or is used on an assumption."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import islice

from ..errors import quoted
from ..files.cells import CellReader
from ..files.columns import Columns
from ..files.rows import Cell, Row, is_number
from ..files.tables import Table
from ..files.title_words import parse_title
from ..files.titles import BY_HAND, split_end
from ..scenario.fields import Coordinate, Flag, Number, folded
from ..text.quantities import unit_named
from .command import Command

NO_NUMBER = "Sie enthält keine Zahl."
_VALUE = re.compile(
    r"(?i)(ca\.?|max\.?|[<>~≈≤≥]) ?\d.*|.*\d ?°.*|\d{3}[A-Z]{2}\d\d|\d+[NEO]\d+|\d+([.,]\d+)? ?[-/] ?\d+ ?\D+"
    r"|\d\d ?[C-X] ?([A-Z]{2})?[\d ]{8,}"
)
_AMOUNT = re.compile(r"(?i)\d|^([NSOEW]{1,3}|(nord|süd|ost|west)+(en)?)$")
_PLACES = ("position", "easting", "northing", "x", "y")
_DATUMS = "MGI|Bessel|ED ?50|DHDN|Potsdam|Ferro"
_ABOVE_SEA = r"(ü(ber|\.)? ?(Adria|A|NN|Meer)|AM?SL)"
_UNUSUAL = re.compile(
    rf"\b(kW|mW|(?i:dBm|dBW|dBi|kHz|GHz|(kilo|milli)watt|in (Fuß|feet))|E\.?I?\.?R\.?P|MGI|Bessel|ED ?50"
    rf"|Höhen (in m )?{_ABOVE_SEA})\b"
)
_QUANTITY = re.compile(r"\d ?(W|dBd?|MHz|k?m)\b")
_HINTS = {
    "": rf"(^|\b(in|als|ist) ){_UNUSUAL.pattern}\W*$|^({_DATUMS})\b",
    "digital": r"(?i:^(digital|DMR|TETRA|dPMR|NXDN)\b)",
    "ground_m": rf"^(m )?{_ABOVE_SEA}\.?$",
    "gain_dbd": r"\d ?dB[id]\b",
    "beamwidth_deg": r"(?i:^(richt(antenne|strahler)|gerichtet|sektor|directional|sector)|yagi)",
    "pattern_file": r"(?i:\.(msi|pln|ant|az|adf|pat))$",
}


def listed(texts: list[str], most: int = 10) -> str:
    return ", ".join(texts[:most]) + (f" und {len(texts) - most} weitere" if len(texts) > most else "")


def holds_number(cell: Cell) -> bool:
    return is_number(cell) or bool(_VALUE.fullmatch(str(cell)[:60]))


class ListRemarks:
    """`unread` are the positions that only pass through. On the `command_line` the advice names the options."""

    def __init__(self, command: Command, table: Table, columns: Columns, unread: list[int], command_line: bool) -> None:
        self._command, self._table, self._columns, self._command_line = command, table, columns, command_line
        self._unread = [position for position in unread if columns.meanings[position].rank != BY_HAND]
        self.questions = {position: text for position in self._unread if (text := self._question(position))}

    def advice(self, position: int | None = None, options: tuple[str, ...] = ("NAME",)) -> str:
        if not self._command_line:
            return "Abhilfe: „Spalten zuordnen“."
        title = "TITEL" if position is None else self._columns.address(position)
        return "Zuordnen mit " + " oder ".join(f'--column "{title}={name}"' for name in options) + "."

    def _question(self, position: int) -> str:
        """An ambiguous or mistyped optional column would silently leave its default in force."""
        command, columns = self._command, self._columns
        meaning = columns.meanings[position]
        options = tuple(name for name in meaning.options if name not in columns.at and not name.endswith("name"))
        why = meaning.why
        if not meaning.options:
            unused = {spelling: name for spelling, name in command.spellings.items() if name not in columns.at}
            close = get_close_matches(folded(columns.header[position][:100]), unused, 1, 0.82)
            options = tuple(unused[spelling] for spelling in close)
            why = "".join(f"Ist „{command.heading(name)}“ ({name}) gemeint?" for name in options)
        if not any(self._could_be(name, cell) for cell in columns.cells(position) for name in options):
            return ""
        return f"Die Spalte {columns.title(position)} wird nicht gelesen. {why} {self.advice(position, options)}"

    def _could_be(self, name: str, cell: Cell) -> bool:
        """A remark such as "Lage: Hang" or "Betriebsart: Simplex" changes no result."""
        if isinstance(self._command.vocabulary.specs.get(name), Number) or split_end(name)[1] in _PLACES:
            return bool(_AMOUNT.search(str(cell)))
        if name == "priority":
            return str(cell).lower() in ("ja", "j", "yes", "y", "wahr", "true", "1", "x")
        return not (name == "digital" and re.fullmatch(r"(?i)(semi|halb|voll)?-?(sim|du)plex", str(cell)))

    def other_sheets(self) -> Iterator[str]:
        table = self._table
        if others := [quoted(name) for name, cases in table.sheets.items() if cases and name != table.sheet.name]:
            advice = "Ein anderes Blatt wählt --sheet." if self._command_line else "Die Auswahl „Blatt“ wechselt es."
            yield f"Gelesen ist nur das Blatt {quoted(table.sheet.name)}, nicht {listed(others)}. {advice}"

    def warnings(self) -> Iterator[str]:
        """What every row is warned of."""
        yield from self.questions.values()
        for row in self._table.above:
            texts = [str(cell) for cell in row.cells if cell != ""]
            text, (title, _, value) = " ".join(texts), ":".join(texts).partition(":")
            name = self._command.vocabulary.meaning((title,)).name
            is_value = holds_number(value.strip(": ")) or isinstance(self._command.specs.get(name), Flag)
            if (name and name not in self._columns.at and is_value) or _UNUSUAL.search(text):
                yield f"Zeile {row.line} über der Kopfzeile wird nicht gelesen: {quoted(text)}."
        for row in islice(filter(self._changes_header, self._table.rows), 3):
            text = " ".join(str(cell) for cell in row.cells if cell != "")
            yield (
                f"Zeile {row.line} nennt andere Titel oder Einheiten und wird nicht gelesen: {quoted(text)}. "
                "Für alle Zeilen gilt die Kopfzeile."
            )

    def _changes_header(self, row: Row) -> bool:
        """A second table's titles, or a footnote with a unit."""
        if any(map(is_number, row.cells)):
            return False
        pairs = [(str(cell), own) for cell, own in zip(row.cells, self._columns.meanings, strict=False) if cell != ""]
        titled = [(new, own) for cell, own in pairs if (new := self._command.vocabulary.meaning((cell,))).name]
        if len(titled) > 2:
            return any(own.name and (new.name != own.name or new.unit not in ("", own.unit)) for new, own in titled)
        return any(_UNUSUAL.search(cell) and (unit_named(cell) or cell) != own.unit for cell, own in pairs)

    def _hint(self, position: int) -> str:
        """The first words in an unread column that give a unit, a datum, or an input that the list lacks."""
        lacking = {split_end(name)[1] for name in self._command.specs if name not in self._columns.at}
        if not lacking >= {"pattern_h", "pattern_file"}:
            lacking.discard("beamwidth_deg")
        pattern = re.compile("|".join(text for name, text in _HINTS.items() if name in {"", *lacking}))
        return next(filter(pattern.search, map(str, self._columns.cells(position))), "")

    def notes(self, cells: CellReader) -> Iterator[str]:
        """Once for the list."""
        table, columns = self._table, self._columns
        for position in (position for position in self._unread if position not in self.questions):
            if columns.meanings[position].why == NO_NUMBER:
                yield f"Die Spalte {columns.title(position)} wird nicht gelesen. {NO_NUMBER}"
            elif any(map(holds_number, columns.cells(position))):
                yield f"Die Spalte {columns.title(position)} enthält Zahlen und wird nicht gelesen."
            elif word := self._hint(position):
                yield f"Die Spalte {columns.title(position)} nennt {quoted(word)} und wird nicht gelesen."
        for address, text in islice(
            ((a, t) for a, t in table.sheet.comments if _UNUSUAL.search(t) or _QUANTITY.search(t)), 5
        ):
            yield f"Der Kommentar zur Zelle {address} wird nicht gelesen: {quoted(text)}."
        if lines := [str(row.line) for row in table.rows if row.hidden]:
            yield f"In der Arbeitsmappe ausgeblendet und mitgerechnet: Zeile {listed(lines)}."
        if hidden := [columns.title(place) for place in columns.at.values() if place in table.sheet.hidden_columns]:
            yield f"In der Arbeitsmappe ausgeblendet und gelesen: Spalte {listed(hidden)}."
        for name, position in columns.at.items():
            spec, titled = self._command.vocabulary.specs.get(name), columns.meanings[position].unit
            if not isinstance(spec, Number) or isinstance(spec, Coordinate) or titled not in ("", "dB"):
                continue
            own = {unit_named(cells.own_unit(row, name)) for row in table.rows if row.at(position) not in ("", "0", 0)}
            if split_end(name)[1] == "gain_dbd" and own & {"", "dB"}:
                yield f"Die Spalte {columns.title(position)} nennt weder dBd noch dBi und ist als dBd gelesen."
            elif "" in own and own - {"", spec.unit} and not parse_title(columns.header[position]).unit:
                yield f"In der Spalte {columns.title(position)} sind Zahlen ohne Einheit als {spec.unit} gelesen."
