"""What surrounds every page: navigation, terrain, opening a link, sharing, and the order of a run."""

from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from typing import NamedTuple
from urllib.parse import urlsplit

import streamlit as st

from core.errors import InputError, PlanningError
from core.files import saved
from core.files.examples import examples
from core.scenario import Scenario
from core.settings import settings
from core.terrain import Terrain, copernicus, practice
from core.terrain.needs import tiles_for

from . import markup, terrain_choice
from .form import Form
from .inputs.fields import Fields
from .report import Report, render_report
from .variants.side import MakeSide
from .workspace import keep, workspace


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
    "broadcast": PageInfo(
        "rundfunk", "Rundfunk E.R.P.", "Feldstärke und E.R.P. nach Kathrein", ":material/cell_tower:"
    ),
    "height": PageInfo("wirksame_hoehe", "Wirksame Höhe", "Wirksame Höhe nach BFV Anlage 3", ":material/landscape:"),
}


@dataclass(frozen=True)
class Run:
    """One run of a page. `scenario` is None while an entry is wrong; then no figure may be shown."""

    form: Form
    scenario: Scenario | None
    errors: dict[str, str]
    terrain: Terrain

    def input_errors(self) -> str:
        texts = (
            f"{self.form.title(path)}: {text}" if path in self.form else text for path, text in self.errors.items()
        )
        return markup.notices("bad", texts) + markup.caption("Das Ergebnis erscheint, sobald die Eingabe links stimmt.")

    def no_result(self, error: PlanningError) -> str:
        if (
            self.scenario
            and not isinstance(error, InputError)
            and terrain_choice.missing_tiles(tiles_for(self.scenario, all_directions=True))
        ):
            return markup.caption("Das Ergebnis erscheint, sobald das Gelände geladen ist.")
        hint = "Das Übungsgelände liegt bei 47,5° N, 20° W; echte Orte brauchen echtes Gelände."
        on_practice = not self.terrain.info.real and not isinstance(error, InputError)
        return markup.notice("bad", f"Kein Ergebnis. {error}", hint if on_practice else "")


def begin(label: str, *, has_sidebar: bool) -> None:
    st.set_page_config(
        f"{label} – Funkplaner" if has_sidebar else "Funkplaner",
        # An inline picture: Streamlit fetches a named icon from an outside host.
        markup.asset("icon.svg"),
        layout="wide",
        initial_sidebar_state=350 if has_sidebar else "collapsed",
    )
    st.html(f"<style>{markup.asset('results.css')}{markup.asset('page.css')}</style>")


def navigation() -> None:
    st.page_link("app.py", label="Start", icon=":material/home:")
    for page in PAGES.values():
        st.page_link(page.script, label=page.label, icon=page.icon)


def terrain_or_stop() -> Terrain:
    try:
        settings()
    except PlanningError as error:
        st.html(markup.notice("bad", f"Der Server ist falsch eingerichtet: {error}"))
        st.stop()
    try:
        return terrain_choice.terrain_in_use()
    except PlanningError as error:
        st.html(markup.notice("bad", str(error)))
        st.button("Mit dem Übungsgelände weiterarbeiten", on_click=terrain_choice.choose, args=("practice",))
        st.stop()


def load(scenario: Scenario, origin: saved.Saved | None = None, *, example: bool = False) -> None:
    """Put a scenario into its page's form."""
    forms = workspace().forms
    if scenario.page in forms:
        forms[scenario.page].load(scenario, origin)
    else:
        forms[scenario.page] = Form(scenario, origin)
    forms[scenario.page].untouched_example = example


def form_of(page: str, terrain: Terrain) -> Form:
    if page not in workspace().forms:
        load(next(iter(examples(page, terrain).values())), example=True)
    return workspace().forms[page]


def open_page(scenario: Scenario, *, example: bool = False) -> None:
    load(scenario, example=example)
    st.switch_page(PAGES[scenario.page].script)


def open_link(page: str | None) -> None:
    """Take the scenario from the address, once for a session. A bad link stops the page rather than show defaults."""
    if st.session_state.get("link_opened"):
        return
    token, shown_page = st.query_params.get("s"), page
    if token is not None and token != workspace().last_links.get(page or ""):
        try:
            opened = saved.from_link(token)
        except InputError as error:
            st.html(markup.notice("bad", str(error)))
            if not st.button("Ohne den Link weiterarbeiten"):
                st.stop()
        else:
            load(opened.scenario, opened)
            shown_page = opened.scenario.page
            if not settings().terrain and (kind := _kind_of(opened)) and not workspace().terrain_kind:
                terrain_choice.choose(kind)
    st.session_state.link_opened = True
    if st.query_params:
        st.query_params.clear()
    if shown_page and shown_page != page:
        st.switch_page(PAGES[shown_page].script)


def _kind_of(opened: saved.Saved) -> terrain_choice.TerrainKind | None:
    """The terrain that a scenario was made on, if this server has it too."""
    kinds = {info.identity: info.kind for info in (practice.INFO, copernicus.INFO)}
    return kind if (kind := kinds.get(opened.terrain_identity)) in terrain_choice.available() else None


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


def _actions(page: str, run: Run, token: str, no_link: str, report: Callable[[Scenario, Terrain], Report]) -> None:
    scenario, terrain, stem = run.scenario, run.terrain, f"funkplaner-{PAGES[page].address}"
    url = _share_url(page, token) if token and scenario else ""
    with st.popover("Link teilen", icon=":material/link:"):
        if url:
            st.html(markup.caption("Der Link enthält alle Eingaben dieser Seite, aber kein hochgeladenes Gelände."))
            with st.container(key="share_link", width=480):
                st.code(url, language=None, wrap_lines=True, height=130)
        else:
            st.html(markup.notice("warning", no_link))
    with st.popover("Datei", icon=":material/folder_open:"):
        content = saved.to_file(scenario, terrain.info) if scenario else b""
        st.download_button(
            "Szenario speichern",
            content,
            f"{stem}.json",
            "application/json",
            on_click="ignore",
            disabled=not scenario,
            icon=":material/save:",
        )
        st.file_uploader("Szenario öffnen (JSON)", key="scenario_file", on_change=_take_file)
        if error := st.session_state.get("file_error"):
            st.html(markup.notice("bad", error))
    warnings = [warning] if run.form.origin and (warning := run.form.origin.terrain_warning(terrain.info)) else []

    def document() -> str:
        assert scenario
        return render_report(PAGES[page].title, scenario, terrain, report, url, warnings)

    st.download_button(
        "Bericht",
        document,
        f"{stem}.html",
        "text/html",
        on_click="ignore",
        disabled=not scenario,
        icon=":material/description:",
    )


def _sidebar(page: str, form: Form, terrain: Terrain, inputs: Callable[[Fields], None]) -> None:
    st.html(markup.heading("Beispiele"))
    with st.container(horizontal=True, gap="xsmall", key="examples"):
        for title, scenario in examples(page, terrain).items():
            st.button(title, on_click=load, args=(scenario,), kwargs={"example": True})
        if form.can_restore:
            st.button("Vorige Eingaben zurückholen", icon=":material/undo:", on_click=form.restore)
    fields = Fields(form, terrain)
    inputs(fields)
    fields.fold("file", "Akt", lambda: fields.rows("applicant", "file_number"))
    fields.forget_hidden_errors()


def _terrain_notices(run: Run) -> None:
    if run.form.origin and (warning := run.form.origin.terrain_warning(run.terrain.info)):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.html(markup.notice("warning", warning))
            if kind := _kind_of(run.form.origin):
                st.button("Gelände wechseln", on_click=terrain_choice.choose, args=(kind,))
    if run.scenario and terrain_choice.kind_in_use() == "copernicus":
        terrain_choice.offer_tiles(tiles_for(run.scenario, all_directions=True), "page")


def run_page(
    page: str,
    inputs: Callable[[Fields], None],
    results: Callable[[Run], None],
    report: Callable[[Scenario, Terrain], Report],
    side: MakeSide | None = None,
) -> None:
    """Every page stands alone, so that a deep link works as a server's first request."""
    begin(PAGES[page].label, has_sidebar=True)
    if (target := st.session_state.pop("go_to", page)) != page:
        st.switch_page(PAGES[target].script)
    top = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="navigation")
    with top:
        navigation()
        st.space("stretch")
    with st.container():
        open_link(page)
        terrain = terrain_or_stop()
        form = form_of(page, terrain)
        with st.sidebar:
            _sidebar(page, form, terrain, inputs)
        taken, errors = form.validate()
        run = Run(form, None if errors else taken, errors, terrain)
        token, no_link = "", "Bitte zuerst die Eingaben berichtigen."
        try:
            token = saved.to_link(taken, terrain.info) if taken else workspace().last_links.get(page, "")
        except InputError as error:
            no_link = str(error)
        workspace().last_links[page] = token
        with top:
            _actions(page, run, token, no_link, report)
            keep(token)
        with st.container(horizontal=True, vertical_alignment="center", key="title"):
            st.html(f'<h1 class="fp-title">{escape(PAGES[page].title)}</h1>')
            terrain_choice.offer_real_terrain()
            st.html(terrain_choice.badge(terrain), width="content")
            with st.popover("ändern", type="tertiary"), st.container(width=380):
                terrain_choice.chooser(terrain)
        _terrain_notices(run)
        if form.remark:
            st.toast(form.remark, duration="long")
            form.remark = ""
    results(run)


def show_tabs(page: str, tabs: dict[str, Callable[[], None]]) -> None:
    """Only the open tab is drawn, and it stays open across pages."""
    opened = st.session_state.setdefault("open_tabs", {})
    key = f"tabs:{page}"
    if st.session_state.get(key) not in tabs and opened.get(page) in tabs:
        st.session_state[key] = opened[page]
    for tab, (label, draw) in zip(st.tabs(list(tabs), key=key, on_change="rerun"), tabs.items(), strict=True):
        if tab.open:
            opened[page] = label
            with tab:
                draw()
