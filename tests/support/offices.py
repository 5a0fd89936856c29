"""An office on a plain, with a small state, one direction finder and a register, as files and settings."""

import json

import numpy as np

from core.geodesy import Point
from tests.support.terrains import geotiff, lat_lon_transform

FINDER = Point(47.45, 13.45)
CORNERS = [[13.0, 47.0], [14.0, 47.0], [14.0, 48.0], [13.0, 48.0], [13.0, 47.0]]


def write_office(folder):
    """Its settings, without their prefix. The ground is at 500 m, and the state lies within 47–48° N, 13–14° E."""
    heights_m = np.full((500, 700), 500, "int16")
    (folder / "ebene.tif").write_bytes(geotiff(heights_m, lat_lon_transform(50, 10, 0.01)))
    line = {"type": "Feature", "properties": {"iso": "DE"}, "geometry": {"type": "LineString", "coordinates": CORNERS}}
    (folder / "grenze.geojson").write_text(json.dumps(line))
    (folder / "peiler.csv").write_text(f"name,lat,lon\nGeheimnisberg,{FINDER.lat},{FINDER.lon}\n")
    rows = "Nachbar,Altnetz,47.52,13.5,20,455,11K0F3E,6", "Ohne Ort,,,,20,456,11K0F3E,6"
    (folder / "register.csv").write_text(
        "\n".join(["name,network,lat,lon,height_m,frequency_mhz,emission,erp_w", *rows])
    )
    names = {"TERRAIN": "ebene.tif", "BORDER": "grenze.geojson", "DIRECTION_FINDERS": "peiler.csv"}
    names["REGISTER"] = "register.csv"
    return {setting: str(folder / name) for setting, name in names.items()}
