from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx

from core import propagation
from core.cache import clear_caches
from core.coverage import compute_coverage
from core.coverage.classes import FIRST_CLASS, classify
from core.errors import InputError, UnknownTerrainError
from core.geodesy import Point, bearings, course, destination, travel
from core.terrain import Terrain
from core.terrain.practice import practice_terrain
from tests.support.agreement import differences_db
from tests.support.terrains import HOME, flat, terrain_of
from tests.support.transmitters import case

MODELS = list(propagation.MODELS)
PANEL = {"kind": "beam", "beamwidth_h_deg": 66, "beamwidth_v_deg": 12, "azimuth_deg": 120, "elevation_deg": -2}


def field_at(coverage, azimuth_deg, distance_m, start=HOME):
    return coverage.field_dbuv_m[coverage.grid.cell_at(*travel(start, azimuth_deg, distance_m))]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    "options",
    [{"radius_km": 100}, {"radius_km": 25, "frequency_mhz": 600, "rx_height_m": 3, "time_pct": 10, **PANEL}],
    ids=["omni", "panel"],
)
def test_cells_agree_with_single_paths_in_the_alps(austria, model, options):
    found = list(differences_db(case(Point(47.5322, 14.9611), height_m=50, model=model, **options), austria, 400))
    assert np.median(found) <= 0.5
    assert np.percentile(found, 90) <= 2.5


@pytest.mark.parametrize("model", MODELS)
def test_cells_agree_with_single_paths_on_the_practice_terrain(model):
    found = list(
        differences_db(case(Point(47.4638, -20.0406), model=model, radius_km=60, **PANEL), practice_terrain(), 150)
    )
    assert np.median(found) <= 0.5
    assert np.percentile(found, 90) <= 2.5


@pytest.mark.parametrize("model", MODELS)
def test_flat_ground_gives_rings_with_no_spokes(model):
    coverage = compute_coverage([case(model=model, radius_km=30)], flat())
    rows, cols = np.indices(coverage.field_dbuv_m.shape)
    distances_m = bearings(HOME, *coverage.grid.position(rows, cols))[1]
    assert np.isfinite(coverage.field_dbuv_m[distances_m < 29_990]).all()
    assert np.isnan(coverage.field_dbuv_m[distances_m > 30_010]).all()
    for ring_m in (3050, 12_050, 29_050):
        assert np.ptp(coverage.field_dbuv_m[abs(distances_m - ring_m) < 10]) < 0.15


def test_kathreins_example_lies_on_the_map_in_every_direction():
    coverage = compute_coverage([case(erp_w=5000 * 10**0.8, radius_km=41)], terrain_of(lambda lat, lon: 500))
    assert field_at(coverage, np.array([0, 45, 180, 330]), 40_000) == approx([64.85] * 4, abs=0.05)
    assert compute_coverage([case()], flat()).served_km2(0) == approx(np.pi * 400, rel=0.002)


def test_cells_are_at_most_100_m_on_the_ground():
    grid = compute_coverage([case(radius_km=50)], flat()).grid
    corner, above, beside = (
        Point(*map(float, grid.position(grid.rows - row, col))) for row, col in ((1, 0), (2, 0), (1, 1))
    )
    assert 95 < course(corner, above).distance_m <= 100 and 95 < course(corner, beside).distance_m <= 100


def test_only_diffraction_sees_the_shadow_of_a_ridge():
    terrain = terrain_of(lambda lat, lon: np.where(abs(lat - 47.66) < 0.002, 1500, 500))
    shadows_db = {
        m: -np.diff(field_at(compute_coverage([case(model=m)], terrain), np.array([180, 0]), 19_000))[0] for m in MODELS
    }
    assert shadows_db["diffraction"] > 30 and abs(shadows_db["table"]) < 0.1


@pytest.mark.parametrize("model", MODELS)
def test_behind_unknown_ground_is_unknown_not_unserved(model):
    terrain = terrain_of(lambda lat, lon: np.where(abs(lat - 47.66) < 0.001, np.nan, 500))
    coverage = compute_coverage([case(model=model)], terrain)
    cells = coverage.grid.cell_at(*travel(HOME, np.array([0, 180]), 19_500))
    assert coverage.unknown[cells].tolist() == np.isnan(coverage.field_dbuv_m[cells]).tolist() == [True, False]
    assert (classify(coverage, "served", 120, "rural").cells[cells] == FIRST_CLASS).tolist() == [False, True]


def test_several_transmitters_give_the_strongest_and_name_it():
    other = destination(HOME, 90, 15_000)
    coverage = compute_coverage([case(), case(other)], flat())
    cells = coverage.grid.cell_at(*travel(HOME, 90, np.array([7_000, 8_000, 25_000])))
    assert coverage.strongest[cells].tolist() == [0, 1, 1]
    assert coverage.field_dbuv_m[cells][2] == approx(106.9 - 20 - 11, abs=0.1)
    with pytest.raises(InputError, match="zu weit"):
        compute_coverage([case(), case(Point(20, 60), ground_m=0)], flat())


def test_power_antenna_and_threshold_recompute_no_path(monkeypatch):
    terrain = flat()
    before = compute_coverage([case(model="diffraction")], terrain)
    monkeypatch.setattr(Terrain, "sample", None)
    after = compute_coverage([case(model="diffraction", erp_w=10_000, name="x", time_pct=1)], terrain)
    for style in ("classes", "served", "limits", "best"):
        classify(after, style, 70, "town").png()
    assert np.allclose(after.field_dbuv_m, before.field_dbuv_m + 10, equal_nan=True)
    turned = compute_coverage([case(model="diffraction", kind="beam", front_to_back_db=20)], terrain)
    assert field_at(before, 180, 10_000) - field_at(turned, 180, 10_000) == approx(20, abs=0.05)


def test_another_mast_frequency_or_model_samples_no_terrain_and_inherits_nothing(monkeypatch):
    terrain = practice_terrain()
    cases = [
        case(terrain.centre, model=model, height_m=30 + 40 * index, frequency_mhz=100 + 200 * index)
        for index, model in enumerate(MODELS * 2)
    ]
    alone = []
    for one in cases:
        clear_caches()
        alone.append(compute_coverage([one], terrain).field_dbuv_m)
    monkeypatch.setattr(Terrain, "sample", None)
    for one, expected in zip(cases, alone, strict=True):
        assert np.array_equal(compute_coverage([one], terrain).field_dbuv_m, expected, equal_nan=True)


def test_the_table_says_where_the_height_is_outside_it():
    assert "100 % der Richtungen" in compute_coverage([case(height_m=20)], flat()).warnings[0]


def test_threads_get_what_each_gets_alone():
    cases = [case(Point(47.4 + n / 20, -20), model=MODELS[n % 3]) for n in range(5)]

    def field(one):
        return compute_coverage([one], practice_terrain()).field_dbuv_m

    alone = list(map(field, cases))
    clear_caches()
    with ThreadPoolExecutor(5) as pool:
        assert all(np.array_equal(a, b, equal_nan=True) for a, b in zip(alone, pool.map(field, cases), strict=True))


@pytest.mark.parametrize("model", MODELS)
def test_a_map_wholly_outside_the_terrain_is_refused(model):
    with pytest.raises(UnknownTerrainError, match="Gelände"):
        compute_coverage([case(Point(40, 3), ground_m=200, radius_km=2, model=model)], flat())


@pytest.mark.parametrize(("model", "count"), [("p1812", 0), ("curves", 2), ("table", 3), ("diffraction", 3)])
def test_entries_that_a_model_ignores_are_named(model, count):
    plain = case(model=model, radius_km=1)
    assert not compute_coverage([plain], flat()).warnings
    warnings = compute_coverage([plain.replace(time_pct=1, location_pct=95, clutter_m=15)], flat()).warnings
    assert len(warnings) == count and all("keine Wirkung" in text for text in warnings)
