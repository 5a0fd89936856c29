"""Which terrain a tab uses: naming it, choosing it, uploading one, and fetching Copernicus tiles."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from html import escape

import streamlit as st

from core.errors import PlanningError, TerrainError
from core.scenario.record import Record
from core.settings import settings
from core.terrain import Terrain, copernicus, practice
from core.terrain.model import TerrainKind
from core.terrain.needs import tiles_for
from core.terrain.sources import downloaded_terrain, filled, filled_identity, operator_terrain, tile_store
from core.terrain.upload import MAX_UPLOAD_MB, read_upload
from core.text.numbers import german

from . import markup
from .workspace import workspace

_MOST_TILES_UNASKED = 40
_LABELS = {
    "files": "Geländemodell des Servers",
    "filled_files": "Geländemodell des Servers, ergänzt mit Copernicus",
    "copernicus": "Copernicus GLO-90 (weltweit, 90 m)",
    "upload": "Eigene Datei",
    "filled_upload": "Eigene Datei, ergänzt mit Copernicus",
    "practice": "Übungsgelände (nicht real)",
}
_FILLED: dict[TerrainKind, TerrainKind] = {"files": "filled_files", "upload": "filled_upload"}
_WITH_TILES = ("copernicus", *_FILLED.values())


def available() -> list[TerrainKind]:
    chosen = settings()
    has_tiles, may_fetch = bool(downloaded_terrain().cell_sizes_m), chosen.downloads != "off"
    offered: dict[TerrainKind, object] = {
        "files": chosen.terrain,
        "filled_files": chosen.terrain and (has_tiles or may_fetch),
        "copernicus": has_tiles or (may_fetch and not chosen.terrain),
        "upload": workspace().uploaded_terrain,
        "filled_upload": workspace().uploaded_terrain and (has_tiles or may_fetch),
        "practice": True,
    }
    return [kind for kind, possible in offered.items() if possible]


def kind_in_use() -> TerrainKind:
    """Decided once for a tab, so that another user's download never switches it."""
    current = workspace()
    if current.terrain_kind is None:
        chosen = settings()
        if chosen.terrain:
            current.terrain_kind = "filled_files" if chosen.fill else "files"
        else:
            has_tiles = chosen.downloads == "auto" or downloaded_terrain().cell_sizes_m
            current.terrain_kind = "copernicus" if has_tiles else "practice"
    return current.terrain_kind


def _own_model(kind: TerrainKind) -> Terrain | None:
    if kind in ("files", "filled_files"):
        return operator_terrain()
    return workspace().uploaded_terrain if kind in ("upload", "filled_upload") else None


def terrain_in_use() -> Terrain:
    """Raises if the operator's terrain cannot be read: nothing stands in for it silently."""
    kind = kind_in_use()
    if own := _own_model(kind):
        return filled(own) if kind in _WITH_TILES else own
    return practice.practice_terrain() if kind == "practice" else downloaded_terrain()


def kind_of(identity: str) -> TerrainKind | None:
    """The terrain that a scenario was made on, if this tab has it too."""
    kinds = {info.identity: info.kind for info in (practice.INFO, copernicus.INFO)}
    for plain, with_tiles in _FILLED.items():
        with suppress(TerrainError):
            if own := _own_model(plain):
                kinds |= {own.info.identity: plain, filled_identity(own.info): with_tiles}
    return kind if (kind := kinds.get(identity)) in available() else None


def follow_link(identity: str) -> None:
    """A new tab opens on the terrain of its link, but never leaves an operator's model unasked."""
    kind = None if workspace().terrain_kind else kind_of(identity)
    if kind and (not settings().terrain or kind in ("files", "filled_files")):
        choose(kind)


def choose(kind: TerrainKind) -> None:
    """Pages that still show an untouched example get the new terrain's."""
    current = workspace()
    same_model = any({current.terrain_kind, kind} == {*pair} for pair in _FILLED.items())
    current.terrain_kind, current.download_error = kind, ""
    if not same_model:
        current.forms = {page: form for page, form in current.forms.items() if not form.untouched_example}


def _take_upload() -> None:
    st.session_state.terrain_error = ""
    if file := st.session_state.terrain_upload:
        try:
            workspace().uploaded_terrain = read_upload(file.getvalue(), file.name)
            workspace().terrain_kind = None
            choose("upload")
        except PlanningError as error:
            st.session_state.terrain_error = str(error)


def badge(terrain: Terrain) -> str:
    if terrain.info.real:
        return markup.caption(f"Gelände: {terrain.info.name}{', mit Bewuchs' if terrain.cover else ''}")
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
        f"Eigenes Gelände, nur für Sie: GeoTIFF, HGT oder ASCII-Grid, auch als ZIP, bis {MAX_UPLOAD_MB} MB",
        key="terrain_upload",
        on_change=_take_upload,
    )
    if error := st.session_state.get("terrain_error"):
        st.html(markup.notice("bad", error))


def _fetch(tiles: list[copernicus.Tile]) -> None:
    """Then the tab computes on them, around its own model if it has one."""
    bar, kind = st.progress(0.0), kind_in_use()
    try:
        tile_store().fetch(
            tiles, lambda done, total: bar.progress(done / max(total, 1), f"{done} von {total} Kacheln geladen")
        )
        workspace().terrain_kind, workspace().download_error = _FILLED.get(kind, kind), ""
    except TerrainError as error:
        workspace().download_error = str(error)
    st.rerun()


def needed_tiles(records: Iterable[Record], *, all_directions: bool = False) -> set[copernicus.Tile]:
    """The Copernicus tiles that the tab's terrain reads for these records."""
    if (kind := kind_in_use()) not in _WITH_TILES:
        return set()
    own = _own_model(kind)
    return {tile for record in records for tile in tiles_for(record, all_directions=all_directions, beyond=own)}


def missing_tiles(tiles: Iterable[copernicus.Tile]) -> list[copernicus.Tile]:
    return tile_store().missing(tiles) if kind_in_use() in _WITH_TILES else []


def fill_hint() -> str:
    """How to fill the terrain in, for a result that met unknown ground; empty if it cannot be."""
    if _FILLED.get(kind_in_use()) in available():
        return "Mit „ändern“ neben dem Namen des Geländes lässt es sich mit Copernicus ergänzen."
    return ""


def offer_tiles(tiles: Iterable[copernicus.Tile], key: str) -> None:
    """Fetch the tiles that are missing, or ask first. An own model is only filled in when the user says so."""
    kind, wanted = kind_in_use(), set(tiles)
    if kind == "practice" or not wanted:
        return
    missing, mode, error = tile_store().missing(wanted), settings().downloads, workspace().download_error
    amount, unfilled = copernicus.amount(len(missing)), kind in _FILLED
    if mode == "off" and missing:
        st.html(
            markup.notice("warning", f"Für dieses Gebiet fehlt Gelände ({amount}), und das Laden ist abgeschaltet.")
        )
        if len(missing) == len(wanted):
            return
        missing = []
    if not missing and not unfilled:
        return
    if mode == "auto" and not error and not unfilled and len(missing) <= _MOST_TILES_UNASKED:
        _fetch(missing)
    text, label = f"Für dieses Gebiet fehlt noch Gelände: {amount}.", "Gelände laden"
    if unfilled:
        cost = amount if missing else "die Kacheln sind schon geladen"
        text = f"Copernicus kann das fehlende Gelände ergänzen ({cost}). Wo das eigene Modell Höhen hat, gelten diese."
        label = "Mit Copernicus ergänzen"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(markup.notice("bad", error) if error else markup.notice("info", text))
        pressed = st.button("Erneut versuchen" if error else label, type="primary", key=f"fetch:{key}")
        if kind == "copernicus":
            st.button("Zum Übungsgelände", on_click=choose, args=("practice",), key=f"practice:{key}")
    if pressed:
        _fetch(missing)


def show_fault(error: PlanningError) -> None:
    """Why the terrain cannot be read, and the ways on."""
    st.html(markup.notice("bad", str(error)))
    if kind_in_use() in _WITH_TILES:
        offer_tiles(tile_store().damaged(), "damaged")
    with st.container(horizontal=True):
        st.button("Noch einmal versuchen")
        st.button("Mit dem Übungsgelände weiterarbeiten", on_click=choose, args=("practice",))


@contextmanager
def faults_shown() -> Iterator[None]:
    """Around a whole page, since a file can fail wherever a height is first read."""
    place = st.empty()
    try:
        yield
    except TerrainError as error:
        with place.container():
            show_fault(error)
        st.stop()


def offer_real_terrain() -> None:
    """On the practice terrain, the way to real heights."""
    if kind_in_use() == "practice" and len(kinds := available()) > 1:
        kind = "filled_files" if settings().fill and "filled_files" in kinds else kinds[0]
        st.button("Echtes Gelände verwenden", type="tertiary", icon=":material/public:", on_click=choose, args=(kind,))
