"""The converter between linear units and decibels."""

import streamlit as st

from core.errors import InputError
from core.scenario.fields import Number
from core.text.numbers import brief, german
from core.units import QUANTITIES, convert

from .. import markup
from ..inputs.fields import show_error

_STARTS = {"Leistung": ("5", "kW"), "Feldstärke": ("58", "dBµV/m"), "Verhältnis": ("8", "dB")}


def converter() -> None:
    for column, (quantity, units) in zip(st.columns(3, gap="medium"), QUANTITIES.items(), strict=True):
        with column:
            value_column, unit_column = st.columns([2, 3], gap="xsmall")
            start_text, start_unit = _STARTS[quantity]
            text = value_column.text_input(quantity, start_text, key=f"convert-{quantity}", persist_state="session")
            unit = unit_column.selectbox(
                "Einheit",
                list(units),
                list(units).index(start_unit),
                key=f"unit-{quantity}",
                persist_state="session",
                filter_mode=None,
            )
            limits = (1e-15, 1e15) if units[unit].to_db else (-200, 200)
            try:
                values = convert(Number(quantity, "", *limits).parse_typed(text or ""), unit)
            except InputError as error:
                show_error(str(error))
                continue
            rows = [
                (name, brief(value, significant=5) if units[name].to_db else german(value, 2))
                for name, value in values.items()
            ]
            st.html(markup.table(("Einheit", "Wert"), rows, numbers=(1,)))
