"""A station as the HCM method sees it."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..antenna.pattern import codes_of, pattern_of
from ..geodesy import Point
from ..methods import hcm
from ..methods.antenna_codes import OMNI
from ..methods.hcm_places import course, moved, nearest, whole_seconds
from ..scenario import Antenna, Site
from ..units import FloatArray, Floats
from .outline import Outline


@dataclass(frozen=True)
class HcmEnd:
    """One end of a path. `ground_m` is a typed height; `antenna` is None where it has no pattern."""

    place: Point
    height_m: float
    ground_m: float | None = None
    radius_km: float = 0
    antenna: Antenna | None = None
    outline: Outline | None = None
    """Towards a line, a mobile stays within this part of its circle."""

    @classmethod
    def of(cls, site: Site, radius_km: float = 0) -> Self:
        """A station, rounded as the method demands. With a radius it is a mobile, whose ground is never typed."""
        antenna = Antenna.taken_from(site, gain_dbd=0) if isinstance(site, Antenna) else None
        if antenna and (codes := codes_of(antenna)) and all(code == OMNI for code in codes):
            antenna = None
        ground_m = None if radius_km or site.ground_m is None else float(nearest(site.ground_m))
        return cls(site.point, float(nearest(site.height_m)), ground_m, radius_km, antenna).rounded()

    @property
    def mobile(self) -> bool:
        return self.radius_km > 0

    def at(self, lat: Floats, lon: Floats) -> Self:
        return replace(self, place=Point(float(lat), float(lon)))

    def rounded(self) -> Self:
        return self.at(*map(whole_seconds, self.place))

    def towards(self, other: "HcmEnd") -> Self:
        """A mobile on the edge of its circle."""
        distance_km, azimuth_deg = course(self.place, other.place)
        return self.at(*moved(self.place, azimuth_deg, min(self.radius_km, float(distance_km)))).rounded()

    def pattern_loss_db(self, azimuth_deg: Floats, elevation_deg: Floats, distance_km: Floats) -> FloatArray:
        """NaN where it depends on an unknown elevation."""
        if self.antenna is None:
            return np.zeros(np.shape(azimuth_deg))
        loss_db = pattern_of(self.antenna).loss_db(azimuth_deg, np.nan_to_num(elevation_deg))
        return np.where(np.asarray(distance_km) < hcm.MIN_KM, 0, np.where(np.isnan(elevation_deg), np.nan, loss_db))
