"""A search field whose hits appear beneath it while the user types. Only the field is run for that."""

from collections.abc import Callable
from html import escape

import streamlit as st

from core.errors import InputError
from core.geodesy import Point
from core.places.gazetteer import Found, NamedSite, SiteList, describe, find_sites
from core.terrain import Terrain
from core.text.coordinates import format_point, parse_position

from .. import markup
from ..layout import aim_clicks
from ..site_lists import operator_trouble, site_lists
from .fields import Fields

Take = Callable[[Point, str], None]


def _found(query: str, terrain: Terrain, lists: list[SiteList]) -> tuple[Found, list[str]]:
    """The hits, and what to say beneath them. A coordinate in any notation is a hit without a name."""
    found, notes = find_sites(query, lists, terrain), []
    try:
        if position := parse_position(query):
            by_name = [] if found.only_similar else found.hits
            hits = [*by_name, describe(NamedSite("", position.point), "", terrain)]
            return Found(hits, plain=not by_name), [position.remark]
    except InputError as error:
        if not found.hits or found.only_similar:
            return Found([]), [str(error)]
    if not found.hits:
        notes.append("Kein Treffer.")
    if found.only_similar:
        notes.append("Kein Treffer; das sind ähnliche Namen.")
    if found.more:
        notes.append(f"{found.more} weitere. Der Bezirk hinter dem Namen grenzt ein.")
    if not found.plain and (found.only_similar or not any(hit.source for hit in found.hits)):
        notes.append("Gelistet sind Ortschaften, keine Gipfel. Die findet eine eigene Standortliste (unter „Mehr“).")
    return found, notes


def take_typed_place(fields: Fields, name: str, take: Take) -> bool:
    """Takes the plain hit for a text that was left in the field. False if there is a text, but no such hit."""
    if not (query := st.session_state.get(fields.key(name), "")).strip():
        return True
    found, _ = _found(query, fields.terrain, site_lists())
    if found.plain:
        take(found.hits[0][0].point, found.hits[0][0].name)
    return found.plain


@st.fragment
def search_field(fields: Fields, name: str, label: str, take: Take, on_map: str) -> None:
    """`on_map` is what the map's "Klick setzt" calls the same point."""
    key, terrain = fields.key(name), fields.terrain
    if st.session_state.pop(f"{key}-taken", False):
        st.rerun()

    def close() -> None:
        st.session_state[key], st.session_state[f"{key}-taken"] = "", True

    def choose(site: NamedSite) -> None:
        take(site.point, site.name)
        close()

    def use_map() -> None:
        aim_clicks(on_map)
        fields.form.comparing = False
        fields.form.say("Bitte auf die Karte klicken. Unter „Mehr“ führt danach „Zum höchsten Punkt“ auf den Gipfel.")
        close()

    query = st.text_input(label, key=key, type="search", live=True, placeholder=label, label_visibility="collapsed")
    if not query.strip():
        return
    st.html(f"<style>{markup.asset('search.css')}</style>")
    found, notes = _found(query, terrain, site_lists())
    # Enter takes a plain hit (assets/tab.js), once it is the one for the text in the field.
    sole = f' data-sole-hit-for="{escape(query.strip())}"' if found.plain else ""
    with st.container(key=f"hits-{key}", gap=None):
        for number, (site, detail, source) in enumerate(found.hits, start=1):
            with st.container(key=f"hit-{key}-{number}", horizontal=True, vertical_alignment="center", wrap=False):
                title, about = site.name or format_point(site.point), " · ".join(filter(None, (detail, source)))
                st.html(f'<p class="fp-hit"{sole}><b>{escape(title)}</b><br>{escape(about)}</p>')
                st.button(
                    f"Treffer {number} übernehmen",
                    f"{key}-{number}",
                    on_click=choose,
                    args=(site,),
                    type="tertiary",
                    icon=":material/arrow_forward:",
                )
        if said := " ".join(filter(None, [*notes, operator_trouble()])):
            st.html(markup.caption(said))
        if not found.plain:
            st.button("Auf der Karte wählen", f"{key}-map", on_click=use_map, type="tertiary", icon=":material/map:")
