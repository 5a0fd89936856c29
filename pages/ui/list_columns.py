"""An uploaded list, and the choices of how to read it: the command, the sheet, and each column's meaning."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from core.commands.command import Command
from core.commands.reading import CaseList
from core.commands.remarks import listed
from core.errors import InputError
from core.files.rows import Formatted, column_letter
from core.files.spreadsheets import Value
from core.scenario import Scenario
from core.text.numbers import brief

from . import markup
from .workspace import workspace

_BYTES_PER_CELL = 150
_UNREAD = "– nicht lesen –"


class ListKind(NamedTuple):
    """A command that a tab takes; `label` says what one row is."""

    command: Command
    label: str
    to_scenario: Callable[[Any], Scenario]


@dataclass(frozen=True)
class UploadedList:
    """`tied` says that another command would read as much of it. `rows` are the results on the terrain of that key."""

    name: str
    content: bytes
    cases: CaseList
    assigned: Mapping[int, str] = field(default_factory=dict)
    tied: bool = False
    rows: list[list[Value]] | None = None
    terrain_key: object = None

    @property
    def size_bytes(self) -> int:
        cells = len(self.cases) * (len(self.cases.table.titles) + len(self.cases.command.results) + 2)
        return len(self.content) + cells * _BYTES_PER_CELL


def take(
    tab: str,
    name: str,
    content: bytes,
    commands: Sequence[Command],
    sheet: str | None = None,
    assigned: Mapping[int, str] | None = None,
    tied: bool = False,
) -> None:
    """Keep the list as the command reads it that fits best; between equals, the later one."""
    st.session_state[f"{tab}-list-error"] = ""
    try:
        tried = [CaseList(command, content, sheet=sheet, assigned=assigned, asking=True) for command in commands]
    except InputError as error:
        st.session_state[f"{tab}-list-error"] = str(error)
        return
    best = max(reversed(tried), key=lambda cases: cases.fit)
    tied = tied or sum(cases.fit[:2] == best.fit[:2] for cases in tried) > 1
    workspace().lists[tab] = UploadedList(name, content, best, assigned or {}, tied)


def _select(
    label: str, options: Mapping[str, str], now: str, key: str, change: Callable[[str], None], **look: Any
) -> None:
    st.session_state[key] = now
    st.selectbox(
        label,
        options,
        format_func=options.__getitem__,
        key=key,
        on_change=lambda: change(st.session_state[key]),
        **look,
    )


def source_choices(tab: str, entry: UploadedList, kinds: Sequence[ListKind]) -> None:
    """The sheet, and what a row means, where there is a choice."""
    cases, commands = entry.cases, {kind.command.name: kind.command for kind in kinds}
    sheet = cases.table.sheet.name or None

    def read_sheet(name: str) -> None:
        take(tab, entry.name, entry.content, list(commands.values()), name)

    def read_as(name: str) -> None:
        known = ("", *commands[name].vocabulary.specs)
        assigned = {position: column for position, column in entry.assigned.items() if column in known}
        take(tab, entry.name, entry.content, [commands[name]], sheet, assigned)

    if len(cases.table.sheets) > 1 or len(kinds) > 1:
        with st.container(horizontal=True):
            if len(cases.table.sheets) > 1:
                sheets = {name: name for name in cases.table.sheets}
                _select("Blatt", sheets, cases.table.sheet.name, f"{tab}-sheet", read_sheet, width=260)
            if len(kinds) > 1:
                labels = {kind.command.name: kind.label for kind in kinds}
                _select("Gelesen als", labels, cases.command.name, f"{tab}-kind", read_as, width=540)
    if entry.tied and "azimuth_deg" in cases.columns.at:
        title = cases.columns.title(cases.columns.at["azimuth_deg"])
        if title not in ("„Richtung (°)“", "„Richtung“"):
            doubt = f"Die Liste passt zu beiden Lesarten, und {title} bedeutet in jeder etwas anderes."
            st.html(markup.notice("warning", f"{doubt} Bitte „Gelesen als“ prüfen."))


def _sample(cases: CaseList, position: int) -> str:
    cell = next(cases.columns.cells(position), "leer")
    return cell[:28] if isinstance(cell, str) else brief(cell, cell.text if isinstance(cell, Formatted) else "", 8)


def _read_as(cases: CaseList, position: int) -> str:
    name, unit, *_ = cases.columns.meanings[position]
    heading, own_unit = cases.command.heading(name), getattr(cases.command.vocabulary.specs.get(name), "unit", unit)
    if cases.columns.header[position] == heading:
        return heading
    return f"{cases.columns.title(position)} als {heading}" + (
        f", umgerechnet aus {unit}" if unit not in (own_unit, "", "dB") else ""
    )


def column_choices(tab: str, entry: UploadedList) -> None:
    """Each column with its first value and what it is read as. It opens by itself if there is something to decide."""
    cases = entry.cases
    command, columns = cases.command, cases.columns
    unread = [p for p in cases.unread if columns.header[p] or next(columns.cells(p), "") != ""]
    shown = sorted([*columns.at.values(), *unread])
    names = [name for name in command.vocabulary.specs if not name.endswith("_file")]

    def assign(position: int, name: str) -> None:
        assigned = dict(entry.assigned) | {position: name}
        if columns.at.get(name, position) != position:
            assigned[columns.at[name]] = ""
        take(tab, entry.name, entry.content, [command], cases.table.sheet.name or None, assigned, entry.tied)

    read = [_read_as(cases, position) for position in sorted(columns.at.values())]
    passed_on = f" Nur durchgereicht: {listed([columns.title(position) for position in unread], 20)}." if unread else ""
    st.html(markup.caption(f"Gelesen: {'; '.join(read) or 'nichts'}.{passed_on}"))
    fold = st.expander("Spalten zuordnen", expanded=bool(cases.problem or cases.questions or entry.assigned))
    with fold.container(horizontal=True, gap="small"):
        for position in shown:
            meaning, letter = columns.meanings[position], column_letter(position)
            first = [name for name in meaning.options if name in names]
            options = ({"?": "– bitte wählen –"} if position in cases.questions else {}) | {"": _UNREAD}
            options |= {name: command.heading(name) for name in (*first, *names, meaning.name) if name}
            with st.container(width=220, gap=None):
                title = columns.header[position] or "ohne Titel"
                title = title if len(title) <= 28 else f"{title[:27]}…"
                mark = "⚠ " if position in cases.questions else ""
                st.html(markup.heading(f"{mark}{letter}: {title}") + markup.caption(_sample(cases, position)))
                _select(
                    f"Spalte {letter}",
                    options,
                    "?" if position in cases.questions else meaning.name,
                    f"{tab}-column-{letter}",
                    partial(assign, position),
                    label_visibility="collapsed",
                )
