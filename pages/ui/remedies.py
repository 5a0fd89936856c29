"""What would work, as buttons that apply it."""

from collections.abc import Sequence

import streamlit as st

from core.explanation import Remedy

from . import markup
from .form import Form


def _apply(form: Form, remedy: Remedy) -> None:
    for path, value in remedy.changes.items():
        form[path] = value
    form.remark = f"Übernommen: {remedy.label}."


def show_remedies(form: Form, remedies: Sequence[Remedy], remark: str = "") -> None:
    """One row below the verdict. `remark` says so if nothing helps."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="remedies"):
        if remedies:
            st.html(markup.caption("So ginge es:"), width="content")
        for index, remedy in enumerate(remedies):
            st.button(remedy.label, key=f"remedy-{index}", help=remedy.effect, on_click=_apply, args=(form, remedy))
        if remark:
            st.html(markup.caption(remark), width="content")
