"""Which terrain a tab uses: naming it, choosing it, uploading one, and fetching Copernicus tiles."""

from collections.abc import Iterable
from html import escape

import streamlit as st

from core.errors import PlanningError, TerrainError
from core.settings import settings
from core.terrain import Terrain, copernicus
from core.terrain.model import TerrainKind
from core.terrain.practice import practice_terrain
from core.terrain.sources import downloaded_terrain, operator_terrain, tile_store
from core.terrain.upload import MAX_UPLOAD_MB, read_upload
from core.text.numbers import german

from . import markup
from .workspace import workspace

_MOST_TILES_UNASKED = 40
_LABELS = {
    "files": "Geländemodell des Servers",
    "copernicus": "Copernicus GLO-90 (weltweit, 90 m)",
    "upload": "Eigene Datei",
    "practice": "Übungsgelände (nicht real)",
}


def available() -> list[TerrainKind]:
    chosen = settings()
    kinds: list[TerrainKind] = ["files"] if chosen.terrain else []
    if downloaded_terrain().cell_sizes_m or (chosen.downloads != "off" and not chosen.terrain):
        kinds.append("copernicus")
    if workspace().uploaded_terrain:
        kinds.append("upload")
    return [*kinds, "practice"]


def kind_in_use() -> TerrainKind:
    """Decided once for a tab, so that another user's download never switches it."""
    current = workspace()
    if current.terrain_kind is None:
        has_tiles = settings().downloads == "auto" or downloaded_terrain().cell_sizes_m
        current.terrain_kind = "files" if settings().terrain else "copernicus" if has_tiles else "practice"
    return current.terrain_kind


def terrain_in_use() -> Terrain:
    """Raises if the operator's terrain cannot be read: nothing stands in for it silently."""
    kind = kind_in_use()
    if kind == "practice":
        return practice_terrain()
    terrain = {
        "files": operator_terrain,
        "copernicus": downloaded_terrain,
        "upload": lambda: workspace().uploaded_terrain,
    }[kind]()
    assert terrain
    return terrain


def choose(kind: TerrainKind) -> None:
    """Pages that still show an untouched example get the new terrain's."""
    current = workspace()
    current.terrain_kind, current.download_error = kind, ""
    current.forms = {page: form for page, form in current.forms.items() if not form.untouched_example}


def _take_upload() -> None:
    st.session_state.terrain_error = ""
    if file := st.session_state.terrain_upload:
        try:
            workspace().uploaded_terrain = read_upload(file.getvalue(), file.name)
            choose("upload")
        except PlanningError as error:
            st.session_state.terrain_error = str(error)


def badge(terrain: Terrain) -> str:
    if terrain.info.real:
        return markup.caption(f"Gelände: {terrain.info.name}")
    return f'<span class="fp-practice">{escape(terrain.info.name)}</span>'


def description(terrain: Terrain) -> str:
    cells = (
        f"Rasterweite bis {german(max(terrain.cell_sizes_m), 0, 'm')}" if terrain.cell_sizes_m else "noch keine Kacheln"
    )
    return f"{terrain.info.name}, {cells}. Quelle: {terrain.info.credit}. Kennung: {terrain.info.identity}."


def chooser(terrain: Terrain) -> None:
    st.session_state.terrain_kind = kind_in_use()
    st.radio(
        "Gerechnet wird auf",
        list(dict.fromkeys([*available(), kind_in_use()])),
        format_func=_LABELS.__getitem__,
        key="terrain_kind",
        on_change=lambda: choose(st.session_state.terrain_kind),
    )
    st.html(markup.caption(description(terrain)))
    st.file_uploader(
        f"Eigenes Gelände, nur für Sie: GeoTIFF, HGT oder HGT.ZIP bis {MAX_UPLOAD_MB} MB",
        key="terrain_upload",
        on_change=_take_upload,
    )
    if error := st.session_state.get("terrain_error"):
        st.html(markup.notice("bad", error))


def _fetch(tiles: list[copernicus.Tile]) -> None:
    bar = st.progress(0.0)
    try:
        tile_store().fetch(
            tiles, lambda done, total: bar.progress(done / max(total, 1), f"{done} von {total} Kacheln geladen")
        )
        workspace().download_error = ""
    except TerrainError as error:
        workspace().download_error = str(error)
    st.rerun()


def missing_tiles(tiles: Iterable[copernicus.Tile]) -> list[copernicus.Tile]:
    return tile_store().missing(tiles) if kind_in_use() == "copernicus" else []


def offer_tiles(tiles: Iterable[copernicus.Tile], key: str) -> None:
    """On Copernicus terrain, fetch what is missing, or ask first."""
    if not (missing := missing_tiles(tiles)):
        return
    mode, error, amount = settings().downloads, workspace().download_error, copernicus.amount(len(missing))
    if mode == "off":
        st.html(
            markup.notice("warning", f"Für dieses Gebiet fehlt Gelände ({amount}), und das Laden ist abgeschaltet.")
        )
        return
    if mode == "auto" and not error and len(missing) <= _MOST_TILES_UNASKED:
        _fetch(missing)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(
            markup.notice("bad", error)
            if error
            else markup.notice("info", f"Für dieses Gebiet fehlt noch Gelände: {amount}.")
        )
        wanted = st.button("Erneut versuchen" if error else "Gelände laden", type="primary", key=f"fetch:{key}")
        st.button("Zum Übungsgelände", on_click=choose, args=("practice",), key=f"practice:{key}")
    if wanted:
        _fetch(missing)


def offer_real_terrain() -> None:
    """On the practice terrain, the way to real heights."""
    if kind_in_use() == "practice" and len(kinds := available()) > 1:
        st.button(
            "Echtes Gelände verwenden", type="tertiary", icon=":material/public:", on_click=choose, args=(kinds[0],)
        )
