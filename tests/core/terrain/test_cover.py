import numpy as np
import pytest
import rasterio
from pytest import approx
from rasterio.enums import Resampling

from core.errors import TerrainError
from core.files.saved import from_file, to_file
from core.terrain import Terrain, copernicus
from core.terrain.compiled import gather
from core.terrain.cover_sources import covered, open_cover
from tests.support.covers import WORLDCOVER, cover_file
from tests.support.terrains import flat, link_north, terrain_of

SMALL = {"cell_deg": 0.1, "size": 11}


def stripes(values):
    """One value for each tenth of a degree from 13° east."""
    return lambda lat, lon: np.resize(values, 11)[np.rint((lon - 13) * 10).astype(int)]


def along(cover, count):
    return cover.sample(np.full(count, 47.5), 13 + np.arange(count) / 10).tolist()


def test_worldcover_is_15_m_for_trees_and_buildings_and_has_no_data_for_other_values(tmp_path):
    cover = open_cover(cover_file(tmp_path / WORLDCOVER, stripes([10, 50, 30, 95, 100, 0, 15, 255]), **SMALL))
    assert along(cover, 8) == approx([15, 15, 0, 0, 0, np.nan, np.nan, np.nan], nan_ok=True)
    assert "WorldCover" in cover.info.credit


def test_a_point_takes_its_cell_without_interpolation(tmp_path):
    cover = open_cover(cover_file(tmp_path / WORLDCOVER, stripes([10, 30]), **SMALL))
    found = cover.sample(np.full(4, 47.5), np.array([13.049, 13.051, 12.951, 12.949]))
    assert found.tolist() == approx([15, 0, 15, np.nan], nan_ok=True)


def test_heights_count_as_they_are_up_to_100_m(tmp_path):
    values = stripes([12.34, 100, 100.5, -0.4, -9999, 7])
    file = cover_file(tmp_path / "ndom.tif", values, dtype="float32", nodata=7, **SMALL)
    assert along(open_cover(file, "metres"), 6) == approx([12.34, 100, np.nan, 0, np.nan, np.nan], nan_ok=True)


@pytest.mark.parametrize("table", ["111=20; 112=7,5; 311-313=15", "111 = 20 m, 112=7.5, 311-313=15\n"])
def test_other_classes_follow_the_operator_s_table(tmp_path, table):
    file = cover_file(tmp_path / "clc.tif", stripes([111, 112, 312, 211, 999]), dtype="uint16", **SMALL)
    assert along(open_cover(file, table), 5) == approx([20, 7.5, 15, np.nan, np.nan], nan_ok=True)
    assert open_cover(file, table).info.identity != open_cover(file, "111=20").info.identity


@pytest.mark.parametrize(
    ("table", "cause"),
    [("", "nicht zu erkennen"), ("Wald=15", "„Wald=15“"), ("1=150", "bis 100 m"), ("1-3=5; 2=6", "Klasse 2 zweimal")],
)
def test_anything_but_worldcover_must_be_declared(tmp_path, table, cause):
    with pytest.raises(TerrainError, match=cause):
        open_cover(cover_file(tmp_path / "clc.tif", stripes([1]), **SMALL), table)


def test_a_folder_joins_its_tiles_and_leaves_out_the_quality_files(tmp_path):
    cover_file(tmp_path / WORLDCOVER, lambda lat, lon: 10, **SMALL)
    cover_file(tmp_path / WORLDCOVER.replace("E012", "E015"), lambda lat, lon: 40, west=14.1, **SMALL)
    cover_file(tmp_path / WORLDCOVER.replace("Map", "InputQuality"), lambda lat, lon: 50, west=14.1, **SMALL)
    assert along(open_cover(tmp_path), 13) == [15] * 11 + [0] * 2


def test_a_map_thins_out_a_fine_raster_and_reads_no_overview(tmp_path):
    fine = {"cell_deg": 1 / 12_000, "size": 1024, "tiled": True}
    file = cover_file(tmp_path / WORLDCOVER, lambda lat, lon: np.where(np.rint(lon * 12_000) % 4, 30, 10), **fine)
    with rasterio.open(file, "r+") as dataset:
        dataset.build_overviews([2, 4], Resampling.average)
    lat, lon = np.full(200, 47.97), np.linspace(13.001, 13.08, 200)
    assert (open_cover(file).sample(lat, lon, compiled=gather) == 15).all()
    assert open_cover(file).sample(lat, lon).mean() == approx(15 / 4, abs=0.8)


@pytest.fixture
def forest(tmp_path, monkeypatch):
    monkeypatch.setenv("FUNKPLANER_COVER", str(cover_file(tmp_path / WORLDCOVER, lambda lat, lon: 10, **SMALL)))


def test_cover_is_never_added_to_copernicus(forest):
    surface = covered(Terrain(copernicus.INFO, []))
    assert not surface.cover and "Copernicus enthält beides" in surface.warnings[-1]
    own = terrain_of(lambda lat, lon: np.where(lon < 13.15, 500, np.nan))
    assert along(covered(own.above(flat(), own.info)).cover, 3) == [15, 15, 0]


def test_a_raster_that_cannot_be_read_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("FUNKPLANER_COVER", str(tmp_path / "weg.tif"))
    assert "„weg.tif“" in covered(flat()).warnings[0] and not covered(flat(), False).warnings


def test_a_scenario_remembers_its_cover(forest, monkeypatch):
    terrain, scenario = covered(flat()), link_north()
    saved = from_file(to_file(scenario, terrain.info))
    assert saved.scenario.use_cover and saved.terrain_warning(terrain.info) is None
    assert "ohne Raster" in saved.terrain_warning(flat().info)
    assert not from_file(to_file(scenario, flat().info)).scenario.use_cover
