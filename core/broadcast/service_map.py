"""A coverage with each cell's need. Where a single path has been traced, it replaces the value of its cell."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from ..cache import bounded_cache
from ..coverage import Coverage
from ..coverage.classes import Classes, classify
from ..coverage.field import MapCircle
from ..explanation import Reading
from ..geodesy import Point, bearings
from ..lazy import cached_property
from ..places.listed import Place, places
from ..units import FloatArray
from .hearing import sure_margins_db
from .listeners import Listeners
from .service import PointService

SINGLE_PATH = Reading(
    "Für den Empfangsort und die kleinen Orte zählt der einzelne Pfad zu diesem Punkt; die Karte übernimmt ihn für "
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


class UsableField(NamedTuple):
    """For each cell of a map, as in `Heard`."""

    needed_dbuv_m: FloatArray
    at_most_dbuv_m: FloatArray


@dataclass(frozen=True, eq=False)
class ServiceMap:
    """`surcharges_db` is what a cell needs above `min_field_dbuv_m` without interferers; with any, `usable` counts."""

    coverage: Coverage
    min_field_dbuv_m: float
    surcharges_db: np.ndarray
    usable: UsableField | None = None

    @classmethod
    def of(cls, listeners: Listeners, traced: Sequence[PointService]) -> "ServiceMap":
        """Of several services in one cell, the last counts."""
        network, coverage = listeners.network, listeners.coverage
        assert coverage
        grid, surcharges_db, usable = coverage.grid, network.areas.map_surcharges_db(coverage.grid), None
        field, strongest, unknown = coverage.field_dbuv_m.copy(), coverage.strongest.copy(), coverage.unknown.copy()
        if network.interfered or len(set(network.min_fields_dbuv_m)) > 1:
            inside, surcharges_db = coverage.inside, surcharges_db.astype(np.float32)
            heard = listeners.heard_on_map(surcharges_db[inside])
            field[inside], strongest[inside] = heard.field_dbuv_m, heard.transmitter
            surcharges_db[inside] = heard.minimum_dbuv_m - network.min_field_dbuv_m
            if network.interfered:
                usable = UsableField(np.full_like(field, np.nan), np.full_like(field, np.nan))
                usable.needed_dbuv_m[inside], usable.at_most_dbuv_m[inside] = heard.needed_dbuv_m, heard.at_most_dbuv_m
        lat, lon = np.array([service.point for service in traced], float).reshape(-1, 2).T
        for at, row, col in zip(traced, *grid.cell_at(lat, lon), strict=True):
            if 0 <= row < grid.rows and 0 <= col < grid.cols and (unknown[row, col] or not np.isnan(field[row, col])):
                field[row, col] = np.nan if at.field_dbuv_m is None else at.field_dbuv_m
                strongest[row, col], unknown[row, col] = at.transmitter, not at.complete
                surcharges_db[row, col] = round(at.minimum_dbuv_m - network.min_field_dbuv_m, 6)
                if usable:
                    usable.needed_dbuv_m[row, col], usable.at_most_dbuv_m[row, col] = (
                        at.needed_dbuv_m,
                        at.at_most_dbuv_m,
                    )
        coverage = replace(coverage, field_dbuv_m=field, strongest=strongest, unknown=unknown)
        return cls(coverage, network.min_field_dbuv_m, surcharges_db, usable)

    @property
    def _minimum_dbuv_m(self) -> FloatArray:
        return np.float32(self.min_field_dbuv_m) + self.surcharges_db

    def margins_db(self) -> FloatArray:
        """NaN where no field is known, or where an interferer behind unknown ground could decide."""
        if self.usable:
            return sure_margins_db(self.coverage.field_dbuv_m, *self.usable)
        needed = self._minimum_dbuv_m
        return np.subtract(self.coverage.field_dbuv_m, needed, out=needed)

    @cached_property
    def served(self) -> np.ndarray:
        return self.margins_db() >= 0

    @property
    def undecided(self) -> np.ndarray:
        possible = self.coverage.field_dbuv_m >= self.usable.needed_dbuv_m if self.usable else False
        return (self.coverage.unknown | possible) & ~self.served

    @property
    def disturbed(self) -> np.ndarray:
        """Strong enough, but for the interferers."""
        return (self.coverage.field_dbuv_m >= self._minimum_dbuv_m) & ~self.served & ~self.undecided

    @property
    def inside(self) -> np.ndarray:
        return self.coverage.inside

    def classes(self, style: str) -> Classes:
        found = classify(self.coverage, style, self.min_field_dbuv_m, self.surcharges_db)
        return found.with_interference(self.disturbed, self.undecided) if self.usable else found
