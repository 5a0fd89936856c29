"""Entering the service area: in the sidebar, from a file, and on the map."""

from typing import Any

import streamlit as st

from core.files.geodata import MAX_FILE_MB
from core.files.service_areas import read_service_area
from core.geodesy import Point, course, destination
from core.scenario.service import MAX_CORNERS, MAX_REACH_KM, ServiceArea

from .. import markup
from ..form import Form
from ..inputs.fields import Fields
from ..layout import aim_clicks
from ..maps.scene import Marker
from .scene import AREA_COLOUR

CLICK_AREA = "area"
_KIND, _RINGS = "service_area.kind", "service_area.rings"
_MOST_HANDLES = 40


def _rings(form: Form) -> list[list[Any]]:
    """A copy, since the form's history holds on to its values."""
    return [list(ring) for ring in form[_RINGS]]


def _drop_corner(form: Form) -> None:
    *others, last = _rings(form) or [[]]
    form[_RINGS] = [*others, last[:-1]] if len(last) > 1 else others


def _start_drawing(form: Form) -> None:
    form[_RINGS] = []
    aim_clicks(CLICK_AREA)


def area_inputs(fields: Fields) -> None:
    form = fields.form

    def take_file(content: bytes, _: str) -> None:
        area, remarks = read_service_area(content)
        form[_KIND], form[_RINGS] = area.kind, area.model_dump(mode="json")["rings"]
        form.remark = " ".join(remarks)
        form.typed_distances += 1
        aim_clicks("end")  # a click must not add a corner to it

    fields.row(_KIND)
    if form[_KIND] == "circle":
        fields.row("service_area.radius_km")
        fields.row("service_area.lat", "service_area.lon", placeholder="Standort")
        st.html(markup.caption("Auf der Karte: ↕ ziehen ändert den Radius, „Klick setzt Gebiet“ die Mitte."))
    elif form[_KIND] == "polygon":
        count = sum(map(len, form[_RINGS]))
        hint = "Mit „Klick setzt Gebiet“ fügt jeder Klick auf die Karte eine Ecke an; Ecken lassen sich ziehen."
        st.html(
            markup.caption(
                f"{count} {'Ecke' if count == 1 else 'Ecken'}{', nötig sind 3' if count < 3 else ''}. {hint}"
            )
        )
        with st.container(horizontal=True, gap="xsmall"):
            st.button("Neu zeichnen", on_click=_start_drawing, args=(form,))
            st.button("Letzte Ecke löschen", "drop-corner", on_click=_drop_corner, args=(form,), disabled=not count)
    fields.upload(_RINGS, f"Gebiet aus GeoJSON oder KML, bis {MAX_FILE_MB} MB", take_file)


def area_markers(area: ServiceArea, site: Point, *, editing: bool) -> list[Marker]:
    """The handles to drag."""
    if area.kind == "circle":
        centre = area.centre(site)
        rim = Marker(destination(centre, 0, 1000 * area.radius_km), "↕", "Rand des Einsatzgebiets", AREA_COLOUR, "rim")
        return [rim] + (
            [Marker(centre, "M", "Mitte des Einsatzgebiets", AREA_COLOUR, CLICK_AREA)] if centre != site else []
        )
    if area.kind == "none" or not editing or sum(map(len, area.rings)) > _MOST_HANDLES:
        return []
    return [
        Marker(Point(*corner), str(index + 1), f"Ecke {index + 1}", AREA_COLOUR, f"corner-{number}-{index}")
        for number, ring in enumerate(area.rings)
        for index, corner in enumerate(ring)
    ]


def edit_area(form: Form, handle: str, point: Point) -> None:
    """A dropped handle, or a click: that moves a circle, and otherwise adds a corner."""
    if handle == "rim":
        centre = form.point("tx." if None in form.point("service_area.") else "service_area.")
        form["service_area.radius_km"] = min(max(round(course(centre, point).distance_m / 1000, 1), 0.1), MAX_REACH_KM)
    elif form[_KIND] == "circle":
        form["service_area.lat"], form["service_area.lon"] = point
    else:
        rings = (_rings(form) if form[_KIND] == "polygon" else []) or [[]]
        if handle.startswith("corner"):
            number, index = map(int, handle.split("-")[1:])
            if number < len(rings) and index < len(rings[number]):  # unless it was deleted while being dragged
                rings[number][index] = list(point)
        elif sum(map(len, rings)) < MAX_CORNERS:
            rings[-1].append(list(point))
        else:
            form.remark = f"Ein Gebiet kann höchstens {MAX_CORNERS} Ecken haben."
        form[_KIND], form[_RINGS] = "polygon", rings
