"""What the pairs on a channel come to."""

import math
from typing import NamedTuple

import numpy as np

from ..explanation import Reading
from .pairs import Cause, Neighbourhood, Pairs, Standing

FULL_MINUTES = 15
SHARED_LOAD = Reading(
    "Auf einer Gemeinschaftsfrequenz zählen die Belegungszeiten aller Netze zusammen, die einander auf demselben "
    "Kanal stören. Ab 15 Minuten ist sie ausgelastet (§ 4 Abs. 4)."
)


class ChannelAnswer(NamedTuple):
    """The counts are of rows, and `sharers` of networks. The margins are the least known ones of protected pairs."""

    frequency_mhz: float
    standing: Standing
    conflicts: int
    open_rows: int
    doubtful: int
    caused_margin_db: float | None
    suffered_margin_db: float | None
    least_margin_db: float
    """With bounds, and −∞ for a conflict without a value; ∞ without a protected pair."""
    sharers: int
    load_minutes: float | None
    """None unless the own frequency is shared."""
    load_is_bound: bool
    """Minutes are missing, or a row may be a sharer."""

    @property
    def free(self) -> bool:
        return self.standing is Standing.CLEAR

    @property
    def full(self) -> bool:
        return (self.load_minutes or 0) >= FULL_MINUTES

    @property
    def rank(self) -> tuple[float, ...]:
        """The best channel has the least."""
        counts = self.conflicts, not self.free, self.open_rows, self.doubtful
        return *counts, self.load_minutes or 0, -self.least_margin_db, self.frequency_mhz


def row_standings(around: Neighbourhood, pairs: Pairs) -> dict[int, Standing]:
    """Of the rows that are not clear."""
    standing = pairs.standing
    found: dict[int, Standing] = {}
    for grade in (Standing.DOUBTFUL, Standing.OPEN, Standing.CONFLICT):
        rows = around.others.row[pairs.other[standing == grade]].tolist()
        found |= dict.fromkeys(rows + (around.blind_rows if grade is Standing.OPEN else []), grade)
    return found


def _least(margins_db: np.ndarray) -> float | None:
    return float(margins_db.min()) if margins_db.size else None


def _load(around: Neighbourhood, pairs: Pairs) -> tuple[int, float | None, bool]:
    own, others = around.own, around.others
    if not own.shared.any():
        return 0, None, False
    on_channel = ~pairs.protected & pairs.same_channel
    sharing = pairs.other[on_channel & pairs.negative]
    networks, which = np.unique(others.networks[1][sharing], return_inverse=True)
    minutes, own_minutes = np.zeros(len(networks)), own.busy_minutes[own.shared]
    np.fmax.at(minutes, which, others.busy_minutes[sharing])
    missing = np.isnan(own_minutes).all() or np.isnan(others.busy_minutes[sharing]).any()
    load = round(float(np.nan_to_num(own_minutes).max() + minutes.sum()), 6)
    return len(networks), load, bool(missing or (on_channel & pairs.undecided).any())


def answer_of(around: Neighbourhood, pairs: Pairs, frequency_mhz: float) -> ChannelAnswer:
    """From the pairs of one channel."""
    grades = list(row_standings(around, pairs).values())
    sharers, load, load_is_bound = _load(around, pairs)
    standing = max(
        *grades,
        Standing.OPEN if around.register.questions else Standing.CLEAR,
        Standing.DOUBTFUL if (load or 0) >= FULL_MINUTES else Standing.CLEAR,
    )
    valued = pairs.protected & (pairs.cause == Cause.NONE)
    least_db = _least(pairs.margin_db[pairs.protected & ~np.isnan(pairs.margin_db)])
    return ChannelAnswer(
        frequency_mhz,
        standing,
        grades.count(Standing.CONFLICT),
        grades.count(Standing.OPEN),
        grades.count(Standing.DOUBTFUL),
        _least(pairs.margin_db[valued & pairs.caused]),
        _least(pairs.margin_db[valued & ~pairs.caused]),
        math.inf if least_db is None else round(least_db, 6),
        sharers,
        load,
        load_is_bound,
    )
