"""What a model is asked about: one path to a point, or all paths around a site."""

from collections.abc import Hashable
from dataclasses import dataclass

from ..antenna.pattern import pattern_loss_db
from ..errors import InputError
from ..geodesy import Point, course
from ..methods import kathrein
from ..methods.anlage2 import Section
from ..methods.anlage3 import STEP_M, Radial
from ..scenario import CoverageCase
from ..terrain import Terrain, profiles
from ..units import power_to_db


@dataclass(frozen=True, eq=False)
class Path:
    """The ground up to a receiver, in Anlage 2's equal steps (`section`) and at every 100 m (`radial`)."""

    case: CoverageCase
    section: Section
    radial: Radial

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


def path_to(case: CoverageCase, point: Point, terrain: Terrain) -> Path:
    """Raises UnknownTerrainError if it meets unknown ground."""
    if course(case.point, point).distance_m < 1:
        raise InputError("Sender und Empfänger stehen am selben Ort.")
    profile = profiles.section(terrain, case.point, point)
    site_m = profiles.site_ground(case.point, case.ground_m, profile.ground_m[0], "Sender").used_m
    profile.require_known(slice(1, -1))
    end_m = profiles.site_ground(point, None, profile.ground_m[-1], "Empfänger").used_m
    section = profiles.section_on(profile, (site_m, end_m), (case.height_m, case.rx_height_m), case.frequency_mhz)
    distance_m = max(round(section.distance_m, 3), 10)
    even = profiles.radial(terrain, case.point, profile.azimuth_deg, distance_m)
    even.require_known(slice(1, None))
    return Path(
        case, section, Radial(even.azimuth_deg, distance_m, even.ground_m, site_m, case.height_m, case.frequency_mhz)
    )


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
