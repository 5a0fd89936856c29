"""What results say beside their numbers: findings, Rechenweg, readings and ranges."""

from .findings import DISCLAIMER, Finding, Outcome, Remedy, keeps_limit
from .ranges import Reach, reach
from .readings import Reading
from .steps import Step, term

__all__ = ["DISCLAIMER", "Finding", "Outcome", "Reach", "Reading", "Remedy", "Step", "keeps_limit", "reach", "term"]
