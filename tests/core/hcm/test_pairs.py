"""The compiled pairs against the plain path."""

import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from core.geodesy import Point
from core.hcm import HcmEnd, compute_path
from core.hcm.pairs import HcmEnds, pair_fields_dbuv_m, survey_pairs
from core.methods import p1812
from core.propagation.p1812 import predict_between
from core.propagation.p1812_pairs import P1812Ends, profile_fields_dbuv_m, survey_profiles
from core.scenario import Site
from tests.support.registers import hills
from tests.support.terrains import flat, terrain_of

COUNT = 150


def random_sites(seed):
    """Pairs from 300 m to 100 km apart; some masts are so tall that the Fresnel zone is free."""
    rng = random.Random(seed)
    for _ in range(COUNT):
        lat, lon, reach = rng.uniform(47.05, 47.2), rng.uniform(13.05, 13.3), 0.003 * 230 ** rng.random()
        yield [
            Site(
                lat=lat + step * reach,
                lon=lon + step * reach * rng.random(),
                height_m=rng.choice([0.4, 2, 12.5, 40, 2500]),
                ground_m=rng.choice([None, None, 950.5]),
            )
            for step in (0, 1)
        ]


def as_arrays(ends):
    return HcmEnds(*np.array([(*e.place, e.height_m, e.ground_m, e.radius_km) for e in ends], float).T.copy())


@pytest.mark.parametrize(
    ("mhz", "rx_mhz", "time_pct"), [(35, 35, 10), (160, 160.02, 1), (600, 600.1, 10), (920, 920, 1)]
)
def test_hcm_agrees_in_both_directions(mhz, rx_mhz, time_pct):
    terrain, rng = hills(), random.Random(mhz)
    pairs = [[HcmEnd.of(site, rng.choice([0, 0, 0, 0.05])) for site in sites] for sites in random_sites(mhz)]
    ends = [as_arrays(side) for side in zip(*pairs, strict=True)]
    paths, how = survey_pairs(terrain, *ends), [np.full(COUNT, value) for value in (mhz, rx_mhz, time_pct)]
    for order, found in ((1, paths), (-1, paths.reversed())):
        fields, known = pair_fields_dbuv_m(found, *ends[::order], *how)
        plain = [
            replace(compute_path(terrain, *pair[::order], mhz, time_pct), rx_frequency_mhz=rx_mhz) for pair in pairs
        ]
        assert known.all() and 3 < sum(path.free_space and path.distance_km > 1 for path in plain) < COUNT / 2
        assert fields == approx([path.field_dbuv_m for path in plain], abs=0.01)


def test_an_obstacle_in_the_middle_of_a_long_path_is_seen():
    peaks = [HcmEnd(Point(lat, 13.5), 20, 2500) for lat in (47.05, 47.95)]
    ends, how = [as_arrays([peak]) for peak in peaks], (np.array([450.0]), np.array([450.0]), np.array([10]))
    ridge = terrain_of(lambda lat, lon: np.where(abs(lat - 47.55) < 0.005, 3000, 500))
    free, blocked = (pair_fields_dbuv_m(survey_pairs(t, *ends), *ends, *how)[0][0] for t in (flat(), ridge))
    assert free == approx(77 - 20 * np.log10(100.08), abs=0.01)
    assert blocked == approx(compute_path(ridge, *peaks, 450, 10).field_dbuv_m) and abs(blocked - free) > 0.1


@pytest.mark.parametrize(("mhz", "time_pct", "vertical"), [(35, 10, True), (160, 1, False), (920, 10, False)])
def test_p1812_agrees_in_both_directions(mhz, time_pct, vertical):
    terrain, pairs = hills(), list(random_sites(mhz))
    ends = [
        P1812Ends(*np.array([(s.lat, s.lon, s.height_m, s.ground_m) for s in side], float).T)
        for side in zip(*pairs, strict=True)
    ]
    how = (np.full(COUNT, value) for value in (float(mhz), time_pct, vertical))
    fields = profile_fields_dbuv_m(survey_profiles(terrain, *ends), *how)
    given = p1812.Conditions(mhz / 1000, time_pct, location_sigma_db=0, vertical=vertical)
    for order in (1, -1):
        plain = [predict_between(*pair[::order], terrain, given).field_dbuv_m(0) for pair in pairs]
        assert fields == approx(plain, abs=0.02)
