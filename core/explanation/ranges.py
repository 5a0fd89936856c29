"""How far a field strength holds."""

from typing import NamedTuple

import numpy as np

from ..text.numbers import german
from ..units import FloatArray


class Reach(NamedTuple):
    """`bound` is ">" if the field still holds where the calculation ends, and "<" if it never does."""

    km: float
    bound: str = ""

    def __str__(self) -> str:
        return f"{self.bound} {german(self.km, 1, 'km')}".strip()


def reach(distances_km: FloatArray, field_dbuv_m: FloatArray, threshold_dbuv_m: float) -> Reach:
    """The farthest distance at which the field meets the threshold. The field may end in NaN."""
    held = np.flatnonzero(field_dbuv_m >= threshold_dbuv_m)
    if not held.size:
        return Reach(float(distances_km[0]), "<")
    last = held[-1]
    if last + 1 == len(distances_km) or np.isnan(field_dbuv_m[last + 1]):
        return Reach(float(distances_km[last]), ">")
    part = (field_dbuv_m[last] - threshold_dbuv_m) / (field_dbuv_m[last] - field_dbuv_m[last + 1])
    return Reach(float(distances_km[last] * (distances_km[last + 1] / distances_km[last]) ** part))
