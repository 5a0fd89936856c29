"""Places as the HCM Agreement's program V7.21.5 treats them: on a sphere, and rounded. Angles are in degrees."""

import numpy as np

from ..units import FloatArray, Floats

EARTH_RADIUS_KM = 6371.29
STEP_KM = 0.1

Places = tuple[Floats, Floats]
"""Latitude and longitude."""


def nearest(value: Floats) -> FloatArray:
    """The nearest whole number; halves go up."""
    return np.floor(np.asarray(value, float) + 0.5)


def whole_seconds(angle_deg: Floats) -> FloatArray:
    """A station's coordinate."""
    return nearest(angle_deg * 3600) / 3600


def ground_coordinate(angle_deg: Floats) -> FloatArray:
    """Where the program reads the ground for a coordinate. The 3599 is its own."""
    degrees = np.floor(angle_deg)
    return degrees + nearest(3599 * (angle_deg - degrees)) / 3600


def in_space(lat: Floats, lon: Floats) -> FloatArray:
    """A row of three coordinates on the unit sphere for each place."""
    lat, lon = np.radians(lat), np.radians(lon)
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def course(start: Places, end: Places) -> tuple[FloatArray, FloatArray]:
    """The great-circle distance in km, and the initial azimuth."""
    lat_1, lat_2, turn = np.radians(start[0]), np.radians(end[0]), np.radians(end[1] - start[1])
    east = np.cos(lat_2) * np.sin(turn)
    north = np.cos(lat_1) * np.sin(lat_2) - np.sin(lat_1) * np.cos(lat_2) * np.cos(turn)
    up = np.sin(lat_1) * np.sin(lat_2) + np.cos(lat_1) * np.cos(lat_2) * np.cos(turn)
    return EARTH_RADIUS_KM * np.arctan2(np.hypot(east, north), up), np.degrees(np.arctan2(east, north)) % 360


def moved(start: Places, azimuth_deg: Floats, distance_km: Floats) -> tuple[FloatArray, FloatArray]:
    """The place reached on a great circle; longitudes run on past ±180° without a jump."""
    lat, azimuth, arc = np.radians(start[0]), np.radians(azimuth_deg), distance_km / EARTH_RADIUS_KM
    up, out = np.cos(arc), np.sin(arc)
    north, east = out * np.cos(azimuth), out * np.sin(azimuth)
    sine = np.clip(np.sin(lat) * up + np.cos(lat) * north, -1, 1)
    turn = np.arctan2(east, np.cos(lat) * up - np.sin(lat) * north)
    return np.degrees(np.arcsin(sine)), start[1] + np.degrees(turn)


def steps(distance_km: Floats) -> np.ndarray:
    """n: a profile has the points 0 … n, and point i counts as lying at i · 100 m."""
    return np.maximum(1, np.floor(np.asarray(distance_km) / STEP_KM)).astype(np.int64)


def densified(lat: FloatArray, lon: FloatArray) -> tuple[FloatArray, FloatArray]:
    """A line with each piece cut into equal parts, in latitude and longitude, of at most 100 m."""
    parts = np.ceil(course((lat[:-1], lon[:-1]), (lat[1:], lon[1:]))[0] / STEP_KM).astype(int)
    piece = np.repeat(np.arange(len(parts)), parts)
    share = (np.arange(len(piece)) - np.repeat(np.cumsum(parts) - parts, parts)) / parts[piece]
    lat, lon = (np.append(values[piece] + np.diff(values)[piece] * share, values[-1]) for values in (lat, lon))
    return lat, lon
