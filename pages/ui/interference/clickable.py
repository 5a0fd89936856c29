"""Hundreds of things to click in one element, where as many buttons would slow every run."""

from collections.abc import Callable

import streamlit as st

from ..events import unless_vanished
from ..markup import asset


def show_clickable(html: str, key: str, take: Callable[[float], None]) -> None:
    """`take` gets the number in the `data-value` of what was clicked."""

    @unless_vanished
    def clicked() -> None:
        try:
            value = float(st.session_state[key].get("chosen"))
        except (TypeError, ValueError):
            return
        take(value)

    mount = st.components.v2.component(
        "choices", js=asset("choices.js"), css=asset("interference.css"), isolate_styles=False
    )
    mount(data=html, key=key, on_chosen_change=clicked)
