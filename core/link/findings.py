"""One hop's findings under Anlage 2 and §§ 10 and 13 BFV, its readings and its warnings."""

import math
from dataclasses import replace

from ..antenna.pattern import antenna_warnings, direction_warnings
from ..explanation import Finding, Outcome, Reading, keeps_limit
from ..methods import bfv
from ..propagation.diffraction import PROFILE_STEPS, section_readings
from ..scenario.link import TANGENT_READINGS
from ..text.numbers import brief, german, rounded_up
from ..units import power_to_db
from .result import End, LinkLoss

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


def _ends(link: LinkLoss) -> str:
    return f"{link.tx.station.name or link.tx.role} – {link.rx.station.name or link.rx.role}"


def level_finding(link: LinkLoss, source: str = "Anlage 2", extra_loss_db: float = 0) -> Finding:
    """Whether the output delivers the receive level and the fade margin, with a loss that much greater."""
    return replace(_level_finding(link, source, extra_loss_db), key=link.tx.role)


def _level_finding(link: LinkLoss, source: str, extra_loss_db: float) -> Finding:
    wanted_dbm, margin_db = link.scenario.receive_level_dbm + link.scenario.fade_margin_db, link.level_margin_db
    check = source, f"Pegel mit Reserve, {_ends(link)}", f"≥ {brief(wanted_dbm, 'dBm')}"
    if margin_db is None:
        return Finding(*check, remedy="Bitte die Senderleistung eintragen.", stated=Outcome.UNCHECKED)
    margin_db -= extra_loss_db
    actual = german(wanted_dbm + margin_db, 1, "dBm")
    if link.needs_measurement:
        remedy = "Die Beugung erreicht 40 dB: Systemdämpfung messen und eintragen (Abschnitt 4.2)."
        if keeps_limit(margin_db):
            return Finding(*check, actual, margin_db, remedy=remedy, stated=Outcome.OPEN)
        return Finding(*check, actual, margin_db, remedy=f"Rechnerisch verfehlt. {remedy}")
    remedy = "" if link.scenario.power_w else f"Bei den zulässigen {brief(link.max_power_w, 'W')}."
    if not keeps_limit(margin_db):
        allowed = f"; § 10 erlaubt {brief(link.max_power_w, 'W')}" if link.max_power_w else ""
        remedy = f"Nötig wären {brief(rounded_up(link.needed_power_w, 3), 'W')} Senderleistung{allowed}."
    return Finding(*check, actual, margin_db, remedy=remedy)


def power_finding(link: LinkLoss) -> Finding | None:
    power_w, max_w = link.scenario.power_w, link.max_power_w
    if not max_w:
        return None
    check = "§ 10", f"Senderleistung, {_ends(link)}", f"≤ {brief(max_w, 'W')}"
    if not power_w:
        return Finding(
            *check, remedy="Bitte die beantragte Senderleistung eintragen.", stated=Outcome.UNCHECKED, key=link.tx.role
        )
    margin_db = power_to_db(max_w / power_w)
    remedy = "" if keeps_limit(margin_db) else f"Senderleistung auf {brief(max_w, 'W')} senken."
    if remedy and not keeps_limit(spare_db := power_to_db(max_w / link.needed_power_w)):
        remedy += f" Für den Pegel fehlen dann {german(-spare_db, 1, 'dB')}."
    return Finding(*check, brief(power_w, "W"), margin_db, remedy=remedy, key=link.tx.role)


def _antenna_findings(end: End, min_dbd: float, max_deg: float) -> list[Finding]:
    gain_dbd, width_deg = end.station.gain_dbd, end.beamwidth_deg
    least, widest = brief(min_dbd, "dBd"), brief(max_deg, "°")
    if end.provisional:
        remedy = "Vorerst als Rundstrahler mit 0 dBd gerechnet. Bitte Gewinn und Halbwertsbreite eintragen."
        return [Finding("§ 13", f"Antennen am {end.title}", f"≥ {least}, ≤ {widest}", remedy=remedy)]
    gain = f"Gewinn am {end.title}", f"≥ {least}", brief(gain_dbd, "dBd"), gain_dbd - min_dbd
    width = f"Halbwertsbreite am {end.title}", f"≤ {widest}", brief(width_deg, "°"), max_deg - width_deg, "°"
    return [
        Finding("§ 13", *gain, remedy=f"Antenne mit mindestens {least} wählen." * (not keeps_limit(gain[3]))),
        Finding("§ 13", *width, remedy=f"Antenne mit höchstens {widest} wählen." * (not keeps_limit(width[3]))),
    ]


def antenna_findings(link: LinkLoss) -> list[Finding]:
    frequency_mhz = link.scenario.frequency_mhz
    if limits := bfv.link_antenna_limits(frequency_mhz):
        return [
            replace(finding, key=f"{end.role} {index}")
            for end in (link.tx, link.rx)
            for index, finding in enumerate(_antenna_findings(end, *limits))
        ]
    reason = f"Für {brief(frequency_mhz, 'MHz')} nennt § 13 keine Planungswerte."
    return [Finding("§ 13", "Antennen", remedy=reason, stated=Outcome.UNCHECKED)] * bfv.applies(frequency_mhz)


def link_readings(link: LinkLoss) -> list[Reading]:
    fine = not link.scenario.paper_profile and len(link.section.x_m) - 1 > max(2, math.ceil(link.distance_m / 100))
    found = [FINE_STEPS if fine and each is PROFILE_STEPS else each for each in section_readings(link.section)]
    return found + [MAP_DISTANCE] * (link.slant_excess_db > _STEEP_DB)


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
    scenario, found = link.scenario, [MEASUREMENT_DUE] * link.needs_measurement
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
