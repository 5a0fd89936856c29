"""Where a station stands, and where a path ends."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import streamlit as st

from core.errors import InputError, PlanningError, quoted
from core.files.paper_profiles import HEADER, paper_profile_text, read_profile
from core.geodesy import Point, destination
from core.link.result import ROLES
from core.methods import bfv
from core.scenario import PaperProfile, Site
from core.terrain import profiles
from core.terrain.summit import highest_point
from core.text.coordinates import format_point, parse_position, swapped_onto
from core.text.numbers import brief, exact, german

from .. import markup
from ..events import unless_vanished
from ..form import Form
from ..site_lists import site_list_inputs
from ..workspace import workspace
from .fields import Fields, show_error
from .search import search_field

_PAGE_NAMES = {"link": "Punkt-zu-Punkt", "broadcast": "Rundfunk", "height": "Wirksame Höhe"}
_SWAPPED = "Breite und Länge sind wohl vertauscht: Nur {} liegt auf dem Gelände."
_SUMMIT_RADII_M = (50, 100, 250, 500, 1000, 2000, 5000)


def _sites_elsewhere(form: Form) -> Iterator[tuple[str, dict[str, Any]]]:
    for page, other in workspace().forms.items():
        if other is form:
            continue
        stations = {f"Sender {n}": tx for n, tx in enumerate(other.values.get("transmitters", ()), start=1)}
        stations |= {role: other[end] for end, role in ROLES.items() if end in other.values}
        for role, station in stations.items():
            yield f"Von {_PAGE_NAMES[page]}: {station['name'] or role} ({role})", station


def _swapped(fields: Fields, point: Point) -> Point | None:
    return swapped_onto(point, lambda each: not math.isnan(profiles.model_height_m(fields.terrain, each)))


def _summit_inputs(fields: Fields, prefix: str) -> None:
    form, key = fields.form, fields.key(f"{prefix}summit")

    @unless_vanished
    def climb() -> None:
        radius_m = st.session_state[key]
        try:
            summit = highest_point(fields.terrain, form.point(prefix), radius_m)
        except PlanningError as error:
            form.remark = str(error)
            return
        if summit.distance_m:
            form.move(prefix, summit.point)
        form.remark = f"{summit.summary(radius_m)} {form.remark}"
        st.session_state[fields.key(f"{prefix}more")] = False

    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        st.selectbox(
            "Im Umkreis von",
            _SUMMIT_RADII_M,
            _SUMMIT_RADII_M.index(500),
            lambda radius_m: brief(radius_m, "m") if radius_m < 1000 else brief(radius_m / 1000, "km"),
            key,
            filter_mode=None,
            persist_state="session",
        )
        st.button("Zum höchsten Punkt", f"{key}-go", on_click=climb, icon=":material/landscape:")


def _more(fields: Fields, prefix: str) -> None:
    """Left out of a run until it is first opened. Then it stays, as an upload may be on its way."""
    form, key = fields.form, fields.key(f"{prefix}more")

    def take(station: dict[str, Any]) -> None:
        form.apply({f"{prefix}name": "", f"{prefix}ground_m": None})  # replaced, which needs no notice
        form.move(prefix, Point(station["lat"], station["lon"]), station["name"])
        form.apply({prefix + name: station[name] for name in Site.model_fields})
        st.session_state[key] = False

    opened = st.session_state.setdefault("opened_site_menus", set())
    with (menu := st.popover("Mehr", key=key, on_change="rerun")):
        if menu.open or key in opened:
            opened.add(key)
            with st.container(width=340):
                _summit_inputs(fields, prefix)
                if elsewhere := dict(_sites_elsewhere(form)):
                    fields.pick(f"{prefix}elsewhere", "Standort einer anderen Seite übernehmen", elsewhere, take)
                site_list_inputs(fields.key(f"{prefix}site_list"))


def _offer_swap(fields: Fields, name: str, swapped: Point, take: Callable[[Point], None]) -> None:
    st.button(
        "Breite und Länge tauschen", fields.key(name), on_click=take, args=(swapped,), icon=":material/swap_horiz:"
    )


def site_inputs(fields: Fields, prefix: str) -> None:
    form = fields.form

    @unless_vanished
    def swap(swapped: Point) -> None:
        form.move(prefix, swapped, typed=True)

    @unless_vanished
    def take_hit(point: Point, name: str) -> None:
        form.move(prefix, point, name, typed=not name)

    on_map = {"broadcast": "transmitter", "height": "site"}.get(form.record.page, prefix.rstrip("."))
    with st.container(key=f"finder-{fields.key(prefix)}"):
        search_field(fields, f"{prefix}search", "Ort suchen", take_hit, on_map)
        _more(fields, prefix)
    fields.row(f"{prefix}name", placeholder="frei wählbar")
    fields.row(f"{prefix}lat", f"{prefix}lon")
    point = form.point(prefix)
    model_m = profiles.model_height_m(fields.terrain, point)
    ground = "unbekannt" if math.isnan(model_m) else german(model_m, 0, "m")
    st.html(markup.caption(f"{format_point(point)} · Gelände {ground}"))
    if swapped := _swapped(fields, point):
        show_error(_SWAPPED.format(format_point(swapped)))
        _offer_swap(fields, f"{prefix}swap", swapped, swap)
    fields.row(f"{prefix}height_m", f"{prefix}ground_m", placeholder="laut Gelände")


def end_point_inputs(
    fields: Fields, prefix: str, label: str, distance_km: float | None, binding_deg: float = 0
) -> None:
    """Direction and distance from the site at `prefix`, or the point that they lead to.

    `binding_deg` stands in for an empty direction.
    """
    form = fields.form
    direction_deg = binding_deg if (follows := form["direction_deg"] is None) else form["direction_deg"]
    with fields.side_by_side("direction_deg"):
        fields.field("direction_deg", placeholder=f"{exact(binding_deg)} (maßgeblich)" if follows else None)
        nominal = form["distance_km"] is None and distance_km
        cited = " (§ 11)" if bfv.nominal_range_km(form.values.get("frequency_mhz") or 0) else ""
        fields.field("distance_km", placeholder=f"{exact(distance_km or 0)}{cited}" if nominal else None)

    def take(text: str) -> None:
        if text.strip():
            if not (position := parse_position(text)):
                raise InputError(f"{quoted(text)} ist kein Koordinatenpaar wie 47,0727; 15,4164.")
            if swapped := _swapped(fields, position.point):
                st.session_state[fields.key("end_typed")] = text, swapped
                raise InputError(_SWAPPED.format(format_point(swapped)))
            form.aim(prefix, position.point)
            form.remark = position.remark or form.remark

    def take_place(point: Point, name: str = "") -> None:
        form.rejected.pop("end_point", None)
        try:
            form.aim(prefix, point)
        except InputError as error:
            form.reject("end_point", name or format_point(point), InputError(f"Entfernung: {error}"))

    end: Point = destination(form.point(prefix), direction_deg, 1000 * (distance_km or 0))
    with fields.side_by_side("end_point"):
        fields.text(
            "end_point", f"{label} (Breite; Länge)", f"{exact(round(end.lat, 5))}; {exact(round(end.lon, 5))}", take
        )
    st.html(markup.caption(format_point(end)))
    typed, swapped = st.session_state.get(fields.key("end_typed"), (None, end))
    if "end_point" in form.rejected and form.rejected["end_point"][0] == typed:
        _offer_swap(fields, "end_swap", swapped, take_place)
    on_map = "receiver" if form.record.page == "broadcast" else "end"
    search_field(fields, "end_search", f"{label} als Ort suchen", take_place, on_map)


def paper_profile_inputs(fields: Fields) -> None:
    form = fields.form

    def take(content: bytes, _: str = "") -> None:
        profile, remarks = read_profile(content)
        form["paper_profile"] = profile.model_dump(mode="json")
        st.session_state[fields.key("paper_remarks")] = form["paper_profile"], remarks
        if "distance_km" in form:
            needed_km = form["distance_km"] or bfv.default_distance_km(form["frequency_mhz"]) or math.inf
            if profile.distances_m[-1] / 1000 < needed_km:
                form["distance_km"] = profile.distances_m[-1] / 1000

    def take_text(text: str) -> None:
        if text.strip() in ("", HEADER):
            form["paper_profile"] = None
        else:
            take(text.encode())

    def draw() -> None:
        st.html(markup.caption("Ersetzt das Geländemodell auf dieser Strecke. Eine Zeile je Punkt, beginnend bei 0."))
        shown = paper_profile_text(PaperProfile(**form["paper_profile"])) if form["paper_profile"] else HEADER + "\n"
        fields.text("paper_profile", "Eintippen oder einfügen", shown, take_text, area=True, height=140)
        fields.upload("paper_profile_file", "Oder als CSV oder XLSX, auch aus QGIS", take)
        read, remarks = st.session_state.get(fields.key("paper_remarks"), (None, []))
        if remarks and read == form["paper_profile"]:
            st.html(markup.notices("info", remarks))
        if form["paper_profile"]:
            st.button("Profil entfernen", on_click=take_text, args=("",))

    fields.fold("paper", "Eigenes Profil aus der Karte", draw)
