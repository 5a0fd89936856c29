"""The Rechenweg: each step of a result as formula, inserted values and outcome, to check with a pocket calculator."""

from typing import NamedTuple

from ..text.numbers import brief


class Step(NamedTuple):
    source: str
    title: str
    formula: str
    inserted: str
    result: str


def term(value: float, decimals: int = 2) -> str:
    """A value to insert into a formula, in brackets if negative."""
    text = brief(round(value, decimals), significant=12)
    return f"({text})" if text.startswith("−") else text
