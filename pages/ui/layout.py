"""Pieces of layout that the three pages share."""

from collections.abc import Iterable, Sequence

import streamlit as st

from core.explanation import Reading, Step

from . import markup

PICTURE_HEIGHT = 440


def aim_clicks(target: str) -> None:
    """From a callback: what the next click on the map is to set."""
    st.session_state.click_wanted = target


def click_target(page: str, targets: dict[str, str]) -> str:
    """Which marker a click on the map moves."""
    key = f"{page}-click"
    if (wanted := st.session_state.pop("click_wanted", None)) in targets or key not in st.session_state:
        st.session_state[key] = wanted if wanted in targets else next(iter(targets))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        st.html(markup.caption("Klick setzt"), width="content")
        chosen = st.segmented_control(
            "Klick setzt",
            list(targets),
            format_func=targets.__getitem__,
            required=True,
            key=key,
            label_visibility="collapsed",
        )
    return str(chosen)


def show_warnings(warnings: Sequence[str]) -> None:
    with st.container():
        if warnings:
            st.html(markup.notices("warning", warnings))


def show_steps(steps: Iterable[Step], readings: Iterable[Reading]) -> None:
    st.html(markup.steps(steps) + markup.readings(readings))
