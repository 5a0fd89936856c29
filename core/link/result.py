"""The system loss of a point-to-point link, BFV Anlage 2, and its verdicts under §§ 10 and 13."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..antenna.pattern import Pattern, antenna_warnings, pattern_of
from ..explanation.readings import Reading
from ..geodesy import Course, Point, course, destination
from ..methods import bfv
from ..methods.anlage2 import MAX_LOSS_DB, Obstacle, Section
from ..scenario import LinkScenario, Station
from ..scenario.pages import TANGENT_READINGS
from ..terrain import Terrain, profiles
from ..terrain.profiles import Ground, Profile
from ..text.numbers import brief, german, watts
from ..units import FloatArray, db_to_power, power_to_db

ROLES = {"tx": "Sender", "rx": "Empfänger"}


def free_space_loss_db(distance_m: float, frequency_hz: float) -> float:
    """Between two half-wave dipoles: the first three terms of eq. (3)."""
    return -152 + 20 * math.log10(distance_m) + 20 * math.log10(frequency_hz)


@dataclass(frozen=True)
class End:
    """One antenna, and the direction in which its gain counts."""

    role: str
    station: Station
    ground: Ground
    pattern: Pattern
    path_azimuth_deg: float
    path_elevation_deg: float
    pattern_loss_db: float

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
class LinkResult:
    scenario: LinkScenario
    path: Course
    section: Section
    obstacle: Obstacle | None
    tx: End
    rx: End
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
    def limit_margin_db(self) -> float | None:
        """How far the applied-for output stays below § 10's."""
        power_w, max_w = self.scenario.power_w, self.max_power_w
        return power_to_db(max_w / power_w) if power_w and max_w else None

    @property
    def shortfall_db(self) -> float:
        """What the applied-for output, or else the permitted one, lacks for the receive level and margin."""
        return power_to_db(self.needed_power_w / (self.scenario.power_w or self.max_power_w or self.needed_power_w))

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
        changes_db = [
            ("Kabel T", -scenario.tx.loss_db),
            ("Antenne T", self.tx.gain_dbd),
            ("Freiraum", -self.free_space_loss_db),
            ("Beugung", -self.diffraction_loss_db),
            ("Antenne R", self.rx.gain_dbd),
            ("Kabel, Glied R", -self.rx_loss_db),
        ]
        if scenario.measured_loss_db is not None:
            changes_db = [("Gemessen", -scenario.measured_loss_db)]
        levels = [("Senderausgang", start_dbm)]
        for name, change_db in changes_db:
            levels.append((name, levels[-1][1] + change_db))
        return levels

    @cached_property
    def verdicts(self) -> tuple[bfv.Verdict, ...]:
        verdicts = []
        if (power_w := self.scenario.power_w) and (max_w := self.max_power_w):
            verdicts.append(
                bfv.Verdict("§ 10", "Senderleistung", f"≤ {watts(max_w)}", brief(power_w, "W"), self.limit_margin_db)
            )
        if limits := bfv.link_antenna_limits(self.scenario.frequency_mhz):
            min_dbd, max_deg = limits
            for end in (self.tx, self.rx):
                gain_dbd, width_deg = end.station.gain_dbd, end.beamwidth_deg
                verdicts += [
                    bfv.Verdict(
                        "§ 13",
                        f"Gewinn am {end.role}",
                        f"≥ {brief(min_dbd, 'dBd')}",
                        brief(gain_dbd, "dBd"),
                        gain_dbd - min_dbd,
                    ),
                    bfv.Verdict(
                        "§ 13",
                        f"Halbwertsbreite am {end.role}",
                        f"≤ {brief(max_deg, '°')}",
                        brief(width_deg, "°"),
                        max_deg - width_deg,
                        "°",
                    ),
                ]
        return tuple(verdicts)

    @property
    def readings(self) -> tuple[Reading, ...]:
        grazing = self.obstacle and self.section.line_of_sight
        return (Reading.PROFILE_STEPS, *([Reading.TANGENTS] if grazing else []))

    @property
    def warnings(self) -> tuple[str, ...]:
        scenario, found = self.scenario, []
        if self.needs_measurement:
            found.append(
                "Die Beugungsdämpfung erreicht den Höchstwert von 40 dB; die Strecke trägt wohl nur über Reflexionen. "
                "Nach Anlage 2, Abschnitt 4.2 ist die Systemdämpfung zu messen und der Messwert einzutragen."
            )
        if scenario.measured_loss_db is not None:
            found.append(
                f"Es gilt die gemessene Systemdämpfung; berechnet wären {german(self.computed_loss_db, 1, 'dB')}. "
                "Bei geänderter Strecke oder Antenne bitte den Messwert löschen."
            )
        losses_db = {name: obstacle.loss_db for name, obstacle in self.obstacles.items()}
        if losses_db and max(losses_db.values()) - min(losses_db.values()) > 1:
            listed = ", ".join(f"{TANGENT_READINGS[name]} {german(loss, 1, 'dB')}" for name, loss in losses_db.items())
            found.append(
                f"Die Beugungsdämpfung hängt von der Auslegung der Tangenten ab: {listed}. Gerechnet ist "
                f"„{TANGENT_READINGS[scenario.tangents]}“; bitte die Wahl im Akt vermerken."
            )
        if not bfv.applies(scenario.frequency_mhz):
            found.append(
                "Die BFV gilt von 29,7 bis 925 MHz, darum gibt es keine Beurteilung. Regen- und Gasdämpfung sind nicht "
                "enthalten und gesondert zu berücksichtigen."
            )
        elif not bfv.names_band(scenario.frequency_mhz):
            found.append(
                f"{brief(scenario.frequency_mhz, 'MHz')} liegt in keinem Band der BFV. Bitte prüfen, ob "
                "§ 10 anwendbar ist."
            )
        if self.distance_m * scenario.frequency_mhz / 300 < 10:  # wavelengths
            found.append("Die Antennen stehen nur wenige Wellenlängen auseinander; dort gilt Gleichung (3) nicht.")
        if scenario.paper_profile:
            found.append("Es gilt das eigene Profil statt des Geländemodells, auch wenn Sie einen Standort ändern.")
        if abs(self.distance_m - self.path.distance_m) > 0.01 * self.distance_m:
            found.append(
                f"Das eigene Profil ist {german(self.distance_m / 1000, 2, 'km')} lang, die Standorte liegen "
                f"{german(self.path.distance_m / 1000, 2, 'km')} auseinander. Es gilt das Profil; bitte beides prüfen."
            )
        for end in (self.tx, self.rx):
            found += end.ground.warnings(end.role)
            found += [f"{end.role}: {warning}" for warning in antenna_warnings(end.station, scenario.frequency_mhz)]
            if end.pattern_loss_db > 3:
                found.append(
                    f"{end.role}: Die Hauptkeule verfehlt die Strecke, das kostet "
                    f"{german(end.pattern_loss_db, 1, 'dB')}. Bitte auf "
                    f"Azimut {german(end.path_azimuth_deg, 1, '°')}, Elevation "
                    f"{german(end.best_elevation_deg, 1, '°')} ausrichten."
                )
        return (*found, *self.terrain_warnings)


def _end(role: str, station: Station, ground: Ground, azimuth_deg: float, elevation_deg: float) -> End:
    pattern = pattern_of(station, azimuth_deg, elevation_deg)
    loss_db = 0.0 if station.kind == "omni" else float(pattern.loss_db(azimuth_deg, elevation_deg))
    return End(role, station, ground, pattern, azimuth_deg, elevation_deg, loss_db)


def _result(
    scenario: LinkScenario, path: Course, section: Section, grounds: tuple[Ground, Ground], warnings: tuple[str, ...]
) -> LinkResult:
    obstacle = section.obstacle(scenario.tangents)
    tx_deg, rx_deg = section.elevations_deg(obstacle)
    tx = _end(ROLES["tx"], scenario.tx, grounds[0], path.azimuth_deg, tx_deg)
    rx = _end(ROLES["rx"], scenario.rx, grounds[1], path.back_azimuth_deg, rx_deg)
    return LinkResult(scenario, path, section, obstacle, tx, rx, warnings)


def _profile(scenario: LinkScenario, terrain: Terrain, path: Course) -> Profile:
    paper = scenario.paper_profile
    if not paper:
        return profiles.section(terrain, scenario.tx.point, scenario.rx.point)
    # The points read from the map stay in, or the even steps would cut the tops off its ridges.
    x_m = np.union1d(profiles.section_distances_m(paper.distances_m[-1])[:-1].round(3), paper.distances_m)
    return profiles.from_paper(paper, scenario.tx.point, path.azimuth_deg, x_m)


def compute_link(scenario: LinkScenario, terrain: Terrain) -> LinkResult:
    """Raises UnknownTerrainError if the path meets unknown ground."""
    path = course(scenario.tx.point, scenario.rx.point)
    profile = _profile(scenario, terrain, path)
    tx_ground = profiles.site_ground(scenario.tx, profile.ground_m[0], ROLES["tx"])
    profile.require_known(slice(1, -1))
    rx_ground = profiles.site_ground(scenario.rx, profile.ground_m[-1], ROLES["rx"])
    section = Section(
        profile.x_m,
        np.concatenate([[tx_ground.used_m], profile.ground_m[1:-1], [rx_ground.used_m]]),
        tx_ground.used_m + scenario.tx.height_m,
        rx_ground.used_m + scenario.rx.height_m,
        scenario.frequency_mhz * 1e6,
    )
    warnings = terrain.warnings
    if paper := scenario.paper_profile:
        warnings = (
            *profiles.paper_warnings(paper.heights_m[0], terrain, scenario.tx.point, ROLES["tx"]),
            *profiles.paper_warnings(paper.heights_m[-1], terrain, scenario.rx.point, ROLES["rx"]),
        )
    return _result(scenario, path, section, (tx_ground, rx_ground), warnings)


def swapped(scenario: LinkScenario) -> LinkScenario:
    """The same link seen from its other end."""
    paper = scenario.paper_profile
    if paper:
        distances_m = tuple(paper.distances_m[-1] - x_m for x_m in reversed(paper.distances_m))
        paper = paper.replace(distances_m=distances_m, heights_m=paper.heights_m[::-1])
    return scenario.replace(tx=scenario.rx, rx=scenario.tx, paper_profile=paper)


@dataclass(frozen=True, eq=False)
class MastStudy:
    """Heights above ground at one end, while the other end stays as it is."""

    end: End
    line_of_sight_m: float
    free_zone_m: float
    heights_m: FloatArray
    system_loss_db: FloatArray


def study_mast(result: LinkResult, *, at_tx: bool) -> MastStudy:
    section, end = result.section, result.tx if at_tx else result.rx
    sight_m, free_m = (
        max(0.0, end.station.height_m + section.needed_rise_m(at_tx, free_zone=free)) for free in (False, True)
    )
    top_m = 1.15 * max(50, end.station.height_m, *(height for height in (sight_m, free_m) if height <= 400))
    heights_m = np.union1d(np.linspace(0, top_m, 81), [end.station.height_m])

    def loss_db(antenna_m: float) -> float:
        moved = replace(section, tx_m=antenna_m) if at_tx else replace(section, rx_m=antenna_m)
        return _result(result.scenario, result.path, moved, (result.tx.ground, result.rx.ground), ()).computed_loss_db

    return MastStudy(end, sight_m, free_m, heights_m, np.array([loss_db(end.ground.used_m + h) for h in heights_m]))
