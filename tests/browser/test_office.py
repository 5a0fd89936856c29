"""Links, files, reports and lists."""

import csv
import io
import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support.browser import ADDRESSES, free_port
from tests.support.stored import holds

FIXTURES = Path(__file__).parents[1] / "fixtures"
AWKWARD = "<b>${1+1}{% a **x**"


def test_a_share_link_holds_everything_after_a_restart(visit, own_server):
    port, stored = free_port(), (FIXTURES / "v1-link.json").read_bytes()
    with own_server(port=port) as process:
        tab = visit(f"{process.url}/wirksame_hoehe")
        tab.ready()
        tab.click("Datei")
        tab.upload("Szenario öffnen", "alt.json", stored)  # of another page, with an uploaded antenna
        expect(tab.field("link-tx-gain_dbd")).to_have_value("10")
        tab.page.keyboard.press("Escape")
        tab.type("link-frequency_mhz", "160,125")
        figures, url = tab.ready(), tab.share_link()
    with own_server(port=port):
        colleague = visit(url)
        assert colleague.ready() == figures
        colleague.click("Datei")
        again = json.loads(colleague.download("Szenario speichern"))
        assert holds(again["scenario"], json.loads(stored)["scenario"] | {"frequency_mhz": 160.125})


@pytest.mark.parametrize("page", ADDRESSES)
def test_version_1_links_open(visit, server, page):
    tab = visit((FIXTURES / f"v1-{page}.url").read_text().strip().replace("http://localhost:8501", server))
    tab.ready()
    tab.unfold("Akt")
    expect(tab.field(f"{page}-file_number")).to_have_value("GZ 1/2026")


def test_a_reload_loses_nothing_on_any_page(visit, server):
    tab = visit(f"{server}/punkt_zu_punkt")
    tab.ready()
    tab.type("link-frequency_mhz", "160")
    tab.click("Wirksame Höhe", "link")
    tab.type("height-direction_deg", "123,5")
    tab.page.reload()
    expect(tab.field("height-direction_deg")).to_have_value("123,5")
    tab.click("Punkt-zu-Punkt", "link")
    expect(tab.field("link-frequency_mhz")).to_have_value("160")


def test_a_damaged_link_or_file_is_never_replaced_by_defaults(visit, server):
    url = (FIXTURES / "v1-height.url").read_text().strip().replace("http://localhost:8501", server)
    tab = visit(url[:-40])
    tab.sees("Der Link ist beschädigt")
    assert tab.figures.count() == 0
    tab.click("Ohne den Link")
    figures = tab.ready()
    tab.click("Datei")
    tab.upload("Szenario öffnen", "neu.json", b'{"format": "funkplaner", "version": 99}')
    tab.sees("neueren Funkplaner")
    assert tab.ready() == figures


@pytest.mark.parametrize(
    ("page", "site"), [("link", "link-tx"), ("broadcast", "broadcast-transmitters-0"), ("height", "height-tx")]
)
def test_the_report_stands_alone_and_names_stay_text(visit, server, tmp_path, page, site):
    tab = visit(f"{server}/{ADDRESSES[page]}")
    figures = tab.ready()
    tab.type(f"{site}-name", AWKWARD)
    tab.map.locator(".fp-marker").first.hover()
    expect(tab.map.locator(".leaflet-tooltip").last).to_contain_text(AWKWARD)
    if page != "height":
        expect(tab.page.locator(".annotation-text", has_text=AWKWARD)).to_have_count(1)
    tab.unfold("Akt")
    tab.type(f"{page}-applicant", "</title></script>" + AWKWARD)
    (tmp_path / "report.html").write_bytes(tab.download("Bericht"))

    report = visit((tmp_path / "report.html").as_uri(), offline=True)
    expect(report.figures).to_have_text(figures)
    expect(report.page.locator(".fp-chart:not(.js-plotly-plot)")).to_have_count(0)
    assert report.page.locator(".js-plotly-plot").count() >= 3 and report.page.locator(".fp-map image").count() >= 1
    for text in ("</title></script>" + AWKWARD, "Rechenweg", "Auslegung:", "nicht real", "erfundene Landschaft"):
        report.sees(text)
    assert b"/MediaBox [0 0 594.9" in report.page.pdf(prefer_css_page_size=True)
    assert visit(report.page.locator(".fp-link").get_attribute("href")).ready() == figures


def test_a_list_runs_downloads_and_opens_a_row(visit, server):
    tab = visit(f"{server}/rundfunk", height=1500)
    tab.ready()
    tab.click("Liste", "tab")
    table = tab.download("Vorlage als CSV").decode("utf-8-sig") + "UKW Mono;Land;viel;0;0;100;40;10\r\n"
    tab.upload("Eine Zeile je Fall", "=1+1 <b>.csv", table.encode("cp1252"))
    tab.sees("=1+1 <b>.csv: 2 von 3 Zeilen berechnet")
    tab.sees("Zeile 4: Senderleistung (W): „viel“ ist keine Zahl")
    rows = list(csv.DictReader(io.StringIO(tab.download("Ergebnis als CSV").decode("utf-8-sig")), delimiter=";"))
    assert [row["Feldstärke (dBµV/m)"][:5] for row in rows] == ["64,85", "62,32", ""]
    grid = tab.page.get_by_test_id("stDataFrame").bounding_box()
    tab.page.mouse.click(grid["x"] + 15, grid["y"] + 35 + 28 + 14, delay=100)
    tab.click("Zeile 3 oben öffnen")
    expect(tab.figures.nth(2)).to_have_text("185 kW")
