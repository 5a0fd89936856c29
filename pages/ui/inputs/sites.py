"""Where a station stands, and where a path ends."""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any

import streamlit as st

from core.errors import InputError, quoted
from core.files.paper_profiles import HEADER, paper_profile_text, read_paper_profile
from core.geodesy import Point, destination
from core.link.result import ROLES
from core.methods import bfv
from core.scenario import PaperProfile, Site
from core.terrain import profiles
from core.terrain.places import Place, places
from core.text.coordinates import format_point, parse_pair
from core.text.numbers import exact, german

from .. import markup
from ..form import Form
from ..workspace import workspace
from .fields import Fields

_PAGE_NAMES = {"link": "Punkt-zu-Punkt", "broadcast": "Rundfunk", "height": "Wirksame Höhe"}


@cache
def _place_options(*, real: bool) -> dict[str, Place]:
    options: dict[str, Place] = {}
    for place in places(real=real):
        label = f"{place.name.replace('Sankt ', 'Sankt (St.) ')}, {place.state}"
        options[f"{label}, {german(place.lat, 2)}° N {german(place.lon, 2)}° O" if label in options else label] = place
    return options


def _sites_elsewhere(form: Form) -> Iterator[tuple[str, dict[str, Any]]]:
    for page, other in workspace().forms.items():
        if other is form:
            continue
        stations = {f"Sender {n}": tx for n, tx in enumerate(other.values.get("transmitters", ()), start=1)}
        stations |= {role: other[end] for end, role in ROLES.items() if end in other.values}
        for role, station in stations.items():
            yield f"Von {_PAGE_NAMES[page]}: {station['name'] or role} ({role})", station


def site_inputs(fields: Fields, prefix: str) -> None:
    form = fields.form

    def take(choice: Place | dict[str, Any]) -> None:
        if isinstance(choice, Place):
            form.move(prefix, choice.point, choice.name)
        else:
            with form.keeping_receiver():
                for name in Site.model_fields:
                    form[prefix + name] = choice[name]

    options = {**dict(_sites_elsewhere(form)), **_place_options(real=fields.terrain.info.real)}
    fields.pick(f"{prefix}search", "Ort suchen oder Standort übernehmen", options, take)
    fields.row(f"{prefix}name", placeholder="frei wählbar")
    fields.row(f"{prefix}lat", f"{prefix}lon")
    point = form.point(prefix)
    model_m = profiles.model_height_m(fields.terrain, point)
    ground = "unbekannt" if math.isnan(model_m) else german(model_m, 0, "m")
    st.html(markup.caption(f"{format_point(point)} · Gelände {ground}"))
    fields.row(f"{prefix}height_m", f"{prefix}ground_m", placeholder="laut Gelände")


def end_point_inputs(fields: Fields, prefix: str, label: str, distance_km: float | None) -> None:
    """Direction and distance from the site at `prefix`, or the point that they lead to."""
    form = fields.form
    with fields.side_by_side("direction_deg"):
        fields.field("direction_deg")
        nominal = form["distance_km"] is None and distance_km
        fields.field("distance_km", placeholder=f"{exact(distance_km or 0)} (§ 11)" if nominal else None)

    def take(text: str) -> None:
        if text.strip():
            if not (point := parse_pair(text)):
                raise InputError(f"{quoted(text)} ist kein Koordinatenpaar wie 47,0727; 15,4164.")
            form.aim(prefix, point)

    def take_place(place: Place) -> None:
        form.rejected.pop("end_point", None)
        try:
            form.aim(prefix, place.point)
        except InputError as error:
            form.reject("end_point", place.name, InputError(f"Entfernung: {error}"))

    end: Point = destination(form.point(prefix), form["direction_deg"], 1000 * (distance_km or 0))
    with fields.side_by_side("end_point"):
        fields.text(
            "end_point", f"{label} (Breite; Länge)", f"{exact(round(end.lat, 5))}; {exact(round(end.lon, 5))}", take
        )
    st.html(markup.caption(format_point(end)))
    fields.pick("end_search", f"{label} als Ort suchen", _place_options(real=fields.terrain.info.real), take_place)


def paper_profile_inputs(fields: Fields) -> None:
    form = fields.form

    def take(content: bytes, _: str = "") -> None:
        profile = read_paper_profile(content)
        form["paper_profile"] = profile.model_dump(mode="json")
        if "distance_km" in form:
            needed_km = form["distance_km"] or bfv.nominal_range_km(form["frequency_mhz"]) or math.inf
            if profile.distances_m[-1] / 1000 < needed_km:
                form["distance_km"] = profile.distances_m[-1] / 1000

    def take_text(text: str) -> None:
        if text.strip() in ("", HEADER):
            form["paper_profile"] = None
        else:  # cells pasted from a spreadsheet come with tabs
            header = f"{HEADER}\n" if text.lstrip()[0].isdigit() else ""
            take((header + text).replace("\t", ";").encode())

    def draw() -> None:
        st.html(markup.caption("Ersetzt das Geländemodell auf dieser Strecke. Eine Zeile je Punkt, beginnend bei 0."))
        shown = paper_profile_text(PaperProfile(**form["paper_profile"])) if form["paper_profile"] else HEADER + "\n"
        fields.text("paper_profile", "Eintippen oder einfügen", shown, take_text, area=True, height=140)
        fields.upload("paper_profile_file", "Oder als CSV oder XLSX", take)
        if form["paper_profile"]:
            st.button("Profil entfernen", on_click=take_text, args=("",))

    fields.fold("paper", "Eigenes Profil aus der Karte", draw)
