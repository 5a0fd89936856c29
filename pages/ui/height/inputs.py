"""The inputs of Wirksame Höhe."""

from contextlib import suppress

import streamlit as st

from core.errors import PlanningError
from core.explanation import Party
from core.height.compute import aimed
from core.methods import bfv
from core.scenario import HeightScenario
from core.scenario.height import MOBILE_FIELDS
from core.terrain import Terrain

from .. import markup
from ..form import Form
from ..inputs.antennas import antenna_inputs
from ..inputs.fields import Fields
from ..inputs.sites import end_point_inputs, paper_profile_inputs, site_inputs
from .area import area_inputs


def shown_distance_km(form: Form) -> float | None:
    distance_km: float | None = form["distance_km"] or bfv.default_distance_km(form["frequency_mhz"])
    return distance_km


def shown_direction_deg(form: Form, terrain: Terrain) -> float:
    """North, if none is chosen and the entries give no binding one."""
    with suppress(PlanningError):
        if form["direction_deg"] is None and isinstance(scenario := form.validate()[0], HeightScenario):
            return aimed(scenario, terrain).azimuth_deg
    return float(form["direction_deg"] or 0)


def _class_inputs(fields: Fields, party: Party, title: str) -> None:
    name = MOBILE_FIELDS[party]
    st.html(markup.heading(title))
    fields.row(f"{name}.power_w", f"{name}.gain_dbd", placeholder="keine")
    if fields.form[f"{name}.power_w"] or fields.has_error(name):
        fields.row(f"{name}.height_m", f"{name}.frequency_mhz", placeholder="wie Station")
        fields.row(f"{name}.loss_db")
        fields.row(f"{name}.emission", f"{name}.mode", placeholder="wie Station")
        fields.row(f"{name}.selective_call", placeholder="wie Station")


def _service_inputs(fields: Fields) -> None:
    area_inputs(fields)
    _class_inputs(fields, Party.MOBILES, "Mobilstationen in Fahrzeugen")
    _class_inputs(fields, Party.PORTABLES, Party.PORTABLES)


def inputs(fields: Fields) -> None:
    st.html(markup.heading("Station"))
    site_inputs(fields, "tx.")
    fields.row("frequency_mhz", "power_w", placeholder="beantragt")
    antenna_inputs(fields, "tx.", power_path="power_w")
    with st.container(horizontal=True, gap="xsmall"):
        for path in ("digital", "priority", "continuous"):
            fields.field(path)
    fields.fold("area", "Einsatzgebiet und Mobilstationen", lambda: _service_inputs(fields))
    st.html(markup.heading("Betrachtete Richtung"))
    end_point_inputs(
        fields, "tx.", "Endpunkt", shown_distance_km(fields.form), shown_direction_deg(fields.form, fields.terrain)
    )
    fields.row("step_deg", label="Diagramme: eine Richtung alle")
    paper_profile_inputs(fields)
