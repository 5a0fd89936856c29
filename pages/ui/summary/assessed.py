"""The tab's assessment of an application. A member that did not change is not computed again."""

import time

import streamlit as st

from core.network.assessment import NetworkAssessment
from core.scenario.application import Application
from core.terrain import Terrain

from ..office import tab_office

_PROGRESS_AFTER_S = 0.5


def assessed(application: Application, terrain: Terrain) -> NetworkAssessment:
    """With its members judged; that shows its progress where it takes long."""
    office, place, due = tab_office(terrain), st.empty(), time.monotonic() + _PROGRESS_AFTER_S
    basis, known = st.session_state.get("judged_members", (None, {}))
    if basis != (terrain.cache_key, office):
        known = {}
    st.session_state["judged_members"] = (terrain.cache_key, office), known

    def progress(share: float) -> None:
        if time.monotonic() > due:
            place.progress(share, "Die Teile des Antrags werden geprüft")

    network = NetworkAssessment(application, terrain, office, known, progress)
    if network.members:
        place.empty()
    return network
