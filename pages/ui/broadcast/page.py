"""Rundfunk E.R.P."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.broadcast.reception import Reception, kathrein_case, link_to, receiving_point, scenario_of_case
from core.broadcast.study import Study
from core.commands.broadcast import BROADCAST
from core.coverage import Coverage
from core.coverage.classes import class_levels_dbuv_m
from core.errors import InputError, PlanningError
from core.files import coverage_maps
from core.files.examples import examples
from core.geodesy import Point, destination
from core.propagation import MODELS
from core.propagation.paths import Path
from core.scenario import BroadcastCase, BroadcastScenario
from core.terrain import Terrain

from .. import markup
from ..antenna_tab import antenna_tab
from ..charts.screen import show_chart
from ..frame import Run, open_page, show_tabs
from ..inputs.fields import Fields
from ..layout import PICTURE_HEIGHT, click_target, show_steps
from ..lists import list_tab
from ..maps.leaflet import show_map
from ..tables import show_sortable_sheet
from . import view
from .charts import field_chart, path_chart, sheet_7_chart
from .converter import converter
from .inputs import shown_transmitter

_PROGRESS_AFTER_S = 0.5
_FORMATS = {
    "GeoTIFF": ("tif", "image/tiff"),
    "KMZ": ("kmz", "application/vnd.google-earth.kmz"),
    "GeoJSON": ("geojson", "application/geo+json"),
}


def _export(name: str, scenario: BroadcastScenario, terrain: Terrain) -> bytes:
    """Computes anew from cached paths, so that no session has to hold its map in memory."""
    study = Study(scenario, terrain)
    if isinstance(coverage := study.coverage, PlanningError):
        raise coverage
    if name == "GeoTIFF":
        return coverage_maps.geotiff(coverage, terrain.info)
    if name == "KMZ":
        return coverage_maps.kmz(coverage, study.classes(coverage), terrain.info)
    return coverage_maps.geojson(coverage, class_levels_dbuv_m(study.threshold_dbuv_m), terrain.info)


def _receiver_tab(study: Study) -> None:
    known = {index: point for index, point in enumerate(study.points) if isinstance(point, Path)}
    if not known:
        st.html(markup.notices("warning", dict.fromkeys(map(str, study.points))))
        return
    index = max(known, key=lambda index: study.model.field_dbuv_m(known[index]) or 0)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(
            markup.caption(
                f"Pfad vom stärksten Sender, {study.scenario.transmitter_name(index)}. Ein Klick in die Karte "
                "setzt den Empfangsort."
            )
        )
        if st.button("In Punkt-zu-Punkt öffnen", icon=":material/sync_alt:"):
            open_page(link_to(known[index].case, receiving_point(study.scenario)))
    show_chart(path_chart(known[index], 380), "section", study.terrain.info)


def _places_tab(study: Study) -> None:
    if isinstance(coverage := study.coverage, PlanningError):
        st.html(markup.notice("warning", f"Keine Karte. {coverage}"))
        return
    show_sortable_sheet("orte", view.place_sheet(study, coverage), study.terrain.info)
    st.html(markup.caption(view.places_note(study)))


def _kathrein_tab(study: Study) -> None:
    if isinstance(reception := study.reception, PlanningError):
        st.html(markup.notice("warning", str(reception)))
        return
    table, curve = st.columns(2, gap="medium")
    table.html(view.loss_table(reception.result))
    with curve:
        show_chart(sheet_7_chart(reception), "sheet-7", study.terrain.info if reception.direction else None)


def _tabs(study: Study, shown: int) -> dict[str, Callable[[], None]]:
    return {
        "Geländeschnitt": partial(_receiver_tab, study),
        "Orte": partial(_places_tab, study),
        "Tabelle und Blatt 7": partial(_kathrein_tab, study),
        "Antenne": lambda: antenna_tab([view.antennas(study)[shown]]),
        "Rechenweg": lambda: show_steps(view.steps(study), study.readings),
    }


def _map_controls(run: Run) -> str:
    fields = Fields(run.form, run.terrain)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        fields.field("model", label_visibility="collapsed", format_func=lambda model: f"Modell {MODELS[model].label}")
        fields.field("map_style", label_visibility="collapsed")
        return click_target("broadcast", {"receiver": "Empfangsort", "transmitter": "Sender"})


def _map(run: Run, study: Study | None, target: str) -> None:
    form = run.form

    def moved(handle: str, point: Point) -> None:
        if (handle or target) == "receiver":
            with suppress(InputError):  # dropped on the transmitter, or half a continent away: the marker jumps back
                form.aim("transmitters.0.", point)
        else:
            form.move(f"transmitters.{handle or shown_transmitter(form)}.", point)

    sites = [(Point(tx["lat"], tx["lon"]), tx["name"]) for tx in form["transmitters"]]
    receiver = destination(sites[0][0], form["direction_deg"], 1000 * form["distance_km"])
    scene = view.scene(sites, receiver, form["radius_km"], study, run.terrain)
    show_map(
        scene,
        "broadcast-map",
        (form.revision, run.terrain.info.identity, form["radius_km"]),
        moved,
        height=PICTURE_HEIGHT - 48,
    )


def _progress_in(place: DeltaGenerator) -> Callable[[float], None]:
    """Quick maps show no bar."""
    due = time.monotonic() + _PROGRESS_AFTER_S

    def report(share: float) -> None:
        nonlocal due
        if time.monotonic() > due:
            place.progress(share, "Die Karte wird berechnet")
            due = time.monotonic() + 0.15

    return report


def _list_tab(run: Run) -> None:
    def kathrein_examples() -> list[BroadcastScenario]:
        found = examples("broadcast", run.terrain).values()
        return [example for example in found if isinstance(example, BroadcastScenario) and not example.use_terrain]

    def to_scenario(case: BroadcastCase) -> BroadcastScenario:
        return scenario_of_case(case, run.form.point("transmitters.0."))

    list_tab(BROADCAST, run.terrain, lambda: map(kathrein_case, kathrein_examples()), to_scenario)


def _answer(run: Run, study: Study | None, map_warnings: list[str]) -> str:
    if not study:
        return run.input_errors()
    if not isinstance(study.reception, Reception):
        return run.no_result(study.reception)
    return markup.answer(view.answer(study, study.reception), len({*study.point_warnings, *map_warnings}))


def _point_figures(study: Study) -> None:
    if isinstance(study.reception, Reception) or any(isinstance(point, Path) for point in study.points):
        st.html(view.point_table(study))  # otherwise it would only repeat the answer's error
    if isinstance(reception := study.reception, Reception):
        show_chart(
            field_chart(reception, PICTURE_HEIGHT - 95), "field", study.terrain.info if reception.direction else None
        )


def _map_downloads(study: Study) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.html(markup.caption("Karte als"), width="content")
        stem = "versorgung" if study.terrain.info.real else "versorgung-uebungsgelaende"
        for name, (suffix, mime) in _FORMATS.items():
            content = partial(_export, name, study.scenario, study.terrain)
            st.download_button(name, content, f"{stem}.{suffix}", mime, on_click="ignore", icon=":material/download:")


def results(run: Run) -> None:
    """What needs no map comes first, so that it never waits for one."""
    head = st.container()
    place, side = st.columns([3, 2])
    frame, bar = place.container(gap="xsmall"), place.empty()
    figures = side.container(gap=None)
    area, at_point = figures.container(), figures.container(gap="xsmall")
    notes = st.container()
    study = Study(run.scenario, run.terrain, _progress_in(bar)) if isinstance(run.scenario, BroadcastScenario) else None

    # Until the map is there, the answer counts the last one's warnings, which keeps its sentence from flickering.
    answer = head.html(_answer(run, study, st.session_state.get("map_warnings", [])))
    with frame:
        target = _map_controls(run)
    if study:
        with at_point:
            _point_figures(study)
    tabs = _tabs(study, shown_transmitter(run.form)) if study else {}
    show_tabs("broadcast", tabs | {"Umrechner": converter, "Liste": partial(_list_tab, run)})

    with frame:
        _map(run, study, target)
    bar.empty()
    if not study:
        return
    st.session_state.map_warnings = study.map_warnings
    answer.html(_answer(run, study, study.map_warnings))
    frame.html(markup.caption(view.model_note(study)))
    if isinstance(study.coverage, Coverage):
        area.html(markup.heading(view.area_note(study, study.coverage)))
        with at_point:
            _map_downloads(study)
    if study.warnings:
        notes.html(markup.notices("warning", study.warnings))
