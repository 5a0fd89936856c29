import random

import numpy as np
import pytest
from pytest import approx

from core.broadcast.areas import Areas, place_at, places_by_name, radius_m
from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.service import Broadcasters, sufficient_w
from core.geodesy import MapGrid, Point, box_around, destination
from core.office import Office
from core.places.listed import Place, places
from tests.support.broadcasts import aimed, broadcast, transmitter
from tests.support.terrains import HOME, flat, terrain_of
from tests.support.transmitters import case

INNSBRUCK = places_by_name(real=True)["Innsbruck"]


def network(*cases, area="auto", terrain=None):
    return Broadcasters(list(cases), terrain or flat(), Areas(area, real=True), [58] * len(cases))


def serve(net, km, people):
    place = Place("x", "", *destination(HOME, 0, km * 1000), people)
    return net.serve(place.point, place)


def test_places_need_their_own_area_class():
    rows = [serve(network(case()), 10, people) for people in (4999, 5000, 100_000)]
    assert [row.margin_db for row in rows] == approx([17.9, 5.9, -4.1], abs=0.01)
    assert [row.served for row in rows] == [True, True, False]
    assert rows[2].required_erp_dbkw == approx(4.1, abs=0.01)


def test_a_stated_class_holds_for_every_place():
    assert [serve(network(case(), area="town"), 10, people).needed_dbuv_m for people in (1, 100_000)] == [70, 70]


def test_a_transmitter_may_stand_on_a_place_s_centre():
    assert serve(network(case()), 0, 100_000).served


def test_an_unknown_path_leaves_an_unserved_place_open():
    terrain = terrain_of(lambda lat, lon: np.where(abs(lat - 47.7) < 0.01, np.nan, 500))
    net = network(case(), case(destination(HOME, 0, 30_000)), terrain=terrain)
    assert [serve(net, 10, people).served for people in (1, 100_000)] == [True, None]


def test_a_town_reaches_as_far_as_its_inhabitants_need():
    radius = 1000 * (INNSBRUCK.population / 4000 / np.pi) ** 0.5
    assert radius_m(INNSBRUCK) == approx(radius)
    classes = [Areas("auto", real=True).at(destination(INNSBRUCK.point, 0, share * radius)) for share in (0.98, 1.02)]
    assert classes == ["city", "rural"]


@pytest.mark.parametrize("real", [True, False])
def test_a_place_s_centre_is_its_own_even_within_a_larger_one(real):
    assert all(place_at(place.point, real=real).point == place.point for place in places(real=real))
    assert len(places_by_name(real=real)) == len(places(real=real))


def test_the_map_s_cells_have_the_class_of_their_centres():
    grid, areas = MapGrid.covering(box_around(INNSBRUCK.point, 9000), 150), Areas("auto", real=True)
    cells, rng = areas.map_surcharges_db(grid), random.Random(1)
    assert set(np.unique(cells)) == {0, 12, 22}
    for _ in range(400):
        row, col = rng.randrange(grid.rows), rng.randrange(grid.cols)
        assert cells[row, col] == {"rural": 0, "town": 12, "city": 22}[areas.at(HOME._make(grid.position(row, col)))]


def test_places_served_together_keep_their_order_and_their_own_answers():
    rng, net = random.Random(3), network(case(model="p1812"), case(destination(HOME, 80, 9000), erp_w=50))
    listed = [Place(str(i), "", *destination(HOME, rng.uniform(0, 360), rng.uniform(0, 7e4)), i**3) for i in range(60)]
    shares = []
    assert net.serve_places(listed, shares.append) == [net.serve(place.point, place) for place in listed]
    assert len(shares) > 3 and shares[-1] == 1
    assert net.serve_places([], shares.append) == []


def among(monkeypatch, listed, **fields):
    """In free space, 1 W gives 58 dBµV/m at 7000 / 794.3 = 8.813 km."""
    monkeypatch.setattr(BroadcastAssessment, "listed", listed)
    tx = transmitter(HOME, power_w=1, height_m=1000)
    usual = {"model": "diffraction", "radius_km": 12, "area": "rural", "rx_height_m": 500}
    return BroadcastAssessment(broadcast(tx, **usual | fields), flat(), Office())


@pytest.mark.parametrize("radius_km", [12, 9])
def test_a_town_counts_with_the_share_of_its_circle_whatever_the_map_s_radius(monkeypatch, radius_km):
    """12,566 people fill a circle of 1 km. A chord half a radius off the centre cuts 19.55 % off it."""
    towns = [Place(str(km), "", *destination(HOME, 40, 1000 * km), 12_566) for km in (7.5, 8.313, 9.313, 11)]
    study = among(monkeypatch, towns, radius_km=radius_km)
    assert [row.share_pct for row in study.places] == approx([100, 79, 19, 0], abs=2)
    assert [(row.served, row.partly) for row in study.places] == [
        (True, False),
        (False, True),
        (False, True),
        (False, False),
    ]
    assert study.inhabitants.served == approx(1.98 * 12_566, rel=0.015)
    # 90 % of a circle lie before a chord 0.687 radii behind its centre.
    assert study.places[2].demand.margin_db == approx(20 * np.log10(8.813 / 10.01), abs=0.05)


def test_a_hamlet_keeps_its_single_path(monkeypatch):
    hamlet = Place("Weiler", "", *destination(HOME, 40, 8800), 399)
    study = among(monkeypatch, [hamlet])
    assert study.places[0].at == study.network.serve(hamlet.point, hamlet) and study.inhabitants.served == 399


def test_a_tenth_of_a_decibel_moves_few_of_the_gaisberg_s_inhabitants(austria):
    def at(power_w):
        tx = transmitter(Point(47.805, 13.1125), height_m=30, power_w=power_w)
        scenario = aimed(broadcast(tx, radius_km=30), places_by_name(real=True)["Salzburg"].point)
        return BroadcastAssessment(scenario, austria, Office())

    served = np.array([at(50 * 10 ** (step / 100)).inhabitants.served for step in range(9)])
    assert (np.diff(served) >= 0).all() and (np.diff(served) < 0.03 * served[:-1]).all()
    assert "Salzburg nur teilweise versorgt" in at(55.4).verdict.sentence and at(55.4).verdict.status == "failed"
    needed_w = sufficient_w(10 * np.log10(55.4), at(55.4).named_place.demand.margin_db)
    assert [at(share * needed_w).verdict.status for share in (1, 0.98)] == ["passed", "failed"]


def test_the_guides_have_no_surcharge_and_dvbt2_follows_each_frequency():
    """54.3 + 20 log(474 / 650) = 51.56, and 54.82 at 690 MHz."""
    txs = transmitter(HOME, frequency_mhz=474), transmitter(destination(HOME, 90, 9000), frequency_mhz=690)
    scenario = broadcast(*txs, service="dvbt2", area="city", radius_km=3, distance_km=1, direction_deg=90)
    studies = [BroadcastAssessment(scenario.replace(distance_km=km), flat(), Office()) for km in (1, 8)]
    assert [study.receiver.needed_dbuv_m for study in studies] == approx([51.56, 54.82], abs=0.01)
    found = studies[0].service_map
    needs = (found.coverage.field_dbuv_m - found.margins_db())[found.inside]
    assert (needs.min(), needs.max()) == approx((51.56, 54.82), abs=0.01)
    dab = broadcast(*(tx.replace(frequency_mhz=200) for tx in txs), service="dab", area="city")
    study = BroadcastAssessment(dab, flat(), Office())
    assert study.receiver.needed_dbuv_m == study.reception.result.required_field_dbuv_m == 58
    assert not study.network.interfered and "Richtwert" in study.verdict.sentence


def test_a_seldom_field_is_not_called_service_without_a_warning():
    def warnings(**fields):
        return BroadcastAssessment(broadcast(transmitter(HOME), **fields), flat(), Office()).point_warnings

    assert "in 1\xa0% der Zeit" in warnings(time_pct=1)[0] and "an 10\xa0% der Orte" in warnings(location_pct=10)[0]
    assert warnings() == warnings(location_pct=95) == warnings(model="diffraction", time_pct=1) == []
