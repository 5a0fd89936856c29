"""Coverage maps beside SPLAT! on the same terrain."""

import shutil
import subprocess
import tempfile
import time
from itertools import product
from pathlib import Path
from statistics import median

import rasterio
from rasterio.windows import Window

from core.coverage import compute_coverage
from core.scenario import CoverageCase
from core.terrain import open_terrain
from tests.benchmarks.measure import funkplaner, process

SITE = {"lat": 47.5322, "lon": 14.9611, "height_m": 50, "frequency_mhz": 100, "erp_w": 1000}


def splat_seconds(terrain_path, folder):
    with rasterio.open(terrain_path) as dataset:
        for south, west in product(range(46, 49), range(13, 17)):
            row, col = dataset.index(west, south + 1)
            heights = dataset.read(1, window=Window(col, row, 1201, 1201), boundless=True)
            heights.clip(0).astype(">i2").tofile(folder / f"N{south}E{west:03d}.hgt")
            subprocess.run(
                ["srtm2sdf", "-d", "/dev/null", f"N{south}E{west:03d}.hgt"], cwd=folder, capture_output=True, check=True
            )
    (folder / "site.qth").write_text(f"site\n{SITE['lat']}\n{360 - SITE['lon']}\n50 meters\n")
    return process(["splat", "-t", "site.qth", "-c", "10", "-R", "100", "-metric", "-o", "map.ppm"], folder)[0]


def warm_seconds(case, terrain):
    """Terrain and compiled code are loaded, but no path is cached: each round has another mast."""
    seconds = []
    for round_number in range(4):
        start = time.perf_counter()
        compute_coverage([case.replace(height_m=case.height_m + round_number / 100)], terrain)
        seconds.append(time.perf_counter() - start)
    return median(seconds[1:])


def run(terrain_path):
    terrain = open_terrain(terrain_path)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        splat_s = splat_seconds(terrain_path, folder) if shutil.which("splat") else float("nan")
        print(f"splat, 100 km: {splat_s:.1f} s")
        for radius_km, model in product((20, 50, 100, 200), ("diffraction", "table", "curves")):
            row = SITE | {"radius_km": radius_km, "model": model}
            warm_s = warm_seconds(CoverageCase(**row), terrain)
            (folder / "map.csv").write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}\n")
            runs = [
                funkplaner(terrain_path, "coverage", folder / "map.csv", "--out", folder / "map.tif") for _ in range(3)
            ]
            command_s, peak_mb = median(seconds for seconds, _ in runs), max(mb for _, mb in runs)
            ratios = f", {splat_s / warm_s:.0f} and {splat_s / command_s:.1f} times as fast as splat" * (
                radius_km == 100
            )
            print(f"{radius_km} km {model}: warm {warm_s:.2f} s, command {command_s:.2f} s, {peak_mb:.0f} MB{ratios}")
