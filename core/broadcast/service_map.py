"""A coverage with each cell's need. Where a single path has been traced, it replaces the value of its cell."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..coverage import Coverage
from ..coverage.classes import Classes, classify
from ..explanation import Reading
from ..geodesy import MapGrid, Point, bearings
from ..methods.kathrein import surcharge_db
from ..terrain.places import Place, places
from ..units import FloatArray
from .service import Network, Service

SINGLE_PATH = Reading(
    "Für den Empfangsort und die gelisteten Orte zählt der einzelne Pfad zu diesem Punkt; die Karte übernimmt ihn für "
    "dessen Zelle. An Schattenkanten kann schon die Nachbarzelle stark abweichen."
)


def _positions(points: Sequence[Point]) -> tuple[FloatArray, FloatArray]:
    lat, lon = np.array(points, float).reshape(-1, 2).T
    return lat, lon


def _cells(grid: MapGrid, points: Sequence[Point]) -> tuple[np.ndarray, np.ndarray]:
    return grid.cell_at(*_positions(points))


def _within_radius(network: Network, points: Sequence[Point]) -> np.ndarray:
    """By transmitter and point."""
    lat, lon = _positions(points)
    return np.array([bearings(case.point, lat, lon)[1] <= 1000 * case.radius_km for case in network.cases])


def places_in_radius(network: Network) -> list[Place]:
    """Largest first."""
    listed = places(real=network.areas.real)
    inside = _within_radius(network, [place.point for place in listed]).any(axis=0)
    return [listed[index] for index in np.flatnonzero(inside)]


@dataclass(frozen=True, eq=False)
class ServiceMap:
    coverage: Coverage
    min_field_dbuv_m: float
    surcharges_db: np.ndarray

    @classmethod
    def of(cls, network: Network, coverage: Coverage, traced: Sequence[Service]) -> "ServiceMap":
        """Of several services in one cell, the last counts."""
        grid, surcharges_db = coverage.grid, network.areas.map_surcharges_db(coverage.grid)
        field, strongest, unknown = coverage.field_dbuv_m.copy(), coverage.strongest.copy(), coverage.unknown.copy()
        points = [service.point for service in traced]
        inside = _within_radius(network, points).max(axis=0)
        for service, row, col, on_map in zip(traced, *_cells(grid, points), inside, strict=True):
            if on_map and 0 <= row < grid.rows and 0 <= col < grid.cols:
                field[row, col] = np.nan if service.field_dbuv_m is None else service.field_dbuv_m
                strongest[row, col], unknown[row, col] = service.transmitter, not service.complete
                surcharges_db[row, col] = surcharge_db(service.area)
        coverage = replace(coverage, field_dbuv_m=field, strongest=strongest, unknown=unknown)
        return cls(coverage, network.min_field_dbuv_m, surcharges_db)

    def margins_db(self) -> FloatArray:
        """NaN where no field is known."""
        return self.coverage.field_dbuv_m - (np.float32(self.min_field_dbuv_m) + self.surcharges_db.astype(np.float32))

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
