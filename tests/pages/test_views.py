"""Every tab of every example, and awkward scenarios, without a browser."""

import json

import pytest
from plotly.graph_objects import Figure
from streamlit.testing.v1 import AppTest

from core.datafiles import ROOT
from core.files import saved
from core.files.examples import examples
from core.terrain.practice import INFO, practice_terrain
from pages.ui.broadcast import report as broadcast_view
from pages.ui.height import report as height_view
from pages.ui.link import report as link_view
from pages.ui.navigation import script_of
from pages.ui.report import render_report

ADDRESSES = {"link": "punkt_zu_punkt", "broadcast": "rundfunk", "height": "wirksame_hoehe"}
REPORTS = {"link": link_view.report, "broadcast": broadcast_view.report, "height": height_view.report}
EXAMPLES = {page: examples(page, practice_terrain()) for page in ADDRESSES}
LINK, BROADCAST, HEIGHT = (next(iter(found.values())) for found in EXAMPLES.values())
TX = BROADCAST.transmitters[0]
AWKWARD = {
    "2 m link": (LINK.replace(rx=LINK.rx.replace(lat=LINK.tx.lat + 2e-5, lon=LINK.tx.lon)), "Wellenlängen"),
    "microwave": (LINK.replace(frequency_mhz=38_000, power_w=None), "keine Beurteilung"),
    "measured": (LINK.replace(measured_loss_db=130), "gemessene Systemdämpfung"),
    "far end unknown": (LINK.replace(rx=LINK.rx.replace(lat=49)), "ist das Gelände unbekannt"),
    "beyond the table": (BROADCAST.replace(distance_km=250, radius_km=5, model="table", use_terrain=False), "200 km"),
    "10 m away": (BROADCAST.replace(distance_km=0.01, radius_km=1), "beginnt bei 10 km"),
    "no map": (BROADCAST.replace(transmitters=(TX.replace(lat=10),), use_terrain=False), "ist das Gelände unbekannt"),
    "map at the edge": (
        BROADCAST.replace(transmitters=(TX.replace(lat=48.3),), model="table", radius_km=20),
        "unbekannt",
    ),
    "10 m radial": (HEIGHT.replace(distance_km=0.01), "Unter 1 km"),
    "partly unknown": (HEIGHT.replace(distance_km=90, direction_deg=0, power_w=1e-4), "ist das Gelände unbekannt"),
    "outside the bands": (HEIGHT.replace(frequency_mhz=5000, distance_km=20), "keine Beurteilung"),
    "no power": (HEIGHT.replace(power_w=None, step_deg=1), "Senderleistung eintragen"),
}


def opened(scenario, terrain=None):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.query_params["s"] = saved.to_link(scenario, terrain.info if terrain else INFO)
    app.run()
    return app.switch_page(script_of(scenario.page)).run()


def shown(app):
    assert not app.exception
    for chart in (each for each in app.get("bidi_component") if each.proto.component_name == "chart"):
        Figure(json.loads(json.loads(chart.proto.json)["figure"]))  # raises on what plotly.js would silently ignore
    return " ".join(element.proto.body for element in app.get("html"))


@pytest.mark.parametrize(
    ("scenario", "expected"),
    [*((s, "fp-figure") for found in EXAMPLES.values() for s in found.values()), *AWKWARD.values()],
    ids=[*(f"{page} {title}" for page, found in EXAMPLES.items() for title in found), *AWKWARD],
)
def test_every_tab_and_the_report_draw(scenario, expected):
    app = opened(scenario)
    assert expected in shown(app)
    for label in [tab.label for tab in app.tabs]:
        app.session_state[f"tabs:{scenario.page}"] = label
        assert ">nan" not in shown(app.run())
        assert next(tab for tab in app.tabs if tab.label == label).children
    for topic in height_view.MAP_TOPICS if scenario.page == "height" else ():
        assert expected in shown(app.selectbox("height-topic").select(topic).run())
    assert expected in render_report("Titel", scenario, practice_terrain(), REPORTS[scenario.page], "", [])


@pytest.mark.parametrize(
    ("title", "figure"), [("Kathrein 1: Feldstärke", "64,9\xa0dBµV/m"), ("Kathrein 2: E.R.P.", "185\xa0kW")]
)
def test_kathreins_examples_load_with_one_click(title, figure):
    app = opened(BROADCAST)
    assert figure in shown(next(button for button in app.button if button.label == title).click().run())
    assert app.get("bidi_component")


def test_the_broadcast_answer_counts_the_warnings_of_its_own_map():
    app = opened(BROADCAST.replace(radius_km=5, transmitters=(TX, TX.replace(lat=10))))
    assert "Keine Karte" in shown(app) and "unten beachten" in shown(app)
    app.button_group("broadcast-transmitter").set_value(1).run()
    app.text_input("broadcast-transmitters-1-lat").set_value(str(TX.lat)).run()
    assert "Keine Karte" not in shown(app) and "unten beachten" not in shown(app)


def test_a_wrong_entry_of_another_transmitter_still_blocks_the_result():
    app = opened(BROADCAST.replace(radius_km=5, transmitters=(TX, TX, TX)))
    app.text_input("broadcast-transmitters-0-power_w").set_value("5 kWx").run()
    app.button_group("broadcast-transmitter").set_value(1).run()
    assert "Sender 1, Senderleistung" in shown(app) and 'class="fp-figure' not in shown(app)
    app.button_group("broadcast-transmitter").set_value(0).run()
    assert app.text_input("broadcast-transmitters-0-power_w").value == "5 kWx"
    app.button_group("broadcast-transmitter").set_value(2).run()
    next(button for button in app.button if button.label == "Entfernen").click().run()
    assert "Sender 1, Senderleistung" in app.toast[0].value and "verworfen" in app.toast[0].value


def test_a_wrong_entry_that_loses_its_field_is_dropped_with_a_remark():
    app = opened(LINK)
    app.text_input("link-power_w").set_value("x").run()  # an error draws the folded fields too
    app.text_input("link-tx-azimuth_deg").set_value("abc").run()
    app.text_input("link-power_w").set_value("1").run()
    app.selectbox("link-tx-kind").select("omni").run()
    assert 'class="fp-figure' in shown(app)
    assert "Sender, Azimut" in app.toast[0].value
    assert not next(button for button in app.button if button.label == "Enden tauschen").disabled


def test_terrain_that_cannot_be_read_is_not_replaced_silently(monkeypatch, tmp_path):
    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(tmp_path / "fehlt.tif"))
    text = shown(opened(LINK))
    assert "fehlt.tif" in text and "Systemdämpfung</span>" not in text
