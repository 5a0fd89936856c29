"""From a scenario and the terrain to a link's whole result."""

from functools import lru_cache

import numpy as np

from ..antenna.pattern import pattern_of
from ..explanation import Finding, Party, Reading
from ..geodesy import Course, course
from ..lazy import cached_property
from ..methods.anlage2 import Section
from ..methods.antenna_codes import Code
from ..methods.antenna_cuts import Pattern
from ..scenario import LinkScenario, Station
from ..terrain import Terrain, profiles
from ..terrain.profiles import Profile, SiteGround
from .findings import antenna_findings, level_finding, power_finding
from .notes import link_readings, link_warnings
from .result import ROLES, LinkEnd, LinkLoss

_DIRECT = ROLES["tx"], ROLES["rx"]


class LinkResult(LinkLoss):
    @cached_property
    def power_finding(self) -> Finding | None:
        return power_finding(self)

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        return (*filter(None, [self.power_finding]), *antenna_findings(self))

    @property
    def limit_margin_db(self) -> float | None:
        return self.power_finding.margin if self.scenario.power_w and self.power_finding else None

    @property
    def readings(self) -> list[Reading]:
        return link_readings(self)

    @property
    def warnings(self) -> tuple[str, ...]:
        return link_warnings(self)

    @property
    def tangents_decide(self) -> bool:
        """Whether another reading changes § 10's output, the need to measure, or whether the level is reached."""
        same = self.path, self.section, (self.tx.ground, self.rx.ground), ()
        hops = (link_on(self.scenario.replace(tangents=name), *same) for name in self.obstacles)
        said = {
            (
                hop.max_power_w,
                hop.needs_measurement,
                level_finding(hop).outcome,
                hop.needed_power_w <= (hop.max_power_w or 0),
            )
            for hop in hops
        }
        return len(said) > 1 or not self.output_w


@lru_cache(maxsize=256)
def _loss_ahead_db(horizontal: Code, vertical: Code) -> float:
    return float(Pattern(horizontal, vertical).loss_db(0, 0))


def _pattern_loss_db(pattern: Pattern, azimuth_deg: float, elevation_deg: float) -> float:
    """Most antennas of a list are aimed along their path, where the loss is the same for all of one type."""
    horizontal, vertical = pattern.horizontal, pattern.vertical
    aimed = (pattern.azimuth_deg, pattern.elevation_deg) == (azimuth_deg, elevation_deg)
    if aimed and isinstance(horizontal, Code) and isinstance(vertical, Code) and vertical.family != "TA":
        return _loss_ahead_db(horizontal, vertical)
    return float(pattern.loss_db(azimuth_deg, elevation_deg))


def _end(role: Party, station: Station, ground: SiteGround, azimuth_deg: float, elevation_deg: float) -> LinkEnd:
    pattern = pattern_of(station, azimuth_deg, elevation_deg)
    loss_db = 0.0 if station.kind == "omni" else _pattern_loss_db(pattern, azimuth_deg, elevation_deg)
    return LinkEnd(role, station, ground, pattern, azimuth_deg, elevation_deg, loss_db)


def link_on(
    scenario: LinkScenario,
    path: Course,
    section: Section,
    grounds: tuple[SiteGround, SiteGround],
    warnings: tuple[str, ...],
    roles: tuple[Party, Party] = _DIRECT,
) -> LinkResult:
    obstacle = section.obstacle(scenario.tangents)
    tx_deg, rx_deg = section.elevations_deg(obstacle)
    tx = _end(roles[0], scenario.tx, grounds[0], path.azimuth_deg, tx_deg)
    rx = _end(roles[1], scenario.rx, grounds[1], path.back_azimuth_deg, rx_deg)
    return LinkResult(scenario, path, section, obstacle, tx, rx, warnings)


def _profile(scenario: LinkScenario, terrain: Terrain, path: Course) -> Profile:
    paper = scenario.paper_profile
    if not paper:
        return profiles.link_section(terrain, scenario.tx.point, scenario.rx.point)
    # The points read from the map stay in, or the even steps would cut the tops off its ridges.
    x_m = np.union1d(profiles.section_distances_m(paper.distances_m[-1])[:-1].round(3), paper.distances_m)
    return profiles.from_paper(paper, scenario.tx.point, path.azimuth_deg, x_m)


def compute_link(scenario: LinkScenario, terrain: Terrain) -> LinkResult:
    """The direct path, with or without a relay. Raises UnknownTerrainError if it meets unknown ground."""
    return compute_hop(scenario, terrain, _DIRECT)


def compute_hop(scenario: LinkScenario, terrain: Terrain, roles: tuple[Party, Party]) -> LinkResult:
    path = course(scenario.tx.point, scenario.rx.point)
    profile = _profile(scenario, terrain, path)
    tx_ground = profiles.site_ground(scenario.tx.point, scenario.tx.ground_m, profile.ground_m[0], roles[0])
    profile.require_known(slice(1, -1))
    rx_ground = profiles.site_ground(scenario.rx.point, scenario.rx.ground_m, profile.ground_m[-1], roles[1])
    heights_m = scenario.tx.height_m, scenario.rx.height_m
    section = profiles.section_on(profile, (tx_ground.used_m, rx_ground.used_m), heights_m, scenario.frequency_mhz)
    warnings = terrain.warnings
    if paper := scenario.paper_profile:
        warnings = (
            *profiles.paper_warnings(paper.heights_m[0], terrain, scenario.tx.point, ROLES["tx"]),
            *profiles.paper_warnings(paper.heights_m[-1], terrain, scenario.rx.point, ROLES["rx"]),
        )
    return link_on(scenario, path, section, (tx_ground, rx_ground), warnings, roles)


def swapped(scenario: LinkScenario) -> LinkScenario:
    """The same link seen from its other end."""
    paper = scenario.paper_profile
    if paper:
        distances_m = tuple(paper.distances_m[-1] - x_m for x_m in reversed(paper.distances_m))
        paper = paper.replace(distances_m=distances_m, heights_m=paper.heights_m[::-1])
    stated = scenario.application
    application = stated.replace(address=stated.rx_address, rx_address=stated.address)
    other = scenario.replace(tx=scenario.rx, rx=scenario.tx, paper_profile=paper, application=application)
    if back_mhz := scenario.return_frequency_mhz:  # each end keeps the frequency on which it sends
        other = other.replace(frequency_mhz=back_mhz, return_frequency_mhz=scenario.frequency_mhz)
    if scenario.relay.point:  # each hop keeps its output
        return other.replace(power_w=scenario.relay.power_w, relay=scenario.relay.replace(power_w=scenario.power_w))
    return other
