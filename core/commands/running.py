"""Compute every row of a list and lay the outcome out as a table."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np

from ..antenna.pattern import codes_of
from ..cores import map_cases
from ..errors import PlanningError, UnknownTerrainError
from ..files.rows import Cell, Formatted
from ..files.spreadsheets import Value
from ..files.titles import EXACT, split_end
from ..geodesy import Point
from ..office import Office
from ..scenario import Antenna
from ..scenario.fields import Choice, folded
from ..scenario.record import Record, value_at
from ..terrain import Terrain
from ..terrain.profiles import model_height_m
from ..text.coordinates import swapped_onto
from ..text.numbers import exact
from .command import BEAM_FIELDS, NOTE_COLUMNS, ROLES, WORDS, Command
from .office import configured_office
from .reading import Case, CaseList


class ListRun:
    """Input columns come first, then the results; a result replaces an input of the same name.

    An input stands once, in its own unit and in WGS84, in place of the columns that it was read from.
    """

    def __init__(self, cases: CaseList, *, german: bool) -> None:
        self._cases, self._german = cases, german
        command, columns = cases.command, cases.columns
        self.results = command.all_results()
        self._digits = [result.digits for result in self.results]
        added = {result.name: result.heading for result in self.results} | NOTE_COLUMNS
        replaced = {folded(title) for pair in added.items() for title in pair}
        inputs = [(self._place(column), column) for column in cases.sources if column not in added]
        passing = [
            (position, "")
            for position in cases.unread
            if folded(title := columns.header[position]) not in replaced
            and (title or next(columns.cells(position), "") != "")
        ]
        self._kept = sorted(inputs + passing)
        self.header = [self._title(*kept) for kept in self._kept] + list(added.values() if german else added)
        self.name_columns = [index for index, (_, column) in enumerate(self._kept) if column.endswith("name")]

    def _place(self, column: str) -> int:
        """Latitude and longitude that come from another form stand together, in this order."""
        sources, (end, base) = self._cases.sources, split_end(column)
        if base in ("lat", "lon") and f"{end}lon" not in self._cases.columns.at:
            return min(sources[f"{end}lat"] + sources[f"{end}lon"])
        return min(sources[column])

    def _title(self, position: int, column: str) -> str:
        command, columns = self._cases.command, self._cases.columns
        title = columns.header[position]
        if not column:  # an unread column must not pass for an input when the result is read again
            return f"{title} (nicht gelesen)" if folded(title) in command.spellings else title
        if column.endswith("name") and columns.meanings[position].rank > EXACT:
            return title
        return command.heading(column) if self._german else column

    def with_notes(self, rows: Iterable[list[Value]]) -> list[list[Value]]:
        """Header and rows for a file, where each row also says what the list as a whole left unread."""
        noted = ([*row[:-2], " | ".join(filter(None, [str(row[-2]), *self._cases.notes])), row[-1]] for row in rows)
        return [list(self.header), *noted]

    def rows(self, terrain: Terrain, office: Office | None = None) -> Iterator[list[Value]]:
        """One row for each case; the last cell is its error. Without `office`, the configured one counts."""
        if not self._cases.command.needs_office:
            return (self._row(case, terrain) for case in self._cases)
        given = office or configured_office()
        return map_cases(lambda case: self._row(case, terrain, given), self._cases)

    def _row(self, case: Case, terrain: Terrain, *office: Office) -> list[Value]:
        command = self._cases.command
        results: list[Value] = [None] * len(self.results)
        if case.record:
            try:
                outcome = command.compute(case.record, terrain, *office)
                results = list(map(self._printed, (result.of(outcome) for result in self.results), self._digits))
                case.warnings += outcome.warnings
            except PlanningError as error:
                case.error = str(error)
                if isinstance(error, UnknownTerrainError) and terrain.gap_causes not in case.error:
                    case.error += terrain.gap_causes
        if command.needs_terrain and (case.error or "ground_m" in case.values):
            _note_swaps(case, terrain)
        error_text = f"Zeile {case.row.line}: {case.error}" if case.error else ""
        return [*(self._echo(case, *kept) for kept in self._kept), *results, " | ".join(case.warnings), error_text]

    def _echo(self, case: Case, position: int, column: str) -> Value:
        if column in case.values:
            value: Value = case.values[column]
            spec = self._cases.command.specs[column]
            return spec.as_input(value) if self._german and isinstance(spec, Choice) else value
        return self._cases.as_written(case.row, column) if column else _shown(case.row.at(position))

    def _printed(self, value: Value, digits: int) -> Value:
        if isinstance(value, str):
            return WORDS.get(value, value) if self._german else str(value)
        if isinstance(value, bool | np.bool_):
            return bool(value)
        return None if value is None else round(float(value), digits)


def _shown(cell: Cell) -> Value:
    return f"{exact(cell)} {cell.text}" if isinstance(cell, Formatted) else cell


def _note_swaps(case: Case, terrain: Terrain) -> None:
    """For a failed row, or one whose stated ground hides that the terrain does not know the site."""

    def is_known(point: Point) -> bool:
        return not math.isnan(model_height_m(terrain, point))

    for end in ("", "tx_", "rx_"):
        if f"{end}lat" in case.values and "vertauscht" not in " ".join([case.error, *case.warnings]):
            with suppress(PlanningError):
                if swapped_onto(Point(case.values[f"{end}lat"], case.values[f"{end}lon"]), is_known):
                    role = f"{ROLES[end[:2]]}: " if end else ""
                    text = f"{role}Breite und Länge sind wohl vertauscht; nur so liegt der Ort auf dem Gelände."
                    if case.error:
                        case.error += f" {text}"
                    else:
                        case.warnings.append(text)


def template(command: Command, examples: Iterable[Record]) -> list[list[Value]]:
    """German titles and filled rows to start a list from. A beam stands as its codes."""
    columns = [column for column in command.inputs if not column.endswith(("_file", *BEAM_FIELDS))]
    rows: list[list[Value]] = [[command.heading(column) for column in columns]]
    for example in examples:
        values = example.model_dump(warnings=False)
        for station in (part for part in (values, *values.values()) if isinstance(part, dict) and "pattern_h" in part):
            antenna = Antenna(**{name: station[name] for name in Antenna.model_fields})
            codes = codes_of(antenna) if antenna.kind != "omni" else None
            station["pattern_h"], station["pattern_v"] = map(str, codes or ("", ""))
        cells = [(command.specs[column], value_at(values, command.inputs[column])) for column in columns]
        rows.append([spec.as_input(value) if isinstance(spec, Choice) and value else value for spec, value in cells])
    return rows
