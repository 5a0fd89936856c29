"""A scene as a Folium map that needs no internet.

The base map's script never changes, because a changed one would reset the zoom. Everything else travels in one
feature group, as JSON for assets/map.js.
"""

import json
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import folium
import streamlit as st
from branca.element import MacroElement
from jinja2 import Template
from streamlit_folium import st_folium
from xstatic.pkg import leaflet
from xyzservices import providers

from core.geodesy import Point
from core.settings import settings
from core.terrain.hillshade import Picture

from ..markup import asset
from ..served import folder_url, picture_url
from ..site_lists import listed_sites
from .scene import Scene, data_uri

_APP_ROOT = "../../"  # as seen from the map's frame
_STREET_MAPS = {"basemap.at": providers.BasemapAT.grau, "OpenStreetMap": providers.OpenStreetMap.Mapnik}


@cache
def _styles() -> str:
    """Inline, because the map does not wait for its style sheet."""
    library = Path(leaflet.BASE_DIR, "leaflet.css").read_text(encoding="utf-8")
    return data_uri(f"{library}\n{asset('map.css')}".encode(), "text/css;charset=utf-8")


class _Drawing(MacroElement):
    _template = Template(
        "{% macro script(this, kwargs) %}funkplaner.draw(map_div, {{ this._parent.get_name() }}, "
        "{{ this.scene }});{% endmacro %}"
    )

    def __init__(self, scene: dict[str, Any]) -> None:
        super().__init__()
        # streamlit-folium rewrites the script by pattern, so users' text must offer it nothing to match.
        self.scene = re.sub(r"[_<$`]|\{(?=[{%#])", lambda match: f"\\u{ord(match[0]):04x}", json.dumps(scene))

    def render(self, **kwargs: Any) -> str:
        """Folium would pass the script through Jinja once more; streamlit-folium needs only the macro."""
        return ""


def _image(picture: Picture, place: str = "") -> tuple[str, list[list[float]]]:
    """A picture with a `place` is fetched once. Any other comes with the run, so as to appear with its legend."""
    south, west, north, east = picture.box
    url = _APP_ROOT + picture_url(picture, place) if place else data_uri(picture.content, picture.mime)
    return url, [[south, west], [north, east]]


def _places(scene: Scene) -> list[tuple[str, float, float, str]]:
    """The listed sites come first, so that no place's name crowds them out."""
    listed = [(site.name, *site.point, "listed") for site in listed_sites(scene.surroundings)]
    return listed + [(p.name, p.lat, p.lon, "large" if p.area == "city" else "small") for p in scene.places()]


def _base_map(*, street_maps: bool) -> folium.Map:
    base = folium.Map(location=(0, 0), zoom_start=2, tiles=None, zoom_control=False, zoom_snap=0.1, max_zoom=17)
    base.default_css = [("leaflet", _styles())]
    base.default_js = [
        ("leaflet", f"{_APP_ROOT}{folder_url('leaflet', Path(leaflet.BASE_DIR))}/leaflet.js"),
        ("scene", data_uri(asset("map.js").encode(), "text/javascript;charset=utf-8")),
    ]
    if street_maps:
        for name, provider in _STREET_MAPS.items():
            folium.TileLayer(provider, name=name, overlay=True, show=False, opacity=0.8).add_to(base)
        folium.LayerControl().add_to(base)
    return base


def show_map(
    scene: Scene, key: str, view: object, on_point: Callable[[str, Point], None], *, height: int, padding: int = 8
) -> None:
    """The map fits `scene.focus` whenever `view` changes.

    `on_point` gets a dragged marker's handle, or "" for a click.
    """
    info = scene.terrain.info
    description = {
        "view": repr(view),
        "focus": scene.focus,
        "padding": padding,
        "relief": [_image(picture, f"{key}-{index}") for index, picture in enumerate(scene.relief())],
        "overlay": _image(scene.overlay) if scene.overlay else None,
        "opacity": scene.opacity,
        "markers": [marker._asdict() for marker in scene.markers],
        "shapes": [shape._asdict() for shape in scene.all_shapes()],
        "places": _places(scene),
        "title": scene.title,
        "mark": "" if info.real else info.name,
        "credit": scene.credit(),
        "legend_title": scene.legend_title,
        "legend": scene.legend,
    }
    group = folium.FeatureGroup(control=False)
    group.add_child(_Drawing(description))

    def clicked() -> None:
        if click := (st.session_state.get(key) or {}).get("last_clicked"):
            number = int(click.get("alt") or 0)
            handle = scene.markers[number - 1].handle if 0 < number <= len(scene.markers) else ""
            on_point(handle, Point(round(click["lat"], 5), round(click["lng"], 5)))

    st_folium(
        _base_map(street_maps=info.real and settings().street_maps),
        key=key,
        height=height,
        use_container_width=True,
        feature_group_to_add=group,
        returned_objects=["last_clicked"],
        on_change=clicked,
        wrap_longitude=True,
        render=False,  # it renders the map anyway; this only spares a whole page around it
    )
