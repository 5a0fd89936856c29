import numpy as np
import pytest
from pytest import approx

from core.explanation import Outcome, Party
from core.geodesy import Point, destination
from core.height.assessment import HeightAssessment
from core.height.remedies import all_remedies, quick_remedies
from core.office import Office
from core.terrain.practice import practice_terrain
from tests.support.borders import border_through
from tests.support.stations import station
from tests.support.terrains import HOME, flat, terrain_of

VALLEY = {"lat": 47.7371, "lon": -20.1031, "height_m": 30}
NEAR_BORDER = {"lat": 47.8554, "lon": -20.3344, "height_m": 30}


def assessed(scenario, terrain, finders=None):
    return HeightAssessment(scenario, terrain, Office(finders))


def applied(assessment, remedy):
    return assessed(assessment.scenario.with_changes(remedy.changes), assessment.terrain, assessment.office.finders)


@pytest.fixture
def far_border(monkeypatch):
    wide = border_through(DE=[(51, 8), (51, 19), (44, 19), (44, 8), (51, 8)])
    for module in ("check", "scope"):
        monkeypatch.setattr(f"core.border.{module}.border_for", lambda terrain: wide)


def test_nothing_is_offered_while_nothing_fails():
    assert quick_remedies(assessed(station(VALLEY, power_w=0.1), practice_terrain())) == ([], "")


def test_output_and_mast_on_flat_ground_keep_half_a_decibel_in_hand(far_border):
    """At 160 MHz and −1.75 dB, 60 m allow 4.01 W. 8 W and 0.5 dB need 13.43 W in the table, which holds to 38.3 m."""
    output, *_, mast = all_remedies(assessed(station(power_w=8), flat()))[0]
    assert (output.changes, mast.changes) == ({"power_w": 3.5}, {"tx.height_m": 38})
    assert "keine Gebäude" in mast.effect


def test_coordination_is_spared_only_at_the_cost_of_a_fifth_of_the_served_area():
    for radius_km, spared in ((8, True), (40, False)):
        area = {"kind": "circle", "radius_km": radius_km}
        assessment = assessed(
            station(NEAR_BORDER, frequency_mhz=450, power_w=25, service_area=area), practice_terrain()
        )
        remedies, _ = all_remedies(assessment)
        after = [applied(assessment, remedy) for remedy in remedies]
        assert assessment.base_border.coordination == "yes" and all(a.base_border.coordination == "no" for a in after)
        assert all(a.service.share >= 0.8 * assessment.service.share for a in after)
        assert any(list(remedy.changes) == ["power_w"] for remedy in remedies) == spared


def test_an_antenna_turns_to_the_service_area_and_away_from_the_valley(far_border):
    terrain = terrain_of(lambda lat, lon: np.where(lon < HOME.lon - 0.01, 200, 500))
    centre = destination(HOME, 90, 14_000)
    area = {"kind": "circle", "radius_km": 4, "lat": centre.lat, "lon": centre.lon}
    yagi = {"height_m": 15, "kind": "beam", "gain_dbd": 5, "azimuth_deg": 270}
    assessment = assessed(station(yagi, power_w=2, service_area=area), terrain)
    output, turned, other = all_remedies(assessment)[0][:3]
    assert list(output.changes) == ["power_w"] and "drehen" in turned.label and "Andere Antenne" in other.label
    for remedy in (turned, other):
        assert remedy.changes["tx.azimuth_deg"] == approx(90, abs=20) and applied(assessment, remedy).limits.kept


def test_a_mast_cannot_mend_an_output_above_the_cap():
    remedies, _ = all_remedies(assessed(station(VALLEY, power_w=100), practice_terrain()))
    assert remedies and not any("tx.height_m" in r.changes for r in remedies)


def test_an_output_keeps_the_limit_at_the_direction_finders():
    """1 W gives 106.9 − 30 + 20 = 96.9 dBµV/m at 100 m, so 105 dBµV/m allow 6.46 W, and 5.75 W with 0.5 dB in hand."""
    finder = destination(Point(VALLEY["lat"], VALLEY["lon"]), 0, 100)
    (remedy,), _ = quick_remedies(
        assessed(station(VALLEY, frequency_mhz=450, power_w=20), practice_terrain(), [finder])
    )
    assert remedy.changes["power_w"] == approx(5.7, abs=0.11)


def test_it_is_said_if_only_coordination_is_left():
    """100 m from the border even 1 µW gives 37 dBµV/m, against a limit of 12."""
    scenario = station({"lat": 47.9195, "lon": -20.62, "height_m": 10}, power_w=0.01)
    remedies, remark = all_remedies(assessed(scenario, practice_terrain()))
    assert remedies == [] and "Bitte koordinieren" in remark


@pytest.mark.parametrize("name", ["mobiles", "portables"])
def test_each_class_of_mobiles_gets_its_own_output(name):
    scenario = station(VALLEY, power_w=0.1, **{name: {"power_w": 10, "gain_dbd": 3}})
    assert [r.changes for r in quick_remedies(assessed(scenario, practice_terrain()))[0]] == [{f"{name}.power_w": 3}]


def test_mobiles_get_the_output_that_keeps_the_range():
    area, mobiles = {"kind": "circle", "radius_km": 20}, {"power_w": 6, "height_m": 300}
    scenario = station(NEAR_BORDER, power_w=1e-6, frequency_mhz=35, service_area=area, mobiles=mobiles)
    assessment = assessed(scenario, practice_terrain())
    remedy = quick_remedies(assessment)[0][0]
    assert remedy.changes["mobiles.power_w"] < 1
    assert applied(assessment, remedy).mobile_borders[Party.MOBILES].range_kept != "no"


@pytest.mark.parametrize("seed", range(3))
def test_every_remedy_passes_with_half_a_decibel_in_hand_and_has_two_digits(seed):
    random = np.random.default_rng(seed)
    site = {"lat": random.uniform(47.3, 47.8), "lon": random.uniform(-20.4, -19.6), "height_m": random.uniform(10, 90)}
    assessment = assessed(station(site, frequency_mhz=random.choice([160, 450]), power_w=60), practice_terrain())
    remedies, _ = all_remedies(assessment)
    assert remedies
    for remedy in remedies:
        after = applied(assessment, remedy)
        assert after.limits.margin_db >= 0.5 and all(f.outcome is not Outcome.FAILED for f in after.findings)
        assert float(f"{after.scenario.power_w:.2g}") == after.scenario.power_w


def test_on_the_planai_missing_ground_gives_no_button_and_a_directional_antenna_may_need_coordination(austria):
    site = {"lat": 47.3694, "lon": 13.7258, "height_m": 15, "gain_dbd": 3, "loss_db": 2}
    area = {"kind": "circle", "radius_km": 5}
    assessment = assessed(station(site, power_w=10, digital=True, service_area=area), austria)
    remedies, remark = all_remedies(assessment)
    after = [applied(assessment, remedy) for remedy in remedies]
    assert min(a.scenario.power_w for a in after) > 0.05 and "Gelände" in remark
    assert any(a.scenario.tx.kind == "beam" and a.base_border.coordination != "no" for a in after)
