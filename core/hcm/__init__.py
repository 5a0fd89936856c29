"""The HCM method's path between two places."""

from .ends import HcmEnd
from .path import HcmPath, compute_path

__all__ = ["HcmEnd", "HcmPath", "compute_path"]
