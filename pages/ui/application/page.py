"""The start page while an application is open."""

from collections.abc import Callable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.geodesy import Point
from core.network.assessment import NetworkAssessment
from core.terrain import Terrain
from core.terrain.sources import terrain_for

from .. import markup, members
from ..form import Form
from ..frame import finish_run, show_actions, show_tabs, show_title
from ..inputs.fields import Fields
from ..layout import click_target, show_warnings
from ..maps.leaflet import show_map
from ..summary import sheets
from ..summary.answer import answer, class_table, fee_table, point_table
from ..summary.assessed import assessed
from ..summary.scene import POINT_HANDLE, SITE_HANDLE, network_scene
from .channels import channel_tab
from .inputs import add_place, inputs, moved_place
from .report import application_report
from .rows import member_rows, task_rows

_MAP_HEIGHT = 420


def _map(form: Form, network: NetworkAssessment) -> None:
    application = network.application
    target = click_target("application", {"": "nichts", SITE_HANDLE: "Standort", POINT_HANDLE: "Pflichtpunkt"})

    def moved(handle: str, point: Point) -> None:
        kind, _, index = handle.partition("-")
        if kind:
            name = (application.named_sites if kind == SITE_HANDLE else application.points)[int(index)].name
            members.edit(form, lambda present: moved_place(present, kind, name, point))
        elif target:
            add_place(form, target, point)

    view = form.revision, network.terrain.info.identity, len(application.named_sites), len(application.members)
    show_map(network_scene(network), "application-map", view, moved, height=_MAP_HEIGHT, padding=14)


def _results(form: Form, network: NetworkAssessment) -> None:
    said: dict[str, list[str]] = {}
    for name, judged in network.members.items():
        for text in judged.warnings:
            said.setdefault(text, []).append(name)
    warnings = [f"{', '.join(names)}: {text}" for text, names in said.items()]
    st.html(markup.answer(answer(network), len(warnings)))
    place, beside = st.columns([11, 10])
    with beside, st.container(gap="xsmall"):
        member_rows(form, network)
        task_rows(form, network)
    with place, st.container(gap="xsmall"):
        _map(form, network)
        if tables := class_table(network) + point_table(network):
            st.html(tables)
    show_warnings(warnings)

    def html(content: Callable[[NetworkAssessment], str]) -> Callable[[], object]:
        return lambda: st.html(content(network))

    tabs = {"Befunde": html(sheets.finding_table), "Anlage 1": html(sheets.anlage1), "Gebühren": html(fee_table)}
    show_tabs("application", tabs | {"Kanal": lambda: channel_tab(form, network)})


def show_application(form: Form, chosen: Terrain, top: DeltaGenerator) -> None:
    """`top` is the place for the buttons beside the navigation."""
    application = members.application_in(form)
    terrain = terrain_for(application, chosen)
    members.unfold_wanted_field(application.page)
    with st.sidebar:
        inputs(Fields(form, terrain), application)
    with top:
        show_actions(form, terrain, application_report)
    show_title(f"Antrag: {application.title}", form, chosen, terrain)
    if messages := form.messages():
        st.html(markup.notices("bad", messages) + markup.caption("Das Ergebnis erscheint, sobald die Eingabe stimmt."))
    else:
        _results(form, assessed(application, terrain))
    finish_run(form)
