"""The tab "Kanal": one search for all members that share a frequency."""

import streamlit as st

from core.errors import PlanningError
from core.interference.channels import lead_mhz
from core.interference.register import Register
from core.network.assessment import NetworkAssessment
from core.network.channels import Sharers, sharers_of, with_channels_moved
from core.text.numbers import exact

from .. import markup, members
from ..form import Form
from ..interference.channels import channel_search
from ..interference.upload import register_upload
from .inputs import key_of

_NO_REGISTER = "Mit einem Register anderer Funkstellen sucht dieser Reiter einen Kanal für alle Teile einer Frequenz."


def _search(form: Form, network: NetworkAssessment, register: Register, sharers: Sharers) -> None:
    first = sharers.members[0]
    offset_mhz = lead_mhz(sharers.entries) - network.scenarios[first].frequency_mhz

    def take(channel_mhz: float) -> None:
        if present := members.application_in(form).scenarios.get(first):  # it may have moved since the page was drawn
            shift_mhz = channel_mhz - offset_mhz - present.frequency_mhz
            members.edit(form, lambda application: with_channels_moved(application, sharers.members, shift_mhz))
            form.say(f"Übernommen: {exact(channel_mhz)} MHz. „Rückgängig“ nimmt das zurück.")

    with st.container(border=True, gap="xsmall"):
        st.html(markup.caption(f"Für {', '.join(sharers.members)}"))
        key = f"application-{key_of(first)}"
        channel_search(key, sharers.entries, register, network.terrain, take, sharers.own_rows)


def channel_tab(form: Form, network: NetworkAssessment) -> None:
    with st.container():
        register = network.office.register_on(network.terrain)
        if isinstance(register, Register):
            for sharers in sharers_of(network):
                _search(form, network, register, sharers)
        elif isinstance(register, PlanningError):
            st.html(markup.notice("warning", f"Das Register ist nicht lesbar. {register}"))
        else:
            st.html(markup.notice("info", _NO_REGISTER))
    register_upload()
