"""Comparing two variants through a link, undo, and what keeps its place while entries change."""

import re

from playwright.sync_api import expect


def km2(tab, label):
    text = tab.map.locator(".fp-key", has_text=label).inner_text()
    return float(re.sub(r"[^\d,]", "", text.partition(":")[2].replace("km²", "")).replace(",", "."))


def test_two_variants_reach_a_colleague_and_the_report(visit, server):
    tab = visit(f"{server}/rundfunk")
    before = tab.ready()
    tab.click("Als A merken")
    tab.type("broadcast-transmitters-0-power_w", "200")
    expect(tab.figures.first).not_to_have_text(before[0])
    after = tab.ready()

    colleague = visit(tab.share_link())
    expect(colleague.figures).to_have_text(before + after)
    row = colleague.page.locator("tr", has_text="Senderleistung").first
    expect(row.locator("td")).to_have_text(["Sender 1, Senderleistung", re.compile(r"2000\sW"), re.compile(r"200\sW")])
    for letter in "AB":
        expect(colleague.page.locator(".legendtext", has_text=f"{letter}: ").first).to_be_visible()
    assert km2(colleague, "gewonnen") == 0 and km2(colleague, "verloren") > 100
    report = colleague.download("Bericht").decode()
    assert "Vergleich mit Variante A" in report and "verloren" in report


def test_undo_takes_back_a_stray_click_and_redo_brings_it_again(visit, server):
    tab = visit(f"{server}/punkt_zu_punkt")
    figures, lat = tab.ready(), tab.field("link-rx-lat").input_value()
    expect(tab.page.get_by_role("button", name="Rückgängig").first).to_be_disabled()
    tab.map.locator("#map_div").click(position={"x": 90, "y": 250})
    expect(tab.field("link-rx-lat")).not_to_have_value(lat)
    stray = tab.ready()
    tab.click("Rückgängig")
    expect(tab.field("link-rx-lat")).to_have_value(lat)
    expect(tab.field("link-rx-name")).to_have_value("Großau")
    expect(tab.figures).to_have_text(figures)
    tab.click("Wiederholen")
    expect(tab.figures).to_have_text(stray)


def test_the_chosen_tab_outlasts_a_wrong_entry_and_the_case_names_tab_and_downloads(visit, server):
    tab = visit(f"{server}/punkt_zu_punkt")
    tab.ready()
    expect(tab.page).to_have_title(re.compile("^Probekogel – Großau"))
    tab.click("Rechenweg", "tab")
    tab.type("link-power_w", "x")
    expect(tab.figures).to_have_count(0)
    tab.type("link-power_w", "1")
    expect(tab.page.get_by_role("tab", name="Rechenweg")).to_have_attribute("aria-selected", "true")
    tab.sees("Formel und eingesetzte Werte")
    tab.unfold("Akt")
    tab.type("link-file_number", "GZ 12/2026")
    expect(tab.page).to_have_title(re.compile("^GZ 12/2026"))
    with tab.page.expect_download() as started:
        tab.click("Bericht")
    assert started.value.suggested_filename == "GZ-12-2026-punkt_zu_punkt.html"
