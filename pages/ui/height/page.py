"""Wirksame Höhe."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import streamlit as st

from core.commands.height import HEIGHT
from core.errors import InputError, PlanningError, UnknownTerrainError
from core.files.examples import examples
from core.geodesy import Point, destination
from core.height import Survey, compute_survey
from core.height.findings import RANGES
from core.propagation.curves import CURVES
from core.propagation.height_steps import CORRECTION_VALUES
from core.scenario import HeightScenario

from .. import markup
from ..antenna_tab import antenna_tab
from ..charts.screen import show_chart, show_charts
from ..frame import Run, show_tabs
from ..layout import PICTURE_HEIGHT, click_target, show_steps, show_warnings
from ..lists import list_tab
from ..maps.leaflet import show_map
from ..tables import show_sheet
from . import view
from .charts import correction_chart, curves_chart, limit_chart, profile_chart, survey_charts
from .inputs import shown_distance_km


def _tabs(survey: Survey, run: Run) -> dict[str, Callable[[], None]]:
    info, chosen = run.terrain.info, survey.chosen

    def directions() -> None:
        show_charts(survey_charts(survey), "survey", info)
        show_sheet("richtungen", view.direction_sheet(survey), info)

    def limits() -> None:
        st.html(view.verdicts(survey))
        if survey.binding:
            picture, table = st.columns([2, 3])
            with picture:
                show_chart(limit_chart(survey), "limits", info)
            with table:
                show_sheet("erp-grenzen", view.limit_sheet(survey), info)

    def fields() -> None:
        st.html(
            markup.notice("warning", chosen)
            if isinstance(chosen, str)
            else markup.notice("info", view.curves_note(chosen))
        )
        if not isinstance(chosen, str) and (figure := curves_chart(chosen)):
            show_chart(figure, "curves", info)
            st.html(
                markup.caption("Die Karte oben zeigt beide Weiten rundum, wenn dort „Reichweiten“ gewählt ist.")
                + markup.readings([CURVES, RANGES])
            )

    def correction() -> None:
        if isinstance(chosen, str):
            st.html(markup.notice("warning", chosen))
        else:
            show_chart(correction_chart(chosen), "correction", info)
            st.html(
                markup.caption("Die Korrektur wird von der Feldstärke abgezogen.")
                + markup.readings([CORRECTION_VALUES])
            )

    return {
        "Alle Richtungen": directions,
        "Beurteilung § 11": limits,
        "Feldstärke": fields,
        "Δh-Korrektur": correction,
        "Antenne": lambda: antenna_tab([view.antenna(survey.scenario)]),
        "Rechenweg": lambda: show_steps(view.steps(survey), survey.readings),
    }


def _map(run: Run, survey: Survey | None) -> None:
    form = run.form
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        topic = st.selectbox(
            "Karte zeigt", view.MAP_TOPICS, key="height-topic", label_visibility="collapsed", filter_mode=None
        )
        target = click_target("height", {"end": "Endpunkt", "site": "Standort"})

    def moved(handle: str, point: Point) -> None:
        if (handle or target) == "site":
            form.move("tx.", point)
        else:
            with suppress(InputError):  # dropped on the site, or half a continent away: the marker jumps back
                form.aim("tx.", point)

    site = form.point("tx.")
    end = destination(site, form["direction_deg"], 1000 * (shown_distance_km(form) or 0))
    scene = view.scene(site, form["tx.name"], end, survey, topic, run.terrain)
    shown = form.revision, run.terrain.info.identity, topic == view.RANGES, form.typed_distances
    show_map(scene, "height-map", shown, moved, height=PICTURE_HEIGHT - 48, padding=14)


def results(run: Run) -> None:
    terrain, survey = run.terrain, None
    try:
        if isinstance(run.scenario, HeightScenario):
            found = compute_survey(run.scenario, terrain)
            if not found.known:
                raise UnknownTerrainError(str(found.chosen))
            survey = found
        st.html(markup.answer(view.answer(survey), len(survey.warnings)) if survey else run.input_errors())
    except PlanningError as error:
        st.html(run.no_result(error))
    profile, place = st.columns([11, 9])
    with profile:
        if survey and isinstance(survey.chosen, str):
            st.html(markup.notice("warning", survey.chosen))
        elif survey and not isinstance(survey.chosen, str):
            show_chart(profile_chart(survey.chosen, PICTURE_HEIGHT), "profile", terrain.info)
    with place, st.container(gap="xsmall"):
        _map(run, survey)
    show_warnings(survey.warnings if survey else ())
    cases = partial(list_tab, HEIGHT, terrain, lambda: examples("height", terrain).values(), lambda record: record)
    show_tabs("height", (_tabs(survey, run) if survey else {}) | {"Liste": cases})
