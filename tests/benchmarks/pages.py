"""What a user waits for in Chromium, and many sessions on one server. Browser and server share the machine."""

from itertools import cycle
from statistics import median

import psutil
from playwright.sync_api import expect

from tests.support.browser import ADDRESSES, Tab, chromium, dashboard

SITES = {"link": "link-tx", "broadcast": "broadcast-transmitters-0", "height": "height-tx"}

# From the key press until the frame after the last change to figures and charts, and to anything on the page or its
# map. A change is the last one when the run has ended and nothing has moved for a second.
TIME_REDRAW = """() => {
  const figures = () => document.querySelector('.fp-figures').textContent, before = figures();
  const page = document.querySelector('[data-testid=stMain]'), map = page.querySelector('iframe').contentDocument;
  window.timed = new Promise((resolve, reject) => addEventListener('keydown', ({ timeStamp: start }) => {
    let results, whole, quiet, frame, resultsChanged = false;
    const finish = () => {
      if (!document.querySelector('[data-test-script-state="notRunning"]')) return quiet = setTimeout(finish, 1000);
      observer.disconnect();
      map.removeEventListener('load', changed, true);
      figures() === before ? reject(new Error('the figures did not change')) : resolve([results, whole]);
    };
    const changed = changes => {
      resultsChanged ||= figures() !== before && results === undefined
        || changes.some?.(change => change.target.closest?.('.js-plotly-plot'));
      clearTimeout(quiet);
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(() => setTimeout(() => {
        whole = performance.now() - start;
        if (resultsChanged) [results, resultsChanged] = [whole, false];
        clearTimeout(quiet);
        quiet = setTimeout(finish, 1000);
      }));
    };
    const observer = new MutationObserver(changed);
    for (const root of [page, map]) observer.observe(root, {subtree: true, childList: true, attributes: true});
    map.addEventListener('load', changed, true);
  }, {once: true, capture: true}));
}"""
# From letting go of the marker until the new overlay is decoded and the next frame is drawn.
TIME_MAP = """{
  const overlay = () => document.querySelector('.fp-overlay'), before = overlay().src;
  window.timed = new Promise(resolve => addEventListener('mouseup', () => {
    const start = performance.now();
    const look = () => overlay()?.complete && overlay().src !== before
      ? requestAnimationFrame(() => resolve(performance.now() - start)) : requestAnimationFrame(look);
    look();
  }, {once: true, capture: true}));
}"""


def summary(milliseconds):
    return f"median {median(milliseconds) / 1000:.2f} s, worst {max(milliseconds) / 1000:.2f} s"


def redraw_ms(tab, key, text):
    tab.field(key).fill(text)
    tab.page.wait_for_timeout(500)
    tab.page.evaluate(TIME_REDRAW)
    tab.page.keyboard.press("Enter")
    return tab.page.evaluate("window.timed")


def move_ms(tab, right_px, down_px):
    tab.page.wait_for_timeout(1000)
    tab.on_map(TIME_MAP)
    tab.drag("0", right_px, down_px)
    return tab.on_map("window.timed")


def time_changes(tab, key, values, case=""):
    results, whole = zip(*(redraw_ms(tab, key, str(value)) for value in values), strict=True)
    print(f"{key}{case}: figures and charts {summary(results)}; whole page {summary(whole)}")


def redraw(terrain_path):
    with dashboard(TERRAIN=terrain_path) as server, chromium() as browser:
        for page, site in SITES.items():
            tab = Tab(browser, f"{server.url}/{ADDRESSES[page]}")
            tab.ready()
            if page == "broadcast":
                tab.type("broadcast-radius_km", "50")
            tab.page.wait_for_timeout(2000)
            other = "link-frequency_mhz" if page == "link" else f"{site}-height_m"
            time_changes(tab, f"{site}-gain_dbd", range(20, 35))
            time_changes(tab, other, range(70, 205, 9))
            if page == "link":
                tab.click("Über mehrere Grate")
                tab.click("Relais suchen")
                tab.ready()
                time_changes(tab, f"{site}-gain_dbd", range(20, 35), ", with a relay")
                time_changes(tab, other, range(70, 205, 9), ", with a relay")
            if page == "broadcast":
                print(f"50 km map after a drag: {summary([move_ms(tab, -12, -5) for _ in range(9)])}")
                for model in ("Tabelle", "Kurven"):
                    tab.choose("broadcast-model", model)
                    time_changes(tab, other, range(70, 205, 9), f", model {model}")
            tab.close()


def sessions(terrain_path, count=50, rounds=6):
    """In each round every session enters a new mast height at once; a third of them get a new map."""
    with dashboard(TERRAIN=terrain_path) as server, chromium() as browser:
        process, tabs = psutil.Process(server.pid), []
        for _, page in zip(range(count), cycle(SITES), strict=False):
            tab = Tab(browser, f"{server.url}/{ADDRESSES[page]}")
            tab.ready()
            tabs.append((tab, f"{SITES[page]}-height_m"))
        print(f"{count} sessions open: {process.memory_info().rss / 2**20:.0f} MB")
        for round_number in range(1, rounds + 1):
            addresses = [tab.page.url for tab, _ in tabs]
            for index, (tab, key) in enumerate(tabs):
                tab.field(key).fill(f"{40 + 10 * round_number},{index:02d}")
            for tab, _ in tabs:
                tab.page.keyboard.press("Enter")
            for (tab, _), address in zip(tabs, addresses, strict=True):
                expect(tab.page).not_to_have_url(address)
                tab.ready()
            used = f"{process.memory_info().rss / 2**20:.0f} MB, {sum(process.cpu_times()[:2]):.0f} s of CPU so far"
            print(f"round {round_number}: {used}", flush=True)
        for tab, _ in tabs:
            tab.close()
        print(f"errors: {sum(len(tab.faults) for tab, _ in tabs)}")
