"""Wirksame Höhe: a base station's directions."""

from .compute import Survey, compute_height, compute_survey

__all__ = ["Survey", "compute_height", "compute_survey"]
