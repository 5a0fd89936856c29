"""People leave out Enter and click twice."""

import json
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect
from rasterio.io import MemoryFile

from core.files import saved


def test_report_file_and_link_hold_what_is_typed_without_enter(visit, server):
    tab = visit(f"{server}/punkt_zu_punkt")
    tab.ready()
    tab.field("link-power_w").fill("6,25")
    assert "6,25\xa0W" in tab.download("Bericht").decode()
    tab.field("link-power_w").fill("7")
    assert saved.from_link(parse_qs(urlsplit(tab.share_link()).query)["s"][0]).scenario.power_w == 7
    tab.field("link-tx-lat").fill("47,55; -20,35")  # this also rewrites the next field, which must not come back
    tab.page.get_by_role("button", name="Datei").click(delay=60)
    tx = json.loads(tab.download("Szenario speichern"))["scenario"]["tx"]
    assert (tx["lat"], tx["lon"]) == (47.55, -20.35)

    files = []
    tab.page.on("download", lambda file: files.append(file))
    tab.page.keyboard.press("Escape")
    tab.field("link-power_w").fill("viel")
    tab.click("Bericht")
    tab.sees("Keine Datei. Senderleistung: „viel“ ist keine Zahl")
    assert not files
    tab.field("link-power_w").fill("8,5")
    assert "8,5\xa0W" in tab.download("Bericht").decode()
    tab.field("link-power_w").fill("9")
    tab.click("Wirksame Höhe", "link")
    expect(tab.field("height-power_w")).to_be_visible()
    tab.click("Punkt-zu-Punkt", "link")
    expect(tab.field("link-power_w")).to_have_value("9")


def test_the_geotiff_is_fresh_and_a_double_click_counts_once(visit, server):
    def strongest_dbuv_m(power_w):
        tab.field("broadcast-transmitters-0-power_w").fill(power_w)
        with MemoryFile(tab.download("GeoTIFF")) as file, file.open() as raster:
            return raster.read(1, masked=True).max()

    tab = visit(f"{server}/rundfunk")
    tab.ready()
    tab.type("broadcast-radius_km", "5")
    assert strongest_dbuv_m("100") - strongest_dbuv_m("10") == pytest.approx(10, abs=0.1)
    numbers = tab.page.locator(".st-key-broadcast-transmitter button")
    for label, count in (("Weiterer", 2), ("Weiterer", 3), ("Entfernen", 2), ("Rückgängig", 2)):
        tab.page.wait_for_timeout(400)
        tab.page.get_by_role("button", name=label).first.dblclick(delay=70)
        tab.settle()
        expect(numbers).to_have_count(count)
