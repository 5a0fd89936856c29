"""The tab "Störer", and what follows the usable field."""

import json

import pytest
import rasterio

from core.files import saved
from core.files.examples import examples
from core.terrain.practice import INFO, practice_terrain
from tests.pages.test_broadcast_page import FIXTURES, opened, shown
from tests.support.apps import banner, button, downloaded, form_in, in_tab, select, upload

EXAMPLE = examples("broadcast", practice_terrain())["Mit Störern"].replace(radius_km=18, distance_km=15)
QUIET = EXAMPLE.replace(transmitter_list="server", distance_km=3)
LIST = "Name;Breite;Länge;{};Frequenz (MHz);ERP (W)\n<b>Laut</b>;47,49;-20,08;60;98,0;5000\n"


def with_tab(scenario):
    return in_tab(opened(scenario), "broadcast", "Störer")


def test_without_a_list_the_page_says_so():
    assert "Ohne Senderliste sind keine Störungen gerechnet" in shown(opened(QUIET))


def test_the_example_s_list_reaches_page_report_and_exports():
    app = with_tab(EXAMPLE)
    assert "Stark genug, aber gestört" in shown(app) and "Störer am Empfangsort" in shown(app)
    report = downloaded(app, "Bericht").decode()
    assert all(text in report for text in ("Nutzbare Feldstärke", "ITU-R BS.412", "Übungsliste", "Gestört (%)"))
    with rasterio.MemoryFile(downloaded(app, "GeoTIFF")) as file, file.open() as dataset:
        assert dataset.descriptions == ("Feldstärke", "Nutzbare Feldstärke")
    kinds = {each["properties"]["kind"] for each in json.loads(downloaded(app, "GeoJSON"))["features"]}
    assert {"served", "disturbed"} <= kinds


def test_an_uploaded_list_disturbs_once_its_columns_are_known():
    app = upload(with_tab(QUIET), "Eigene Liste", "ukw.csv", LIST.format("Spalte X").encode())
    assert banner(app)[0] == "warning"
    tone, sentence = banner(select(app, "senderliste-column-D", "height_m"))
    assert tone == "bad" and "gestört, am meisten durch <b>Laut</b>" in sentence and "<b>Laut" not in shown(app)


def test_a_typed_interferer_is_part_of_the_scenario_and_a_wrong_entry_can_be_mended():
    app = with_tab(QUIET)
    button(app, "Störer eintragen").click().run()
    app.text_input("broadcast-interferers-0-erp_w").set_value("viel").run()
    assert "ist keine Zahl" in shown(app)
    app.text_input("broadcast-interferers-0-erp_w").set_value("900 kW").run()
    assert "durch Störer 1" in banner(app)[1]
    scenario = form_in(app, "broadcast").validate()[0]
    assert saved.from_link(saved.to_link(scenario, INFO)).scenario.interferers[0].erp_w == 900_000
    assert banner(button(app, "Löschen").click().run())[0] == "good"


def test_a_ranked_frequency_is_taken_with_a_click_and_the_ranking_stays():
    app = with_tab(EXAMPLE)
    assert "Gereiht wird von" in shown(ranked(app, "80-90/1000"))
    assert "wie stark der eigene Sender die anderen stört" in shown(ranked(app, "98; 104"))
    button(app, "104").click().run()
    assert form_in(app, "broadcast")["transmitters.0.frequency_mhz"] == 104 and "Geschätzt an" in shown(app)


def ranked(app, text):
    app.text_input("ranking-range").set_value(text)
    return button(app, "Frequenzen reihen").click().run()


@pytest.mark.parametrize("version", [1, 2])
def test_a_stored_scenario_has_no_interferers(version):
    scenario = saved.from_file((FIXTURES / f"v{version}-broadcast.json").read_bytes()).scenario
    assert (scenario.synchronised, scenario.transmitter_list, scenario.use_cover) == (True, "none", False)
