"""The pairs of an own radio and another that count on some channels, and how each stands."""

from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ..methods import hcm
from ..methods.hcm_offsets import FULL_DB, LAST_RATIO, counted_widths_hz
from ..methods.hcm_places import course
from ..scenario.entries import Entry
from ..terrain import Terrain
from ..units import FloatArray
from .geometry import Surroundings
from .margins import Margins, Side, limits_dbuv_m, margins_of, offset_losses_db, second_margins_db
from .radios import Radios, network_key, radios_of
from .register import Register

SAME_AREA_KM = 0.2
_SAME_PLACE_KM = 0.1


class Standing(IntEnum):
    """Of a pair, a row or a channel; the gravest is the greatest."""

    CLEAR = 0
    DOUBTFUL = 1
    OPEN = 2
    CONFLICT = 3

    @property
    def answer(self) -> str:
        return ("yes", "doubtful", "open", "no")[self]


class Cause(IntEnum):
    """Why a pair has no margin."""

    NONE = 0
    SAME_AREA = 1
    GROUND = 2
    FIGURE = 3
    BAND = 4


class Pairs(NamedTuple):
    """Arrays with a value for each pair on each channel.

    `margin_db` is −∞ on the same channel in the same area, a lower bound over unknown ground, and NaN without any.
    """

    channel: np.ndarray
    own: np.ndarray
    other: np.ndarray
    caused: np.ndarray
    tx_hz: FloatArray
    rx_hz: FloatArray
    same_channel: np.ndarray
    protected: np.ndarray
    cause: np.ndarray
    margin_db: FloatArray
    second_db: FloatArray
    has_second: np.ndarray
    """Two fixed stations, 1 km or more apart."""
    time_pct: np.ndarray
    tolerated_dbuv_m: FloatArray

    def at(self, chosen: np.ndarray) -> "Pairs":
        return Pairs(*(values[chosen] for values in self))

    @property
    def negative(self) -> np.ndarray:
        return (self.margin_db < 0) & (self.cause != Cause.GROUND)

    @property
    def undecided(self) -> np.ndarray:
        """Unknown ground or a missing figure could hide a negative margin."""
        return (self.cause >= Cause.GROUND) & ~(self.margin_db >= 0)

    @property
    def standing(self) -> np.ndarray:
        doubtful = (self.second_db < 0) | (self.cause == Cause.SAME_AREA)
        grades = [Standing.CONFLICT, Standing.OPEN, Standing.DOUBTFUL]
        return np.select([self.negative, self.undecided, doubtful], grades, Standing.CLEAR) * self.protected


def row_mark(register: Register, row: int) -> str:
    """How a scenario names a row that it leaves out. Against another register it means nothing."""
    return f"{register.identity}:{row}"


class Neighbourhood:
    """Own entries among a register's. A row of `own_rows` is left out only if it stands at an own place."""

    def __init__(self, own: Sequence[Entry], register: Register, terrain: Terrain, own_rows: Sequence[str]) -> None:
        self.own, self.others, self.register, self.terrain = Radios.of(own), radios_of(register), register, terrain
        self._surroundings = [Surroundings(terrain, register, self.others, self.own, i) for i in range(len(self.own))]
        self.networks = {network_key(entry.network) for entry in own} - {""}
        numbers, of_radios = self.others.networks
        self.in_own_network = np.isin(of_radios, [numbers[key] for key in self.networks if key in numbers])
        here = np.unique(self.others.row[self.at_own_place()]).tolist() if own_rows else []
        self.left_out = [row for row in here if row_mark(register, row) in own_rows]
        self._counts = ~self.in_own_network & ~np.isin(self.others.row, self.left_out)
        unknown = (row for row in register.unreadable if not row.frequencies_mhz)
        self.blind_rows = sorted({row.row for row in unknown if network_key(row.network) not in self.networks})
        """Rows of unknown frequency, which leave every channel open."""

    def distances_km(self, index: int, at: np.ndarray | slice = slice(None)) -> FloatArray:
        """From one own radio's rounded centre to the others'."""
        own, others = self.own.ends, self.others.ends
        return course((own.lat[index], own.lon[index]), (others.lat[at], others.lon[at]))[0]

    def at_own_place(self) -> np.ndarray:
        return np.any([self.distances_km(index) < _SAME_PLACE_KM for index in range(len(self.own))], axis=0)

    def _sides(self, own: Side, other: Side, caused: bool) -> tuple[Side, Side]:
        return (own, other) if caused else (other, own)

    def _reaches(self, index: int, caused: bool, shifts_hz: FloatArray) -> tuple[FloatArray, np.ndarray, np.ndarray]:
        """The own frequency on each channel. For each other radio the first channel near enough, and how many are."""
        own_hz = (self.own.tx_hz if caused else self.own.rx_hz)[index] + shifts_hz
        other_hz = self.others.rx_hz if caused else self.others.tx_hz
        reach_hz = LAST_RATIO * np.maximum(self.others.width_hz, self.own.width_hz[index])
        first = np.searchsorted(own_hz, other_hz - reach_hz)
        counts = np.searchsorted(own_hz, other_hz + reach_hz, side="right") - first
        return own_hz, first, counts * (self._counts & ~np.isnan(other_hz + own_hz[0]))

    def _ways(self) -> Iterator[tuple[int, bool]]:
        return ((index, caused) for index in range(len(self.own)) for caused in (True, False))

    def most_pairs(self, shifts_hz: FloatArray) -> int:
        return sum(int(self._reaches(*way, shifts_hz)[2].sum()) for way in self._ways())

    def margins(self, index: int, own: Side, other: Side, caused: bool) -> Margins:
        paths = self._surroundings[index].paths(other.at)
        return margins_of(paths if caused else paths.reversed(), *self._sides(own, other, caused))

    def _pairs(self, index: int, caused: bool, shifts_hz: FloatArray) -> Pairs:
        own_hz, first, counts = self._reaches(index, caused, shifts_hz)
        near = np.flatnonzero(counts)
        apart_km = self.distances_km(index, near) - self.own.ends.radius_km[index] - self.others.ends.radius_km[near]
        counts = counts[near] * ~(apart_km > hcm.MAX_KM)
        at, apart_km = np.repeat(near, counts), np.repeat(apart_km, counts)
        channel = np.arange(len(at)) - np.repeat(np.cumsum(counts) - counts, counts) + first[at]
        own = Side(self.own, np.full(len(at), index), own_hz[channel])
        other = Side(self.others, at, (self.others.rx_hz if caused else self.others.tx_hz)[at])
        counted = offset_losses_db(*self._sides(own, other, caused)) < FULL_DB
        own, other, channel, apart_km = own.part(counted), other.part(counted), channel[counted], apart_km[counted]
        tx, rx = self._sides(own, other, caused)

        widths_hz = tx.radios.width_hz[tx.at], rx.radios.width_hz[rx.at]
        widths_hz = counted_widths_hz(*widths_hz, tx.radios.tetra[tx.at], rx.radios.tetra[rx.at])
        same_channel = 2 * abs(tx.hz - rx.hz) < widths_hz[0] + widths_hz[1]
        protected = ~(self.own.shared[index] & self.others.shared[other.at]) | tx.radios.continuous[tx.at]
        stated = self.own.complete[index] & self.others.complete[other.at]
        lacking = [np.isnan(limits_dbuv_m(tx.hz)), ~stated, apart_km < SAME_AREA_KM, np.isnan(tx.radios.erp_dbw[tx.at])]
        cause = np.select(lacking, [Cause.BAND, Cause.FIGURE, Cause.SAME_AREA, Cause.FIGURE], Cause.NONE)
        margin_db = np.where((cause == Cause.SAME_AREA) & same_channel, -np.inf, np.nan)
        has_second, time_pct, tolerated = np.zeros(len(cause), bool), np.zeros(len(cause), int), margin_db * np.nan
        if (judged := np.flatnonzero(cause == Cause.NONE)).size:
            found = self.margins(index, own.part(judged), other.part(judged), caused)
            margin_db[judged], time_pct[judged] = found.margin_db, found.time_pct
            cause[judged[~found.known]] = Cause.GROUND
            tolerated[judged] = np.where(found.known, found.permissible_dbuv_m + found.pattern_loss_db, np.nan)
            radii_km = self.own.ends.radius_km[index] + self.others.ends.radius_km[other.at[judged]]
            has_second[judged] = (radii_km == 0) & (apart_km[judged] >= hcm.FREE_SPACE_KM)
        which = channel, own.at, other.at, np.full(len(cause), caused), tx.hz, rx.hz, same_channel, protected, cause
        return Pairs(*which, margin_db, np.full(len(cause), np.nan), has_second, time_pct, tolerated)

    def pairs(self, shifts_hz: FloatArray) -> Pairs:
        """With all own frequencies moved by each of some rising amounts. They have no second margins yet."""
        parts = [self._pairs(*way, shifts_hz) for way in self._ways()]
        return Pairs(*map(np.concatenate, zip(*parts, strict=True)))

    def add_second_margins(self, pairs: Pairs, wanted: np.ndarray) -> None:
        """Fills them in for those of the wanted pairs that have one."""
        wanted = wanted & pairs.has_second & (pairs.cause == Cause.NONE)
        for index, caused in self._ways():
            if (at := np.flatnonzero(wanted & (pairs.own == index) & (pairs.caused == caused))).size:
                radios, senders = (self.own, pairs.own) if caused else (self.others, pairs.other)
                profiles, tx = (
                    self._surroundings[index].profiles(pairs.other[at]),
                    Side(radios, senders[at], pairs.tx_hz[at]),
                )
                pairs.second_db[at] = second_margins_db(profiles, tx, pairs.time_pct[at], pairs.tolerated_dbuv_m[at])
