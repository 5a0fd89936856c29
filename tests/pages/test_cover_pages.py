"""The operator's ground cover reaches every page, and can be switched off."""

import numpy as np
import pytest

from core.commands.check import terrain_of
from core.explanation import Outcome, Rule
from core.files.saved import from_file, to_file, to_link
from core.height.service import compute_service
from core.link.assessment import LinkAssessment
from core.office import Office
from core.scenario import HeightScenario, Station
from core.terrain.sources import operator_terrain, terrain_for
from pages.ui.broadcast import report
from pages.ui.link.charts import route_chart
from pages.ui.report import render_report
from tests.pages.test_broadcast_page import figures, opened, shown
from tests.support.broadcasts import broadcast, transmitter
from tests.support.covers import WORLDCOVER, cover_file
from tests.support.terrains import HOME, link_north

BROADCAST = broadcast(transmitter(HOME), distance_km=2, radius_km=12, rx_height_m=2, area="rural")


@pytest.fixture
def terrain(tmp_path, monkeypatch):
    ground = cover_file(tmp_path / "eben.tif", lambda lat, lon: 500 + lat, dtype="float32")
    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(ground))
    monkeypatch.setenv("FUNKPLANER_COVER", str(cover_file(tmp_path / WORLDCOVER, lambda lat, lon: 10)))
    return operator_terrain()


def test_a_broadcast_report_draws_and_credits_the_cover_unless_it_is_off(terrain):
    for use_cover in (True, False):
        scenario = BROADCAST.replace(use_cover=use_cover)
        text = render_report("", scenario, terrain_for(scenario, terrain), report.report, "", [])
        assert ("ESA WorldCover (CC BY 4.0)" in text) is use_cover
        assert ("&quot;Bewuchs und Bebauung&quot;" in text) is use_cover


def test_a_link_s_second_opinion_has_it_and_anlage_2_does_not(terrain):
    scenario = link_north()
    scenario = scenario.replace(rx=scenario.rx.replace(height_m=5))
    bare, wooded = (LinkAssessment.of(scenario, t, Office()) for t in (terrain, terrain_for(scenario, terrain)))
    assert wooded.hops[0].system_loss_db == bare.hops[0].system_loss_db
    assert wooded.opinions[0].system_loss_db > bare.opinions[0].system_loss_db
    assert "Raster" in route_chart(wooded.hops, 300, wooded.opinions)["data"][-1]["name"]


def test_a_base_station_s_map_and_the_command_check_have_it(terrain):
    scenario = HeightScenario(tx=Station(lat=HOME.lat, lon=HOME.lon, height_m=30), frequency_mhz=450, power_w=5)
    stored = from_file(to_file(scenario, terrain_for(scenario, terrain).info))
    bare, wooded = (compute_service(scenario, t).coverage.field_dbuv_m for t in (terrain, terrain_of(stored, print)))
    assert np.nanmedian(bare - wooded) > 5


def test_a_raster_that_cannot_be_read_leaves_a_served_point_open(terrain, monkeypatch):
    monkeypatch.setenv("FUNKPLANER_COVER", "weg.tif")
    assert report.report(BROADCAST, terrain_for(BROADCAST, terrain)).answer.verdict.status == "open"


def test_and_so_a_link_s_second_opinion_unless_it_is_measured(terrain, monkeypatch):
    monkeypatch.setenv("FUNKPLANER_COVER", "missing.tif")
    for measured_db, outcomes in ((None, [Outcome.OPEN]), (100, [])):
        link = link_north(2000, measured_loss_db=measured_db)
        findings = LinkAssessment.of(link, terrain_for(link, terrain), Office()).findings_so_far
        assert [found.outcome for found in findings if found.rule is Rule.COVER] == outcomes


def test_the_page_s_switch_takes_the_cover_away(terrain):
    app = opened(to_link(BROADCAST, terrain_for(BROADCAST, terrain).info))
    wooded = figures(app)[0]
    assert "mit Bewuchs" in shown(app)
    app.checkbox("broadcast-use_cover").uncheck().run()
    assert figures(app)[0] != wooded and "eben.tif, mit Bewuchs" not in shown(app)
