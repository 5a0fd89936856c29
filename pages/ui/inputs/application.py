"""The application's data of Anlage 1, which no calculation needs."""

import streamlit as st

from core.network.anlage1 import what_is_missing
from core.scenario import HeightScenario, LinkScenario

from .. import markup
from .fields import Fields


def application_inputs(fields: Fields) -> None:
    def draw() -> None:
        scenario, is_link = fields.form.validate()[0], fields.form.record is LinkScenario
        missing = what_is_missing(scenario) if isinstance(scenario, LinkScenario | HeightScenario) else ""
        st.html(markup.caption(f"{missing} Zum Rechnen ist nichts davon nötig."))
        fields.row("application.address", label="Anschrift des Senders" if is_link else None)
        if is_link:
            fields.row("application.rx_address")
        fields.row("application.antenna_type", "application.polarisation")
        fields.row("application.emission", "application.mode")
        fields.row("application.occupancy")
        fields.row("application.selective_call", "application.coordination_wanted")
        if not is_link:
            fields.row("application.mobile_count")

    fields.fold("application", "Antragsdaten (Anlage 1)", draw)
