"""What removes a base station's conflict with the register: a free channel, less output, or a beam."""

from collections.abc import Iterator
from dataclasses import replace

from ..datafiles import read_toml
from ..explanation import Remedy, buildable_w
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
from ..methods.hcm_places import course
from ..text.numbers import brief, rounded_down
from ..units import db_to_power
from .assessment import HeightAssessment
from .trials import Trial, ceiling_w

_KEPT_SHARE = 0.5
"""Of the area that is served now."""
_STEP_DEG = 30


def _channel(present: HeightAssessment) -> Remedy | None:
    for channel in free_channels(present.compatibility):
        trial = Trial(present, "", channel_changes(present.scenario, channel.frequency_mhz))
        if not adds_failure(present.findings, trial.outcome.findings):
            return channel_remedy(channel, dict(trial.changes))
    return None


def _without_conflict(trial: Trial) -> Remedy | None:
    """The trial with as much of its output as passes and causes no conflict, if that leaves none."""
    present, check, power_w = trial.present, trial.outcome.compatibility, trial.outcome.scenario.power_w or 0
    assert isinstance(check, Compatibility)
    lacking_db = excess_db(check, [0])
    power_w = min(power_w, buildable_w(power_w / db_to_power(lacking_db)) if lacking_db else power_w)
    if not power_w or has_conflict(replace(trial, changes={**trial.changes, "power_w": power_w}).outcome.compatibility):
        return None
    if not (power_w := min(power_w, buildable_w(ceiling_w(trial.outcome, uncoordinated=False)))):
        return None
    final = Trial(present, "", {**trial.changes, "power_w": power_w})
    # Without a service area, a beam may leave most of the circle around the site.
    must_serve = present.scenario.service_area.stated or not trial.changes
    if (must_serve and final.share < _KEPT_SHARE * Trial(present, "", {}).share) or adds_failure(
        present.findings, final.outcome.findings
    ):
        return None
    label = f"{trial.label}, " if trial.label else "Senderleistung "
    return replace(final, label=f"{label}{brief(power_w, 'W')}: {what_remains(final.outcome.compatibility)}").remedy()


def _beams(present: HeightAssessment, check: Compatibility) -> Iterator[Trial]:
    """The present antenna, then the presets from the widest on, turned away from the gravest neighbour as it is shown.

    The E.R.P. does not rise.
    """
    tx, power_w = present.scenario.tx, present.scenario.power_w or 0
    away_deg = round(float(course(tx.point, check.neighbours[0].place or tx.point)[1]) / _STEP_DEG) * _STEP_DEG + 180
    azimuths_deg = [(away_deg + steps * _STEP_DEG) % 360 for steps in (0, 1, -1, 2, -2, 3, -3)]
    for azimuth_deg in azimuths_deg if tx.kind not in ("omni", "erp_list") else ():
        yield Trial(present, f"Antenne auf {azimuth_deg}° drehen", {"tx.azimuth_deg": azimuth_deg})
    for name, preset in read_toml("antenna_presets.toml").items():
        for azimuth_deg in azimuths_deg if preset["beamwidth_h_deg"] < 360 else ():
            fields = preset | {"kind": "beam", "azimuth_deg": azimuth_deg, "elevation_deg": None}
            output_w = rounded_down(power_w * min(1, db_to_power(tx.gain_dbd - preset["gain_dbd"])), 2)
            changes = {f"tx.{field}": value for field, value in fields.items()} | {"power_w": max(output_w, 1e-6)}
            yield Trial(present, f"Andere Antenne: {name}, auf {azimuth_deg}°", changes)


def conflict_remedies(present: HeightAssessment, *, with_beams: bool) -> list[Remedy]:
    """The free channel first. It is also offered for an open or doubtful answer."""
    check = present.compatibility
    if present.abroad or not isinstance(check, Compatibility):
        return []
    found = [_channel(present)]
    if has_conflict(check) and yields_to_antennas(check):
        found.append(_without_conflict(Trial(present, "", {})))
        if with_beams:
            found.append(next(filter(None, map(_without_conflict, _beams(present, check))), None))
    return list(filter(None, found))
