"""Where an antenna would serve most: a quick estimate in the horizontal, for the full calculation to check."""

from dataclasses import replace

import numpy as np

from ..antenna.pattern import pattern_of
from ..border import BorderCheck
from ..border.check import DISTANT_KM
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


def _border_limits_dbw(check: BorderCheck, *, uncoordinated: bool) -> FloatArray:
    """The highest E.R.P. in each degree that keeps the known fields within § 8."""
    fields_dbuv_m = np.full(360, -np.inf)
    near = [n for n in check.neighbours if n.distance_km <= DISTANT_KM or n.coordination != "no"]
    for field in (line for n in near for line in (n.at_border if uncoordinated else n.at_range).lines):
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


def best_azimuth_deg(present: HeightAssessment, antenna: Antenna, *, uncoordinated: bool) -> int:
    """The azimuth in which the antenna serves most within the known limits. Of equals, the highest mean field wins."""
    round_ = replace(present, scenario=present.scenario.with_changes({"tx.kind": "omni", "tx.gain_dbd": 0}))
    check = round_.base_border
    most_dbw = check.erp_dbw + antenna.gain_dbd
    limits_dbw = _border_limits_dbw(check, uncoordinated=uncoordinated)
    if round_.limits:
        limits_dbw = np.minimum(limits_dbw, round_.limits.highest_dbw)
    degrees, needs_dbw = _needs_dbw(round_.service, check.erp_dbw)
    pattern_db = pattern_of(antenna.replace(azimuth_deg=0)).loss_db(DEGREES, 0)

    def merit(azimuth_deg: int) -> tuple[int, float]:
        losses_db = np.roll(pattern_db, azimuth_deg)
        main_dbw = min(most_dbw, (limits_dbw + losses_db).min())
        margins_db = main_dbw - losses_db[degrees] - needs_dbw
        return int(np.count_nonzero(margins_db >= 0)), float(margins_db.mean())

    return max(range(0, 360, STEP_DEG), key=merit)
