import io
import json
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from pyproj import Transformer
from pytest import approx
from rasterio.io import MemoryFile

from core.coverage import compute_coverage
from core.coverage.classes import classify
from core.files import coverage_maps
from core.geodesy import WGS84, Point, course
from core.scenario import CoverageCase
from core.terrain.practice import INFO, practice_terrain

SITE = Point(47.6, -20.0)


@pytest.fixture(scope="module")
def coverage():
    """So wide that a picture in the wrong projection would be 500 m off."""
    case = CoverageCase(
        name="<b>&",
        lat=SITE.lat,
        lon=SITE.lon,
        height_m=1000,
        frequency_mhz=100,
        erp_w=1000,
        radius_km=80,
        model="table",
    )
    return compute_coverage([case], practice_terrain())


def test_geotiff(coverage):
    with MemoryFile(coverage_maps.geotiff(coverage, INFO)) as memory, memory.open() as dataset:
        peak = dataset.xy(*np.unravel_index(np.nanargmax(dataset.read(1)), dataset.shape))
        lat, lon = Transformer.from_crs(dataset.crs, "EPSG:4326").transform(*peak)
        tags = dataset.tags()
    assert course(SITE, Point(lat, lon)).distance_m < 75
    assert (tags["model"], tags["terrain_credit"], json.loads(tags["inputs"])[0]["erp_w"]) == (
        "table",
        INFO.credit,
        1000,
    )
    assert "nicht real" in tags["terrain"]


def test_kmz(coverage):
    with zipfile.ZipFile(
        io.BytesIO(coverage_maps.kmz(coverage, classify(coverage, "classes", 60, "rural"), INFO))
    ) as archive:
        kml = ElementTree.fromstring(archive.read("doc.kml"))
        cells = np.array(Image.open(archive.open(kml.findtext(".//{*}href"))))
    north, south, east, west = (float(kml.findtext(f".//{{*}}{side}")) for side in ("north", "south", "east", "west"))
    row, col = (np.argwhere(cells == cells.max()).mean(axis=0) + 0.5) / cells.shape
    assert course(SITE, Point(north - row * (north - south), west + col * (east - west))).distance_m < 75
    about, site = (element.text for element in kml.iterfind(".//{*}description"))
    assert "Modell Tabelle" in about and INFO.credit in about and "nicht real" in about
    assert "&lt;b&gt;&amp;" in site and "1000" in site


def test_geojson(coverage):
    collection = json.loads(coverage_maps.geojson(coverage, [60, 100], INFO))
    peak = [f for f in collection["features"] if f["properties"]["kind"] == "contour"][-1]
    ((ring,),) = peak["geometry"]["coordinates"]
    lon, lat = np.array(ring).T
    assert course(SITE, Point((lat.min() + lat.max()) / 2, (lon.min() + lon.max()) / 2)).distance_m < 75
    radius_m = 1000 * 10 ** (6.902 / 20)  # free space falls to 100 dBµV/m; counterclockwise, so positive
    assert WGS84.polygon_area_perimeter(lon, lat)[0] == approx(np.pi * radius_m**2, rel=0.02)
    assert collection["funkplaner"]["inputs"][0]["model"] == peak["properties"]["model"] == "table"
    assert peak["properties"]["terrain_credit"] == INFO.credit
