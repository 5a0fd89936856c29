import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import ADDRESSES
from tests.support.patterns import msi
from tests.support.terrains import hgt

SITES = {"link": ("link-tx", "tx"), "broadcast": ("broadcast-transmitters-0", "0"), "height": ("height-tx", "site")}


def number(text):
    return float(re.search(r"[−\d,]+", text)[0].replace(",", ".").replace("−", "-"))


@pytest.mark.parametrize("page", ADDRESSES)
def test_a_deep_link_as_first_request_draws_and_follows_typing_and_dragging(visit, own_server, page):
    site, handle = SITES[page]
    with own_server() as process:
        tab = visit(f"{process.url}/{ADDRESSES[page]}")
        first = tab.ready()[0]
        tab.sees("Übungsgelände (nicht real)")
        tab.sees_relief()
        assert tab.map.locator(".leaflet-control-layers").count() == 0
        box = tab.page.locator("iframe").bounding_box()
        assert box["height"] > 300 and box["y"] + box["height"] < 768

        tab.type(f"{site}-height_m", "47,5")
        expect(tab.figures.first).not_to_have_text(first)
        expect(tab.field(f"{site}-height_m")).to_have_value("47,5")

        zoom = tab.on_map("map.setZoom(map.getZoom() - 0.5, {animate: false}).getZoom()")
        before, lat = tab.ready()[0], tab.field(f"{site}-lat").input_value()
        tab.drag(handle, 25, -30)
        expect(tab.field(f"{site}-lat")).not_to_have_value(lat)
        expect(tab.figures.first).not_to_have_text(before)
        tab.settle()
        assert number(tab.field(f"{site}-lat").input_value()) > number(lat)
        assert tab.on_map("map.getZoom()") == zoom


def test_a_wrong_entry_is_named_at_its_field_and_costs_no_other(visit, server):
    tab = visit(f"{server}/punkt_zu_punkt")
    figures = tab.ready()
    tab.type("link-power_w", "-1")
    expect(tab.page.locator(".fp-field-error")).to_contain_text("nicht möglich")
    expect(tab.figures).to_have_count(0)
    tab.type("link-tx-gain_dbd", "13")
    tab.type("link-power_w", "1")
    assert number(tab.ready()[0]) == pytest.approx(number(figures[0]) - 3)


def test_folding_away_loses_neither_a_right_nor_a_wrong_entry(visit, server):
    tab = visit(f"{server}/punkt_zu_punkt")
    loss_db = number(tab.ready()[0])
    tab.unfold("Pegel, zweite Frequenz")
    tab.field("link-attenuator_db").fill("x")
    tab.unfold("Pegel, zweite Frequenz")
    tab.type("link-power_w", "2")
    tab.sees("„x“ ist keine Zahl")
    expect(tab.figures).to_have_count(0)
    expect(tab.page.locator("summary", has_text="Pegel, ")).to_have_css("background-color", "rgba(213, 94, 0, 0.15)")
    tab.unfold("Pegel, zweite Frequenz")
    expect(tab.field("link-attenuator_db")).to_have_value("x")
    tab.field("link-attenuator_db").fill("6")
    tab.unfold("Pegel, zweite Frequenz")
    assert number(tab.ready()[0]) == pytest.approx(loss_db + 6)
    tab.unfold("Pegel, zweite Frequenz")
    expect(tab.field("link-attenuator_db")).to_have_value("6")


def test_sites_are_offered_on_other_pages_and_changing_page_loses_nothing(visit, server):
    tab = visit(f"{server}/punkt_zu_punkt")
    tab.ready()
    tab.type("link-tx-lat", "47°30'N 20°15'W")
    expect(tab.field("link-tx-lon")).to_have_value("-20,25")
    figures = tab.ready()
    tab.click("Wirksame Höhe", "link")
    tab.click("Mehr")
    tab.choose("height-tx-elsewhere", "Von Punkt-zu-Punkt: Sender")
    expect(tab.field("height-tx-lon")).to_have_value("-20,25")
    tab.page.keyboard.press("Escape")
    tab.field("height-tx-search").fill("Talstadt")
    tab.click("Treffer 1 übernehmen")
    expect(tab.field("height-tx-name")).to_have_value("Talstadt")
    tab.click("Punkt-zu-Punkt", "link")
    expect(tab.figures).to_have_text(figures)


def test_an_uploaded_pattern_turns(visit, server):
    tab = visit(f"{server}/punkt_zu_punkt")
    tab.ready()
    tab.unfold("Antennendiagramm")
    tab.choose("link-tx-kind", "Diagrammdatei")
    tab.upload("MSI/Planet", "kurz.msi", msi()[:2000].encode())
    expect(tab.page.locator(".fp-field-error")).to_contain_text("Zeile")
    expect(tab.figures).to_have_count(0)
    tab.upload("MSI/Planet", "ganz.msi", msi().encode("utf-16"))
    expect(tab.field("link-tx-gain_dbd")).to_have_value("7,85")
    aimed = tab.ready()[0]
    tab.type("link-tx-azimuth_deg", "293")  # the path runs at 353°, so it lies 60° clockwise: 6 dB
    expect(tab.figures.first).not_to_have_text(aimed)
    # The tilt cost 2 dB before, and joins the 6 dB to between 6 and 8. Anticlockwise it would be 12 and more.
    assert 4 <= number(tab.ready()[0]) - number(aimed) <= 6


def test_a_slow_upload_arrives_after_its_fold_was_closed(visit, server):
    tab, held = visit(f"{server}/punkt_zu_punkt"), []
    tab.ready()
    tab.unfold("Antennendiagramm")
    tab.choose("link-tx-kind", "Diagrammdatei")
    tab.upload("MSI/Planet", "alt.msi", msi().encode())
    expect(tab.field("link-tx-gain_dbd")).to_have_value("7,85")
    tab.type("link-tx-gain_dbd", "10")
    tab.page.route(
        "**/upload_file/**", lambda route: held.append(route) if route.request.method == "PUT" else route.continue_()
    )
    tab.upload("MSI/Planet", "ganz.msi", msi().encode())
    tab.unfold("Antennendiagramm")
    tab.type("link-power_w", "2")
    held[0].continue_()
    expect(tab.field("link-tx-gain_dbd")).to_have_value("7,85")


def test_a_click_on_the_coverage_map_gives_every_model_and_opens_the_link(visit, server):
    tab = visit(f"{server}/rundfunk")
    before = tab.ready()[0]
    assert tab.on_map("document.querySelector('.fp-overlay').naturalWidth") > 900
    tab.map.locator("#map_div").click(position={"x": 390, "y": 200})
    expect(tab.figures.first).not_to_have_text(before)
    expect(tab.page.locator("table", has_text="Am Empfangsort").locator("td")).to_have_text(
        [re.compile(p) for p in ("Lehrberg", *[r"\d+,\d"] * 4)]
    )
    distance_km = number(tab.field("broadcast-distance_km").input_value())
    tab.click("In Punkt-zu-Punkt öffnen")
    expect(tab.field("link-frequency_mhz")).to_have_value("98")
    assert number(tab.page.locator(".fp-figure small").first.inner_text()) == pytest.approx(distance_km, abs=0.006)


def test_tiles_are_offered_with_count_and_size_and_fetched_on_request(visit, own_server, tile_server):
    tile_server.add(lambda lat, lon: 400, 47, 15)
    with own_server(MIRROR=tile_server.url, DOWNLOADS="ask", STREET_MAPS="on") as process:
        tab = visit(f"{process.url}/punkt_zu_punkt")
        tab.ready()
        tab.click("Echtes Gelände verwenden")
        tab.sees("1 Kachel, etwa 5 MB")
        assert tile_server.requests == []
        tab.click("Gelände laden")
        tab.sees("Oberflächenmodell")
        tab.sees("Gelände 400")
        expect(tab.map.locator(".leaflet-control-layers")).to_be_visible()


def test_own_terrain_survives_a_reload_and_reaches_nobody_else(visit, server):
    tab = visit(f"{server}/wirksame_hoehe")
    tab.ready()
    tab.click("ändern")
    tab.upload("Eigenes Gelände", "N10E010.hgt", hgt(lambda lat, lon: 321, 10, 10))
    expect(tab.figures.nth(1)).to_have_text("25,0 m")
    tab.settle()
    tab.page.reload()
    tab.sees("Gelände: N10E010.hgt")
    expect(tab.figures.nth(1)).to_have_text("25,0 m")
    other = visit(tab.page.url)
    other.sees("auf anderem Gelände erstellt")
    other.sees("Kein Ergebnis")


def test_five_sessions_at_once_get_what_each_gets_alone(visit, own_server, server):
    heights = ["20", "45", "90", "160", "300"]

    def outcome(tab):
        return tab.ready(), tab.on_map("document.querySelector('.fp-overlay').src")

    tabs = [visit(f"{server}/rundfunk") for _ in heights]
    for tab, height in zip(tabs, heights, strict=True):
        tab.ready()
        tab.field("broadcast-transmitters-0-height_m").fill(height)
    start = tabs[0].ready()[0]
    for tab in tabs:
        tab.page.keyboard.press("Enter")
    for tab in tabs:
        expect(tab.figures.first).not_to_have_text(start)
    together = [outcome(tab) for tab in tabs]
    with own_server() as process:
        alone = visit(f"{process.url}/rundfunk")
        for height, expected in zip(heights, together, strict=True):
            alone.ready()
            alone.type("broadcast-transmitters-0-height_m", height)
            expect(alone.figures).to_have_text(expected[0])
            assert outcome(alone) == expected
