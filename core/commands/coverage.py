"""The table command `coverage`. Its columns are released."""

from typing import NamedTuple

from ..antenna.pattern import antenna_warnings
from ..scenario import CoverageCase
from ..scenario.p1812 import P1812Options
from ..terrain import Terrain
from ..terrain.cover_sources import with_cover_file
from ..terrain.profiles import model_height_m, site_ground
from ..units import power_to_db
from .command import ANTENNA_COLUMNS, SITE_COLUMNS, Command, same


class _Transmitter(NamedTuple):
    warnings: list[str]


def _transmitter(case: CoverageCase, terrain: Terrain) -> _Transmitter:
    """Checks the row; the command then makes one map from all rows."""
    site_ground(case.point, case.ground_m, model_height_m(terrain, case.point), "Sender")
    if case.cover_file:
        with_cover_file(terrain, case.cover_file)
    return _Transmitter(antenna_warnings(case, case.frequency_mhz, power_to_db(case.erp_w)))


COVERAGE = Command(
    "coverage",
    CoverageCase,
    same(*SITE_COLUMNS, "frequency_mhz", "erp_w", "radius_km", "model", "rx_height_m", "time_pct", *ANTENNA_COLUMNS)
    | same(*P1812Options.model_fields, "cover_file"),
    _transmitter,
    needs_terrain=True,
)
