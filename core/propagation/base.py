"""What every propagation model answers."""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable
from typing import Protocol

import numpy as np

from ..explanation import Reading, Step
from ..scenario import CoverageCase
from ..scenario.models import MODEL_LABELS
from ..scenario.record import field_at, spec_at
from ..units import FloatArray
from .fan import PathFan
from .paths import Path, Paths

CONDITIONS = "time_pct", "location_pct", "clutter_m"
"""The inputs that change a field by much, and that not every model knows."""


class RadialLosses(Protocol):
    def __call__(self, ground_m: FloatArray, cover_m: FloatArray | None = None) -> tuple[FloatArray, FloatArray]:
        """The loss over free space in dB (NaN from unknown ground on) and the slope of view, at radials' samples.

        Only a model that `sees_cover` heeds `cover_m`.
        """


class Model(ABC):
    note: str
    """What it sees and what not, and how far to trust it."""
    map_readings: tuple[Reading, ...]
    sees_shadows = False
    sees_cover = False
    range_km = math.inf
    heeds: tuple[str, ...] = ()
    """Which of the CONDITIONS it takes into account."""

    def __init__(self, name: str) -> None:
        self.name, self.label = name, MODEL_LABELS[name]

    @abstractmethod
    def field_dbuv_m(self, path: Path) -> float | None:
        """None where the model does not reach."""

    def fields_dbuv_m(self, fan: PathFan) -> FloatArray:
        """As `field_dbuv_m` on each path, with NaN for None. A model may have a quicker way to the same numbers."""
        return np.array([self.field_dbuv_m(path) for path in fan.paths()], float)

    @abstractmethod
    def along_radials(self, paths: Paths) -> RadialLosses: ...

    def covers(self, case: CoverageCase) -> bool:
        """Whether it takes the frequency and time percentage of a case that was made for another model."""
        return True

    def options(self, case: CoverageCase) -> Hashable:
        """What else of a case its losses depend on."""
        return None

    def paths_from(self, case: CoverageCase, site_m: float, radius_km: float) -> Paths:
        """`site_m` is the height of the ground at the mast."""
        sizes = case.height_m, site_m + case.height_m, case.frequency_mhz, case.rx_height_m, 1000 * radius_km
        height_m, antenna_m, frequency_mhz, rx_height_m, radius_m = map(float, sizes)  # kernels are compiled by type
        return Paths(
            case.point, height_m, antenna_m, frequency_mhz, rx_height_m, radius_m, self.name, self.options(case)
        )

    def unheeded(self, case: CoverageCase) -> list[str]:
        """A warning for each entry that has no effect in this model."""
        changed = (name for name in CONDITIONS if getattr(case, name) != field_at(CoverageCase, name).default)
        return [
            f"Die Angabe „{spec_at(CoverageCase, name).label}“ hat im Modell {self.label} keine Wirkung. Bitte dafür "
            "P.1812 verwenden."
            for name in changed
            if name not in self.heeds
        ]

    def steps(self, path: Path) -> list[Step]:
        return []

    def readings(self, path: Path) -> list[Reading]:
        return []

    def doubtful(self, effective_heights_m: FloatArray) -> np.ndarray:
        """The radials of a map that lie beyond what the model was made for."""
        return np.zeros(len(effective_heights_m), bool)

    def map_warnings(self, case: CoverageCase, effective_heights_m: FloatArray, role: str) -> list[str]:
        return []
