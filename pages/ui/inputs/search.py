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
from ..site_lists import operator_trouble, site_lists

Take = Callable[[Point, str], None]


def _found(query: str, terrain: Terrain, lists: list[SiteList]) -> tuple[Found, list[str]]:
    """The hits, and what to say beneath them. A coordinate in any notation is a hit without a name."""
    found, notes = find_sites(query, lists, terrain), []
    try:
        if position := parse_position(query):
            by_name = [] if found.only_similar else found.hits
            return Found([*by_name, describe(NamedSite("", position.point), "", terrain)]), [position.remark]
    except InputError as error:
        if not found.hits or found.only_similar:
            return Found([]), [str(error)]
    if not found.hits:
        notes.append("Kein Treffer. Berge und Senderstandorte findet eine eigene Standortliste (unter „Mehr“).")
    if found.only_similar:
        notes.append("Kein Treffer; das sind ähnliche Namen.")
    if found.more:
        notes.append(f"{found.more} weitere. Der Bezirk hinter dem Namen grenzt ein.")
    return found, notes


@st.fragment
def search_field(key: str, label: str, terrain: Terrain, take: Take) -> None:
    if st.session_state.pop(f"{key}-taken", False):
        st.rerun()

    def choose(site: NamedSite) -> None:
        take(site.point, site.name)
        st.session_state[key], st.session_state[f"{key}-taken"] = "", True

    query = st.text_input(label, key=key, type="search", live=True, placeholder=label, label_visibility="collapsed")
    if not query.strip():
        return
    st.html(f"<style>{markup.asset('search.css')}</style>")
    found, notes = _found(query, terrain, site_lists())
    # Enter takes a sole hit (assets/tab.js), once it is the one for the text in the field.
    sole = f' data-sole-hit-for="{escape(query.strip())}"' if len(found.hits) == 1 and not found.only_similar else ""
    with st.container(key=f"hits-{key}", gap=None):
        for number, (site, detail, source) in enumerate(found.hits, start=1):
            with st.container(key=f"hit-{key}-{number}", horizontal=True, vertical_alignment="center", wrap=False):
                name, about = site.name or format_point(site.point), " · ".join(filter(None, (detail, source)))
                st.html(f'<p class="fp-hit"{sole}><b>{escape(name)}</b><br>{escape(about)}</p>')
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
