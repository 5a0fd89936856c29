"""Long lists of links, and the refusal of one that is too long."""

import random
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from core.commands.link import LINK
from core.commands.reading import CaseList
from core.errors import InputError
from tests.benchmarks.measure import funkplaner

HEADER = "tx_lat;tx_lon;tx_height_m;rx_lat;rx_lon;rx_height_m;frequency_mhz;tx_pattern_h;tx_pattern_v\n"


def links(count):
    """All different, 45 km long on average, within the eastern Alps."""
    rng = random.Random(count)

    def site():
        return f"{rng.uniform(47.1, 47.9):.5f};{rng.uniform(14.4, 15.6):.5f};{rng.randrange(10, 60)}".replace(".", ",")

    return HEADER + "".join(f"{site()};{site()};450;030EA10;025EA10\n" for _ in range(count))


def run(terrain_path):
    with tempfile.TemporaryDirectory() as folder:
        for count in (1_000, 10_000):
            Path(folder, "links.csv").write_text(links(count))
            seconds, peak_mb = funkplaner(terrain_path, "link", Path(folder, "links.csv"))
            print(f"{count} links: {seconds:.1f} s, {peak_mb:.0f} MB")
    content, start = links(150_000).encode(), time.perf_counter()
    with suppress(InputError):
        CaseList(LINK, content)
    print(f"150000 rows refused after {time.perf_counter() - start:.2f} s")
