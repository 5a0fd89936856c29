"""Which own transmitter a receiver hears best at each of many spots, and whether that is good enough."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..units import FloatArray
from .nuisance import Nuisance, as_power

_SURE_DB = 1000  # puts a transmitter that surely serves before any that only may


def sure_margins_db(field_dbuv_m: FloatArray, needed_dbuv_m: FloatArray, at_most_dbuv_m: FloatArray) -> FloatArray:
    """The part of the reserve or of the shortfall that is certain; NaN where not even its sign is."""
    known_db, sure_db = field_dbuv_m - needed_dbuv_m, field_dbuv_m - at_most_dbuv_m
    return np.where(known_db < 0, known_db, np.where(sure_db >= 0, sure_db, np.nan))


class Heard(NamedTuple):
    """For the transmitter with the greatest margin. `field_dbuv_m` is NaN where none has a known field.

    `needed_dbuv_m` is the usable field: `minimum_dbuv_m` with the known interferers. `at_most_dbuv_m` has those
    behind unknown ground too, in free space. Unless `complete`, a transmitter's own field is unknown.
    """

    field_dbuv_m: FloatArray
    minimum_dbuv_m: FloatArray
    needed_dbuv_m: FloatArray
    at_most_dbuv_m: FloatArray
    transmitter: np.ndarray
    interferer: np.ndarray
    complete: np.ndarray

    @property
    def served(self) -> np.ndarray:
        return self.field_dbuv_m >= self.at_most_dbuv_m

    @property
    def undecided(self) -> np.ndarray:
        return ~self.served & (~self.complete | (self.field_dbuv_m >= self.needed_dbuv_m))

    @property
    def disturbed(self) -> np.ndarray:
        """Strong enough, but for the interferers."""
        return (self.field_dbuv_m >= self.minimum_dbuv_m) & (self.field_dbuv_m < self.needed_dbuv_m) & self.complete

    @property
    def margins_db(self) -> FloatArray:
        return sure_margins_db(self.field_dbuv_m, self.needed_dbuv_m, self.at_most_dbuv_m)


def _alone(index: int, field_dbuv_m: FloatArray, minimum_dbuv_m: FloatArray, nuisance: Nuisance | None) -> Heard:
    needed_dbuv_m = at_most_dbuv_m = minimum_dbuv_m
    if nuisance:
        noise = as_power(minimum_dbuv_m)
        needed_dbuv_m = minimum_dbuv_m + 10 * np.log10(1 + nuisance.known / noise)
        at_most_dbuv_m = minimum_dbuv_m + 10 * np.log10(1 + (nuisance.known + nuisance.unknown) / noise)
    return Heard(
        np.where(np.isinf(field_dbuv_m), np.nan, field_dbuv_m),
        minimum_dbuv_m,
        needed_dbuv_m,
        at_most_dbuv_m,
        np.full(len(field_dbuv_m), index, np.uint8),
        nuisance.strongest if nuisance else np.full(len(field_dbuv_m), -1, np.int32),
        ~np.isnan(field_dbuv_m),
    )


def _merit(heard: Heard) -> FloatArray:
    return np.fmax(heard.field_dbuv_m - heard.needed_dbuv_m + np.float32(_SURE_DB) * heard.served, -np.inf)


def best_of(transmitters: Iterable[tuple[FloatArray, FloatArray, Nuisance | None]]) -> Heard:
    """From each one's field (NaN over unknown ground, −inf out of range), minimum field and nuisance."""
    found = (_alone(index, *each) for index, each in enumerate(transmitters))
    best = next(found)
    for other in found:
        better = _merit(other) > _merit(best)
        chosen = Heard(*(np.where(better, new, old) for new, old in zip(other, best, strict=True)))
        best = chosen._replace(complete=best.complete & other.complete)
    return best
