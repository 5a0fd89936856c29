"""Whether a point is served. The receiving point and every listed place get their answer here, from single paths."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..geodesy import Point
from ..lazy import cached_property
from ..methods.kathrein import surcharge_db
from ..places.listed import Place
from ..propagation.points import fields_at
from ..scenario import CoverageCase
from ..terrain import Terrain
from ..text.numbers import rounded_up
from ..units import db_to_power, power_to_db
from .areas import Areas

MAX_ERP_W = 1e6
_SQUARE_DEG = 0.5
_RESERVE_DB = 1e-4  # a map holds its fields in single precision


def sufficient_w(level_dbw: float, margin_db: float) -> float:
    """The power, to three digits, that makes up for a margin. It is rounded up, so that the figure shown suffices."""
    return rounded_up(db_to_power(level_dbw - margin_db + _RESERVE_DB), 3)


def sufficient_db(level_db: float, digits: int) -> float:
    """A needed level or gain, rounded up as `sufficient_w` is."""
    return float(math.ceil(10**digits * (level_db + _RESERVE_DB)) / 10**digits)


@dataclass(frozen=True)
class PointService:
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
        """The E.R.P. in the main direction that just serves the point."""
        return None if self.margin_db is None else self.erp_dbw - 30 - self.margin_db

    @property
    def sufficient_erp_dbkw(self) -> float | None:
        """The same rounded up to a tenth, so that the figure shown suffices."""
        return None if (dbkw := self.required_erp_dbkw) is None else sufficient_db(dbkw, 1)


@dataclass(frozen=True)
class Broadcasters:
    """The transmitters, and what a receiver needs."""

    cases: list[CoverageCase]
    terrain: Terrain
    areas: Areas
    min_field_dbuv_m: float

    @cached_property
    def _of_one_watt(self) -> list[CoverageCase]:
        """The transmitters without what does not change a path's loss, so that it stays cached."""
        return [case.replace(erp_w=1, gain_dbd=0, radius_km=1, name="") for case in self.cases]

    def serve(self, point: Point, place: Place | None) -> PointService:
        """Every transmitter counts, whatever the map's radius."""
        return self._service(point, place, [fields_at(self.terrain, case, (point,))[0] for case in self._of_one_watt])

    def serve_places(self, places: Sequence[Place], progress: Callable[[float], None]) -> list[PointService]:
        """As `serve` at each one's centre. They go by squares, most of which stay cached when the selection changes."""
        squares: defaultdict[tuple[float, float], list[Place]] = defaultdict(list)
        for place in places:
            squares[place.lat // _SQUARE_DEG, place.lon // _SQUARE_DEG].append(place)
        rows: dict[Place, PointService] = {}
        for some in squares.values():
            points = tuple(place.point for place in some)
            found = [fields_at(self.terrain, case, points) for case in self._of_one_watt]
            rows.update(zip(some, map(self._service, points, some, zip(*found, strict=True)), strict=True))
            progress(len(rows) / len(places))
        return [rows[place] for place in places]

    def _service(self, point: Point, place: Place | None, found: Sequence[tuple[float, float | None]]) -> PointService:
        """The point's service, from each transmitter's distance and its field for 1 W."""
        distances_km = [km for km, _ in found]
        fields = {i: db + power_to_db(self.cases[i].erp_w) for i, (_, db) in enumerate(found) if db is not None}
        known = {i: field for i, field in fields.items() if not math.isnan(field)}
        best = max(known, key=known.__getitem__, default=distances_km.index(min(distances_km)))
        area = self.areas.of(place)
        return PointService(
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
