import random

import numpy as np
import pytest
from pytest import approx

from core.broadcast import compute_broadcast
from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.compute import compute_reception
from core.broadcast.notes import transmitter_warnings
from core.errors import InputError
from core.geodesy import destination
from core.office import Office
from core.scenario import BroadcastCase, BroadcastScenario, Transmitter
from tests.support.terrains import HOME, flat, terrain_of

EXAMPLE = BroadcastCase(service="fm_stereo", power_w=5000, gain_dbd=8, height_m=100, distance_km=40)


def on_terrain(**fields):
    tx = Transmitter(lat=HOME.lat, lon=HOME.lon, height_m=50, ground_m=550, power_w=5000, gain_dbd=8, frequency_mhz=98)
    return BroadcastScenario(**{"transmitters": (tx,), "service": "fm_stereo", "distance_km": 40} | fields)


def test_kathreins_first_example():
    result = compute_broadcast(EXAMPLE)
    assert (result.free_space_dbuv_m, result.extra_loss_db, result.field_dbuv_m) == approx(
        (89.85, 25, 64.85), abs=0.005
    )
    assert result.horizon_km == approx(54.247, abs=0.001)


def test_kathreins_second_example():
    result = compute_broadcast(EXAMPLE.replace(area="town", height_m=200, distance_km=60))
    assert result.free_space_erp_dbkw == approx(-13.4, abs=0.07)
    assert (result.required_erp_dbkw, result.required_gain_dbd) == approx((22.661, 15.671), abs=0.001)


def test_bands_iv_and_v_lose_5_db_more():
    losses_db = [compute_broadcast(EXAMPLE.replace(service=name)).extra_loss_db for name in ("tv_3", "tv_4", "tv_5")]
    assert losses_db == [25, 30, 30]


@pytest.mark.parametrize(("height_m", "distance_km", "loss_db"), [(20, 40, 32), (2000, 40, 5), (100, 3, 11)])
def test_edge_values_hold_with_a_warning(height_m, distance_km, loss_db):
    result = compute_broadcast(EXAMPLE.replace(height_m=height_m, distance_km=distance_km))
    assert (result.extra_loss_db, len(result.warnings)) == (loss_db, 1)


def test_no_result_beyond_200_km():
    with pytest.raises(InputError, match="200 km"):
        compute_broadcast(EXAMPLE.replace(distance_km=200.1))


def test_the_needed_power_or_gain_leaves_no_margin():
    rng = random.Random(3)
    for _ in range(50):
        case = EXAMPLE.replace(
            height_m=rng.uniform(200, 1500), distance_km=rng.uniform(8, 60), loss_db=rng.uniform(0, 3)
        )
        result = compute_broadcast(case)
        assert compute_broadcast(case.replace(power_w=result.required_power_w)).margin_db == approx(0, abs=1e-9)
        assert compute_broadcast(case.replace(gain_dbd=result.required_gain_dbd)).margin_db == approx(0, abs=1e-9)


def test_on_terrain_the_table_takes_the_effective_height():
    reception = compute_reception(on_terrain(min_field_dbuv_m=64.85), flat())
    assert (reception.result.table_height_m, reception.result.field_dbuv_m) == approx((100, 64.85), abs=0.005)
    assert reception.reach == (approx(40, abs=0.02), "")


def test_the_range_is_open_where_the_terrain_ends():
    terrain = terrain_of(lambda lat, lon: np.where(lat > 47.7, np.nan, 500))
    assert compute_reception(on_terrain(distance_km=15), terrain).reach == (approx(22.2, abs=0.15), ">")


def test_a_frequency_outside_the_service_is_named():
    assert transmitter_warnings(on_terrain()) == []
    assert "TV Band IV" in transmitter_warnings(on_terrain(service="tv_4"))[0]


def test_the_strongest_transmitter_answers_for_the_receiving_point():
    weak = on_terrain().transmitters[0].replace(power_w=1)
    lat, lon = destination(HOME, 0, 20_000)
    study = BroadcastAssessment(
        on_terrain(transmitters=(weak, weak.replace(lat=lat, lon=lon, power_w=5000))), flat(), Office()
    )
    assert study.receiver.transmitter == 1
    assert study.reception.result.field_dbuv_m == approx(89.85 + 6.02 - 19, abs=0.01)


def test_the_table_says_that_it_ignores_the_receiver_s_height():
    assert "Empfangshöhe" in compute_broadcast(EXAMPLE.replace(rx_height_m=1.5)).warnings[0]
