"""The ground along many radials, boiled down to what holds for any mast, antenna and frequency (Anlage 3)."""

from typing import NamedTuple

import numpy as np

from ..cache import bounded_cache
from ..geodesy import Point, walk
from ..methods import anlage3
from ..terrain import Terrain, profiles
from ..units import FloatArray

_BUNDLE = 60  # radials sampled at once


class RadialGround(NamedTuple):
    """h_m and Δh of each radial; NaN where it is too short to have one, or not `known` up to its end."""

    known: np.ndarray
    mean_m: FloatArray
    roughness_m: FloatArray

    def effective_heights_m(self, site_m: float, height_m: float) -> FloatArray:
        heights_m = np.where(np.isnan(self.mean_m), height_m, site_m + height_m - self.mean_m)
        return np.where(self.known, heights_m, np.nan)

    def corrections_db(self, distances_km: FloatArray | float, frequency_mhz: float) -> FloatArray:
        """Without a Δh the path is under 10 km long, where any Δh gives no correction."""
        corrections_db = anlage3.roughness_correction_db(np.nan_to_num(self.roughness_m), distances_km, frequency_mhz)
        return np.where(self.known, corrections_db, np.nan)


def _boiled_down(ground_m: FloatArray, distance_m: float) -> tuple[bool, float, float]:
    if np.isnan(ground_m[1:]).any():
        return False, np.nan, np.nan
    mean_m, roughness = anlage3.mean_terrain_m(ground_m), anlage3.roughness(ground_m, distance_m)
    return True, np.nan if mean_m is None else mean_m, roughness.delta_m if roughness else np.nan


@bounded_cache(16, lambda found: 150 * len(found.known))
def fan(terrain: Terrain, site: Point, radials: tuple[tuple[float, float], ...]) -> RadialGround:
    """`radials` are pairs of azimuth in degrees and length in metres. The samples are those of a single direction."""
    rows: list[tuple[bool, float, float]] = []
    for start in range(0, len(radials), _BUNDLE):
        azimuths_deg, distances_m = zip(*radials[start : start + _BUNDLE], strict=True)
        counts = [len(profiles.radial_distances_m(distance_m)) for distance_m in distances_m]
        walks = [walk(site, azimuth, anlage3.STEP_M, n) for azimuth, n in zip(azimuths_deg, counts, strict=True)]
        lat, lon = np.concatenate(walks, axis=1)
        ground_m = terrain.sample(lat, lon).astype(float)
        rows += map(_boiled_down, np.split(ground_m, np.cumsum(counts)[:-1]), distances_m)
    return RadialGround(*map(np.array, zip(*rows, strict=True)))
