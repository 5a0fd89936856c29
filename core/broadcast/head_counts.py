"""Whether a raster's numbers can be inhabitants per cell."""

import numpy as np

from ..text.numbers import brief, german
from ..units import FloatArray

_FILLS = (255, 9999, 32_767, 65_535, 99_999)
_IN_ONE_BUILDING = 5000
_DENSEST_PER_KM2 = 50_000  # about twice Vienna's densest district
_IN_ONE_CITY, _AROUND_IT_PER_KM2 = 5_000_000, 2000
_GROUND_M = 100, 4900


def _is_fill(counts: FloatArray, most: float) -> bool:
    """Whether the highest value is a usual mark for no data, and far more frequent than those just below it."""
    return most in _FILLS and int((counts == most).sum()) > 3 + int(((counts > 0.9 * most) & (counts < most)).sum())


def _is_ground(counts: FloatArray, known: FloatArray) -> bool:
    """Whether the values are those of heights, without empty cells and with small steps between neighbours."""
    low_m, high_m = _GROUND_M
    if (known >= low_m).mean() < 0.98 or known.max() > high_m or np.unique(known[:100_000]).size < 30:
        return False
    steps = np.abs(np.diff(counts))
    return bool((steps < 0.2 * counts[:, 1:]).sum() > 0.6 * np.isfinite(steps).sum())


def implausible(counts: FloatArray, cell_km2: float) -> str:
    """Why a piece of a raster, with NaN for no data, holds no inhabitants; nothing if it may. It follows a name."""
    known = counts[counts >= 0]
    if not known.size:
        return ""
    most, total, area_km2 = float(known.max()), float(known.sum()), counts.size * cell_km2
    untagged = "Steht das für „keine Daten“, bitte den Wert als NoData eintragen."
    if _is_fill(known, most):
        return f"hat in vielen Zellen den Wert {german(most, 0)}. {untagged}"
    if _is_ground(counts, known):
        return "enthält nach den Werten Geländehöhen und keine Einwohner."
    if most > _IN_ONE_BUILDING + _DENSEST_PER_KM2 * cell_km2:
        return f"nennt {brief(most)} Einwohner in einer Zelle von {brief(cell_km2, 'km²', 2)}. {untagged}"
    if total > min(_IN_ONE_BUILDING + _DENSEST_PER_KM2 * area_km2, _IN_ONE_CITY + _AROUND_IT_PER_KM2 * area_km2):
        return (
            f"nennt {german(total, 0)} Einwohner auf {brief(area_km2, 'km²', 3)}. Gebraucht werden Einwohner je Zelle, "
            "keine Dichte und keine Geländehöhen."
        )
    return ""
