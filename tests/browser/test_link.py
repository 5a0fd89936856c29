"""Remedies and the relay on Punkt-zu-Punkt."""

from playwright.sync_api import expect


def level_rows(tab):
    return tab.page.locator(".fp-findings tr", has=tab.page.locator("td:first-child", has_text="Anlage 2"))


def test_a_remedy_makes_the_level_pass(visit, server):
    tab = visit(f"{server}/punkt_zu_punkt")
    tab.ready()
    tab.type("link-rx-gain_dbd", "-15")
    expect(level_rows(tab)).to_contain_text("nicht eingehalten")
    tab.click("Andere Antennen nach § 13")
    expect(level_rows(tab)).to_contain_text("✓ eingehalten")
    expect(tab.field("link-rx-gain_dbd")).not_to_have_value("-15")


def test_a_relay_is_placed_dragged_and_shared(visit, server):
    tab = visit(f"{server}/punkt_zu_punkt")
    tab.ready()
    tab.click("Relais", "tab")
    tab.click("Relais suchen")
    expect(tab.map.locator(".fp-handle-relay")).to_be_visible()
    expect(tab.map.locator(".fp-overlay")).to_be_visible()
    tab.click("Beurteilung", "tab")
    expect(level_rows(tab)).to_contain_text(["✓ eingehalten"] * 2)
    best = tab.ready()
    tab.map.locator(".fp-handle-relay").scroll_into_view_if_needed()
    tab.drag("relay", 40, 25)
    expect(tab.figures.first).not_to_have_text(best[0])
    moved = tab.ready()
    assert " / " in moved[0]
    assert visit(tab.share_link()).ready() == moved
