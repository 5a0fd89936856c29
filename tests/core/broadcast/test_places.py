import random

import numpy as np
import pytest
from pytest import approx

from core.broadcast.areas import Areas, place_at, places_by_name, radius_m
from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.service import Broadcasters
from core.geodesy import MapGrid, box_around, destination
from core.office import Office
from core.places.listed import Place, places
from tests.support.broadcasts import broadcast, transmitter
from tests.support.terrains import HOME, flat, terrain_of
from tests.support.transmitters import case

INNSBRUCK = places_by_name(real=True)["Innsbruck"]


def network(*cases, area="auto", terrain=None):
    return Broadcasters(list(cases), terrain or flat(), Areas(area, real=True), 58)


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


def test_of_two_places_in_one_cell_the_map_shows_the_larger(monkeypatch):
    centre = destination(HOME, 0, 2000)
    monkeypatch.setattr(
        BroadcastAssessment, "listed", [Place("Stadt", "", *centre, 9000), Place("Weiler", "", *centre, 50)]
    )
    study = BroadcastAssessment(
        broadcast(transmitter(HOME, power_w=1), model="diffraction", radius_km=3), flat(), Office()
    )
    assert [row.served for row in study.places] == [False, True]
    assert not study.service_map.served[study.service_map.coverage.grid.cell_at(*centre)]


def test_a_seldom_field_is_not_called_service_without_a_warning():
    def warnings(**fields):
        return BroadcastAssessment(broadcast(transmitter(HOME), **fields), flat(), Office()).point_warnings

    assert "in 1\xa0% der Zeit" in warnings(time_pct=1)[0] and "an 10\xa0% der Orte" in warnings(location_pct=10)[0]
    assert warnings() == warnings(location_pct=95) == warnings(model="diffraction", time_pct=1) == []
