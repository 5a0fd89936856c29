"""What every propagation model answers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable

import numpy as np

from ..explanation import Reading, Step
from ..scenario import CoverageCase
from ..scenario.models import MODEL_LABELS
from ..units import FloatArray
from .fan import Fan
from .paths import Path, Paths

RadialLosses = Callable[[FloatArray], tuple[FloatArray, FloatArray]]
"""From radials' heights to the loss over free space in dB (NaN from unknown ground on) and the slope of view."""


class Model(ABC):
    note: str
    """What it sees and what not, and how far to trust it."""
    map_readings: tuple[Reading, ...]
    sees_shadows = False

    def __init__(self, name: str) -> None:
        self.name, self.label = name, MODEL_LABELS[name]

    @abstractmethod
    def field_dbuv_m(self, path: Path) -> float | None:
        """None where the model does not reach."""

    def fields_dbuv_m(self, fan: Fan) -> FloatArray:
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

    def steps(self, path: Path) -> list[Step]:
        return []

    def readings(self, path: Path) -> list[Reading]:
        return []

    def doubtful(self, effective_heights_m: FloatArray) -> np.ndarray:
        """The radials of a map that lie beyond what the model was made for."""
        return np.zeros(len(effective_heights_m), bool)

    def map_warnings(self, case: CoverageCase, effective_heights_m: FloatArray, role: str) -> list[str]:
        return []
