import numpy as np
import pytest
from pytest import approx

from core.errors import InputError
from core.height import compute_height, compute_survey
from core.height.findings import direction_readings
from core.propagation.height_steps import SHORT_PATH
from core.scenario import HeightScenario, PaperProfile, Station
from tests.support.terrains import HOME, flat, terrain_of

SLOPE = PaperProfile(distances_m=(0, 100_000), heights_m=(0, 1000))  # sample i lies at i metres


def station(tx=None, **fields):
    site = Station(**{"lat": HOME.lat, "lon": HOME.lon, "height_m": 60} | (tx or {}))
    return HeightScenario(tx=site, **{"frequency_mhz": 160, "direction_deg": 0} | fields)


@pytest.mark.parametrize(("distance_km", "mean_m"), [(20, 80), (15, 80), (8.05, 45), (4.3, 26.5), (1, 10)])
def test_mean_height_runs_from_1_to_15_km(distance_km, mean_m):
    result = compute_height(station(distance_km=distance_km, paper_profile=SLOPE), flat())
    assert (result.mean_terrain_m, result.effective_height_m) == approx((mean_m, 60 - mean_m))


def test_under_1_km_the_height_above_ground_counts():
    result = compute_height(station(distance_km=0.9, paper_profile=SLOPE), flat())
    assert (result.mean_terrain_m, result.effective_height_m) == (None, 60)
    assert SHORT_PATH in direction_readings(result)


def test_a_short_paper_profile_is_not_extended():
    with pytest.raises(InputError, match="endet bei 100"):
        compute_height(station(distance_km=101, paper_profile=SLOPE), flat())


def test_the_limit_on_flat_ground():
    survey = compute_survey(station({"gain_dbd": 3, "loss_db": 1}, power_w=1), flat())
    limit_dbw = 10 * np.log10(6) - 7 / 4  # 60 m gives 6 W; Δh = 0 at the nominal 20 km
    assert len(survey.known) == 36
    assert survey.finding.margin == approx(limit_dbw - 2)
    assert survey.max_power_w == approx(10 ** ((limit_dbw - 2) / 10))


def test_the_main_lobe_binds_even_between_two_steps():
    beam = {"kind": "beam", "beamwidth_h_deg": 6, "azimuth_deg": 125}
    survey = compute_survey(station(beam, power_w=10), flat())
    assert (survey.binding.azimuth_deg, survey.finding.passed) == (125, False)
    at_limit = compute_survey(station(beam, power_w=survey.max_power_w), flat())
    assert at_limit.finding.passed and at_limit.finding.margin == approx(0, abs=1e-9)


def test_an_erp_list_counts_from_north():
    values_dbw = tuple(10.0 if index == 9 else 0.0 for index in range(36))
    survey = compute_survey(
        station({"kind": "erp_list", "erp_list_dbw": values_dbw, "azimuth_deg": 40}, power_w=10), flat()
    )
    assert [result.erp_dbw for result in survey.known] == approx(values_dbw, abs=1e-9)


def test_unknown_terrain_is_never_a_pass_and_spoils_no_other_direction():
    terrain = terrain_of(lambda lat, lon: np.where(lat > 47.67, np.nan, 500))
    survey = compute_survey(station(power_w=0.01), terrain)
    assert [azimuth for azimuth, result in survey.directions.items() if isinstance(result, str)] == [0, 10, 340 + 10]
    assert (survey.finding.passed, survey.max_power_w) == (None, None)
    assert compute_survey(station(power_w=100), terrain).finding.passed is False


def test_no_limit_outside_the_bands():
    assert compute_survey(station(frequency_mhz=100, distance_km=20, power_w=1), flat()).finding is None


def test_ranges_lie_where_the_fields_meet_their_limits():
    result = compute_height(station(power_w=5), flat())
    assert result.field_dbuv_m(50, 3, result.wanted_reach.km) == approx(20, abs=0.05)
    assert result.field_dbuv_m(10, 10, result.interference_reach.km) == approx(12, abs=0.05)
    assert (
        compute_height(station(power_w=5, continuous=True), flat()).interference_reach.km > result.interference_reach.km
    )


def test_another_distance_is_compared_with_the_nominal_range():
    terrain = terrain_of(lambda lat, lon: np.where(np.hypot(lat - HOME.lat, lon - HOME.lon) < 0.003, 800, 500))
    survey = compute_survey(station({"height_m": 20}, power_w=6, distance_km=0.2), terrain)
    assert (survey.finding.passed, survey.nominal.finding.passed) == (True, False)
    assert any("Nennreichweite von 20" in warning for warning in survey.warnings)


def test_a_paper_profile_of_another_place_is_pointed_out():
    assert "zu diesem Ort" in compute_height(station(paper_profile=SLOPE), flat(500)).warnings[0]
    assert compute_height(station(paper_profile=SLOPE), flat(20)).warnings == ()
