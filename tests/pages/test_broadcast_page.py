"""Rundfunk E.R.P. without a browser: stored work, goals and messages."""

import base64
import json
import re
import zlib

import pytest
from streamlit.testing.v1 import AppTest

from core.datafiles import ROOT
from core.files import saved
from core.files.examples import examples
from core.terrain.practice import INFO, practice_terrain
from pages.ui.broadcast import comparison, report
from pages.ui.report import render_report

FIXTURES = ROOT / "tests" / "fixtures"
EXAMPLES = examples("broadcast", practice_terrain())
EXAMPLE = EXAMPLES["Ein Sender"].replace(radius_km=30)
TX = EXAMPLE.transmitters[0]
# What release cda028e showed first, for the fixture with these changes.
FIRST_FIGURES = [
    ({"model": "diffraction", "area": "rural"}, "65,3"),
    ({"model": "table", "area": "city", "direction_deg": 110.0, "distance_km": 31.0}, "59,8"),
    ({"model": "table", "use_terrain": False}, "44,7"),
    ({"model": "diffraction", "use_terrain": False, "distance_km": 4.0}, "71,7"),
    ({"model": "table", "service": "tv_4"}, "60,3"),
    ({"model": "curves", "direction_deg": 200.0, "distance_km": 45.0, "time_pct": 1}, "47,3"),
]


def opened(scenario):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.query_params["s"] = scenario if isinstance(scenario, str) else saved.to_link(scenario, INFO)
    return app.run().switch_page("pages/rundfunk.py").run()


def shown(app):
    assert not app.exception
    return " ".join(element.proto.body for element in app.get("html"))


def figures(app):
    return re.findall(r'class="fp-figure"><span>.*?</span><b>(.*?)</b>', shown(app))


def remedies(app):
    return [button for button in app.button if (button.key or "").startswith("remedy")]


def test_the_version_1_link_shows_its_first_figure():
    app = opened((FIXTURES / "v1-broadcast.url").read_text().strip().partition("?s=")[2])
    assert figures(app)[0] == "65,3\xa0dBµV/m"
    assert "Nach dem Modell Kurven" in shown(app) and "(UKW Stereo, Kleinstadt)" in shown(app)


@pytest.mark.parametrize(("changes", "figure"), FIRST_FIGURES)
def test_version_1_keeps_first_figure_model_and_area_even_when_saved_again(changes, figure):
    document = json.loads((FIXTURES / "v1-broadcast.json").read_text(encoding="utf-8"))
    document["scenario"] |= changes
    token = base64.urlsafe_b64encode(zlib.compress(json.dumps(document).encode())).decode().rstrip("=")
    assert figures(opened(token))[0] == f"{figure}\xa0dBµV/m"
    again = saved.from_file(saved.to_file(saved.from_link(token).scenario, INFO)).scenario
    assert (again.model, again.area) == (document["scenario"]["model"], document["scenario"]["area"])
    assert comparison.side(again, practice_terrain(), again).answer.figures[0].value == f"{figure}\xa0dBµV/m"


def test_a_new_scenario_follows_p1812_with_kathrein_beside_it():
    app = opened(EXAMPLE)
    assert "Feldstärke nach P.1812" in shown(app) and "Kathreins Tabelle, ohne Abschattung" in shown(app)
    assert all(word in shown(app) for word in ("Troposphärenstreuung", "maßgeblich", "Einwohner der gelisteten Orte"))
    assert not remedies(app)
    app.session_state["tabs:broadcast"] = "Rechenweg"
    assert all(
        source in shown(app.run())
        for source in ("P.1812-6, Überreichweite", "Kathrein 2.4", "Versorgter Anteil des Ortes")
    )


def test_kathreins_examples_show_their_printed_figures():
    app = opened(EXAMPLE)
    next(button for button in app.button if button.label.startswith("Kathrein 1")).click().run()
    assert figures(app)[0] == "64,9\xa0dBµV/m"
    next(button for button in app.button if button.label.startswith("Kathrein 2")).click().run()
    assert figures(app)[2] == "185\xa0kW" and "22,7\xa0dBkW" in shown(app) and "15,7\xa0dBd" in shown(app)


def test_a_goal_is_chosen_missed_and_met_by_its_button():
    app = opened(EXAMPLE)
    app.session_state["broadcast-fold-goal"] = True
    app.run().multiselect("broadcast-goal_places").select("Großau").run()
    assert "nicht versorgt: Großau" in shown(app) and "Versorgungsziel ist verfehlt" in shown(app)
    remedies(app)[0].click().run()
    assert "Versorgungsziel ist erreicht" in shown(app) and "verfehlt" not in shown(app) and not remedies(app)


@pytest.mark.parametrize(
    "changes",
    [
        {"transmitters": (TX.replace(lat=10),)},
        {"transmitters": (TX.replace(lat=10, name=""),), "use_terrain": False},
        {"transmitters": (TX.replace(lat=10),), "use_terrain": False, "model": "table"},
        {"transmitters": (TX, TX.replace(lat=10, name="Fern"))},
        {"distance_km": 150},
    ],
)
def test_unknown_ground_is_named_once(changes):
    scenario = EXAMPLE.replace(**changes)
    app = opened(scenario)
    assert shown(app).count("ist das Gelände unbekannt") == 1
    for label in [tab.label for tab in app.tabs]:
        app.session_state["tabs:broadcast"] = label
        assert shown(app.run()).count("ist das Gelände unbekannt") <= 1, label
    text = render_report("", scenario, practice_terrain(), report.report, "", [])
    assert text.count("ist das Gelände unbekannt") == 1


def test_another_model_refuses_a_time_percentage_of_p1812_at_its_field():
    app = opened(EXAMPLE.replace(time_pct=5))
    app.selectbox("broadcast-model").select("curves").run()
    assert not figures(app) and "Zeitwahrscheinlichkeit" in shown(app)
    assert len(figures(app.text_input("broadcast-time_pct").set_value("10").run())) == 4
