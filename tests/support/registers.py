"""Invented stations around HOME."""

import random

import numpy as np

from core.geodesy import Point
from core.interference.check import Compatibility
from core.interference.register import Register
from core.scenario import Antenna
from core.scenario.entries import Entry
from tests.support.terrains import HOME, terrain_of


def entry(north_s=0, mhz=160.1, row=0, east_s=0, **fields):
    """A simplex station of 1 W, so many seconds from HOME."""
    point = Point(HOME.lat + north_s / 3600, HOME.lon + east_s / 3600)
    return Entry(point, 20, mhz, mhz, "11K0F3E", 1, row=row)._replace(**fields)


def register(*entries, **fields):
    numbered = [each._replace(row=each.row or row) for row, each in enumerate(entries, start=1)]
    return Register("Prüfregister", f"{hash(repr((numbered, fields))) % 10**12}", numbered, **fields)


def checked(own, terrain, *entries, **fields):
    return Compatibility([own], register(*entries, **fields), terrain)


def hill_heights(lat, lon):
    waves = 300 * np.sin(41 * lat) * np.cos(29 * lon) + 90 * np.sin(170 * lat + 130 * lon)
    return 900 + waves + 700 * np.exp(-((lat - 47.25) ** 2 + (lon - 13.3) ** 2) / 0.001)


def hills(gap=lambda lat, lon: False):
    return terrain_of(lambda lat, lon: np.where(gap(lat, lon), np.nan, hill_heights(lat, lon)))


def random_entry(rng: random.Random, channels=4):
    mhz, kind = 160.1 + 0.0125 * rng.randrange(channels), rng.randrange(6)
    beam = Antenna(kind="codes", pattern_h="030EA10", azimuth_deg=rng.randrange(360))
    return entry(
        rng.uniform(-1500, 1500),
        round(mhz, 4),
        east_s=rng.uniform(-1500, 1500),
        height_m=rng.choice([4, 15, 40, 300]),
        erp_w=10 ** rng.uniform(-3, 1),
        antenna=beam if kind < 2 else None,
        polarisation=rng.choice(["horizontal", "vertical"]),
        continuous=rng.random() < 0.3,
        radius_km=3 if kind == 2 else 0,
        service_radius_km=2 if kind == 3 else 0,
    )
