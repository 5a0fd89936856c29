"""Whether a point is served. The receiving point and every listed place get their answer here, from single paths."""

import math
from dataclasses import dataclass
from functools import cached_property

from ..cache import bounded_cache
from ..errors import UnknownTerrainError
from ..geodesy import Point, course, destination
from ..methods.kathrein import surcharge_db
from ..propagation import MODELS
from ..propagation.paths import Path, path_to
from ..scenario import CoverageCase
from ..terrain import Terrain
from ..terrain.places import Place
from ..units import db_to_power, power_to_db
from .areas import Areas

_NEAREST_M = 10
_RESERVE_DB = 1e-4  # a map holds its fields in single precision


def rounded_up(value: float, digits: int = 3) -> float:
    step = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
    return float(f"{math.ceil(value / step - 1e-9) * step:.{digits}g}")


def sufficient_w(level_dbw: float, margin_db: float) -> float:
    """The power, to three digits, that makes up for a margin. It is rounded up, so that the figure shown suffices."""
    return rounded_up(db_to_power(level_dbw - margin_db + _RESERVE_DB))


@dataclass(frozen=True)
class Service:
    """For the transmitter with the strongest known field. Unless `complete`, another one might be stronger."""

    point: Point
    place: Place | None
    area: str
    needed_dbuv_m: float
    transmitter: int
    distance_km: float
    erp_dbw: float
    field_dbuv_m: float | None
    complete: bool

    @property
    def margin_db(self) -> float | None:
        return None if self.field_dbuv_m is None else self.field_dbuv_m - self.needed_dbuv_m

    @property
    def served(self) -> bool | None:
        """None means unknown."""
        if self.margin_db is not None and self.margin_db >= 0:
            return True
        return False if self.complete and self.margin_db is not None else None

    @property
    def required_erp_dbkw(self) -> float | None:
        """In the main direction."""
        return None if self.margin_db is None else self.erp_dbw - 30 - self.margin_db


def path_near(case: CoverageCase, point: Point, terrain: Terrain) -> Path:
    """A transmitter may stand right on a place's centre; the path then ends just beside the mast."""
    if course(case.point, point).distance_m < 1:
        point = destination(case.point, 0, _NEAREST_M)
    return path_to(case, point, terrain)


@bounded_cache(24, lambda field: 0)
def _field_dbuv_m(terrain: Terrain, case: CoverageCase, point: Point) -> float | None:
    """NaN over unknown ground, None beyond the model's range."""
    try:
        return MODELS[case.model].field_dbuv_m(path_near(case, point, terrain))
    except UnknownTerrainError:
        return math.nan


@dataclass(frozen=True)
class Network:
    """The transmitters, and what a receiver needs."""

    cases: list[CoverageCase]
    terrain: Terrain
    areas: Areas
    min_field_dbuv_m: float

    @cached_property
    def _of_one_watt(self) -> list[CoverageCase]:
        """Without what does not change a path's loss, so that it stays cached."""
        return [case.replace(erp_w=1, gain_dbd=0, radius_km=1, name="") for case in self.cases]

    def serve(self, point: Point, place: Place | None) -> Service:
        """Every transmitter counts, whatever the map's radius."""
        found = [_field_dbuv_m(self.terrain, case, point) for case in self._of_one_watt]
        fields = {i: field + power_to_db(self.cases[i].erp_w) for i, field in enumerate(found) if field is not None}
        known = {i: field for i, field in fields.items() if not math.isnan(field)}
        distances_km = [course(case.point, point).distance_m / 1000 for case in self.cases]
        best = max(known, key=known.__getitem__, default=distances_km.index(min(distances_km)))
        area = self.areas.of(place)
        return Service(
            point=point,
            place=place,
            area=area,
            needed_dbuv_m=self.min_field_dbuv_m + surcharge_db(area),
            transmitter=best,
            distance_km=distances_km[best],
            erp_dbw=power_to_db(self.cases[best].erp_w),
            field_dbuv_m=known.get(best),
            complete=len(known) == len(fields),
        )
