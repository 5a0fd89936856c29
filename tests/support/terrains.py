"""Terrain whose heights are known by formula."""

import numpy as np
from affine import Affine
from rasterio.io import MemoryFile

from core.geodesy import Point, destination
from core.scenario import LinkScenario, Station
from core.terrain import Terrain, TerrainInfo
from core.terrain.rasters import ArrayRaster

HOME = Point(47.5, 13.5)


def lat_lon_transform(north, west, cell_lat, cell_lon=None):
    """With the first sample, not the first corner, at north and west."""
    cell_lon = cell_lon or cell_lat
    return Affine(cell_lon, 0, west - cell_lon / 2, 0, -cell_lat, north + cell_lat / 2)


def heights(function, transform, rows, cols):
    x, y = transform @ np.meshgrid(np.arange(cols) + 0.5, np.arange(rows) + 0.5)
    return (function(y, x) + 0 * x).astype("float32")


def terrain_of(function):
    """One degree square around HOME, from function(lat, lon)."""
    transform = lat_lon_transform(48, 13, 1 / 1200)
    info = TerrainInfo("files", "Prüfgelände", "test", "erzeugt")
    return Terrain(info, [ArrayRaster(heights(function, transform, 1201, 1201), transform)])


def flat(height_m=500):
    return terrain_of(lambda lat, lon: height_m)


def geotiff(values, transform, crs="EPSG:4326", tags=None, **options):
    with MemoryFile() as memory:
        layout = {"height": values.shape[0], "width": values.shape[1], "count": 1, "dtype": values.dtype} | options
        with memory.open(driver="GTiff", crs=crs, transform=transform, **layout) as dataset:
            dataset.write(values, 1)
            for namespace, entries in (tags or {}).items():
                dataset.update_tags(ns=namespace, **entries)
        return memory.read()


def hgt(function, south, west, size=1201):
    return (
        heights(function, lat_lon_transform(south + 1, west, 1 / (size - 1)), size, size)
        .round()
        .astype(">i2")
        .tobytes()
    )


def link_north(distance_m=10_000, tx=None, rx=None, **fields):
    end = destination(HOME, 0, distance_m)
    return LinkScenario(
        tx=Station(**{"lat": HOME.lat, "lon": HOME.lon, "height_m": 100} | (tx or {})),
        rx=Station(**{"lat": end.lat, "lon": end.lon, "height_m": 100} | (rx or {})),
        **{"frequency_mhz": 450} | fields,
    )
