"""python -m tests.benchmarks TERRAIN [NAME ...] prints the figures of docs/performance.md.

TERRAIN is a 3″ GeoTIFF of Austria in latitude and longitude.
"""

import argparse
from pathlib import Path

from tests.benchmarks import application, border, coverage, lists, pages, reception, register, relay, stations, terrain
from tests.benchmarks.measure import machine_load

BENCHMARKS = {
    "coverage": coverage.run,
    "agreement": coverage.agreement,
    "reception": reception.run,
    "border": border.run,
    "register": register.run,
    "stations": stations.run,
    "relay": relay.run,
    "lists": lists.run,
    "redraw": pages.redraw,
    "application": application.run,
    "sessions": pages.sessions,
    "terrain": terrain.run,
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("terrain", type=Path)
parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
options = parser.parse_args()
for name in options.names or BENCHMARKS:
    print(f"\n## {name}", flush=True)
    with machine_load():
        BENCHMARKS[name](options.terrain.resolve())
