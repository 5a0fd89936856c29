import io
from itertools import pairwise

import numpy as np
import pytest
from affine import Affine
from PIL import Image
from pyproj import Transformer
from pytest import approx

from core.geodesy import Box, to_mercator
from core.terrain import open_terrain
from core.terrain.hillshade import hillshades
from core.terrain.practice import practice_terrain
from tests.support.terrains import geotiff, heights


def grey(picture):
    return Image.open(io.BytesIO(picture.content)).convert("L")


def corners_m(box):
    (west, east), (north, south) = to_mercator(np.array([box.north, box.south]), np.array([box.west, box.east]))
    return np.array([west, north, east, south])


@pytest.mark.parametrize("box", [Box(47.0, -20.3, 47.3, -19.9), Box(47.1, -20.1, 47.12, -20.07)])
def test_each_picture_ends_in_what_lies_below_it(box):
    pictures = hillshades(practice_terrain(), box)
    assert len(pictures) > 1
    for wide, fine in pairwise(pictures):
        outer, size = corners_m(wide.box), grey(wide).size
        part = (corners_m(fine.box) - np.tile(outer[:2], 2)) / np.tile((outer[2:] - outer[:2]) / size, 2)
        below = grey(wide).resize(size, Image.Resampling.BILINEAR, tuple(part))
        apart = np.abs(np.asarray(grey(fine), float) - np.asarray(below))
        assert max(edge.mean() for edge in (apart[0], apart[-1], apart[:, 0], apart[:, -1])) < 1.5
        assert apart[300:-300, 300:-300].mean() > 2


def plane(lat, lon):
    return 300 + 1500 * (lat - 47) + 2000 * (lon - 13)


def tiles(folder, east_cell):
    for name, west, cell in (("w", 13, 1 / 2222), ("e", 13.5, east_cell)):
        transform, size = Affine(cell, 0, west, 0, -cell, 47.5), round(0.5 / cell)
        (folder / f"{name}.tif").write_bytes(geotiff(heights(plane, transform, size, size), transform, tiled=True))
    return open_terrain(folder)


@pytest.mark.parametrize("spacing_m", [40, 110, 450])
def test_a_thinned_out_plane_stays_one_across_tiles_and_blocks(tmp_path, spacing_m):
    lat, lon = np.linspace(47.48, 47.02, 300), np.linspace(13.02, 13.98, 700)
    assert np.abs(tiles(tmp_path, 1 / 2222).sketch(lat, lon, spacing_m) - plane(lat[:, None], lon)).max() < 0.01


def test_no_line_shows_between_rasters_of_different_cell_size(tmp_path):
    image = np.asarray(grey(hillshades(tiles(tmp_path, 1 / 1500), Box(47.15, 13.4, 47.35, 13.6))[-1]), float)
    assert np.diff(image[400:600, 500:1000].mean(axis=0)) == approx(0, abs=1.5)


def test_a_projected_raster_is_sketched_in_its_place(tmp_path):
    to_lon_lat = Transformer.from_crs(31287, 4326, always_xy=True)
    transform = Affine(100, 0, 380_000, 0, -100, 400_000)
    values = heights(lambda y, x: plane(*to_lon_lat.transform(x, y)[::-1]), transform, 600, 600)
    (tmp_path / "a.tif").write_bytes(geotiff(values, transform, "EPSG:31287"))
    lat, lon = np.linspace(47.4, 47.1, 200), np.linspace(13.2, 13.7, 300)
    assert np.abs(open_terrain(tmp_path).sketch(lat, lon, 250) - plane(lat[:, None], lon)).max() < 0.05
