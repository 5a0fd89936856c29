"""What a field is: its label, unit and range, and how it is read from and written as text."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from ..errors import InputError, quoted
from ..text.coordinates import Axis, format_dms, parse_coordinate
from ..text.encodings import CONTROL_CHARACTERS
from ..text.numbers import brief, exact, tidy
from ..text.quantities import parse_quantity

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def folded(text: str) -> str:
    """A name without case, spacing and punctuation, to compare what people typed."""
    return re.sub(r"[\W_]+", "", text.casefold().replace("\u0308", "e").translate(_UMLAUTS))


@dataclass(frozen=True, eq=False)
class Spec:
    """Metadata for `Annotated`; it also validates the field."""

    label: str
    help: str = field(default="", kw_only=True)
    aliases: tuple[str, ...] = field(default=(), kw_only=True)
    """Other titles that a table may give the column."""

    @property
    def heading(self) -> str:
        return self.label

    def check(self, value: Any) -> Any:
        return value

    def parse(self, text: str, decimal_mark: str | None = None) -> Any:
        """The checked value of a text that is not empty."""
        return self.check(text.strip())

    def parse_typed(self, text: str) -> Any:
        """On a German page a lone comma is the decimal mark; a point may be either, as in `1.000`."""
        return self.parse(text, "," if "," in text else None)

    def as_input(self, value: Any) -> str:
        return str(value)

    def as_text(self, value: Any) -> str:
        return self.as_input(value)

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_after_validator_function(
            lambda value: value if value is None else self.check(value), handler(source)
        )


@dataclass(frozen=True, eq=False)
class Text(Spec):
    max_length: int = 120

    def check(self, value: str) -> str:
        if len(value) > self.max_length:
            raise InputError(f"Höchstens {self.max_length} Zeichen sind möglich.")
        return CONTROL_CHARACTERS.sub(" ", value)


@dataclass(frozen=True, eq=False)
class Number(Spec):
    unit: str
    low: float
    high: float

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def check(self, value: float) -> float:
        if not self.low <= value <= self.high:
            limits = f"{brief(self.low)} bis {brief(self.high, self.unit)}"
            raise InputError(f"{f'{value:.10g}'.replace('.', ',')} ist nicht möglich. Erlaubt sind {limits}.")
        return value

    def parse(self, text: str, decimal_mark: str | None = None, unit: str = "") -> float:
        """`unit` is that of a text that names none."""
        return self.check(parse_quantity(text, self.unit, (self.low, self.high), decimal_mark, unit))

    def as_input(self, value: float) -> str:
        return exact(value)

    def as_text(self, value: float) -> str:
        return brief(value, self.unit, 9)


@dataclass(frozen=True, eq=False)
class Count(Number):
    def check(self, value: float) -> float:
        if super().check(value) % 1:
            raise InputError(f"{exact(value)} ist keine ganze Zahl.")
        return value


@dataclass(frozen=True, eq=False)
class Coordinate(Number):
    axis: Axis

    @property
    def heading(self) -> str:
        return self.label

    def parse(self, text: str, decimal_mark: str | None = None, unit: str = "") -> float:
        return parse_coordinate(text, self.axis)

    def as_input(self, value: float) -> str:
        return exact(round(value, 7))

    def as_text(self, value: float) -> str:
        return f"{format_dms(value, self.axis)} ({self.as_input(value)}°)"


@dataclass(frozen=True, eq=False)
class Choice(Spec):
    """One of some keys, each with a German label; text may give either."""

    options: Mapping[Any, str]

    def check(self, value: Any) -> Any:
        if value not in self.options:
            known = ", ".join(f"{key} ({label})" for key, label in self.options.items())
            raise InputError(f"{quoted(value)} ist unbekannt. Möglich sind: {known}.")
        return value

    def parse(self, text: str, decimal_mark: str | None = None) -> Any:
        wanted = folded(re.sub(r"(?<=\d)[.,]0+\b", "", text))
        wanted = {"h": "horizontal", "v": "vertical"}.get(wanted, wanted)
        if not re.search(r"\d[.,]\d*[1-9]|^\s*-", text):
            for key, label in self.options.items():
                if wanted in (folded(str(key)), folded(label)):
                    return key
        return self.check(text)

    def as_input(self, value: Any) -> str:
        return self.options[value]


@dataclass(frozen=True, eq=False)
class Flag(Spec):
    def parse(self, text: str, decimal_mark: str | None = None) -> bool:
        word = tidy(text).casefold()
        if word in ("ja", "j", "yes", "y", "wahr", "true", "1", "x"):
            return True
        if word in ("nein", "n", "no", "falsch", "false", "0"):
            return False
        raise InputError(f"{quoted(text)} ist weder ja noch nein.")

    def as_input(self, value: bool) -> str:
        return "ja" if value else "nein"
