"""Ground cover, interferers and the ranking of frequencies, each beside the plain 100 km map of the same run."""

import math
import random
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np
import rasterio
from affine import Affine
from rasterio.windows import Window

from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.frequencies import rank_frequencies
from core.geodesy import Point, destination
from core.interference.register import Register
from core.office import Office
from core.scenario import CoverageCase
from core.scenario.entries import Entry
from core.terrain import open_terrain, profiles
from core.terrain.cover_sources import open_cover
from tests.benchmarks.coverage import SITE, warm_seconds
from tests.support.agreement import differences_db, usable_differences_db
from tests.support.broadcasts import broadcast, transmitter
from tests.support.covers import WORLDCOVER, patches

PLAIN = SITE | {"radius_km": 100, "model": "p1812"}
CENTRE = Point(SITE["lat"], SITE["lon"])


def invented_cover(folder, rows=24_576, cols=34_816, tile=1024):
    """WorldCover's cells and layout around the site, with one tile of patches repeated."""
    degrees = np.arange(tile) / 12_000
    classes = patches(degrees[:, None], degrees).astype("uint8")
    place = Affine(1 / 12_000, 0, 13.5, 0, -1 / 12_000, 48.55)
    layout = {"tiled": True, "blockxsize": tile, "blockysize": tile, "compress": "deflate", "zlevel": 1}
    with rasterio.open(folder / WORLDCOVER, "w", "GTiff", cols, rows, 1, "EPSG:4326", place, "uint8", **layout) as file:
        for top, left in np.ndindex(rows // tile, cols // tile):
            file.write(classes, 1, window=Window(left * tile, top * tile, tile, tile))
    return open_cover(folder / WORLDCOVER)


def invented_list(terrain, size, frequencies_mhz, seed):
    """On known ground, 30 to 300 km from the site."""
    rng, entries = random.Random(seed), []
    while len(entries) < size:
        point = destination(CENTRE, rng.uniform(0, 360), rng.uniform(3e4, 3e5))
        if not math.isnan(profiles.model_height_m(terrain, point)):
            entries.append(Entry(point, 40, rng.choice(frequencies_mhz), None, "", 10 ** rng.uniform(1, 4)))
    return Office(transmitters=Register("erfunden", str(seed), entries))


def timed(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def study_among(terrain, size, frequencies_mhz, power_w=1000, seed=0):
    office = invented_list(terrain, size, frequencies_mhz, seed)
    return BroadcastAssessment(broadcast(transmitter(CENTRE, height_m=50, power_w=power_w)), terrain, office)


def one_round(terrain, covered, seed):
    near_mhz, band_mhz = [98 + step / 10 for step in range(-4, 5)], [88 + step / 10 for step in range(200)]
    first, louder = (study_among(terrain, 20, near_mhz, power_w, seed) for power_w in (1000, 2000))
    crowded = study_among(terrain, 1000, band_mhz, seed=seed)
    return {
        "plain map, 100 km": warm_seconds(PLAIN, terrain),
        "with a 10 m raster of ground cover": warm_seconds(PLAIN, covered),
        "50 km among 20 interferers, with places": timed(lambda: first.inhabitants),
        "the same with another own power": timed(lambda: louder.inhabitants),
        "200 frequencies among 1,000 transmitters": timed(lambda: rank_frequencies(crowded, 0, band_mhz, abs)),
    }


def run(terrain_path, rounds=3):
    terrain = open_terrain(terrain_path)
    with tempfile.TemporaryDirectory() as folder:
        covered = terrain.with_cover(invented_cover(Path(folder)))
        warm_seconds(PLAIN, terrain)
        print(f"first map with ground cover, which reads the raster: {warm_seconds(PLAIN, covered):.2f} s")
        runs = [one_round(terrain, covered, seed) for seed in range(rounds)]
        for name in runs[0]:
            ratio = median(each[name] / next(iter(each.values())) for each in runs)
            print(f"{name}: {median(each[name] for each in runs):.2f} s, {ratio:.1f} times the plain map")
        agreements = {
            "ground cover": differences_db(CoverageCase(**PLAIN), covered, 500),
            "usable field": usable_differences_db(study_among(terrain, 4, [98, 98.1], seed=1), 300),
        }
        for name, found_db in agreements.items():
            print("{}: median {:.2f} dB, 90 % {:.2f} dB".format(name, *np.percentile(list(found_db), [50, 90])))
