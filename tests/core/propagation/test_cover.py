"""Ground cover in the three forms of P.1812: on one path, in a fan, and along radials."""

import random
import re

import numpy as np
import pytest
from pytest import approx

from core.coverage import compute_coverage
from core.geodesy import destination
from core.methods import p1812
from core.propagation import MODELS
from core.propagation.p1812 import losses_on, path_cover_warnings
from core.propagation.p1812_radials import P1812Radials
from core.propagation.paths import Paths, path_to
from core.propagation.points import fields_at, path_near
from core.terrain.practice import practice_terrain
from tests.support.agreement import differences_db
from tests.support.covers import with_worldcover
from tests.support.terrains import HOME, flat
from tests.support.transmitters import case

MODEL = MODELS["p1812"]
LOW = {"model": "p1812", "rx_height_m": 3, "location_pct": 95, "time_pct": 10, "frequency_mhz": 450}
ITU_PROFILES = [
    "b2iseac_rural_land_10km",
    "rburg",
    "rburg_rural_with_clutter",
    "rburg_urban_with_clutter",
    "rburg_urban_with_clutter_vertical",
]


def block(rows, name):
    marks = [index for index, row in enumerate(rows) if row[0].lower().endswith(f" of {name}}}")]
    return [row for row in rows[marks[0] + 1 : marks[1]] if row[0][:1].isdigit() and len(row) > 3]


@pytest.mark.parametrize("name", ITU_PROFILES)
def test_itu_s_validation_profiles_agree(shared, name):
    rows = [line.split(",") for line in (shared / "itu-profiles" / f"{name}.csv").read_text("latin-1").splitlines()]

    def stated(start):
        return float(next(row[1] for row in rows if row[0].startswith(start)))

    x_km, ground_m, _, cover_m = np.array([row[:4] for row in block(rows, "profile")], float).T
    climate = {"delta_n": stated("Average annual values dN"), "n0": stated("Average annual sea-level")}
    cases = block(rows, "measurements")
    assert cases
    for row in cases:
        given = p1812.Conditions(float(row[0]) / 1000, float(row[14]), vertical=row[4] == "2", **climate)
        lat = (stated("Tx LAT") + stated("Rx LAT")) / 2
        losses = p1812.predict(x_km, ground_m, float(row[1]), float(row[3]), lat, given, cover_m)
        assert losses.basic_db == approx(float(row[17]), abs=0.05)


def test_a_forest_everywhere_is_the_same_as_one_typed_height(tmp_path):
    point, forest = destination(HOME, 40, 9000), with_worldcover(flat(), tmp_path, lambda lat, lon: 10)
    typed = MODEL.field_dbuv_m(path_to(case(clutter_m=15, **LOW), point, flat()))
    assert MODEL.field_dbuv_m(path_to(case(**LOW), point, forest)) == approx(typed)
    assert typed < MODEL.field_dbuv_m(path_to(case(**LOW), point, flat())) - 5


def test_a_fan_agrees_with_single_paths(tmp_path):
    terrain, rng = with_worldcover(practice_terrain(), tmp_path), random.Random(2)
    site = case(terrain.centre, **LOW)
    points = tuple(destination(site.point, rng.uniform(0, 360), rng.uniform(100, 45_000)) for _ in range(40))
    single = [MODEL.field_dbuv_m(path_near(site, point, terrain)) for point in points]
    assert [field for _, field in fields_at(terrain, site, points)] == approx(single, abs=1e-5)


@pytest.mark.parametrize("first", [0, 60])
@pytest.mark.parametrize("seed", range(4))
def test_radials_agree_with_single_paths_at_each_time_percentage(seed, first):
    rng = np.random.default_rng(seed)
    ground_m = (500 + np.cumsum(rng.normal(0, 3 * seed, 400))).astype("float32")
    cover_m = np.repeat(rng.choice([0, 0, 15, 20], 100), 4).astype("float32")
    given = p1812.Conditions(0.2, location_pct=90)
    paths = Paths(HOME, 60.0, float(ground_m[0]) + 60, 200.0, 5.0, 39_800, "p1812", given)
    loss_db, _ = P1812Radials(paths, (50, 1), first).losses(ground_m[None], cover_m[None])
    for end in range(max(first, 5), 400, 13):
        profile = np.arange(end + 1) / 10, ground_m[: end + 1].astype(float), 60, 5, HOME.lat
        for at_time_db, time_pct in zip(loss_db, (50, 1), strict=True):
            single = p1812.predict(*profile, p1812.Conditions(0.2, time_pct, 90), cover_m[: end + 1].astype(float))
            assert 20 * np.log10(70_000 / end) - at_time_db[0, end - first] == approx(single.field_dbuv_m(0), abs=0.15)


@pytest.mark.parametrize("changes", [{"model": "p1812"}, LOW])
def test_map_cells_agree_with_single_paths(tmp_path, changes):
    terrain = with_worldcover(practice_terrain(), tmp_path)
    found_db = list(differences_db(case(terrain.centre, radius_km=15, **changes), terrain, 200))
    assert np.median(found_db) < 0.5 and np.percentile(found_db, 90) < 2.5


def test_the_share_of_points_without_data_is_named(tmp_path):
    terrain = with_worldcover(flat(), tmp_path, lambda lat, lon: np.where(lon > HOME.lon, 10, 0))
    site = case(model="p1812", radius_km=5)
    assert re.search("(49|50) % der Punkte der Karte", compute_coverage([site], terrain).warnings[0])
    path = path_to(site.replace(lon=13.4), HOME._replace(lon=13.8), terrain)
    assert "25 % der Punkte der Strecke" in path_cover_warnings(losses_on(path))[0]


def test_the_other_models_ignore_the_raster(tmp_path):
    site, terrain = case(model="diffraction", radius_km=3), flat()
    plain, covered = (compute_coverage([site], each) for each in (terrain, with_worldcover(terrain, tmp_path)))
    np.testing.assert_array_equal(plain.field_dbuv_m, covered.field_dbuv_m)
    assert not covered.covers
