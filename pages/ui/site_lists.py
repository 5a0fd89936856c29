"""The site lists in use: the tab's own, then the operator's."""

from contextlib import suppress

import streamlit as st

from core.errors import InputError
from core.files.geodata import MAX_FILE_MB
from core.files.site_lists import FORMATS, operator_sites, read_site_list
from core.geodesy import Box
from core.places.gazetteer import NamedSite, SiteList
from core.text.numbers import german

from . import markup
from .workspace import workspace

_MOST_ON_A_MAP = 300


def site_lists() -> list[SiteList]:
    lists = [workspace().uploads.get("sites")]
    with suppress(InputError):  # `operator_trouble` says so where users look for the list
        lists.append(operator_sites())
    return list(filter(None, lists))


def listed_sites(box: Box) -> list[NamedSite]:
    """What a map of this area shows."""
    return [site for each in site_lists() for site in each.within(box, _MOST_ON_A_MAP)][:_MOST_ON_A_MAP]


def operator_trouble() -> str:
    try:
        operator_sites()
    except InputError as error:
        return f"Die Standortliste des Servers ist nicht lesbar. {error}"
    return ""


def _summary(sites: SiteList) -> str:
    count = "1 Standort" if len(sites.sites) == 1 else f"{german(len(sites.sites), 0)} Standorte"
    return markup.caption(f"{sites.source}: {count}.") + markup.notices("warning", sites.warnings)


def site_list_inputs(key: str) -> None:
    """A refused list does not hold up the result, which does not depend on it."""
    uploads, state = workspace().uploads, st.session_state
    upload_key = f"{key}-upload-{state.get('site_lists_removed', 0)}"

    def take() -> None:
        state.pop(f"{key}-error", None)
        if file := state[upload_key]:
            try:
                uploads["sites"] = read_site_list(file.getvalue(), file.name)
            except InputError as error:
                state[f"{key}-error"] = str(error)

    def remove() -> None:
        uploads.pop("sites", None)
        state["site_lists_removed"] = state.get("site_lists_removed", 0) + 1

    label = f"Eigene Standortliste: {FORMATS}, bis {MAX_FILE_MB} MB"
    file = st.file_uploader(label, key=upload_key, on_change=take, max_upload_size=MAX_FILE_MB)
    troubles = filter(None, [state.get(f"{key}-error") if file else "", operator_trouble()])
    if said := "".join([*(markup.notice("bad", text) for text in troubles), *map(_summary, site_lists())]):
        st.html(said)
    if "sites" in uploads:
        st.button("Eigene Liste entfernen", key=f"{key}-remove", on_click=remove)
