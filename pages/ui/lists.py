"""The "Liste" tab: run a table of cases, and open one of them in the page."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import PurePath
from typing import Any

import pandas as pd
import streamlit as st

from core.commands.command import NOTE_COLUMNS, VERDICT
from core.commands.running import ListRun, template
from core.files.spreadsheets import Value
from core.files.tables import MAX_TABLE_MB
from core.scenario import Scenario
from core.scenario.record import Record
from core.terrain import Terrain
from core.text.numbers import brief, german, rounded_down

from . import markup, terrain_choice
from .list_columns import ListKind, UploadedList, column_choices, source_choices, take
from .navigation import load
from .office import tab_office
from .tables import cell_text, downloads
from .workspace import workspace

_ROWS_ON_SCREEN = 500
_ERRORS_ON_SCREEN, _WARNINGS_ON_SCREEN = 5, 3
_LONG_TEXTS = VERDICT[1].heading, *NOTE_COLUMNS.values()
__all__ = ["ListKind", "list_tab"]


def _take_upload(tab: str, kinds: Sequence[ListKind]) -> None:
    workspace().lists.pop(tab, None)
    st.session_state[f"{tab}-list-error"] = ""
    if file := st.session_state[f"{tab}-list"]:
        take(tab, file.name, file.getvalue(), kinds)


def _computed(tab: str, entry: UploadedList, run: ListRun, terrain: Terrain) -> list[list[Value]]:
    office = tab_office(terrain)
    if entry.rows is not None and entry.computed_for == (terrain.cache_key, office):
        return entry.rows
    place, rows, shown_at = st.empty(), [], 0.0
    for row in run.rows(terrain, office):
        rows.append(row)
        if time.monotonic() - shown_at > 0.2:
            place.progress(len(rows) / len(entry.cases), f"Zeile {len(rows)} von {len(entry.cases)}")
            shown_at = time.monotonic()
    place.empty()
    if workspace().lists.get(tab) is entry:  # else the next upload has arrived meanwhile
        workspace().lists[tab] = replace(entry, rows=rows, computed_for=(terrain.cache_key, office))
    return rows


def _on_screen(entry: UploadedList, run: ListRun, rows: list[list[Value]], chosen: range) -> pd.DataFrame:
    """The chosen rows as text, since a bad row's cell may be no number; names and results first."""
    count = len(run.header)
    results = dict(enumerate(run.results, start=count - len(run.results) - 2))
    main = [col for col, result in results.items() if result.main]
    order = list(dict.fromkeys([*run.name_columns, *main, count - 1, count - 2, *results, *range(count)]))

    def text(value: Value, col: int) -> str:
        if isinstance(value, str | bool) or (col in results and results[col].digits <= 4):
            return cell_text(value, 2)
        if value and col in results and results[col].name.endswith("_w"):
            return brief(rounded_down(value, 3), significant=3)
        return brief(value, significant=9)

    titles = ["Zeile", *(run.header[col] for col in order)]
    unique = [title + "\u200b" * titles[:index].count(title) for index, title in enumerate(titles)]
    body = [[entry.cases.table.rows[row].line, *(text(rows[row][col], col) for col in order)] for row in chosen]
    return pd.DataFrame(body, columns=unique)


def _first_warnings(entry: UploadedList, rows: list[list[Value]]) -> str:
    """Each once, with the lines that have it. Those about the header already stand above."""
    lines: dict[str, list[int]] = {}
    for source, row in zip(entry.cases.table.rows, rows, strict=True):
        for text in str(row[-2] or "").split(" | "):
            if text and text not in entry.cases.header_warnings:
                lines.setdefault(text, []).append(source.line)
    texts = [
        f"Zeile {found[0]}{f' und {german(len(found) - 1, 0)} weitere' if len(found) > 1 else ''}: {text}"
        for text, found in islice(lines.items(), _WARNINGS_ON_SCREEN)
    ]
    more = markup.caption("Weitere stehen in der Spalte „Hinweise“.") if len(lines) > len(texts) else ""
    return markup.notices("warning", texts) + more


def _summary(entry: UploadedList, rows: list[list[Value]]) -> str:
    errors = [str(row[-1]) for row in rows if row[-1]]
    summary = f"{entry.name}: {german(len(rows) - len(errors), 0)} von {german(len(rows), 0)} Zeilen berechnet."
    if noted := sum(bool(row[-2]) for row in rows):
        summary += f" Hinweise gibt es bei {german(noted, 0)}."
    more = markup.caption("Weitere Fehler stehen in der Spalte „Fehler“.") if len(errors) > _ERRORS_ON_SCREEN else ""
    tone: markup.Tone = "warning" if errors or not rows else "info"
    shown = markup.notices("bad", errors[:_ERRORS_ON_SCREEN]) + more
    return markup.notice(tone, summary) + shown + _first_warnings(entry, rows)


def _results(tab: str, entry: UploadedList, terrain: Terrain, to_scenario: Callable[[Any], Scenario]) -> None:
    command, run = entry.cases.command, ListRun(entry.cases, german=True)
    if command.needs_terrain:
        records = (case.record for case in entry.cases if case.record)
        terrain_choice.offer_tiles(terrain_choice.needed_tiles(records), "list")
    rows = _computed(tab, entry, run, terrain)
    st.html(_summary(entry, rows))
    parts = [range(start, min(start + _ROWS_ON_SCREEN, len(rows))) for start in range(0, len(rows), _ROWS_ON_SCREEN)]
    if not parts:
        return
    chosen = parts[0]
    if len(parts) > 1:
        chosen = st.selectbox(
            "Angezeigte Fälle", parts, format_func=lambda part: f"{part.start + 1} bis {part.stop}", width=220
        )
    event = st.dataframe(
        _on_screen(entry, run, rows, chosen),
        hide_index=True,
        row_height=28,
        column_config={title: st.column_config.TextColumn(width="medium") for title in _LONG_TEXTS},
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
            f"{tab}-ergebnis",
            lambda: run.with_notes(rows),
            terrain.info if command.needs_terrain else None,
            "Ergebnis",
            f"{PurePath(entry.name).stem}-Ergebnis",
        )


def list_tab(tab: str, kinds: Sequence[ListKind], terrain: Terrain, examples: Callable[[], Iterable[Record]]) -> None:
    """`tab` names the list in the workspace and in its template's file."""
    upload, blank = st.columns(2, vertical_alignment="bottom")
    upload.file_uploader(
        f"Eine Zeile je Fall, als XLSX oder CSV, bis 100 000 Zeilen und {MAX_TABLE_MB} MB",
        key=f"{tab}-list",
        on_change=_take_upload,
        args=(tab, kinds),
    )
    with blank:
        downloads(f"{tab}-vorlage", lambda: template(kinds[0].command, examples()), None, "Vorlage", f"{tab}-vorlage")
    if error := st.session_state.get(f"{tab}-list-error"):
        st.html(markup.notice("bad", error))
    if entry := workspace().lists.get(tab):
        cases = entry.cases
        with st.container():  # so that the columns' fold keeps its place as remarks come and go
            source_choices(tab, entry, kinds)
            problem = [f"{entry.name}: {cases.problem}"] if cases.problem else []
            doubts = cases.header_warnings + cases.notes
            if remarks := markup.notices("bad", problem) + markup.notices("warning", doubts):
                st.html(remarks)
        column_choices(tab, entry)
        if not cases.problem:
            chosen = next(kind for kind in kinds if kind.command.name == cases.command.name)
            _results(tab, entry, terrain, chosen.to_scenario)
