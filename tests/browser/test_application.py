"""Both examples from "Neuer Antrag", as the help describes them, through to paper and `check`."""

import csv
import io
import re
import subprocess
import sys

from playwright.sync_api import expect

from core.datafiles import ROOT
from pages.ui.help import WALKS
from tests.support.browser import free_port


def follow(tab, step):
    field = tab.page.get_by_label(step.label, exact=True).locator("visible=true").first
    if step.label.startswith("Digital"):
        tab.page.get_by_text(step.label).click()
    elif not step.value:
        tab.page.get_by_role("button", name=re.compile(f"{step.label}$")).first.click()
    elif field.get_attribute("role") == "combobox":
        field.click()
        tab.page.get_by_role("option", name=step.value).click()
    else:
        field.fill(step.value)
        field.press("Enter")
        if field.get_attribute("type") == "search":
            expect(field).to_have_value("")
    tab.settle()


def sentence(page):
    return page.locator(".fp-figures + .fp-notice").first.evaluate("node => node.firstChild.data.trim()")


def printed(tab, tmp_path):
    """The report's sentence, and its number of sheets without the annex."""
    (tmp_path / "report.html").write_bytes(tab.download("Bericht"))
    page = tab.context.new_page()
    page.goto((tmp_path / "report.html").as_uri())
    page.get_by_label("Mit Anhang").uncheck()
    return sentence(page), len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True)))


def checked(tab, tmp_path):
    tab.click("Datei")
    (tmp_path / "saved.json").write_bytes(tab.download("Szenario speichern"))
    command = [sys.executable, "-m", "core", "check", tmp_path / "saved.json"]
    output = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    return {row["verdict_text"] for row in csv.DictReader(io.StringIO(output))}


def test_the_taxi_firm_is_led_to_its_field_and_signs_three_sheets(server, visit, tmp_path):
    tab = visit(server)
    for step in WALKS[False]["Taxi"][:-1]:
        follow(tab, step)
    expect(tab.page.get_by_label("Anschrift des Antragstellers")).to_be_focused()
    assert printed(tab, tmp_path) == (sentence(tab.page), 3)
    assert checked(tab, tmp_path) == {sentence(tab.page)}


def test_the_resort_keeps_its_verdict_through_a_move_a_restart_the_report_and_check(own_server, visit, tmp_path):
    port = free_port()
    with own_server(port=port) as first:
        tab = visit(first.url)
        for step in WALKS[False]["Skigebiet"][:-1]:
            follow(tab, step)
        tab.sees("Alle 3 Teile halten die BFV ein")
        assert printed(tab, tmp_path) == (sentence(tab.page), 3)
        position = tab.page.get_by_label("Breite; Länge").first
        before = position.input_value()
        tab.drag("site-1", -25, 25)
        expect(position).not_to_have_value(before)
        tab.settle()
        said, url, latitude = sentence(tab.page), tab.share_link(), position.input_value().split(";")[0]
    with own_server(port=port):
        tab = visit(url)
        tab.sees("Noch zu tun")
        assert sentence(tab.page) == printed(tab, tmp_path)[0] == said and checked(tab, tmp_path) == {said}
        tab.page.keyboard.press("Escape")
        tab.page.get_by_role("button", name="Öffnen", exact=True).nth(1).click()
        expect(tab.field("height-tx-lat")).to_have_value(latitude)
        tab.choose("height-member", " – ")
        expect(tab.field("link-tx-lat")).to_have_value(latitude)
        tab.page.reload()
        expect(tab.field("link-member")).to_be_visible()
