"""All results of a broadcast scenario: at the receiving point, and as a map."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TypeVar

from ..coverage import Coverage, compute_coverage
from ..coverage.classes import Classes, classify
from ..errors import PlanningError, UnknownTerrainError
from ..explanation import Reading
from ..geodesy import course
from ..methods import kathrein
from ..propagation import MODELS
from ..propagation.base import Model
from ..propagation.paths import Path, path_to
from ..scenario import BroadcastScenario
from ..terrain import Terrain
from .findings import transmitter_warnings
from .reception import Reception, compute_reception, coverage_cases, receiving_point

T = TypeVar("T")


def _attempt(compute: Callable[[], T]) -> T | PlanningError:
    try:
        return compute()
    except PlanningError as error:
        return error.with_traceback(None)


@dataclass(frozen=True)
class Study:
    """Each result can fail alone, and is then its error: Kathrein's examples, for one, need no terrain."""

    scenario: BroadcastScenario
    terrain: Terrain
    progress: Callable[[float], None] = lambda share: None

    def _seen_from(self, index: int) -> BroadcastScenario:
        """The scenario with one transmitter alone, and the same receiving point."""
        scenario = self.scenario
        if not index:
            return scenario
        tx = scenario.transmitters[index]
        path = course(tx.point, receiving_point(scenario))
        distance_km = min(max(path.distance_m / 1000, 0.01), 1000)
        return scenario.replace(transmitters=(tx,), distance_km=distance_km, direction_deg=path.azimuth_deg)

    @cached_property
    def _receptions(self) -> list[Reception | PlanningError]:
        indices = range(len(self.scenario.transmitters))
        return [_attempt(partial(compute_reception, self._seen_from(index), self.terrain)) for index in indices]

    @cached_property
    def strongest(self) -> int:
        """The transmitter with the strongest known field by Kathrein's table."""
        fields = {
            i: found.result.field_dbuv_m for i, found in enumerate(self._receptions) if isinstance(found, Reception)
        }
        return max(fields, key=fields.__getitem__, default=0)

    @property
    def reception(self) -> Reception | PlanningError:
        return self._receptions[self.strongest]

    @property
    def has_unknown_path(self) -> bool:
        return any(isinstance(found, UnknownTerrainError) for found in self._receptions)

    @cached_property
    def coverage(self) -> Coverage | PlanningError:
        return _attempt(partial(compute_coverage, coverage_cases(self.scenario), self.terrain, self.progress))

    @cached_property
    def points(self) -> list[Path | PlanningError]:
        """The path to the receiving point from each transmitter."""
        point = receiving_point(self.scenario)
        return [_attempt(partial(path_to, case, point, self.terrain)) for case in coverage_cases(self.scenario)]

    @property
    def model(self) -> Model:
        return MODELS[self.scenario.model]

    @property
    def min_field_dbuv_m(self) -> float:
        return kathrein.min_field_dbuv_m(self.scenario.service, self.scenario.min_field_dbuv_m)

    @property
    def threshold_dbuv_m(self) -> float:
        return self.min_field_dbuv_m + kathrein.surcharge_db(self.scenario.area)

    @property
    def in_shadow(self) -> bool:
        """Whether no transmitter suffices by a model that sees shadows."""
        models = [model for model in MODELS.values() if model.sees_shadows]
        fields = [model.field_dbuv_m(path) or 0 for path in self.points if isinstance(path, Path) for model in models]
        return bool(fields) and max(fields) < self.threshold_dbuv_m

    def classes(self, coverage: Coverage) -> Classes:
        return classify(coverage, self.scenario.map_style, self.min_field_dbuv_m, self.scenario.area)

    @property
    def point_warnings(self) -> list[str]:
        found = transmitter_warnings(self.scenario)
        if isinstance(self.reception, Reception):
            found += self.reception.result.warnings
        return found

    @property
    def map_warnings(self) -> list[str]:
        coverage = self.coverage
        return list(coverage.warnings) if isinstance(coverage, Coverage) else [f"Keine Karte. {coverage}"]

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(self.point_warnings + self.map_warnings))

    @property
    def readings(self) -> list[Reading]:
        parts = [part for part in (self.reception, self.coverage) if not isinstance(part, PlanningError)]
        used = [reading for part in parts for reading in part.readings]
        if isinstance(point := self.points[self.strongest], Path):
            used += [reading for model in MODELS.values() for reading in model.readings(point)]
        return used
