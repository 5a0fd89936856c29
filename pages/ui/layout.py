"""Pieces of layout that the three pages share."""

from collections.abc import Iterable, Sequence

import streamlit as st

from core.explanation import Reading, Step

from . import markup

PICTURE_HEIGHT = 440


def click_target(page: str, targets: dict[str, str]) -> str:
    """Which marker a click on the map moves."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        st.html(markup.caption("Klick setzt"), width="content")
        chosen = st.segmented_control(
            "Klick setzt",
            list(targets),
            format_func=targets.__getitem__,
            default=next(iter(targets)),
            required=True,
            key=f"{page}-click",
            label_visibility="collapsed",
        )
    return str(chosen)


def show_warnings(warnings: Sequence[str]) -> None:
    with st.container():
        if warnings:
            st.html(markup.notices("warning", warnings))


def show_steps(steps: Iterable[Step], readings: Iterable[Reading]) -> None:
    st.html(markup.steps(steps) + markup.readings(readings))
