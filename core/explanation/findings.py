"""A check against the regulation. It is computed once; banner, table, list and report print it."""

from dataclasses import dataclass

DISCLAIMER = "Planungshilfe, keine behördliche Entscheidung."
_ROUNDING_DB = 1e-9


@dataclass(frozen=True)
class Finding:
    """`margin` is positive when the limit is kept, and None while the question is open."""

    paragraph: str
    subject: str
    limit: str
    actual: str
    margin: float | None
    margin_unit: str = "dB"

    @property
    def passed(self) -> bool | None:
        return None if self.margin is None else keeps_limit(self.margin)


def keeps_limit(margin: float) -> bool:
    return bool(margin >= -_ROUNDING_DB)
