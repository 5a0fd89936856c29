"""What results say beside their numbers: findings, the verdict, Rechenweg, readings and ranges."""

from .findings import DISCLAIMER, IN_HAND_DB, LOWER_MAST, Finding, Outcome, Remedy, buildable_w, keeps_limit, unchecked
from .ranges import Reach, reach
from .readings import Reading
from .rules import Party, Rule
from .steps import Step, term
from .verdicts import Status, Verdict, gravest, verdict_of

__all__ = [
    "DISCLAIMER",
    "IN_HAND_DB",
    "LOWER_MAST",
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
    "buildable_w",
    "gravest",
    "keeps_limit",
    "reach",
    "term",
    "unchecked",
    "verdict_of",
]
