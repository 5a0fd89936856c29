"""The table command `curves`. Its columns are released."""

from typing import NamedTuple

from ..curves import compute_curves, curve_warnings
from ..scenario import CurvesCase
from ..terrain import Terrain
from .command import Command, Result, same


class _Field(NamedTuple):
    field_dbuv_m: float
    warnings: list[str]


def _curves(case: CurvesCase, _: Terrain) -> _Field:
    return _Field(compute_curves(case), curve_warnings(case.distance_km, case.effective_height_m))


CURVES = Command(
    "curves",
    CurvesCase,
    same(*CurvesCase.model_fields),
    _curves,
    [Result("field_dbuv_m", "Feldstärke (dBµV/m)")],
)
