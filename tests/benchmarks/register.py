"""HCM's pairs, one frequency and 400 channels against an invented register, each beside its yardstick."""

import csv
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np

from core.commands.register import read_register
from core.geodesy import Point
from core.hcm import HcmEnd
from core.hcm.pairs import HcmEnds, pair_fields_dbuv_m, survey_pairs
from core.hcm.path import trace
from core.interference.check import Compatibility
from core.methods.hcm_places import whole_seconds
from core.scenario.entries import Entry
from core.terrain import open_terrain
from tests.benchmarks.coverage import SITE
from tests.benchmarks.measure import funkplaner

OWN = {"lat": 47.3, "lon": 15.2, "height_m": 25, "frequency_mhz": 162.5, "emission": "11K0F3E", "erp_w": 6}


def sites(terrain, count, rng):
    """On known ground."""
    lat, lon = (
        whole_seconds(rng.uniform(46.4, 49, 3 * count + 99)),
        whole_seconds(rng.uniform(9.5, 17.2, 3 * count + 99)),
    )
    known = np.flatnonzero(~np.isnan(terrain.sample(lat, lon)))[:count]
    return lat[known], lon[known]


def timed(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def pairs(terrain, rng, count=100_000):
    blank = np.full(count, np.nan), np.zeros(count)
    tx, rx = (HcmEnds(*sites(terrain, count, rng), np.full(count, 20.0), *blank) for _ in range(2))
    mhz, time_pct = np.full(count, 160.0), np.full(count, 10)

    def compiled():
        pair_fields_dbuv_m(survey_pairs(terrain, tx, rx), tx, rx, mhz, mhz, time_pct)

    def plain():
        for i in range(300):
            ends = (HcmEnd(Point(end.lat[i], end.lon[i]), 20) for end in (tx, rx))
            assert trace(terrain, *ends, 160, 10, to_line=False).field_dbuv_m is not None

    compiled()
    each_s, plain_s = median(timed(compiled) for _ in range(3)) / count, timed(plain) / 300
    print(f"a pair: {1e6 * each_s:.1f} µs, 1/{plain_s / each_s:.0f} of the plain path's {1e3 * plain_s:.2f} ms")


def write_register(path, terrain, rng, count, channels):
    """A third are base stations with mobiles, a fifth duplex, a fifth directional."""
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        titles = "name network lat lon height_m frequency_mhz rx_frequency_mhz emission erp_w pattern_h azimuth_deg"
        writer.writerow([*titles.split(), "service_radius_km"])
        for n, (lat, lon) in enumerate(zip(*sites(terrain, count, rng), strict=True)):
            mhz = 162.5 + 0.0125 * (rng.integers(channels) - channels // 2)
            beam = ("030EA10", rng.integers(360)) if n % 5 == 1 else ("", "")
            radio = f"{mhz:.4f}", f"{mhz + 4.6:.4f}" if n % 5 == 0 else "", "11K0F3E", rng.choice([0.1, 1, 6])
            place = f"{lat:.5f}", f"{lon:.5f}", rng.integers(8, 40)
            writer.writerow([f"S{n}", f"N{n // 3}", *place, *radio, *beam, 5 if n % 3 == 0 else ""])


def one_frequency(terrain, register):
    own = Entry(Point(OWN["lat"], OWN["lon"]), 25, 162.5, 162.5, "11K0F3E", 6, service_radius_km=5)

    def check(entry):
        found = Compatibility([entry], register, terrain)
        return found.neighbours, found.warnings

    check(own)
    moved = [own._replace(point=Point(47.3, 15.2 - 0.05 * n)) for n in (1, 2, 3)]
    first_s, louder_s = (median(timed(partial(check, e._replace(erp_w=w))) for e in moved) for w in (6, 25))
    counted = Compatibility([own], register, terrain).counted_rows
    print(f"  one frequency, {counted} rows count: {first_s:.3f} s at a new site, {louder_s:.3f} s with another power")


def run(terrain_path):
    terrain, rng = open_terrain(terrain_path), np.random.default_rng(19)
    pairs(terrain, rng)
    with tempfile.TemporaryDirectory() as name:
        register, own, site = (Path(name, file) for file in ("register.csv", "own.csv", "site.csv"))
        plain = SITE | {"radius_km": 100, "model": "p1812"}
        asked = OWN | {"service_radius_km": 5, "register_file": register.name, "channels": "160-164.9875/12.5"}
        for path, row in ((site, plain), (own, asked)):
            path.write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}\n")
        for count, channels in ((20_000, 400), (20_000, 2000), (20_000, 20), (100_000, 2000)):
            write_register(register, terrain, rng, count, channels)
            start = time.perf_counter()
            found = read_register(register.read_bytes(), "")
            print(f"{count} rows on {channels} channels: read in {time.perf_counter() - start:.1f} s")
            one_frequency(terrain, found)
            map_s, _ = min(funkplaner(terrain_path, "coverage", site, "--out", Path(name, "a.tif")) for _ in range(2))
            seconds, peak_mb = funkplaner(terrain_path, "compatibility", own)
            print(f"  400 channels as a command: {seconds:.1f} s, {seconds / map_s:.1f} maps, {peak_mb:.0f} MB")
