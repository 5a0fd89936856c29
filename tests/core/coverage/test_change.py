import numpy as np
from pytest import approx

from core.coverage.change import KEPT, LOST, UNKNOWN, WON, ServedArea, area_change
from core.geodesy import MapGrid, bearings, box_around, destination
from tests.support.terrains import HOME


def disc(centre, served_km, known_km, cell_m=150):
    grid = MapGrid.covering(box_around(centre, 1000 * known_km), cell_m)
    distance_km = bearings(centre, *grid.position(*np.indices((grid.rows, grid.cols))))[1] / 1000
    return ServedArea(grid, distance_km <= served_km, (distance_km > served_km) & (distance_km <= known_km))


def areas_km2(before, after):
    change = area_change(before, after)
    return [change.area_km2(kind) for kind in (KEPT, WON, LOST, UNKNOWN)]


def test_two_discs_one_radius_apart_on_different_grids():
    lens_km2 = 25 * (2 * np.pi / 3 - 3**0.5 / 2)
    rest_km2 = 25 * np.pi - lens_km2
    found = areas_km2(disc(HOME, 5, 12), disc(destination(HOME, 60, 5000), 5, 12, 140))
    assert found == approx([lens_km2, rest_km2, rest_km2, 0], rel=0.01)


def test_what_the_other_map_does_not_reach_is_neither_won_nor_lost():
    assert areas_km2(disc(HOME, 4, 5), disc(HOME, 8, 9)) == approx(np.pi * np.array([16, 9, 0, 39]), rel=0.015)
