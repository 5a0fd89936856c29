"""The ground between one own radio and a register's. Each path is read when it first counts, and then kept."""

import threading
from collections.abc import Callable, Hashable

import numpy as np

from ..cache import bounded_cache
from ..hcm.pairs import HcmPaths, survey_pairs
from ..propagation.p1812_pairs import PROFILE_FIGURES, P1812Ends, survey_profiles
from ..terrain import Terrain
from ..units import FloatArray
from .radios import Radios
from .register import Register


class _Rows:
    """A row of figures for each of a register's radios. Memory is only taken for rows that are filled."""

    def __init__(self, count: int, width: int) -> None:
        self.figures, self._filled, self._lock = np.empty((count, width)), np.zeros(count, bool), threading.Lock()

    def at(self, wanted: np.ndarray, compute: Callable[[np.ndarray], FloatArray]) -> FloatArray:
        with self._lock:
            if (lacking := np.unique(wanted[~self._filled[wanted]])).size:
                self.figures[lacking], self._filled[lacking] = compute(lacking), True
        return self.figures[wanted]


@bounded_cache(128, lambda rows: rows.figures.nbytes)
def _rows(_terrain: Terrain, _register: Register, _own: Hashable, count: int, width: int) -> _Rows:
    return _Rows(count, width)


def p1812_ends(radios: Radios, at: np.ndarray) -> P1812Ends:
    return P1812Ends(radios.lat[at], radios.lon[at], radios.height_m[at], radios.ground_m[at])


class Surroundings:
    """The paths from one of the own radios. Power, antenna and frequency change none of them."""

    def __init__(self, terrain: Terrain, register: Register, others: Radios, own: Radios, index: int) -> None:
        self._terrain, self._others, self._own, self._index = terrain, others, own, index
        entry = own.entries[index]
        place = entry.point, entry.height_m, entry.ground_m, entry.radius_km
        self._kept = lambda width: _rows(terrain, register, place, len(others), width)

    def paths(self, at: np.ndarray) -> HcmPaths:
        """To some of the other radios."""

        def compute(lacking: np.ndarray) -> FloatArray:
            own = self._own.ends.at(np.full(len(lacking), self._index))
            return np.transpose(survey_pairs(self._terrain, own, self._others.ends.at(lacking)))

        return HcmPaths(*self._kept(len(HcmPaths._fields)).at(at, compute).T.copy())

    def profiles(self, at: np.ndarray) -> FloatArray:
        """What P.1812 reads from the same paths."""

        def compute(lacking: np.ndarray) -> FloatArray:
            own = p1812_ends(self._own, np.full(len(lacking), self._index))
            return survey_profiles(self._terrain, own, p1812_ends(self._others, lacking))

        return self._kept(PROFILE_FIGURES).at(at, compute)
