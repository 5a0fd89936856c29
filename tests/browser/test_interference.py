"""The tab "Verträglichkeit" with the practice register."""

from playwright.sync_api import expect


def test_from_a_conflict_to_a_free_channel_and_back(visit, server):
    tab = visit(f"{server}/wirksame_hoehe")
    tab.ready()
    tab.click("Frequenz belegt")
    banner = tab.page.locator(".fp-figures + .fp-notice")
    expect(banner).to_contain_text("Die Frequenz ist belegt: Zeile 3")
    tab.click("Verträglichkeit", "tab")
    tab.page.locator(".fp-neighbours tr", has_text="Konflikt").click()
    tab.sees("Zulässige Störfeldstärke, mit")
    tab.click("163,125 MHz: frei")
    expect(tab.field("height-frequency_mhz")).to_have_value("163,125")
    expect(tab.page.locator(".fp-figures + .fp-good")).to_contain_text("Laut Register ist die Frequenz frei")
    tab.page.locator(".st-key-undo button").first.click()
    expect(banner).to_contain_text("Die Frequenz ist belegt")
