"""The one way from findings to a verdict."""

from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import NamedTuple

from .findings import Finding, Outcome
from .rules import Rule

_NEEDED_FOR_A_PASS = Rule.SCOPE, Rule.LINK_POWER, Rule.BASE_ERP


class Status(StrEnum):
    """From the gravest on."""

    FAILED = "failed"
    OPEN = "open"
    COORDINATION = "coordination"
    PENDING = "pending"
    """Only on a page, while a slow check runs."""
    UNCHECKED = "unchecked"
    PASSED = "passed"


class Verdict(NamedTuple):
    status: Status
    sentence: str


def _status(finding: Finding) -> Status:
    if finding.pending:
        return Status.PENDING
    if finding.outcome is Outcome.UNCHECKED and finding.rule in _NEEDED_FOR_A_PASS:
        return Status.UNCHECKED
    grave = {Outcome.FAILED: Status.FAILED, Outcome.OPEN: Status.OPEN, Outcome.STEP: Status.COORDINATION}
    return grave.get(finding.outcome, Status.PASSED)


def gravest(findings: Iterable[Finding]) -> Status:
    return min(map(_status, findings), key=list(Status).index, default=Status.PASSED)


def verdict_of(findings: Sequence[Finding], summaries: Iterable[tuple[Status, str]] = ()) -> Verdict:
    """The findings alone decide. The sentence has theirs and the `summaries` of several, the gravest first."""
    parts = [*((_status(finding), finding.sentence) for finding in findings), *summaries]
    order = [*(status for status in Status if status is not Status.PENDING), Status.PENDING]
    texts = (text for _, text in sorted(parts, key=lambda part: order.index(part[0])) if text)
    return Verdict(gravest(findings), " ".join(dict.fromkeys(texts)))
