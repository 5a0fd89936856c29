"""A base station's findings under §§ 8, 9, 11 and 12 BFV. What was not checked says why."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from ..border import BorderCheck, border_findings, suggested_power
from ..border.findings import AT_BORDER
from ..explanation import Finding, Outcome, Party, Rule, keeps_limit, unchecked
from ..methods import bfv
from ..procedure import emission_findings
from ..scenario import HeightScenario
from ..scenario.height import MOBILE_FIELDS
from ..text.numbers import brief, german, rounded_up
from ..units import db_to_power, power_to_db
from .limits import Limits
from .notes import unknown_sectors
from .service import NEEDED_SHARE, AreaService, Need, too_far

NO_AREA = "Kein Einsatzgebiet angegeben."
NO_POWER = "Die Senderleistung fehlt."
_NO_MOBILES = "Keine Mobilstationen angegeben."
_FITTING_DB = 0.05  # the rounding of the output that a need names


def no_limit(scenario: HeightScenario) -> str:
    return f"{brief(scenario.frequency_mhz, 'MHz')} liegt in keinem Band, für das § 11 BFV die E.R.P. begrenzt."


def _with_sentence(found: Finding, limits: Limits) -> Finding:
    power = brief(limits.scenario.power_w, "W")
    if found.passed is False:
        return replace(
            found, said=f"{power} überschreiten § 11 in Richtung {limits.binding_deg}° um {found.margin_words}."
        )
    if found.passed and limits.known.any():
        return replace(found, said=f"{power} halten § 11 rundum ein, mit {found.margin_words} Reserve.")
    said = f"§ 11 ist nicht beurteilbar: In {limits.unknown_count} von 360 Richtungen fehlt Gelände."
    return replace(found, stated=Outcome.OPEN, said=said)


def erp_finding(scenario: HeightScenario, limits: Limits | None) -> Finding:
    """§ 11 in the direction that decides: the binding one, or for a pass the one that may allow least."""
    if not limits:
        reason = no_limit(scenario)
        return replace(unchecked(Rule.BASE_ERP, "E.R.P. rundum", reason, party=Party.BASE), said=reason)
    degree = limits.binding_deg if limits.kept is False else limits.doubtful_deg
    subject, safe = f"E.R.P. in Richtung {degree}°", suggested_power(limits.safe_power_w)
    if not limits.known[degree] and limits.kept is not False:
        subject += ", bei ungünstigstem Gelände"
    low, high = (german(bounds_dbw[degree], 2) for bounds_dbw in (limits.lowest_dbw, limits.highest_dbw))
    limit = f"≤ {high if limits.known[degree] else f'{low} bis {high}'}\u00a0dBW"
    remedy = f"Höchstens {safe} Senderleistung."
    if bound := limits.max_power_w is None:
        remedy = (
            f"Gelände fehlt ({unknown_sectors(limits)}). Sicher zulässig: bis {safe} Senderleistung; die bekannten "
            f"Richtungen erlauben {suggested_power(limits.most_power_w)}."
        )
    if (erps_dbw := limits.erps_dbw) is None:
        found = unchecked(Rule.BASE_ERP, subject, f"{NO_POWER} {remedy}", limit, Party.BASE)
        return replace(found, said="Für die Prüfung bitte die Senderleistung eintragen.")
    remedy = "" if limits.kept and limits.known[degree] else remedy
    figures = subject, limit, german(erps_dbw[degree], 2, "dBW"), limits.margin_db
    return _with_sentence(Finding(Rule.BASE_ERP, *figures, remedy=remedy, party=Party.BASE, bound=bound), limits)


def base_border_findings(scenario: HeightScenario, check: BorderCheck) -> list[Finding]:
    found = border_findings(check, Party.BASE)
    if scenario.power_w:
        return found
    free_w = check.uncoordinated_power_w
    reason = check.unchecked if free_w is None else f"Ohne Koordinierung: bis {suggested_power(free_w)}."
    return [unchecked(Rule.COORDINATION, AT_BORDER, f"{NO_POWER} {reason}", found[0].limit, Party.BASE)]


def mobile_border_findings(scenario: HeightScenario, checks: Mapping[Party, BorderCheck]) -> list[Finding]:
    """`checks` is empty without the mobiles' output, or without a usable area."""
    if checks:
        return [found for party, check in checks.items() for found in border_findings(check, party, party)]
    if not scenario.mobile_parties:
        return [unchecked(Rule.COORDINATION, f"{AT_BORDER} ({Party.MOBILES})", _NO_MOBILES, party=Party.MOBILES)]
    said = too_far(scenario) or "Für § 8 fehlt das Einsatzgebiet der Mobilstationen."
    remedy = too_far(scenario) or "Bitte das Einsatzgebiet der Mobilstationen angeben."
    return [
        Finding(Rule.COORDINATION, f"{AT_BORDER} ({party})", remedy=remedy, party=party, said=said)
        for party in scenario.mobile_parties
    ]


def mobile_emission_findings(scenario: HeightScenario) -> list[Finding]:
    """For the classes that state an emission of their own."""
    own = ((party, getattr(scenario, MOBILE_FIELDS[party]).emission) for party in scenario.mobile_parties)
    return [found for party, text in own for found in emission_findings(text, digital=scenario.digital, party=party)]


def service_finding(scenario: HeightScenario, service: AreaService | str) -> Finding:
    """Information for the applicant, never a refusal. An area that cannot be this station's is open."""
    subject = "Versorgte Fläche des Einsatzgebiets, nach P.1812"
    if cause := too_far(scenario):
        return Finding(Rule.SERVICE, subject, remedy=cause, party=Party.BASE, said=cause)
    if isinstance(service, str):
        return unchecked(Rule.SERVICE, subject, service, party=Party.BASE)
    unserved, remarks = 1 - service.share - service.unknown_share, []
    if unserved > 1e-9:
        area = brief(service.area_km2, "km²", 3)
        remarks.append(f"{brief(unserved * service.area_km2, significant=3)} von {area} bleiben unversorgt.")
    if bound := bool(service.unknown_share):
        remarks.append(f"Für {brief(100 * service.unknown_share, '%', 2)} der Fläche fehlt Gelände.")
    guide = " (Richtwert)" if scenario.protected_is_guide else ""
    share = f"{'mindestens ' if bound else ''}{german(service.share_pct, 0, '%')}"
    return Finding(
        Rule.SERVICE,
        f"Fläche des Einsatzgebiets mit mindestens {brief(service.required_dbuv_m, 'dBµV/m')}{guide}, nach P.1812",
        "100\u00a0%",
        service.share_text,
        remedy=" ".join(remarks),
        stated=Outcome.NOTE if remarks else Outcome.PASSED,
        party=Party.BASE,
        bound=bound,
        said=f"Versorgt sind {share} des Einsatzgebiets{guide}." if remarks else "",
    )


def _beyond_any_limit(scenario: HeightScenario, need: Need) -> bool:
    """Whether it is more than § 11 allows at the best of sites."""
    best = bfv.erp_limit(0, math.inf, scenario.frequency_mhz, digital=scenario.digital, priority=scenario.priority)
    return bool(best and need.erp_dbw > best.max_erp_dbw)


def need_finding(scenario: HeightScenario, need: Need | str) -> Finding:
    """Advice beside the table's limit, never a second limit."""
    share = brief(100 * NEEDED_SHARE, "%")
    subject = f"E.R.P. für {share} des Einsatzgebiets, nach P.1812"
    if isinstance(need, str):
        return unchecked(Rule.NEED, subject, need, party=Party.BASE)
    limit, ground = (
        f"Bedarf {german(need.erp_dbw, 2, 'dBW')}",
        "der bekannten Fläche" if need.partial else "des Gebiets",
    )
    power_w = rounded_up(db_to_power(need.erp_dbw - scenario.tx.erp_dbw_at(1)), 3)
    remedy = f"Für {share} {ground} braucht es {brief(power_w, 'W')} Senderleistung"
    if hopeless := _beyond_any_limit(scenario, need):
        remedy = f"Von diesem Standort versorgt keine zulässige E.R.P. {share} {ground}"
    if not scenario.power_w:
        return unchecked(Rule.NEED, subject, f"{NO_POWER} {remedy}.", limit, Party.BASE)
    erp_dbw = scenario.tx.erp_dbw_at(scenario.power_w)
    found = partial(Finding, Rule.NEED, subject, limit, german(erp_dbw, 2, "dBW"), party=Party.BASE, bound=need.partial)
    margin_db = need.erp_dbw - erp_dbw
    if hopeless:
        return found(remedy=f"{remedy}.", stated=Outcome.NOTE)
    if margin_db > 0:  # too little is no reserve
        return found(remedy=f"{remedy}; beantragt ist weniger.", stated=Outcome.NOTE)
    if margin_db < -_FITTING_DB:
        return found(margin_db, remedy=f"{remedy}; beantragt ist mehr als nötig.", stated=Outcome.NOTE)
    return found(remedy=f"{remedy}.", stated=Outcome.NOTE if need.partial else Outcome.PASSED)


def mobile_finding(scenario: HeightScenario, party: Party) -> Finding:
    mobiles = scenario.mobiles_of(party)
    found = partial(Finding, Rule.MOBILE_ERP, f"E.R.P. der {party}", party=party)
    frequency_mhz = mobiles.frequency_mhz or scenario.frequency_mhz
    if (limit_w := bfv.max_mobile_erp_w(frequency_mhz, mobiles.height_m)) is None:
        if frequency_mhz == scenario.frequency_mhz:
            return found(remedy=f"§ 12 nennt für {brief(frequency_mhz, 'MHz')} keine Grenze.", stated=Outcome.UNCHECKED)
        cause = f"Die Frequenz der {party}, {brief(frequency_mhz, 'MHz')}, liegt in keinem Band der BFV."
        return found(remedy=f"{cause} Bitte prüfen.", said=cause)
    limit = f"≤ {brief(limit_w, 'W')}"
    if mobiles.erp_dbw is None:
        return found(limit, remedy=_NO_MOBILES, stated=Outcome.UNCHECKED)
    margin_db = power_to_db(limit_w) - mobiles.erp_dbw
    remedy = f"Höchstens {suggested_power(limit_w / db_to_power(mobiles.gain_dbd))} Senderleistung"
    remedy += "." if limit_w == bfv.max_mobile_erp_w(frequency_mhz, 0) else ", oder nicht über 10 m Höhe betreiben."
    erp_w = db_to_power(mobiles.erp_dbw)
    actual = brief(erp_w, "W", 3) if keeps_limit(margin_db) else brief(rounded_up(erp_w, 3), "W")
    return found(limit, actual, margin_db, remedy="" if keeps_limit(margin_db) else remedy)
