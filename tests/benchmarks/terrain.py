"""The practice terrain's making, and a 10 m model the size of Austria."""

import tempfile
import time
from pathlib import Path

import numpy as np
import rasterio
from affine import Affine
from rasterio.windows import Window

from core.terrain.practice import generate_heights_m
from tests.benchmarks.coverage import SITE
from tests.benchmarks.lists import links
from tests.benchmarks.measure import funkplaner

WIDTH, HEIGHT = 58_368, 31_232


def write_country(path):
    """Invented hills in Austria's Lambert projection: 7.3 GB of float32 once unpacked."""
    band = (
        (900 + 400 * np.sin(np.arange(WIDTH) / 300) * np.sin(np.linspace(0, np.pi, 512))[:, None])
        .round()
        .astype("float32")
    )
    layout = {"width": WIDTH, "height": HEIGHT, "count": 1, "dtype": "float32", "tiled": True, "bigtiff": "yes"}
    where = {"crs": "EPSG:31287", "transform": Affine(10, 0, 108_000, 0, -10, 586_000)}
    with rasterio.open(path, "w", compress="deflate", zlevel=1, num_threads=2, **layout, **where) as dataset:
        for top in range(0, HEIGHT, 512):
            dataset.write(band, 1, window=Window(0, top, WIDTH, 512))


def run(_):
    start = time.perf_counter()
    generate_heights_m()
    print(f"practice terrain: {time.perf_counter() - start:.2f} s")
    with tempfile.TemporaryDirectory() as name:
        model, table = Path(name, "country.tif"), Path(name, "table.csv")
        write_country(model)
        table.write_text(links(200))
        print("10 m model, 200 links: {:.1f} s, {:.0f} MB".format(*funkplaner(model, "link", table)))
        table.write_text(f"{','.join(SITE)},radius_km,model\n{','.join(map(str, SITE.values()))},100,diffraction\n")
        print(
            "10 m model, 100 km map: {:.1f} s, {:.0f} MB".format(
                *funkplaner(model, "coverage", table, "--out", Path(name, "map.tif"))
            )
        )
