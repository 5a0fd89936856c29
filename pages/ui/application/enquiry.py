"""A new application: only what the applicant knows, and from it a proposal."""

from functools import partial

import numpy as np
import streamlit as st

from core.files.examples import examples
from core.geodesy import box_around
from core.network.proposals import enquired_base, proposed_application
from core.scenario import Site
from core.scenario.application import Enquiry
from core.terrain import Terrain

from .. import markup, terrain_choice
from ..charts.palette import BLUE, PURPLE
from ..form import Form
from ..inputs.fields import Fields, show_error
from ..inputs.search import take_typed_place
from ..inputs.sites import site_inputs
from ..maps.leaflet import show_map
from ..maps.scene import Marker, Scene, Shape, around
from ..navigation import load
from ..office import tab_office
from ..workspace import workspace

_USUAL_MAST_M = 15


def begin_enquiry(terrain: Terrain) -> None:
    """At the place of the first example, until the applicant names another."""
    first = next(iter(examples("height", terrain).values())).sites[0]
    load(Enquiry(base=Site.taken_from(first, height_m=_USUAL_MAST_M)), example=True)


def _end_enquiry() -> None:
    workspace().forms.pop(Enquiry.page, None)


def _map(form: Form, terrain: Terrain) -> None:
    site, radius_m = form.point("base."), 1000 * form["radius_km"]
    rim = around(site, np.arange(0, 361, 4), radius_m)
    markers = [Marker(site, "S", "Standort der Basisstation", BLUE, "site")]
    scene = Scene(
        terrain, box_around(site, 1.3 * radius_m), markers, [Shape(rim, "#ffffff", 4.5), Shape(rim, PURPLE, 2.5)]
    )
    view = terrain.info.identity, radius_m, form["base.name"]
    show_map(scene, "enquiry-map", view, lambda handle, point: form.move("base.", point), height=520)


def show_enquiry(form: Form, terrain: Terrain) -> None:
    st.html('<h1 class="fp-title">Neuer Antrag</h1>')
    questions, place = st.columns([2, 3], gap="medium")
    with questions, st.container(gap="xsmall", key="enquiry"):
        fields = Fields(form, terrain)
        fields.row("applicant")
        st.html(markup.heading("Wo steht die Antenne?"))
        site_inputs(fields, "base.")
        st.html(markup.heading("Was soll das Netz können?"))
        fields.row("frequency_mhz", "radius_km")
        fields.row("vehicle_count", "portable_count")
        fields.field("digital", label="Digital (DMR)")
        fields.forget_hidden_errors()
        enquiry, errors = form.validate()
        if isinstance(enquiry, Enquiry):
            tiles = terrain_choice.needed_tiles([enquired_base(enquiry)], all_directions=True)
            terrain_choice.offer_tiles(tiles, "enquiry")
        with st.container(horizontal=True, gap="xsmall"):
            asked = st.button("Vorschlag rechnen", "enquiry-submit", type="primary")
            st.button("Abbrechen", on_click=_end_enquiry)
        if asked and not take_typed_place(fields, "base.search", partial(form.move, "base.")):
            errors = {"base.search": "Bitte oben einen Treffer für den Ort wählen, oder das Suchfeld leeren."}
            show_error(errors["base.search"])
        if asked and isinstance(enquiry := form.validate()[0], Enquiry) and not errors:
            with st.spinner("Der Vorschlag wird gerechnet …"):
                load(proposed_application(enquiry, terrain, tab_office(terrain)))
            _end_enquiry()
            st.rerun()
    with place:
        _map(form, terrain)
