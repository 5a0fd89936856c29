"""WGS84 geodesics and the Web Mercator plane."""

import math
from typing import NamedTuple

import numpy as np
from pyproj import Geod

from .units import FloatArray, Floats

WGS84 = Geod(ellps="WGS84")
MERCATOR_RADIUS_M = 6378137.0
MERCATOR_LIMIT_DEG = 85.0


class Point(NamedTuple):
    lat: float
    lon: float


class Course(NamedTuple):
    distance_m: float
    azimuth_deg: float
    back_azimuth_deg: float


class Box(NamedTuple):
    """Degrees. `east` exceeds 180 where the box crosses the antimeridian."""

    south: float
    west: float
    north: float
    east: float


def course(start: Point, end: Point) -> Course:
    azimuth_deg, back_deg, distance_m = WGS84.inv(start.lon, start.lat, end.lon, end.lat)
    return Course(distance_m, azimuth_deg % 360, back_deg % 360)


def travel(start: Point, azimuth_deg: Floats, distance_m: Floats) -> tuple[FloatArray, FloatArray]:
    """Latitudes and longitudes reached from `start`; longitudes run on past ±180° without a jump."""
    azimuths, distances = np.broadcast_arrays(np.asarray(azimuth_deg, float), np.asarray(distance_m, float))
    ones = np.ones(azimuths.shape)
    lon, lat, _ = WGS84.fwd(ones * start.lon, ones * start.lat, azimuths * ones, distances * ones)
    return np.asarray(lat), np.asarray(start.lon + wrapped_deg(np.asarray(lon) - start.lon))


def walk(start: Point, azimuth_deg: float, step_m: float, count: int) -> tuple[FloatArray, FloatArray]:
    """As `travel` for `count` evenly spaced points from `start` on, and quicker; longitudes stay within ±180°."""
    lat, lon = np.full(count, start.lat, float), np.full(count, start.lon, float)
    if count > 1:
        WGS84.fwd_intermediate(
            start.lon,
            start.lat,
            azimuth_deg,
            count - 1,
            step_m,
            out_lons=lon[1:],
            out_lats=lat[1:],
            return_back_azimuth=False,
        )
    return lat, lon


def destination(start: Point, azimuth_deg: float, distance_m: float) -> Point:
    lon, lat, _ = WGS84.fwd(start.lon, start.lat, azimuth_deg, distance_m)
    return Point(lat, lon)


def bearings(start: Point, lat: FloatArray, lon: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Azimuths in degrees and distances in metres from `start` to many points."""
    azimuth_deg, _, distance_m = WGS84.inv(np.full(lat.shape, start.lon), np.full(lat.shape, start.lat), lon, lat)
    return np.asarray(azimuth_deg) % 360, np.asarray(distance_m)


def wrapped_deg(angle_deg: Floats) -> FloatArray:
    """The angle within −180° … 180°."""
    return (np.asarray(angle_deg) + 180) % 360 - 180


def box_of(lat: FloatArray, lon: FloatArray) -> Box:
    return Box(float(lat.min()), float(lon.min()), float(lat.max()), float(lon.max()))


def box_around(centre: Point, radius_m: float) -> Box:
    return box_of(*travel(centre, np.arange(0.0, 360.0), radius_m))


def to_mercator(lat: Floats, lon: Floats) -> tuple[FloatArray, FloatArray]:
    lat_rad = np.radians(np.clip(lat, -MERCATOR_LIMIT_DEG, MERCATOR_LIMIT_DEG))
    return MERCATOR_RADIUS_M * np.radians(lon), MERCATOR_RADIUS_M * np.arcsinh(np.tan(lat_rad))


def from_mercator(x_m: Floats, y_m: Floats) -> tuple[FloatArray, FloatArray]:
    lat = np.degrees(np.arctan(np.sinh(np.asarray(y_m) / MERCATOR_RADIUS_M)))
    return lat, np.degrees(np.asarray(x_m) / MERCATOR_RADIUS_M)


class MapGrid(NamedTuple):
    """Square cells in Web Mercator. `left` and `top` count cells from the origin, so grids of one cell size align."""

    cell_m: float
    left: int
    top: int
    rows: int
    cols: int

    @classmethod
    def covering(cls, box: Box, cell_m: float) -> "MapGrid":
        x_m, y_m = to_mercator(np.array([box.south, box.north]), np.array([box.west, box.east]))
        left, top = math.floor(x_m[0] / cell_m), math.ceil(y_m[1] / cell_m)
        return cls(cell_m, left, top, top - math.floor(y_m[0] / cell_m), math.ceil(x_m[1] / cell_m) - left)

    def position(self, row: Floats, col: Floats) -> tuple[FloatArray, FloatArray]:
        """Latitude of a row and longitude of a column; whole numbers are the cells' centres."""
        return from_mercator((self.left + 0.5 + col) * self.cell_m, (self.top - 0.5 - row) * self.cell_m)

    def cell_at(self, lat: Floats, lon: Floats) -> tuple[np.ndarray, np.ndarray]:
        """Row and column of the cell that holds a position; they may lie outside the grid."""
        x_m, y_m = to_mercator(lat, lon)
        return np.floor(self.top - y_m / self.cell_m).astype(int), np.floor(x_m / self.cell_m - self.left).astype(int)

    @property
    def box(self) -> Box:
        return box_of(*self.position(np.array([-0.5, self.rows - 0.5]), np.array([-0.5, self.cols - 0.5])))

    def cell_areas_km2(self) -> FloatArray:
        """The true area of one cell in each row."""
        lat_rad = np.radians(self.position(np.arange(self.rows, dtype=float), 0)[0])
        ellipsoid = (1 - WGS84.es) / (1 - WGS84.es * np.sin(lat_rad) ** 2) ** 2
        return (self.cell_m * np.cos(lat_rad) / 1000) ** 2 * ellipsoid
