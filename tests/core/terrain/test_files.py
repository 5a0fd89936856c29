"""Planners' own rasters: each is read rightly, or what is wrong with it is named."""

import csv
import gzip
import io
import warnings
import zipfile

import numpy as np
import pytest
import rasterio
from affine import Affine
from pyproj import CRS, Transformer
from pytest import approx
from rasterio.enums import ColorInterp

from core.commands.cli import main
from core.errors import TerrainError
from core.terrain import open_terrain
from core.terrain.upload import read_upload
from tests.support.terrains import geotiff, heights, hgt, lat_lon_transform

pytestmark = pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")

CELL = 1 / 1200
GRID = lat_lon_transform(47.05, 14, CELL)
LAT, LON = np.array([47.0213, 47.04]), np.array([14.0117, 14.045])
WGS84_PRJ = CRS(4326).to_wkt("WKT1_ESRI").encode()
WORLD = f"{CELL}\r\n0\r\n0\r\n{-CELL}\r\n14\r\n47.05\r\n".encode()
TILE_NAME = "Copernicus_DSM_COG_30_N47_00_E014_00_DEM.tif"


def plane(lat, lon):
    return 900 + 1200 * (lat - 47) + 2400 * (lon - 14)


PLANE = heights(plane, GRID, 60, 60)
with warnings.catch_warnings(action="ignore"):
    CLEAN, BARE = geotiff(PLANE, GRID), geotiff(PLANE, None, None)


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def edited(content, **attributes):
    with rasterio.MemoryFile(content) as given, given.open() as source, rasterio.MemoryFile() as memory:
        with memory.open(**source.profile) as dataset:
            for name, value in attributes.items():
                setattr(dataset, name, value)
            dataset.write(source.read())
        return memory.read()


def aux(band="", dataset=""):
    return f'<PAMDataset>{dataset}<PAMRasterBand band="1">{band}</PAMRasterBand></PAMDataset>'.encode()


def ascii_grid(values=PLANE, position=f"xllcenter 14\nyllcenter {47.05 - 59 * CELL}"):
    rows = "\n".join(" ".join(f"{value:.2f}" for value in row) for row in values)
    return f"ncols 60\nnrows 60\n{position}\ncellsize {CELL}\nNODATA_value -99\n{rows}\n"


def folder_of(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


@pytest.fixture(params=["folder", "archive", "upload"])
def opened(request, tmp_path):
    """The same files as a folder, as an operator's archive and as an uploaded one."""
    return {
        "folder": lambda files: open_terrain(folder_of(tmp_path, files)),
        "archive": lambda files: open_terrain(folder_of(tmp_path, {"Daten": zipped(files)}) / "Daten"),
        "upload": lambda files: read_upload(zipped(files), "Daten.zip"),
    }[request.param]


CORNER = f"XLLCORNER {14 - CELL / 2}\nYLLCORNER {47.05 - 59.5 * CELL}"
READ_SILENTLY = {
    "any name": {"a/höhen.dat": CLEAN, "liesmich.txt": b"Text", "a/höhen.dat.ovr": CLEAN, "__MACOSX/._a.tif": b"x"},
    "world file": {"a.tif": BARE, "a.TFW": WORLD.replace(b".", b","), "a.prj": WGS84_PRJ},
    "side files that agree": {"a.tif": CLEAN, "a.tfw": WORLD, "a.prj": b"EPSG:4258"},
    "place in aux": {
        "a.tif": BARE,
        "a.tif.aux.xml": aux(
            dataset=f"<SRS>{CRS(4326).to_wkt()}</SRS><GeoTransform>{str(GRID.to_gdal())[1:-1]}</GeoTransform>"
        ),
    },
    "scale in aux": {
        "a.tif": geotiff((PLANE - 800) * 4, GRID),
        "a.tif.aux.xml": aux("<Offset>800</Offset><Scale>0.25</Scale>"),
    },
    "unit in aux": {"a.tif": geotiff(PLANE * 100, GRID), "a.tif.aux.xml": aux("<UnitType>Zentimeter</UnitType>")},
    "dm": {"a.tif": edited(geotiff(PLANE * 10, GRID), units=("decimetre",))},
    "US feet": {"a.tif": edited(geotiff(PLANE * 3937 / 1200, GRID), units=("Foot_US",))},
    "metres": {"a.tif": edited(CLEAN, units=("m ü. A.",))},
    "grid": {"a.asc": ascii_grid().encode(), "a.prj": WGS84_PRJ},
    "German grid": {
        "a.txt": ascii_grid(position=CORNER).replace(".", ",").replace("\n", "\r\n").encode("utf-8-sig"),
        "a.prj": WGS84_PRJ,
    },
    "tile": {"srtm_n47_e014.hgt": hgt(plane, 47, 14)},
    "a copy": {"a.tif": CLEAN, "b.tif": geotiff(PLANE.round().astype("int16"), GRID)},
    "a name that only sounds derived": {"Schattendorf.tif": CLEAN},
}


@pytest.mark.parametrize("case", READ_SILENTLY)
def test_read_rightly_without_a_warning(opened, case):
    terrain = opened(READ_SILENTLY[case])
    assert (terrain.sample(LAT, LON), terrain.warnings) == (approx(plane(LAT, LON), abs=0.02), ())


SHADING = np.random.default_rng(3).integers(1, 255, (60, 60))
READ_AND_NAMED = {
    "a_dsm.tif": {"a_dsm.tif": geotiff(PLANE + 25, GRID), "b.tif": CLEAN},
    "DOM.tif": {"DOM.tif": geotiff(PLANE + 25 * (PLANE > 1000), GRID), "Z_DGM.tif": CLEAN},
    "Es gilt „a.tif“": {"a.tif": CLEAN, "b.tif": geotiff(PLANE + 20, GRID @ Affine.translation(0.4, 0.3))},
    "Schummerung": {"a.tif": geotiff(SHADING.astype("float32"), GRID), "b.tif": CLEAN},
    "a_hillshade.tif": {"a_hillshade.tif": geotiff(PLANE / 2000, GRID), "b.tif": CLEAN},
    "_HEM.tif": {TILE_NAME: CLEAN, f"AUXFILES/{TILE_NAME.replace('DEM', 'HEM')}": geotiff(PLANE / 999, GRID)},
    "Ellipsoid": {"a.tif": geotiff(PLANE, GRID, "EPSG:4979")},
    "gelten beide": {"a.tif": edited(geotiff(PLANE * 100, GRID), units=("dm",), scales=(0.1,))},
    "Klafter": {"a.tif": edited(CLEAN, units=("Klafter",))},
    "andere Lage": {"a.tif": CLEAN, "a.tfw": WORLD.replace(b"14", b"15")},
    "aux.xml": {"a.tif": CLEAN, "a.tif.aux.xml": b"<PAMData"},
    "WGS84": {"a.asc": ascii_grid().encode()},
    "west.img": {"a.tif": CLEAN, "west.img": b"EHFA_HEADER_TAG"},
    "punkte.txt": {"a.tif": CLEAN, "punkte.txt": b"401005.0 5201005.0 812.5\n" * 40},
    "Insgesamt bleiben 7": {"a.tif": CLEAN} | {f"{count}.tif": b"broken" for count in range(7)},
}


@pytest.mark.parametrize("word", READ_AND_NAMED)
def test_read_rightly_and_named(opened, word):
    terrain = opened(READ_AND_NAMED[word])
    assert terrain.sample(LAT, LON) == approx(plane(LAT, LON), abs=0.02)
    assert word in " ".join(terrain.warnings)


REFUSED = {
    "Schummerung": {"a.tif": geotiff(SHADING.astype("uint8"), GRID)},
    "Feldstärkekarte": {"a.tif": edited(geotiff(PLANE / 20, GRID), units=("dBµV/m",))},
    "Masken": {TILE_NAME.replace("DEM", "WBM"): geotiff(PLANE * 0, GRID)},
    r"\.prj": {"a.asc": ascii_grid(position="xllcorner 400000\nyllcorner 5200000").encode()},
    "weniger Höhen": {"a.asc": ascii_grid(PLANE[:50]).encode()},
    "mehr Höhen": {"a.asc": (ascii_grid() + " 1").encode()},
    "„k.A.“ statt": {"a.asc": ascii_grid().replace("960.00", "k.A.").encode()},
    "a.tfw": {"a.tif": BARE, "a.tfw": b"1 2 3"},
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refused_with_the_cause(opened, cause):
    with pytest.raises(TerrainError, match=cause):
        opened(REFUSED[cause]).sample(LAT, LON)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("N47E014.zip", zipped({"tile.hgt": hgt(plane, 47, 14)})),
        ("N47E014.hgt.gz", gzip.compress(hgt(plane, 47, 14), 1)),
        ("a.tif.gz", gzip.compress(CLEAN)),
        ("large.zip", zipped({"a.tif": geotiff(heights(plane, GRID, 1100, 1100), GRID)})),
    ],
    ids=range(4),
)
def test_packed_files(tmp_path, name, content):
    for terrain in (open_terrain(folder_of(tmp_path, {name: content})), read_upload(content, name)):
        assert (terrain.sample(LAT, LON), terrain.warnings) == (approx(plane(LAT, LON), abs=0.02), ())


def test_untagged_centimetres_are_named_as_the_cause_of_unknown_ground(opened):
    terrain = opened({"a.tif": geotiff(PLANE * 100, GRID)})
    assert np.isnan(terrain.sample(LAT, LON)).all() and "in Metern" in terrain.gap_causes


def test_low_whole_numbers_are_no_shading(opened):
    assert not opened({"a.tif": geotiff(((PLANE - 900) * 1.3 + 20).astype("int16"), GRID)}).warnings


def hidden_east(kind):
    """The plane with 77 m in place of its eastern half."""
    values, shown = PLANE.astype("int16"), np.tile(np.arange(60) < 30, (60, 1))
    values[~shown] = 77
    if kind == "nodata in aux":
        return {"a.tif": geotiff(values, GRID), "a.tif.aux.xml": aux("<NoDataValue>7.7E+01</NoDataValue>")}
    if kind == "nodata in a grid":
        return {"a.asc": ascii_grid(np.where(shown, values, -99)).encode()}
    if kind == "zeros":
        return {"a.tif": geotiff(values * shown, GRID)}
    layout = {"width": 60, "height": 60, "count": 1 + (kind == "alpha"), "dtype": "int16", "nodata": -9999}
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=True), rasterio.MemoryFile() as memory:
        with memory.open(driver="GTiff", crs="EPSG:4326", transform=GRID, **layout) as dataset:
            if kind == "alpha":
                dataset.colorinterp = ColorInterp.gray, ColorInterp.alpha
                dataset.write(shown * np.int16(32767), 2)
            else:
                dataset.write_mask(shown)
            dataset.write(values, 1)
        return {"a.tif": memory.read()}


@pytest.mark.parametrize("kind", ["alpha", "mask", "nodata in aux", "nodata in a grid", "zeros"])
def test_hidden_ground_is_unknown(opened, kind):
    assert opened(hidden_east(kind)).sample(LAT, LON) == approx([plane(LAT, LON)[0], np.nan], abs=1, nan_ok=True)


def test_a_mask_beside_the_file_counts(tmp_path):
    path = folder_of(tmp_path, {"a.tif": CLEAN}) / "a.tif"
    before = open_terrain(path).info.identity
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=False), rasterio.open(path, "r+") as dataset:
        dataset.write_mask(np.tile(np.arange(60) < 30, (60, 1)))
    terrain = open_terrain(tmp_path)
    assert np.isnan(terrain.sample(LAT, LON)).tolist() == [False, True]
    assert terrain.info.identity != before and not terrain.warnings


@pytest.mark.parametrize("rise_m_per_cell", [0.5, 4, 60])
def test_a_coast_is_sea_and_so_is_the_tile_beside_it(opened, rise_m_per_cell):
    coast = np.tile(np.maximum(0, 30.5 - np.arange(60, dtype="float32")) * rise_m_per_cell, (60, 1))
    terrain = opened({"a.tif": geotiff(coast, GRID), "b.tif": geotiff(coast * 0, GRID @ Affine.translation(60, 0))})
    assert (terrain.sample(LAT, np.array([14.04, 14.08])).tolist(), terrain.warnings) == ([0, 0], ())


def test_a_tile_of_zeros_beside_land_is_a_fill(opened):
    terrain = opened({"a.tif": CLEAN, "b.tif": geotiff(PLANE * 0, GRID @ Affine.translation(60, 0))})
    assert np.isnan(terrain.sample(LAT, np.array([14.04, 14.08]))).tolist() == [False, True]
    assert "Füllung" in terrain.gap_causes


@pytest.mark.parametrize("filled", [np.s_[1300:], np.s_[:, 1300:]])
def test_a_large_fill_is_unknown_far_from_its_edge(tmp_path, filled):
    values = np.full((2100, 2100), 400, "int16")
    values[filled] = 0
    terrain = open_terrain(folder_of(tmp_path, {"a.tif": geotiff(values, GRID, tiled=True)}))
    assert np.isnan(terrain.sample(np.array([47.05 - 2090 * CELL]), np.array([14 + 2090 * CELL]))).all()


@pytest.mark.parametrize(
    ("code", "meridian"), [(31255, "13.333333333333 +y_0=-5000000"), (31252, "31 +pm=ferro +y_0=-5000000")]
)
def test_a_bessel_grid_without_a_datum_is_mgi(opened, code, meridian):
    to_lon_lat = Transformer.from_crs(code, 4326, always_xy=True)
    x, y = to_lon_lat.transform(14, 47.05, direction="INVERSE")
    transform = Affine(50, 0, x, 0, -50, y)
    values = heights(lambda y, x: plane(*to_lon_lat.transform(x, y)[::-1]), transform, 90, 90)
    terrain = opened({"a.tif": geotiff(values, transform, f"+proj=tmerc +ellps=bessel +lon_0={meridian}")})
    assert terrain.sample(LAT, LON) == approx(plane(LAT, LON), abs=0.1)  # 90 m off would be over 2 m
    assert "Datum MGI" in terrain.warnings[0]


@pytest.mark.parametrize(("crs", "named"), [("+proj=utm +zone=33 +ellps=intl", True), ("EPSG:23033", False)])
def test_another_unknown_datum_is_named(opened, crs, named):
    terrain = opened({"a.tif": geotiff(PLANE, Affine(50, 0, 420_000, 0, -50, 5_210_000), crs)})
    assert ["Datum" in warning for warning in terrain.warnings] == ([True] if named else [])


def test_side_files_count_in_the_identity_where_they_change_something(opened):
    def identity(band):
        return opened({"a.tif": CLEAN} | ({"a.tif.aux.xml": aux(band)} if band else {})).info.identity

    plain = identity("")
    assert len({plain, identity("<Scale>2</Scale>"), identity("<Scale>3</Scale>")}) == 3


def test_statistics_beside_a_file_leave_its_identity(tmp_path):
    before = open_terrain(folder_of(tmp_path, {"a.tif": CLEAN})).info.identity
    statistics = aux('<Metadata><MDI key="STATISTICS_MEAN">1000</MDI></Metadata>')
    assert open_terrain(folder_of(tmp_path, {"a.tif.aux.xml": statistics})).info.identity == before


@pytest.mark.parametrize("prj", [b"+proj=longlat +ellps=bessel +nadgrids=other.gsb", b"+init=other:1", b"other.prj"])
def test_an_uploaded_side_file_names_no_other_file(prj):
    with pytest.raises(TerrainError, match="andere Dateien"):
        read_upload(zipped({"a.asc": ascii_grid().encode(), "a.prj": prj}), "a.zip")


def test_copernicus_keeps_its_notices_and_warning_among_other_rasters(opened):
    terrain = opened({TILE_NAME: CLEAN, "own.tif": geotiff(PLANE, GRID @ Affine.translation(60, 0))})
    assert (
        "2014-2018 provided under COPERNICUS by the European Union and ESA; all rights reserved" in terrain.info.credit
    )
    assert "do not incur any liability for any use of the Copernicus WorldDEM-90" in terrain.info.credit
    assert ["Oberflächenmodell" in warning for warning in terrain.warnings] == [True]


def test_an_operators_credit_does_not_replace_the_notices(tmp_path):
    credit = open_terrain(folder_of(tmp_path, {"output_COP30.tif": CLEAN}), "Land Tirol").info.credit
    assert credit.startswith("Land Tirol; produced using Copernicus WorldDEM-30")


@pytest.mark.parametrize(
    ("name", "mean_m", "word"),
    [
        *((name, 1005.58, "") for name in ("clean.tif", "grid", "unit.tif", "tiles", "zipped.zip")),
        ("download", 1005.58, "Oberflächenmodell"),
        ("both", 1005.58, "plane_dsm.tif"),
        ("bessel.tif", 1005.58, "Datum"),
        ("zero-fill.tif", None, "Füllung"),
        ("alpha.tif", None, "Alphakanal"),
        ("relief.tif", None, "Schummerung"),
    ],
)
def test_the_shared_cases(shared, monkeypatch, capsys, name, mean_m, word):
    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(shared / "inputs" / name))
    status = main(["height", str(shared / "inputs" / "on-the-plane.csv")])
    printed = capsys.readouterr()
    assert bool(status) == (mean_m is None) and word in printed.out + printed.err
    if mean_m:
        row = next(csv.DictReader(io.StringIO(printed.out)))
        assert float(row["mean_terrain_m"]) == approx(mean_m, abs=0.5)
        assert bool(open_terrain(shared / "inputs" / name).warnings) == bool(word)


@pytest.mark.parametrize(("name", "identity"), [("austria.tif", "e3cea99d3219408c"), ("north", "030e4c2c8f1fa295")])
def test_real_terrain_keeps_its_released_identity_and_gets_no_warning(shared, name, identity):
    terrain = open_terrain(shared / "terrain" / name)
    terrain.sample(*np.meshgrid(np.linspace(48.2, 48.9, 9), np.linspace(14, 16.9, 9)))
    assert (terrain.info.identity, terrain.warnings) == (identity, ())
