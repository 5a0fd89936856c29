"""The system loss of a point-to-point link, BFV Anlage 2."""

import math
from dataclasses import dataclass
from itertools import accumulate

from ..antenna.pattern import pattern_of
from ..explanation import Party
from ..geodesy import Course, Point, destination
from ..lazy import cached_property
from ..methods import bfv
from ..methods.anlage2 import MAX_LOSS_DB, Obstacle, Section, free_space_loss_db
from ..methods.antenna_cuts import Pattern
from ..scenario import LinkScenario, Station
from ..scenario.link import TANGENT_READINGS
from ..terrain.profiles import SiteGround
from ..units import db_to_power, power_to_db

ROLES = {"tx": Party.TX, "rx": Party.RX}
RELAY_ROLE = Party.RELAY


@dataclass(frozen=True)
class LinkEnd:
    """One antenna, and the direction in which its gain counts."""

    role: Party
    station: Station
    ground: SiteGround
    pattern: Pattern
    path_azimuth_deg: float
    path_elevation_deg: float
    pattern_loss_db: float

    @property
    def title(self) -> str:
        """The role with the user's name for the site."""
        return f"{self.role} {self.station.name}".strip()

    @property
    def provisional(self) -> bool:
        """A relay whose antennas are not stated yet."""
        return self.role == RELAY_ROLE and self.station.kind == "omni" and not self.station.gain_dbd

    @property
    def aimed(self) -> Station:
        """The station with its aim stated, for methods that know nothing of the link."""
        aim, own = (self.pattern.azimuth_deg, self.pattern.elevation_deg), pattern_of(self.station)
        if aim == (own.azimuth_deg, own.elevation_deg):  # a file's own turn must not count twice
            return self.station
        return self.station.replace(azimuth_deg=aim[0], elevation_deg=aim[1])

    @property
    def gain_dbd(self) -> float:
        return self.station.gain_dbd - self.pattern_loss_db

    @property
    def best_elevation_deg(self) -> float:
        return self.pattern.best_elevation_deg(self.path_azimuth_deg, self.path_elevation_deg)

    @property
    def beamwidth_deg(self) -> float:
        return self.station.beamwidth_h_deg if self.station.kind == "beam" else self.pattern.beamwidth_deg()


@dataclass(frozen=True)
class LinkLoss:
    PARTS = "Senderausgang", "Kabel T", "Antenne T", "Freiraum", "Beugung", "Antenne R", "Kabel, Glied R"

    scenario: LinkScenario
    path: Course
    section: Section
    obstacle: Obstacle | None
    tx: LinkEnd
    rx: LinkEnd
    terrain_warnings: tuple[str, ...]

    @property
    def distance_m(self) -> float:
        return self.section.distance_m

    @property
    def fresnel_free(self) -> bool:
        return self.obstacle is None

    @property
    def free_space_loss_db(self) -> float:
        return free_space_loss_db(self.distance_m, self.section.frequency_hz)

    @property
    def slant_excess_db(self) -> float:
        """What the slant path would lose over the distance on the map."""
        return 10 * math.log10(1 + ((self.section.tx_m - self.section.rx_m) / self.distance_m) ** 2)

    @property
    def diffraction_loss_db(self) -> float:
        return self.obstacle.loss_db if self.obstacle else 0.0

    @property
    def rx_loss_db(self) -> float:
        return self.scenario.rx.loss_db + self.scenario.attenuator_db

    @property
    def computed_loss_db(self) -> float:
        """Eq. (3), with a_m."""
        antennas_db = self.scenario.tx.loss_db + self.rx_loss_db - self.tx.gain_dbd - self.rx.gain_dbd
        return self.free_space_loss_db + self.diffraction_loss_db + antennas_db

    @property
    def system_loss_db(self) -> float:
        measured_db = self.scenario.measured_loss_db
        return self.computed_loss_db if measured_db is None else measured_db

    @property
    def needs_measurement(self) -> bool:
        return self.diffraction_loss_db >= MAX_LOSS_DB and self.scenario.measured_loss_db is None

    @property
    def needed_power_dbm(self) -> float:
        return self.scenario.receive_level_dbm + self.scenario.fade_margin_db + self.system_loss_db

    @property
    def needed_power_w(self) -> float:
        return db_to_power(self.needed_power_dbm - 30)

    @property
    def max_power_w(self) -> float | None:
        return bfv.max_link_power_w(self.system_loss_db, self.scenario.frequency_mhz, priority=self.scenario.priority)

    @property
    def output_w(self) -> float | None:
        """The applied-for output, or else the permitted one."""
        return self.scenario.power_w or self.max_power_w

    @property
    def level_margin_db(self) -> float | None:
        """What that output delivers beyond the receive level and the fade margin."""
        return power_to_db(output_w) + 30 - self.needed_power_dbm if (output_w := self.output_w) else None

    @property
    def obstacle_point(self) -> Point | None:
        if not self.obstacle:
            return None
        along_m = self.path.distance_m * self.obstacle.a_m / self.distance_m
        return destination(self.scenario.tx.point, self.path.azimuth_deg, along_m)

    @cached_property
    def obstacles(self) -> dict[str, Obstacle]:
        """M under each tangent reading; empty when the zone is free."""
        if self.obstacle and not self.section.line_of_sight:
            return dict.fromkeys(TANGENT_READINGS, self.obstacle)
        return {name: found for name in TANGENT_READINGS if (found := self.section.obstacle(name))}

    @property
    def levels_dbm(self) -> list[tuple[str, float]]:
        """The level after each part of the link, starting at the applied-for output or else the needed one."""
        scenario = self.scenario
        start_dbm = power_to_db(scenario.power_w) + 30 if scenario.power_w else self.needed_power_dbm
        path_db = -self.free_space_loss_db, -self.diffraction_loss_db
        changes_db = -scenario.tx.loss_db, self.tx.gain_dbd, *path_db, self.rx.gain_dbd, -self.rx_loss_db
        if scenario.measured_loss_db is not None:
            return [(self.PARTS[0], start_dbm), ("Gemessen", start_dbm - scenario.measured_loss_db)]
        return list(zip(self.PARTS, accumulate(changes_db, initial=start_dbm), strict=True))
