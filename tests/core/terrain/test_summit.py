import random

import numpy as np
import pytest
from pytest import approx

from core.errors import UnknownTerrainError
from core.geodesy import Point, course, travel
from core.terrain.practice import practice_terrain
from core.terrain.summit import highest_point
from tests.support.terrains import HOME, flat, terrain_of

TOP = Point(47.505, 13.5)  # a sample of the raster, 556 m north of HOME


@pytest.fixture(scope="module")
def pyramid():
    return terrain_of(lambda lat, lon: 2000 - 20_000 * (abs(lat - TOP.lat) + abs(lon - TOP.lon)))


def test_a_summit_in_reach(pyramid):
    summit = highest_point(pyramid, HOME, 1000)
    assert course(summit.point, TOP).distance_m < 0.5
    assert summit[1:] == (approx(2000, abs=0.05), approx(100, abs=0.05), approx(556, abs=1), False, False)
    assert summit.summary(1000) == "Der Standort ist um 556\xa0m versetzt und liegt auf 2000\xa0m, 100\xa0m höher."
    assert "schon der höchste" in highest_point(pyramid, summit.point, 1000).summary(1000)


def test_a_summit_out_of_reach_stops_at_the_rim(pyramid):
    summit = highest_point(pyramid, HOME, 250)
    assert 249 < summit.distance_m <= 250
    assert "Rand" in summit.summary(250)


def test_level_ground_moves_nothing_and_unknown_ground_is_named():
    terrain = flat()
    assert highest_point(terrain, HOME, 500).point == HOME
    assert "unbekanntes" in highest_point(terrain, Point(48.001, 13.5), 500).summary(500)
    with pytest.raises(UnknownTerrainError):
        highest_point(terrain, Point(49, 13.5), 500)


def test_no_random_point_in_the_circle_is_higher():
    rng, terrain = random.Random(3), practice_terrain()
    spots = np.random.default_rng(3).random((2, 20_000))
    for radius_m in (50, 250, 1000, 5000):
        centre = Point(rng.uniform(47.3, 47.7), rng.uniform(-20.3, -19.7))
        summit = highest_point(terrain, centre, radius_m)
        others_m = terrain.sample(*travel(centre, 360 * spots[0], (0.998 * radius_m - 0.1) * spots[1] ** 0.5))
        assert summit.ground_m >= others_m.max() - 0.05
        assert summit.distance_m <= radius_m
