"""ITU-R P.1812's system loss, as a second opinion beside Anlage 2."""

import math
from dataclasses import dataclass, replace

from ..errors import UnknownTerrainError
from ..explanation import Finding, Outcome, Reading, Rule, Step, keeps_limit, term
from ..methods import p1812
from ..propagation.p1812 import loss_readings, path_cover_warnings, predict_along, predict_between
from ..propagation.p1812_steps import loss_steps
from ..terrain import Terrain
from ..text.numbers import german
from .findings import level_finding
from .result import LinkEnd, LinkLoss

HORIZONTAL = Reading("Ohne Angabe der Polarisation rechnet P.1812 horizontal.")


@dataclass(frozen=True)
class Opinion:
    """For half of the time and of the places. The antennas stay aimed as they are, and count towards the horizons."""

    link: LinkLoss
    losses: p1812.Losses

    @staticmethod
    def _gain_dbd(end: LinkEnd, elevation_mrad: float) -> float:
        loss_db = end.pattern.loss_db(end.path_azimuth_deg, math.degrees(elevation_mrad / 1000))
        return end.station.gain_dbd - float(loss_db)

    @property
    def gains_dbd(self) -> tuple[float, float]:
        seen = self.losses.horizons
        return self._gain_dbd(self.link.tx, seen.tx_mrad), self._gain_dbd(self.link.rx, seen.rx_mrad)

    @property
    def system_loss_db(self) -> float:
        feeders_db = self.link.scenario.tx.loss_db + self.link.rx_loss_db
        return self.losses.basic_db - p1812.DIPOLES_DB - sum(self.gains_dbd) + feeders_db

    @property
    def readings(self) -> list[Reading]:
        return loss_readings(self.losses) + ([] if self.link.scenario.application.polarisation else [HORIZONTAL])

    @property
    def warnings(self) -> list[str]:
        return path_cover_warnings(self.losses)

    @property
    def steps(self) -> list[Step]:
        terms = [*map(term, self.gains_dbd), term(self.link.scenario.tx.loss_db), term(self.link.rx_loss_db)]
        system = Step(
            "Zweitmeinung",
            "Systemdämpfung nach P.1812, zwischen Dipolen und mit den Gewinnen in Richtung der Horizonte",
            "a_sys = L_b − 4,3 − G_T − G_R + a_T + a_R",
            "{} − 4,3 − {} − {} + {} + {}".format(term(self.losses.basic_db, 3), *terms),
            german(self.system_loss_db, 2, "dB"),
        )
        return [*loss_steps(self.losses), system]


def second_opinion(link: LinkLoss, terrain: Terrain) -> Opinion | str:
    """Or the reason why there is none."""
    scenario, section = link.scenario, link.section
    if not p1812.MIN_FREQUENCY_MHZ <= scenario.frequency_mhz <= p1812.MAX_FREQUENCY_MHZ:
        return "P.1812 gilt von 30 MHz bis 6 GHz."
    given = p1812.Conditions(scenario.frequency_mhz / 1000, vertical=scenario.application.polarisation == "vertical")
    tx, rx = scenario.tx, scenario.rx
    if scenario.paper_profile:
        heights_m = tx.height_m, rx.height_m
        return Opinion(link, predict_along(section.x_m, section.ground_m, *heights_m, (tx.lat + rx.lat) / 2, given))
    try:
        return Opinion(link, predict_between(tx, rx, terrain, given))
    except UnknownTerrainError as error:  # its samples need not be those of Anlage 2
        return str(error)


def opinion_finding(link: LinkLoss, opinion: Opinion | str) -> Finding:
    """It never refuses a link; it leaves one open that only Anlage 2 lets through."""
    if isinstance(opinion, str):
        blank = replace(level_finding(link, Rule.SECOND_OPINION), actual="", margin=None)
        return replace(blank, remedy=opinion, stated=Outcome.UNCHECKED)
    found = level_finding(link, Rule.SECOND_OPINION, opinion.system_loss_db - link.system_loss_db)
    if found.margin is None or link.level_margin_db is None:
        return found
    said = f"Zweitmeinung: {german(opinion.system_loss_db, 1, 'dB')} Systemdämpfung."
    if keeps_limit(found.margin):
        return replace(found, remedy=said, stated=None)
    said = f"Nach P.1812 verfehlt, bei {german(opinion.system_loss_db, 1, 'dB')} Systemdämpfung."
    if link.scenario.measured_loss_db is not None:
        return replace(found, remedy=f"{said} Es gilt der Messwert.", stated=Outcome.NOTE)
    if keeps_limit(link.level_margin_db):
        return replace(found, remedy=f"{said} Bitte messen und den Messwert eintragen.", stated=Outcome.OPEN)
    return replace(found, remedy=said, stated=Outcome.NOTE)
