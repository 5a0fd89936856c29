"""What a border check says: its findings under § 8 (1) and (2), and the readings that they rest on."""

import math
from collections.abc import Iterable, Mapping
from functools import partial

from ..explanation import Finding, Outcome, Party, Reading, Rule, Status
from ..text.numbers import beside, brief, german, rounded_down
from .check import BorderCheck
from .peaks import Neighbour, Peak

DBUV_M = "dBµV/m"
BOUND = Reading(
    "Für Strecken zur Grenze über unbekanntes Gelände gilt eine Obergrenze: glattes Gelände (Δh = 10 m), keine "
    "Diagrammdämpfung und, soweit unbekannt, die Seehöhe der Antenne als wirksame Höhe und keine Freiwinkelkorrektur."
)
AT_HOME = Reading("Für die grenzüberschreitende Reichweite zählen Punkte nicht, die wieder im Inland liegen.")
POLYGON = Reading(
    "HCM kennt nur Kreise. In einem Polygon steht die Mobilstation für jeden Grenzpunkt an der Stelle, die ihm am "
    "nächsten liegt."
)
PATTERN_NEEDS_GROUND = (
    "Mit einem Antennendiagramm braucht HCM auch das Gelände am Zielpunkt. Wo es fehlt, gilt die Obergrenze ohne "
    "Diagrammdämpfung und Rauigkeit; sie kann weit über dem Wert eines Rundstrahlers liegen."
)
AT_BORDER = "Feldstärke an der Staatsgrenze"
BORDER_PENDING = Finding(Rule.COORDINATION, AT_BORDER, remedy="Wird geprüft …", pending=True, said="§ 8 wird geprüft …")
AMPLE_W = 1000
PRACTICAL_W = 1e-3
_LEAST_POWER_W = 1e-6


def suggested_power_w(power_w: float | None) -> float | None:
    """Rounded down to three digits, so that entering it keeps the limit. None if it is too small to enter."""
    if power_w is None or not _LEAST_POWER_W <= power_w < math.inf:
        return None
    return rounded_down(power_w, 3)


def suggested_power(power_w: float) -> str:
    """The same as text, in the unit of the power fields."""
    rounded_w = suggested_power_w(min(power_w, 1e9))
    if rounded_w is None:
        return f"unter {brief(_LEAST_POWER_W, 'W')}"
    return brief(rounded_w, "W")


def power_or_ample(power_w: float) -> str:
    """Beyond any real output, the figure says nothing."""
    return f"über {brief(AMPLE_W, 'W')}" if power_w > AMPLE_W else suggested_power(power_w)


def listed(neighbours: Iterable[Neighbour]) -> str:
    *others, last = dict.fromkeys(neighbour.name for neighbour in neighbours)
    return f"{', '.join(others)} und {last}" if others else last


def field_text(peak: Peak, *, short: bool = False) -> str:
    """The highest field, or what is certain about it: the figure that gives the margin. `short` is for a table."""
    unit, at_least, at_most = ("", "≥", "≤") if short else (DBUV_M, "mindestens", "höchstens")
    highest = beside(peak.at_most_dbuv_m, [peak.limit_dbuv_m], 1, unit)
    if not peak.incomplete:
        return highest
    if peak.kept or peak.field_dbuv_m is None:
        return f"{at_most} {highest}"
    if peak.kept is False:
        return f"{at_least} {beside(peak.field_dbuv_m, [peak.limit_dbuv_m], 1, unit)}"
    return f"{german(peak.field_dbuv_m, 1)} bis {highest}"


def _missing_ground(peak: Peak, neighbours: Iterable[Neighbour]) -> str:
    assert peak.doubtful_path
    why = "; das Antennendiagramm braucht es am Zielpunkt" if peak.bounded_for_pattern else ""
    return f"Richtung {listed(neighbours)} fehlt Gelände, zum Beispiel {peak.doubtful_path.gap}{why}."


def _drawback(power_w: float, needed_w: float | None) -> str:
    if needed_w is None:
        return " (praktisch zu wenig)" if power_w < PRACTICAL_W else ""
    return " (zu wenig für den Pegel)" if (suggested_power_w(power_w) or 0) < needed_w else ""


def _way_out(check: BorderCheck, peak: Peak, needed_w: float | None) -> str:
    """What needs no coordination."""
    output = f"bis {suggested_power(peak.max_power_w)} Senderleistung{_drawback(peak.max_power_w, needed_w)}"
    if peak.incomplete:
        output += f"; nach dem bekannten Gelände wären es {power_or_ample(peak.most_power_w)}"
    ways = [output] if suggested_power_w(peak.max_power_w) else []
    if radius_km := check.uncoordinated_radius_km:
        ways.append(f"bis {german(radius_km, 1, 'km')} Radius des Einsatzgebiets")
    elif distance_km := check.uncoordinated_distance_km:
        ways.append(f"mit einem Einsatzgebiet, das {german(distance_km, 1, 'km')} vor der Grenze endet")
    if not ways:
        shrink = " Bitte das Einsatzgebiet verkleinern." if check.radius_km else ""
        return f"So nahe an der Grenze hilft auch weniger Leistung nicht.{shrink}"
    return f"{'Sicher ohne' if peak.incomplete else 'Ohne'} Koordinierung: {' oder '.join(ways)}."


def _coordination(check: BorderCheck, peak: Peak, needed_w: float | None) -> tuple[Outcome, str]:
    doubtful = [n for n in check.neighbours if n.coordination == "open"]
    if peak.kept:
        return (
            Outcome.PASSED,
            f"Keine Koordinierung nötig{', auch wenn das fehlende Gelände ungünstig ist' if peak.incomplete else ''}.",
        )
    if peak.kept is None:
        return Outcome.OPEN, f"{_missing_ground(peak, doubtful)} {_way_out(check, peak, needed_w)}"
    needed = listed(n for n in check.neighbours if n.coordination == "yes")
    also = f" (für {listed(doubtful)} offen, dort fehlt Gelände)" if doubtful else ""
    return Outcome.STEP, f"Mit {needed} koordinieren{also}. {_way_out(check, peak, needed_w)}"


def _range(check: BorderCheck, peak: Peak, needed_w: float | None) -> tuple[Outcome, str]:
    power, drawback = suggested_power(check.range_safe_power_w), _drawback(check.range_safe_power_w, needed_w)
    deciding = [n for n in check.neighbours if n.range_kept == check.range_kept]
    if check.range_kept == "yes":
        return Outcome.PASSED, ""
    if check.range_kept == "no":
        return (
            Outcome.FAILED,
            f"Überschritten Richtung {listed(deciding)}. Senderleistung auf {power} senken{drawback}.",
        )
    why = (
        _missing_ground(peak, deciding)
        if peak.kept is None
        else f"Gilt nur, wenn mit {listed(deciding)} zu koordinieren ist."
    )
    return Outcome.OPEN, f"{why} Sicher eingehalten: bis {power} Senderleistung{drawback}."


def _whose(party: Party) -> str:
    if party.mobile:
        return f"für die {party} "
    return "" if party in (Party.WHOLE, Party.BASE) else f"am {party} "


def border_findings(
    check: BorderCheck, party: Party = Party.WHOLE, title: str = "", needed_w: float | None = None
) -> list[Finding]:
    """`title` tells several stations on one sheet apart. `needed_w` is what a link's level needs.

    Where coordination is due or spared, `coordination_summary` says so for all parties at once.
    """
    limit = "" if check.limit_dbuv_m is None else f"≤ {brief(check.limit_dbuv_m, DBUV_M)}"
    whose, undecided = f" ({title})" if title else "", f"Ob {_whose(party)}zu koordinieren ist (§ 8), bleibt offen:"
    if not check.at_border:
        blank = partial(Finding, Rule.COORDINATION, AT_BORDER + whose, limit, remedy=check.unchecked, party=party)
        return [blank(said=f"{undecided} {check.unchecked}") if check.undecided else blank(stated=Outcome.UNCHECKED)]

    def finding(rule: Rule, subject: str, peak: Peak, outcome: Outcome, remedy: str, if_open: str) -> Finding:
        figures = subject + whose, limit, field_text(peak), peak.margin_db
        said = if_open if outcome is Outcome.OPEN else None
        return Finding(rule, *figures, remedy=remedy, stated=outcome, party=party, bound=peak.incomplete, said=said)

    judged = _coordination(check, check.at_border, needed_w)
    first = finding(Rule.COORDINATION, AT_BORDER, check.at_border, *judged, f"{undecided} Es fehlt Gelände.")
    if not check.at_range:
        return [first]
    beyond = f"Feldstärke {brief(check.range_km, 'km')} jenseits der Grenze"
    range_open = "Die Reichweite über die Grenze (§ 8) bleibt offen: Es fehlt Gelände."
    judged = _range(check, check.at_range, needed_w)
    return [first, finding(Rule.RANGE, beyond, check.at_range, *judged, "" if first.said else range_open)]


def coordination_summary(checks: Mapping[Party, BorderCheck], status: Status) -> tuple[Status, str]:
    """With whom to coordinate, for a verdict of that status; no text if with nobody."""
    due: dict[str, list[Neighbour]] = {}
    for party, check in checks.items():
        for neighbour in (n for n in check.neighbours if n.coordination == "yes"):
            due.setdefault(_whose(party) if party.mobile else "", []).append(neighbour)
    alike = [whose for whose in due if whose and "" in due and listed(due[whose]) == listed(due[""])]
    needed = " und ".join(f"{whose}mit {listed(neighbours)}" for whose, neighbours in due.items() if whose not in alike)
    needed += f", auch {' und '.join(whose.strip() for whose in alike)}" if alike else ""
    step = "" if status is Status.FAILED else ": ein Verfahrensschritt, keine Ablehnung"
    return Status.COORDINATION, f"Koordinierung nötig {needed}{step}." if due else ""


def border_readings(check: BorderCheck) -> list[Reading]:
    bounded = any(n.at_border.incomplete or n.at_range.incomplete for n in check.neighbours)
    lines = (line for neighbour in check.neighbours for line in neighbour.at_range.lines)
    at_home = any(len(line.vertices) < len(line.fan.line.lat) for line in lines)
    return (
        ([BOUND] if bounded else [])
        + ([AT_HOME] if at_home else [])
        + ([POLYGON] if check.outline and check.neighbours else [])
    )
