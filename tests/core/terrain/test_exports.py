"""What GIS programs leave in and beside a raster."""

import numpy as np
import pytest
from affine import Affine
from pyproj import Transformer
from pytest import approx

from core.commands.cli import main
from core.coverage import compute_coverage
from core.errors import TerrainError
from core.scenario import CoverageCase
from core.terrain import open_terrain
from tests.core.terrain.test_files import BARE, CLEAN, GRID, LAT, LON, PLANE, TILE_NAME, WORLD, folder_of, plane
from tests.support.terrains import geotiff, heights

pytestmark = pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
ARC_INFO = (
    "Projection    {}\r\nZone          33\r\nDatum         {}\r\nUnits         {}\r\nZunits        {}\r\nParameters\r\n"
)
BESSEL = "Projection {}\nDatum USER_DEFINED\nSpheroid BESSEL\nUnits METERS\nZunits NO\nXshift 0.0\nParameters\n"


def opened(folder, files):
    return open_terrain(folder_of(folder, files))


@pytest.mark.parametrize("key", ["units", "VERTICAL_UNITS"])
def test_a_unit_in_the_file_s_own_tags(tmp_path, key):
    terrain = opened(tmp_path, {"a.tif": geotiff(PLANE / 0.3048, GRID, tags={None: {key: "ft"}})})
    assert terrain.sample(LAT, LON) == approx(plane(LAT, LON), abs=0.01)


@pytest.mark.parametrize("mark", [-1, -99, -100])
def test_a_small_untagged_fill_is_unknown(tmp_path, mark):
    clipped = np.where(np.arange(60) > 30, mark, PLANE).astype("float32")
    inside_m, outside_m = opened(tmp_path, {"a.tif": geotiff(clipped, GRID)}).sample(LAT, LON)
    assert inside_m == approx(plane(LAT, LON)[0], abs=0.01)
    assert np.isnan(outside_m)


def test_ground_that_slopes_below_the_sea_stays(tmp_path):
    terrain = opened(tmp_path, {"a.tif": geotiff((PLANE - 1000).round().clip(-1), GRID)})
    assert terrain.sample(LAT, LON)[0] == approx(-1)


def test_shading_in_floats_is_doubted(tmp_path):
    shading = np.random.default_rng(1).normal(170, 45, (60, 60)).clip(1, 255).astype("float32")
    assert "Schummerung" in opened(tmp_path, {"a.tif": geotiff(shading, GRID)}).warnings[0]


def test_masks_under_other_names(tmp_path):
    errors = geotiff(np.random.default_rng(1).uniform(1, 2, (60, 60)).astype("float32"), GRID)
    assert "Maske" in opened(tmp_path / "renamed", {"a.tif": errors}).warnings[0]
    files = {"AUXFILES/TDM1_DEM__30_N47E014_HEM.tif": errors, "DEM/TDM1_DEM__30_N47E014_DEM.tif": CLEAN}
    assert opened(tmp_path / "whole", files).sample(LAT, LON) == approx(plane(LAT, LON), abs=0.01)


def test_folders_tell_the_terrain_from_the_surface(tmp_path):
    terrain = opened(tmp_path, {"DSM/a.tif": geotiff(PLANE + 20, GRID), "DTM/a.tif": CLEAN})
    assert terrain.sample(LAT, LON) == approx(plane(LAT, LON), abs=0.01)
    assert "Es gilt „a.tif“ im Ordner „DTM“" in terrain.warnings[0]


def test_one_wood_is_a_disagreement(tmp_path):
    wooded = PLANE.copy()
    wooded[20:28, 20:28] += 25
    assert "25" in opened(tmp_path, {"a.tif": geotiff(wooded, GRID), "b.tif": CLEAN}).warnings[0]


def test_arc_info_s_prj(tmp_path):
    back = Transformer.from_crs(32633, 4326, always_xy=True).transform
    utm = Affine(100, 0, 423_000, 0, -100, 5_212_000)
    files = {
        "utm/a.tif": geotiff(heights(lambda y, x: plane(*back(x, y)[::-1]), utm, 60, 60), utm, None),
        "utm/a.prj": ARC_INFO.format("UTM", "WGS84", "METERS", "NO").encode(),
        "degrees/a.tif": BARE,
        "degrees/a.tfw": WORLD,
        "degrees/a.prj": ARC_INFO.format("GEOGRAPHIC", "WGS84", "DD", "METERS").encode(),
    }
    opened(tmp_path, files)
    for folder in ("utm", "degrees"):
        assert open_terrain(tmp_path / folder).sample(LAT, LON) == approx(plane(LAT, LON), abs=0.05)
    for datum, unit in (("ED50", "NO"), ("WGS84", "FEET")):
        with pytest.raises(TerrainError, match=r"a\.prj"):
            opened(tmp_path / "utm", {"a.prj": ARC_INFO.format("UTM", datum, "METERS", unit).encode()})


@pytest.mark.parametrize(
    ("code", "prj"),
    [
        (31255, "+proj=tmerc +lon_0=13.333333333 +y_0=-5000000 +ellps=bessel +towgs84=0,0,0"),
        (31255, BESSEL.format("TRANSVERSE") + "1.0 /* scale\n 13 20 0.0 /* meridian\n0 0 0.0\n0.0\n-5000000.0\n"),
        (31287, BESSEL.format("LAMBERT") + "46 0 0.0\n49 0 0.0\n13 20 0.0\n47 30 0.0\n400000.0\n400000.0\n"),
    ],
    ids=["a shift of zero", "Arc/Info's Gauß-Krüger", "Arc/Info's Lambert"],
)
def test_austrian_grids_without_a_true_datum_are_read_as_mgi(tmp_path, code, prj):
    back = Transformer.from_crs(code, 4326, always_xy=True).transform
    x, y = back(13.99, 47.055, direction="INVERSE")
    grid = Affine(100, 0, x, 0, -100, y)
    raster = geotiff(heights(lambda y, x: plane(*back(x, y)[::-1]), grid, 70, 70), grid, None)
    terrain = opened(tmp_path, {"a.tif": raster, "a.prj": prj.encode()})
    assert terrain.sample(LAT, LON) == approx(plane(LAT, LON), abs=0.05)
    assert "Datum MGI" in terrain.warnings[0]


@pytest.mark.parametrize("shares", [[0.5], [0.7, 0.3]])
def test_a_fill_whose_edge_was_resampled_is_unknown(tmp_path, shares):
    clipped = PLANE * np.r_[np.ones(30), shares, np.zeros(30 - len(shares))].astype("float32")
    assert np.isnan(opened(tmp_path, {"a.tif": geotiff(clipped, GRID)}).sample(LAT, LON)[1])


def test_a_site_on_impossible_heights_is_told_why(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(folder_of(tmp_path, {"cm.tif": geotiff(PLANE * 100, GRID)})))
    (tmp_path / "a.csv").write_text("lat,lon,height_m,azimuth_deg,frequency_mhz\n47.01,14.01,20,45,160")
    assert main(["height", str(tmp_path / "a.csv")]) == 1
    assert "in Metern" in capsys.readouterr().out


def test_a_command_s_csv_file_carries_copernicus_s_notices_and_reads_back(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(folder_of(tmp_path, {f"t/{TILE_NAME}": CLEAN}) / "t"))
    source, out = tmp_path / "a.csv", tmp_path / "b.csv"
    source.write_text("lat,lon,height_m,azimuth_deg,distance_km,frequency_mhz\n47.01,14.01,20,45,3,160")
    assert main(["height", str(source), "--out", str(out)]) == 0
    assert all(words in out.read_text("utf-8") for words in ("produced using Copernicus", "do not incur any liability"))
    assert main(["height", str(out)]) == 0
    assert "Spalte" not in capsys.readouterr().err


def test_a_transmitter_that_adds_nothing_to_a_map_is_named(tmp_path):
    site = {"lon": 14.02, "height_m": 30, "ground_m": 970, "frequency_mhz": 100, "erp_w": 1, "radius_km": 1}
    cases = [CoverageCase(lat=lat, model="diffraction", **site) for lat in (47.02, 47.2)]
    warnings = compute_coverage(cases, opened(tmp_path, {"a.tif": CLEAN})).warnings
    assert [warning[:8] for warning in warnings if "fehlt in der Karte" in warning] == ["Sender 2"]
