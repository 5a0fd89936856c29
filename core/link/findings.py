"""One hop's findings under Anlage 2 and §§ 10 and 13 BFV."""

from dataclasses import replace

from ..explanation import Finding, Outcome, keeps_limit
from ..methods import bfv
from ..text.numbers import brief, german, rounded_up
from ..units import power_to_db
from .result import LinkEnd, LinkLoss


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


def _antenna_findings(end: LinkEnd, min_dbd: float, max_deg: float) -> list[Finding]:
    gain_dbd, width_deg = end.station.gain_dbd, end.beamwidth_deg
    least, widest = brief(min_dbd, "dBd"), brief(max_deg, "°")
    if end.provisional:
        remedy = "Vorerst als Rundstrahler mit 0 dBd gerechnet. Bitte Gewinn und Halbwertsbreite eintragen."
        return [Finding("§ 13", f"Antennen am {end.title}", f"≥ {least}, ≤ {widest}", remedy=remedy)]
    gain = f"Gewinn am {end.title}", f"≥ {least}", brief(gain_dbd, "dBd"), gain_dbd - min_dbd
    width = f"Halbwertsbreite am {end.title}", f"≤ {widest}", brief(width_deg, "°"), max_deg - width_deg, "°"
    return [
        Finding("§ 13", *gain, remedy="" if keeps_limit(gain[3]) else f"Antenne mit mindestens {least} wählen."),
        Finding("§ 13", *width, remedy="" if keeps_limit(width[3]) else f"Antenne mit höchstens {widest} wählen."),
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
    return [Finding("§ 13", "Antennen", remedy=reason, stated=Outcome.UNCHECKED)] if bfv.applies(frequency_mhz) else []
