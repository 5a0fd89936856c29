"""What an office has configured, and a verdict depends on."""

from dataclasses import dataclass
from pathlib import Path

from .procedure import Finders


@dataclass(frozen=True)
class Office:
    """Every assessment requires one; `Office()` has nothing configured. The border goes with the terrain."""

    finders: Finders = None
    population: Path | None = None
