"""Passing a page's case or an application on: as a link, a file or a report."""

from urllib.parse import urlsplit

import streamlit as st

from core.errors import InputError
from core.files import saved
from core.scenario import HeightScenario, LinkScenario, Scenario
from core.settings import settings
from core.terrain import Terrain
from core.text.numbers import german

from . import markup, members
from .downloads import download
from .form import Form
from .names import file_name
from .navigation import PAGES, load
from .office import origin_warnings, tab_register
from .report import Document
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
    return f"{base}/{PAGES[page].address if page in PAGES else ''}?s={token}"


def _link(page: str, form: Form, taken: Scenario | None, terrain: Terrain) -> tuple[str, str]:
    """The token for the address bar, which keeps the last good one while an entry is wrong, and why there is none."""
    links, no_link = workspace().last_links, ""
    try:
        if taken:
            links[page] = saved.to_link(taken, terrain.info, form.variant_scenario(), tab_register(taken, terrain))
    except InputError as error:
        links[page], no_link = "", str(error)
    return links.setdefault(page, ""), no_link


def _show_link(url: str, content: str) -> None:
    too_long = (
        f"Der Link hat {german(len(url), 0)} Zeichen; Mailprogramme kürzen so lange Links oft. Bitte lieber unter "
        "„Datei“ das Szenario speichern und als Anhang senden."
    )
    warning = markup.notice("warning", too_long) if len(url) >= saved.MAILABLE_CHARACTERS else ""
    with st.container(key="share_link", width=480):
        st.html(warning + markup.caption(f"Der Link enthält {content}, aber weder Gelände noch Register."))
        st.code(url, language=None, wrap_lines=True, height=130)


def open_file() -> None:
    st.file_uploader(f"Szenario öffnen (JSON, bis {saved.MAX_FILE_MB} MB)", key="scenario_file", on_change=_take_file)
    if error := st.session_state.get("file_error"):
        st.html(markup.notice("bad", error))


def share(form: Form, shown: Form, terrain: Terrain, document: Document) -> None:
    """Passes `form` on. `shown` is the page's own, which differs for a member; a refused entry in either stops it."""
    page, taken, variant = form.record.page, form.validate()[0], form.variant_scenario()
    refusal = " ".join(shown.messages() or form.messages())
    scenario, (token, no_link) = None if refusal else taken, _link(page, form, taken, terrain)
    url = _share_url(page, token) if token and scenario else ""
    stem = file_name(PAGES[page].address if page in PAGES else "antrag")
    content = "beide Varianten" if variant else "alle Eingaben dieser Seite" if page in PAGES else "den ganzen Antrag"

    def checked() -> Scenario:
        if not scenario:
            raise InputError(refusal)
        return scenario

    # Opening it is a run of its own, so the link is never that of the entries before.
    with (menu := st.popover("Link teilen", icon=":material/link:", key="share", on_change="rerun")):
        if not menu.open:
            st.html(markup.caption("Der Link wird erstellt …"))
        elif url:
            _show_link(url, content)
        else:
            st.html(markup.notice("warning", f"Kein Link. {refusal or no_link}"))
    with st.popover("Datei", icon=":material/folder_open:"):
        download(
            "Szenario speichern",
            lambda: saved.to_file(checked(), terrain.info, variant, tab_register(checked(), terrain)),
            f"{stem}.json",
            key=f"{page}-save",
            icon=":material/save:",
        )
        open_file()
        if shown.record in (LinkScenario, HeightScenario) and not shown.member:
            label = "In den offenen Antrag aufnehmen" if members.application_form() else "Als Antrag fortführen"
            st.button(label, "take-case", on_click=members.take_case, args=(shown,), icon=":material/hub:")
    warnings = [warning] if form.origin and (warning := form.origin.terrain_warning(terrain.info)) else []
    download(
        "Bericht",
        lambda: document(checked(), terrain, url, warnings + origin_warnings(form.origin, terrain)),
        f"{stem}.html",
        key=f"{page}-report",
        icon=":material/description:",
    )
    keep(token)
