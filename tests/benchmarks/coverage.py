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

MODELS = {
    "p1812": {"model": "p1812"},
    "p1812 at 1 %": {"model": "p1812", "time_pct": 1},
    **{name: {"model": name} for name in ("diffraction", "table", "curves")},
}
MAPS = [*product([100], MODELS), *product((20, 50, 200), ("p1812", "diffraction"))]
SPLAT_MAPS = {"Longley-Rice": ["-L", "10", "-olditm"], "line of sight": ["-c", "10"]}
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
    # Permittivity, conductivity, N, MHz, continental climate, horizontal, 50 % of places and of time, E.R.P.
    longley_rice = 15, 0.005, 301, SITE["frequency_mhz"], 5, 0, 0.5, 0.5, SITE["erp_w"]
    (folder / "site.lrp").write_text("".join(f"{value}\n" for value in longley_rice))


def splat_seconds(folder, kind, radius_km=100):
    command = ["splat", "-t", "site.qth", *SPLAT_MAPS[kind], "-R", radius_km, "-metric", "-o", "map.ppm"]
    return process(command, folder)[0]


def warm_seconds(row, terrain):
    """Terrain and compiled code are loaded, but no path is cached: each call has a slightly other site."""
    case = CoverageCase(**row | {"lat": row["lat"] + next(CALLS) / 1e6})
    start = time.perf_counter()
    compute_coverage([case], terrain)
    return time.perf_counter() - start


def one_round(radius_km, model, terrain, terrain_path, folder):
    row = SITE | {"radius_km": radius_km} | MODELS[model]
    (folder / "map.csv").write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}\n")
    command = "coverage", folder / "map.csv", "--out", folder / "map.tif"
    return warm_seconds(row, terrain), *funkplaner(terrain_path, *command)


def run(terrain_path, rounds=5):
    """The programs take turns, so that a busy spell of the machine slows both. Longley-Rice runs only once."""
    terrain, splat_runs, runs = open_terrain(terrain_path), defaultdict(list), defaultdict(list)
    for options in MODELS.values():
        warm_seconds(SITE | {"radius_km": 1} | options, terrain)
    warm_seconds(SITE | {"radius_km": 200, "model": "table"}, terrain)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if has_splat := shutil.which("splat"):
            prepare_splat(terrain_path, folder)
        for turn in range(rounds):
            if has_splat and (turn == rounds // 2 or turn % 2):
                kind = "Longley-Rice" if turn == rounds // 2 else "line of sight"
                splat_runs[kind].append(splat_seconds(folder, kind))
            for size in MAPS:
                runs[size].append(one_round(*size, terrain, terrain_path, folder))
    for kind, seconds in splat_runs.items():
        print(f"splat, 100 km, {kind}: {', '.join(f'{value:.1f} s' for value in seconds)}")
    for (radius_km, model), figures in sorted(runs.items()):
        warm_s, command_s, peak_mb = map(median, zip(*figures, strict=True))
        line = f"{radius_km} km {model}: warm {warm_s:.2f} s, command {command_s:.2f} s, {peak_mb:.0f} MB"
        kind = "Longley-Rice" if MODELS[model]["model"] == "p1812" else "line of sight"
        if radius_km == 100 and kind in splat_runs:
            splat_s = median(splat_runs[kind])
            line += f", {splat_s / warm_s:.0f} and {splat_s / command_s:.1f} times as fast as splat's {kind}"
        print(line)


def agreement(terrain_path, cells=2000):
    terrain = open_terrain(terrain_path)
    for model, options in MODELS.items():
        found_db = list(differences_db(CoverageCase(**SITE, radius_km=100, **options), terrain, cells))
        print(
            "{}: median {:.2f} dB, 90 % {:.2f} dB, 99 % {:.2f} dB".format(model, *np.percentile(found_db, [50, 90, 99]))
        )
