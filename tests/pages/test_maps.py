import numpy as np

from core.geodesy import Point, box_around
from core.terrain import Terrain
from core.terrain.model import TerrainInfo
from pages.ui.maps.scene import Scene

REAL = Terrain(TerrainInfo("files", "leer", "0", ""), [])


def around(lat, lon):
    return Scene(REAL, box_around(Point(lat, lon), 8000))


def test_a_map_near_the_border_draws_it_with_its_credit():
    """The border crosses the road from Retz to Znojmo at 48.776° N, 16.005° E."""
    retz = around(48.756, 15.952)
    assert {shape.tooltip for shape in retz.all_shapes()} == {"Staatsgrenze: Tschechien"}
    points = np.vstack([shape.points for shape in retz.all_shapes()])
    assert np.abs(points - [48.776, 16.005]).max(axis=1).min() < 0.02
    assert "OpenStreetMap (ODbL)" in retz.credit()


def test_a_map_far_inland_has_neither():
    leoben = around(47.38, 15.09)
    assert leoben.all_shapes() == [] and "OpenStreetMap" not in leoben.credit()
