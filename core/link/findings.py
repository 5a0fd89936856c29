"""A link's findings under §§ 10 and 13 BFV, and its warnings."""

from ..antenna.pattern import antenna_warnings
from ..explanation import Finding
from ..methods import bfv
from ..scenario.link import TANGENT_READINGS
from ..text.numbers import brief, german, watts
from ..units import power_to_db
from .result import LinkLoss


def power_finding(link: LinkLoss) -> Finding | None:
    power_w, max_w = link.scenario.power_w, link.max_power_w
    if not (power_w and max_w):
        return None
    return Finding("§ 10", "Senderleistung", f"≤ {watts(max_w)}", brief(power_w, "W"), power_to_db(max_w / power_w))


def antenna_findings(link: LinkLoss) -> list[Finding]:
    found = []
    if limits := bfv.link_antenna_limits(link.scenario.frequency_mhz):
        min_dbd, max_deg = limits
        for end in (link.tx, link.rx):
            gain_dbd, width_deg = end.station.gain_dbd, end.beamwidth_deg
            gain = f"≥ {brief(min_dbd, 'dBd')}", brief(gain_dbd, "dBd"), gain_dbd - min_dbd
            width = f"≤ {brief(max_deg, '°')}", brief(width_deg, "°"), max_deg - width_deg, "°"
            found.append(Finding("§ 13", f"Gewinn am {end.role}", *gain))
            found.append(Finding("§ 13", f"Halbwertsbreite am {end.role}", *width))
    return found


def link_warnings(link: LinkLoss) -> tuple[str, ...]:
    scenario, found = link.scenario, []
    if link.needs_measurement:
        found.append(
            "Die Beugungsdämpfung erreicht den Höchstwert von 40 dB; die Strecke trägt wohl nur über Reflexionen. "
            "Nach Anlage 2, Abschnitt 4.2 ist die Systemdämpfung zu messen und der Messwert einzutragen."
        )
    if scenario.measured_loss_db is not None:
        found.append(
            f"Es gilt die gemessene Systemdämpfung; berechnet wären {german(link.computed_loss_db, 1, 'dB')}. "
            "Bei geänderter Strecke oder Antenne bitte den Messwert löschen."
        )
    losses_db = {name: obstacle.loss_db for name, obstacle in link.obstacles.items()}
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
            f"{brief(scenario.frequency_mhz, 'MHz')} liegt in keinem Band der BFV. Bitte prüfen, ob § 10 anwendbar ist."
        )
    if link.distance_m * scenario.frequency_mhz / 300 < 10:  # wavelengths
        found.append("Die Antennen stehen nur wenige Wellenlängen auseinander; dort gilt Gleichung (3) nicht.")
    if scenario.paper_profile:
        found.append("Es gilt das eigene Profil statt des Geländemodells, auch wenn Sie einen Standort ändern.")
    if abs(link.distance_m - link.path.distance_m) > 0.01 * link.distance_m:
        found.append(
            f"Das eigene Profil ist {german(link.distance_m / 1000, 2, 'km')} lang, die Standorte liegen "
            f"{german(link.path.distance_m / 1000, 2, 'km')} auseinander. Es gilt das Profil; bitte beides prüfen."
        )
    for end in (link.tx, link.rx):
        found += end.ground.warnings(end.role)
        found += [f"{end.role}: {warning}" for warning in antenna_warnings(end.station, scenario.frequency_mhz)]
        if end.pattern_loss_db > 3:
            found.append(
                f"{end.role}: Die Hauptkeule verfehlt die Strecke, das kostet "
                f"{german(end.pattern_loss_db, 1, 'dB')}. Bitte auf "
                f"Azimut {german(end.path_azimuth_deg, 1, '°')}, Elevation "
                f"{german(end.best_elevation_deg, 1, '°')} ausrichten."
            )
    return (*found, *link.terrain_warnings)
