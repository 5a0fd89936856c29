"""Wirksame Höhe. § 8 is checked last, so that nothing else waits for it."""

from collections import deque
from contextlib import suppress

import streamlit as st

from core.errors import InputError, PlanningError
from core.geodesy import Point, destination
from core.height import Survey
from core.height.assessment import HeightAssessment
from core.height.remedies import all_remedies, needs_remedy, quick_remedies
from core.interference.check import Compatibility
from core.interference.remedies import has_conflict
from core.methods import bfv

from .. import markup
from ..charts.screen import show_chart
from ..form import Form
from ..frame import PageRun, show_tabs
from ..layout import PICTURE_HEIGHT, aim_clicks, click_target, show_warnings
from ..maps.leaflet import show_map
from ..office import register_is_quick
from ..remedies import show_remedies
from . import report
from .answer import answer, shows_binding
from .area import CLICK_AREA, area_markers, edit_area
from .charts import profile_chart
from .inputs import shown_direction_deg, shown_distance_km
from .scene import MAP_TOPICS, SERVICE, bare_scene, scene
from .tabs import Later, cases_tab, result_tabs

_USUAL_KM = 10  # keeps the map's scale while a distance is missing
_REMEMBERED_CHECKS = 4  # fewer than the border's cache holds


def _follow_area(form: Form) -> None:
    """A service area that appears brings the map of its coverage, and an empty polygon the drawing."""
    kind = form["service_area.kind"]
    if kind not in ("none", st.session_state.get("height-area-kind")):
        st.session_state["height-topic"] = SERVICE
        if kind == "polygon" and not form["service_area.rings"]:
            aim_clicks(CLICK_AREA)
    st.session_state["height-area-kind"] = kind


def _map(run: PageRun, found: tuple[Survey, HeightAssessment] | None) -> None:
    form = run.form
    _follow_area(form)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        topic = st.selectbox(
            "Karte zeigt", MAP_TOPICS, key="height-topic", label_visibility="collapsed", filter_mode=None
        )
        target = click_target("height", {"end": "Endpunkt", "site": "Standort", CLICK_AREA: "Gebiet"})

    def moved(handle: str, point: Point) -> None:
        if (handle := handle or target) == "site":
            form.move("tx.", point)
        elif handle == "end":
            with suppress(InputError):  # dropped on the site, or half a continent away: the marker jumps back
                form.aim("tx.", point)
        else:
            edit_area(form, handle, point)

    site = form.point("tx.")
    if found:
        picture = scene(*found, topic)
        picture.markers += area_markers(found[0].scenario.service_area, site, editing=target == CLICK_AREA)
    else:
        end = destination(site, shown_direction_deg(form, run.terrain), 1000 * (shown_distance_km(form) or _USUAL_KM))
        picture = bare_scene(site, form["tx.name"], end, run.terrain)
    shown = form.revision, run.terrain.info.identity, form.typed_distances
    show_map(picture, "height-map", shown, moved, height=PICTURE_HEIGHT - 48, padding=14)


def _profile(run: PageRun, survey: Survey, assessment: HeightAssessment) -> None:
    """While another direction is looked at, a button leads back to the binding one."""

    def back() -> None:
        run.form["direction_deg"] = run.form["distance_km"] = None

    binding, chosen = assessment.binding, survey.chosen
    elsewhere = binding and not shows_binding(survey, assessment) and not survey.scenario.paper_profile
    if isinstance(chosen, str):
        st.html(markup.notice("warning", chosen))
    else:
        show_chart(profile_chart(chosen, PICTURE_HEIGHT - (48 if elsewhere else 0)), "profile", run.terrain.info)
    if binding and elsewhere:
        st.button(f"Maßgebliche Richtung {binding.azimuth_deg:.0f}° zeigen", "height-binding", on_click=back)


def _border_key(assessment: HeightAssessment) -> int:
    """Equal where § 8 reads the same ground. With that in the cache, it is too quick to be worth deferring."""
    scenario = assessment.scenario
    paths = scenario.tx.point, bfv.border_range_km(scenario.frequency_mhz)
    return hash((assessment.terrain.cache_key, paths, bool(scenario.mobile_parties) and scenario.service_area))


def _register_key(assessment: HeightAssessment) -> str:
    return check.register.identity if isinstance(check := assessment.compatibility, Compatibility) else ""


def _remedies(form: Form, assessment: HeightAssessment) -> None:
    """Outputs at once. Mast and antenna take a second, so they are searched on request and kept for that case."""
    remedies, remark = quick_remedies(assessment)
    if not (needs_remedy(assessment) or has_conflict(assessment.compatibility)):
        if remedies or remark:
            show_remedies(form, remedies, remark)
        return
    looking = {"direction_deg": 0, "distance_km": 1, "step_deg": 10}
    case = hash((assessment.scenario.replace(**looking), assessment.terrain.cache_key, _register_key(assessment)))
    searched = st.session_state.setdefault("height-searched", {})
    if case in searched:
        if not searched[case]:
            with st.spinner("Antenne und Mast werden gesucht …"):
                searched[case] = all_remedies(assessment)
        show_remedies(form, *searched[case])
        return

    def search() -> None:
        st.session_state["height-searched"] = {case: None}

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        show_remedies(form, remedies, remark)
        st.button(
            "Antenne oder Mast suchen", "height-search", on_click=search, type="tertiary", icon=":material/search:"
        )


def results(run: PageRun) -> None:
    checked: deque[int] = st.session_state.setdefault("height-checked", deque(maxlen=_REMEMBERED_CHECKS))
    found, warnings, so_far = None, [], False
    try:
        if run.scenario:
            survey, assessment = report.compute(run.scenario, run.terrain)
            quick = register_is_quick(assessment.scenario, assessment.office, run.terrain)
            so_far = not quick or _border_key(assessment) not in checked
            found, warnings = (survey, assessment), report.warnings(survey, assessment)
        banner = st.html(markup.answer(answer(*found, so_far=so_far), len(warnings)) if found else run.input_errors())
    except PlanningError as error:
        found, banner = None, st.html(run.no_result(error))
    remedies = st.container()
    picture, place = st.columns([5, 5])
    with picture, st.container(gap="xsmall"):
        if found:
            _profile(run, *found)
    with place, st.container(gap="xsmall"):
        _map(run, found)
    show_warnings(warnings)
    later: Later = []
    tabs = result_tabs(run.form, *found, later, so_far=so_far) if found else {}
    show_tabs("height", tabs | {"Liste": lambda: cases_tab(run.terrain)})
    if not found:
        return
    if so_far:
        banner.html(markup.answer(answer(survey, assessment), len(warnings)))
        checked.append(_border_key(assessment))
    for draw in later:
        draw()
    with remedies:
        _remedies(run.form, assessment)
