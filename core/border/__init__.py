"""BFV § 8 at the state border, by the HCM method."""

from .check import BorderCheck, check_border
from .findings import (
    BORDER_PENDING,
    border_findings,
    border_readings,
    coordination_summary,
    suggested_power,
    suggested_power_w,
)
from .peaks import Neighbour, Peak
from .search import search_line
from .sources import neighbour_codes

__all__ = [
    "BORDER_PENDING",
    "BorderCheck",
    "Neighbour",
    "Peak",
    "border_findings",
    "border_readings",
    "check_border",
    "coordination_summary",
    "neighbour_codes",
    "search_line",
    "suggested_power",
    "suggested_power_w",
]
