"""Punkt-zu-Punkt: a link's system loss."""

from .compute import LinkResult, compute_link

__all__ = ["LinkResult", "compute_link"]
