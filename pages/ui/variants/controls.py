"""Keeping the present case as variant A, and switching between B and the comparison."""

import streamlit as st

from core.scenario import Scenario
from core.scenario.describe import differences

from .. import markup
from ..events import bound
from ..form import Form

_VIEWS = {False: "Variante B", True: "Vergleich A/B"}


def keep_button(form: Form, *, enabled: bool) -> None:
    hint = "Merkt den jetzigen Stand als Variante A. Was Sie danach ändern, ist Variante B."
    st.button(
        "Als A merken", "keep-variant", hint, form.keep_as_variant, icon=":material/compare:", disabled=not enabled
    )


def variant_bar(form: Form, scenario: Scenario | None) -> None:
    if not (variant := form.variant_scenario()):
        return

    def switched(comparing: bool) -> None:
        form.comparing = comparing

    changed = [label for label, _, _ in differences(variant, scenario)] if scenario else []
    listed = "; ".join(changed[:2]) + (f" und {len(changed) - 2} weitere" if len(changed) > 2 else "")
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="variants"):
        st.segmented_control(
            "Ansicht",
            list(_VIEWS),
            format_func=_VIEWS.__getitem__,
            **bound("variant-view", form.comparing, switched),
            required=True,
            label_visibility="collapsed",
        )
        st.html(markup.caption(f"Anders als in A: {listed}" if changed else "A ist gemerkt. Was Sie ändern, ist B."))
        st.button(
            "A und B tauschen",
            icon=":material/swap_horiz:",
            type="tertiary",
            on_click=form.swap_variants,
            disabled=not scenario,
        )
        st.button("A verwerfen", icon=":material/close:", type="tertiary", on_click=form.drop_variant)
