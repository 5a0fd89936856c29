"""Tables on screen, with their downloads."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any
from unicodedata import normalize

import streamlit as st

from core.files.spreadsheets import Value, german_csv, with_terrain, xlsx
from core.terrain import TerrainInfo
from core.text.numbers import german

from . import markup
from .downloads import download
from .names import file_name


@dataclass(frozen=True)
class ShownTable:
    """`columns` gives each title its decimals, or None for text."""

    columns: dict[str, int | None]
    rows: Sequence[Sequence[Value]]

    def html(self, most_rows: int | None = None) -> str:
        decimals = list(self.columns.values())
        rows = ([cell_text(*pair) for pair in zip(row, decimals, strict=True)] for row in self.rows[:most_rows])
        return markup.table(list(self.columns), rows, numbers=[i for i, d in enumerate(decimals) if d is not None])

    def scrolling(self) -> str:
        return f'<div class="fp-long" tabindex="0">{self.html()}</div>'

    def sorted_by(self, title: str, *, descending: bool) -> "ShownTable":
        """Rows without a value come last either way, and Ö stands with O."""
        col = list(self.columns).index(title)

        def rank(row: Sequence[Value]) -> Any:
            return normalize("NFD", value.casefold()) if isinstance(value := row[col], str) else value

        known = sorted((row for row in self.rows if row[col] is not None), key=rank, reverse=descending)
        return ShownTable(self.columns, known + [row for row in self.rows if row[col] is None])

    def for_download(self) -> list[Sequence[Value]]:
        rounded = ([round(value, 3) if isinstance(value, float) else value for value in row] for row in self.rows)
        return [list(self.columns), *rounded]


def cell_text(value: Value, decimals: int | None) -> str:
    if isinstance(value, bool):
        return "ja" if value else "nein"
    return value if isinstance(value, str) else german(value, decimals or 0)


def downloads(
    name: str,
    rows: Callable[[], Sequence[Sequence[Value]]],
    terrain: TerrainInfo | None,
    label: str = "Tabelle",
    stem: str = "",
) -> None:
    """XLSX and CSV, made on the click."""

    def marked() -> list[Sequence[Value]]:
        return with_terrain(rows(), terrain) if terrain else list(rows())

    xlsx_name, csv_name = (f"{stem}.{kind}" if stem else file_name(f"{name}.{kind}") for kind in ("xlsx", "csv"))
    about = terrain.about() if terrain else []
    with st.container(horizontal=True, gap="xsmall"):
        download(f"{label} als XLSX", lambda: xlsx(marked(), about), xlsx_name, key=f"{name}-xlsx")
        download(f"{label} als CSV", lambda: german_csv(marked()), csv_name, key=f"{name}-csv")


def show_sheet(name: str, sheet: ShownTable, terrain: TerrainInfo) -> None:
    st.html(sheet.scrolling())
    downloads(name, sheet.for_download, terrain)


def show_sortable_sheet(name: str, sheet: ShownTable, terrain: TerrainInfo, first_by: str) -> None:
    """The order outlasts a change of the inputs, and the downloads keep it."""
    titles = list(sheet.columns)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.html(markup.caption("Sortiert nach"), width="content")
        title = st.selectbox(
            "Sortiert nach", titles, titles.index(first_by), key=f"{name}-by", label_visibility="collapsed", width=170
        )
        descending = st.checkbox("absteigend", True, key=f"{name}-descending")
    show_sheet(name, sheet.sorted_by(title, descending=descending), terrain)
