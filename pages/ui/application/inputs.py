"""An application's sidebar: who applies, the named sites, further members, and the points that must be served."""

from collections.abc import Callable, Sequence
from functools import partial
from zlib import crc32

import streamlit as st

from core.errors import InputError, quoted
from core.geodesy import Point
from core.network import editing
from core.network.editing import Edited
from core.network.proposals import with_proposed_base, with_proposed_link
from core.scenario.application import Application, NamedPoint, NetworkSite
from core.scenario.record import spec_at
from core.text.coordinates import parse_position
from core.text.numbers import exact

from .. import markup, members
from ..events import bound
from ..form import Form
from ..inputs.application import operation_inputs
from ..inputs.fields import Fields
from ..inputs.search import search_field
from ..office import tab_office
from ..summary.scene import POINT_HANDLE, SITE_HANDLE

_SHOWN = {SITE_HANDLE: "shown_site", POINT_HANDLE: "shown_point"}
_LISTS = {SITE_HANDLE: "named_sites", POINT_HANDLE: "points"}


def key_of(name: str) -> str:
    """For the widgets of a member, site or point, so that a late click cannot reach the one that took its place."""
    return f"{crc32(name.encode()):x}"


def _rounded(point: Point) -> Point:
    return Point(round(point.lat, 7), round(point.lon, 7))


def add_place(form: Form, kind: str, point: Point, name: str = "") -> None:
    """A named site or a point that must be served."""
    if any(Point(each["lat"], each["lon"]) == _rounded(point) for each in form[_LISTS[kind]]):
        return
    adding = editing.with_site if kind == SITE_HANDLE else editing.with_point
    members.edit(form, lambda application: adding(application, name, _rounded(point)))
    st.session_state[_SHOWN[kind]] = len(form[_LISTS[kind]]) - 1


def want_site_field(form: Form, name: str, field: str) -> None:
    names = [site["name"] for site in form["named_sites"]]
    if name in names:
        st.session_state[_SHOWN[SITE_HANDLE]] = names.index(name)
        members.want_field(f"{SITE_HANDLE}_{names.index(name)}_{field}")


def moved_place(application: Application, kind: str, name: str, point: Point) -> Application | Edited:
    places = application.points if kind == POINT_HANDLE else application.named_sites
    moving = editing.with_point_moved if kind == POINT_HANDLE else editing.with_site_moved
    return moving(application, name, _rounded(point)) if any(each.name == name for each in places) else application


def _changed_place(application: Application, kind: str, name: str, field: str, value: object) -> Application | Edited:
    for place in application.named_sites if kind == SITE_HANDLE else application.points:
        if place.name == name:
            changed = place.replace(**{field: value})
            if isinstance(changed, NetworkSite):
                return editing.with_site_changed(application, name, changed)
            return editing.with_point_changed(application, name, changed)
    return application


def _chosen(kind: str, label: str, places: Sequence[NamedPoint]) -> int:
    """The index of the one whose fields are shown."""

    def show(chosen: int | str) -> None:
        if isinstance(chosen, int):  # a browser that is behind sends the title of one that has gone
            st.session_state[_SHOWN[kind]] = chosen

    index = min(int(st.session_state.get(_SHOWN[kind], 0)), len(places) - 1)
    titles = [f"{number}: {place.name}" for number, place in enumerate(places, start=1)]
    choice = bound(f"application-{kind}-{key_of(str(titles))}", index, show)  # Streamlit would keep the old title
    st.selectbox(label, range(len(places)), format_func=titles.__getitem__, **choice, filter_mode=None)
    return index


def _place_fields(fields: Fields, kind: str, index: int, place: NamedPoint) -> None:
    form, start = fields.form, f"{kind}_{index}"

    def change(changed: Callable[[Application, str], Application | Edited]) -> None:
        if index < len(places := form[_LISTS[kind]]):  # by its place in the list, since the name may just have changed
            members.apply(form, lambda application: changed(application, places[index]["name"]))

    def setter(field: str) -> Callable[[str], None]:
        def take(text: str) -> None:
            value = None if field == "ground_m" and not text.strip() else spec_at(type(place), field).parse_typed(text)
            change(lambda application, name: _changed_place(application, kind, name, field, value))
            if field == "name":
                members.note_renaming(place.name, str(value))

        return take

    def take_position(text: str) -> None:
        if not (position := parse_position(text)):
            raise InputError(f"{quoted(text)} ist kein Koordinatenpaar wie 47,0727; 15,4164.")
        change(lambda application, name: moved_place(application, kind, name, position.point))
        form.say(position.remark)

    label = f"Name des {'Standorts' if kind == SITE_HANDLE else 'Punkts'}"
    fields.text(f"{start}_name", label, place.name, setter("name"))
    fields.text(f"{start}_position", "Breite; Länge", f"{exact(place.lat)}; {exact(place.lon)}", take_position)
    if isinstance(place, NetworkSite):
        fields.text(f"{start}_address", "Anschrift des Standorts", place.address, setter("address"))
        ground = "" if place.ground_m is None else exact(place.ground_m)
        fields.text(f"{start}_ground", "Seehöhe (m)", ground, setter("ground_m"), placeholder="laut Gelände")


def _add_member(fields: Fields, first: str, *other: str) -> None:
    def added(application: Application) -> Application:
        names = {site.name for site in application.named_sites}
        if not set(sites := [members.present_name(first, names), *other]) <= names:
            return application
        given = fields.terrain, tab_office(fields.terrain)
        if len(sites) == 1:
            return with_proposed_base(application, sites[0], *given)
        return with_proposed_link(application, (sites[0], sites[1]), *given)

    members.edit(fields.form, added)


def _sites(fields: Fields, application: Application) -> None:
    form = fields.form
    st.html(markup.heading("Standorte und Teile"))
    search_field(
        fields,
        "site_search",
        "Weiterer Standort: Ort oder Koordinaten",
        lambda *hit: add_place(form, SITE_HANDLE, *hit),
        SITE_HANDLE,
    )
    site = application.named_sites[index := _chosen(SITE_HANDLE, "Standort", application.named_sites)]
    key = key_of(site.name)
    _place_fields(fields, SITE_HANDLE, index, site)
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            "Basisstation hier",
            f"add-base-{key}",
            on_click=_add_member,
            args=(fields, site.name),
            icon=":material/add:",
        )
        if not any(site.name in member.sites for member in application.members):
            removal = partial(editing.without_site, name=site.name)
            st.button(
                "Standort entfernen", f"remove-site-{key}", on_click=members.edit, args=(form, removal), type="tertiary"
            )
    if others := {other.name: other.name for other in application.named_sites if other.name != site.name}:
        fields.pick("link_to", "Strecke von hier nach …", others, partial(_add_member, fields, site.name))


def _points(fields: Fields, application: Application) -> None:
    form = fields.form
    st.html(markup.heading("Pflichtpunkte"))
    search_field(
        fields,
        "point_search",
        "Muss versorgt sein: Ort oder Koordinaten",
        lambda *hit: add_place(form, POINT_HANDLE, *hit),
        POINT_HANDLE,
    )
    if application.points:
        point = application.points[index := _chosen(POINT_HANDLE, "Pflichtpunkt", application.points)]
        _place_fields(fields, POINT_HANDLE, index, point)
        removal = partial(editing.with_point_changed, name=point.name)
        st.button(
            "Punkt entfernen",
            f"remove-point-{key_of(point.name)}",
            on_click=members.edit,
            args=(form, removal),
            type="tertiary",
        )


def _close(form: Form) -> None:
    form.closed = True


def inputs(fields: Fields, application: Application) -> None:
    st.html(markup.heading("Antrag"))
    fields.row("applicant", "file_number")
    fields.fold("application", "Antragsdaten (Anlage 1)", lambda: operation_inputs(fields, with_mobiles=True))
    _sites(fields, application)
    _points(fields, application)
    st.button("Antrag schließen", on_click=_close, args=(fields.form,), type="tertiary", icon=":material/close:")
    fields.forget_hidden_errors()
