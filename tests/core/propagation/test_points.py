"""Many points at once get what each one's single path gives."""

import math
import random

import numpy as np
import pytest

from core.errors import UnknownTerrainError
from core.geodesy import destination
from core.propagation import MODELS
from core.propagation.base import Model
from core.propagation.fan import fan_to
from core.propagation.points import fields_at, path_near
from core.terrain.practice import practice_terrain
from tests.support.broadcasts import PATSCHERKOFEL
from tests.support.terrains import HOME, flat, terrain_of
from tests.support.transmitters import case

BEAM = {"kind": "beam", "azimuth_deg": 70, "elevation_deg": -4, "beamwidth_v_deg": 12}
VARIANTS = [
    {},
    {"time_pct": 1, "frequency_mhz": 650, "height_m": 300, **BEAM},
    {"time_pct": 10, "location_pct": 95, "clutter_m": 12, "rx_height_m": 1.5, "height_m": 0.5, "ground_m": 1500},
]


def single(site, point, terrain):
    try:
        return MODELS[site.model].field_dbuv_m(path_near(site, point, terrain))
    except UnknownTerrainError:
        return math.nan


def compared(site, terrain, most_km):
    rng = random.Random(7)
    distances_m = [0, 30, 240, 299, 399.9, 400.1, 999, 1000, 2000, 10_000]
    distances_m += [1000 * most_km * rng.random() ** 2 for _ in range(60)]
    points = tuple(destination(site.point, rng.uniform(0, 360), distance_m) for distance_m in distances_m)
    found_km, fields = map(list, zip(*fields_at(terrain, site, points), strict=True))
    assert found_km == pytest.approx([distance_m / 1000 for distance_m in distances_m], abs=1e-6)
    assert fields == pytest.approx([single(site, point, terrain) for point in points], abs=1e-6, nan_ok=True)
    alone = [fields_at(terrain, site, (point,))[0][1] for point in points[::5]]
    np.testing.assert_equal(alone, fields[::5])
    return fields


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("changes", VARIANTS)
class TestAsSinglePaths:
    def test_in_hills(self, model, changes):
        terrain = practice_terrain()
        assert np.isfinite(compared(case(terrain.centre, model=model, **changes), terrain, 30)).all()

    def test_on_a_plain(self, model, changes):
        assert np.isfinite(compared(case(model=model, **changes), flat(), 30)).all()

    def test_in_the_alps(self, austria, model, changes):
        fields = compared(case(PATSCHERKOFEL, model=model, **changes), austria, 280)
        assert sum(field is not None and math.isfinite(field) for field in fields) > 40


@pytest.mark.parametrize("model", MODELS)
def test_unknown_ground_hides_what_lies_behind_it(model):
    terrain = terrain_of(lambda lat, lon: np.where(abs(lat - HOME.lat - 0.05) < 0.01, np.nan, 500))
    assert 3 < np.isnan(compared(case(model=model), terrain, 40)).sum() < 35
    assert np.isnan(compared(case(HOME._replace(lat=HOME.lat + 0.05), model=model), terrain, 40)).all()


def test_the_table_ends_where_kathrein_s_does(austria):
    far = destination(PATSCHERKOFEL, 82, 330_000)
    assert fields_at(austria, case(PATSCHERKOFEL, model="table"), (far,))[0][1] is None


@pytest.mark.parametrize("name", MODELS)
def test_a_model_without_a_way_of_its_own_goes_path_by_path(name):
    terrain = practice_terrain()
    points = tuple(destination(terrain.centre, 50 * step, 4000 * step) for step in (1, 2, 500, 3))
    fan = fan_to(case(terrain.centre, model=name), points, terrain)
    assert fan.ground.known.tolist() == [True, True, False, True]
    assert Model.fields_dbuv_m(MODELS[name], fan) == pytest.approx(MODELS[name].fields_dbuv_m(fan), abs=1e-6)
