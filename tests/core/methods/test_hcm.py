"""The HCM method's parts against hand arithmetic and its tables."""

import math

import numpy as np
import pytest
from pytest import approx

from core.datafiles import read_csv
from core.methods import hcm, hcm_places


def tabulated(name, frequency_mhz, distance_km, height):
    wanted = [str(frequency_mhz), "10", str(distance_km)]
    return float(next(row[height] for row in read_csv(name) if list(row.values())[:3] == wanted))


def test_places_are_rounded_as_in_the_program():
    assert hcm_places.nearest(np.array([-1.5, 0.5, 2.49])).tolist() == [-1, 1, 2]
    assert hcm_places.whole_seconds(47.00015) == approx(47 + 1 / 3600, abs=1e-12)
    assert hcm_places.ground_coordinate(47.75) == approx(47 + 2699 / 3600, abs=1e-12)
    assert hcm_places.ground_coordinate(-20.25) == approx(-21 + 2699 / 3600, abs=1e-12)


def test_the_sphere():
    assert hcm_places.course((0, 0), (0, 1)) == approx((6371.29 * math.pi / 180, 90))
    assert hcm_places.course((47, 13), hcm_places.moved((47, 13), 301, 456)) == approx((456, 301))


def test_a_line_is_cut_into_parts_of_at_most_100_m():
    lat, lon = hcm_places.densified(np.array([47, 47, 47.002]), np.array([13.0, 13, 13]))  # 0 m, then 222 m
    assert lat == approx([47, 47 + 0.002 / 3, 47 + 0.004 / 3, 47.002]) and lon == approx(13)


def test_which_points_count():
    assert hcm.mean_points(149, 14.95)[[0, -1]].tolist() == [10, 149]
    assert hcm.mean_points(30, 3.01)[[0, -1]].tolist() == [2, 30]
    assert hcm.clearance_points(159, 15.95)[-1] == 158 and hcm.clearance_points(160, 16)[-1] == 160
    assert len(hcm.roughness_points(499, 49.9)) == 410 and len(hcm.roughness_points(3000, 300)) == 412
    assert hcm.roughness_levels_m(np.arange(1.0, 26)[::-1]) == (3, 22)


def test_corrections_blend_with_a_product():
    at_100 = 9.1 - 6.9 - 20 * math.log10(math.hypot(1.198, 1) + 1.198)
    at_600 = 13.1 - 6.9 - 20 * math.log10(math.hypot(3.084, 1) + 3.084)
    assert hcm.clearance_correction_db(2, 8, 600) == approx((at_100 + (at_600 - at_100) * math.log10(6) ** 2) / 2)
    assert hcm.clearance_correction_db(np.array([-3, 60]), 20, 100).tolist() == [0, -32]
    assert hcm.roughness_correction_db(100, np.array([10, 30, 70, 150, 300]), 100) == approx([0, 2.5, 5, 4, 3])
    assert hcm.roughness_correction_db(np.array([0, 900]), 60, 100) == approx([-7, 19])


def test_the_curves_at_and_between_their_nodes():
    assert hcm.curves_dbuv_m(20, 75, 2000, 10) == approx(tabulated("hcm_land_2000.csv", 2000, 20, "h75_m"))
    corners = [tabulated("p1546_land.csv", f, d, h) for f in (100, 600) for d in (20, 25) for h in ("h75_m", "h150_m")]
    assert hcm.curves_dbuv_m(500**0.5, 75 * 2**0.5, 60_000**0.5, 10) == approx(np.mean(corners))


def test_under_10_m_the_curve_shifts_by_the_horizon():
    def at_10_m(distance_km):
        return hcm.curves_dbuv_m(distance_km, 10, 160, 10)

    horizon_10_km = 4.1 * 10**0.5
    assert hcm.curves_dbuv_m(20, 4, 160, 10) == approx(at_10_m(horizon_10_km + 20 - 8.2))
    assert hcm.curves_dbuv_m(5, 4, 160, 10) == approx(at_10_m(horizon_10_km) + at_10_m(5) - at_10_m(8.2))


@pytest.mark.parametrize("frequency_mhz", [29.7, 47, 87.5, 160, 399.9, 470, 925])
def test_no_ground_gives_more_than_the_bound(frequency_mhz):
    random = np.random.default_rng(round(frequency_mhz))
    d_km, antenna_m = np.exp(random.uniform(-2, 6.9, 5000)), np.exp(random.uniform(0, 8.3, 5000))
    effective_m = hcm.effective_height_m(antenna_m, antenna_m * random.uniform(0, 1.5, 5000))
    corrections_db = hcm.clearance_correction_db(random.normal(0, 3, 5000), d_km, frequency_mhz)
    corrections_db -= hcm.roughness_correction_db(random.exponential(40, 5000), d_km, frequency_mhz)
    for time_pct in (1, 10):
        fields = hcm.field_dbuv_m(d_km, hcm.curve_height_m(effective_m, 10), corrections_db, frequency_mhz, time_pct)
        bounds = hcm.bound_dbuv_m(d_km, antenna_m, np.nan, np.nan, 10, frequency_mhz, time_pct, mobile=False)
        assert (fields <= bounds + 1e-9).all()
