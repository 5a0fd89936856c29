"""A check against the regulation. It is computed once; banner, table, list and report print it."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple

DISCLAIMER = "Planungshilfe, keine behördliche Entscheidung."
_ROUNDING_DB = 1e-9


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

    paragraph: str
    subject: str
    limit: str = ""
    actual: str = ""
    margin: float | None = None
    margin_unit: str = "dB"
    remedy: str = ""
    stated: Outcome | None = None
    key: str = ""
    """Which of its paragraph's checks this is, whatever the names and the outcome. Variants are compared by it."""

    @property
    def outcome(self) -> Outcome:
        if self.stated or self.margin is None:
            return self.stated or Outcome.OPEN
        return Outcome.PASSED if keeps_limit(self.margin) else Outcome.FAILED

    @property
    def passed(self) -> bool | None:
        return {Outcome.PASSED: True, Outcome.FAILED: False}.get(self.outcome)


class Remedy(NamedTuple):
    """Changes to a scenario, as JSON values by dotted path, that the full calculation has shown to help.

    `label` holds the number and goes on a button, so it is never a user's text.
    """

    label: str
    effect: str
    changes: Mapping[str, Any]


def keeps_limit(margin: float) -> bool:
    return bool(margin >= -_ROUNDING_DB)
