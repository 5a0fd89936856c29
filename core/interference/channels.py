"""Which of some channels can be had."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError, quoted
from ..methods import bfv, hcm
from ..scenario import HeightScenario, LinkScenario
from ..scenario.entries import Entry
from ..scenario.height import MOBILE_FIELDS
from ..terrain import Terrain
from ..text.emissions import bandwidth_hz
from ..text.numbers import exact, german, tidy
from ..text.quantities import parse_quantity
from .answers import ChannelAnswer, answer_of
from .pairs import Neighbourhood, Standing
from .register import Register

MAX_CHANNELS = 4000
_STEPS_EITHER_WAY = 16
_PAIRS_AT_ONCE = 150_000
_FORMS = "Möglich sind Frequenzen in MHz mit Strichpunkten, oder von-bis/Schritt in kHz wie 160-160,2125/12,5."


def _hertz(text: str, unit: str, limits: tuple[float, float]) -> int:
    value = parse_quantity(text.strip(), unit, limits, "," if "," in text else ".")
    if not limits[0] <= value <= limits[1]:
        raise InputError(f"{quoted(text)} liegt nicht zwischen {exact(limits[0])} und {exact(limits[1])} {unit}.")
    return round(value * (1e6 if unit == "MHz" else 1e3))


def parse_channels(text: str) -> list[float]:
    """Rising frequencies in MHz, each once."""
    found: set[int] = set()
    for part in filter(None, map(tidy, re.split(r"[;\n]", text))):
        match = re.fullmatch(r"([^-/]+?)(?:(?:-|bis)([^-/]+)/([^-/]+))?", part)
        if not match or len(re.findall(r"[\d.,]+", match[1])) != 1:
            raise InputError(f"{quoted(part)} ist kein Kanal. {_FORMS}")
        first_hz, last_hz = (_hertz(each or match[1], "MHz", (hcm.MIN_MHZ, hcm.MAX_MHZ)) for each in match.groups()[:2])
        if last_hz < first_hz:
            raise InputError(f"{quoted(part)}: Die niedrigere Frequenz gehört nach vorne.")
        channels_hz = range(first_hz, last_hz + 1, _hertz(match[3] or "1", "kHz", (1, 10_000)))
        found.update(channels_hz[: MAX_CHANNELS + 1])
        if len(found) > MAX_CHANNELS:
            raise InputError(f"Höchstens {german(MAX_CHANNELS, 0)} Kanäle sind auf einmal möglich.")
    if not found:
        raise InputError(f"Die Kanäle fehlen. {_FORMS}")
    return [hz / 1e6 for hz in sorted(found)]


def lead_mhz(own: Sequence[Entry]) -> float:
    """The frequency that a channel replaces: the first transmitter's, or else the first receiver's."""
    return next(filter(None, [*(entry.frequency_mhz for entry in own), *(entry.rx_frequency_mhz for entry in own)]))


def nearby_channels(own: Sequence[Entry]) -> str:
    """Those around the own one, in the raster that its emission suggests and within its band, as they are typed."""
    widest_khz, own_mhz = max(bandwidth_hz(entry.emission) or 0 for entry in own) / 1000, lead_mhz(own)
    step_khz = 12.5 if widest_khz <= 12.5 else min(10_000, 25 * math.ceil(widest_khz / 25))
    tried_mhz = (round(own_mhz + n * step_khz / 1000, 6) for n in range(-_STEPS_EITHER_WAY, _STEPS_EITHER_WAY + 1))
    within_mhz = [mhz for mhz in tried_mhz if bfv.border_field_dbuv_m(mhz) is not None] or [own_mhz]
    return f"{exact(within_mhz[0])}-{exact(within_mhz[-1])}/{exact(step_khz)}"


class Ranking(NamedTuple):
    """`channels` rise in frequency. One with a conflict gets no second opinion, which could not save it."""

    channels: list[ChannelAnswer]

    @property
    def ranked(self) -> list[ChannelAnswer]:
        return sorted(self.channels, key=lambda channel: channel.rank)

    @property
    def best(self) -> ChannelAnswer | None:
        """None if every channel has a conflict."""
        first = self.ranked[0]
        return None if first.conflicts else first

    @property
    def free_count(self) -> int:
        return sum(channel.free for channel in self.channels)


def rank_channels(
    own: Sequence[Entry],
    register: Register,
    terrain: Terrain,
    channels_mhz: Sequence[float],
    own_rows: Sequence[str] = (),
    progress: Callable[[float], None] = lambda share: None,
) -> Ranking:
    """For each channel, all own frequencies move by the amount that puts `lead_mhz` on it."""
    around, channels_hz = (
        Neighbourhood(own, register, terrain, own_rows),
        np.unique(np.rint(1e6 * np.array(channels_mhz))),
    )
    shifts_hz, found = channels_hz - round(1e6 * lead_mhz(own)), list[ChannelAnswer]()
    blocks = min(len(shifts_hz), 1 + around.most_pairs(shifts_hz) // _PAIRS_AT_ONCE)
    for block in np.array_split(np.arange(len(shifts_hz)), blocks):
        pairs = around.pairs(shifts_hz[block])
        taken = np.isin(pairs.channel, pairs.channel[pairs.standing == Standing.CONFLICT])
        around.add_second_margins(pairs, pairs.protected & ~taken)
        order = np.argsort(pairs.channel, kind="stable")
        parts = np.split(order, np.searchsorted(pairs.channel[order], np.arange(1, len(block))))
        for part, hz in zip(parts, channels_hz[block].tolist(), strict=True):
            found.append(answer_of(around, pairs.at(part), hz / 1e6))
        progress(len(found) / len(shifts_hz))
    return Ranking(found)


def channel_changes(scenario: HeightScenario | LinkScenario, channel_mhz: float) -> dict[str, Any]:
    """What puts the scenario's frequency on a channel, and moves its other frequencies along."""
    others = {"return_frequency_mhz": scenario.return_frequency_mhz} if isinstance(scenario, LinkScenario) else {}
    if isinstance(scenario, HeightScenario):
        others = {f"{name}.frequency_mhz": getattr(scenario, name).frequency_mhz for name in MOBILE_FIELDS.values()}
    shift_mhz = channel_mhz - scenario.frequency_mhz
    return {"frequency_mhz": channel_mhz} | {path: round(mhz + shift_mhz, 6) for path, mhz in others.items() if mhz}
