"""What would mend a link."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ..explanation import Finding, Outcome, Remedy, Rule
from ..interference.remedies import NOTHING_HELPS, has_conflict
from ..methods import bfv
from ..text.numbers import brief
from .antennas import PREFIXES, highest_gain_dbd, other_antenna
from .assessment import LinkAssessment
from .conflicts import conflict_remedies
from .findings import carries
from .outputs import failures
from .result import RELAY_ROLE, LinkEnd
from .trials import HIGHEST_MAST_M, Candidate, RemedySearch


class Advice(NamedTuple):
    """`ways` names what reaches the level; `remark` says what was tried in vain, for Anlage 2 or else for P.1812."""

    remedies: tuple[Remedy, ...] = ()
    remark: str = ""
    ways: str = ""


def _ends(case: LinkAssessment, wanted: Callable[[LinkEnd], bool] = lambda end: True) -> list[LinkEnd]:
    return list({end.role: end for _, end in case.antennas if wanted(end)}.values())


def _obvious(case: LinkAssessment) -> Iterator[Candidate]:
    if misaimed := _ends(case, lambda end: end.pattern_loss_db > 0.5 and end.role != RELAY_ROLE):
        aims = (f"{PREFIXES[end.role]}{name}" for end in misaimed for name in ("azimuth_deg", "elevation_deg"))
        yield "Antennen ausrichten", dict.fromkeys(aims)
    if case.scenario.attenuator_db:
        yield "Ohne Dämpfungsglied", {"attenuator_db": 0}


def _planned_antennas(case: LinkAssessment) -> Candidate | None:
    """§ 13's values for each antenna that misses them."""
    if not (limits := bfv.link_antenna_limits(case.scenario.frequency_mhz)):
        return None
    (min_dbd, max_deg), changes = limits, dict[str, object]()
    for end in _ends(case):
        if end.station.gain_dbd < min_dbd or end.beamwidth_deg > max_deg:
            changes |= other_antenna(end.role, max(min_dbd, end.station.gain_dbd))
    return (f"Andere Antennen nach § 13 (ab {brief(min_dbd, 'dBd')})", changes) if changes else None


def _attempts(search: RemedySearch) -> Iterator[Remedy | None]:
    for candidate in _obvious(search.case):
        yield search.least([candidate])
    yield search.least(search.antennas())
    for end in _ends(search.case):
        yield search.mast(end)


def _rebuilt(search: RemedySearch) -> Iterator[Remedy]:
    """The remedies by aim, antenna and mast, the cheapest first. Each is searched only when it is asked for."""
    return filter(None, _attempts(search))


def _agreed(case: LinkAssessment, most: int | None) -> list[Remedy]:
    """What reaches the level by P.1812 too; the output alone, if that does."""
    search = RemedySearch(case, both=True)
    output = search.verified("", {})
    return [output] if output else list(islice(_rebuilt(search), most))


def advise(case: LinkAssessment) -> Advice:
    """Nothing for a link that passes. A measured loss holds for the masts and antennas that it was measured with."""
    search, carried = RemedySearch(case), all(map(carries, case.hops))
    measured = case.hops[0].scenario.measured_loss_db is not None
    found = [search.verified("", {})] if failures(case) else []
    search.fixed_output, remark = any(found), ""
    mast = f"Mast bis {brief(HIGHEST_MAST_M, 'm')}"
    gain = f"Gewinn bis {brief(highest_gain_dbd(case.scenario.frequency_mhz), 'dBd')}"
    held_back = not any(found) and bool({Rule.FINDERS, Rule.RANGE} & {rule for rule, _ in failures(case)})
    short = held_back or not carried
    if short and not measured:
        found += _rebuilt(search)
        remark = f"Weder ein {mast} noch ein {gain} reicht."
        if any(hop.needs_measurement for hop in case.hops):
            remark = f"Kein {mast} reicht, und mehr Gewinn erspart die Messung nicht."
    elif short:
        remark = "Keine zulässige Leistung reicht. Masten und Antennen lassen sich nur ohne den Messwert rechnen."
    if held_back:
        remark = f"Mit der Leistung, die §§ 7 und 8 zulassen, wird der Pegel verfehlt. {remark}"
    if not measured and (planned := _planned_antennas(case)):
        found.append(search.verified(*planned, must_carry=carried))
    if carried and any(check.coordination == "yes" for check in case.borders):
        found.append(search.verified(" ohne Koordinierung", {}, uncoordinated=True))
    remedies = list({frozenset(remedy.changes.items()): remedy for remedy in found if remedy}.values())
    remedies.sort(key=lambda remedy: any(path.endswith("height_m") for path in remedy.changes))
    ways = [remedy for remedy in remedies if short and all(map(carries, search.tried(remedy.changes).hops))]
    remark = "" if ways else remark
    if all(search.tried(way.changes).doubted for way in ways) and (ways or (carried and case.doubted)):
        agreed = _agreed(case, 1 if ways else None)
        remedies, ways = remedies + agreed, ways + agreed
        remark = remark or ("" if agreed else f"Für P.1812 fand sich kein {mast} und kein {gain}.")
    if not (among_others := conflict_remedies(case)) and has_conflict(case.compatibility):
        remark = f"{remark} {NOTHING_HELPS}".strip()
    return Advice((*among_others, *remedies), remark, "; oder ".join(way.label for way in ways))


def wants_relay(case: LinkAssessment) -> bool:
    """A direct link that misses its level, by Anlage 2 or by P.1812."""
    return len(case.hops) == 1 and (case.doubted or not carries(case.hops[0]))


def advised_findings(case: LinkAssessment, advice: Advice) -> list[Finding]:
    """A level that is missed or doubted, or the output that it must not have, names what reaches it."""
    said = f"So ginge es: {advice.ways}. {advice.remark}".strip() if advice.ways else advice.remark
    lacking = ((level, hop) for level, hop in zip(case.levels, case.hops, strict=True) if not carries(hop))
    missed = [hop.power_finding if level.passed else level for level, hop in lacking]
    missed = missed or [found for found in case.second_levels if found.outcome is Outcome.OPEN]
    return [replace(found, remedy=f"{found.remedy} {said}") if found in missed else found for found in case.findings]
