"""The table command `antenna`. Its columns are released."""

from typing import NamedTuple

from ..antenna.pattern import antenna_warnings, pattern_loss_db
from ..scenario import AntennaCase
from ..terrain import Terrain
from .command import ANTENNA_COLUMNS, Command, Result, same


class _PatternLoss(NamedTuple):
    pattern_loss_db: float
    max_gain_dbd: float | None
    warnings: list[str]


def _antenna(case: AntennaCase, _: Terrain) -> _PatternLoss:
    loss_db = pattern_loss_db(case, case.to_azimuth_deg, case.to_elevation_deg)
    return _PatternLoss(loss_db, case.pattern_file.gain_dbd if case.pattern_file else None, antenna_warnings(case))


ANTENNA = Command(
    "antenna",
    AntennaCase,
    same(*ANTENNA_COLUMNS, "to_azimuth_deg", "to_elevation_deg"),
    _antenna,
    [Result("pattern_loss_db", "Diagrammdämpfung (dB)"), Result("max_gain_dbd", "Gewinn laut Datei (dBd)")],
)
