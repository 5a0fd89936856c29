"""Compute every row of a list and lay the outcome out as a table."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..antenna.pattern import codes_of
from ..errors import PlanningError
from ..files.spreadsheets import Value
from ..scenario import Antenna
from ..scenario.fields import Choice, folded
from ..scenario.record import Record, value_at
from ..terrain import Terrain
from .command import NOTE_COLUMNS, WORDS, Command
from .reading import Case, CaseList


class Run:
    """Input columns come first, then the results; a result replaces an input of the same name."""

    def __init__(self, cases: CaseList, *, german: bool) -> None:
        self._cases, self._german = cases, german
        command, table = cases.command, cases.table
        self.results = command.all_results()
        added = {result.name: result.heading for result in self.results} | NOTE_COLUMNS
        replaced = {folded(title) for pair in added.items() for title in pair}
        names = {position: column for column, position in table.columns.items()}
        self._kept = [
            (position, names.get(position))
            for position, title in enumerate(table.header)
            if folded(names.get(position, title)) not in replaced
            and (title or any(row.cells[position : position + 1] not in ([], [""]) for row in table.rows))
        ]
        self.header = [
            table.header[position] if column is None else command.heading(column) if german else column
            for position, column in self._kept
        ] + list(added.values() if german else added)

    def rows(self, terrain: Terrain) -> Iterator[list[Value]]:
        """One row for each case; the last cell is its error."""
        command = self._cases.command
        for case in self._cases:
            results: list[Value] = [None] * len(self.results)
            if case.record:
                try:
                    outcome = command.compute(case.record, terrain)
                    results = [self._printed(result.of(outcome), result.digits) for result in self.results]
                    case.warnings += outcome.warnings
                except PlanningError as error:
                    case.error = str(error)
            error_text = f"Zeile {case.row.line}: {case.error}" if case.error else ""
            yield [*(self._echo(case, *kept) for kept in self._kept), *results, " | ".join(case.warnings), error_text]

    def _echo(self, case: Case, position: int, column: str | None) -> Value:
        if column in case.values:
            value: Value = case.values[column]
            spec = self._cases.command.specs[column]
            return spec.as_input(value) if self._german and isinstance(spec, Choice) else value
        return case.row.cells[position] if position < len(case.row.cells) else ""

    def _printed(self, value: Value, digits: int) -> Value:
        if isinstance(value, str):
            return WORDS.get(value, value) if self._german else str(value)
        if isinstance(value, bool | np.bool_):
            return bool(value)
        return None if value is None else round(float(value), digits)


def template(command: Command, examples: Iterable[Record]) -> list[list[Value]]:
    """German titles and filled rows to start a list from."""
    columns = [column for column in command.inputs if not column.endswith("_file")]
    rows: list[list[Value]] = [[command.heading(column) for column in columns]]
    for example in examples:
        values = example.model_dump(warnings=False)
        for station in (part for part in (values, *values.values()) if isinstance(part, dict) and "pattern_h" in part):
            antenna = Antenna(**{name: station[name] for name in Antenna.model_fields})
            codes = codes_of(antenna) if antenna.kind != "omni" else None
            station["pattern_h"], station["pattern_v"] = map(str, codes or ("", ""))
        cells = [(command.specs[column], value_at(values, command.inputs[column])) for column in columns]
        rows.append([spec.as_input(value) if isinstance(spec, Choice) else value for spec, value in cells])
    return rows
