"""Punkt-zu-Punkt's verdict, remedies, relay and report, without a browser."""

import random
import re

import numpy as np
import pytest

from core.commands.link import LINK
from core.commands.link_border import LINK_BORDER
from core.commands.reading import CaseList
from core.commands.running import ListRun
from core.explanation import Outcome
from core.files.examples import examples
from core.geodesy import Point, course, destination
from core.link.assessment import LinkAssessment
from core.link.outputs import changed
from core.link.relay import best_relay, placing
from core.office import Office
from core.terrain.practice import practice_terrain
from pages.ui.link import page, report
from pages.ui.link.answer import answer
from pages.ui.link.charts import route_chart
from pages.ui.link.comparison import side
from pages.ui.report import render_report
from tests.core.link.test_assessment import ISCHL
from tests.pages.test_views import opened, shown
from tests.support.apps import downloaded
from tests.support.links import DOUBTED

FREE = examples("link", practice_terrain())["Freie Strecke"]
OBSTRUCTED = DOUBTED.replace(receive_level_dbm=-113)
BLOCKED = DOUBTED.replace(fade_margin_db=40)


def press(app, label):
    return next(button for button in app.button if button.label.startswith(label)).click().run()


def banner(app):
    return re.search(r'fp-notice fp-(\w+)" role="\w+">([^<]*)', shown(app)).groups()


@pytest.fixture(scope="module")
def relayed():
    return changed(BLOCKED, placing(best_relay(BLOCKED, practice_terrain()), BLOCKED))


def test_ischl_to_bad_goisern_is_not_green_and_says_to_measure(austria):
    case = LinkAssessment.of(ISCHL, austria, Office())
    said = case.verdict
    assert said.status == "open" and "bitte messen" in said.sentence
    measured = LinkAssessment.of(ISCHL.replace(measured_loss_db=116), austria, Office())
    assert measured.verdict.status == "passed"
    waiting = measured.verdict_so_far
    assert waiting.status == "pending" and waiting.sentence.endswith("§ 8 wird geprüft …")


def test_the_banner_never_contradicts_the_findings():
    rng, tones = random.Random(1), set()
    for _ in range(40):
        scenario = rng.choice([FREE, DOUBTED]).replace(
            power_w=rng.choice([None, 0.001, 0.02, 0.1, 6]),
            fade_margin_db=rng.choice([0, 20, 35]),
            continuous=rng.random() < 0.2,
        )
        case = LinkAssessment.of(scenario, practice_terrain(), Office())
        said, outcomes = case.verdict, {finding.outcome for finding in case.findings}
        assert (said.status == "failed") == (Outcome.FAILED in outcomes)
        assert said.status != "passed" or not outcomes & {Outcome.OPEN, Outcome.STEP}
        assert ("Koordinierung nötig" in said.sentence) == (Outcome.STEP in outcomes)
        assert all(finding.remedy for finding in case.findings if not finding.passed)
        tones.add(said.status)
    assert tones == {"passed", "failed", "open", "unchecked"}


def test_a_remedy_appears_only_while_something_fails():
    app = opened(FREE.replace(frequency_mhz=500, power_w=2))
    assert banner(app)[0] == "bad" and "wird gerade geprüft" not in shown(app)
    press(app, "Leistung 0,1")
    assert banner(app)[0] == "good" and "So ginge es" not in shown(app)


def test_a_relay_is_found_moved_to_another_site_and_removed():
    app = opened(BLOCKED.replace(fade_margin_db=49))
    assert "fehlen" in banner(app)[1]
    press(app, "Relais suchen")
    assert "fehlen über das Relais" in banner(app)[1] and "reicht es nicht" in app.toast[0].value
    assert "Der Pegel wird über das Relais erreicht" in banner(press(app, "Andere Antenne"))[1]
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
    text = render_report("Titel", scenario, practice_terrain(), report.report, "", [])
    for part in ("Testkogel – &lt;b&gt;Alm", "&lt;b&gt;Alm – Weitenfeld", "Teilstrecke 2", "Relais Z hier"):
        assert part in text
    assert text.count("Nachbarstaat</th>") == 4 and text.count("Systemdämpfung nach P.1812") == 2
    assert "<b>Alm" not in text


def test_variants_with_and_without_a_relay_draw_the_same_charts(relayed):
    sides = [side(s, practice_terrain(), s) for s in (BLOCKED.replace(measured_loss_db=120), relayed)]
    assert len({tuple(chart["layout"]["title"]["text"] for chart in each.charts) for each in sides}) == 1


def test_labels_of_the_section_stay_above_or_below_every_curve(relayed):
    rng, scenarios = random.Random(3), [relayed]
    for _ in range(20):
        end = destination(Point(FREE.tx.lat, FREE.tx.lon), rng.uniform(0, 360), rng.uniform(500, 30_000))
        scenarios.append(changed(FREE, {"rx.lat": end.lat, "rx.lon": end.lon, "rx.height_m": rng.uniform(2, 60)}))
    for scenario in scenarios:
        chart = route_chart(LinkAssessment.of(scenario, practice_terrain(), Office()).hops, 440)
        curves_m = np.concatenate([trace["y"] for trace in chart["data"] if trace["name"]])
        low_m, high_m = chart["layout"]["yaxis"]["range"]
        line_m = 18 * (high_m - low_m) / 300  # one line of text, in a plot 300 pixels high
        for label in chart["layout"]["annotations"]:
            bottom_m = high_m - 2 * line_m if label.get("yref") == "paper" else label["y"]
            assert bottom_m > curves_m.max() or bottom_m + line_m < curves_m.min()


def test_a_hopeless_link_is_red_and_says_by_how_much(austria):
    case = LinkAssessment.of(changed(ISCHL, {"rx.lat": 47.07, "rx.lon": 15.41}), austria, Office())
    said = case.verdict
    assert said.status == "failed" and re.search(r"fehlen \d\d,\d\sdB.*Messung", said.sentence) and not case.warnings


def test_an_open_paragraph_8_says_what_to_do_and_that_settles_it(austria):
    case = LinkAssessment.of(examples("link", austria)["Freie Strecke"], austria, Office())
    said = case.verdict.sentence
    sure_w = re.search(r"Gelände bis über die Grenze ergänzen oder höchstens ([\d,]+)\sW", said)[1]
    after = LinkAssessment.of(case.scenario.replace(power_w=float(sure_w.replace(",", "."))), austria, Office())
    assert after.verdict.status == "passed"


def test_a_doubted_link_is_offered_a_relay_that_keeps_paragraph_13():
    app = opened(DOUBTED)
    assert banner(app)[0] == "warning"
    said = banner(press(app, "Relais suchen"))[1]
    assert "Der Pegel wird über das Relais erreicht" in said and "Antennen des Relais" not in said


def test_the_map_does_not_wait_for_the_relay_search_nor_show_another(relayed, monkeypatch):
    overlays = []
    monkeypatch.setattr(page, "show_map", lambda picture, *_, **__: overlays.append(bool(picture.overlay)))
    app = opened(relayed)
    assert overlays[:2] == [False, True]
    overlays.clear()
    app.text_input(key="link-power_w").set_value("0,05").run()
    assert overlays == [True]
    app.text_input(key="link-frequency_mhz").set_value("160").run()
    assert overlays[1:] == [False, True]


def test_the_report_works_out_only_the_antenna_nearest_to_the_border_limit():
    titles = [title for title in report.report(OBSTRUCTED, practice_terrain()).sections if "Staatsgrenze" in title]
    assert titles == ["Staatsgrenze: Sender", "Staatsgrenze: übrige Antennen"]


def test_the_list_can_show_the_doubt_beside_the_released_columns(austria):
    header = "tx_lat,tx_lon,tx_height_m,rx_lat,rx_lon,rx_height_m,tx_gain_dbd,rx_gain_dbd,frequency_mhz,power_w\n"
    ischl = "47.7185,13.6125,30,47.64252,13.61609,15,8.25,8.25,450,"
    content = f"{header}{ischl}1\n{ischl}0.1\n47.4055,15.3595,30,47.38,15.094,15,9,9,450,0.1\n".encode()
    runs = (ListRun(CaseList(command, content), german=False) for command in (LINK, LINK_BORDER))
    plain, more = ([dict(zip(run.header, row, strict=True)) for row in run.rows(austria)] for run in runs)
    said = [(row.pop("verdict"), row.pop("verdict_text"))[1] for row in more]
    assert "bitte messen" in said[0] and "Schwundreserve fehlen" in said[1] and "Pegel wird erreicht" in said[2]
    assert [row.pop("second_loss_db") - row["system_loss_db"] for row in more] == pytest.approx(
        [10.5, 10.5, 0], abs=0.3
    )
    assert more == plain


def test_a_paper_profile_of_a_real_place_is_real_on_a_server_without_terrain():
    paper = {"distances_m": (0, 4000, 8455), "heights_m": (470, 480, 500)}
    app = opened(ISCHL.replace(paper_profile=paper, power_w=0.1))
    tone, sentence = banner(app)
    assert tone == "warning" and "(§ 8), bleibt offen" in sentence and "−107\xa0dBm" in shown(app)
    report = downloaded(app, "Bericht").decode()
    assert "nur das eigene Profil" in report and "nicht real" not in report and "anderem Gelände" not in report
    assert {scenario.receive_level_dbm for scenario in examples("link", practice_terrain()).values()} == {-107}


def test_a_relay_dragged_into_a_shadow_is_offered_the_best_site():
    relayed = changed(DOUBTED, placing(best_relay(DOUBTED, practice_terrain()), DOUBTED))
    behind = destination(relayed.rx.point, course(relayed.tx.point, relayed.rx.point).azimuth_deg + 40, 9000)
    app = opened(changed(relayed, {"relay.lat": behind.lat, "relay.lon": behind.lon, "relay.power_w": 1e-5}))
    assert "fehlen über das Relais" in banner(app)[1] and "Messung" not in banner(app)[1]
    assert "Der Pegel wird über das Relais" in banner(press(app, "Relais an Ort 1"))[1]


def test_the_needed_output_reaches_the_level_as_it_is_shown():
    for margin_db in range(20, 32):
        case = LinkAssessment.of(FREE.replace(fade_margin_db=margin_db), practice_terrain(), Office())
        number, unit = answer(case, case.verdict_so_far).figures[2].value.split()
        power_w = float(number.replace(",", ".")) * {"W": 1, "mW": 1e-3, "µW": 1e-6}[unit]
        assert LinkAssessment.of(case.scenario.replace(power_w=power_w), practice_terrain(), Office()).levels[0].passed
