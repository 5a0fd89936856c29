"""Coverage maps that see the terrain."""

from .field import Coverage, compute_coverage

__all__ = ["Coverage", "compute_coverage"]
