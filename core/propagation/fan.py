"""The paths from one site to many points, sampled as single paths are and held in arrays."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress

import numpy as np

from ..antenna.pattern import pattern_of
from ..cache import bounded_cache
from ..geodesy import Point, course, destination, walk
from ..lazy import cached_property
from ..methods import anlage3, kathrein
from ..methods.anlage2 import elevation_deg
from ..scenario import CoverageCase
from ..terrain import Terrain, profiles
from ..terrain.cover import Cover
from ..units import FloatArray, power_to_db
from .paths import Path, path_to

SHORTEST_M = 400
"""From here on, Anlage 2 and P.1812 take the same steps."""
GROUND_CACHE_MB = 48  # the places within 50 km of a site take under 2 MB


@dataclass(frozen=True, eq=False)
class FanGround:
    """`x_m` and `heights_m` hold the interior points of all paths, one path after the other.

    `known` says which of the points asked for are reached over known ground. All else has one value for each of those.
    """

    known: np.ndarray
    counts: np.ndarray
    x_m: FloatArray
    heights_m: FloatArray
    distance_m: FloatArray
    azimuth_deg: FloatArray
    middle_lat: FloatArray
    end_m: FloatArray
    mean_terrain_m: FloatArray
    """NaN where Anlage 3 has none, as is `roughness_m`."""
    roughness_m: FloatArray
    cover_m: FloatArray | None
    """At the interior points, with 0 for no data. None without a raster, as is `end_cover_m`."""
    end_cover_m: FloatArray | None

    @cached_property
    def _starts(self) -> np.ndarray:
        return np.cumsum(self.counts) - self.counts

    def spread(self, values: np.ndarray) -> np.ndarray:
        """Each path's value, repeated for each of its interior points."""
        return np.repeat(values, self.counts)

    def greatest(self, values: np.ndarray) -> np.ndarray:
        return np.maximum.reduceat(values, self._starts)

    def total(self, values: FloatArray) -> FloatArray:
        return np.add.reduceat(values, self._starts)

    def greatest_at(self, values: FloatArray, *, last: bool) -> np.ndarray:
        """The index of each path's first or last greatest value."""
        found = np.flatnonzero(values == self.spread(self.greatest(values)))
        return found[np.searchsorted(found, self._starts + last * self.counts) - last]

    def index_on_path(self, index: np.ndarray) -> np.ndarray:
        return index - self._starts + 1


def _sample(source: Terrain | Cover, site: Point, lines: list[tuple[float, FloatArray]]) -> list[FloatArray]:
    """The ground or its cover along paths, each given as an azimuth and even distances."""
    lat, lon = np.concatenate([walk(site, deg, x_m[-1] / (len(x_m) - 1), len(x_m)) for deg, x_m in lines], axis=1)
    return np.split(source.sample(lat, lon), np.cumsum([len(x_m) for _, x_m in lines[:-1]], dtype=int))


@bounded_cache(GROUND_CACHE_MB, lambda ground: 2 * ground.x_m.nbytes + 200 * len(ground.known))
def _ground(terrain: Terrain, site: Point, points: tuple[Point, ...]) -> FanGround:
    ways = [course(site, point) for point in points]
    lines = [(way.azimuth_deg, profiles.section_distances_m(way.distance_m)) for way in ways]
    sections_m = _sample(terrain, site, lines)
    radials_m = _sample(terrain, site, [(deg, profiles.radial_distances_m(round(x_m[-1], 3))) for deg, x_m in lines])
    known = [not np.isnan(a[1:].sum() + b[1:].sum()) for a, b in zip(sections_m, radials_m, strict=True)]
    rows, x_m, heights_m = [], [], []
    for (deg, along_m), section_m, radial_m in compress(zip(lines, sections_m, radials_m, strict=True), known):
        distance_m = float(along_m[-1])
        rough, mean_m = (
            anlage3.roughness(radial_m, round(distance_m, 3)),
            anlage3.mean_terrain_m(radial_m.astype(float)),
        )
        middle = destination(site, deg, distance_m / 2)
        rows.append((distance_m, deg, middle.lat, section_m[-1], mean_m, rough and rough.delta_m))
        x_m.append(along_m[1:-1])
        heights_m.append(section_m[1:-1])
    interiors = (np.concatenate(parts or [np.empty(0)]) for parts in (x_m, heights_m))
    cover_m = end_cover_m = None
    if terrain.cover and rows:
        covers_m = [np.nan_to_num(found) for found in _sample(terrain.cover, site, list(compress(lines, known)))]
        cover_m = np.concatenate([found[1:-1] for found in covers_m])
        end_cover_m = np.array([found[-1] for found in covers_m], float)
    parts = np.array(known), np.array(list(map(len, x_m))), *interiors, *np.array(rows, float).reshape(-1, 6).T
    return FanGround(*parts, cover_m=cover_m, end_cover_m=end_cover_m)  # type: ignore[misc]


@dataclass(frozen=True, eq=False)
class PathFan:
    """What `Path` is for one point, for those of the points that are reached over known ground."""

    case: CoverageCase
    terrain: Terrain
    points: tuple[Point, ...]
    site_m: float
    ground: FanGround

    def paths(self) -> Iterator[Path]:
        return (path_to(self.case, point, self.terrain) for point in compress(self.points, self.ground.known))

    @property
    def distance_km(self) -> FloatArray:
        return (self.ground.distance_m / 1000).round(6)

    @property
    def erp_dbw(self) -> float:
        return power_to_db(self.case.erp_w)

    @property
    def free_space_dbuv_m(self) -> FloatArray:
        return kathrein.free_space_dbuv_m(self.erp_dbw, self.distance_km)

    @property
    def antenna_m(self) -> float:
        return self.site_m + self.case.height_m

    @property
    def effective_height_m(self) -> FloatArray:
        return np.nan_to_num(self.antenna_m - self.ground.mean_terrain_m, nan=self.case.height_m)

    @property
    def slope(self) -> FloatArray:
        """The slope of the line between the antennas, in Anlage 2's drawing."""
        return (self.ground.end_m + self.case.rx_height_m - self.antenna_m) / self.ground.distance_m

    def pattern_loss_db(self, leaving_deg: FloatArray | None = None) -> FloatArray | float:
        """Towards the receivers, unless the signal leaves at other elevations."""
        if self.case.kind == "omni":
            return 0.0
        leaving_deg = elevation_deg(self.slope, self.ground.distance_m) if leaving_deg is None else leaving_deg
        return pattern_of(self.case).loss_db(self.ground.azimuth_deg, leaving_deg)


def fan_to(case: CoverageCase, points: tuple[Point, ...], terrain: Terrain) -> PathFan:
    """The paths to points at least SHORTEST_M away. Raises UnknownTerrainError if the site's ground is unknown."""
    site = profiles.site_ground(case.point, case.ground_m, profiles.model_height_m(terrain, case.point), "Sender")
    return PathFan(case, terrain, points, site.used_m, _ground(terrain, case.point, points))
