import zipfile

import numpy as np
import pytest
import rasterio
from affine import Affine
from pyproj import Transformer
from pytest import approx

from core.errors import TerrainError
from core.geodesy import Box
from core.terrain import open_terrain
from core.terrain.hillshade import hillshades
from core.terrain.practice import generate_heights_m, practice_terrain
from core.terrain.rasters import FileRaster
from tests.support.terrains import geotiff, heights, hgt, lat_lon_transform

RNG = np.random.default_rng(5)


def saved(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    return tmp_path / name


def at(terrain, lat, lon):
    return terrain.sample(np.atleast_1d(np.array(lat, float)), np.atleast_1d(np.array(lon, float)))


def test_bilinear_by_hand(tmp_path):
    content = geotiff(np.array([[0, 100], [200, 700]], "int16"), lat_lon_transform(47, 13, 0.001, 0.002))
    terrain = open_terrain(saved(tmp_path, "a.tif", content))
    assert at(terrain, [46.99975, 46.999], [13.001, 13.002]) == approx([150, 700], abs=1e-3)
    assert np.isnan(at(terrain, [47.0001, 46.9995], [13.001, 13.0021])).all()


@pytest.mark.parametrize(("value", "nodata"), [(-32768, None), (32767, None), (-9999, None), (0, 0)])
def test_one_missing_sample_makes_its_four_cells_unknown(tmp_path, value, nodata):
    values = np.full((4, 4), 300, "int16")
    values[1, 1] = value
    terrain = open_terrain(saved(tmp_path, "a.tif", geotiff(values, lat_lon_transform(47, 13, 0.001), nodata=nodata)))
    assert at(terrain, [46.9999, 46.9981, 46.9975], [13.0001, 13.0019, 13.0025]) == approx(
        [np.nan, np.nan, 300], nan_ok=True
    )


@pytest.mark.parametrize("crs", ["EPSG:31287", "EPSG:32633", "EPSG:3035", "EPSG:3857", "EPSG:4258"])
@pytest.mark.parametrize(("turn_deg", "tiled"), [(0, True), (20, False)])
def test_any_coordinate_system_and_cell_shape(tmp_path, crs, turn_deg, tiled):
    to_lon_lat = Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    unit = 1e-5 if crs == "EPSG:4258" else 1
    centre = Affine.translation(*to_lon_lat.transform(13.5, 47.5, direction="INVERSE"))
    transform = (
        centre @ Affine.rotation(turn_deg) @ Affine.scale(20 * unit, -35 * unit) @ Affine.translation(-350, -300)
    )

    def plane(lat, lon):
        return 1000 + 3000 * (lat - 47.5) + 1000 * (lon - 13.5)

    values = heights(lambda y, x: plane(*to_lon_lat.transform(x, y)[::-1]), transform, 600, 700)
    terrain = open_terrain(saved(tmp_path, "a.tif", geotiff(values, transform, crs, tiled=tiled)))
    lat, lon = RNG.uniform(47.47, 47.53, 300), RNG.uniform(13.47, 13.53, 300)
    assert at(terrain, lat, lon) == approx(plane(lat, lon), abs=0.02)
    assert np.isnan(at(terrain, [-47.5, 0], [-166.5, 103])).all()


def test_hgt_tiles_join_across_greenwich_and_the_equator(tmp_path):
    def plane(lat, lon):
        return 4000 + 1200 * lat + 2400 * lon

    for name, south, west in (("N00E000", 0, 0), ("n00w001", 0, -1), ("S01E000", -1, 0)):
        saved(tmp_path, f"{name}.hgt", hgt(plane, south, west))
    with zipfile.ZipFile(tmp_path / "S01W001.SRTMGL1.hgt.zip", "w") as archive:
        archive.writestr("S01W001.hgt", hgt(plane, -1, -1, size=3601))
    lat, lon = np.r_[RNG.uniform(-0.002, 0.002, 500), 0], np.r_[RNG.uniform(-0.002, 0.002, 500), 0]
    assert at(open_terrain(tmp_path), lat, lon) == approx(plane(lat, lon), abs=0.35)  # the 1″ tile is rounded to metres


@pytest.mark.parametrize("east_cell", [0.001, 0.002])
def test_tiles_that_only_abut_have_no_seam(tmp_path, east_cell):
    for name, west, cell in (("w", 12.9, 0.001), ("e", 13, east_cell)):
        transform, size = Affine(cell, 0, west, 0, -cell, 47.1), round(0.1 / cell)
        saved(
            tmp_path,
            f"{name}.tif",
            geotiff(heights(lambda lat, lon: 500 + 5000 * (lon - 13), transform, size, size), transform),
        )
    lon = np.linspace(12.99, 13.01, 401)
    assert at(open_terrain(tmp_path), lon * 0 + 47.0503, lon) == approx(500 + 5000 * (lon - 13), abs=0.01)


def test_tiles_join_across_the_antimeridian(tmp_path):
    saved(tmp_path, "S17E179.hgt", hgt(lambda lat, lon: 2000 + 1200 * (lon - 180), -17, 179))
    saved(tmp_path, "S17W180.hgt", hgt(lambda lat, lon: 2000 + 1200 * (lon + 180), -17, -180))
    assert at(open_terrain(tmp_path), [-16.5] * 4, [179.9, 179.9999, 180.0001, -179.9]) == approx(
        [1880, 1999.88, 2000.12, 2120], abs=0.01
    )


def test_scale_and_feet(tmp_path):
    path = saved(tmp_path, "a.tif", geotiff(np.full((3, 3), 10_000, "int16"), lat_lon_transform(47, 13, 0.001)))
    with rasterio.open(path, "r+") as dataset:
        dataset.scales, dataset.units = (0.1,), ("ft",)
    assert at(open_terrain(path), 46.999, 13.001) == approx([304.8])


def test_a_huge_raster_is_read_by_window(tmp_path, monkeypatch):
    layout = {"width": 58_000, "height": 31_000, "count": 1, "dtype": "float32", "tiled": True, "sparse_ok": True}
    with rasterio.open(
        tmp_path / "a.tif", "w", crs="EPSG:31287", transform=Affine(10, 0, 108e3, 0, -10, 586e3), **layout
    ):
        pass
    cells, read = [], FileRaster.read
    monkeypatch.setattr(
        FileRaster, "read", lambda self, rows, cols: cells.append(len(rows) * len(cols)) or read(self, rows, cols)
    )
    assert at(open_terrain(tmp_path / "a.tif"), [47.5, 48], [13, 16]).tolist() == [0, 0]
    assert sum(cells) < 1e6


def test_a_coarse_raster_computes_with_a_warning(tmp_path):
    terrain = open_terrain(saved(tmp_path, "a.tif", geotiff(np.ones((9, 9), "int16"), lat_lon_transform(47, 13, 0.01))))
    assert "höchstens 100 m" in terrain.warnings[0]


def test_bad_sources_are_named(tmp_path):
    with pytest.raises(TerrainError, match="gibt es nicht"):
        open_terrain(tmp_path / "none.tif")
    with pytest.raises(TerrainError, match="kein lesbares"):
        open_terrain(tmp_path)
    with pytest.raises(TerrainError, match="kein Koordinatensystem"):
        open_terrain(saved(tmp_path, "bare.tif", geotiff(np.ones((3, 3), "int16"), lat_lon_transform(47, 13, 1), None)))
    saved(tmp_path, "N47E013.hgt", hgt(lambda lat, lon: 5, 47, 13))
    assert "bare.tif" in open_terrain(tmp_path).warnings[0]


def test_identity_follows_the_content_not_the_name(tmp_path):
    def identity(name, height_m):
        content = geotiff(np.full((3, 3), height_m, "int16"), lat_lon_transform(47, 13, 0.001))
        return open_terrain(saved(tmp_path, name, content)).info.identity

    assert identity("a.tif", 1) == identity("b.tif", 1) != identity("a.tif", 2)


def test_the_practice_terrain_has_a_plain_and_mountains_and_no_real_place():
    heights_m = generate_heights_m()
    assert np.ptp(heights_m[:200]) < 150 and np.ptp(heights_m[-400:]) > 1500
    assert np.array_equal(heights_m, generate_heights_m())
    assert not np.isnan(at(practice_terrain(), [46.8, 48.3], [-21.1, -18.9])).any()  # 165 km each way
    assert np.isnan(at(practice_terrain(), 47.07, 15.44)).all()
    assert not practice_terrain().info.real


def test_the_hillshade_covers_what_is_asked():
    box = Box(47.3, -20.3, 47.6, -19.8)
    south, west, north, east = hillshades(practice_terrain(), box)[-1].box
    assert south < box.south and west < box.west and north > box.north and east > box.east
