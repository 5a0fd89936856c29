"""One hop's findings under Anlage 2 and §§ 10 and 13 BFV."""

from dataclasses import replace
from functools import partial

from ..explanation import Finding, Outcome, Party, Rule, keeps_limit, unchecked
from ..methods import bfv
from ..text.numbers import beside, brief, decibels, rounded_up
from ..units import power_to_db
from .result import LinkEnd, LinkLoss


def _ends(link: LinkLoss) -> str:
    return f"{link.tx.station.name or link.tx.role} – {link.rx.station.name or link.rx.role}"


def level_finding(link: LinkLoss, rule: Rule = Rule.LEVEL, extra_loss_db: float = 0) -> Finding:
    """Whether the output delivers the receive level and the fade margin, with a loss that much greater.

    The verdict speaks of all hops' levels at once, so the finding has no sentence.
    """
    wanted_dbm, margin_db = link.scenario.receive_level_dbm + link.scenario.fade_margin_db, link.level_margin_db
    check = rule, f"Pegel mit Reserve, {_ends(link)}", f"≥ {brief(wanted_dbm, 'dBm')}"
    found = partial(Finding, *check, party=link.tx.role, said="")
    if margin_db is None:
        return found(remedy="Bitte die Senderleistung eintragen.", stated=Outcome.UNCHECKED)
    margin_db -= extra_loss_db
    actual = beside(wanted_dbm + margin_db, [wanted_dbm], 1, "dBm")
    if link.needs_measurement:
        remedy = "Die Beugung erreicht 40 dB: Systemdämpfung messen und eintragen (Abschnitt 4.2)."
        if keeps_limit(margin_db):
            return found(actual, margin_db, remedy=remedy, stated=Outcome.OPEN)
        return found(actual, margin_db, remedy=f"Rechnerisch verfehlt. {remedy}")
    remedy = "" if link.scenario.power_w else f"Bei den zulässigen {brief(link.max_power_w, 'W')}."
    if not keeps_limit(margin_db):
        allowed = f"; § 10 erlaubt {brief(link.max_power_w, 'W')}" if link.max_power_w else ""
        remedy = f"Nötig wären {brief(rounded_up(link.needed_power_w, 3), 'W')} Senderleistung{allowed}."
    return found(actual, margin_db, remedy=remedy)


def power_finding(link: LinkLoss) -> Finding | None:
    power_w, max_w = link.scenario.power_w, link.max_power_w
    if not max_w:
        return None
    check = Rule.LINK_POWER, f"Senderleistung, {_ends(link)}", f"≤ {brief(max_w, 'W')}"
    found = partial(Finding, *check, party=link.tx.role)
    if not power_w:
        return found(remedy="Bitte die beantragte Senderleistung eintragen.", stated=Outcome.UNCHECKED)
    if keeps_limit(margin_db := power_to_db(max_w / power_w)):
        return found(brief(power_w, "W"), margin_db)
    remedy = f"Senderleistung auf {brief(max_w, 'W')} senken."
    if not keeps_limit(spare_db := power_to_db(max_w / link.needed_power_w)):
        remedy += f" Für den Pegel fehlen dann {decibels(spare_db)}."
    return found(brief(power_w, "W"), margin_db, remedy=remedy, said="Die beantragte Leistung überschreitet § 10.")


def return_findings(link: LinkLoss) -> list[Finding]:
    """The level and § 10 of a hop that is computed on the second frequency, on which its receiver sends."""
    way = f"Gegenrichtung auf {brief(link.scenario.frequency_mhz, 'MHz', 9)}"
    level, power, found = level_finding(link, Rule.RETURN_LEVEL), power_finding(link), []
    said = f"In der {way} fehlen {level.margin_words} zum Pegel." if level.passed is False else ""
    found.append(replace(level, subject=f"Pegel mit Reserve, {way}", party=link.rx.role, said=said))
    if power and link.scenario.power_w:
        said = f"In der {way} überschreitet die Leistung § 10." if power.passed is False else ""
        found.append(
            replace(power, rule=Rule.RETURN_POWER, subject=f"Senderleistung, {way}", party=link.rx.role, said=said)
        )
    if not bfv.names_band(link.scenario.frequency_mhz) and bfv.applies(link.scenario.frequency_mhz):
        cause = f"Die Frequenz der {way} liegt in keinem Band der BFV."
        found.append(Finding(Rule.RASTER, way, remedy=f"{cause} Bitte prüfen.", party=link.rx.role, said=cause))
    return found


def _antenna_findings(end: LinkEnd, min_dbd: float, max_deg: float) -> list[Finding]:
    gain_dbd, width_deg = end.station.gain_dbd, end.beamwidth_deg
    least, widest = brief(min_dbd, "dBd"), brief(max_deg, "°")
    if end.provisional:
        remedy = "Vorerst als Rundstrahler mit 0 dBd gerechnet. Bitte Gewinn und Halbwertsbreite eintragen."
        check = Rule.LINK_GAIN, f"Antennen am {end.title}", f"≥ {least}, ≤ {widest}"
        return [Finding(*check, remedy=remedy, party=Party.RELAY, said="Für § 13 fehlen die Antennen des Relais.")]

    def judged(rule: Rule, subject: str, limit: str, actual: str, margin: float, unit: str, better: str) -> Finding:
        found = Finding(rule, f"{subject} am {end.title}", limit, actual, margin, unit, party=end.role)
        if found.passed:
            return found
        return replace(found, remedy=f"Antenne mit {better} wählen.", said="Die Antennen verfehlen § 13.")

    gain = f"≥ {least}", brief(gain_dbd, "dBd"), gain_dbd - min_dbd, "dB", f"mindestens {least}"
    width = f"≤ {widest}", brief(width_deg, "°"), max_deg - width_deg, "°", f"höchstens {widest}"
    return [judged(Rule.LINK_GAIN, "Gewinn", *gain), judged(Rule.LINK_BEAM, "Halbwertsbreite", *width)]


def antenna_findings(link: LinkLoss) -> list[Finding]:
    frequency_mhz = link.scenario.frequency_mhz
    if limits := bfv.link_antenna_limits(frequency_mhz):
        return [finding for end in (link.tx, link.rx) for finding in _antenna_findings(end, *limits)]
    reason = f"Für {brief(frequency_mhz, 'MHz')} nennt § 13 keine Planungswerte."
    return [unchecked(Rule.LINK_GAIN, "Antennen", reason)] if bfv.applies(frequency_mhz) else []


def carries(hop: LinkLoss) -> bool:
    """Whether the level is reached within § 10, if that can be told, and no measurement is due."""
    power_w, max_w = hop.scenario.power_w, hop.max_power_w
    excess_db = max(0, power_to_db(power_w / max_w)) if power_w and max_w else 0
    return not hop.needs_measurement and keeps_limit((hop.level_margin_db or 0) - excess_db)
