"""The tab "Staatsgrenze"."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from core.border import BorderCheck, border_readings

from .. import markup
from ..charts.screen import show_chart
from ..layout import PICTURE_HEIGHT
from ..maps.leaflet import show_map
from ..terrain_choice import offer_tiles
from . import view


def _chosen_check(checks: Mapping[Any, BorderCheck], key: str) -> BorderCheck:
    labels = list(checks)
    if len(labels) == 1:
        return checks[labels[0]]
    pressing = next((label for label in labels if checks[label].coordination in ("yes", "open")), labels[0])
    chosen = st.segmented_control(
        "Funkstelle", labels, default=pressing, required=True, key=f"{key}-border-station", label_visibility="collapsed"
    )
    return checks[str(chosen)]


def _chosen_sight(sights: list[view.Sight], key: str) -> view.Sight:
    """A changed result starts again from the path that decides."""
    labels = [sight.label for sight in sights]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.html(markup.caption("Punkt X"), width="content")
        label = st.selectbox(
            "Punkt X", labels, key=f"{key}-border-path:{labels[0]}", label_visibility="collapsed", width=460
        )
    return sights[labels.index(label)]


def border_tab(checks: Mapping[Any, BorderCheck], key: str) -> None:
    """`checks` are labelled in our own words, as "Sender T"; `key` is the page's."""
    check = _chosen_check(checks, key)
    st.html(view.verdict(check))
    with st.container():
        offer_tiles(frozenset().union(*(each.missing_tiles for each in checks.values())), f"{key}-border")
    if not check.neighbours:
        return
    st.html(view.neighbour_table(check))
    if sights := view.sights(check):
        sight = _chosen_sight(sights, key)
        place, section = st.columns([4, 3])
        with place:
            shown = check.terrain.info.identity, check.station.point, sight.path.rx.place
            show_map(
                sight.scene(), f"{key}-border-map", shown, lambda handle, point: None, height=PICTURE_HEIGHT, padding=20
            )
        with section:
            if figure := sight.section(PICTURE_HEIGHT):
                show_chart(figure, f"{key}-border-section", check.terrain.info)
            else:
                st.html(markup.notice("info", view.AT_THE_BORDER))
        with st.expander("Rechenweg zu X"):
            st.html(sight.steps())
    st.html(markup.readings(border_readings(check)) + view.origin(check))
