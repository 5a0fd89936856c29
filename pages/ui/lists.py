"""The "Liste" tab: run a table of cases, and open one of them in the page."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from core.commands.command import NOTE_COLUMNS, Command
from core.commands.reading import CaseList
from core.commands.running import Run, template
from core.errors import InputError, quoted
from core.files.spreadsheets import Value
from core.files.tables import MAX_TABLE_MB
from core.scenario import Scenario
from core.scenario.record import Record
from core.terrain import Terrain
from core.terrain.needs import tiles_for
from core.text.numbers import brief, german

from . import markup, terrain_choice
from .frame import load
from .tables import cell_text, downloads
from .workspace import workspace

_ROWS_ON_SCREEN = 500
_ERRORS_ON_SCREEN = 5
_BYTES_PER_CELL = 150


class ListKind(NamedTuple):
    """A further command that a tab takes; `label` says what one row is."""

    command: Command
    label: str
    to_scenario: Callable[[Any], Scenario]


@dataclass(frozen=True)
class UploadedList:
    name: str
    cases: CaseList
    header: list[str]
    rows: list[list[Value]] | None = None
    terrain_key: object = None

    @property
    def size_bytes(self) -> int:
        return len(self.cases) * len(self.header) * _BYTES_PER_CELL


def _take_upload(commands: list[Command], key: str) -> None:
    for command in commands:
        workspace().lists.pop(command.name, None)
    st.session_state[f"{key}-error"] = ""
    for command in commands if (file := st.session_state[key]) else ():
        try:
            cases = CaseList(command, file.getvalue())
            workspace().lists[command.name] = UploadedList(file.name, cases, Run(cases, german=True).header)
        except InputError as error:
            st.session_state[f"{key}-error"] = str(error)


def _computed(entry: UploadedList, terrain: Terrain) -> list[list[Value]]:
    if entry.rows is not None and entry.terrain_key == terrain.cache_key:
        return entry.rows
    place, rows, shown_at = st.empty(), [], 0.0
    for row in Run(entry.cases, german=True).rows(terrain):
        rows.append(row)
        if time.monotonic() - shown_at > 0.2:
            place.progress(len(rows) / len(entry.cases), f"Zeile {len(rows)} von {len(entry.cases)}")
            shown_at = time.monotonic()
    place.empty()
    workspace().lists[entry.cases.command.name] = replace(entry, rows=rows, terrain_key=terrain.cache_key)
    return rows


def _on_screen(entry: UploadedList, rows: list[list[Value]], chosen: range) -> pd.DataFrame:
    """As text, since a bad row's cell may be no number; names and results first."""
    first_result = len(entry.header) - len(entry.cases.command.all_results()) - 2
    names = [col for col, title in enumerate(entry.header[:first_result]) if title.endswith("Name")]
    main = [first_result + index for index, result in enumerate(entry.cases.command.all_results()) if result.main]
    count = len(entry.header)
    order = list(dict.fromkeys([*names, *main, count - 1, count - 2, *range(first_result, count), *range(count)]))

    def text(value: Value, col: int) -> str:
        return brief(value, significant=9) if isinstance(value, float) and col < first_result else cell_text(value, 2)

    titles = ["Zeile", *(entry.header[col] for col in order)]
    unique = [title + "\u200b" * titles[:index].count(title) for index, title in enumerate(titles)]
    body = [[entry.cases.table.rows[row].line, *(text(rows[row][col], col) for col in order)] for row in chosen]
    return pd.DataFrame(body, columns=unique)


def _results(entry: UploadedList, terrain: Terrain, to_scenario: Callable[[Any], Scenario]) -> None:
    command = entry.cases.command
    if command.needs_terrain and terrain_choice.kind_in_use() == "copernicus":
        terrain_choice.offer_tiles(
            {tile for case in entry.cases if case.record for tile in tiles_for(case.record)}, "list"
        )
    rows = _computed(entry, terrain)
    errors = [str(row[-1]) for row in rows if row[-1]]
    summary = f"{entry.name}: {german(len(rows) - len(errors), 0)} von {german(len(rows), 0)} Zeilen berechnet."
    if noted := sum(bool(row[-2]) for row in rows):
        summary += f" Hinweise gibt es bei {german(noted, 0)}."
    more = markup.caption("Weitere Fehler stehen in der Spalte „Fehler“.") if len(errors) > _ERRORS_ON_SCREEN else ""
    st.html(
        markup.notice("warning" if errors or not rows else "info", summary)
        + markup.notices("bad", errors[:_ERRORS_ON_SCREEN])
        + more
    )
    if unread := entry.cases.unread_titles:
        passed_on = f"Nicht gelesen und nur durchgereicht: {', '.join(map(quoted, unread[:20]))}."
        st.html(markup.notices("warning", entry.cases.header_warnings) + markup.notice("info", passed_on))
    parts = [range(start, min(start + _ROWS_ON_SCREEN, len(rows))) for start in range(0, len(rows), _ROWS_ON_SCREEN)]
    if not parts:
        return
    chosen = parts[0]
    if len(parts) > 1:
        chosen = st.selectbox(
            "Angezeigte Fälle", parts, format_func=lambda part: f"{part.start + 1} bis {part.stop}", width=220
        )
    event = st.dataframe(
        _on_screen(entry, rows, chosen),
        hide_index=True,
        row_height=28,
        column_config={title: st.column_config.TextColumn(width="medium") for title in NOTE_COLUMNS.values()},
        on_select="rerun",
        selection_mode="single-row",
        key=f"{command.name}-rows-{id(entry.cases)}-{chosen.start}",
    )
    case = entry.cases.case(entry.cases.table.rows[chosen[event.selection.rows[0]]]) if event.selection.rows else None
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            f"Zeile {case.row.line} oben öffnen" if case else "Zum Öffnen links eine Zeile anhaken",
            disabled=not (case and case.record),
            type="primary",
            on_click=lambda: load(to_scenario(case.record)) if case and case.record else None,
        )
        downloads(
            f"{command.name}-ergebnis",
            lambda: [entry.header, *rows],
            terrain.info if command.needs_terrain else None,
            "Ergebnis",
        )


def list_tab(
    command: Command,
    terrain: Terrain,
    examples: Callable[[], Iterable[Record]],
    to_scenario: Callable[[Any], Scenario],
    label: str = "",
    others: Sequence[ListKind] = (),
) -> None:
    key, kinds = f"{command.name}-list", [ListKind(command, label, to_scenario), *others]
    upload, blank = st.columns(2, vertical_alignment="bottom")
    upload.file_uploader(
        f"Eine Zeile je Fall, als XLSX oder CSV, bis 100 000 Zeilen und {MAX_TABLE_MB} MB",
        key=key,
        on_change=_take_upload,
        args=([kind.command for kind in kinds], key),
    )
    with blank:
        downloads(f"{command.name}-vorlage", lambda: template(command, examples()), None, "Vorlage")
    if error := st.session_state.get(f"{key}-error"):
        st.html(markup.notice("bad", error))
    for kind in kinds:
        if entry := workspace().lists.get(kind.command.name):
            st.html(markup.caption(kind.label))
            _results(entry, terrain, kind.to_scenario)
            break
