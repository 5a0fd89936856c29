"""The search along a line against single paths, and the bounds over unknown ground against hand arithmetic."""

import math

import numpy as np
import pytest
from affine import Affine
from pytest import approx

from core.border import search_line
from core.border.lines import Line
from core.border.search import path_bound_dbuv_m
from core.errors import UnknownTerrainError
from core.geodesy import Point
from core.hcm import HcmEnd
from core.hcm.path import trace
from core.methods import hcm
from core.methods.hcm_places import moved
from core.scenario import Station
from core.terrain import Terrain
from core.terrain.rasters import ArrayRaster
from tests.support.borders import hills_without, line_through
from tests.support.terrains import flat, heights, terrain_of

SOUTH = Point(47.1, 13.5)
KM = 180 / math.pi / 6371.29
YAGI = {"kind": "codes", "pattern_h": "035EA10", "pattern_v": "025EA05", "azimuth_deg": 180}


def station(radius_km=0, **fields):
    return HcmEnd.of(Station(**{"lat": SOUTH.lat, "lon": SOUTH.lon, "height_m": 75} | fields), radius_km)


def northwards(distance_km, *holes_km, ridge_m=0, tx=None):
    """To one point at 100 MHz, over a plain at 225 m with a ridge at 0.5 km and unknown stretches."""

    def ground_m(lat, lon):
        x_km = (lat - SOUTH.lat) / KM
        unknown = sum(((first < x_km) & (x_km < last) for first, last in holes_km), 0 * x_km)
        return np.where(unknown, np.nan, 225 + ridge_m * (abs(x_km - 0.5) < 0.25))

    return search_line(
        terrain_of(ground_m), tx or station(), line_through((SOUTH.lat + distance_km * KM, 13.5)), 100, 10
    )


def curve_dbuv_m(distance_km, height_m):
    return float(hcm.curves_dbuv_m(distance_km, height_m, 100, 10)) - 30


def test_ground_that_the_method_does_not_use_may_be_unknown():
    for found in (northwards(90, (26, 64)), northwards(90, (86, 95))):
        assert found.field_dbuv_m == approx(curve_dbuv_m(90, 75) + 7, abs=0.01)
        assert found.most_doubtful is None
    assert northwards(90, (86, 95), tx=station(**YAGI)).highest is None  # the elevation needs the far end


def test_the_bound_keeps_what_is_known_near_the_station():
    found = northwards(90, (70.07, 71), ridge_m=175, tx=station(**YAGI))
    nu = 0.649 * math.degrees(math.atan(100 / 300)) - 0.1
    clearance_db = 2.2 - 20 * math.log10(math.hypot(nu, 1) + nu)
    assert found.highest is None
    assert found.bound_dbuv_m == approx(curve_dbuv_m(90, 75) + clearance_db + 7, abs=0.01)
    assert found.most_doubtful.gap.startswith("70,1")


def test_without_the_near_ground_the_bound_takes_the_height_above_sea_level():
    assert northwards(30, (3, 4), ridge_m=175).bound_dbuv_m == approx(curve_dbuv_m(30, 300) + 3.5, abs=0.01)
    assert northwards(30, (15.4, 15.7), ridge_m=175).bound_dbuv_m == approx(curve_dbuv_m(30, 75) + 3.5, abs=0.01)
    assert northwards(8, (3, 4)).bound_dbuv_m == approx(curve_dbuv_m(8, 300), abs=0.01)


def test_the_bound_of_a_mobile_and_of_a_short_path():
    mobile = station(5, height_m=2, **YAGI)
    assert northwards(35, (-1, 40), tx=mobile).bound_dbuv_m == approx(curve_dbuv_m(30, 3), abs=0.01)
    assert northwards(0.5, (0.3, 1), tx=station(**YAGI)).bound_dbuv_m == approx(77 + 6.02, abs=0.01)


def test_a_fixed_station_needs_its_own_ground():
    with pytest.raises(UnknownTerrainError, match="Seehöhe eintragen"):
        northwards(20, (-1, 0.005))
    typed = northwards(20, (-1, 0.005), tx=station(ground_m=300))
    d_km = 647 / 3600 / KM  # 20 km are 647.48″
    assert typed.field_dbuv_m == approx(curve_dbuv_m(d_km, 150) + 7 * (d_km - 10) / 40)


def test_a_vertex_within_100_m_is_free_space_without_a_pattern_and_the_last_of_equals_wins():
    line = line_through((47.1002, 13.5), (47.1004, 13.5), (47.2, 13.5))
    found = search_line(flat(), station(**YAGI), line, 160, 10)
    assert (found.field_dbuv_m, found.highest.rx.place) == (approx(97), (47.1004, 13.5))


@pytest.mark.parametrize("tx", [station(), station(ground_m=900, **YAGI), station(4, height_m=2, **YAGI)])
@pytest.mark.parametrize("range_km", [0, 7])
def test_each_point_of_the_search_equals_its_single_path(tx, range_km):
    random = np.random.default_rng(8)
    terrain = hills_without(lambda lat, lon: (np.hypot(lat - 47.2, lon - 13.55) < 0.01) | (lat > 47.7))
    edges_km = [0.05, 0.99, 1.01, 9.99, 10.01, 14.99, 15.01, 15.99, 16.01, 25.05, 29.55, 29.65, 49.95, 50.05, 50.15]
    distances_km = np.r_[edges_km, random.uniform(0, 85, 200)]
    line = Line(*moved(SOUTH, random.uniform(-25, 25, len(distances_km)), distances_km))
    found = search_line(terrain, tx, line, 450, 1, 10, range_km)
    for start_lat, start_lon, lat, lon, field, bound in zip(
        *np.concatenate(found.fan.ends(found.vertices)), found.fields_dbuv_m, found.bounds_dbuv_m, strict=True
    ):
        path = trace(terrain, tx.at(start_lat, start_lon), HcmEnd(Point(lat, lon), 10), 450, 1, to_line=True)
        assert field == approx(path.field_dbuv_m, abs=1e-6, nan_ok=True)
        assert bound == approx(math.nan if path.known else path_bound_dbuv_m(path), abs=1e-6, nan_ok=True)
    assert 10 < np.isnan(found.fields_dbuv_m).sum() < 150


def test_a_dense_line_on_a_projected_raster_agrees_with_single_paths():
    """Such bundles project only a grid, so now and then a height is rounded the other way."""
    transform = Affine(50, 0, 400_000, 0, -50, 400_000)
    ground_m = heights(lambda y, x: 700 + 300 * np.sin(x / 900) * np.cos(y / 1300), transform, 1000, 600)
    terrain = Terrain(flat().info, [ArrayRaster(ground_m, transform, "EPSG:31287")])
    line = Line(np.full(200, 47.45), np.linspace(13.45, 13.55, 200))
    paths = (trace(terrain, station(), HcmEnd(Point(47.45, lon), 10), 160, 10, to_line=True) for lon in line.lon)
    errors_db = abs(
        search_line(terrain, station(), line, 160, 10).fields_dbuv_m - [path.field_dbuv_m for path in paths]
    )
    assert np.median(errors_db) < 1e-6 and errors_db.max() < 0.1
