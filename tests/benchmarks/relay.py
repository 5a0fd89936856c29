"""The relay search on links of 20 km."""

import random
import time
from statistics import median

from core.geodesy import Point, destination
from core.link.reach import relay_map
from core.link.relay import relay_sites
from core.scenario import LinkScenario
from core.terrain import open_terrain


def run(terrain_path):
    """Each link is at another place, so only the process is warm."""
    terrain, rng, seconds = open_terrain(terrain_path), random.Random(20), []
    antenna = {"height_m": 15, "kind": "beam", "gain_dbd": 10}
    for _ in range(11):
        tx = Point(rng.uniform(47.1, 47.9), rng.uniform(14, 15.6))
        rx = destination(tx, rng.uniform(0, 360), 20_000)
        scenario = LinkScenario(tx=tx._asdict() | antenna, rx=rx._asdict() | antenna, frequency_mhz=450)
        start = time.perf_counter()
        relay_sites(scenario, terrain)
        relay_map(scenario, terrain)
        seconds.append(time.perf_counter() - start)
    first, *warm = seconds
    print(f"relay, 20 km, four sites and the map: {median(warm):.2f} s, at most {max(warm):.2f} s; first {first:.2f} s")
