import pytest
from pytest import approx

from core.methods import bfv


@pytest.mark.parametrize(
    ("loss_db", "priority", "power_w"),
    [(107, False, 0.1), (107.01, False, 0.3), (117, False, 1), (122, False, 3), (122.01, False, 6), (103, True, 1)],
)
def test_link_power(loss_db, priority, power_w):
    assert bfv.max_link_power_w(loss_db, 450, priority=priority) == power_w


@pytest.mark.parametrize(
    ("height_m", "correction_db", "frequency_mhz", "digital", "priority", "erp_w"),
    [
        (50, 0, 160, False, False, 9),
        (50, 10, 300, False, False, 25),
        (50, 0, 300.1, False, False, 50),
        (-200, 0, 450, True, False, 100),
        (5000, 0, 80, False, True, 0.1 * 10**0.6),
        (110, 1, 80, True, True, 10),
    ],
)
def test_erp_limit(height_m, correction_db, frequency_mhz, digital, priority, erp_w):
    limit = bfv.erp_limit(height_m, correction_db, frequency_mhz, digital=digital, priority=priority)
    assert 10 ** (limit.max_erp_dbw / 10) == approx(erp_w)


def test_values_by_band():
    assert [bfv.nominal_range_km(mhz) for mhz in (47, 50, 80, 100, 451.3, 460, 920)] == [35, 30, 25, None, 20, 18, 10]
    assert [bfv.border_field_dbuv_m(mhz) for mhz in (35, 60, 80, 160, 390, 450, 920)] == [0, None, 6, 12, 18, 20, 26]
    assert [bfv.link_antenna_limits(mhz) for mhz in (35, 80, 403, 920)] == [None, (4, 140), None, (13, 50)]
    assert bfv.protected_field_dbuv_m(160, digital=False, priority=True) == 26
    assert bfv.protected_field_dbuv_m(390, digital=True, priority=True) == 37
    assert bfv.protected_field_dbuv_m(160, digital=True, priority=False) is None


def test_no_nominal_range_between_the_bands():
    assert [bfv.nominal_range_km(mhz) for mhz in (200, 403, 900)] == [None] * 3
    assert [bfv.default_distance_km(mhz) for mhz in (100, 200, 403, 900)] == [None, 20, 20, 10]


def test_ranges_beyond_the_border():
    assert [bfv.border_range_km(mhz) for mhz in (35, 60, 80, 160, 390, 450, 920)] == [100, None, 100, 80, 50, 50, 30]


def test_mobiles_may_radiate_less_above_10_m():
    assert [bfv.max_mobile_erp_w(mhz, 10) for mhz in (35, 160, 200, 390, 450, 875)] == [6, 6, None, 12, 12, 25]
    assert [bfv.max_mobile_erp_w(mhz, 10.1) for mhz in (160, 200, 875)] == [1, None, 1]
