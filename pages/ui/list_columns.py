"""An uploaded list, and the choices of how to read it: the command, the sheet, and each column's meaning."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from core.commands.command import Command
from core.commands.reading import CaseList
from core.errors import InputError
from core.files.rows import Formatted, column_letter
from core.files.spreadsheets import Value
from core.files.titles import EXACT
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
    """`fitting` counts the tab's commands that could take it. `rows` are the results on the terrain of that key."""

    name: str
    content: bytes
    cases: CaseList
    assigned: Mapping[int, str] = field(default_factory=dict)
    fitting: int = 1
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
) -> None:
    """Keep the list as the command reads it that fits best; between equals, the later one."""
    st.session_state[f"{tab}-list-error"] = ""
    try:
        tried = [CaseList(command, content, sheet=sheet, assigned=assigned, asking=True) for command in commands]
    except InputError as error:
        st.session_state[f"{tab}-list-error"] = str(error)
        return
    best = max(reversed(tried), key=lambda cases: cases.fit)
    fitting = sum(not cases.problem for cases in tried)
    workspace().lists[tab] = UploadedList(name, content, best, assigned or {}, fitting)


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
    if entry.fitting > 1 and "azimuth_deg" in cases.columns.at:
        title = cases.columns.title(cases.columns.at["azimuth_deg"])
        if title not in ("„Richtung (°)“", "„Richtung“"):
            doubt = f"Die Liste passt zu beiden Lesarten, und {title} bedeutet in jeder etwas anderes."
            st.html(markup.notice("warning", f"{doubt} Bitte „Gelesen als“ prüfen."))


def _sample(cases: CaseList, position: int) -> str:
    cell = next(cases.columns.cells(position), "leer")
    text = cell if isinstance(cell, str) else brief(cell, cell.text if isinstance(cell, Formatted) else "", 8)
    name, unit, *_ = cases.columns.meanings[position]
    own_unit = getattr(cases.command.vocabulary.specs.get(name), "unit", unit)
    return text[:24] + (f" (in {unit}, umgerechnet)" if unit not in (own_unit, "", "dB") else "")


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
        take(tab, entry.name, entry.content, [command], cases.table.sheet.name or None, assigned)

    news = cases.problem or cases.questions or cases.notes or entry.assigned
    with st.expander(
        "Spalten", expanded=bool(news or any(columns.meanings[p].rank > EXACT for p in columns.at.values()))
    ):
        st.html(
            markup.caption(f"{len(columns.at)} von {len(shown)} Spalten sind gelesen; andere werden durchgereicht.")
        )
        with st.container(horizontal=True, gap="small"):
            for position in shown:
                meaning, letter = columns.meanings[position], column_letter(position)
                first = [name for name in meaning.options if name in names]
                options = {"": _UNREAD} | {
                    name: command.heading(name) for name in (*first, *names, meaning.name) if name
                }
                with st.container(width=230, gap=None):
                    title = columns.header[position] or "ohne Titel"
                    title = title if len(title) <= 28 else f"{title[:27]}…"
                    mark = "⚠ " * (position in cases.questions)
                    st.html(markup.heading(f"{mark}{letter}: {title}") + markup.caption(_sample(cases, position)))
                    _select(
                        f"Spalte {letter}",
                        options,
                        meaning.name,
                        f"{tab}-column-{letter}",
                        partial(assign, position),
                        label_visibility="collapsed",
                    )
