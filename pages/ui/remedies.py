"""What would work, as buttons that apply it."""

from collections.abc import Sequence
from zlib import crc32

import streamlit as st

from core.explanation import Remedy

from . import markup
from .events import unless_vanished
from .form import Form


@unless_vanished
def _apply(form: Form, remedy: Remedy) -> None:
    form.apply(remedy.changes)
    form.remark = f"Übernommen: {remedy.label}."


def remedy_button(form: Form, remedy: Remedy) -> None:
    """Named by what it does, so that a late click cannot reach the one that has taken its place."""
    st.button(remedy.label, f"remedy-{crc32(repr(remedy.changes).encode())}", remedy.effect, _apply, (form, remedy))


def show_remedies(form: Form, remedies: Sequence[Remedy], remark: str = "") -> None:
    """One row below the verdict. `remark` says so if nothing helps."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="remedies"):
        if remedies:
            st.html(markup.caption("So ginge es:"), width="content")
        for remedy in {repr(remedy.changes): remedy for remedy in remedies}.values():
            remedy_button(form, remedy)
        if remark:
            st.html(markup.caption(remark), width="content")
