"""A check against the regulation. It is computed once; banner, table, list and report print it."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple

from ..text.numbers import decibels, rounded_down
from ..units import db_to_power
from .rules import Party, Rule

DISCLAIMER = "Planungshilfe, keine behördliche Entscheidung."
IN_HAND_DB = 0.5
"""What a remedy keeps in reserve against a computed limit."""
_ROUNDING_DB = 1e-9
LOWER_MAST = "Das Modell kennt keine Gebäude und Bäume; bitte vor Ort prüfen, ob die Antenne so noch frei steht."


class Outcome(Enum):
    """From the gravest on."""

    FAILED = "✕ nicht eingehalten"
    OPEN = "? offen"
    STEP = "→ zu koordinieren"
    """Due in the procedure, and no refusal."""
    NOTE = "! Hinweis"
    UNCHECKED = "– nicht geprüft"
    PASSED = "✓ eingehalten"


@dataclass(frozen=True)
class Finding:
    """`margin` is positive when the limit is kept, and None while the question is open, unless `stated` says more.

    `remedy` says what would mend it, as a number, or why it was not checked.
    """

    rule: Rule
    subject: str
    limit: str = ""
    actual: str = ""
    margin: float | None = None
    margin_unit: str = "dB"
    remedy: str = ""
    stated: Outcome | None = None
    party: Party = Party.WHOLE
    bound: bool = False
    """Ground is missing, so the margin is the part of the reserve or excess that is certain."""
    pending: bool = False
    """Its slow check has not run yet."""
    said: str | None = None
    """Replaces the usual `sentence`."""

    @property
    def paragraph(self) -> str:
        return self.rule.paragraph

    @property
    def outcome(self) -> Outcome:
        if self.stated or self.margin is None:
            return self.stated or Outcome.OPEN
        return Outcome.PASSED if keeps_limit(self.margin) else Outcome.FAILED

    @property
    def passed(self) -> bool | None:
        return {Outcome.PASSED: True, Outcome.FAILED: False}.get(self.outcome)

    @property
    def margin_words(self) -> str:
        """The size of a margin in dB, for a sentence."""
        return ("mindestens " if self.bound else "") + decibels(self.margin or 0)

    @property
    def sentence(self) -> str:
        """What the verdict says about it. Unless `said` is given, only a failed or open finding has one."""
        if self.said is not None:
            return self.said
        if self.outcome is Outcome.OPEN:
            return f"{self.paragraph} bleibt offen: {self.remedy}"
        if self.outcome is not Outcome.FAILED:
            return ""
        if self.margin is None or self.margin_unit != "dB":
            return f"{self.paragraph} ist nicht eingehalten: {self.subject}."
        if self.party.mobile:
            return f"Die {self.party} überschreiten {self.paragraph} um {self.margin_words}."
        return f"{self.paragraph} ist um {self.margin_words} überschritten ({self.subject})."


def unchecked(rule: Rule, subject: str, reason: str, limit: str = "", party: Party = Party.WHOLE) -> Finding:
    return Finding(rule, subject, limit, remedy=reason, stated=Outcome.UNCHECKED, party=party)


class Remedy(NamedTuple):
    """Changes to a scenario, as JSON values by dotted path, that the full calculation has shown to help.

    `label` holds the number and goes on a button, so it is never a user's text.
    """

    label: str
    effect: str
    changes: Mapping[str, Any]


def keeps_limit(margin: float) -> bool:
    return bool(margin >= -_ROUNDING_DB)


def buildable_w(ceiling_w: float) -> float:
    """An output of two digits that stays half a decibel under a computed ceiling; 0 if no field takes one so low."""
    power_w = min(ceiling_w, 1e9) / db_to_power(IN_HAND_DB)
    return rounded_down(power_w, 2) if power_w >= 1e-6 else 0
