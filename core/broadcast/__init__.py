"""Rundfunk E.R.P.: field strength, needed E.R.P. and coverage."""

from .compute import BroadcastResult, compute_broadcast

__all__ = ["BroadcastResult", "compute_broadcast"]
