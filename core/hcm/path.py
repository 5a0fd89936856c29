"""The field on one path by the HCM method, with every intermediate value."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..cache import bounded_cache
from ..errors import InputError, UnknownTerrainError
from ..geodesy import Point
from ..lazy import cached_property
from ..methods import hcm
from ..methods.hcm_places import course, ground_coordinate, moved, nearest, steps
from ..terrain import Terrain
from ..text.coordinates import format_point
from ..text.numbers import german
from ..units import FloatArray, Floats
from .ends import HcmEnd


@dataclass(frozen=True)
class Outlook:
    """What the profile gives for one end. A mobile and the receiver on a line have only an effective height."""

    effective_height_m: float
    mean_m: float | None = None
    clearance_deg: float | None = None
    clearance_point: int = 0
    clearance_db: float = 0


@dataclass(frozen=True, eq=False)
class HcmPath:
    """Fields are those of 1 W E.R.P. What depends on unknown ground is NaN; what does not apply is None."""

    tx: HcmEnd
    rx: HcmEnd
    frequency_mhz: float
    time_pct: int
    to_line: bool
    distance_km: float
    azimuth_deg: float
    ground_m: FloatArray
    """The points 0 … n above sea level. The middle of a long path to a line is not read."""
    rx_frequency_mhz: float | None = None
    """For the receiver's clearance correction, where it listens on another frequency."""

    @cached_property
    def y_m(self) -> FloatArray:
        return self.ground_m if self.to_line else hcm.levelled_m(self.ground_m)

    @property
    def n(self) -> int:
        return len(self.ground_m) - 1

    def _outlook(self, end: HcmEnd, y_m: FloatArray, frequency_mhz: float, *, fixed: bool) -> Outlook:
        d_km = self.distance_km
        if not fixed or d_km < hcm.FREE_SPACE_KM:
            return Outlook(float(hcm.effective_height_m(end.height_m)))
        antenna_m, mean_m = y_m[0] + end.height_m, float(y_m[hcm.mean_points(self.n, d_km)].mean())
        points = hcm.clearance_points(self.n, d_km)
        angles_deg = hcm.elevation_deg(y_m[points] - antenna_m, points / 10)
        angle_deg = float(angles_deg.max())
        correction_db = float(hcm.clearance_correction_db(angle_deg, d_km, frequency_mhz))
        height_m = float(hcm.effective_height_m(antenna_m, mean_m))
        return Outlook(height_m, mean_m, angle_deg, int(points[angles_deg.argmax()]), correction_db)

    @cached_property
    def from_tx(self) -> Outlook:
        return self._outlook(self.tx, self.y_m, self.frequency_mhz, fixed=not self.tx.mobile)

    @cached_property
    def from_rx(self) -> Outlook:
        frequency_mhz = self.rx_frequency_mhz or self.frequency_mhz
        return self._outlook(self.rx, self.y_m[::-1], frequency_mhz, fixed=not (self.rx.mobile or self.to_line))

    @property
    def curve_height_m(self) -> float:
        return float(hcm.curve_height_m(self.from_tx.effective_height_m, self.from_rx.effective_height_m))

    @cached_property
    def roughness_levels_m(self) -> tuple[float, float] | None:
        if self.distance_km <= hcm.ROUGH_FROM_KM or (self.tx.mobile and self.to_line):
            return None
        return hcm.roughness_levels_m(self.y_m[hcm.roughness_points(self.n, self.distance_km)])

    @property
    def roughness_m(self) -> float | None:
        levels_m = self.roughness_levels_m
        return levels_m[1] - levels_m[0] if levels_m else None

    @property
    def roughness_db(self) -> float:
        if self.roughness_m is None:
            return 0.0
        return float(hcm.roughness_correction_db(self.roughness_m, self.distance_km, self.frequency_mhz))

    @property
    def elevation_deg(self) -> float:
        rise_m = self.ground_m[-1] + self.rx.height_m - self.ground_m[0] - self.tx.height_m
        return float(hcm.elevation_deg(rise_m, self.distance_km))

    @cached_property
    def pattern_loss_db(self) -> float:
        return float(self.tx.pattern_loss_db(self.azimuth_deg, self.elevation_deg, self.distance_km))

    @property
    def _tests_fresnel(self) -> bool:
        return self.distance_km >= hcm.FREE_SPACE_KM and not (self.to_line or self.tx.mobile or self.rx.mobile)

    @cached_property
    def free_space(self) -> bool:
        if self._tests_fresnel:
            return hcm.fresnel_free(self.y_m, self.distance_km, self.rx.height_m, self.frequency_mhz)
        return self.distance_km < hcm.FREE_SPACE_KM

    @cached_property
    def field_dbuv_m(self) -> float:
        if self._tests_fresnel and np.isnan(self.y_m).any():
            return math.nan
        if self.free_space:
            return float(hcm.free_space_dbuv_m(self.distance_km)) - self.pattern_loss_db
        corrections_db = self.from_tx.clearance_db + self.from_rx.clearance_db - self.roughness_db
        field = hcm.field_dbuv_m(
            self.distance_km, self.curve_height_m, corrections_db, self.frequency_mhz, self.time_pct
        )
        return float(field) - self.pattern_loss_db

    @property
    def known(self) -> bool:
        return not math.isnan(self.field_dbuv_m)

    @property
    def lacks_only_elevation(self) -> bool:
        """Unknown just because a pattern needs the ground at the far end."""
        return not self.known and replace(self, tx=replace(self.tx, antenna=None)).known

    def place_at(self, points: Floats) -> tuple[FloatArray, FloatArray]:
        return moved(self.tx.place, self.azimuth_deg, points * self.distance_km / self.n)

    @property
    def used_points(self) -> np.ndarray:
        """The points of the profile that the field depends on."""
        n, d_km = self.n, self.distance_km
        parts = [np.arange(n + 1) if self._tests_fresnel else np.arange(0)]
        if self.tx.antenna or not (self.to_line or self.free_space):
            parts.append(np.array([0, n]))
        for outlook, origin, sign in ((self.from_tx, 0, 1), (self.from_rx, n, -1)):
            if outlook.mean_m is not None:
                parts.append(origin + sign * np.r_[0, hcm.mean_points(n, d_km), hcm.clearance_points(n, d_km)])
        if self.roughness_levels_m:
            parts.append(hcm.roughness_points(n, d_km))
        return np.unique(np.concatenate(parts))

    @property
    def gap(self) -> str:
        """Where the first ground that is needed and unknown lies."""
        used = self.used_points
        point = int(used[np.isnan(self.ground_m[used]).argmax()])
        place = format_point(Point(*map(float, self.place_at(point))))
        return f"{german(point * self.distance_km / self.n, 1, 'km')} vom Sender ({place})"


def ground_at_m(terrain: Terrain, lat: Floats, lon: Floats) -> FloatArray:
    return nearest(terrain.sample(ground_coordinate(np.atleast_1d(lat)), ground_coordinate(np.atleast_1d(lon))))


def station_ground_m(terrain: Terrain, station: HcmEnd, role: str = "Sender") -> float:
    ground_m = (
        float(_profile_m(terrain, station.place, station.place, True)[0])
        if station.ground_m is None
        else station.ground_m
    )
    if math.isnan(ground_m):
        raise UnknownTerrainError(
            f"{role}: Bei {format_point(station.place)} ist das Gelände unbekannt. Bitte die Seehöhe eintragen "
            "oder ein Geländemodell verwenden, das den Ort abdeckt."
        )
    return ground_m


@bounded_cache(16, lambda ground_m: ground_m.nbytes)
def _profile_m(terrain: Terrain, start: Point, end: Point, whole: bool) -> FloatArray:
    distance_km, azimuth_deg = course(start, end)
    n = int(steps(distance_km))
    points = np.arange(n + 1)
    if not whole:
        points = points[np.minimum(points, n - points) <= hcm.END_STEPS]
    lat, lon = moved(start, azimuth_deg, points * distance_km / n)
    (lat[0], lon[0]), (lat[-1], lon[-1]) = start, end
    ground_m = np.full(n + 1, np.nan)
    ground_m[points] = ground_at_m(terrain, lat, lon)
    return ground_m


def trace(
    terrain: Terrain, tx: HcmEnd, rx: HcmEnd, frequency_mhz: float, time_pct: int, *, to_line: bool, whole: bool = False
) -> HcmPath:
    """The path between two ends just where they stand. `whole` also reads ground that the method does not use."""
    distance_km, azimuth_deg = map(float, course(tx.place, rx.place))
    ground_m = _profile_m(terrain, tx.place, rx.place, whole or not to_line).copy()
    for point, end in ((0, tx), (-1, rx)):
        if end.ground_m is not None:
            ground_m[point] = end.ground_m
    return HcmPath(tx, rx, frequency_mhz, time_pct, to_line, distance_km, azimuth_deg, ground_m)


def checked_ends(tx: HcmEnd, rx: HcmEnd) -> tuple[HcmEnd, HcmEnd, float]:
    """Both ends where they stand, and their distance in km. It raises where the method has no result."""
    if (tx.mobile or rx.mobile) and course(tx.place, rx.place)[0] <= tx.radius_km + rx.radius_km:
        raise InputError(
            "Die Einsatzgebiete berühren oder überlappen einander; dafür hat das HCM-Verfahren kein Ergebnis. "
            "Bitte die Orte und Radien prüfen."
        )
    tx, rx = tx.towards(rx), rx.towards(tx)
    distance_km = float(course(tx.place, rx.place)[0])
    if not hcm.MIN_KM <= distance_km <= hcm.MAX_KM:
        raise InputError(
            f"Die Strecke ist {german(distance_km, 2, 'km')} lang; das HCM-Verfahren gilt von 0,1 bis 1000 km. "
            "Bitte die Koordinaten prüfen."
        )
    return tx, rx, distance_km


def compute_path(
    terrain: Terrain, tx: HcmEnd, rx: HcmEnd, frequency_mhz: float, time_pct: int, *, to_line: bool = False
) -> HcmPath:
    """The path between two stations, or to one point of a line. It raises where the method has no result."""
    tx, rx, _ = checked_ends(tx, rx)
    for end, role in ((tx, "Sender"), (rx, "Empfänger"))[: 1 if to_line else 2]:
        if not end.mobile:
            station_ground_m(terrain, end, role)
    path = trace(terrain, tx, rx, frequency_mhz, time_pct, to_line=to_line)
    if not path.known:
        raise UnknownTerrainError(
            f"{path.gap} ist das Gelände unbekannt. Bitte ein Geländemodell verwenden, das die Strecke abdeckt."
        )
    return path
