"""§ 11 in 360 directions, and a base station's remedies."""

import random
import time
from statistics import median

from core.height.assessment import HeightAssessment
from core.height.limits import compute_limits
from core.height.remedies import all_remedies
from core.office import Office
from core.scenario import HeightScenario, Station
from core.terrain import open_terrain


def sites(count):
    """All different, between Salzburg and Graz."""
    rng = random.Random(count)
    return [(round(rng.uniform(47.0, 47.9), 5), round(rng.uniform(13.4, 15.8), 5)) for _ in range(count)]


def report(title, work, cases):
    times_ms = []
    for case in cases:
        start = time.perf_counter()
        work(case)
        times_ms.append(1000 * (time.perf_counter() - start))
    print(f"{title}: median {median(times_ms):.1f} ms, worst {max(times_ms):.1f} ms")


def run(terrain_path):
    terrain = open_terrain(terrain_path)
    cases = [
        HeightScenario(tx=Station(lat=lat, lon=lon, height_m=30), frequency_mhz=160, direction_deg=0, power_w=50)
        for lat, lon in sites(20)
    ]
    changed = [case.replace(power_w=5, tx=case.tx.replace(height_m=40, gain_dbd=3)) for case in cases]
    for title, group in (("a new site", cases), ("another output, gain and mast", changed)):
        report(f"§ 11 in 360 directions, {title}", lambda case: compute_limits(case, terrain).margin_db, group)
    failing = [HeightAssessment(case, terrain, Office()) for case in cases[:4]]
    all_remedies(failing[0])  # compiles the map's kernels
    report("output, mast and antenna that pass", all_remedies, failing[1:])
