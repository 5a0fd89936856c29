"""Phones, tablets and laptops, and the maps' own buttons."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import ADDRESSES

SIDEWAYS = """() =>
  [document.documentElement, ...document.querySelectorAll('[data-testid=stMain], [data-testid=stMain] *')]
  .filter(node => node.scrollWidth > node.clientWidth + 1 && node.clientWidth > 1
    && (node === document.documentElement || /auto|scroll/.test(getComputedStyle(node).overflowX)))
  .map(node => node.className || node.tagName)"""


def boxes(locator):
    return [box for box in (each.bounding_box() for each in locator.all()) if box]


@pytest.mark.parametrize("page", ADDRESSES)
@pytest.mark.parametrize(("width", "height"), [(390, 844), (820, 1180)])
def test_on_a_narrow_screen_the_answer_comes_first_and_pictures_are_wide(visit, server, page, width, height):
    tab = visit(f"{server}/{ADDRESSES[page]}", width=width, height=height)
    tab.ready()
    expect(tab.page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
    verdict = tab.page.locator(".fp-figures + .fp-notice").first.bounding_box()
    pictures = boxes(tab.page.locator("iframe, .js-plotly-plot"))
    assert verdict["y"] + verdict["height"] < min(height, *(box["y"] for box in pictures))
    assert len(pictures) > 1 and min(box["width"] for box in pictures) >= 0.8 * width
    assert tab.page.evaluate(SIDEWAYS) == []
    for label in tab.page.get_by_role("tab").all_inner_texts() if width < 600 else ():
        tab.page.get_by_role("tab", name=label, exact=True).click()
        tab.settle()
        assert tab.page.evaluate(SIDEWAYS) == [], label
    tab.page.get_by_test_id("stExpandSidebarButton").click()
    expect(tab.page.get_by_test_id("stSidebar").locator("input").first).to_be_in_viewport()


@pytest.mark.parametrize(("page", "least_px"), [("link", 380), ("broadcast", 480), ("height", 380)])
def test_a_laptop_shows_answer_and_map_without_scrolling(visit, server, page, least_px):
    tab = visit(f"{server}/{ADDRESSES[page]}")
    tab.ready()
    box = tab.page.locator("iframe").first.bounding_box()
    assert box["height"] >= least_px and box["y"] + box["height"] <= 768
    assert tab.page.evaluate(SIDEWAYS) == []


def test_a_map_fits_its_case_again_and_fills_the_screen(visit, server):
    tab = visit(f"{server}/punkt_zu_punkt")
    tab.ready()
    expect(tab.map.locator(".fp-lobe")).to_have_count(2)
    zoom, pins = tab.on_map("map.getZoom()"), tab.map.locator(".fp-handle-tx, .fp-handle-rx")
    for come_back in (
        lambda: tab.map.get_by_title("Auf den Fall einpassen").click(),
        lambda: tab.click("Mit Hindernis"),
    ):
        tab.on_map("map.setView([10, 10], 12, {animate: false}) && null")
        expect(pins.first).not_to_be_in_viewport()
        come_back()
        expect(pins.first).to_be_in_viewport()
        expect(pins.last).to_be_in_viewport()
    tab.map.get_by_title("Vollbild").click()
    tab.page.wait_for_function("zoom => document.querySelector('iframe').contentWindow.map.getZoom() > zoom", arg=zoom)
    assert tab.on_map("map.getSize().x") == 1366


def test_the_start_page_s_pictures_open_their_examples(visit, server):
    tab = visit(server)
    expect(tab.page.locator(".js-plotly-plot .scatterlayer path").first).to_be_attached()
    tab.page.wait_for_function("[...document.querySelectorAll('.fp-preview')].filter(i => i.naturalWidth).length == 2")
    box = tab.page.locator(".fp-preview").last.bounding_box()
    tab.page.mouse.click(box["x"] + 100, box["y"] + 100)
    expect(tab.field("height-tx-name")).to_have_value("Aussichtswarte")
