import numpy as np
import pytest
from pytest import approx

from core.explanation import Outcome
from core.geodesy import Point, destination
from core.height.assessment import HeightAssessment
from core.height.remedies import all_remedies, quick_remedies
from core.office import Office
from core.scenario.record import nested
from core.terrain.practice import practice_terrain
from tests.support.borders import border_through
from tests.support.stations import station
from tests.support.terrains import HOME, flat, terrain_of

VALLEY = {"lat": 47.7371, "lon": -20.1031, "height_m": 30}
NEAR_BORDER = {"lat": 47.8554, "lon": -20.3344, "height_m": 30}


def assessed(scenario, terrain, finders=None):
    return HeightAssessment(scenario, terrain, Office(finders))


def applied(assessment, remedy):
    scenario, changes = assessment.scenario, nested(remedy.changes)
    parts = {name: getattr(scenario, name).replace(**changes[name]) for name in ("tx", "mobiles") if name in changes}
    return assessed(scenario.replace(**changes | parts), assessment.terrain, assessment.office.finders)


@pytest.fixture
def far_border(monkeypatch):
    wide = border_through(DE=[(51, 8), (51, 19), (44, 19), (44, 8), (51, 8)])
    for module in ("check", "scope"):
        monkeypatch.setattr(f"core.border.{module}.border_for", lambda terrain: wide)


def test_nothing_is_offered_while_nothing_fails():
    assert quick_remedies(assessed(station(VALLEY, power_w=0.1), practice_terrain())) == []


def test_output_and_mast_on_flat_ground(far_border):
    """At 160 MHz and −1.75 dB: 60 m allow 4.01 W; 8 W need 11.97 W in the table, which holds up to 40.1 m."""
    scenario = station(power_w=8)
    remedies, _ = all_remedies(assessment := assessed(scenario, flat()))
    assert quick_remedies(assessment)[0].changes == {"power_w": 4.01}
    assert {"tx.height_m": 40} in [remedy.changes for remedy in remedies]


def test_coordination_is_spared_by_each_remedy_and_the_best_comes_first():
    scenario = station(NEAR_BORDER, frequency_mhz=450, power_w=25, service_area={"kind": "circle", "radius_km": 8})
    assessment = assessed(scenario, practice_terrain())
    remedies, remark = all_remedies(assessment)
    after = [applied(assessment, remedy) for remedy in remedies]
    assert (assessment.base_border.coordination, len(remedies), remark) == ("yes", 3, "")
    assert all(a.limits.kept and a.base_border.coordination == "no" for a in after)
    assert [a.service.share for a in after] == sorted((a.service.share for a in after), reverse=True)
    (output,) = (a for a, remedy in zip(after, remedies, strict=True) if list(remedy.changes) == ["power_w"])
    assert 0 <= output.base_border.at_border.margin_db < 0.05


def test_the_antenna_turns_to_the_service_area_and_away_from_the_valley(far_border):
    terrain = terrain_of(lambda lat, lon: np.where(lon < HOME.lon - 0.01, 200, 500))
    centre = destination(HOME, 90, 14_000)
    area = {"kind": "circle", "radius_km": 4, "lat": centre.lat, "lon": centre.lon}
    assessment = assessed(station({"height_m": 15}, power_w=2, service_area=area), terrain)
    best = all_remedies(assessment)[0][0]
    assert best.changes["tx.azimuth_deg"] == approx(90, abs=20)
    assert applied(assessment, best).limits.kept


def test_a_mast_cannot_mend_an_output_above_the_cap():
    remedies, remark = all_remedies(assessed(station(VALLEY, power_w=100), practice_terrain()))
    assert "Mast allein hilft nicht" in remark and not any("tx.height_m" in r.changes for r in remedies)


def test_an_output_keeps_the_limit_at_the_direction_finders():
    """1 W gives 106.9 − 30 + 20 = 96.9 dBµV/m at 100 m, so 105 dBµV/m allow 6.46 W."""
    finder = destination(Point(VALLEY["lat"], VALLEY["lon"]), 0, 100)
    (remedy,) = quick_remedies(assessed(station(VALLEY, frequency_mhz=450, power_w=20), practice_terrain(), [finder]))
    assert remedy.changes["power_w"] == approx(6.46, rel=0.03)


def test_it_is_said_if_nothing_helps():
    """100 m from the border even 1 µW gives 37 dBµV/m, against a limit of 12."""
    scenario = station({"lat": 47.9195, "lon": -20.62, "height_m": 10}, power_w=0.01)
    remedies, remark = all_remedies(assessed(scenario, practice_terrain()))
    assert remedies == [] and "ersparen die Koordinierung" in remark


def test_mobiles_get_their_own_output():
    scenario = station(VALLEY, power_w=0.1, mobiles={"power_w": 10, "gain_dbd": 3})
    assert [r.changes for r in quick_remedies(assessed(scenario, practice_terrain()))] == [{"mobiles.power_w": 3}]


def test_mobiles_get_the_output_that_keeps_the_range():
    area, mobiles = {"kind": "circle", "radius_km": 20}, {"power_w": 6, "height_m": 300}
    scenario = station(NEAR_BORDER, power_w=1e-6, frequency_mhz=35, service_area=area, mobiles=mobiles)
    assessment = assessed(scenario, practice_terrain())
    (remedy,) = quick_remedies(assessment)
    assert remedy.changes["mobiles.power_w"] < 1 and applied(assessment, remedy).mobile_border.range_kept == "yes"


@pytest.mark.parametrize("seed", range(4))
def test_every_remedy_passes_the_full_calculation(seed):
    random = np.random.default_rng(seed)
    site = {"lat": random.uniform(47.3, 47.8), "lon": random.uniform(-20.4, -19.6), "height_m": random.uniform(10, 90)}
    assessment = assessed(station(site, frequency_mhz=random.choice([160, 450]), power_w=60), practice_terrain())
    remedies, _ = all_remedies(assessment)
    assert remedies
    for remedy in remedies:
        after = applied(assessment, remedy)
        assert after.limits.kept and all(finding.outcome is not Outcome.FAILED for finding in after.findings)


def test_at_the_gaisberg_the_sure_output_has_a_button_and_microwatts_have_none(austria):
    assessment = assessed(station({"lat": 47.804, "lon": 13.11, "height_m": 30}, power_w=10), austria)
    passing, sure = quick_remedies(assessment)
    assert "§ 8 Abs. 2 offen" in passing.label and applied(assessment, sure).base_border.range_kept == "yes"
    assert "praktisch zu wenig" in assessment.findings[1].remedy


def test_sparing_the_base_station_says_what_it_leaves_and_what_it_costs():
    area = {"kind": "circle", "radius_km": 5}
    scenario = station(NEAR_BORDER, power_w=5, service_area=area, mobiles={"power_w": 1})
    (remedy,) = (r for r in quick_remedies(assessed(scenario, practice_terrain())) if r.label.startswith("Basis ohne"))
    assert "des Gebiets versorgt" in remedy.label and "nicht für die Mobilstationen" in remedy.effect
