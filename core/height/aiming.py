"""Where a preset antenna would serve most: a quick estimate in the horizontal, for the full calculation to check."""

from typing import Any

import numpy as np

from ..antenna.pattern import pattern_of
from ..border import BorderCheck
from ..geodesy import Point, bearings
from ..scenario import Antenna
from ..units import FloatArray
from .assessment import HeightAssessment
from .limits import DEGREES
from .service import AreaService

STEP_DEG = 5
_MOST_CELLS = 5000


def _degrees(site: Point, lat: FloatArray, lon: FloatArray) -> np.ndarray:
    return np.rint(bearings(site, lat, lon)[0]).astype(int) % 360


def _border_limits_dbw(check: BorderCheck, *, coordinate: bool) -> FloatArray:
    """The highest E.R.P. in each degree that keeps the known fields within § 8."""
    fields_dbuv_m = np.full(360, -np.inf)
    for field in (line for n in check.neighbours for line in (n.at_range if coordinate else n.at_border).lines):
        lat, lon = field.fan.line.lat[field.vertices], field.fan.line.lon[field.vertices]
        np.fmax.at(fields_dbuv_m, _degrees(check.station.point, lat, lon), field.fields_dbuv_m)
    return (check.limit_dbuv_m or 0) - fields_dbuv_m


def _needs_dbw(service: AreaService | str, erp_dbw: float) -> tuple[np.ndarray, FloatArray]:
    """The degree of some cells of the area, and the E.R.P. that each needs. Without a map all degrees count alike."""
    if isinstance(service, AreaService):
        field_dbuv_m = service.coverage.field_dbuv_m
        cells = np.argwhere(service.inside & ~np.isnan(field_dbuv_m))
        if len(cells):
            rows, cols = cells[:: 1 + len(cells) // _MOST_CELLS].T
            degrees = _degrees(service.coverage.cases[0].point, *service.coverage.grid.position(rows, cols))
            return degrees, erp_dbw + service.required_dbuv_m - field_dbuv_m[rows, cols]
    return np.arange(360), np.full(360, 200.0)


def best_azimuth_deg(round_: HeightAssessment, preset: dict[str, Any], coordination: str | None) -> int:
    """`round_` is the station with a round antenna of 0 dBd, `coordination` the gravest answer that will do.

    Of equal shares, the highest mean field wins.
    """
    check = round_.base_border
    erp_dbw, most_dbw = check.erp_dbw, check.erp_dbw + preset["gain_dbd"]
    if coordination == "no" and check.at_border:  # no pattern lowers a bound
        bound_dbuv_m = max(field.bound_dbuv_m for field in check.at_border.lines)
        most_dbw = min(most_dbw, check.at_border.limit_dbuv_m - bound_dbuv_m)
    limits_dbw = _border_limits_dbw(check, coordinate=coordination == "yes")
    if round_.limits:
        limits_dbw = np.minimum(limits_dbw, round_.limits.lowest_dbw)
    degrees, needs_dbw = _needs_dbw(round_.service, erp_dbw)
    pattern_db = pattern_of(Antenna(kind="beam", **preset)).loss_db(DEGREES, 0)

    def merit(azimuth_deg: int) -> tuple[int, float]:
        losses_db = np.roll(pattern_db, azimuth_deg)
        main_dbw = min(most_dbw, (limits_dbw + losses_db).min())
        margins_db = main_dbw - losses_db[degrees] - needs_dbw
        return int(np.count_nonzero(margins_db >= 0)), float(margins_db.mean())

    return max(range(0, 360, STEP_DEG), key=merit)
