"""What surrounds every page, and the order of a run."""

from collections.abc import Callable
from dataclasses import dataclass
from html import escape

import streamlit as st

from core.commands.cli import forbid_address_lookups
from core.errors import InputError, PlanningError, UnknownTerrainError
from core.files.examples import examples
from core.scenario import Scenario
from core.settings import settings
from core.terrain import Terrain
from core.terrain.sources import terrain_for

from . import markup, terrain_choice
from .downloads import deliver, forget_offers
from .events import begin_run
from .form import Form
from .inputs.application import application_inputs
from .inputs.fields import Fields
from .names import case_name, name_downloads
from .navigation import PAGES, form_of, load, navigation, open_link
from .report import Report
from .sharing import share
from .variants.comparison import show_comparison
from .variants.controls import keep_button, variant_bar
from .variants.side import MakeSide


@dataclass(frozen=True)
class PageRun:
    """One run of a page. `scenario` is None while an entry is wrong; then no figure may be shown."""

    form: Form
    scenario: Scenario | None
    errors: dict[str, str]
    terrain: Terrain

    def input_errors(self) -> str:
        return markup.notices("bad", self.form.messages()) + markup.caption(
            "Das Ergebnis erscheint, sobald die Eingabe stimmt."
        )

    def no_result(self, error: PlanningError) -> str:
        if (
            self.scenario
            and not isinstance(error, InputError)
            and terrain_choice.missing_tiles(terrain_choice.needed_tiles([self.scenario], all_directions=True))
        ):
            return markup.caption("Das Ergebnis erscheint, sobald das Gelände geladen ist.")
        hint = "Das Übungsgelände liegt bei 47,5° N, 20° W; echte Orte brauchen echtes Gelände."
        to_fill = terrain_choice.fill_hint() if isinstance(error, UnknownTerrainError) else ""
        on_practice = not self.terrain.info.real and not isinstance(error, InputError)
        return markup.notice("bad", f"Kein Ergebnis. {error}", hint if on_practice else to_fill)


def begin(*, has_sidebar: bool) -> None:
    forbid_address_lookups()  # also under `streamlit run`
    begin_run()
    forget_offers()
    st.set_page_config(
        # An inline picture: Streamlit fetches a named icon from an outside host.
        page_icon=markup.asset("icon.svg"),
        layout="wide",
        initial_sidebar_state=350 if has_sidebar else "collapsed",
    )
    st.html(f"<style>{''.join(map(markup.asset, ('results.css', 'page.css', 'narrow.css')))}</style>")


def terrain_or_stop() -> Terrain:
    try:
        settings()
    except PlanningError as error:
        st.html(markup.notice("bad", f"Der Server ist falsch eingerichtet: {error}"))
        st.stop()
    try:
        return terrain_choice.terrain_in_use()
    except PlanningError as error:
        terrain_choice.show_fault(error)
        st.stop()


def _sidebar(page: str, form: Form, terrain: Terrain, inputs: Callable[[Fields], None]) -> None:
    st.html(markup.heading("Beispiele"))
    with st.container(horizontal=True, gap="xsmall", key="examples"):
        for title, scenario in examples(page, terrain).items():
            st.button(title, on_click=load, args=(scenario,), kwargs={"example": True})
    fields = Fields(form, terrain)
    inputs(fields)
    if "application" in form.values:
        application_inputs(fields)
    fields.fold("file", "Akt", lambda: fields.rows("applicant", "file_number"))
    fields.forget_hidden_errors()


def _terrain_notices(run: PageRun) -> None:
    if run.form.origin and (warning := run.form.origin.terrain_warning(run.terrain.info)):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.html(markup.notice("warning", warning))
            if kind := terrain_choice.kind_of(run.form.origin.terrain_identity):
                st.button("Gelände wechseln", on_click=terrain_choice.choose, args=(kind,))
    if run.scenario:
        terrain_choice.offer_tiles(terrain_choice.needed_tiles([run.scenario], all_directions=True), "page")


def _undo_and_redo(form: Form) -> None:
    for label, icon, step in (("Rückgängig", "undo", -1), ("Wiederholen", "redo", 1)):
        possible = form.history.can_go(step) or (step < 0 and bool(form.rejected))
        st.button(label, icon, label, form.go, (step,), icon=f":material/{icon}:", disabled=not possible)


@terrain_choice.faults_shown()
def run_page(
    page: str,
    inputs: Callable[[Fields], None],
    results: Callable[[PageRun], None],
    report: Callable[[Scenario, Terrain], Report],
    side: MakeSide,
) -> None:
    """Every page stands alone, so that a deep link works as a server's first request."""
    begin(has_sidebar=True)
    if (target := st.session_state.pop("go_to", page)) != page:
        st.switch_page(PAGES[target].script)
    top = navigation()
    with st.container():
        open_link(page)
        terrain = terrain_or_stop()
        form = form_of(page, terrain)
        with st.sidebar:
            _sidebar(page, form, terrain, inputs)
        taken, errors = form.validate()
        chosen, terrain = terrain, terrain_for(taken, terrain) if taken else terrain
        run = PageRun(form, None if errors else taken, errors, terrain)
        if taken:
            name = case_name(taken)
            name_downloads(name)
            st.set_page_config(" – ".join(filter(None, [name, PAGES[page].label, "Funkplaner"])))
        form.remember()
        with top:
            _undo_and_redo(form)
            keep_button(form, enabled=bool(run.scenario))
            share(form, taken, terrain, report, side)
        with st.container(horizontal=True, vertical_alignment="center", key="title"):
            st.html(f'<h1 class="fp-title">{escape(PAGES[page].title)}</h1>')
            terrain_choice.offer_real_terrain()
            st.html(terrain_choice.badge(terrain), width="content")
            with st.popover("ändern", type="tertiary"), st.container(width=380):
                if settings().cover and chosen.info.real:
                    Fields(form, terrain).field("use_cover")
                terrain_choice.chooser(chosen)
        _terrain_notices(run)
        if form.remark:
            st.toast(form.remark, duration="long")
            form.remark = ""
        variant_bar(form, run.scenario)
    if form.comparing and (variant := form.variant_scenario()):
        if run.scenario:
            show_comparison(variant, run.scenario, terrain, side)
        else:
            st.html(run.input_errors())
    else:
        results(run)
    deliver(" ".join(form.messages()) if errors else "")


def show_tabs(page: str, tabs: dict[str, Callable[[], None]]) -> None:
    """Only the open tab is drawn. The one that the user chose stays open across pages and wrong entries."""
    chosen, key = st.session_state.setdefault("open_tabs", {}), f"tabs:{page}"
    offered = st.session_state.setdefault("offered_tabs", {})
    if key in st.session_state and st.session_state[key] != offered.get(page, (None, None))[1]:
        chosen[page] = st.session_state[key]
    shown = chosen[page] if chosen.get(page) in tabs else next(iter(tabs))
    if st.session_state.get(key) != shown or offered.get(page, (None,))[0] != list(tabs):
        st.session_state[key] = shown
    offered[page] = list(tabs), shown
    for tab, draw in zip(st.tabs(list(tabs), key=key, on_change="rerun"), tabs.values(), strict=True):
        if tab.open:
            with tab:
                draw()
