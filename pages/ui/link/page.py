"""Punkt-zu-Punkt."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from core.commands.link import LINK
from core.errors import PlanningError
from core.files.examples import examples
from core.geodesy import Point
from core.link import LinkResult, compute_link
from core.link.result import ROLES
from core.link.steps import link_steps
from core.scenario import LinkScenario

from .. import markup
from ..antenna_tab import antenna_tab
from ..charts.screen import show_chart, show_charts
from ..frame import Run, show_tabs
from ..layout import PICTURE_HEIGHT, click_target, show_steps, show_warnings
from ..lists import list_tab
from ..maps.leaflet import show_map
from . import view
from .charts import level_chart, link_chart, mast_chart


def _tabs(result: LinkResult, run: Run) -> dict[str, Callable[[], None]]:
    info = run.terrain.info

    def levels() -> None:
        show_chart(level_chart(result), "levels", info)
        st.html(view.tangent_table(result))

    def masts() -> None:
        studies = view.mast_studies(result)
        st.html(view.mast_table(studies))
        show_charts([mast_chart(study) for study in studies], "mast", info)

    def verdicts() -> None:
        st.html(view.verdicts(result))

    return {
        "Beurteilung": verdicts,
        "Pegel und Beugung": levels,
        "Masthöhe": masts,
        "Antennen": lambda: antenna_tab(view.antennas(result)),
        "Rechenweg": lambda: show_steps(link_steps(result), result.readings),
    }


def results(run: Run) -> None:
    form, terrain, result = run.form, run.terrain, None
    try:
        if isinstance(run.scenario, LinkScenario):
            result = compute_link(run.scenario, terrain)
        st.html(markup.answer(view.answer(result), len(result.warnings)) if result else run.input_errors())
    except PlanningError as error:
        st.html(run.no_result(error))
    section, place = st.columns([13, 7])
    if result:
        with section:
            show_chart(link_chart(result, PICTURE_HEIGHT), "section", terrain.info)
    with place, st.container(gap="xsmall"):
        target = click_target("link", {"rx": ROLES["rx"], "tx": ROLES["tx"]})

        def moved(handle: str, point: Point) -> None:
            form.move(f"{handle or target}.", point)

        tx, rx = ((form.point(f"{end}."), form[f"{end}.name"]) for end in ROLES)
        show_map(
            view.scene(tx, rx, result, terrain),
            "link-map",
            (form.revision, terrain.info.identity),
            moved,
            height=PICTURE_HEIGHT - 44,
            padding=45,
        )
    show_warnings(result.warnings if result else ())
    cases = partial(list_tab, LINK, terrain, lambda: examples("link", terrain).values(), lambda record: record)
    show_tabs("link", (_tabs(result, run) if result else {}) | {"Liste": cases})
