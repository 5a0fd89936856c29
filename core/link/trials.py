"""Trying changes to a link. Candidates are sifted by loss and § 10, and offered once the whole assessment agrees."""

import math
from collections.abc import Iterable, Iterator

from ..explanation import IN_HAND_DB, LOWER_MAST, Party, Remedy, buildable_w, keeps_limit
from ..methods import bfv
from ..methods.anlage2 import MAX_LOSS_DB
from ..text.numbers import brief, decibels, german
from ..units import db_to_power, power_to_db
from .antennas import PREFIXES, beamwidths_deg, highest_gain_dbd, other_antenna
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
from .result import LinkEnd

HIGHEST_MAST_M = 150
DOUBTED, AGREED = " (P.1812 zweifelt)", " (auch nach P.1812)"
STILL_SHORT = " (Pegel bleibt verfehlt)"
_LOWEST_MAST_M, _MODEST_STEP_M = 3, 10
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
        text += f" Der Pegel liegt {decibels(min(margins))} {side} dem verlangten."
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
        """Whether the level is reached at that loss, and § 10 kept, both with half a decibel in hand."""
        allowed_w = self._allowed_w(hop, (loss_db if allowed_at_db is None else allowed_at_db) - IN_HAND_DB)
        wanted_dbm = hop.scenario.receive_level_dbm + hop.scenario.fade_margin_db
        return keeps_limit(power_to_db(allowed_w) + 30 - loss_db - wanted_dbm - IN_HAND_DB)

    def _bears_more(self, hop: LinkResult, loss_db: float, excess_db: float) -> bool:
        """§ 10 goes by Anlage 2's loss alone."""
        return self.bears(hop, loss_db + (excess_db if self.both else 0), loss_db)

    def _gains_enough(self, hop: LinkResult, loss_db: float, excess_db: float) -> bool:
        """A slight excess counts, unless the gain that makes up for it would lower § 10's output."""
        counts = self.both or self.bears(hop, loss_db, loss_db - excess_db)
        return self.bears(hop, loss_db + (excess_db if counts else 0), loss_db)

    def _promising(self, trial: LinkAssessment, range_limits_w: list[float]) -> bool:
        if any(hop.needs_measurement for hop in trial.hops):
            return False
        limits_w = map(min, finder_ceilings_w(trial), range_limits_w)
        return all(
            self._bears_more(hop, hop.system_loss_db, excess_db)
            and hop.needed_power_w * db_to_power((excess_db if self.both else 0) + IN_HAND_DB) <= buildable_w(limit_w)
            for hop, excess_db, limit_w in zip(trial.hops, self._excesses_db(trial), limits_w, strict=True)
        )

    def verified(
        self, label: str, changes: Changes, *, must_carry: bool = True, uncoordinated: bool = False
    ) -> Remedy | None:
        """The changes with the outputs that fit; None if anything fails afterwards that did not fail before."""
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
        """The first of rising masts or gains that works. § 8 is slow, so its last answer sifts the next."""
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
        """Whether the mast could do, by Anlage 2 with no loss in the patterns and § 10's highest output."""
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

    def _masts(self, end: LinkEnd, heights_m: Iterable[int]) -> Iterator[Candidate]:
        for height_m in heights_m:
            if all(self._hopeful(index, end.role, height_m) for index in range(len(self.case.hops))):
                yield f"Mast am {end.role} {brief(height_m, 'm')}", {f"{PREFIXES[end.role]}height_m": height_m}

    def mast(self, end: LinkEnd) -> Remedy | None:
        """The least higher mast that works, else the highest lower one. Where the output alone does, only a small step.

        Every height of two digits is tried, since the loss can rise with height.
        """
        now_m = end.station.height_m
        heights_m = [*range(_LOWEST_MAST_M, 100), *range(100, HIGHEST_MAST_M + 1, 10)]
        top_m = now_m + _MODEST_STEP_M if self.fixed_output else math.inf
        higher = self.least(self._masts(end, (height_m for height_m in heights_m if now_m < height_m <= top_m)))
        if higher or self.fixed_output:
            return higher
        lower = self.least(self._masts(end, (height_m for height_m in reversed(heights_m) if height_m < now_m)))
        return lower._replace(effect=f"{lower.effect} {LOWER_MAST}") if lower else None

    def antennas(self) -> Iterator[Candidate]:
        """Other antennas for the failing hops, by the least gain in whole dB that all of theirs then have."""
        hops = self.case.hops
        failing = (
            hop
            for hop, second, ceiling_w in zip(hops, self.case.second_levels, ceilings_w(self.case), strict=True)
            if not carries(hop) or hop.needed_power_w > ceiling_w or (self.both and not second.passed)
        )
        if not (ends := {end.role: end for hop in failing for end in (hop.tx, hop.rx)}):
            return
        frequency_mhz = self.case.scenario.frequency_mhz
        planned_dbd, _ = bfv.link_antenna_limits(frequency_mhz) or (-math.inf, 0)
        lowest_dbd = max(math.floor(min(end.station.gain_dbd for end in ends.values())) + 1, planned_dbd, 1)
        for gain_dbd in range(math.ceil(lowest_dbd), highest_gain_dbd(frequency_mhz) + 1):
            added_db = {role: gain_dbd - e.gain_dbd for role, e in ends.items() if e.station.gain_dbd < gain_dbd}
            losses_db = (
                hop.system_loss_db - sum(added_db.get(end.role, 0) for end in (hop.tx, hop.rx)) for hop in hops
            )
            if all(map(self._gains_enough, hops, losses_db, self._excesses_db(self.case))):
                roles = " und ".join(added_db)
                which = {1: f"Andere Antenne am {roles}", 2: f"Andere Antennen an {roles}"}.get(len(added_db))
                beam = f"{brief(gain_dbd, 'dBd')}, {brief(beamwidths_deg(gain_dbd)[0], '°')}"
                changes = {path: new for role in added_db for path, new in other_antenna(role, gain_dbd).items()}
                yield f"{which or 'Andere Antennen überall'} ({beam})", changes
