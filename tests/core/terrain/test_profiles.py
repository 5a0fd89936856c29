import numpy as np
import pytest
from affine import Affine
from pyproj import Transformer

from core.geodesy import destination
from core.terrain import Terrain, TerrainInfo, profiles
from core.terrain.rasters import ArrayRaster
from tests.support.terrains import HOME, flat, lat_lon_transform


@pytest.mark.parametrize(
    ("ground_m", "mast_m", "suspect"),
    [
        (352, 375, True),
        (170, 195, True),
        (1287, 1287, True),
        (1287, 1250, True),
        (420, 560, True),
        (162, 252, False),
        (308, 265, False),
        (350, 156, False),
        (200, 350, False),
        (1287, 100, False),
        (10, 30, False),
        (90, 100, False),
    ],
)
def test_a_mast_that_looks_like_a_height_above_sea_level(ground_m, mast_m, suspect):
    found = profiles.site_ground(HOME, None, ground_m, "Sender").warnings("Sender", mast_m)
    assert ["Seehöhe" in text for text in found] == ([True] if suspect else [])


def test_the_warning_offers_the_likely_mast():
    assert "ob 23\xa0m über Grund" in profiles.site_ground(HOME, None, 352, "Sender").warnings("Sender", 375)[0]


def square(cell_m):
    """4 km each way around HOME, in UTM."""
    x, y = Transformer.from_crs(4326, 32633, always_xy=True).transform(HOME.lon, HOME.lat)
    cells = round(8000 / cell_m)
    return ArrayRaster(
        np.full((cells, cells), 500, "float32"), Affine(cell_m, 0, x - 4000, 0, -cell_m, y + 4000), "EPSG:32633"
    )


@pytest.mark.parametrize(("cell_m", "steps"), [(5, 300), (10, 300), (25, 120), (50, 30), (80, 30)])
def test_only_a_links_step_follows_a_fine_raster(cell_m, steps):
    terrain, end = Terrain(TerrainInfo("files", "", "", ""), [square(cell_m)]), destination(HOME, 70, 3000)
    assert len(profiles.link_section(terrain, HOME, end).x_m) == steps + 1
    assert len(profiles.link_section(terrain, end, HOME).x_m) == steps + 1
    assert len(profiles.section(terrain, HOME, end).x_m) == 31


def test_a_fine_raster_elsewhere_leaves_the_step():
    wide = ArrayRaster(np.full((1201, 1201), 500, "float32"), lat_lon_transform(48, 13, 1 / 1200))
    terrain, far = Terrain(flat().info, [square(10), wide]), destination(HOME, 0, 20_000)
    assert profiles.link_step_m(terrain, far, destination(far, 0, 3000)) == 100
    assert profiles.link_step_m(terrain, far, HOME) == 10
