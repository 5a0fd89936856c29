"""The HCM method's path between two places."""

from .ends import End
from .path import HcmPath, compute_path

__all__ = ["End", "HcmPath", "compute_path"]
