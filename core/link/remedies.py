"""What would mend a link. Candidates are sifted by Anlage 2 and § 10, and offered once the whole assessment agrees."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ..explanation import Finding, Outcome, Remedy, keeps_limit
from ..methods import bfv
from ..methods.anlage2 import MAX_LOSS_DB
from ..text.numbers import brief, german, watts
from ..units import power_to_db
from .assessment import Assessment
from .compute import LinkResult
from .mast import with_mast
from .outputs import OUTPUT_PATHS, Changes, ceilings_w, changed, failures, output_changes
from .result import RELAY_ROLE, ROLES, End

HIGHEST_MAST_M = 150
_LOWEST_MAST_M = 3
_HIGHEST_DBD, _HIGHEST_MICROWAVE_DBD = 20, 45
_FULL_TRIALS = 3
_PREFIXES = {role: f"{name}." for name, role in ROLES.items()} | {RELAY_ROLE: "relay."}

Candidate = tuple[str, Changes]


class Advice(NamedTuple):
    """`remark` says what was tried in vain, if nothing reaches the level; otherwise `ways` names what does."""

    remedies: tuple[Remedy, ...] = ()
    remark: str = ""
    ways: str = ""


def carries(hop: LinkResult) -> bool:
    """Whether the level is reached within § 10, if that can be told, and no measurement is due."""
    return not hop.needs_measurement and keeps_limit((hop.level_margin_db or 0) + min(0, hop.limit_margin_db or 0))


def _effect(case: Assessment) -> str:
    losses = " und ".join(german(hop.system_loss_db, 1, "dB") for hop in case.hops)
    text = f"Systemdämpfung {losses}."
    if margins := [found.margin for found in case.levels if found.margin is not None]:
        side = "über" if keeps_limit(min(margins)) else "unter"
        text += f" Der Pegel liegt {german(abs(min(margins)), 1, 'dB')} {side} dem verlangten."
    if any(found.outcome is Outcome.OPEN for found in case.second_levels):
        text += " Nach P.1812 reicht er nicht; es bleibt zu messen."
    answers = {check.coordination for check in case.borders}
    return text + (" Koordinierung nötig." if "yes" in answers else " Koordinierung offen." * ("open" in answers))


class _Search:
    """With `fixed_output`, mast and gain must do without a higher output."""

    def __init__(self, case: Assessment) -> None:
        self.case, self.fixed_output = case, False

    def tried(self, changes: Changes) -> Assessment:
        case = self.case
        return Assessment.of(changed(case.scenario, changes), case.terrain, case.finders) if changes else case

    def _allowed_w(self, hop: LinkResult, loss_db: float) -> float:
        scenario = hop.scenario
        permitted_w = bfv.max_link_power_w(loss_db, scenario.frequency_mhz, priority=scenario.priority)
        held_w = scenario.power_w if self.fixed_output or not permitted_w else None
        return min(permitted_w or math.inf, held_w or math.inf)

    def bears(self, hop: LinkResult, loss_db: float, allowed_at_db: float | None = None) -> bool:
        allowed_w = self._allowed_w(hop, loss_db if allowed_at_db is None else allowed_at_db)
        wanted_dbm = hop.scenario.receive_level_dbm + hop.scenario.fade_margin_db
        return keeps_limit(power_to_db(allowed_w) + 30 - loss_db - wanted_dbm)

    def promising(self, candidate: Candidate) -> bool:
        hops = self.tried(candidate[1]).hops
        return all(not hop.needs_measurement and self.bears(hop, hop.system_loss_db) for hop in hops)

    def verified(
        self, label: str, changes: Changes, *, must_carry: bool = True, uncoordinated: bool = False
    ) -> Remedy | None:
        """With the outputs that fit. Nothing may fail afterwards that did not fail before."""
        trial = self.tried(changes)
        outputs = output_changes(trial, ceilings_w(trial, uncoordinated=uncoordinated))
        final = self.tried({**changes, **outputs})
        if final is self.case or failures(final) - failures(self.case):
            return None
        if must_carry and not all(map(carries, final.hops)):
            return None
        where = dict(zip(OUTPUT_PATHS, (" am Sender" * (len(final.hops) > 1), " am Relais"), strict=True))
        powers = " und ".join(watts(power_w) + where[path] for path, power_w in outputs.items())
        text = f"{label}{f', {powers}' * bool(powers)}" if changes else f"Leistung {powers}{label}"
        return Remedy(text, _effect(final), {**changes, **outputs})

    def least(self, candidates: Iterable[Candidate]) -> Remedy | None:
        trials = islice(filter(self.promising, candidates), _FULL_TRIALS)
        return next(filter(None, (self.verified(*candidate) for candidate in trials)), None)

    def _hopeful(self, hop: LinkResult, role: str, height_m: float) -> bool:
        """With no loss in the patterns and § 10's highest output."""
        if role not in (hop.tx.role, hop.rx.role):
            return self.bears(hop, hop.system_loss_db)
        obstacle = with_mast(hop, height_m, at_tx=role == hop.tx.role).obstacle(hop.scenario.tangents)
        diffraction_db = obstacle.loss_db if obstacle else 0
        rest_db = hop.computed_loss_db - hop.diffraction_loss_db - hop.tx.pattern_loss_db - hop.rx.pattern_loss_db
        return diffraction_db < MAX_LOSS_DB and self.bears(hop, rest_db + diffraction_db, math.inf)

    def masts(self, end: End) -> Iterator[Candidate]:
        """Every whole metre, since the loss can rise with height: upwards first, then what lies below."""
        now_m = end.station.height_m
        for height_m in sorted(range(_LOWEST_MAST_M, HIGHEST_MAST_M + 1), key=lambda h: (h < now_m, abs(h - now_m))):
            if height_m != now_m and all(self._hopeful(hop, end.role, height_m) for hop in self.case.hops):
                yield f"Mast am {end.role} {brief(height_m, 'm')}", {f"{_PREFIXES[end.role]}height_m": height_m}

    def gains(self, highest_dbd: float) -> Iterator[Candidate]:
        """In tenths of a dB, the least gain that all antennas of the failing hops must have."""
        hops = self.case.hops
        ends = {end.role: end for hop in hops if not carries(hop) for end in (hop.tx, hop.rx)}
        lowest = math.floor(10 * min(end.station.gain_dbd for end in ends.values())) + 1
        narrowed = {}
        limits = bfv.link_antenna_limits(self.case.scenario.frequency_mhz)
        if limits and any(end.provisional for end in ends.values()):  # an antenna that gets stated must keep § 13
            lowest, narrowed = round(10 * limits[0]), {"relay.beamwidth_h_deg": limits[1]}
        for gain_dbd in (tenths / 10 for tenths in range(lowest, round(10 * highest_dbd) + 1)):
            added_db = {
                role: gain_dbd - e.station.gain_dbd for role, e in ends.items() if e.station.gain_dbd < gain_dbd
            }
            losses_db = (
                hop.system_loss_db - sum(added_db.get(end.role, 0) for end in (hop.tx, hop.rx)) for hop in hops
            )
            if all(map(self.bears, hops, losses_db)):
                where = {1: "am ", 2: "an "}.get(len(added_db))
                label = f"Gewinn {brief(gain_dbd, 'dBd')} {where + ' und '.join(added_db) if where else 'überall'}"
                yield label, {f"{_PREFIXES[role]}gain_dbd": gain_dbd for role in added_db} | narrowed


def _ends(case: Assessment, wanted: Callable[[End], bool] = lambda end: True) -> list[End]:
    return list({end.role: end for _, end in case.antennas if wanted(end)}.values())


def _obvious(case: Assessment) -> Iterator[Candidate]:
    if misaimed := _ends(case, lambda end: end.pattern_loss_db > 0.5 and end.role != RELAY_ROLE):
        aims = (f"{_PREFIXES[end.role]}{name}" for end in misaimed for name in ("azimuth_deg", "elevation_deg"))
        yield "Antennen ausrichten", dict.fromkeys(aims)
    if case.scenario.attenuator_db:
        yield "Ohne Dämpfungsglied", {"attenuator_db": 0}


def _planned_antennas(case: Assessment) -> Candidate | None:
    """§ 13's values for each antenna that misses them."""
    if not (limits := bfv.link_antenna_limits(case.scenario.frequency_mhz)):
        return None
    (min_dbd, max_deg), changes = limits, dict[str, object]()
    for end in _ends(case):
        prefix = _PREFIXES[end.role]
        if end.station.gain_dbd < min_dbd:
            changes[f"{prefix}gain_dbd"] = min_dbd
        if end.beamwidth_deg > max_deg:
            changes |= {f"{prefix}beamwidth_h_deg": max_deg} | (
                {} if end.role == RELAY_ROLE else {f"{prefix}kind": "beam"}
            )
    return (f"Antennen nach § 13 ({brief(min_dbd, 'dBd')}, {brief(max_deg, '°')})", changes) if changes else None


def advise(case: Assessment) -> Advice:
    """Nothing for a link that passes. A measured loss holds for the masts and antennas that it was measured with."""
    search, carried = _Search(case), all(map(carries, case.hops))
    measured = case.hops[0].scenario.measured_loss_db is not None
    found = [search.verified("", {})] if failures(case) else []
    search.fixed_output, remark = any(found), ""
    if not carried and not measured:
        highest_dbd = _HIGHEST_DBD if case.regulated else _HIGHEST_MICROWAVE_DBD
        found += [search.least([candidate]) for candidate in _obvious(case)]
        found += [search.least(search.masts(end)) for end in _ends(case)]
        found.append(search.least(search.gains(highest_dbd)))
        mast = f"Mast bis {brief(HIGHEST_MAST_M, 'm')}"
        remark = f"Weder ein {mast} noch ein Gewinn bis {brief(highest_dbd, 'dBd')} reicht."
        if any(hop.needs_measurement for hop in case.hops):
            remark = f"Kein {mast} reicht, und mehr Gewinn erspart die Messung nicht."
    elif not carried:
        remark = "Keine zulässige Leistung reicht. Masten und Antennen lassen sich nur ohne den Messwert rechnen."
    elif not any(found) and {"§ 7", "§ 8 Abs. 2"} & {paragraph for paragraph, _ in failures(case)}:
        remark = "Mit der Leistung, die §§ 7 und 8 zulassen, wird der Pegel verfehlt."
    if not measured and (planned := _planned_antennas(case)):
        found.append(search.verified(*planned, must_carry=carried))
    if carried and any(check.coordination == "yes" for check in case.borders):
        found.append(search.verified(" ohne Koordinierung", {}, uncoordinated=True))
    remedies = tuple({frozenset(remedy.changes.items()): remedy for remedy in found if remedy}.values())
    ways = [remedy.label for remedy in remedies if not carried and all(map(carries, search.tried(remedy.changes).hops))]
    return Advice(remedies, "" if ways else remark, "; oder ".join(ways))


def advised_findings(case: Assessment, advice: Advice) -> list[Finding]:
    """A level that is missed, or the output that it must not have, names what reaches it."""
    said = advice.remark or f"So ginge es: {advice.ways}."
    short = ((level, hop) for level, hop in zip(case.levels, case.hops, strict=True) if not carries(hop))
    missed = [hop.power_finding if level.passed else level for level, hop in short]
    return [replace(found, remedy=f"{found.remedy} {said}") if found in missed else found for found in case.findings]
