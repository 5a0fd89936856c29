import numpy as np
import pytest
from affine import Affine
from pyproj import Transformer
from pytest import approx

from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.population import population_on
from core.broadcast.remedies import remedies
from core.commands.office import configured_office
from core.geodesy import MapGrid, Point, box_around, course, destination
from tests.support.broadcasts import broadcast, transmitter
from tests.support.terrains import HOME, flat, geotiff

GRID = MapGrid.covering(box_around(HOME, 20_000), 147)
RASTERS = [("EPSG:3035", 1000), ("EPSG:31287", 250), ("EPSG:4326", 1 / 120), ("ESRI:54009", 100), ("EPSG:32633", 30)]


def raster(folder, counts, crs="EPSG:3035", cell=1000, centre=HOME, **options):
    x, y = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform(centre.lon, centre.lat)
    transform = Affine(cell, 0, x - cell * counts.shape[1] / 2, 0, -cell, y + cell * counts.shape[0] / 2)
    (file := folder / "einwohner.tif").write_bytes(geotiff(counts, transform, crs, **options))
    return file


def on_plain(**fields):
    """By Kathrein's table, 1 kW at 100 m gives 106.9 − 20 − 11 = 75.9 dBµV/m at 10 km."""
    fields = {"model": "table", "area": "rural", "min_field_dbuv_m": 75.9, "radius_km": 20} | fields
    return BroadcastAssessment(broadcast(transmitter(HOME, height_m=100), **fields), flat(), configured_office())


@pytest.mark.parametrize(("crs", "cell"), RASTERS)
def test_the_sum_is_kept_in_any_system_and_cell_size(tmp_path, crs, cell):
    counts = np.random.default_rng(1).integers(-1, 50, (21, 21)).astype("int16")
    found = population_on(GRID, raster(tmp_path, counts, crs, cell, nodata=7))
    assert found.people.sum() == approx(counts[(counts > 0) & (counts != 7)].sum(), rel=1e-12)


@pytest.mark.parametrize(("crs", "cell"), RASTERS)
def test_people_stay_where_they_live(tmp_path, crs, cell):
    home = destination(HOME, 60, 12_000)
    found = population_on(GRID, raster(tmp_path, np.full((1, 1), 100, "float32"), crs, cell, home))
    row, col = (np.average(index, weights=found.people) for index in divmod(found.cells, GRID.cols))
    assert course(home, Point(*GRID.position(row, col))).distance_m < 75


def test_an_even_population_is_served_by_area(tmp_path, monkeypatch):
    monkeypatch.setenv("FUNKPLANER_POPULATION", str(raster(tmp_path, np.full((60, 60), 100, "uint16"))))
    people = on_plain().inhabitants
    assert (people.label, people.warnings) == ("Einwohner laut Bevölkerungsraster", ())
    assert (people.served, people.total) == approx((100 * np.pi * 10**2, 100 * np.pi * 20**2), rel=0.01)


def test_the_erp_for_a_share_of_the_raster(tmp_path, monkeypatch):
    """All 20 km need 75.9 + 26.02 + 19 − 106.9 = 14.02 dBkW."""
    monkeypatch.setenv("FUNKPLANER_POPULATION", str(raster(tmp_path, np.full((60, 60), 100, "uint16"))))
    study = on_plain(goal_pct=100)
    assert study.goals[0].met is False
    assert remedies(study)[0][-1].changes == {"transmitters.0.power_w": 29_000}  # 25.24 kW and half a decibel


def test_a_raster_that_ends_within_the_map_says_so(tmp_path, monkeypatch):
    monkeypatch.setenv("FUNKPLANER_POPULATION", str(raster(tmp_path, np.full((5, 5), 4, "uint8"))))
    study = on_plain()
    assert study.inhabitants.total == approx(100) and "endet innerhalb" in study.warnings[0]


@pytest.mark.parametrize("cause", ["fehlt", "kein GeoTIFF", "kein Koordinatensystem", "reicht nicht"])
def test_a_useless_raster_is_named_and_the_label_says_who_is_counted(tmp_path, monkeypatch, cause):
    file = raster(tmp_path, np.ones((3, 3), "uint8"), centre=Point(52, 5))
    if cause == "fehlt":
        file.unlink()
    elif cause != "reicht nicht":
        file.write_bytes(b"a;b" if "TIFF" in cause else geotiff(np.ones((3, 3), "uint8"), Affine.scale(2), None))
    monkeypatch.setenv("FUNKPLANER_POPULATION", str(file))
    study = on_plain()
    assert study.inhabitants.label == "Einwohner der gelisteten Orte"
    assert cause in study.warnings[0] and "einwohner.tif" in study.warnings[0]


def filled(value, dtype="uint16"):
    counts = np.full((60, 60), 100, dtype)
    counts[:20] = value
    return counts


def hills(side):
    return (800 + 400 * np.sin(np.arange(side) / 9) * np.cos(np.arange(side) / 7)[:, None]).astype("int16")


NO_INHABITANTS = {
    "65535": (filled(65_535), 1000, "NoData"),
    "9999": (filled(9999), 1000, "NoData"),
    "255": (filled(255, "uint8"), 1000, "NoData"),
    "the greatest float": (filled(3.4e38, "float32"), 1000, "NoData"),
    "terrain": (hills(500), 90, "Geländehöhen"),
    "coarse terrain": (hills(60), 1000, "Geländehöhen"),
    "a plain": (np.full((500, 500), 120, "int16"), 90, "Geländehöhen"),
}


@pytest.mark.parametrize(("counts", "cell", "cause"), NO_INHABITANTS.values(), ids=NO_INHABITANTS)
def test_a_raster_of_something_else_leaves_the_goal_open(tmp_path, monkeypatch, counts, cell, cause):
    monkeypatch.setenv("FUNKPLANER_POPULATION", str(raster(tmp_path, counts, cell=cell)))
    study = on_plain(goal_pct=1)
    assert study.goals[0].met is None and cause in study.goals[0].state and cause in study.warnings[0]


def test_a_city_and_a_tagged_fill_are_no_doubt(tmp_path):
    """Two million people in 400 km², with up to 30,000 in one, as in Vienna."""
    counts = np.minimum(np.random.default_rng(3).exponential(5000, (21, 21)), 30_000).astype("uint16")
    counts[0] = 65_535
    assert population_on(GRID, raster(tmp_path, counts, nodata=65_535)).people.sum() == approx(counts[1:].sum())
