"""A small state around HOME, and ground with holes."""

import numpy as np

from core.border import check_border
from core.border.lines import Line, Stretch, make_border
from core.scenario import Station
from tests.support.terrains import HOME, terrain_of


def line_through(*points):
    return Line(*np.array(points, float).T.copy())


def border_through(**stretches):
    """The corners of each neighbour's stretch, by its code."""
    pieces = [Stretch(code, "", line_through(*corners)) for code, corners in stretches.items()]
    return make_border("Prüfland", "Prüfgrenze", "erzeugt", pieces)


SQUARE = border_through(
    CZ=[(47.7, 13.3), (47.7, 13.7)], IT=[(47.7, 13.7), (47.2, 13.7), (47.2, 13.3)], DE=[(47.2, 13.3), (47.7, 13.3)]
)
"""CZ lies 22 km north of HOME, the others 15 km to its east and west."""


def hills_m(lat, lon):
    return 600 + 250 * np.sin(41 * lat) * np.cos(29 * lon) + 90 * np.sin(233 * lat + 171 * lon)


def hills_without(hole):
    """Unknown where hole(lat, lon) holds."""
    return terrain_of(lambda lat, lon: np.where(hole(lat, lon), np.nan, hills_m(lat, lon)))


def checked(terrain, power_w=1, frequency_mhz=880, *, continuous=False, radius_km=0, border=SQUARE, **station):
    """At 880 MHz the limit is 26 dBµV/m and the range 30 km."""
    site = Station(**{"lat": HOME.lat, "lon": HOME.lon, "height_m": 30} | station)
    return check_border(site, frequency_mhz, power_w, continuous, terrain, radius_km, border=border)
