"""What results say beside their numbers: findings, the verdict, Rechenweg, readings and ranges."""

from .findings import DISCLAIMER, Finding, Outcome, Remedy, keeps_limit, unchecked
from .ranges import Reach, reach
from .readings import Reading
from .rules import Party, Rule
from .steps import Step, term
from .verdicts import Status, Verdict, gravest, verdict_of

__all__ = [
    "DISCLAIMER",
    "Finding",
    "Outcome",
    "Party",
    "Reach",
    "Reading",
    "Remedy",
    "Rule",
    "Status",
    "Step",
    "Verdict",
    "gravest",
    "keeps_limit",
    "reach",
    "term",
    "unchecked",
    "verdict_of",
]
