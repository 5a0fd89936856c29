"""The pages, and putting a scenario into one: from an example, a link or another page."""

from functools import partial
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.errors import InputError
from core.files import saved
from core.files.examples import examples
from core.scenario import Scenario
from core.scenario.application import Application
from core.terrain import Terrain

from . import markup, terrain_choice
from .form import Form
from .workspace import workspace


class PageInfo(NamedTuple):
    address: str
    label: str
    title: str
    icon: str

    @property
    def script(self) -> str:
        return f"pages/{self.address}.py"


PAGES = {
    "link": PageInfo("punkt_zu_punkt", "Punkt-zu-Punkt", "Systemdämpfung nach BFV Anlage 2", ":material/sync_alt:"),
    "broadcast": PageInfo("rundfunk", "Rundfunk E.R.P.", "Feldstärke, E.R.P. und Versorgung", ":material/cell_tower:"),
    "height": PageInfo("wirksame_hoehe", "Wirksame Höhe", "Wirksame Höhe nach BFV Anlage 3", ":material/landscape:"),
}


def script_of(page: str) -> str:
    """An application is on the start page."""
    return PAGES[page].script if page in PAGES else "app.py"


def follow_go_to(page: str) -> None:
    """Goes to the page that a callback asked for."""
    if script_of(target := st.session_state.pop("go_to", page)) != script_of(page):
        st.switch_page(script_of(target))


def navigation() -> DeltaGenerator:
    """Returns the place for the buttons beside it."""
    row = partial(st.container, horizontal=True, vertical_alignment="center", gap="xsmall")
    with row(horizontal_alignment="distribute", key="navigation"):
        with row(width="content", key="pages"):
            st.page_link("app.py", label="Start", icon=":material/home:")
            for page in PAGES.values():
                st.page_link(page.script, label=page.label, icon=page.icon)
        return row(width="content", key="actions")


def load(scenario: Scenario, origin: saved.Saved | None = None, *, example: bool = False) -> None:
    """Put a scenario into its page's form."""
    forms = workspace().forms
    if scenario.page == Application.page:
        for form in forms.values():
            form.member = None
    if scenario.page in forms:
        forms[scenario.page].load(scenario, origin)
    else:
        forms[scenario.page] = Form(scenario, origin)
    if not origin:  # variant A is kept, but the case opens as itself
        forms[scenario.page].comparing = False
    forms[scenario.page].untouched_example = example
    forms[scenario.page].borrowed_names = {site.name for site in scenario.sites if example}


def form_of(page: str, terrain: Terrain) -> Form:
    if page not in workspace().forms:
        load(next(iter(examples(page, terrain).values())), example=True)
    return workspace().forms[page]


def open_page(scenario: Scenario, *, example: bool = False) -> None:
    load(scenario, example=example)
    st.switch_page(script_of(scenario.page))


def open_link(page: str) -> None:
    """Take the scenario from the address, once for a session. A bad link stops the page rather than show defaults."""
    if st.session_state.get("link_opened"):
        return
    token, shown_page = st.query_params.get("s"), page
    if token is not None and token not in (workspace().last_links.get(key) for key in (page, Application.page)):
        try:
            opened = saved.from_link(token)
        except InputError as error:
            st.html(markup.notice("bad", str(error)))
            if not st.button("Ohne den Link weiterarbeiten"):
                st.stop()
        else:
            load(opened.scenario, opened)
            shown_page = opened.scenario.page
            terrain_choice.follow_link(opened.terrain_identity)
    st.session_state.link_opened = True
    if st.query_params:
        st.query_params.clear()
    if shown_page != page:
        st.switch_page(script_of(shown_page))
