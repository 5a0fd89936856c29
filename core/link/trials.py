"""Trying changes to a link. Candidates are sifted by loss and § 10, and offered once the whole assessment agrees."""

import math
from collections.abc import Iterable, Iterator

from ..explanation import Party, Remedy, keeps_limit
from ..methods import bfv
from ..methods.anlage2 import MAX_LOSS_DB
from ..text.numbers import brief, german
from ..units import db_to_power, power_to_db
from .assessment import LinkAssessment
from .compute import LinkResult
from .findings import carries
from .mast import with_mast
from .opinion import Opinion
from .outputs import (
    OUTPUT_PATHS,
    Changes,
    ceilings_w,
    changed,
    failures,
    finder_ceilings_w,
    output_changes,
    range_ceilings_w,
)
from .result import RELAY_ROLE, ROLES, LinkEnd

HIGHEST_MAST_M = 150
PREFIXES = {role: f"{name}." for name, role in ROLES.items()} | {RELAY_ROLE: "relay."}
DOUBTED, AGREED = " (P.1812 zweifelt)", " (auch nach P.1812)"
STILL_SHORT = " (Pegel bleibt verfehlt)"
_LOWEST_MAST_M = 3
_FULL_TRIALS = 12
_SAMPLED_M, _SLACK_DB = 15, 0.5
_SLIGHT_DB = 0.5
"""So much more loss by P.1812 is made up for by any output or gain that is offered, where § 10 lets it."""

Candidate = tuple[str, Changes]


def _effect(case: LinkAssessment) -> str:
    losses = " und ".join(german(hop.system_loss_db, 1, "dB") for hop in case.hops)
    text = f"Systemdämpfung {losses}."
    if margins := [found.margin for found in case.levels if found.margin is not None]:
        side = "über" if keeps_limit(min(margins)) else "unter"
        text += f" Der Pegel liegt {german(abs(min(margins)), 1, 'dB')} {side} dem verlangten."
    if case.doubted:
        text += " Nach P.1812 reicht er nicht; es bleibt zu messen."
    answers = {check.coordination for check in case.borders}
    if any(check.coordination == "yes" and check.range_kept == "open" for check in case.borders):
        text += " Die Reichweite jenseits der Grenze bleibt offen."
    return text + (
        " Koordinierung nötig." if "yes" in answers else (" Koordinierung offen." if "open" in answers else "")
    )


class RemedySearch:
    """With `fixed_output`, mast and gain must do without a higher output. With `both`, P.1812 must agree."""

    def __init__(self, case: LinkAssessment, *, both: bool = False) -> None:
        self.case, self.both, self.fixed_output = case, both, False
        self._sampled: dict[tuple[Party, int], LinkAssessment] = {}

    def _excesses_db(self, case: LinkAssessment) -> list[float]:
        return [excess_db if self.both or excess_db <= _SLIGHT_DB else 0 for excess_db in case.excesses_db]

    def tried(self, changes: Changes) -> LinkAssessment:
        case = self.case
        return LinkAssessment.of(changed(case.scenario, changes), case.terrain, case.office) if changes else case

    def _allowed_w(self, hop: LinkResult, loss_db: float) -> float:
        scenario = hop.scenario
        permitted_w = bfv.max_link_power_w(loss_db, scenario.frequency_mhz, priority=scenario.priority)
        held_w = scenario.power_w if self.fixed_output or not permitted_w else None
        return min(permitted_w or math.inf, held_w or math.inf)

    def bears(self, hop: LinkResult, loss_db: float, allowed_at_db: float | None = None) -> bool:
        allowed_w = self._allowed_w(hop, loss_db if allowed_at_db is None else allowed_at_db)
        wanted_dbm = hop.scenario.receive_level_dbm + hop.scenario.fade_margin_db
        return keeps_limit(power_to_db(allowed_w) + 30 - loss_db - wanted_dbm)

    def _bears_more(self, hop: LinkResult, loss_db: float, excess_db: float) -> bool:
        """§ 10 goes by Anlage 2's loss alone."""
        return self.bears(hop, loss_db + excess_db * self.both, loss_db)

    def _gains_enough(self, hop: LinkResult, loss_db: float, excess_db: float) -> bool:
        """A slight excess counts, unless the gain that makes up for it would lower § 10's output."""
        counts = self.both or self.bears(hop, loss_db, loss_db - excess_db)
        return self.bears(hop, loss_db + excess_db * counts, loss_db)

    def _promising(self, trial: LinkAssessment, range_limits_w: list[float]) -> bool:
        if any(hop.needs_measurement for hop in trial.hops):
            return False
        limits_w = map(min, finder_ceilings_w(trial), range_limits_w)
        return all(
            self._bears_more(hop, hop.system_loss_db, excess_db)
            and hop.needed_power_w * db_to_power(excess_db * self.both) <= limit_w
            for hop, excess_db, limit_w in zip(trial.hops, self._excesses_db(trial), limits_w, strict=True)
        )

    def verified(
        self, label: str, changes: Changes, *, must_carry: bool = True, uncoordinated: bool = False
    ) -> Remedy | None:
        """With the outputs that fit. Nothing may fail afterwards that did not fail before."""
        trial = self.tried(changes)
        outputs = output_changes(trial, ceilings_w(trial, uncoordinated=uncoordinated), self._excesses_db(trial))
        final = self.tried({**changes, **outputs})
        if final is self.case or failures(final) - failures(self.case):
            return None
        if (must_carry and not all(map(carries, final.hops))) or (self.both and final.doubted):
            return None
        if uncoordinated and any(check.coordination != "no" for check in final.borders):
            return None
        where = dict(zip(OUTPUT_PATHS, (" am Sender" if len(final.hops) > 1 else "", " am Relais"), strict=True))
        powers = " und ".join(brief(power_w, "W") + where[path] for path, power_w in outputs.items())
        text = ", ".join(filter(None, [label, powers])) if changes else f"Leistung {powers}{label}"
        text += STILL_SHORT if any(level.passed is False for level in final.levels) else ""
        return Remedy(
            text + (AGREED if self.both else DOUBTED if final.doubted else ""), _effect(final), {**changes, **outputs}
        )

    def least(self, candidates: Iterable[Candidate]) -> Remedy | None:
        """Of rising masts or gains. § 8 is slow and allows them no more output, so its last answer sifts the next."""
        range_limits_w, trials = [math.inf] * len(self.case.hops), 0
        for candidate in candidates:
            if self._promising(trial := self.tried(candidate[1]), range_limits_w):
                if (remedy := self.verified(*candidate)) or (trials := trials + 1) == _FULL_TRIALS:
                    return remedy
                range_limits_w = range_ceilings_w(trial)
        return None

    def _least_second_db(self, index: int, role: Party, height_m: float) -> float:
        """P.1812 is smooth in height, so the samples on either side tell what a hop can hope for."""
        losses_db = []
        for rounded in (math.floor, math.ceil):
            key = role, max(_LOWEST_MAST_M, _SAMPLED_M * rounded(height_m / _SAMPLED_M))
            if key not in self._sampled:
                self._sampled[key] = self.tried({f"{PREFIXES[role]}height_m": key[1]})
            opinion = self._sampled[key].opinions[index]
            losses_db.append(opinion.system_loss_db if isinstance(opinion, Opinion) else -math.inf)
        return min(losses_db) - _SLACK_DB

    def _hopeful(self, index: int, role: Party, height_m: float) -> bool:
        """For Anlage 2 with no loss in the patterns and § 10's highest output."""
        hop = self.case.hops[index]
        if role not in (hop.tx.role, hop.rx.role):
            return self._bears_more(hop, hop.system_loss_db, self._excesses_db(self.case)[index])
        obstacle = with_mast(hop, height_m, at_tx=role == hop.tx.role).obstacle(hop.scenario.tangents)
        diffraction_db = obstacle.loss_db if obstacle else 0
        loss_db = hop.computed_loss_db - hop.diffraction_loss_db + diffraction_db
        patterns_db = hop.tx.pattern_loss_db + hop.rx.pattern_loss_db
        if diffraction_db >= MAX_LOSS_DB or not self.bears(hop, loss_db - patterns_db, math.inf):
            return False
        return not self.both or self.bears(hop, self._least_second_db(index, role, height_m), loss_db + _SLACK_DB)

    def _masts(self, end: LinkEnd, heights_m: range) -> Iterator[Candidate]:
        for height_m in heights_m:
            if all(self._hopeful(index, end.role, height_m) for index in range(len(self.case.hops))):
                yield f"Mast am {end.role} {brief(height_m, 'm')}", {f"{PREFIXES[end.role]}height_m": height_m}

    def mast(self, end: LinkEnd) -> Remedy | None:
        """Every whole metre, since the loss can rise with height: upwards first, then what lies below."""
        now_m = end.station.height_m
        higher_m = range(max(_LOWEST_MAST_M, math.floor(now_m) + 1), HIGHEST_MAST_M + 1)
        lower_m = range(min(HIGHEST_MAST_M, math.ceil(now_m) - 1), _LOWEST_MAST_M - 1, -1)
        return self.least(self._masts(end, higher_m)) or self.least(self._masts(end, lower_m))

    def gains(self, highest_dbd: float) -> Iterator[Candidate]:
        """In tenths of a dB, the least gain that all antennas of the failing hops must have."""
        hops = self.case.hops
        failing = (
            hop
            for hop, second, ceiling_w in zip(hops, self.case.second_levels, ceilings_w(self.case), strict=True)
            if not carries(hop) or hop.needed_power_w > ceiling_w or (self.both and not second.passed)
        )
        if not (ends := {end.role: end for hop in failing for end in (hop.tx, hop.rx)}):
            return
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
            if all(map(self._gains_enough, hops, losses_db, self._excesses_db(self.case))):
                where = {1: "am ", 2: "an "}.get(len(added_db))
                label = f"Gewinn {brief(gain_dbd, 'dBd')} {where + ' und '.join(added_db) if where else 'überall'}"
                yield label, {f"{PREFIXES[role]}gain_dbd": gain_dbd for role in added_db} | narrowed
