"""From a scenario and the terrain to the whole result of one direction, or of all."""

from ..errors import InputError, UnknownTerrainError
from ..explanation import Reading
from ..scenario import HeightScenario
from ..terrain import Terrain, profiles
from ..terrain.profiles import Profile
from ..text.numbers import brief
from .limits import compute_limits
from .notes import direction_readings, direction_warnings, survey_warnings
from .result import Direction, Directions


class DirectionResult(Direction):
    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(direction_warnings(self))


class Survey(Directions):
    """The directions that the charts show. They are for looking; `limits` has the verdict."""

    @property
    def readings(self) -> list[Reading]:
        return direction_readings(self.known[0]) if self.known else []

    @property
    def warnings(self) -> list[str]:
        return survey_warnings(self)


def _direction(scenario: HeightScenario, profile: Profile, terrain_warnings: tuple[str, ...]) -> DirectionResult:
    tx = scenario.tx
    ground = profiles.site_ground(tx.point, tx.ground_m, profile.ground_m[0], "Standort")
    profile.require_known(slice(1, None))
    radial = profile.azimuth_deg, scenario.distance_m, profile.ground_m, ground.used_m, tx.height_m
    return DirectionResult(*radial, scenario.frequency_mhz, scenario, ground, terrain_warnings)


def _on_terrain(scenario: HeightScenario, terrain: Terrain, azimuth_deg: float) -> DirectionResult:
    profile = profiles.radial(terrain, scenario.tx.point, azimuth_deg, scenario.distance_m)
    return _direction(scenario, profile, terrain.warnings)


def aimed(scenario: HeightScenario, terrain: Terrain) -> HeightScenario:
    """The scenario with a direction to look in: its own, else the one that binds under § 11, else the antenna's."""
    if scenario.direction_deg is not None:
        return scenario
    limits = compute_limits(scenario, terrain)
    return scenario.replace(direction_deg=limits.binding_known_deg if limits else scenario.tx.azimuth_deg or 0)


def compute_height(scenario: HeightScenario, terrain: Terrain) -> DirectionResult:
    """The scenario's own direction. Raises UnknownTerrainError if it meets unknown ground."""
    scenario = aimed(scenario, terrain)
    paper, azimuth_deg = scenario.paper_profile, scenario.azimuth_deg
    if not paper:
        return _on_terrain(scenario, terrain, azimuth_deg)
    if paper.distances_m[-1] < scenario.distance_m:
        raise InputError(
            f"Das eigene Profil endet bei {brief(paper.distances_m[-1] / 1000, 'km')}, die Entfernung beträgt "
            f"{brief(scenario.distance_m / 1000, 'km')}. Bitte das Profil verlängern oder die Entfernung kürzen.",
            "distance_km",
        )
    x_m = profiles.radial_distances_m(scenario.distance_m)
    warnings = profiles.paper_warnings(paper.heights_m[0], terrain, scenario.tx.point, "Standort")
    return _direction(scenario, profiles.from_paper(paper, scenario.tx.point, azimuth_deg, x_m), tuple(warnings))


def compute_survey(scenario: HeightScenario, terrain: Terrain) -> Survey:
    """Every `step_deg`, and also the chosen direction, which may lie between."""
    scenario = aimed(scenario, terrain)
    chosen_deg = scenario.azimuth_deg
    azimuths_deg = {chosen_deg, *map(float, range(0, 360, scenario.step_deg))}
    directions: dict[float, Direction | str] = {}
    for azimuth_deg in sorted(azimuths_deg):
        try:
            directions[azimuth_deg] = (
                compute_height(scenario, terrain)
                if azimuth_deg == chosen_deg
                else _on_terrain(scenario, terrain, azimuth_deg)
            )
        except UnknownTerrainError as error:
            directions[azimuth_deg] = str(error)
    return Survey(scenario, directions)
