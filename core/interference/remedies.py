"""What the pages' remedies against a conflict have in common."""

from collections.abc import Sequence

import numpy as np

from ..explanation import Finding, Outcome, Remedy, Rule
from ..text.numbers import brief
from .answers import ChannelAnswer
from .channels import nearby_channels, parse_channels, rank_channels
from .check import Compatibility
from .findings import RegisterCheck
from .pairs import Cause, Standing

NOTHING_HELPS = "Kein naher Kanal ist frei, und weder Leistung noch Antenne helfen; siehe „Verträglichkeit“."


def has_conflict(check: RegisterCheck) -> bool:
    return isinstance(check, Compatibility) and check.answer.conflicts > 0


def free_channels(check: RegisterCheck) -> list[ChannelAnswer]:
    """The best few of `nearby_channels`; none if the own is free already."""
    if not isinstance(check, Compatibility) or check.answer.free:
        return []
    channels_mhz = parse_channels(nearby_channels(check.own))
    ranking = rank_channels(check.own, check.register, check.terrain, channels_mhz, check.own_rows)
    return [channel for channel in ranking.ranked if channel.free][:3]


def channel_remedy(channel: ChannelAnswer, changes: dict[str, float]) -> Remedy:
    effect = "Laut Register frei. Ob der Kanal zugeteilt werden kann, sagt der Kanalplan der Behörde."
    return Remedy(f"Freier Kanal {brief(channel.frequency_mhz, 'MHz', 9)}", effect, changes)


def excess_db(check: Compatibility, senders: Sequence[int]) -> float:
    """By how much some of the own entries must send less to cause no conflict; 0 if they cause none with a value."""
    pairs = check.pairs
    caused = pairs.caused & np.isin(pairs.own, senders) & (pairs.standing == Standing.CONFLICT)
    return -float(pairs.margin_db[caused & (pairs.cause == Cause.NONE)].min(initial=0))


def yields_to_antennas(check: Compatibility) -> bool:
    """Whether every conflict has a value and concerns a fixed station of the applicant's."""
    pairs = check.pairs.at(check.pairs.standing == Standing.CONFLICT)
    return bool(((pairs.cause == Cause.NONE) & (check.around.own.ends.radius_km[pairs.own] == 0)).all())


def adds_failure(before: Sequence[Finding], after: Sequence[Finding]) -> bool:
    """Whether something fails afterwards that did not before, or a conflict remains."""
    failed = [{(f.rule, f.party) for f in found if f.outcome is Outcome.FAILED} for found in (before, after)]
    return any(key not in failed[0] or key[0] is Rule.COMPATIBILITY for key in failed[1])


def what_remains(check: RegisterCheck) -> str:
    """For the label of a remedy that removes the conflicts."""
    standing = check.answer.standing if isinstance(check, Compatibility) else Standing.CLEAR
    return {Standing.DOUBTFUL: "ohne Konflikt, aber zweifelhaft", Standing.OPEN: "ohne Konflikt, aber offen"}.get(
        standing, "ohne Konflikt"
    )
