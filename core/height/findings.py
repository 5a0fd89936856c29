"""A base station's findings under §§ 8, 9, 11 and 12 BFV. What was not checked says why."""

import math
from dataclasses import replace

from ..border import BorderCheck, border_findings, suggested_power
from ..explanation import Finding, Outcome, keeps_limit
from ..methods import bfv
from ..scenario import HeightScenario
from ..text.numbers import brief, german
from ..units import db_to_power, power_to_db
from .limits import Limits
from .notes import unknown_sectors
from .service import AreaService, Need

NO_AREA = "Kein Einsatzgebiet angegeben."
NO_POWER = "Die Senderleistung fehlt."
MOBILES = "Mobilstationen"
_AT_BORDER = "Feldstärke an der Staatsgrenze"
CHECKING = "Wird geprüft …"


def _unchecked(paragraph: str, subject: str, reason: str, limit: str = "") -> Finding:
    return Finding(paragraph, subject, limit, remedy=reason, stated=Outcome.UNCHECKED)


def no_limit(scenario: HeightScenario) -> str:
    return f"{brief(scenario.frequency_mhz, 'MHz')} liegt in keinem Band, für das § 11 BFV die E.R.P. begrenzt."


def erp_finding(scenario: HeightScenario, limits: Limits | None) -> Finding:
    """In the direction that decides: the binding one, or for a pass the one that may allow least."""
    if not limits:
        return _unchecked("§ 11", "E.R.P. rundum", no_limit(scenario))
    degree = limits.binding_deg if limits.kept is False else limits.doubtful_deg
    subject, safe = f"E.R.P. in Richtung {degree}°", suggested_power(limits.safe_power_w)
    if not limits.known[degree] and limits.kept is not False:
        subject += ", bei ungünstigstem Gelände"
    low, high = (german(bounds_dbw[degree], 2) for bounds_dbw in (limits.lowest_dbw, limits.highest_dbw))
    limit = f"≤ {high if limits.known[degree] else f'{low} bis {high}'}\u00a0dBW"
    remedy = f"Höchstens {safe} Senderleistung."
    if limits.max_power_w is None:
        remedy = (
            f"Gelände fehlt ({unknown_sectors(limits)}). Sicher zulässig: bis {safe} Senderleistung; die bekannten "
            f"Richtungen erlauben {suggested_power(limits.most_power_w)}."
        )
    if (erps_dbw := limits.erps_dbw) is None:
        return _unchecked("§ 11", subject, f"{NO_POWER} {remedy}", limit)
    remedy = "" if limits.kept and limits.known[degree] else remedy
    return Finding("§ 11", subject, limit, german(erps_dbw[degree], 2, "dBW"), limits.margin_db, remedy=remedy)


def base_border_findings(scenario: HeightScenario, check: BorderCheck | None) -> list[Finding]:
    if not check:
        return [Finding("§ 8", _AT_BORDER, remedy=CHECKING)]
    found = border_findings(check)
    if scenario.power_w or check.uncoordinated_power_w is None:
        return found
    reason = f"{NO_POWER} Ohne Koordinierung: bis {suggested_power(check.uncoordinated_power_w)}."
    return [replace(found[0], actual="", margin=None, remedy=reason, stated=Outcome.UNCHECKED)]


def mobile_border_findings(scenario: HeightScenario, check: BorderCheck | None) -> list[Finding]:
    subject = f"{_AT_BORDER} ({MOBILES})"
    if not scenario.mobiles.power_w:
        return [_unchecked("§ 8", subject, "Keine Mobilstationen angegeben.")]
    if not scenario.service_area.stated:
        return [Finding("§ 8", subject, remedy="Bitte das Einsatzgebiet der Mobilstationen angeben.")]
    return border_findings(check, MOBILES) if check else [Finding("§ 8", subject, remedy=CHECKING)]


def service_finding(service: AreaService | str) -> Finding:
    """Information for the applicant, never a refusal."""
    paragraph, subject = "§ 9", "Versorgte Fläche des Einsatzgebiets, nach P.1812"
    if isinstance(service, str):
        return _unchecked(paragraph, subject, service)
    unserved, remarks = 1 - service.share - service.unknown_share, []
    if unserved > 1e-9:
        remarks.append(f"{brief(unserved * service.area_km2, significant=3)} von {_area(service)} bleiben unversorgt.")
    if service.unknown_share:
        remarks.append(f"Für {brief(100 * service.unknown_share, '%', 2)} der Fläche fehlt Gelände.")
    subject = f"Fläche des Einsatzgebiets mit mindestens {brief(service.required_dbuv_m, 'dBµV/m')}, nach P.1812"
    outcome = Outcome.NOTE if remarks else Outcome.PASSED
    return Finding(paragraph, subject, "100\u00a0%", service.share_text, remedy=" ".join(remarks), stated=outcome)


def _area(service: AreaService) -> str:
    return brief(service.area_km2, "km²", 3)


def _beyond_any_limit(scenario: HeightScenario, need: Need) -> bool:
    """More than § 11 allows at the best of sites."""
    best = bfv.erp_limit(0, math.inf, scenario.frequency_mhz, digital=scenario.digital, priority=scenario.priority)
    return bool(best and need.erp_dbw > best.max_erp_dbw)


def need_finding(scenario: HeightScenario, need: Need | str) -> Finding:
    """Advice beside the table's limit, never a second limit."""
    paragraph, subject = "§ 11 Abs. 1", "E.R.P. und Bedarf am Gebietsrand, nach den Kurven"
    if isinstance(need, str):
        return _unchecked(paragraph, subject, need)
    where = f"Richtung {german(need.azimuth_deg, 0, '°')}, {german(need.distance_m / 1000, 1, 'km')}"
    limit = f"Bedarf {german(need.erp_dbw, 2, 'dBW')}"
    remedy = f"Der schwierigste Randpunkt ({where}) braucht {brief(need.power_w, 'W', 3)} Senderleistung"
    if hopeless := _beyond_any_limit(scenario, need):
        remedy = (
            f"Nach den Kurven erreicht keine zulässige E.R.P. den schwierigsten Randpunkt ({where}). "
            "Die versorgte Fläche steht bei § 9"
        )
    gaps = f" Für {brief(100 * need.unknown_share, '%', 2)} des Randes fehlt Gelände." if need.unknown_share else ""
    if not scenario.power_w:
        return _unchecked(paragraph, subject, f"{NO_POWER} {remedy}.{gaps}", limit)
    erp_dbw = scenario.tx.erp_dbw_at(scenario.power_w)
    actual, margin_db = german(erp_dbw, 2, "dBW"), need.erp_dbw - erp_dbw
    if hopeless:
        return Finding(paragraph, subject, limit, actual, remedy=f"{remedy}.{gaps}", stated=Outcome.NOTE)
    fits = abs(margin_db) < 0.05  # the rounding of the output named here
    remedy += "." if fits else f"; beantragt ist {'weniger' if margin_db > 0 else 'mehr als nötig'}."
    outcome = Outcome.PASSED if fits and not gaps else Outcome.NOTE
    excess_db = None if fits or margin_db > 0 else margin_db  # too little is no reserve
    return Finding(paragraph, subject, limit, actual, excess_db, remedy=remedy + gaps, stated=outcome)


def mobile_finding(scenario: HeightScenario) -> Finding:
    mobiles, subject = scenario.mobiles, f"E.R.P. der {MOBILES}"
    frequency_mhz = mobiles.frequency_mhz or scenario.frequency_mhz
    if (limit_w := bfv.max_mobile_erp_w(frequency_mhz, mobiles.height_m)) is None:
        return _unchecked("§ 12", subject, f"§ 12 nennt für {brief(frequency_mhz, 'MHz')} keine Grenze.")
    limit = f"≤ {brief(limit_w, 'W')}"
    if mobiles.erp_dbw is None:
        return _unchecked("§ 12", subject, "Keine Mobilstationen angegeben.", limit)
    margin_db = power_to_db(limit_w) - mobiles.erp_dbw
    remedy = f"Höchstens {suggested_power(limit_w / db_to_power(mobiles.gain_dbd))} Senderleistung"
    remedy += "." if limit_w == bfv.max_mobile_erp_w(frequency_mhz, 0) else ", oder nicht über 10 m Höhe betreiben."
    actual = brief(db_to_power(mobiles.erp_dbw), "W", 3)
    return Finding("§ 12", subject, limit, actual, margin_db, remedy="" if keeps_limit(margin_db) else remedy)
