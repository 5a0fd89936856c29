"""The inputs of Wirksame Höhe."""

from contextlib import suppress

import streamlit as st

from core.errors import PlanningError
from core.height.compute import aimed
from core.methods import bfv
from core.scenario import HeightScenario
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


def _service_inputs(fields: Fields) -> None:
    area_inputs(fields)
    fields.row("mobiles.power_w", "mobiles.gain_dbd", placeholder="keine")
    fields.row("mobiles.height_m", "mobiles.frequency_mhz", placeholder="wie Station")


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
