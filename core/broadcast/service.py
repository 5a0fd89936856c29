"""Whether a point is served. The receiving point and the small places get their answer here, from single paths."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..geodesy import Point
from ..lazy import cached_property
from ..methods.kathrein import surcharge_db
from ..places.listed import Place
from ..propagation.points import fields_at
from ..scenario import CoverageCase, Site
from ..terrain import Terrain
from ..text.numbers import rounded_up
from ..units import FloatArray, db_to_power, power_to_db
from .areas import Areas
from .hearing import Heard, best_of
from .interferers import Interferer
from .nuisance import Nuisance, NuisancePath, nuisance_path, sum_of_paths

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
    """One spot of `Heard`, for the transmitter with the greatest known margin."""

    point: Point
    place: Place | None
    area: str
    needed_dbuv_m: float
    transmitter: int
    distance_km: float
    erp_dbw: float
    field_dbuv_m: float | None
    complete: bool
    minimum_dbuv_m: float
    at_most_dbuv_m: float
    interferer: Interferer | None
    """The one with the greatest known nuisance field."""

    @property
    def margin_db(self) -> float | None:
        return None if self.field_dbuv_m is None else self.field_dbuv_m - self.needed_dbuv_m

    @property
    def served(self) -> bool | None:
        """None means unknown."""
        if self.field_dbuv_m is None:
            return None
        if self.field_dbuv_m >= self.at_most_dbuv_m:
            return True
        return False if self.complete and self.field_dbuv_m < self.needed_dbuv_m else None

    @property
    def disturbed(self) -> bool:
        """Strong enough, but for the interferers."""
        return self.served is False and self.field_dbuv_m is not None and self.field_dbuv_m >= self.minimum_dbuv_m

    @property
    def sure_margin_db(self) -> float | None:
        """As `Heard.margins_db`."""
        if self.field_dbuv_m is None or self.field_dbuv_m < self.needed_dbuv_m:
            return self.margin_db
        return self.field_dbuv_m - self.at_most_dbuv_m if self.served else None

    @property
    def required_erp_dbkw(self) -> float | None:
        """The E.R.P. in the main direction that just serves the point."""
        return None if self.sure_margin_db is None else self.erp_dbw - 30 - self.sure_margin_db

    @property
    def sufficient_erp_dbkw(self) -> float | None:
        """The same rounded up to a tenth, so that the figure shown suffices."""
        return None if (dbkw := self.required_erp_dbkw) is None else sufficient_db(dbkw, 1)


@dataclass(frozen=True)
class Broadcasters:
    """The transmitters, the minimum field of each, and who interferes with them in this `service`."""

    cases: list[CoverageCase]
    terrain: Terrain
    areas: Areas
    min_fields_dbuv_m: Sequence[float]
    interferers: Sequence[Interferer] = ()
    service: str = ""

    @property
    def min_field_dbuv_m(self) -> float:
        return min(self.min_fields_dbuv_m)

    @cached_property
    def counted(self) -> list[list[tuple[int, Interferer]]]:
        """For each transmitter, the interferers that count against it, with their indices."""
        return [
            [pair for pair in enumerate(self.interferers) if pair[1].counts_against(index, case.frequency_mhz)]
            for index, case in enumerate(self.cases)
        ]

    @property
    def interfered(self) -> bool:
        return any(self.counted)

    @cached_property
    def _of_one_watt(self) -> list[CoverageCase]:
        """The transmitters without what does not change a path's loss, so that it stays cached."""
        return [case.replace(erp_w=1, gain_dbd=0, radius_km=1, name="") for case in self.cases]

    def nuisance_paths(self, point: Point, index: int) -> dict[int, NuisancePath]:
        """From all that interfere with one transmitter, by their indices."""
        case = self.cases[index]
        rx = Site(lat=point.lat, lon=point.lon, height_m=case.rx_height_m)
        return {
            number: nuisance_path(interferer, rx, self.terrain, self.service, case.frequency_mhz)
            for number, interferer in self.counted[index]
        }

    def hear(
        self, fields_dbuv_m: Iterable[FloatArray], surcharges_db: np.ndarray, nuisances: Iterable[Nuisance | None]
    ) -> Heard:
        """At some spots, from each transmitter's field and nuisance there."""
        minima = (surcharges_db + least_dbuv_m for least_dbuv_m in self.min_fields_dbuv_m)
        return best_of(zip(fields_dbuv_m, minima, nuisances, strict=True))

    def serve(self, point: Point, place: Place | None) -> PointService:
        """By single paths alone. Every transmitter counts, whatever the map's radius."""
        nuisances = [
            sum_of_paths(self.nuisance_paths(point, index).items()) if counted else None
            for index, counted in enumerate(self.counted)
        ]
        found = [fields_at(self.terrain, case, (point,)) for case in self._of_one_watt]
        return self._services([point], [place], found, nuisances)[0]

    def serve_places(
        self,
        places: Sequence[Place],
        progress: Callable[[float], None],
        nuisances: Sequence[Nuisance | None] | None = None,
    ) -> list[PointService]:
        """As `serve` at each one's centre, but with each transmitter's nuisance there given.

        They go by squares, most of which stay cached when the selection changes.
        """
        squares: defaultdict[tuple[float, float], list[Point]] = defaultdict(list)
        for place in places:
            squares[place.lat // _SQUARE_DEG, place.lon // _SQUARE_DEG].append(place.point)
        by_point: list[dict[Point, tuple[float, float | None]]] = [{} for _ in self.cases]
        for done, some in enumerate(squares.values(), start=1):
            for case, found in zip(self._of_one_watt, by_point, strict=True):
                found.update(zip(some, fields_at(self.terrain, case, tuple(some)), strict=True))
            progress(done / len(squares))
        points = [place.point for place in places]
        in_order = [[found[point] for point in points] for found in by_point]
        return self._services(points, places, in_order, nuisances or [None] * len(self.cases))

    def _services(
        self,
        points: Sequence[Point],
        places: Sequence[Place | None],
        found: Sequence[Sequence[tuple[float, float | None]]],
        nuisances: Sequence[Nuisance | None],
    ) -> list[PointService]:
        """`found` has each transmitter's distances and its fields for 1 W."""
        fields_dbuv_m = (
            np.array([-np.inf if db is None else db for _, db in each], float) + power_to_db(case.erp_w)
            for case, each in zip(self.cases, found, strict=True)
        )
        surcharges_db = np.array([surcharge_db(self.areas.of(place)) for place in places], float)
        heard = self.hear(fields_dbuv_m, surcharges_db, nuisances)
        return [
            self.service_at(heard, spot, point, place, [each[spot][0] for each in found])
            for spot, (point, place) in enumerate(zip(points, places, strict=True))
        ]

    def service_at(
        self, heard: Heard, spot: int, point: Point, place: Place | None, distances_km: list[float]
    ) -> PointService:
        """Without a field, it names the nearest transmitter."""
        field_dbuv_m, interferer = float(heard.field_dbuv_m[spot]), int(heard.interferer[spot])
        best = distances_km.index(min(distances_km)) if math.isnan(field_dbuv_m) else int(heard.transmitter[spot])
        return PointService(
            point=point,
            place=place,
            area=self.areas.of(place),
            needed_dbuv_m=float(heard.needed_dbuv_m[spot]),
            transmitter=best,
            distance_km=distances_km[best],
            erp_dbw=power_to_db(self.cases[best].erp_w),
            field_dbuv_m=None if math.isnan(field_dbuv_m) else field_dbuv_m,
            complete=bool(heard.complete[spot]),
            minimum_dbuv_m=float(heard.minimum_dbuv_m[spot]),
            at_most_dbuv_m=float(heard.at_most_dbuv_m[spot]),
            interferer=self.interferers[interferer] if interferer >= 0 else None,
        )
