"""What surrounds every page, and the order of a run."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from html import escape

import streamlit as st

from core.commands.cli import forbid_address_lookups
from core.errors import InputError, PlanningError, UnknownTerrainError
from core.files.examples import examples
from core.scenario import Scenario
from core.settings import settings
from core.terrain import Terrain
from core.terrain.sources import terrain_for

from . import markup, members, terrain_choice
from .downloads import deliver, forget_offers
from .events import begin_run
from .form import Form
from .help import show_help
from .inputs.application import application_inputs
from .inputs.fields import Fields
from .names import case_name, name_downloads
from .navigation import PAGES, follow_go_to, form_of, load, navigation, open_link
from .office import origin_warnings
from .report import Document, Make, render_report
from .sharing import share
from .variants.comparison import comparison_parts, show_comparison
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


def begin() -> None:
    forbid_address_lookups()  # also under `streamlit run`
    begin_run()
    forget_offers()
    st.set_page_config(
        # An inline picture: Streamlit fetches a named icon from an outside host.
        page_icon=markup.asset("icon.svg"),
        layout="wide",
        initial_sidebar_state=350,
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
    if not form.member:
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


def show_actions(form: Form, terrain: Terrain, document: Document, of_application: Document | None = None) -> None:
    """The buttons beside the navigation. In a member's page they are those of the whole application."""
    whole = members.application_form() if form.member else None
    passed_on, go = (whole, partial(members.go, form)) if whole else (form, form.go)
    if taken := passed_on.validate()[0]:
        name = case_name(taken)
        name_downloads(name)
        label = PAGES[page].label if (page := form.record.page) in PAGES else "Antrag"
        st.set_page_config(" – ".join(filter(None, [name, label, "Funkplaner"])))
    form.remember()
    for label, icon, step in (("Rückgängig", "undo", -1), ("Wiederholen", "redo", 1)):
        possible = passed_on.history.can_go(step) or (step < 0 and bool(form.messages() if whole else form.rejected))
        st.button(label, icon, label, go, (step,), icon=f":material/{icon}:", disabled=not possible)
    if passed_on.record.page in PAGES:
        keep_button(form, enabled=not form.messages())
    share(passed_on, form, terrain, of_application if whole and of_application else document)
    show_help(real=terrain.info.real)


def show_title(title: str, form: Form, chosen: Terrain, terrain: Terrain) -> None:
    """With the terrain that is computed on, and what is wrong with it. `chosen` is the one that the user chose."""
    whole = members.application_form() if form.member else None
    with st.container(horizontal=True, vertical_alignment="center", key="title"):
        if whole:
            members.member_switch(form, whole)
        st.html(f'<h1 class="fp-title">{escape(title)}</h1>')
        terrain_choice.offer_real_terrain()
        st.html(terrain_choice.badge(terrain), width="content")
        with st.popover("ändern", type="tertiary"), st.container(width=380):
            if settings().cover and chosen.info.real:
                Fields(form, terrain).field("use_cover")
            terrain_choice.chooser(chosen)
    for text in origin_warnings((whole or form).origin, terrain):
        st.html(markup.notice("warning", text))
    if (origin := (whole or form).origin) and (warning := origin.terrain_warning(terrain.info)):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.html(markup.notice("warning", warning))
            if kind := terrain_choice.kind_of(origin.terrain_identity):
                st.button("Gelände wechseln", on_click=terrain_choice.choose, args=(kind,))
    scenario, errors = form.validate()
    if scenario and not errors:
        terrain_choice.offer_tiles(terrain_choice.needed_tiles([scenario], all_directions=True), "page")
    if form.remark:
        st.toast(form.remark, duration="long")
        form.remark = ""


def finish_run(form: Form) -> None:
    members.focus_wanted_field(form.record.page)
    deliver(" ".join(form.messages()))


@terrain_choice.faults_shown()
def run_page(
    page: str,
    inputs: Callable[[Fields], None],
    results: Callable[[PageRun], None],
    report: Make,
    side: MakeSide,
    of_application: Document | None = None,
) -> None:
    """Every page stands alone, so that a deep link works as a server's first request.

    `of_application` writes the report while the page shows a member.
    """
    begin()
    follow_go_to(page)
    top = navigation()
    with st.container():
        open_link(page)
        chosen = terrain_or_stop()
        members.follow_members()
        form = form_of(page, chosen)
        members.unfold_wanted_field(page)
        with st.sidebar:
            _sidebar(page, form, chosen, inputs)
        (taken, errors), variant = form.validate(), form.variant_scenario()
        terrain = terrain_for(taken, chosen) if taken else chosen
        run = PageRun(form, None if errors else taken, errors, terrain)

        def document(scenario: Scenario, terrain: Terrain, url: str, warnings: Sequence[str]) -> str:
            compared = comparison_parts(variant, scenario, terrain, side) if variant else ()
            return render_report(PAGES[page].title, scenario, terrain, report, url, warnings, compared)

        with top:
            show_actions(form, terrain, document, of_application)
        show_title(PAGES[page].title, form, chosen, terrain)
        variant_bar(form, run.scenario)
    if not (form.comparing and variant):
        results(run)
    elif run.scenario:
        show_comparison(variant, run.scenario, terrain, side)
    else:
        st.html(run.input_errors())
    finish_run(form)


def show_tabs(page: str, tabs: Mapping[str, Callable[[], object]]) -> None:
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
