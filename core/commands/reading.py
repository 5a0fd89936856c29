"""A table's rows as validated records."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ..errors import InputError, quoted
from ..files.cells import CellReader
from ..files.columns import Columns
from ..files.positions import MISSING, PositionReader
from ..files.rows import Cell, Row, column_letter, is_number
from ..files.tables import read_table
from ..files.title_words import parse_title
from ..files.titles import BY_HAND, EXACT, Meaning, Title, split_end
from ..scenario.entries import NO_RECEIVER
from ..scenario.fields import Flag, Number, folded
from ..scenario.record import Record, nested, problems
from ..text.numbers import exact
from ..text.quantities import split_unit
from .command import NOTE_COLUMNS, Command
from .conversions import as_input, ask_for_erp_unit, polarisation_of_planes, total_of, without_mixed
from .named_files import NamedFiles
from .remarks import NO_NUMBER, ListRemarks, holds_number, listed

_DASHES = ("-", "–", "—", "--")  # written for "none"


@dataclass
class Case:
    """One row. `values` holds the cells that could be read, by column; `record` is None if there is an error."""

    row: Row
    values: dict[str, Any] = field(default_factory=dict)
    record: Record | None = None
    warnings: list[str] = field(default_factory=list)
    error: str = ""


class CaseList:
    """`pattern_folder` is where file paths start. Without it, as in a browser, no file is ever opened.

    `assigned` gives columns, by title, letter or position, the name to be read as, or "" to stay unread. A header
    that does not suffice raises, unless the user is `asking` to mend it; then `problem` says what it lacks.
    """

    def __init__(
        self,
        command: Command,
        content: bytes,
        pattern_folder: Path | None = None,
        *,
        sheet: str | None = None,
        assigned: Mapping[Any, str] | None = None,
        asking: bool = False,
    ) -> None:
        self.command, self._files, self._assigned = command, NamedFiles(command, pattern_folder), assigned or {}
        self.table = read_table(content, self._meaning, sheet)
        by_hand = {self._position(address, name): name for address, name in self._assigned.items()}
        results = self._result_positions()
        self.columns = columns = Columns(self.table, command.vocabulary, by_hand, results)
        self._settle_columns()
        self._places = {end: PositionReader(columns, end) for end in ("", "tx_", "rx_") if f"{end}lat" in command.specs}
        self._plain = {name: total_of(name) for name in columns.at if total_of(name) in command.specs}
        self.sources = {name: places for reader in self._places.values() for name, places in reader.sources.items()}
        """The positions that each input is read from."""
        self._plain = {name: column for name, column in self._plain.items() if column not in self.sources}
        self._required = [column for column in command.required if split_end(column)[1] not in ("lat", "lon")]
        for name, column in self._plain.items():
            self.sources.setdefault(column, []).append(columns.at[name])
        units = {meaning.name: meaning.unit for meaning in columns.meanings}
        self._cells = CellReader(self.table, command.vocabulary.specs, columns.at, units)
        self.unread = [
            place for place, meaning in enumerate(columns.meanings) if not (meaning.name or place in results)
        ]
        self._remarks = remarks = ListRemarks(command, self.table, columns, self.unread, pattern_folder is not None)
        self.questions = remarks.questions
        self.problem = self._problem(remarks, asking)
        if self.problem and not asking:
            raise InputError(self.problem)
        self.header_warnings, self.notes = list(remarks.warnings()), list(remarks.notes(self._cells))
        (self.notes if sheet else self.header_warnings).extend(remarks.other_sheets())

    def __len__(self) -> int:
        return len(self.table.rows)

    def __iter__(self) -> Iterator[Case]:
        return map(self.case, self.table.rows)

    def _meaning(self, title: Title) -> Meaning:
        name = self._assigned.get(" ".join(title))
        return Meaning(name, rank=BY_HAND) if name else self.command.vocabulary.meaning(title)

    def _position(self, address: str | int, name: str) -> int:
        header, names = self.table.header, self.command.vocabulary.specs
        if name and name not in names:
            raise InputError(f"{quoted(name)} ist kein Spaltenname. Möglich sind: {', '.join(names)}.")
        letters = list(map(column_letter, range(len(header))))
        for keys, key in ((header, address), (map(folded, header), folded(str(address))), (letters, address)):
            found = [place for place, each in enumerate(keys) if address == place or (key and each == key)]
            if len(found) > 1:
                choices = " oder ".join(letters[place] for place in found)
                raise InputError(f"Mehrere Spalten heißen {quoted(address)}. Bitte den Buchstaben nennen: {choices}.")
            if found:
                return found[0]
        raise InputError(f"Die Spalte {quoted(address)} gibt es nicht, nur {listed([quoted(t) for t in header], 30)}.")

    def _result_positions(self) -> set[int]:
        """The results of an earlier run. Their German titles count only beside those of the notes."""
        titles = list(map(folded, self.table.header))
        results = {result.name: result.heading for result in self.command.all_results()} | NOTE_COLUMNS
        earlier = all(folded(title) in titles for title in NOTE_COLUMNS.values())
        known = {folded(title) for pair in results.items() for title in pair[: 1 + earlier]}
        return {place for place, title in enumerate(titles) if title in known and title not in self.command.spellings}

    def _settle_columns(self) -> None:
        self._doubt_result_titles()
        self._pass_words()
        ask_for_erp_unit(self.table, self.columns)

    def _doubt_result_titles(self) -> None:
        """ "Zusatzdämpfung" is a loss in the feeder, unless the command has a result of that title."""
        results = {parse_title(r.heading).words for r in self.command.results if r.name not in self.command.inputs}
        for name, position in list(self.columns.at.items()):
            if (
                self.columns.meanings[position].rank > EXACT
                and parse_title(self.columns.header[position]).words in results
            ):
                self.columns.drop(name, "So heißt auch ein Ergebnis.")

    def _pass_words(self) -> None:
        """A remark such as "Reichweite: lokal" must not spoil the rows."""
        for name, position in list(self.columns.at.items()):
            optional = total_of(name) not in self.command.required and self.columns.meanings[position].rank > EXACT
            if optional and isinstance(self.command.vocabulary.specs.get(name), Number):
                cells = (cell for cell in self.columns.cells(position) if cell != NO_RECEIVER)
                words = {str(cell)[0].isalpha() and not holds_number(cell) for cell in cells}
                if words == {True}:
                    self.columns.drop(name, NO_NUMBER)

    def _missing(self) -> list[str]:
        return [c for c in self.command.required if not self.sources.get(c) and not self._lat_holds_pairs(c)]

    def _problem(self, remarks: ListRemarks, asking: bool) -> str:
        if self.columns.conflict:
            return f"{self.columns.conflict} {remarks.advice()}"
        if not (missing := self._missing()):
            return ""
        named = ", ".join(quoted(self.command.heading(c)) + ("" if asking else f" ({c})") for c in missing)
        parts = [f"In der Kopfzeile {'fehlt die Spalte' if len(missing) == 1 else 'fehlen die Spalten'} {named}."]
        if not (self.columns.at or self.questions):
            parts = ["Keine Zeile enthält bekannte Spaltennamen. Bitte mit der Vorlage vergleichen."]
        others = [self.columns.title(p) for p in self.unread if p not in self.questions and self.columns.header[p]]
        if others:
            parts.append(f"Nicht gelesen: {listed(others)}. {remarks.advice()}")
        if not asking:  # a page shows them beside the problem
            parts += [*self.questions.values(), *remarks.other_sheets()]
        return " ".join(parts)

    def _lat_holds_pairs(self, column: str) -> bool:
        end, base = split_end(column)
        if base != "lon" or not self.sources[f"{end}lat"]:
            return False
        for row in self.table.rows[:20]:
            try:
                return bool(self._places[end].read(row))
            except InputError as error:
                if str(error) != MISSING:  # the rows' own errors say more
                    return True
        return f"{end}position" in self.columns.at

    def case(self, row: Row) -> Case:
        case = Case(row, warnings=list(self.header_warnings))
        if row.hidden:
            case.warnings.append("Die Zeile ist in der Arbeitsmappe ausgeblendet.")
        try:
            case.warnings += self._cells.check_shape(row)
            faults = self._read_cells(case)
            if not faults:
                case.record = self._record(case)
        except InputError as error:
            faults = {error.field: str(error)}
        except ValidationError as error:
            columns = {path: column for column, path in self.command.inputs.items()}
            faults = {columns.get(path, path): message for path, message in problems(error).items()}
        case.error = " ".join(f"{self._title(column)}: {text}" if column else text for column, text in faults.items())
        return case

    def _record(self, case: Case) -> Record | None:
        return self.command.record.model_validate(nested(self._files.fields(case.values, case.warnings)))

    def as_written(self, row: Row, column: str) -> Cell:
        """The cells of an input that could not be read, with any unit that their title gave them."""
        places = [place for place in self.sources[column] if row.at(place) != ""]
        spec, texts = self.command.specs[column], []
        for place in places:
            cell, (name, unit, *_) = row.at(place), self.columns.meanings[place]
            if isinstance(spec, Number) and name in self._plain and is_number(cell):
                unit = self._cells.own_unit(row, name) or unit
                cell = split_unit(cell)[0] if isinstance(cell, str) else float(cell)
                if unit not in ("", spec.unit):
                    cell = f"{cell if isinstance(cell, str) else exact(cell)} {unit}"
            texts.append(cell)
        return texts[0] if len(texts) == 1 else " ".join(map(str, texts))

    def _title(self, column: str) -> str:
        """The column as the user's own header spells it."""
        position = self.columns.at.get(column, next(iter(self.sources.get(column, ())), None))
        return column if position is None else self.columns.header[position] or column

    def _read_cells(self, case: Case) -> dict[str, str]:
        faults, values, parts = {}, case.values, {}
        for end, reader in self._places.items():
            try:
                (values[f"{end}lat"], values[f"{end}lon"]), remark = reader.read(case.row)
                case.warnings += [remark] if remark else []
            except InputError as error:
                faults[error.field] = str(error)
        for name, column in self._plain.items():
            cell = self._cells.cell(case.row, name)
            if cell != "" and not (cell in _DASHES and isinstance(self.command.specs[column], Number | Flag)):
                try:
                    value = parts[name] = self._value(case, name, cell)
                    values[column] = round(values[column] + value, 9) if column in values else value
                except InputError as error:
                    faults[name] = str(error)
        if "polarisation" in self.command.specs and (plane := polarisation_of_planes(parts)):
            values.setdefault("polarisation", plane)
        return {column: MISSING for column in self._required if column not in values} | faults

    def _value(self, case: Case, name: str, cell: Cell) -> Any:
        if name == "polarisation" and (plane := without_mixed(self.command.specs[name], cell, case.warnings)):
            return plane
        value = self._cells.value(case.row, name, case.warnings)
        plain = name in self.command.specs and name != "erp_w"
        return value if plain else as_input(name, self._title(name), value, case.warnings)
