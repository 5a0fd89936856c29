"""What removes a link's conflict with the register: a free channel, less output, or narrower beams."""

import math
from collections.abc import Iterator

from ..explanation import IN_HAND_DB, Remedy, buildable_w
from ..interference.channels import channel_changes
from ..interference.check import Compatibility
from ..interference.remedies import (
    adds_failure,
    channel_remedy,
    excess_db,
    free_channels,
    has_conflict,
    what_remains,
    yields_to_antennas,
)
from ..text.numbers import brief
from ..units import db_to_power
from .antennas import beamwidths_deg, highest_gain_dbd, other_antenna
from .assessment import LinkAssessment
from .findings import carries
from .outputs import OUTPUT_PATHS, Changes
from .trials import Candidate, RemedySearch


def _channel(search: RemedySearch) -> Remedy | None:
    case = search.case
    for channel in free_channels(case.compatibility):
        changes = channel_changes(case.scenario, channel.frequency_mhz)
        if not adds_failure(case.findings, search.tried(changes).findings):
            return channel_remedy(channel, changes)
    return None


def _outputs_w(trial: LinkAssessment) -> dict[str, float]:
    """For the hops that must send less, to cause no conflict or to keep § 10."""
    check, found = trial.compatibility, {}
    assert isinstance(check, Compatibility)
    for index, (path, hop) in enumerate(zip(OUTPUT_PATHS, trial.hops, strict=False)):
        output_w, lacking_db = hop.output_w or 0, excess_db(check, [2 * index, 2 * index + 1])
        fitting_w = min(
            buildable_w(output_w / db_to_power(lacking_db)) if lacking_db else output_w, hop.max_power_w or 0
        )
        if 0 < fitting_w < output_w:
            found[path] = fitting_w
    return found


def _without_conflict(search: RemedySearch, label: str, changes: Changes) -> Remedy | None:
    outputs_w = _outputs_w(search.tried(changes))
    final = search.tried({**changes, **outputs_w})
    in_hand = all(carries(hop) and (hop.level_margin_db or 0) >= IN_HAND_DB for hop in final.hops)
    if not in_hand or has_conflict(final.compatibility) or adds_failure(search.case.findings, final.findings):
        return None
    powers = " und ".join(brief(hop.output_w, "W") for hop in final.hops)
    text = ", ".join([label, powers] if outputs_w else [label]) if changes else f"Leistung {powers}"
    effect = "Der Pegel wird nach Anlage 2 weiter erreicht" + (", nach P.1812 nicht." if final.doubted else ".")
    return Remedy(f"{text}: {what_remains(final.compatibility)}", effect, {**changes, **outputs_w})


def _beams(case: LinkAssessment) -> Iterator[Candidate]:
    """Antennas of more gain at all ends, in steps of 2 dB."""
    gains_dbd = {end.role: end.station.gain_dbd for _, end in case.antennas}
    first_dbd = max(1, math.floor(min(gains_dbd.values())) + 2)
    for gain_dbd in range(first_dbd, highest_gain_dbd(case.scenario.frequency_mhz) + 1, 2):
        roles = [role for role, now_dbd in gains_dbd.items() if now_dbd < gain_dbd]
        changes = {path: value for role in roles for path, value in other_antenna(role, gain_dbd).items()}
        yield f"Andere Antennen ({brief(gain_dbd, 'dBd')}, {brief(beamwidths_deg(gain_dbd)[0], '°')})", changes


def conflict_remedies(case: LinkAssessment) -> list[Remedy]:
    """The free channel first. It is also offered for an open or doubtful answer."""
    search, check = RemedySearch(case), case.compatibility
    if not isinstance(check, Compatibility):
        return []
    found = [_channel(search)]
    if has_conflict(check) and yields_to_antennas(check):
        mended = _without_conflict(search, "", {})
        if not mended and case.hops[0].scenario.measured_loss_db is None:
            mended = next(filter(None, (_without_conflict(search, *each) for each in _beams(case))), None)
        found.append(mended)
    return list(filter(None, found))
