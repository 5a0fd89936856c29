"""Wirksame Höhe: from "no" to "this would work", and drawing a service area."""

import json
import re

from playwright.sync_api import expect


def row(tab, paragraph):
    return tab.page.locator(".fp-findings tbody tr").filter(has=tab.page.get_by_text(paragraph, exact=True)).first


def test_the_suggested_output_spares_the_coordination_with_czechia(visit, own_server, shared):
    with own_server(TERRAIN=shared / "terrain" / "north") as process:
        tab = visit(f"{process.url}/wirksame_hoehe")
        tab.ready()
        for field, text in (("tx-lat", "48,59448; 15,98879"), ("frequency_mhz", "450"), ("power_w", "6")):
            tab.type(f"height-{field}", text)
        banner = tab.page.locator(".fp-figures + .fp-notice")
        expect(banner).to_contain_text("6 W halten § 11 rundum ein")
        expect(banner).to_contain_text("Koordinierung nötig mit Tschechien")
        expect(row(tab, "§ 8 Abs. 1")).to_contain_text("zu koordinieren")
        tab.type("height-power_w", tab.figures.nth(2).inner_text().removeprefix("bis "))
        expect(banner).to_contain_text("Keine Koordinierung nötig")
        expect(banner).to_have_class(re.compile("fp-good"))
        expect(row(tab, "§ 8 Abs. 1")).to_contain_text("✓ eingehalten")


def test_a_remedy_makes_the_finding_pass(visit, server):
    tab = visit(f"{server}/wirksame_hoehe")
    tab.ready()
    tab.click("Richtantenne am Berg")
    expect(row(tab, "§ 11")).to_contain_text("nicht eingehalten")
    tab.click("Antenne oder Mast suchen")
    tab.click("Andere Antenne")
    expect(row(tab, "§ 11")).to_contain_text("✓ eingehalten")
    expect(tab.page.get_by_text("So ginge es")).to_have_count(0)


def test_a_service_area_is_drawn_dragged_and_loaded(visit, server):
    tab = visit(f"{server}/wirksame_hoehe", height=1100)
    tab.ready()
    tab.click("Gebiet", role="radio")
    size = tab.page.locator(".fp-figure small").last
    for count, (x, y) in enumerate([(300, 120), (380, 260), (230, 260)], start=1):
        tab.map.locator(".leaflet-container").click(position={"x": x, "y": y})
        expect(tab.map.locator("[class*=fp-handle-corner]")).to_have_count(count)
        tab.settle()
    expect(size).to_contain_text("km²")
    expect(tab.map.locator(".fp-overlay")).to_be_visible()
    drawn = size.inner_text()
    tab.drag("corner-0-0", 0, 60)
    expect(size).not_to_have_text(drawn)
    tab.unfold("Einsatzgebiet")
    ring = [[-20.2, 47.6], [-20.1, 47.6], [-20.1, 47.7], [-20.2, 47.7], [-20.2, 47.6]]  # 7.51 km by 11.12 km
    tab.upload("Gebiet aus GeoJSON", "gebiet.geojson", json.dumps({"type": "Polygon", "coordinates": [ring]}).encode())
    expect(size).to_contain_text(re.compile(r"von 8[2-4](,\d)?\skm²"))
