"""§ 8 for the whole border: new sites, other inputs at one site, and a list of stations."""

import random
import statistics
import tempfile
import time
from pathlib import Path

from core.border import border_findings, check_border
from core.border.sources import austrian_border
from core.geodesy import Point
from core.scenario import Station
from core.terrain import open_terrain
from tests.benchmarks.measure import funkplaner


def sites(count):
    """Spread evenly over Austria."""
    rng, found = random.Random(count), []
    while len(found) < count:
        point = Point(round(rng.uniform(46.4, 49), 5), round(rng.uniform(9.5, 17.2), 5))
        if austrian_border().holds(point):
            found.append(point)
    return found


def run(terrain_path):
    terrain = open_terrain(terrain_path)
    first, *others = (Station(lat=lat, lon=lon, height_m=30, kind="beam", gain_dbd=6) for lat, lon in sites(11))

    def report(title, cases):
        seconds = []
        for station, power_w, radius_km in cases:
            start = time.perf_counter()
            border_findings(check_border(station, 160, power_w, False, terrain, radius_km))
            seconds.append(time.perf_counter() - start)
        print(f"{title}: median {statistics.median(seconds):.3f} s, at most {max(seconds):.3f} s")

    report("first site of a process", [(first, 6, 0)])
    report("another site", [(station, 6, 0) for station in others])
    report("another power and gain", [(others[-1].replace(gain_dbd=n), n, 0) for n in range(1, 11)])
    report("another azimuth", [(others[-1].replace(azimuth_deg=30 * n), 6, 0) for n in range(1, 11)])
    report("another mast", [(others[-1].replace(height_m=n), 6, 0) for n in range(11, 21)])
    report("mobiles", [(station.replace(kind="omni", height_m=2), 6, 20) for station in others])
    with tempfile.TemporaryDirectory() as folder:
        rows = "".join(f"{lat},{lon},30,{(160, 450)[n % 2]},6\n" for n, (lat, lon) in enumerate(sites(100)))
        Path(folder, "stations.csv").write_text("lat,lon,height_m,frequency_mhz,power_w\n" + rows)
        seconds, peak_mb = funkplaner(terrain_path, "station", Path(folder, "stations.csv"))
        print(f"100 stations: {seconds:.1f} s, {peak_mb:.0f} MB")
