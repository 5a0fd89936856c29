"""The application's data of Anlage 1, which no calculation needs."""

import streamlit as st

from core.network.anlage1 import what_is_missing
from core.scenario import HeightScenario, LinkScenario

from .. import markup
from .fields import Fields


def operation_inputs(fields: Fields, *, with_mobiles: bool) -> None:
    """What holds for the whole network."""
    fields.rows("application.applicant_address", "application.contact", "application.purpose", "application.network")
    fields.row("application.occupancy", "application.busy_minutes")
    fields.rows("application.reasons", "application.coordination_wanted")
    if with_mobiles:
        fields.row("application.mobile_count", "application.portable_count")
        fields.row("application.area_class")


def application_inputs(fields: Fields) -> None:
    def draw() -> None:
        scenario, is_link = fields.form.validate()[0], fields.form.record is LinkScenario
        missing = what_is_missing({"Station": scenario}) if isinstance(scenario, LinkScenario | HeightScenario) else ""
        st.html(markup.caption(f"{missing} Zum Rechnen ist nichts davon nötig."))
        fields.row("application.address", label="Anschrift des Senders" if is_link else None)
        if is_link:
            fields.row("application.rx_address")
            if fields.form["relay.lat"] is not None:
                fields.row("application.relay_address")
        fields.row("application.antenna_type", "application.polarisation")
        fields.row("application.emission", "application.mode")
        fields.rows("application.selective_call", "application.frequency_pending")
        operation_inputs(fields, with_mobiles=not is_link)

    fields.fold("application", "Antragsdaten (Anlage 1)", draw)
