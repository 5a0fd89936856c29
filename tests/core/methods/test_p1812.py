"""P.1812 against hand arithmetic, and what must hold on any profile. The reference cases run through the command."""

import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

from core.methods import p1812
from core.methods.p1812 import Conditions
from core.methods.p1812_diffraction import knife_edge_db
from tests.support.profiles import random_conditions, random_profile


def predict(ground_m, tx_height_m, rx_height_m, given):
    return p1812.predict(
        np.arange(len(ground_m)) / 10, np.array(ground_m, float), tx_height_m, rx_height_m, 47.5, given
    )


def random_paths(count):
    rng = np.random.default_rng(1812)
    for _ in range(count):
        heights_m = 10 ** rng.uniform(0, 2.7, 2)
        yield random_profile(rng, int(10 ** rng.uniform(0.7, 3.4))), *heights_m, random_conditions(rng)


def test_the_inverse_normal_distribution():
    for share in (0.01, 0.05, 0.3, 0.5, 0.7, 0.99):
        assert p1812.inverse_normal(share) == approx(-NormalDist().inv_cdf(share), abs=5e-4)


def test_a_knife_edge_on_the_line_takes_6_db():
    assert knife_edge_db(0) == approx(6.9 + 20 * math.log10(1.004988 - 0.1), abs=1e-4)
    assert knife_edge_db(-0.78) == 0 and knife_edge_db(-0.779) == approx(0, abs=0.02)


def test_high_masts_see_free_space():
    losses = predict([0] * 101, 500, 500, Conditions(1))
    assert losses.horizons.line_of_sight and losses.ruling == "free_space"
    assert losses.basic_db == approx(92.4 + 20, abs=0.001)
    assert losses.field_dbuv_m(30) == approx(106.96 - 20, abs=0.001)


def test_a_ridge_by_hand():
    """At 5 of 10 km it stands 200 + 500 · 25 / 8405.4 − 100 = 101.487 m over the line; λ is 0.2998 m."""
    losses = predict([0] * 50 + [200] + [0] * 50, 100, 100, Conditions(1))
    seen, edge = losses.horizons, losses.median.terrain
    assert (seen.line_of_sight, seen.tx_km, seen.rx_km) == (False, 5, 5)
    assert seen.tx_mrad == seen.rx_mrad == approx(1000 * math.atan(0.02 - 5 / 16_810.9), abs=1e-4)
    assert edge.nu == approx(101.487 * math.sqrt(0.02 / (0.2998 * 25)), abs=1e-4)
    assert edge.knife_edge_db == approx(27.23, abs=0.01)
    assert losses.diffraction_db == approx(27.23 + (1 - math.exp(-27.23 / 6)) * 10.2, abs=0.01)
    assert losses.ruling == "diffraction"


def test_far_over_a_plain_scatter_rules_and_for_short_times_ducting():
    assert predict([0] * 3001, 30, 10, Conditions(0.6)).ruling == "troposcatter"
    assert predict([0] * 3001, 30, 10, Conditions(0.6, time_pct=1)).ruling == "ducting"


def test_under_250_m_only_free_space_counts():
    losses = p1812.predict(np.linspace(0, 0.24, 5), np.array([0, 90, 90, 90, 0.0]), 80, 10, 47, Conditions(0.1, 1, 99))
    assert losses.basic_db == approx(92.4 - 20 + 20 * math.log10(0.25)) and losses.ruling == "free_space"


@pytest.mark.parametrize(
    ("rx_height_m", "changes", "sigma_db"),
    [
        (10, {}, 0),
        (5, {}, 0.544 * 3.6308 / 2),
        (10, {"clutter_m": 12}, 0.544 * 3.6308),
        (30, {"location_sigma_db": 5.5}, 5.5),
    ],
)
def test_95_percent_of_the_locations_cost_1_645_sigma(rx_height_m, changes, sigma_db):
    median, most = (predict([0] * 301, 30, rx_height_m, Conditions(1, 50, share, **changes)) for share in (50, 95))
    assert most.basic_db - median.basic_db == approx(1.645 * sigma_db, abs=0.005)


def test_swapping_the_ends_changes_nothing():
    for ground_m, tx_m, rx_m, given in random_paths(150):
        given = replace(given, location_sigma_db=3)  # the default depends on which antenna receives
        there, back = predict(ground_m, tx_m, rx_m, given), predict(ground_m[::-1], rx_m, tx_m, given)
        assert there.basic_db == approx(back.basic_db, abs=1e-6)


def test_a_rarer_time_or_fewer_locations_never_lose_more():
    for ground_m, tx_m, rx_m, given in random_paths(80):
        by_time = [predict(ground_m, tx_m, rx_m, replace(given, time_pct=p)).basic_db for p in (1, 2, 5, 10, 30, 50)]
        by_place = [predict(ground_m, tx_m, rx_m, replace(given, location_pct=p)).basic_db for p in (1, 50, 99)]
        assert np.diff(by_time).min() > -1e-6 and np.diff(by_place).min() >= 0


def test_raising_the_whole_land_changes_nothing():
    for ground_m, *rest in random_paths(50):
        assert predict(ground_m + 1500, *rest).basic_db == approx(predict(ground_m, *rest).basic_db, abs=1e-5)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "given", [Conditions(0.03, 1, vertical=True), Conditions(6, 50), Conditions(6, 1, delta_n=100)]
)
@pytest.mark.parametrize("steps", [4, 400, 30_000])
def test_nothing_overflows_between_the_highest_walls(given, steps):
    losses = predict([-500, *[9000] * (steps - 1), -500], 0, 0, given)
    assert losses.free_space_db < losses.basic_db < losses.ducting.loss_db < math.inf


def test_an_antenna_on_the_ground_counts_as_1_m_high():
    assert predict([0] * 50, 0, 0.2, Conditions(0.1)).basic_db == predict([0] * 50, 1, 1, Conditions(0.1)).basic_db
