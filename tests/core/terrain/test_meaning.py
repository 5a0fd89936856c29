"""Rasters whose coordinate system is only named, and land cover in place of heights."""

import csv
import io

import numpy as np
import pytest
from affine import Affine
from pyproj import Transformer
from pytest import approx

from core.commands.cli import main
from core.errors import TerrainError
from core.terrain import open_terrain
from core.terrain.upload import read_upload
from tests.support.terrains import HOME, geotiff, lat_lon_transform


def named(name, code):
    x, y = Transformer.from_crs(4326, code, always_xy=True).transform(HOME.lon, HOME.lat)
    values = np.tile(np.arange(700, 721, dtype="float32"), (21, 1))
    return geotiff(values, Affine(20, 0, x - 210, 0, -20, y + 210), f'LOCAL_CS["{name}",UNIT["metre",1]]')


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("ETRS89-extended / LAEA Europe", 3035),
        ("ETRS89 / LAEA Europe", 3035),
        ("MGI_Austria_Lambert", 31287),
        ("ETRS_1989_UTM_Zone_33N", 25833),
    ],
)
def test_a_system_is_found_by_its_name(name, code):
    terrain = read_upload(named(name, code), "dgm.tif")
    assert terrain.sample(np.array([HOME.lat]), np.array([HOME.lon])) == approx([710], abs=0.1)
    assert f"EPSG:{code}" in terrain.warnings[0]


def test_a_name_that_is_only_similar_is_refused():
    with pytest.raises(TerrainError, match="nur den Namen „Austria“"):
        read_upload(named("Austria", 31287), "dgm.tif")


@pytest.mark.parametrize("classes", [(112, 231, 312, 313), (10, 30, 50, 80), (2, 18, 24, 41)])
def test_land_cover_is_no_terrain(classes):
    patches = np.random.default_rng(1).choice(classes, (8, 8)).repeat(8, 0).repeat(8, 1).astype("int16")
    with pytest.raises(TerrainError, match="Landbedeckung"):
        read_upload(geotiff(patches, lat_lon_transform(47.5, 13.5, 0.001)), "raster.tif")


@pytest.mark.parametrize("levels", [(121, 122, 123, 124), (10, 20, 30, 40)])
def test_a_plain_whose_heights_happen_to_be_classes_is_terrain(tmp_path, levels):
    steps = np.tile(np.repeat(levels, 16), (64, 1)).astype("int16")
    (tmp_path / "dgm.tif").write_bytes(geotiff(steps, lat_lon_transform(47.8, 16.8, 0.0005)))
    assert open_terrain(tmp_path / "dgm.tif").warnings == ()


def test_the_offices_cases(shared, monkeypatch, capsys):
    def run(command, name):
        monkeypatch.setenv("FUNKPLANER_TERRAIN", str(shared / "inputs" / "offices" / f"{name}.tif"))
        return main([command, str(shared / "inputs" / "offices" / f"{name}.csv")]), capsys.readouterr()

    status, printed = run("link", "local-cs")
    [row] = csv.DictReader(io.StringIO(printed.out))
    assert (status, float(row["tx_path_elevation_deg"])) == (0, approx(2.938, abs=0.02))
    status, printed = run("height", "classes")
    assert status == 2 and "Landbedeckung" in printed.err
