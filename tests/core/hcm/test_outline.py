import numpy as np
import pytest
from pytest import approx

from core.border import border_findings, border_readings, check_border
from core.border.findings import POLYGON
from core.hcm.outline import Outline
from core.methods.hcm_places import course, moved
from core.scenario import Station
from tests.support.borders import SQUARE, checked
from tests.support.terrains import HOME, flat


def mobiles_in(*ring, power_w=1):
    mobile = Station(lat=HOME.lat, lon=HOME.lon, height_m=2)
    return check_border(mobile, 880, power_w, False, flat(), 30, border=SQUARE, outline=Outline((ring,)))


@pytest.mark.parametrize("seed", range(5))
def test_no_point_of_the_edge_is_nearer(seed):
    rng = np.random.default_rng(seed)
    corners = rng.uniform((47, 13), (47.5, 14), (6, 2))
    edge = np.concatenate(np.linspace(corners, np.roll(corners, 1, axis=0), 5000)).T
    places = moved((47.25, 13.5), rng.uniform(0, 360, 20), rng.uniform(50, 200, 20))
    found_km = course(Outline((tuple(map(tuple, corners)),)).nearest(*places), places)[0]
    assert found_km == approx([course(place, edge)[0].min() for place in zip(*places, strict=True)], abs=0.002)


def test_a_place_inside_is_its_own_nearest_but_one_in_a_hole_is_not():
    outline = Outline(
        (((47, 13), (48, 13), (48, 14), (47, 14)), ((47.4, 13.2), (47.6, 13.2), (47.6, 13.8), (47.4, 13.8)))
    )
    lat, lon = outline.nearest(np.array([47.1, 47.45]), np.array([13.5, 13.5]))
    assert [*lat, *lon] == approx([47.1, 47.4, 13.5, 13.5], abs=1e-4)


def test_corners_in_one_place_are_that_place():
    assert np.ravel(Outline((((47, 13),) * 3,)).nearest(np.array([48.0]), np.array([14.0]))) == approx([47, 13])


def test_a_round_polygon_gives_the_circles_fields():
    ring = zip(*(v.tolist() for v in moved(HOME, np.arange(0.0, 360, 2), 8)), strict=True)
    polygon, circle = mobiles_in(*ring), checked(flat(), radius_km=8, height_m=2)
    for code in ("CZ", "DE", "IT"):
        ours, theirs = polygon.neighbour(code), circle.neighbour(code)
        assert ours.at_border.field_dbuv_m == approx(theirs.at_border.field_dbuv_m, abs=0.1)
        assert ours.at_range.field_dbuv_m == approx(theirs.at_range.field_dbuv_m, abs=0.1)
    assert POLYGON in border_readings(polygon) and POLYGON not in border_readings(circle)


def test_a_polygon_over_the_border_is_told_a_distance_that_spares_the_coordination():
    over = mobiles_in((47.45, 13.5), (47.45, 13.51), (47.75, 13.5))
    assert over.coordinate_with == ("CZ",) and over.at_border.field_dbuv_m == approx(97)  # free space at 100 m
    assert "vor der Grenze endet" in border_findings(over)[0].remedy
    for nearer_km, answer in ((0, "no"), (0.3, "yes")):
        tip = 47.7 - (over.uncoordinated_distance_km - nearer_km) / 111.2
        assert mobiles_in((47.45, 13.5), (47.45, 13.51), (tip, 13.5)).coordination == answer
