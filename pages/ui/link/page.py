"""Punkt-zu-Punkt."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from core.commands.catalogue import LINK
from core.errors import PlanningError
from core.files.examples import examples
from core.geodesy import Point
from core.link.result import ROLES, LinkResult, compute_link, swapped
from core.link.steps import link_steps
from core.scenario import LinkScenario

from .. import markup
from ..antenna_tab import antenna_tab
from ..charts.screen import show_chart, show_charts
from ..form import Form
from ..frame import Run, show_tabs
from ..inputs.antennas import antenna_inputs
from ..inputs.fields import Fields
from ..inputs.sites import paper_profile_inputs, site_inputs
from ..layout import PICTURE_HEIGHT, click_target, show_steps, show_warnings
from ..lists import list_tab
from ..maps.leaflet import show_map
from . import view as link_view
from .charts import level_chart, mast_chart, section_chart


def _swap(form: Form) -> None:
    scenario, errors = form.validate()
    if isinstance(scenario, LinkScenario) and not errors:
        form.untouched_example = True  # nothing is lost, so there is nothing to restore
        form.load(swapped(scenario), form.origin)


def _tangent_inputs(fields: Fields) -> None:
    fields.row("tangents")
    fields.row("measured_loss_db", placeholder="keine Messung")


def inputs(fields: Fields) -> None:
    st.html(markup.heading("Funkstrecke"))
    fields.row("frequency_mhz", "power_w", placeholder="beantragt")
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        fields.field("priority")
        st.button(
            "Enden tauschen",
            icon=":material/swap_vert:",
            type="tertiary",
            on_click=_swap,
            args=(fields.form,),
            disabled=fields.has_error(""),
        )
    for end, title in (("tx", "Sender T"), ("rx", "Empfänger R")):
        st.html(markup.heading(title))
        site_inputs(fields, f"{end}.")
        antenna_inputs(fields, f"{end}.", along_path=True)
    st.html(markup.heading("Weiteres"))
    fields.fold(
        "levels",
        "Pegel und Dämpfungsglied",
        lambda: fields.rows("receive_level_dbm", "fade_margin_db", "attenuator_db"),
    )
    fields.fold("tangents", "Tangenten und Messwert", lambda: _tangent_inputs(fields))
    paper_profile_inputs(fields)


def _tabs(result: LinkResult, run: Run) -> dict[str, Callable[[], None]]:
    info = run.terrain.info

    def levels() -> None:
        show_chart(level_chart(result), "levels", info)
        st.html(link_view.tangent_table(result))

    def masts() -> None:
        studies = link_view.mast_studies(result)
        st.html(link_view.mast_table(studies))
        show_charts([mast_chart(study) for study in studies], "mast", info)

    def verdicts() -> None:
        st.html(link_view.verdicts(result))

    return {
        "Beurteilung": verdicts,
        "Pegel und Beugung": levels,
        "Masthöhe": masts,
        "Antennen": lambda: antenna_tab(link_view.antennas(result)),
        "Rechenweg": lambda: show_steps(link_steps(result), result.readings),
    }


def results(run: Run) -> None:
    form, terrain, result = run.form, run.terrain, None
    try:
        if isinstance(run.scenario, LinkScenario):
            result = compute_link(run.scenario, terrain)
        st.html(markup.answer(link_view.answer(result), len(result.warnings)) if result else run.input_errors())
    except PlanningError as error:
        st.html(run.no_result(error))
    section, place = st.columns([13, 7])
    if result:
        with section:
            show_chart(section_chart(result, PICTURE_HEIGHT), "section", terrain.info)
    with place, st.container(gap="xsmall"):
        target = click_target("link", {"rx": ROLES["rx"], "tx": ROLES["tx"]})

        def moved(handle: str, point: Point) -> None:
            form.move(f"{handle or target}.", point)

        tx, rx = ((form.point(f"{end}."), form[f"{end}.name"]) for end in ROLES)
        show_map(
            link_view.scene(tx, rx, result, terrain),
            "link-map",
            (form.revision, terrain.info.identity),
            moved,
            height=PICTURE_HEIGHT - 44,
            padding=45,
        )
    show_warnings(result.warnings if result else ())
    cases = partial(list_tab, LINK, terrain, lambda: examples("link", terrain).values(), lambda record: record)
    show_tabs("link", (_tabs(result, run) if result else {}) | {"Liste": cases})
