"""An application on the start page, in Chromium: opening it, changing one member, and thirty members beside three."""

import time
from statistics import median

from core.files import saved
from core.files.examples import application_examples
from core.geodesy import destination
from core.network import editing
from core.terrain import open_terrain
from tests.benchmarks.pages import time_changes
from tests.support.browser import Tab, chromium, dashboard


def resorts(resort, count, azimuth_deg):
    """So many copies of the resort in one application, each on ground of its own."""
    grown = resort
    for number in range(1, count + 1):
        shifted = resort
        for site in resort.named_sites:
            point = destination(site.point, azimuth_deg, 700 * number)
            shifted = editing.with_site_moved(shifted, site.name, point).application
        if number == 1:
            grown = shifted
            continue
        for scenario in shifted.scenarios.values():
            grown = editing.with_case(grown, scenario)
    return grown


def run(terrain_path):
    terrain = open_terrain(terrain_path)
    resort = application_examples(terrain)["Skigebiet"]
    with dashboard(TERRAIN=terrain_path) as server, chromium() as browser:

        def opened(application):
            start = time.perf_counter()
            tab = Tab(browser, f"{server.url}/?s={saved.to_link(application, terrain.info)}")
            tab.figures.first.wait_for()
            seconds = time.perf_counter() - start
            tab.settle()
            return tab, seconds

        def opening_s(application):
            tab, seconds = opened(application)
            tab.close()
            return seconds

        opening_s(resort)
        few, many = ([opening_s(resorts(resort, n, 10 * n + deg)) for deg in (0, 120, 240)] for n in (1, 10))
        print(f"from the link to the verdict, at new sites: 3 members {median(few):.1f} s, 30 {median(many):.1f} s")
        tab, _ = opened(resort)
        tab.page.get_by_role("button", name="Öffnen", exact=True).first.click()
        tab.ready()
        time_changes(tab, "height-tx-gain_dbd", range(1, 16), ", as a member")
        time_changes(tab, "height-tx-height_m", range(70, 205, 9), ", as a member")
        tab.close()
