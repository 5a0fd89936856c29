"""The highest ground within a distance of a point."""

import math
from typing import NamedTuple

import numpy as np

from ..errors import UnknownTerrainError
from ..geodesy import WGS84, Point, course
from ..text.numbers import brief, german
from ..units import FloatArray
from .model import Terrain

_MOST_STEPS = 250  # from the middle to the rim
_CANDIDATES = 200
_LEAST_GAIN_M = 0.1


class Summit(NamedTuple):
    """`gain_m` is NaN if the start's ground is unknown."""

    point: Point
    ground_m: float
    gain_m: float
    distance_m: float
    on_rim: bool
    partly_unknown: bool

    def summary(self, radius_m: float) -> str:
        ground = german(self.ground_m, 0, "m")
        if not self.distance_m:
            text = f"Der Standort ist mit {ground} schon der höchste Punkt im Umkreis von {brief(radius_m, 'm')}."
        else:
            higher = "" if math.isnan(self.gain_m) else f", {german(self.gain_m, int(self.gain_m < 10), 'm')} höher"
            text = f"Der Standort ist um {german(self.distance_m, 0, 'm')} versetzt und liegt auf {ground}{higher}."
        if self.on_rim:
            text += " Das ist der Rand des Umkreises; dahinter steigt das Gelände weiter."
        return text + (" Ein Teil des Umkreises ist unbekanntes Gelände." if self.partly_unknown else "")


def highest_point(terrain: Terrain, centre: Point, radius_m: float) -> Summit:
    """A grid of half a cell, or coarser for a wide circle on fine terrain; then finer ones around its best points."""
    sin2 = math.sin(math.radians(centre.lat)) ** 2
    across_m = WGS84.a / math.sqrt(1 - WGS84.es * sin2)
    along_m, parallel_m = across_m * (1 - WGS84.es) / (1 - WGS84.es * sin2), across_m * math.sqrt(max(1 - sin2, 1e-9))

    def position(offsets_m: np.ndarray) -> tuple[FloatArray, FloatArray]:
        """An offset is east + i north."""
        lat = np.clip(centre.lat + np.degrees(offsets_m.imag / along_m), -90, 90)
        return lat, centre.lon + np.degrees(offsets_m.real / parallel_m)

    def heights_m(offsets_m: np.ndarray) -> FloatArray:
        return np.nan_to_num(terrain.sample(*position(offsets_m)).astype(float), nan=-np.inf)

    def square(count: int) -> np.ndarray:
        steps = np.arange(-count, count + 1)
        return (steps[None] + 1j * steps[:, None]).ravel()

    reach_m = 0.999 * radius_m - 0.1  # the plane is not quite the ellipsoid, and the result is rounded
    count = min(_MOST_STEPS, max(10, math.ceil(2 * reach_m / min(terrain.cell_sizes_m, default=100))))
    step_m = reach_m / count
    offsets_m = square(count) * step_m
    offsets_m = offsets_m[abs(offsets_m) <= reach_m]
    offsets_m = offsets_m[abs(offsets_m).argsort(kind="stable")]  # of equal heights the nearest wins
    found_m = heights_m(offsets_m)
    start_m, partly_unknown = found_m[0], bool(np.isinf(found_m).any())
    if np.isinf(found_m).all():
        raise UnknownTerrainError(f"Im Umkreis von {brief(radius_m, 'm')} ist das Gelände unbekannt.")
    offsets_m = offsets_m[(-found_m).argsort(kind="stable")[:_CANDIDATES]]
    around = np.array(sorted(square(3), key=abs))
    while step_m > 0.02:
        step_m /= 3
        trials_m = offsets_m[:, None] + around * step_m
        trials_m *= reach_m / np.maximum(abs(trials_m), reach_m)
        found_m = heights_m(trials_m.ravel()).reshape(trials_m.shape)
        offsets_m, found_m = trials_m[np.arange(len(trials_m)), found_m.argmax(axis=1)], found_m.max(axis=1)
    best_m, top_m = offsets_m[found_m.argmax()], float(found_m.max())
    if top_m - start_m < _LEAST_GAIN_M:
        return Summit(centre, float(start_m), 0, 0, False, partly_unknown)
    lat, lon = position(np.array(best_m))
    point = Point(round(float(lat), 6), round((float(lon) + 180) % 360 - 180, 6))
    on_rim = abs(best_m) > reach_m - 1 and heights_m(np.array([best_m * (1 + 3 / reach_m)]))[0] > top_m
    gain_m = top_m - float(start_m) if np.isfinite(start_m) else math.nan
    return Summit(point, top_m, gain_m, course(centre, point).distance_m, bool(on_rim), partly_unknown)
