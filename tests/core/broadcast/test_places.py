from pytest import approx

from core.broadcast.places import serve_places
from core.coverage import compute_coverage
from core.geodesy import destination
from core.terrain.places import Place
from tests.support.terrains import HOME, flat
from tests.support.transmitters import case


def test_places_need_their_own_area_class():
    near = [
        Place("x", "", *destination(HOME, 0, km * 1000), people)
        for km, people in ((10, 4999), (10, 5000), (10, 100_000), (25, 1))
    ]
    rows = serve_places(compute_coverage([case()], flat()), near, 58)
    assert [row.margin_db for row in rows] == approx([17.9, 5.9, -4.1], abs=0.1)
    assert rows[2].required_erp_dbkw == approx(4.1, abs=0.1)
