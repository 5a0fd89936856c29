"""A table's rows as validated records."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ..antenna.files import MAX_FILE_MB, read_pattern
from ..errors import InputError, quoted
from ..files.cells import CellReader
from ..files.rows import Row
from ..files.tables import read_table
from ..scenario import PatternFile
from ..scenario.fields import folded
from ..scenario.record import Record, nested, problems
from ..text.coordinates import parse_pair
from ..text.encodings import read_file
from ..text.numbers import german
from .command import NOTE_COLUMNS, Command


@dataclass
class Case:
    """One row. `values` holds the cells that could be read, by column; `record` is None if there is an error."""

    row: Row
    values: dict[str, Any] = field(default_factory=dict)
    record: Record | None = None
    warnings: list[str] = field(default_factory=list)
    error: str = ""


class CaseList:
    """`pattern_folder` is where `pattern_file` paths start. Without it, as in a browser, no file is ever opened."""

    def __init__(self, command: Command, content: bytes, pattern_folder: Path | None = None) -> None:
        self.command, self._pattern_folder = command, pattern_folder
        self.table = read_table(content, command.recognise)
        self._cells = CellReader(self.table, command.specs)
        self._patterns: dict[str, PatternFile] = {}
        missing = [c for c in command.required if c not in self.table.columns and not self._lat_holds_pairs(c)]
        if missing:
            listed = ", ".join(f"{column} ({command.heading(column)})" for column in missing)
            raise InputError(
                f"In der Kopfzeile {'fehlt die Spalte' if len(missing) == 1 else 'fehlen die Spalten'} {listed}."
            )
        self.header_warnings = self._near_misses()

    def __len__(self) -> int:
        return len(self.table.rows)

    def __iter__(self) -> Iterator[Case]:
        return map(self.case, self.table.rows)

    def _lat_holds_pairs(self, column: str) -> bool:
        if not column.endswith("lon"):
            return False
        with suppress(InputError):
            return any(parse_pair(str(self._cells.cell(row, f"{column[:-3]}lat"))) for row in self.table.rows[:20])
        return False

    @property
    def unread_titles(self) -> list[str]:
        """The columns that only pass through."""
        results = {folded(title) for result in self.command.all_results() for title in (result.name, result.heading)}
        results |= {folded(title) for pair in NOTE_COLUMNS.items() for title in pair}
        return [t for t in self.table.header if t and not self.command.recognise(t) and folded(t) not in results]

    def _near_misses(self) -> list[str]:
        """A mistyped optional column would silently leave its default in force."""
        command = self.command
        unused = {
            spelling: column for spelling, column in command.spellings.items() if column not in self.table.columns
        }
        return [
            f"Die Spalte {quoted(title)} wird nicht gelesen. Ist „{command.heading(column)}“ ({column}) gemeint?"
            for title in self.unread_titles
            for column in map(unused.__getitem__, get_close_matches(folded(title[:100]), unused, 1, 0.82))
        ]

    def case(self, row: Row) -> Case:
        case = Case(row, warnings=list(self.header_warnings))
        try:
            case.warnings += self._cells.check_shape(row)
            faults = self._read_cells(case)
            if not faults:
                case.record = self.command.record.model_validate(nested(self._fields(case)))
        except InputError as error:
            faults = {error.field: str(error)}
        except ValidationError as error:
            columns = {path: column for column, path in self.command.inputs.items()}
            faults = {columns.get(path, path): message for path, message in problems(error).items()}
        case.error = " ".join(f"{self._title(column)}: {text}" if column else text for column, text in faults.items())
        return case

    def _title(self, column: str) -> str:
        """The column as the user's own header spells it."""
        return self.table.header[self.table.columns[column]] if column in self.table.columns else column

    def _read_cells(self, case: Case) -> dict[str, str]:
        faults = {}
        for column in self.table.columns:
            cell, lon_column = self._cells.cell(case.row, column), f"{column[:-3]}lon"
            try:
                alone = column.endswith("lat") and self._cells.cell(case.row, lon_column) == ""
                if alone and (pair := parse_pair(str(cell))):
                    case.values[column], case.values[lon_column] = pair
                elif cell != "":
                    case.values[column] = self._cells.value(case.row, column, case.warnings)
            except InputError as error:
                faults[column] = str(error)
        return {c: "Die Angabe fehlt." for c in self.command.required if c not in case.values} | faults

    def _fields(self, case: Case) -> dict[str, Any]:
        """The values by path, with each antenna's kind told by the columns that are filled."""
        fields = {self.command.inputs[column]: value for column, value in case.values.items()}
        for column, path in self.command.inputs.items():
            if not path.endswith("pattern_file"):
                if column.endswith("_file") and path in fields:
                    fields[path] = str(self._path(fields[path], column))
                continue
            prefix = path.removesuffix("pattern_file")
            has_codes = f"{prefix}pattern_h" in fields or f"{prefix}pattern_v" in fields
            if path in fields:
                if has_codes:
                    raise InputError("Bitte HCM-Codes oder eine Diagrammdatei angeben, nicht beides.", column)
                file = fields[path] = self._pattern(fields[path], column)
                fields[f"{prefix}kind"] = "file"
                if file.gain_dbd is not None and f"{prefix}gain_dbd" not in fields:
                    fields[f"{prefix}gain_dbd"] = file.gain_dbd
                    if prefix:
                        case.warnings.append(
                            f"{column}: Es gilt der Gewinn der Datei, {german(file.gain_dbd, 2, 'dBd')}."
                        )
            elif has_codes:
                fields[f"{prefix}kind"] = "codes"
        return fields

    def _path(self, name: str, column: str) -> Path:
        if self._pattern_folder is None:
            advice = " Bitte HCM-Codes verwenden." * column.endswith("pattern_file")
            raise InputError(f"Dateipfade gehen nur auf der Kommandozeile.{advice}", column)
        return self._pattern_folder / name.replace("\\", "/")

    def _pattern(self, name: str, column: str) -> PatternFile:
        if name not in self._patterns:
            path = self._path(name, column)
            try:
                self._patterns[name] = read_pattern(read_file(path, MAX_FILE_MB), path.name)
            except InputError as error:
                raise InputError(str(error), column) from None
        return self._patterns[name]
