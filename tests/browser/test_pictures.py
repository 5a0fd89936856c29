"""Charts and maps are updated in place, and must show what a newly opened page shows."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import ADDRESSES

CHANGES = {
    "link": {"link-frequency_mhz": "80", "link-rx-height_m": "2", "link-tx-lat": "47,3"},
    "broadcast": {"broadcast-transmitters-0-gain_dbd": "12", "broadcast-distance_km": "38"},
    "height": {"height-tx-height_m": "140", "height-direction_deg": "200", "height-distance_km": "60"},
}


def drawn(tab):
    """All texts of the charts, and the edges of all lines and marks in pixels."""
    edges_px = tab.page.locator(".js-plotly-plot .scatterlayer path").evaluate_all(
        """paths => paths.flatMap(path => {
          const box = path.getBoundingClientRect(), chart = path.closest('.js-plotly-plot').getBoundingClientRect();
          return [box.left - chart.left, box.top - chart.top, box.width, box.height];
        })"""
    )
    return sorted(tab.page.locator(".js-plotly-plot text").all_text_contents()), edges_px


@pytest.mark.parametrize("page", ADDRESSES)
def test_changed_charts_keep_nothing_of_the_old_ones(visit, server, page):
    tab = visit(f"{server}/{ADDRESSES[page]}")
    tab.ready()
    first_texts, _ = drawn(tab)
    for key, text in CHANGES[page].items():
        address = tab.page.url
        tab.type(key, text)
        expect(tab.page).not_to_have_url(address)
    figures = tab.ready()
    fresh = visit(tab.page.url)
    assert fresh.ready() == figures
    expect(fresh.page.locator(".js-plotly-plot .gtitle")).to_have_count(tab.page.locator(".js-plotly-plot").count())
    texts, edges_px = drawn(fresh)
    assert texts != first_texts
    assert drawn(tab) == (texts, pytest.approx(edges_px, abs=2))  # Plotly does not redraw for a pixel of margin


@pytest.mark.parametrize("double_click", [False, True], ids=["button", "double click"])
def test_resetting_the_view_shows_the_present_path_whole(visit, server, double_click):
    tab = visit(f"{server}/punkt_zu_punkt")
    first = tab.ready()[0]
    tab.type("link-tx-lat", "47,13")
    expect(tab.figures.first).not_to_have_text(first)
    tab.ready()
    ticks = tab.page.locator(".js-plotly-plot").first.locator(".xtick text, .ytick text")
    expect(ticks.filter(has_text=re.compile("^60$"))).to_have_count(1)  # the path is now 62 km long, not 26
    whole = ticks.all_text_contents()
    box = tab.page.locator(".nsewdrag").first.bounding_box()
    x, y = box["x"] + 100, box["y"] + 100
    tab.page.mouse.move(x, y)
    tab.page.mouse.down()
    tab.page.mouse.move(x + 100, y + 80, steps=4)
    tab.page.mouse.up()
    expect(ticks).not_to_have_text(whole)
    if double_click:
        tab.page.wait_for_timeout(500)  # or the drag counts as the first click
        tab.page.mouse.dblclick(x, y)
    else:
        tab.click("Ansicht zurücksetzen")
    expect(ticks).to_have_text(whole)


def test_a_chart_follows_window_and_theme_and_is_saved_as_a_picture(visit, server):
    tab = visit(f"{server}/punkt_zu_punkt", color_scheme="light")
    tab.ready()
    chart = tab.page.locator(".js-plotly-plot").first
    title = chart.locator(".gtitle")
    for width, scheme in ((1800, "dark"), (1100, "light")):
        fill = title.evaluate("title => getComputedStyle(title).fill")
        tab.page.set_viewport_size({"width": width, "height": 768})
        tab.page.emulate_media(color_scheme=scheme)
        expect(title).not_to_have_css("fill", fill)
        tab.page.wait_for_function(
            "chart => Math.abs(chart.querySelector('svg').clientWidth - chart.parentNode.clientWidth) < 1",
            arg=chart.element_handle(),
        )
    chart.hover()
    assert tab.download("Als PNG speichern").startswith(b"\x89PNG")


def test_distances_and_rings_carry_their_units(visit, server):
    tab = visit(f"{server}/wirksame_hoehe", height=1300)
    tab.ready()
    expect(tab.page.locator(".radial-axis text").first).to_have_text(re.compile(r"\d\sdBW$"))
    tab.click("Alle Richtungen", "tab")
    expect(tab.page.locator(".radial-axis text").first).to_have_text(re.compile(r"\d\sm$"))
    tab.click("Feldstärke", "tab")
    chart = tab.page.locator(".js-plotly-plot", has_text="Feldstärke in Richtung")
    box = chart.locator(".nsewdrag").bounding_box()
    tab.page.mouse.move(box["x"] + box["width"] / 3, box["y"] + 40, steps=3)  # 10 km, on an axis from 1 to 1000 km
    expect(chart.locator(".hoverlayer .legendtitletext")).to_have_text(re.compile(r"^(9|10),\d km$"))


def test_failed_requests_are_named_or_repeated(visit, server):
    tab = visit("about:blank")
    tab.page.route("**/plotly.min.js*", lambda route: route.fulfill(status=502))
    tab.page.route("**/media/*.jpg", lambda route: route.fulfill(status=404), times=1)
    tab.page.goto(f"{server}/punkt_zu_punkt")
    tab.sees("Das Diagramm lässt sich nicht zeichnen")
    expect(tab.map.locator(".fp-pin").first).to_be_visible()
    tab.sees_relief()
    tab.page.unroute("**/plotly.min.js*")
    tab.type("link-frequency_mhz", "160")
    tab.ready()
    expect(tab.page.get_by_text("Das Diagramm lässt sich nicht zeichnen")).to_have_count(0)
