"""Punkt-zu-Punkt's verdict, remedies, relay and report, without a browser."""

import random
import re

import numpy as np
import pytest

from core.explanation import Outcome
from core.files.examples import examples
from core.geodesy import Point, destination
from core.link.assessment import Assessment
from core.link.outputs import changed
from core.link.relay import best_relay, placing
from core.terrain.practice import practice_terrain
from pages.ui.link import view
from pages.ui.link.answer import answer
from pages.ui.link.charts import route_chart
from pages.ui.link.comparison import side
from pages.ui.report import render_report
from tests.core.link.test_assessment import ISCHL
from tests.pages.test_views import opened, shown

OBSTRUCTED, FREE = examples("link", practice_terrain()).values()
BLOCKED = OBSTRUCTED.replace(fade_margin_db=40)


def press(app, label):
    return next(button for button in app.button if button.label.startswith(label)).click().run()


def banner(app):
    return re.search(r'fp-notice fp-(\w+)" role="\w+">([^<]*)', shown(app)).groups()


@pytest.fixture(scope="module")
def relayed():
    return changed(BLOCKED, placing(best_relay(BLOCKED, practice_terrain()), BLOCKED))


def test_ischl_to_bad_goisern_is_not_green_and_says_to_measure(austria):
    case = Assessment.of(ISCHL, austria)
    said = answer(case, case.findings)
    assert said.tone == "warning" and "bitte messen" in said.sentence
    measured = Assessment.of(ISCHL.replace(measured_loss_db=116), austria)
    assert answer(measured, measured.findings).tone == "good"
    waiting = answer(measured, measured.findings_so_far)
    assert waiting.tone == "info" and waiting.sentence.endswith("§ 8 wird geprüft …")


def test_the_banner_never_contradicts_the_findings():
    rng, tones = random.Random(1), set()
    for _ in range(40):
        scenario = rng.choice([FREE, OBSTRUCTED]).replace(
            power_w=rng.choice([None, 0.001, 0.02, 0.1, 6]),
            fade_margin_db=rng.choice([0, 20, 35]),
            continuous=rng.random() < 0.2,
        )
        case = Assessment.of(scenario, practice_terrain())
        said, outcomes = answer(case, case.findings), {finding.outcome for finding in case.findings}
        assert (said.tone == "bad") == (Outcome.FAILED in outcomes)
        assert said.tone != "good" or not outcomes & {Outcome.OPEN, Outcome.STEP}
        assert ("Koordinierung nach § 8 ist nötig" in said.sentence) == (Outcome.STEP in outcomes)
        assert all(finding.remedy for finding in case.findings if not finding.passed)
        tones.add(said.tone)
    assert tones == {"good", "bad", "warning", "info"}


def test_a_remedy_appears_only_while_something_fails():
    app = opened(FREE.replace(frequency_mhz=500, power_w=2))
    assert banner(app)[0] == "bad" and "wird gerade geprüft" not in shown(app)
    press(app, "Leistung 0,1")
    assert banner(app)[0] == "good" and "So ginge es" not in shown(app)


def test_a_relay_is_found_moved_to_another_site_and_removed():
    app = opened(BLOCKED)
    assert "fehlen" in banner(app)[1]
    press(app, "Relais suchen")
    assert "fehlen über das Relais" in banner(app)[1] and "reicht es nicht" in app.toast[0].value
    assert banner(press(app, "Gewinn"))[1].startswith("Der Pegel wird über das Relais")
    first = shown(app)
    for label in [*(tab.label for tab in app.tabs), "Relais"]:
        app.session_state["tabs:link"] = label
        assert ">nan" not in shown(app.run())
    assert re.findall("<b>(.*?)</b>", shown(press(app, "Relais an Ort 2")))[0] not in first
    app.session_state["tabs:link"] = "Relais"
    assert "zum Relais" not in shown(press(app, "Relais entfernen"))


def test_a_relay_on_unknown_ground_is_named():
    assert "Teilstrecke Sender – Relais" in shown(opened(changed(BLOCKED, {"relay.lat": 49.5, "relay.lon": -20})))


def test_the_report_has_both_hops_and_every_antenna_at_the_border(relayed):
    scenario = changed(relayed, {"relay.name": "<b>Alm"})
    text = render_report("Titel", scenario, practice_terrain(), view.report, "", [])
    for part in ("Testkogel – &lt;b&gt;Alm", "&lt;b&gt;Alm – Weitenfeld", "Teilstrecke 2", "Ein Relais hier"):
        assert part in text
    assert text.count("<h2>Staatsgrenze: ") == 4 and text.count("Systemdämpfung nach P.1812") == 2
    assert "<b>Alm" not in text


def test_variants_with_and_without_a_relay_draw_the_same_charts(relayed):
    sides = [side(s, practice_terrain()) for s in (BLOCKED.replace(measured_loss_db=120), relayed)]
    assert len({tuple(chart["layout"]["title"]["text"] for chart in each.charts) for each in sides}) == 1


def test_labels_of_the_section_stay_above_or_below_every_curve(relayed):
    rng, scenarios = random.Random(3), [relayed]
    for _ in range(20):
        end = destination(Point(FREE.tx.lat, FREE.tx.lon), rng.uniform(0, 360), rng.uniform(500, 30_000))
        scenarios.append(changed(FREE, {"rx.lat": end.lat, "rx.lon": end.lon, "rx.height_m": rng.uniform(2, 60)}))
    for scenario in scenarios:
        chart = route_chart(Assessment.of(scenario, practice_terrain()).hops, 440)
        curves_m = np.concatenate([trace["y"] for trace in chart["data"] if trace["name"]])
        low_m, high_m = chart["layout"]["yaxis"]["range"]
        line_m = 18 * (high_m - low_m) / 300  # one line of text, in a plot 300 pixels high
        for label in chart["layout"]["annotations"]:
            bottom_m = high_m - 2 * line_m if label.get("yref") == "paper" else label["y"]
            assert bottom_m > curves_m.max() or bottom_m + line_m < curves_m.min()
