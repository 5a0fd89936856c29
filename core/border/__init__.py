"""Field strength by the HCM method, and BFV § 8 at the state border."""

from .check import BorderCheck, check_border
from .ends import End
from .findings import border_findings, border_readings, suggested_power, suggested_power_w
from .path import HcmPath, compute_path
from .peaks import Neighbour, Peak
from .search import search_line
from .sources import neighbour_codes

__all__ = [
    "BorderCheck",
    "End",
    "HcmPath",
    "Neighbour",
    "Peak",
    "border_findings",
    "border_readings",
    "check_border",
    "compute_path",
    "neighbour_codes",
    "search_line",
    "suggested_power",
    "suggested_power_w",
]
