"""All results of a broadcast scenario, by its one model: at the receiving point, at the places, and as a map."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import TypeVar

import numpy as np
from affine import Affine

from ..coverage import Coverage, compute_coverage
from ..coverage.cells import Cells
from ..coverage.field import MAX_LATITUDE_DEG, MapCircle, cell_m_for, circles_of
from ..errors import InputError, PlanningError
from ..explanation import Finding, Reading, Rule, Verdict, verdict_of
from ..geodesy import Point, course
from ..interference.register import Register
from ..lazy import cached_property
from ..methods import bs412, kathrein
from ..office import Office
from ..places.listed import Place
from ..propagation import MODELS
from ..propagation.base import Model
from ..propagation.p1812 import losses_on, path_cover_warnings
from ..propagation.paths import Path
from ..propagation.points import path_near
from ..propagation.table import TableModel
from ..scenario import BroadcastScenario
from ..scenario.broadcast import DEFAULT_MODEL, names_in
from ..terrain import Terrain, TerrainInfo, profiles
from ..terrain.rasters import ArrayRaster
from . import findings
from .areas import PLACE_EXTENT, Areas, place_at
from .compute import Reception, compute_reception, coverage_cases, receiving_point
from .extents import PLACE_SHARE, PlaceService, extents_of, has_extent, serve_centres, serve_extents
from .goals import Goal, places_goal, receiver_goal, share_goal
from .inhabitants import Inhabitants, count_inhabitants
from .interferers import USABLE_FIELD, chosen_list, list_doubts, scenario_interferers
from .listeners import MOST_INTERFERED_CELLS, Listeners
from .notes import guide_warnings, share_warnings, transmitter_warnings
from .nuisance import NuisancePath
from .service import Broadcasters, PointService
from .service_map import SINGLE_PATH, ServiceMap, places_within

T = TypeVar("T")
_SILENT_W = 1e-20
_SAME_POINT_M = 3  # direction and distance are stored rounded


def _attempt(compute: Callable[[], T]) -> T | PlanningError:
    try:
        return compute()
    except PlanningError as error:
        return error.with_traceback(None)


@cache
def _plain() -> Terrain:
    """Level ground everywhere, on which the effective height is the height above ground."""
    level = ArrayRaster(np.zeros((181, 361), np.float32), Affine(1, 0, -180.5, 0, -1, 90.5))
    return Terrain(TerrainInfo("files", "Ebene", "plain", ""), [level])


@dataclass(frozen=True)
class BroadcastAssessment:
    """Each result can fail alone, and is then its error."""

    scenario: BroadcastScenario
    terrain: Terrain
    office: Office
    progress: Callable[[float], None] = lambda share: None
    ground: tuple[MapCircle, ...] = ()
    """What map, places and inhabitants refer to, if not the transmitters' own circles."""
    only: int | None = None
    """The one transmitter that is listened to, if not all."""
    with_interferers: bool = True

    @property
    def undisturbed(self) -> "BroadcastAssessment":
        return replace(self, with_interferers=False)

    def beside(self, other: BroadcastScenario) -> "BroadcastAssessment":
        """On the ground of both variants."""
        return replace(self, ground=circles_of([*coverage_cases(self.scenario), *coverage_cases(other)]))

    @property
    def model(self) -> Model:
        return MODELS[self.scenario.model]

    @property
    def follows_kathrein(self) -> bool:
        return isinstance(self.model, TableModel)

    @property
    def on_plain(self) -> bool:
        """Kathrein's calculation as printed, which knows no terrain."""
        return self.follows_kathrein and not self.scenario.use_terrain

    @property
    def takes_interferers(self) -> bool:
        """Only FM on terrain does."""
        return self.with_interferers and self.scenario.service in bs412.SERVICES and not self.on_plain

    @property
    def transmitter_list(self) -> Register | str | None:
        """The list in force, or why it cannot be had."""
        return chosen_list(self.scenario, self.office, real=self.terrain.info.real) if self.takes_interferers else None

    @cached_property
    def network(self) -> Broadcasters:
        scenario, cases, terrain = self.scenario, coverage_cases(self.scenario), self.terrain
        frequencies_mhz, interferers = [case.frequency_mhz for case in cases], []
        if self.takes_interferers:
            interferers = scenario_interferers(scenario, cases, self.transmitter_list, frequencies_mhz)
        if self.on_plain:
            cases, terrain = [case.replace(ground_m=None) for case in cases], _plain()
        if self.only is not None:
            cases = [case if index == self.only else case.replace(erp_w=_SILENT_W) for index, case in enumerate(cases)]
        minima = [kathrein.min_field_dbuv_m(scenario.service, scenario.min_field_dbuv_m, f) for f in frequencies_mhz]
        areas = Areas(kathrein.counted_area(scenario.service, scenario.area), self.terrain.info.real)
        return Broadcasters(cases, terrain, areas, minima, interferers, scenario.service)

    @cached_property
    def list_doubts(self) -> list[str]:
        return list_doubts(self.transmitter_list, [tx.frequency_mhz for tx in self.scenario.transmitters])

    @property
    def interference_key(self) -> int:
        """Changes whenever the interferers' paths to the map have to be followed anew."""
        network = self.network
        counted = tuple(
            (other.case, other.own is None and other.erp_w) for each in network.counted for _, other in each
        )
        tuned = tuple(case.frequency_mhz for case in network.cases)
        return hash((counted, tuned, network.service, self.circles, self.terrain.cache_key))

    # The receiving point

    @cached_property
    def receiver(self) -> PointService:
        """The service at the receiving point. Next to a place's centre, it is that of the centre."""
        point = receiving_point(self.scenario)
        place = place_at(point, real=self.terrain.info.real)
        at_centre = place and course(point, place.point).distance_m < _SAME_POINT_M
        return self.network.serve(place.point if place and at_centre else point, place)

    @cached_property
    def named_place(self) -> PlaceService | None:
        """The place with an extent whose centre the receiving point is. The answer then speaks of all of it."""
        place = self.receiver.place
        if not place or place.point != self.receiver.point or not has_extent(place) or self.on_plain or self.error:
            return None
        return self.serve_place(place)

    @cached_property
    def nuisance_paths(self) -> list[NuisancePath]:
        """To the receiving point, the greatest first; those over unknown ground come last."""
        found = self.network.nuisance_paths(self.receiver.point, self.receiver.transmitter).values()
        return sorted(found, key=lambda path: (not path.losses, -path.level_dbuv_m))

    @cached_property
    def site_faults(self) -> dict[int, PlanningError]:
        """Transmitters outside the terrain, in the words that the map has for them."""
        faults = {}
        for index, tx in enumerate(self.scenario.transmitters):
            model_m, name = profiles.model_height_m(self.terrain, tx.point), self.scenario.transmitter_name(index)
            found = _attempt(partial(profiles.site_ground, tx.point, tx.ground_m, model_m, name))
            if isinstance(found, PlanningError):
                faults[index] = found
        return faults

    @cached_property
    def paths(self) -> list[Path | PlanningError]:
        """Over the terrain, from each transmitter to the receiving point."""
        return [
            self.site_faults.get(index) or _attempt(partial(path_near, case, self.receiver.point, self.terrain))
            for index, case in enumerate(coverage_cases(self.scenario))
        ]

    @property
    def path(self) -> Path | PlanningError:
        return self.paths[self.receiver.transmitter]

    @property
    def error(self) -> PlanningError | None:
        """Why the receiving point has no field."""
        if self.receiver.field_dbuv_m is not None:
            return None
        causes = [*(() if self.on_plain else (*self.site_faults.values(), *self.paths)), self.reception]
        beyond = PlanningError(f"Das Modell {self.model.label} reicht nicht bis zum Empfangsort.")
        return next((cause for cause in causes if isinstance(cause, PlanningError)), beyond)

    @cached_property
    def doubted_by(self) -> Model | None:
        """The model that we stand behind, if it finds too little where the chosen one finds enough."""
        trusted = MODELS[DEFAULT_MODEL]
        if self.on_plain or trusted is self.model or not (self.named_place or self.receiver).served:
            return None
        fields = (trusted.field_dbuv_m(path) for path in self.paths if isinstance(path, Path))
        enough = any(field is not None and field >= self.receiver.needed_dbuv_m for field in fields)
        return None if enough else trusted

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
    def reception(self) -> Reception | PlanningError:
        """Kathrein's calculation, for the transmitter that is strongest by it."""
        indices = range(len(self.scenario.transmitters))
        found = [_attempt(partial(compute_reception, self._seen_from(index), self.terrain)) for index in indices]
        known = [reception for reception in found if isinstance(reception, Reception)]
        return max(known, key=lambda reception: reception.result.field_dbuv_m) if known else found[0]

    # The places and the map

    @property
    def circles(self) -> tuple[MapCircle, ...]:
        return self.ground or circles_of(self.network.cases)

    @cached_property
    def listed(self) -> list[Place]:
        return places_within(self.circles, real=self.terrain.info.real)

    @cached_property
    def _coverage(self) -> Coverage | PlanningError:
        found = _attempt(
            partial(compute_coverage, self.network.cases, self.network.terrain, self.progress, self.ground)
        )
        if isinstance(found, Coverage) and self.network.interfered and found.inside.sum() > MOST_INTERFERED_CELLS:
            return InputError("Mit Störern reicht die Karte bis 40 000 km², also 110 km Radius. Bitte ihn verkleinern.")
        return found

    @cached_property
    def listeners(self) -> Listeners:
        if isinstance(coverage := self._coverage, Coverage):
            inhabited = extents_of(tuple(self.listed), coverage.grid.cell_m).cells
            return Listeners(self.network, coverage, inhabited, self.progress)
        site = Point(min(abs(self.scenario.site.lat), MAX_LATITUDE_DEG), 0)
        return Listeners(self.network, None, Cells.joined(cell_m_for([MapCircle(site, 0)]), []), self.progress)

    @cached_property
    def places(self) -> list[PlaceService]:
        """A small one at the receiving point has that point's single paths from the interferers too."""
        small, at = [place for place in self.listed if not has_extent(place)], self.receiver
        rows = {row.place: row for row in serve_centres(self.listeners, small, self.progress)} | self._large_places
        if at.place and at.place in small and at.place.point == at.point and not self.ground:
            rows[at.place] = PlaceService.of_centre(at.place, at)
        return [rows[place] for place in self.listed]

    def serve_place(self, place: Place) -> PlaceService:
        """Within the radius it is the row of the table."""
        if not has_extent(place):
            return PlaceService.of_centre(place, self.network.serve(place.point, place))
        if place in self.listed:
            return self._large_places[place]
        return serve_extents(self.listeners, [place])[0]

    @cached_property
    def _large_places(self) -> dict[Place, PlaceService]:
        return {row.place: row for row in serve_extents(self.listeners, list(filter(has_extent, self.listed)))}

    @cached_property
    def service_map(self) -> ServiceMap | PlanningError:
        if isinstance(coverage := self._coverage, PlanningError):
            return coverage
        centres = [row.at for row in reversed(self.places) if not has_extent(row.place)]
        receiver = [] if self.ground else [self.receiver]  # two variants need not share it
        return ServiceMap.of(self.listeners, [*centres, *receiver])

    @cached_property
    def inhabitants(self) -> Inhabitants | None:
        """None without a map."""
        if not isinstance(self.service_map, ServiceMap):
            return None
        return count_inhabitants(self.service_map, self.places, self.office.population)

    # The verdict

    def goal(self, rule: Rule) -> Goal | None:
        """None if the scenario does not state it."""
        names, share_pct = names_in(self.scenario.goal_places), self.scenario.goal_pct
        if rule is Rule.GOAL_PLACES:
            return places_goal(names, self.serve_place, real=self.terrain.info.real) if names else None
        if rule is Rule.GOAL_SHARE:
            return None if share_pct is None else share_goal(share_pct, self.inhabitants)
        return receiver_goal(self.receiver, self.named_place)

    @cached_property
    def goals(self) -> list[Goal]:
        """Those stated beside the receiving point."""
        return [goal for rule in (Rule.GOAL_PLACES, Rule.GOAL_SHARE) if (goal := self.goal(rule))]

    @cached_property
    def findings(self) -> list[Finding]:
        if error := self.error:
            lacking = "Keine Karte und kein Ergebnis" if self.site_faults and not self.on_plain else "Kein Ergebnis"
            found = [findings.no_reception_finding(f"{lacking} nach dem Modell {self.model.label}. {error}")]
        else:
            found = [
                findings.place_finding(self.scenario, self.named_place, self.model)
                if self.named_place
                else findings.reception_finding(self.scenario, self.receiver, self.model, on_plain=self.on_plain)
            ]
            if self.list_doubts:
                found.append(findings.unread_finding("Störer", " ".join(self.list_doubts)))
            if trusted := self.doubted_by:
                found.append(findings.doubt_finding(trusted))
            if (fault := self.terrain.info.cover_fault) and self.model.sees_cover:
                found.append(findings.unread_finding("Bewuchs und Bebauung", fault))
        return found + findings.goal_findings(self.goals)

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.findings)

    # What is doubtful. The cause of `error` is not repeated.

    @property
    def _kathrein_warnings(self) -> tuple[str, ...]:
        return self.reception.result.warnings if isinstance(self.reception, Reception) else ()

    @property
    def kathrein_notes(self) -> list[str]:
        """Doubts about Kathrein's figure where it is only there for comparison."""
        if isinstance(self.reception, InputError) and self.reception is not self.error:
            return [str(self.reception)]
        return [text for text in self._kathrein_warnings if text not in self.point_warnings]

    @cached_property
    def point_warnings(self) -> list[str]:
        leads = self.follows_kathrein or self.scenario.kathrein_first
        found = [*transmitter_warnings(self.scenario), *share_warnings(self.scenario), *self.list_doubts]
        found += guide_warnings(self.scenario.service)
        if self.model.sees_cover and isinstance(path := self.path, Path):
            found += path_cover_warnings(losses_on(path))
        return list(dict.fromkeys([*found, *(self._kathrein_warnings if leads else ())]))

    @property
    def warnings(self) -> list[str]:
        if isinstance(coverage := self._coverage, PlanningError):
            found = [] if str(coverage) == str(self.error) else [f"Keine Karte. {coverage}"]
        else:
            found = [] if self.on_plain else list(coverage.warnings)
        return list(
            dict.fromkeys([*self.point_warnings, *found, *(self.inhabitants.warnings if self.inhabitants else ())])
        )

    @property
    def readings(self) -> list[Reading]:
        used = [SINGLE_PATH, PLACE_EXTENT, PLACE_SHARE, *([USABLE_FIELD] if self.network.interfered else [])]
        if isinstance(path := self.path, Path):
            used += [reading for model in (self.model, *MODELS.values()) for reading in model.readings(path)]
        parts = [part for part in (self.reception, self._coverage) if not isinstance(part, PlanningError)]
        return used + [reading for part in parts for reading in part.readings]
