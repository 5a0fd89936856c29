"""A coverage with each cell's need. Where a single path has been traced, it replaces the value of its cell."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ..cache import bounded_cache
from ..coverage import Coverage
from ..coverage.classes import Classes, classify
from ..coverage.field import MapCircle
from ..explanation import Reading
from ..geodesy import Point, bearings
from ..lazy import cached_property
from ..methods.kathrein import surcharge_db
from ..places.listed import Place, places
from ..units import FloatArray
from .service import Broadcasters, PointService

SINGLE_PATH = Reading(
    "Für den Empfangsort und die gelisteten Orte zählt der einzelne Pfad zu diesem Punkt; die Karte übernimmt ihn für "
    "dessen Zelle. An Schattenkanten kann schon die Nachbarzelle stark abweichen."
)


@cache
def _positions(real: bool) -> FloatArray:
    return np.array([place.point for place in places(real=real)]).T


@bounded_cache(4, lambda found: 8 * len(found))
def _places_around(real: bool, site: Point, radius_km: float) -> np.ndarray:
    lat, lon = _positions(real)
    return np.flatnonzero(bearings(site, lat, lon)[1] <= 1000 * radius_km)


def places_within(circles: Sequence[MapCircle], *, real: bool) -> list[Place]:
    """Largest first."""
    inside = np.unique(np.concatenate([_places_around(real, *circle) for circle in circles]))
    listed = places(real=real)
    return [listed[index] for index in inside.tolist()]


@dataclass(frozen=True, eq=False)
class ServiceMap:
    coverage: Coverage
    min_field_dbuv_m: float
    surcharges_db: np.ndarray

    @classmethod
    def of(cls, network: Broadcasters, coverage: Coverage, traced: Sequence[PointService]) -> "ServiceMap":
        """Of several services in one cell, the last counts."""
        grid, surcharges_db = coverage.grid, network.areas.map_surcharges_db(coverage.grid)
        field, strongest, unknown = coverage.field_dbuv_m.copy(), coverage.strongest.copy(), coverage.unknown.copy()
        lat, lon = np.array([service.point for service in traced], float).reshape(-1, 2).T
        for service, row, col in zip(traced, *grid.cell_at(lat, lon), strict=True):
            if 0 <= row < grid.rows and 0 <= col < grid.cols and (unknown[row, col] or not np.isnan(field[row, col])):
                field[row, col] = np.nan if service.field_dbuv_m is None else service.field_dbuv_m
                strongest[row, col], unknown[row, col] = service.transmitter, not service.complete
                surcharges_db[row, col] = surcharge_db(service.area)
        coverage = replace(coverage, field_dbuv_m=field, strongest=strongest, unknown=unknown)
        return cls(coverage, network.min_field_dbuv_m, surcharges_db)

    def margins_db(self) -> FloatArray:
        """NaN where no field is known."""
        needed = np.float32(self.min_field_dbuv_m) + self.surcharges_db
        return np.subtract(self.coverage.field_dbuv_m, needed, out=needed)

    @cached_property
    def served(self) -> np.ndarray:
        return self.margins_db() >= 0

    @property
    def undecided(self) -> np.ndarray:
        return self.coverage.unknown & ~self.served

    @property
    def inside(self) -> np.ndarray:
        """The cells within a transmitter's radius."""
        return self.coverage.unknown | ~np.isnan(self.coverage.field_dbuv_m)

    def classes(self, style: str) -> Classes:
        return classify(self.coverage, style, self.min_field_dbuv_m, self.surcharges_db)
