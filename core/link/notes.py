"""One hop's warnings, and the readings that its result rests on."""

import math

from ..antenna.pattern import antenna_warnings, direction_warnings
from ..explanation import Reading
from ..methods import bfv
from ..propagation.diffraction import PROFILE_STEPS, section_readings
from ..scenario.link import TANGENT_READINGS
from ..text.numbers import brief, german
from .result import LinkLoss

FINE_STEPS = Reading(
    "Auf einem Raster mit Zellen unter 50 m hat der Geländeschnitt gleich lange Schritte von der Größe einer Zelle, "
    "aber nicht feiner als 10 m; nur innere Punkte können Hindernis sein."
)
MAP_DISTANCE = Reading("Die Funkfeldlänge ist die Entfernung auf der Karte, nicht die Schrägentfernung.")
MEASUREMENT_DUE = (
    "Die Beugungsdämpfung erreicht den Höchstwert von 40 dB; die Strecke trägt wohl nur über Reflexionen. "
    "Nach Anlage 2, Abschnitt 4.2 ist die Systemdämpfung zu messen und der Messwert einzutragen."
)
_STEEP_DB = 0.5


def link_readings(link: LinkLoss) -> list[Reading]:
    fine = not link.scenario.paper_profile and len(link.section.x_m) - 1 > max(2, math.ceil(link.distance_m / 100))
    found = [FINE_STEPS if fine and each is PROFILE_STEPS else each for each in section_readings(link.section)]
    return found + ([MAP_DISTANCE] if link.slant_excess_db > _STEEP_DB else [])


def tangent_warning(link: LinkLoss) -> str:
    """Empty unless the readings differ by more than 1 dB."""
    losses_db = {name: obstacle.loss_db for name, obstacle in link.obstacles.items()}
    if not losses_db or max(losses_db.values()) - min(losses_db.values()) <= 1:
        return ""
    listed = ", ".join(f"{TANGENT_READINGS[name]} {german(loss, 1, 'dB')}" for name, loss in losses_db.items())
    return (
        f"Die Beugungsdämpfung hängt von der Auslegung der Tangenten ab: {listed}. Gerechnet ist "
        f"„{TANGENT_READINGS[link.scenario.tangents]}“; bitte die Wahl im Akt vermerken."
    )


def link_warnings(link: LinkLoss) -> tuple[str, ...]:
    scenario, found = link.scenario, [MEASUREMENT_DUE] if link.needs_measurement else []
    if scenario.measured_loss_db is not None:
        found.append(
            f"Es gilt die gemessene Systemdämpfung; berechnet wären {german(link.computed_loss_db, 1, 'dB')}. "
            "Bei geänderter Strecke oder Antenne bitte den Messwert löschen."
        )
    if tangents := tangent_warning(link):
        found.append(tangents)
    if not bfv.applies(scenario.frequency_mhz):
        found.append(
            "Die BFV gilt von 29,7 bis 925 MHz, darum gibt es keine Beurteilung. Regen- und Gasdämpfung sind nicht "
            "enthalten und gesondert zu berücksichtigen."
        )
    elif not bfv.names_band(scenario.frequency_mhz):
        found.append(
            f"{brief(scenario.frequency_mhz, 'MHz')} liegt in keinem Band der BFV. Bitte prüfen, ob § 10 anwendbar ist."
        )
    if link.distance_m * scenario.frequency_mhz / 300 < 10:  # wavelengths
        found.append("Die Antennen stehen nur wenige Wellenlängen auseinander; dort gilt Gleichung (3) nicht.")
    if link.slant_excess_db > _STEEP_DB and scenario.measured_loss_db is None:
        found.append(
            "Die Strecke ist steil. Gerechnet ist mit der Entfernung auf der Karte; über die Schrägentfernung wäre die "
            f"Dämpfung um {german(link.slant_excess_db, 1, 'dB')} größer. Bitte bei der Reserve berücksichtigen."
        )
    if scenario.paper_profile:
        found.append("Es gilt das eigene Profil statt des Geländemodells, auch wenn Sie einen Standort ändern.")
    if abs(link.distance_m - link.path.distance_m) > 0.01 * link.distance_m:
        found.append(
            f"Das eigene Profil ist {german(link.distance_m / 1000, 2, 'km')} lang, die Standorte liegen "
            f"{german(link.path.distance_m / 1000, 2, 'km')} auseinander. Es gilt das Profil; bitte beides prüfen."
        )
    for end in (link.tx, link.rx):
        found += end.ground.warnings(end.role, end.station.height_m)
        doubts = antenna_warnings(end.station, scenario.frequency_mhz)
        doubts += direction_warnings(end.station, end.pattern, end.path_azimuth_deg, end.path_elevation_deg)
        found += [f"{end.role}: {warning}" for warning in doubts]
        if end.pattern_loss_db > 3:
            found.append(
                f"{end.role}: Die Hauptkeule verfehlt die Strecke, das kostet "
                f"{german(end.pattern_loss_db, 1, 'dB')}. Bitte auf "
                f"Azimut {german(end.path_azimuth_deg, 1, '°')}, Elevation "
                f"{german(end.best_elevation_deg, 1, '°')} ausrichten."
            )
    return (*found, *link.terrain_warnings)
