"""An uploaded list, and the choices of how to read it: the command, the sheet, and each column's meaning."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from core.commands.command import Command
from core.commands.reading import CaseList
from core.commands.register_list import REGISTER_COLUMNS, RegisterList
from core.commands.remarks import listed
from core.errors import InputError
from core.files.rows import Formatted, column_letter
from core.files.spreadsheets import Value
from core.scenario import Scenario
from core.text.numbers import brief

from . import markup
from .events import bound
from .workspace import workspace

_BYTES_PER_CELL = 150
_UNREAD = "– nicht lesen –"


class ListKind(NamedTuple):
    """A command that a tab takes; `label` says what one row is. The first reads a list that no other `claims`."""

    command: Command
    label: str = ""
    to_scenario: Callable[[Any], Scenario] = lambda record: record
    claims: Callable[[CaseList], bool] = lambda cases: False


@dataclass(frozen=True)
class UploadedList:
    """`serial` tells one upload from the next. `rows` are the results on the terrain and office of `computed_for`."""

    name: str
    content: bytes
    cases: CaseList
    assigned: Mapping[int, str] = field(default_factory=dict)
    serial: str = ""
    rows: list[list[Value]] | None = None
    computed_for: object = None
    for_all: Mapping[str, str] = field(default_factory=dict)
    """What was typed for all rows of a register."""

    @property
    def size_bytes(self) -> int:
        cells = len(self.cases) * (len(self.cases.table.titles) + len(self.cases.command.results) + 2)
        return len(self.content) + cells * _BYTES_PER_CELL


Change = Callable[[UploadedList, str], None]


def take(
    tab: str,
    name: str,
    content: bytes,
    kinds: Sequence[ListKind],
    sheet: str | None = None,
    assigned: Mapping[int, str] | None = None,
    serial: str = "",
    for_all: Mapping[str, str] | None = None,
) -> None:
    """Keep the list, as a new upload unless it has a `serial`."""
    st.session_state[f"{tab}-list-error"] = ""
    if for_all is None:
        for_all = workspace().lists[tab].for_all if serial else {}

    def read(command: Command) -> CaseList:
        if command is REGISTER_COLUMNS:
            return RegisterList(content, sheet=sheet, assigned=assigned, for_all=for_all, asking=True)
        return CaseList(command, content, sheet=sheet, assigned=assigned, asking=True)

    try:
        claimed = (cases for kind in kinds[1:] if kind.claims(cases := read(kind.command)))
        chosen = next(claimed, None)
        if chosen is None:
            chosen = read(kinds[0].command)
    except InputError as error:
        st.session_state[f"{tab}-list-error"] = str(error)
        return
    serial = serial or secrets.token_hex(4)
    workspace().lists[tab] = UploadedList(name, content, chosen, assigned or {}, serial, for_all=for_all)


def _select(tab: str, name: str, label: str, options: Mapping[str, str], now: str, change: Change, **look: Any) -> None:
    """A choice about the tab's present upload. One that arrives after the next upload is dropped."""
    serial = workspace().lists[tab].serial

    def changed(choice: str) -> None:
        if (entry := workspace().lists.get(tab)) and entry.serial == serial and choice != "?":
            change(entry, choice)

    st.selectbox(
        label, options, format_func=options.__getitem__, **bound(f"{tab}-{name}-{serial}", now, changed), **look
    )


def source_choices(tab: str, entry: UploadedList, kinds: Sequence[ListKind]) -> None:
    """The sheet, and what a row means, where there is a choice."""
    table, by_name = entry.cases.table, {kind.command.name: kind for kind in kinds}

    def read_sheet(now: UploadedList, name: str) -> None:
        take(tab, now.name, now.content, kinds, name, serial=now.serial)

    def read_as(now: UploadedList, name: str) -> None:
        known = ("", *by_name[name].command.vocabulary.specs)
        assigned = {position: column for position, column in now.assigned.items() if column in known}
        take(tab, now.name, now.content, [by_name[name]], now.cases.table.sheet.name or None, assigned, now.serial)

    if len(table.sheets) > 1 or len(kinds) > 1:
        with st.container(horizontal=True):
            if len(table.sheets) > 1:
                _select(
                    tab,
                    "sheet",
                    "Blatt",
                    {name: name for name in table.sheets},
                    table.sheet.name,
                    read_sheet,
                    width=260,
                )
            if len(kinds) > 1:
                labels = {name: kind.label for name, kind in by_name.items()}
                _select(tab, "kind", "Gelesen als", labels, entry.cases.command.name, read_as, width=540)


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

    def assign(position: int, now: UploadedList, name: str) -> None:
        assigned, at = dict(now.assigned) | {position: name}, now.cases.columns.at
        if at.get(name, position) != position:
            assigned[at[name]] = ""
        sheet = now.cases.table.sheet.name or None
        take(tab, now.name, now.content, [ListKind(now.cases.command)], sheet, assigned, now.serial)

    read = [_read_as(cases, position) for position in sorted(columns.at.values())]
    fate = "Nicht gelesen" if command is REGISTER_COLUMNS else "Nur durchgereicht"
    passed_on = f" {fate}: {listed([columns.title(position) for position in unread], 20)}." if unread else ""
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
                    tab,
                    f"column-{letter}",
                    f"Spalte {letter}",
                    options,
                    "?" if position in cases.questions else meaning.name,
                    partial(assign, position),
                    label_visibility="collapsed",
                )
