"""Ground cover whose heights are known by formula, and invented WorldCover files."""

import numpy as np

from core.terrain.cover_sources import open_cover
from tests.support.terrains import geotiff, heights, lat_lon_transform

WORLDCOVER = "ESA_WorldCover_10m_2021_v200_N45E012_Map.tif"


def cover_file(path, function, north=48, west=13, cell_deg=1 / 1200, size=1201, dtype="uint8", **options):
    """A square raster of function(lat, lon)."""
    transform = lat_lon_transform(north, west, cell_deg)
    path.write_bytes(geotiff(heights(function, transform, size, size).astype(dtype), transform, **options))
    return path


def patches(lat, lon):
    """Forest, grass and built-up land in patches of about a kilometre."""
    waves = np.sin(310 * lat + 2 * np.sin(140 * lon)) + np.sin(230 * lon + 2 * np.sin(170 * lat))
    return np.select([waves > 0.4, waves < -1.4], [10, 50], 30)


def with_worldcover(terrain, folder, function=patches, **options):
    north, west = terrain.centre.lat + 0.5, terrain.centre.lon - 0.5
    return terrain.with_cover(open_cover(cover_file(folder / WORLDCOVER, function, north, west, **options)))
