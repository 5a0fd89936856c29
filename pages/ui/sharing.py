"""Passing a page's case on: as a link, a file or a report."""

from collections.abc import Callable
from urllib.parse import urlsplit

import streamlit as st

from core.errors import InputError
from core.files import saved
from core.scenario import Scenario
from core.settings import settings
from core.terrain import Terrain
from core.text.numbers import german

from . import markup
from .downloads import download
from .form import Form
from .names import file_name
from .navigation import PAGES, load
from .report import Report, render_report
from .variants.comparison import comparison_parts
from .variants.side import MakeSide
from .workspace import keep, workspace


def _take_file() -> None:
    st.session_state.file_error = ""
    if file := st.session_state.scenario_file:
        try:
            opened = saved.from_file(file.getvalue())
            load(opened.scenario, opened)
            st.session_state.go_to = opened.scenario.page
        except InputError as error:
            st.session_state.file_error = f"{error} Ihre Eingaben sind unverändert."


def _share_url(page: str, token: str) -> str:
    shown = urlsplit(st.context.url or "")
    base_path = st.get_option("server.baseUrlPath").strip("/")
    base = settings().public_url or f"{shown.scheme}://{shown.netloc}/{base_path}".rstrip("/")
    return f"{base}/{PAGES[page].address}?s={token}"


def _link(page: str, form: Form, taken: Scenario | None, terrain: Terrain) -> tuple[str, str]:
    """The token for the address bar, which keeps the last good one while an entry is wrong, and why there is none."""
    links, no_link = workspace().last_links, ""
    try:
        links[page] = saved.to_link(taken, terrain.info, form.variant_scenario()) if taken else links.get(page, "")
    except InputError as error:
        links[page], no_link = "", str(error)
    return links[page], no_link


def _show_link(url: str, has_variant: bool) -> None:
    content = "beide Varianten" if has_variant else "alle Eingaben dieser Seite"
    too_long = (
        f"Der Link hat {german(len(url), 0)} Zeichen; Mailprogramme kürzen so lange Links oft. Bitte lieber unter "
        "„Datei“ das Szenario speichern und als Anhang senden."
    )
    warning = markup.notice("warning", too_long) if len(url) >= saved.MAILABLE_CHARACTERS else ""
    with st.container(key="share_link", width=480):
        st.html(warning + markup.caption(f"Der Link enthält {content}, aber kein hochgeladenes Gelände."))
        st.code(url, language=None, wrap_lines=True, height=130)


def share(
    form: Form,
    taken: Scenario | None,
    terrain: Terrain,
    report: Callable[[Scenario, Terrain], Report],
    side: MakeSide,
) -> None:
    """`taken` holds the values taken so far; nothing is passed on while a refused entry stands beside them."""
    page, scenario, variant = form.record.page, None if form.rejected else taken, form.variant_scenario()
    token, no_link = _link(page, form, taken, terrain)
    url, stem = _share_url(page, token) if token and scenario else "", file_name(PAGES[page].address)
    refusal = "" if scenario else " ".join(form.messages())

    def checked() -> Scenario:
        if not scenario:
            raise InputError(refusal)
        return scenario

    # Opening it is a run of its own, so the link is never that of the entries before.
    with (menu := st.popover("Link teilen", icon=":material/link:", key="share", on_change="rerun")):
        if not menu.open:
            st.html(markup.caption("Der Link wird erstellt …"))
        elif url:
            _show_link(url, bool(variant))
        else:
            st.html(markup.notice("warning", f"Kein Link. {refusal or no_link}"))
    with st.popover("Datei", icon=":material/folder_open:"):
        download(
            "Szenario speichern",
            lambda: saved.to_file(checked(), terrain.info, variant),
            f"{stem}.json",
            key=f"{page}-save",
            icon=":material/save:",
        )
        st.file_uploader(
            f"Szenario öffnen (JSON, bis {saved.MAX_FILE_MB} MB)", key="scenario_file", on_change=_take_file
        )
        if error := st.session_state.get("file_error"):
            st.html(markup.notice("bad", error))
    warnings = [warning] if form.origin and (warning := form.origin.terrain_warning(terrain.info)) else []

    def document() -> str:
        compared = comparison_parts(variant, checked(), terrain, side) if variant else ()
        return render_report(PAGES[page].title, checked(), terrain, report, url, warnings, compared)

    download("Bericht", document, f"{stem}.html", key=f"{page}-report", icon=":material/description:")
    keep(token)
