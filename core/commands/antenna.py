"""The table command `antenna`. Its columns are released."""

from typing import NamedTuple

from ..antenna.pattern import antenna_warnings, direction_warnings, pattern_loss_db, pattern_of
from ..scenario import AntennaCase
from ..terrain import Terrain
from .command import ANTENNA_COLUMNS, Command, Result, same


class _PatternLoss(NamedTuple):
    pattern_loss_db: float
    max_gain_dbd: float | None
    warnings: list[str]


def _antenna(case: AntennaCase, _: Terrain) -> _PatternLoss:
    loss_db = pattern_loss_db(case, case.to_azimuth_deg, case.to_elevation_deg)
    warnings, file = antenna_warnings(case), case.pattern_file
    if file and file.known_elevations_deg != (-90, 90):
        warnings += direction_warnings(case, pattern_of(case), case.to_azimuth_deg, case.to_elevation_deg)
    return _PatternLoss(loss_db, file.gain_dbd if file else None, warnings)


ANTENNA = Command(
    "antenna",
    AntennaCase,
    same(*ANTENNA_COLUMNS, "to_azimuth_deg", "to_elevation_deg"),
    _antenna,
    [Result("pattern_loss_db", "Diagrammdämpfung (dB)"), Result("max_gain_dbd", "Gewinn laut Datei (dBd)")],
)
