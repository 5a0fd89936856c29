"""What results say beside their numbers: findings, Rechenweg, readings and ranges."""

from .findings import DISCLAIMER, Finding, keeps_limit
from .ranges import Reach, reach
from .readings import Reading
from .steps import Step, term

__all__ = ["DISCLAIMER", "Finding", "Reach", "Reading", "Step", "keeps_limit", "reach", "term"]
