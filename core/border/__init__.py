"""BFV § 8 at the state border, by the HCM method."""

from .check import BorderCheck, check_border
from .findings import border_findings, border_readings, suggested_power, suggested_power_w
from .peaks import Neighbour, Peak
from .search import search_line
from .sources import neighbour_codes

__all__ = [
    "BorderCheck",
    "Neighbour",
    "Peak",
    "border_findings",
    "border_readings",
    "check_border",
    "neighbour_codes",
    "search_line",
    "suggested_power",
    "suggested_power_w",
]
