import io
import zipfile

import numpy as np
import pytest
from rasterio.io import MemoryFile

from core.errors import PlanningError
from core.terrain.upload import read_upload
from tests.support.terrains import geotiff, hgt, lat_lon_transform

TRANSFORM = lat_lon_transform(47.6, 13.4, 0.1)
SMALL = np.full((3, 3), 321, "int16")


def zipped(name, content):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize("name", ["mein Gelände.tif", "N47E013.hgt", "n47e013 (1).HGT", "kachel.hgt.zip"])
def test_formats(name):
    tile = hgt(lambda lat, lon: 321, 47, 13)
    content = (
        geotiff(SMALL, TRANSFORM)
        if name.endswith("tif")
        else zipped("a/N47E013.hgt", tile)
        if name.endswith("zip")
        else tile
    )
    terrain = read_upload(content, name)
    assert terrain.sample(np.array([47.5]), np.array([13.5])).tolist() == [321]
    assert (terrain.info.kind, terrain.info.name) == ("upload", name)


def test_a_raster_that_refers_to_another_file_is_refused(tmp_path):
    other = tmp_path / "other.tif"
    other.write_bytes(geotiff(SMALL, TRANSFORM))
    virtual = f"""<VRTDataset rasterXSize="3" rasterYSize="3"><SRS>EPSG:4326</SRS>
        <GeoTransform>13,1,0,48,0,-1</GeoTransform><VRTRasterBand dataType="Int16" band="1">
        <SimpleSource><SourceFilename>{other}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>"""
    for name in ("a.vrt", "a.tif", str(other)):
        with pytest.raises(PlanningError, match="kein GeoTIFF"):
            read_upload(virtual.encode(), name)
    with pytest.raises(PlanningError, match="andere Dateien"):
        read_upload(geotiff(SMALL, TRANSFORM, tags={"OVERVIEWS": {"OVERVIEW_FILE": str(other)}}), "a.tif")


def test_unpacked_size_is_bounded():
    with MemoryFile() as memory:
        layout = {"width": 40_000, "height": 40_000, "count": 1, "dtype": "float32", "tiled": True, "sparse_ok": True}
        memory.open(driver="GTiff", crs="EPSG:4326", transform=lat_lon_transform(48, 13, 1e-5), **layout).close()
        with pytest.raises(PlanningError, match="Millionen Zellen"):
            read_upload(memory.read(), "a.tif")
    with pytest.raises(PlanningError, match="Größe"):
        read_upload(zipped("N47E013.hgt", bytes(60_000_000)), "a.zip")


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        (b"", "a.tif", "leer"),
        (geotiff(np.ones((200, 200), "int16"), lat_lon_transform(47, 13, 0.001))[:30_000], "a.tif", "beschädigt"),
        (geotiff(SMALL.astype("uint8"), TRANSFORM, count=3), "a.tif", "kein Höhenmodell"),
        (bytes(2 * 1201**2), "tile.hgt", "Lage"),
        (b"PK broken", "a.zip", "ZIP"),
        (zipped("a.txt", "x"), "a.zip", "genau eine"),
    ],
    ids=range(6),
)
def test_bad_files_name_their_cause(content, name, cause):
    with pytest.raises(PlanningError, match=cause):
        read_upload(content, name)
