import numpy as np
import pytest
from pytest import approx

from core.methods.anlage2 import Section, diffraction_loss_db, earth_bulge_m, fresnel_radius_m


def test_zone_and_bulge_use_the_printed_constants():
    assert fresnel_radius_m(5000, 10_000, 100e6) == approx(1.73e4 * 0.005)
    assert earth_bulge_m(np.array([17_000]), 34_000) == approx([17])


@pytest.mark.parametrize(
    ("nu", "loss_db"), [(-3, -1.26), (-1, -1.26), (0, 6.4), (0.75, 12.4206), (23.92, 40), (24, 40)]
)
def test_diffraction_loss(nu, loss_db):
    assert diffraction_loss_db(nu) == approx(loss_db, abs=1e-3)


def test_two_ridges_meet_in_one_substitute_obstacle():
    x_m = np.array([0.0, 200, 400, 600, 800])
    ground_m = np.array([0, 20, 0, 40, 0]) - earth_bulge_m(x_m, 800)
    obstacle = Section(x_m, ground_m, 0, 0, 450e6).obstacle()
    assert (obstacle.a_m, obstacle.h_m) == approx((800 * 0.2 / 0.3, 0.1 * 800 * 0.2 / 0.3))
