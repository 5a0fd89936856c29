"""The best places for one relay: where the greater of the two hops' system losses is least."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product

import numpy as np

from ..cache import bounded_cache
from ..errors import PlanningError, UnknownTerrainError
from ..geodesy import Point, course, wrapped_deg
from ..methods import bfv
from ..scenario import LinkScenario
from ..scenario.link import Relay
from ..scenario.moves import NO_RELAY_SITE
from ..terrain import Terrain
from ..text.numbers import german
from ..units import FloatArray
from .corridor import PER_DEGREE, UNIT_M, Setting, grid_steps, survey, survey_grid
from .outputs import OUTPUT_PATHS, Changes, changed, fitting_output_w
from .route import Route, hops_through, route_warnings

MAX_SEARCHED_KM = 300
APART_M = 1500
_SITES = 4
_REFINED, _REFINED_FOR_OTHERS = 1200, 40
_CHECKED, _CHECKED_FOR_OTHERS = 300, 12
_AROUND = np.array(list(product((-1, 0, 1), repeat=2)))


@dataclass(frozen=True)
class RelaySite:
    """`hops` are from the full calculation."""

    point: Point
    hops: Route
    unknown_share: float = 0
    """The share of the places searched whose ground is unknown."""

    @property
    def first_loss_db(self) -> float:
        return self.hops[0].system_loss_db

    @property
    def second_loss_db(self) -> float:
        return self.hops[1].system_loss_db

    @property
    def greater_loss_db(self) -> float:
        return max(self.first_loss_db, self.second_loss_db)

    @property
    def ground_m(self) -> float:
        return self.hops[0].rx.ground.used_m

    @property
    def serves(self) -> bool | None:
        """Whether both hops reach their level at § 10's outputs, or beyond the BFV at stated ones; None without any."""
        outputs_w = [hop.max_power_w or hop.output_w or self.hops[0].output_w for hop in self.hops]
        if not outputs_w[0]:
            return None
        pairs = zip(self.hops, filter(None, outputs_w), strict=True)
        return all(not hop.needs_measurement and hop.needed_power_w <= output_w for hop, output_w in pairs)

    @property
    def gap_note(self) -> str:
        share = german(math.ceil(100 * self.unknown_share), 0, "%")
        note = f"Für {share} des Suchgebiets fehlt Gelände; dort kann ein besserer Ort liegen."
        return note if self.unknown_share else ""

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*route_warnings(self.hops), *filter(None, [self.gap_note]))


def unplaced(scenario: LinkScenario) -> LinkScenario:
    return changed(scenario, NO_RELAY_SITE)


def equipping(scenario: LinkScenario) -> Changes:
    """§ 13's antennas for a relay that states none. They gain as much on either hop, so they move no site."""
    relay, limits = scenario.relay, bfv.link_antenna_limits(scenario.frequency_mhz)
    if not limits or relay.gain_dbd or relay.beamwidth_h_deg:
        return {}
    return {"relay.gain_dbd": limits[0], "relay.beamwidth_h_deg": limits[1]}


def placing(site: RelaySite, scenario: LinkScenario) -> Changes:
    """What puts the relay there. Stated outputs are fitted to the hops, within § 10."""
    place = NO_RELAY_SITE | {"relay.lat": site.point.lat, "relay.lon": site.point.lon}
    if not scenario.power_w:
        return place
    outputs_w = (fitting_output_w(hop, hop.max_power_w or hop.output_w or scenario.power_w) for hop in site.hops)
    return place | dict(zip(OUTPUT_PATHS, outputs_w, strict=True))


def setting_of(scenario: LinkScenario, terrain: Terrain) -> Setting:
    if (length_km := course(scenario.tx.point, scenario.rx.point).distance_m / 1000) > MAX_SEARCHED_KM:
        raise PlanningError(
            f"Die Strecke ist {german(length_km, 0, 'km')} lang; ein Relais wird bis {MAX_SEARCHED_KM} km gesucht. "
            "Bitte die Strecke teilen."
        )
    return Setting.of(scenario, terrain)


def _point(place: Iterable[int]) -> Point:
    lat, lon = (int(units) / PER_DEGREE for units in place)
    return Point(lat, round(float(wrapped_deg(lon)), 4))


class _Search:
    """A grid is screened, its best cells are refined, and the full calculation decides among the best of those."""

    def __init__(self, scenario: LinkScenario, terrain: Terrain) -> None:
        self.scenario, self.terrain, self.setting = scenario, terrain, setting_of(scenario, terrain)
        self.apart_m = min(APART_M, self.setting.corridor.width_m)
        self.taken: list[np.ndarray] = []
        grid = survey_grid(terrain, self.setting)
        self.grid = grid.places, grid.losses_db(scenario).max(axis=0)
        self.unknown_share = float(np.isnan(self.grid[1]).mean())

    def _ranked(self, places: np.ndarray, losses_db: FloatArray) -> tuple[np.ndarray, FloatArray]:
        """The known ones that are apart from the sites found so far, best first."""
        usable, scale = ~np.isnan(losses_db), [UNIT_M, UNIT_M * math.cos(math.radians(self.scenario.tx.lat))]
        for site in self.taken:
            usable &= np.hypot(*((places - site) * scale).T) >= 1.01 * self.apart_m
        order = np.flatnonzero(usable)[losses_db[usable].argsort(kind="stable")]
        return places[order], losses_db[order]

    def _around(self, places: np.ndarray, steps: np.ndarray | int) -> tuple[np.ndarray, FloatArray]:
        found = survey(
            self.terrain, self.setting, np.unique((places[:, None] + _AROUND * steps).reshape(-1, 2), axis=0)
        )
        return self._ranked(found.places, found.losses_db(self.scenario).max(axis=0))

    def _site(self, place: np.ndarray) -> RelaySite | None:
        try:
            return RelaySite(_point(place), hops_through(self.scenario, _point(place), self.terrain))
        except UnknownTerrainError:
            return None

    def next_site(self, refined: int, checked: int) -> RelaySite | None:
        self.grid = places, losses_db = self._ranked(*self.grid)
        steps = grid_steps(self.setting.corridor)
        while len(places) and steps.max() > 1:
            steps = (steps + 2) // 3
            places, losses_db = self._around(places[:refined], steps)
        best, best_place, error_db = None, None, 0.0
        for count, index in enumerate(_spread(places)[:checked]):
            # Stop once the screening, as wrong as it has been so far, leaves no hope of a better site.
            if best and count >= checked // 10 and losses_db[index] - 2 * error_db > best.greater_loss_db:
                continue
            if site := self._site(places[index]):
                error_db = max(error_db, abs(site.greater_loss_db - losses_db[index]))
                if not best or site.greater_loss_db < best.greater_loss_db:
                    best, best_place = site, places[index]
        if best_place is not None:
            self.taken.append(best_place)
        return best


def _spread(places: np.ndarray) -> np.ndarray:
    """The order in which to check ranked places: by turns the next best, and the best of another 50 m square."""
    leaders = np.sort(np.unique(places // 5, axis=0, return_index=True)[1])
    turns = np.column_stack([np.arange(len(leaders)), leaders]).ravel()
    return np.array(list(dict.fromkeys([*turns, *range(len(places))])), int)


@bounded_cache(8, lambda found: 20_000)  # for the scenario that is its key
def _best_points(scenario: LinkScenario, terrain: Terrain, count: int) -> tuple[list[Point], float]:
    """The best sites, and the share of the places searched that is unknown."""
    search = _Search(scenario, terrain)
    efforts = [(_REFINED, _CHECKED), *[(_REFINED_FOR_OTHERS, _CHECKED_FOR_OTHERS)] * (count - 1)]
    return [site.point for effort in efforts if (site := search.next_site(*effort))], search.unknown_share


def searched_case(scenario: LinkScenario) -> LinkScenario:
    """Outputs, levels and what the relay adds to both hops alike do not move a site, so they start no search."""
    deciding = {name: getattr(scenario, name) for name in ("tx", "rx", "frequency_mhz", "tangents", "attenuator_db")}
    return LinkScenario(**deciding, relay=Relay(height_m=scenario.relay.height_m, search_km=scenario.relay.search_km))


def _sites(scenario: LinkScenario, terrain: Terrain, count: int) -> tuple[RelaySite, ...]:
    points, unknown_share = _best_points(searched_case(scenario), terrain, count)
    if not points:
        raise UnknownTerrainError(
            "Kein Ort im Suchgebiet erreicht beide Enden über bekanntes Gelände. Bitte ein Geländemodell verwenden, "
            "das die Umgebung der Strecke abdeckt."
        )
    found = (RelaySite(point, hops_through(scenario, point, terrain), unknown_share) for point in points)
    return tuple(sorted(found, key=lambda site: site.greater_loss_db))


def relay_sites(scenario: LinkScenario, terrain: Terrain) -> tuple[RelaySite, ...]:
    """The best few that are apart from each other, the best first. Raises PlanningError if there is none."""
    return _sites(unplaced(scenario), terrain, _SITES)


def best_relay(scenario: LinkScenario, terrain: Terrain) -> RelaySite:
    return _sites(unplaced(scenario), terrain, 1)[0]
