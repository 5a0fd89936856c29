"""The inputs of Punkt-zu-Punkt."""

import streamlit as st

from core.link.compute import swapped
from core.scenario import LinkScenario

from .. import markup
from ..form import Form
from ..inputs.antennas import antenna_inputs
from ..inputs.fields import Fields
from ..inputs.sites import paper_profile_inputs, site_inputs
from .relay import remove_button


def _swap(form: Form) -> None:
    scenario, errors = form.validate()
    if isinstance(scenario, LinkScenario) and not errors:
        form.apply(swapped(scenario).model_dump(mode="json", warnings=False))
        form.revision += 1


def _tangent_inputs(fields: Fields) -> None:
    fields.row("tangents")
    fields.row("measured_loss_db", placeholder="keine Messung")


def _relay_inputs(fields: Fields) -> None:
    fields.row("relay.lat", "relay.lon", placeholder="kein Relais")
    fields.row("relay.name", placeholder="frei wählbar")
    with fields.side_by_side("relay.height_m"):
        fields.field("relay.height_m", label="Höhe über Grund (m)")
        fields.field("relay.ground_m", placeholder="laut Gelände")
    fields.row("relay.gain_dbd", "relay.beamwidth_h_deg", placeholder="Rundstrahler")
    fields.row("relay.loss_db", "relay.power_w", placeholder="nach § 10")
    fields.row("relay.search_km")
    if fields.form["relay.lat"] is not None or fields.form["relay.lon"] is not None:
        remove_button(fields.form, "relay-remove-fold")


def _level_inputs(fields: Fields) -> None:
    fields.rows("receive_level_dbm", "fade_margin_db", "attenuator_db")
    fields.row("return_frequency_mhz", placeholder="dieselbe")
    fields.field("continuous")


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
    fields.fold("levels", "Pegel, zweite Frequenz, Dauerträger", lambda: _level_inputs(fields))
    fields.fold("relay", "Relais", lambda: _relay_inputs(fields))
    fields.fold("tangents", "Tangenten und Messwert", lambda: _tangent_inputs(fields))
    paper_profile_inputs(fields)
