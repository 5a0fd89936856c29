"""Coverage maps beside SPLAT! on the same terrain."""

import shutil
import subprocess
import tempfile
import time
from collections import defaultdict
from itertools import count, product
from pathlib import Path
from statistics import median

import numpy as np
import rasterio
from rasterio.windows import Window

from core.coverage import compute_coverage
from core.scenario import CoverageCase
from core.terrain import open_terrain
from tests.benchmarks.measure import funkplaner, process
from tests.support.agreement import differences_db

MODELS = ("diffraction", "table", "curves")
CALLS = count()
SITE = {"lat": 47.5322, "lon": 14.9611, "height_m": 50, "frequency_mhz": 100, "erp_w": 1000}


def prepare_splat(terrain_path, folder):
    with rasterio.open(terrain_path) as dataset:
        for south, west in product(range(46, 49), range(13, 17)):
            row, col = dataset.index(west, south + 1)
            heights = dataset.read(1, window=Window(col, row, 1201, 1201), boundless=True)
            heights.clip(0).astype(">i2").tofile(folder / f"N{south}E{west:03d}.hgt")
            subprocess.run(
                ["srtm2sdf", "-d", "/dev/null", f"N{south}E{west:03d}.hgt"], cwd=folder, capture_output=True, check=True
            )
    (folder / "site.qth").write_text(f"site\n{SITE['lat']}\n{360 - SITE['lon']}\n50 meters\n")


def splat_seconds(folder):
    return process(["splat", "-t", "site.qth", "-c", "10", "-R", "100", "-metric", "-o", "map.ppm"], folder)[0]


def warm_seconds(row, terrain):
    """Terrain and compiled code are loaded, but no path is cached: each call has a slightly other site."""
    case = CoverageCase(**row | {"lat": row["lat"] + next(CALLS) / 1e6})
    start = time.perf_counter()
    compute_coverage([case], terrain)
    return time.perf_counter() - start


def one_round(radius_km, model, terrain, terrain_path, folder):
    row = SITE | {"radius_km": radius_km, "model": model}
    (folder / "map.csv").write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}\n")
    command = "coverage", folder / "map.csv", "--out", folder / "map.tif"
    return warm_seconds(row, terrain), *funkplaner(terrain_path, *command)


def run(terrain_path, rounds=5):
    """The programs take turns, so that a busy spell of the machine slows both."""
    terrain, splat_runs, runs = open_terrain(terrain_path), [], defaultdict(list)
    for model in MODELS:
        warm_seconds(SITE | {"radius_km": 200, "model": model}, terrain)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if has_splat := shutil.which("splat"):
            prepare_splat(terrain_path, folder)
        for _ in range(rounds):
            splat_runs.append(splat_seconds(folder) if has_splat else float("nan"))
            for size in product((100, 20, 50, 200), MODELS):
                runs[size].append(one_round(*size, terrain, terrain_path, folder))
    splat_s = median(splat_runs)
    print(f"splat, 100 km: {splat_s:.1f} s ({min(splat_runs):.1f} to {max(splat_runs):.1f})")
    for (radius_km, model), figures in sorted(runs.items()):
        warm_s, command_s, peak_mb = map(median, zip(*figures, strict=True))
        ratios = f", {splat_s / warm_s:.0f} and {splat_s / command_s:.1f} times as fast as splat" * (radius_km == 100)
        print(f"{radius_km} km {model}: warm {warm_s:.2f} s, command {command_s:.2f} s, {peak_mb:.0f} MB{ratios}")


def agreement(terrain_path, cells=2000):
    terrain = open_terrain(terrain_path)
    for model in MODELS:
        found_db = list(differences_db(CoverageCase(**SITE, radius_km=100, model=model), terrain, cells))
        print(
            "{}: median {:.2f} dB, 90 % {:.2f} dB, 99 % {:.2f} dB".format(model, *np.percentile(found_db, [50, 90, 99]))
        )
