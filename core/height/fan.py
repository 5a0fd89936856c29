"""The ground along many radials, boiled down to what holds for any mast, antenna and frequency (Anlage 3)."""

from collections.abc import Sequence
from itertools import repeat
from typing import NamedTuple

import numpy as np

from ..cache import bounded_cache
from ..geodesy import Point, travel, walk
from ..methods import anlage3
from ..terrain import Terrain, profiles
from ..units import FloatArray

_BUNDLE = 60  # radials sampled at once
_NODES, _SMOOTH_POINTS = 6, 501


class RadialGround(NamedTuple):
    """h_m and Δh of each radial; NaN where it is too short to have one, or not `known` up to its end."""

    known: np.ndarray
    mean_m: FloatArray
    roughness_m: FloatArray

    def effective_heights_m(self, site_m: float, height_m: float) -> FloatArray:
        heights_m = np.where(np.isnan(self.mean_m), height_m, site_m + height_m - self.mean_m)
        return np.where(self.known, heights_m, np.nan)

    def corrections_db(self, distances_km: FloatArray | float, frequency_mhz: float) -> FloatArray:
        """Each radial's Δh correction. Without a Δh the path is under 10 km long, where any Δh gives none."""
        corrections_db = anlage3.roughness_correction_db(np.nan_to_num(self.roughness_m), distances_km, frequency_mhz)
        return np.where(self.known, corrections_db, np.nan)


def _boiled_down(ground_m: FloatArray, distance_m: float) -> tuple[bool, float, float]:
    if np.isnan(ground_m[1:]).any():
        return False, np.nan, np.nan
    mean_m, roughness = anlage3.mean_terrain_m(ground_m), anlage3.roughness(ground_m, distance_m)
    return True, np.nan if mean_m is None else mean_m, roughness.delta_m if roughness else np.nan


def _places(site: Point, azimuths_deg: Sequence[float], counts: list[int]) -> FloatArray:
    """Latitudes and longitudes of the samples, one radial after the other."""
    count = counts[0]
    if len(set(counts)) > 1 or not _NODES < count <= _SMOOTH_POINTS or abs(site.lat) > 80:
        return np.concatenate([walk(site, *way) for way in zip(azimuths_deg, repeat(anlage3.STEP_M), counts)], axis=1)
    # A polynomial through a few points of so short a geodesic stays within a micrometre of it, and is far quicker.
    nodes, points = np.linspace(-1, 1, _NODES), np.linspace(-1, 1, count)
    weights = np.linalg.solve(np.vander(nodes).T, np.vander(points, _NODES).T)
    at_nodes = travel(site, np.array(azimuths_deg)[:, None], (nodes + 1) / 2 * (count - 1) * anlage3.STEP_M)
    return (np.array(at_nodes) @ weights).reshape(2, -1)


@bounded_cache(16, lambda found: 150 * len(found.known))
def fan(terrain: Terrain, site: Point, radials: tuple[tuple[float, float], ...]) -> RadialGround:
    """`radials` are pairs of azimuth in degrees and length in metres. The samples are those of a single direction."""
    rows: list[tuple[bool, float, float]] = []
    for start in range(0, len(radials), _BUNDLE):
        azimuths_deg, distances_m = zip(*radials[start : start + _BUNDLE], strict=True)
        counts = [len(profiles.radial_distances_m(distance_m)) for distance_m in distances_m]
        ground_m = terrain.sample(*_places(site, azimuths_deg, counts)).astype(float)
        rows += map(_boiled_down, np.split(ground_m, np.cumsum(counts)[:-1]), distances_m)
    return RadialGround(*map(np.array, zip(*rows, strict=True)))
