"""What a model is asked about: one path to a point, or all paths around a site."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from ..antenna.pattern import pattern_loss_db
from ..errors import InputError
from ..geodesy import Point, course, walk
from ..methods import kathrein, p1812
from ..methods.anlage2 import Section
from ..methods.anlage3 import STEP_M, Radial
from ..scenario import CoverageCase, Site
from ..terrain import Terrain, profiles
from ..units import FloatArray, power_to_db


@dataclass(frozen=True, eq=False)
class Path:
    """The ground up to a receiver: in Anlage 2's steps (`section`), at every 100 m (`radial`) and in P.1812's."""

    case: CoverageCase
    section: Section
    radial: Radial
    even: profiles.Profile
    cover_m: FloatArray | None = None
    """From the terrain's raster of ground cover, in P.1812's steps."""

    @property
    def distance_km(self) -> float:
        return round(self.section.distance_m / 1000, 6)

    @property
    def erp_dbw(self) -> float:
        return power_to_db(self.case.erp_w)

    @property
    def free_space_dbuv_m(self) -> float:
        return float(kathrein.free_space_dbuv_m(self.erp_dbw, self.distance_km))

    @property
    def direct_elevation_deg(self) -> float:
        return self.section.elevations_deg(None)[0]

    def pattern_loss_db(self, elevation_deg: float | None = None) -> float:
        """Towards the receiver, unless the signal leaves at another elevation."""
        elevation_deg = self.direct_elevation_deg if elevation_deg is None else elevation_deg
        return pattern_loss_db(self.case, self.radial.azimuth_deg, elevation_deg)


def ground_between(tx: Site, point: Point, stated_m: float | None, terrain: Terrain) -> profiles.Profile:
    """The path in P.1812's steps, with the stated heights at its ends. Raises UnknownTerrainError at a gap."""
    if course(tx.point, point).distance_m < 1:
        raise InputError("Sender und Empfänger stehen am selben Ort.")
    profile = profiles.section(terrain, tx.point, point)
    distance_m = float(profile.x_m[-1])
    if (steps := p1812.step_count(distance_m)) != len(profile.x_m) - 1:
        ground_m = terrain.sample(*walk(tx.point, profile.azimuth_deg, distance_m / steps, steps + 1)).astype(float)
        profile = replace(profile, x_m=np.linspace(0, distance_m, steps + 1), ground_m=ground_m)
    site_m = profiles.site_ground(tx.point, tx.ground_m, profile.ground_m[0], "Sender").used_m
    profile.require_known(slice(1, -1))
    end_m = profiles.site_ground(point, stated_m, profile.ground_m[-1], "Empfänger").used_m
    return replace(profile, ground_m=np.concatenate([[site_m], profile.ground_m[1:-1], [end_m]]))


def cover_along(profile: profiles.Profile, terrain: Terrain) -> FloatArray | None:
    """At the points of a profile with even steps, NaN where the raster has no data. None without a raster."""
    if not terrain.cover:
        return None
    points = walk(profile.start, profile.azimuth_deg, float(profile.x_m[1]), len(profile.x_m))
    return terrain.cover.sample(*points).astype(float)


def path_to(case: CoverageCase, point: Point, terrain: Terrain) -> Path:
    """Raises UnknownTerrainError if it meets unknown ground."""
    even = ground_between(case, point, None, terrain)
    site_m, end_m = float(even.ground_m[0]), float(even.ground_m[-1])
    profile = profiles.section(terrain, case.point, point)
    profile.require_known(slice(1, -1))
    section = profiles.section_on(profile, (site_m, end_m), (case.height_m, case.rx_height_m), case.frequency_mhz)
    distance_m = max(round(section.distance_m, 3), 10)
    samples = profiles.radial(terrain, case.point, profile.azimuth_deg, distance_m)
    samples.require_known(slice(1, None))
    radial = Radial(samples.azimuth_deg, distance_m, samples.ground_m, site_m, case.height_m, case.frequency_mhz)
    return Path(case, section, radial, even, cover_along(even, terrain))


@dataclass(frozen=True)
class Paths:
    """All that the paths from a site depend on. Power, antenna, service and colours are not among it."""

    site: Point
    height_m: float
    antenna_m: float
    frequency_mhz: float
    rx_height_m: float
    radius_m: float
    model: str
    options: Hashable

    @property
    def samples(self) -> int:
        return int(self.radius_m / STEP_M) + 2
