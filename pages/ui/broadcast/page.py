"""Rundfunk E.R.P."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.compute import Reception
from core.broadcast.remedies import remedies
from core.broadcast.service_map import ServiceMap
from core.coverage.classes import class_levels_dbuv_m
from core.errors import InputError, PlanningError
from core.files import coverage_maps
from core.geodesy import Point, destination
from core.propagation import MODELS
from core.scenario import BroadcastScenario
from core.terrain import Terrain

from .. import markup
from ..charts.screen import show_chart
from ..downloads import download
from ..frame import PageRun, show_tabs
from ..inputs.fields import Fields
from ..layout import click_target
from ..maps.leaflet import show_map
from ..maps.scene import Scene
from ..names import file_name
from ..remedies import show_remedies
from . import tables
from .answer import answer
from .charts import direction_chart
from .inputs import shown_transmitter
from .office import tab_office
from .scene import bare_scene, coverage_scene
from .tabs import tabs

MAP_HEIGHT = 490
_CHART_HEIGHT = 270
_PROGRESS_AFTER_S = 1.0
_TRACED = "traced_interferers"
_FORMATS = {"GeoTIFF": "tif", "KMZ": "kmz", "GeoJSON": "geojson"}


def _export(name: str, scenario: BroadcastScenario, terrain: Terrain) -> bytes:
    """Computes anew from cached paths, so that no session has to hold its map in memory."""
    study = BroadcastAssessment(scenario, terrain, tab_office())
    if isinstance(found := study.service_map, PlanningError):
        raise found
    notes = *found.coverage.warnings, tables.interference_note(study), *study.list_doubts
    coverage = replace(found.coverage, warnings=notes)
    if name == "GeoTIFF":
        return coverage_maps.geotiff(coverage, terrain.info, found.usable.needed_dbuv_m if found.usable else None)
    if name == "KMZ":
        return coverage_maps.kmz(coverage, found.classes(scenario.shown_style), terrain.info)
    least_dbuv_m = found.min_field_dbuv_m + float(found.surcharges_db.min())
    kinds = {"unknown": found.undecided, "served": found.served, "disturbed": found.disturbed} if found.usable else None
    return coverage_maps.geojson(coverage, class_levels_dbuv_m(least_dbuv_m), terrain.info, kinds)


def _map_controls(run: PageRun) -> str:
    fields = Fields(run.form, run.terrain)
    with fields.side_by_side("model"):
        fields.field("model", label_visibility="collapsed", format_func=lambda model: f"Modell {MODELS[model].label}")
        fields.field("map_style", label_visibility="collapsed")
    return click_target("broadcast", {"receiver": "Empfangsort", "transmitter": "Sender"})


def _map(run: PageRun, scene: Scene | None, target: str) -> None:
    form = run.form

    def moved(handle: str, point: Point) -> None:
        if (handle or target) == "receiver":
            with suppress(InputError):  # dropped on the transmitter, or half a continent away: the marker jumps back
                form.aim("transmitters.0.", point)
        else:
            form.move(f"transmitters.{handle or shown_transmitter(form)}.", point)

    if not scene:
        sites = [(Point(tx["lat"], tx["lon"]), tx["name"]) for tx in form["transmitters"]]
        receiver = destination(sites[0][0], form["direction_deg"], 1000 * form["distance_km"])
        scene = bare_scene(sites, receiver, form["radius_km"], run.terrain)
    view = form.revision, run.terrain.info.identity, form["radius_km"]
    show_map(scene, "broadcast-map", view, moved, height=MAP_HEIGHT)


def _progress_in(place: DeltaGenerator) -> Callable[[float], None]:
    """Quick maps show no bar."""
    due = time.monotonic() + _PROGRESS_AFTER_S

    def report(share: float) -> None:
        nonlocal due
        st.session_state.get("progress")  # any access lets Streamlit end a run that a newer entry has overtaken
        if time.monotonic() > due:
            place.progress(share, "Die Versorgung wird berechnet")
            due = time.monotonic() + 0.15

    return report


def _answer(run: PageRun, study: BroadcastAssessment, warning_count: int) -> str:
    if (error := study.error) and not isinstance(study.reception, Reception):
        return run.no_result(error)
    return markup.answer(answer(study), warning_count)


def _map_downloads(study: BroadcastAssessment) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.html(markup.caption("Karte als"), width="content")
        stem = "versorgung" if study.terrain.info.real else "versorgung-uebungsgelaende"
        for name, suffix in _FORMATS.items():
            content = partial(_export, name, study.scenario, study.terrain)
            download(name, content, file_name(f"{stem}.{suffix}"), key=f"map-{suffix}")


def results(run: PageRun) -> None:
    """What needs no map comes first. New interferers take a run of their own, which shows the map without them."""
    head = st.container()
    left, right = st.columns([3, 2])
    frame, bar = left.container(gap="xsmall"), left.empty()
    with right.container(gap="xsmall"):
        target = _map_controls(run)
        ways, summary, curve = st.container(gap="xsmall"), st.container(), st.container()
    notes = st.container()
    if not isinstance(run.scenario, BroadcastScenario):
        head.html(run.input_errors())
        show_tabs("broadcast", tabs(run, None))
        with frame:
            _map(run, None, target)
        return
    study = BroadcastAssessment(run.scenario, run.terrain, tab_office(), _progress_in(bar))
    if study.network.interfered and st.session_state.get(_TRACED) != study.interference_key:
        head.html(
            markup.notice("info", "Die Störer werden gerechnet. Die Karte zeigt vorerst die Versorgung ohne sie.")
        )
        plain = study.undisturbed
        with frame:
            _map(run, coverage_scene(plain, plain.service_map), target)
        study.service_map  # noqa: B018 (fills the caches, with progress)
        st.session_state[_TRACED] = study.interference_key
        st.rerun()
    goals = study.goals
    # Until the map is there, the answer counts the last one's warnings, which keeps its sentence from flickering.
    count = len(study.point_warnings) + st.session_state.get("map_warning_count", 0)
    said = head.html(_answer(run, study, count))
    found, remark = remedies(study)
    with ways:
        if goals:
            st.html(tables.goal_notices(goals))
        if found or remark:
            show_remedies(run.form, found, remark)
    if not study.error:
        with curve:
            show_chart(direction_chart(study, _CHART_HEIGHT), "field", None if study.on_plain else run.terrain.info)
    show_tabs("broadcast", tabs(run, study))

    with frame:
        _map(run, coverage_scene(study, study.service_map), target)
    warnings, service_map = study.warnings, study.service_map
    bar.empty()
    st.session_state.map_warning_count = len(warnings) - len(study.point_warnings)
    said.html(_answer(run, study, len(warnings)))
    if isinstance(service_map, ServiceMap):
        summary.html(tables.coverage_summary(study, service_map))
        with frame:
            _map_downloads(study)
    notes.html(markup.caption(tables.model_note(study)) + markup.notices("warning", warnings))
