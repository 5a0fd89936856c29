import numpy as np
import pytest
from pytest import approx

from core.errors import InputError
from core.height import compute_height, compute_survey
from core.height.notes import direction_readings
from core.propagation.height_steps import SHORT_PATH
from core.scenario import PaperProfile
from tests.support.stations import station
from tests.support.terrains import flat, terrain_of

SLOPE = PaperProfile(distances_m=(0, 100_000), heights_m=(0, 1000))  # sample i lies at i metres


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


def test_an_erp_list_counts_from_north():
    values_dbw = tuple(10.0 if index == 9 else 0.0 for index in range(36))
    survey = compute_survey(
        station({"kind": "erp_list", "erp_list_dbw": values_dbw, "azimuth_deg": 40}, power_w=10), flat()
    )
    assert [result.erp_dbw for result in survey.known] == approx(values_dbw, abs=1e-9)


def test_a_paper_profile_of_another_place_is_pointed_out():
    assert "zu diesem Ort" in compute_height(station(paper_profile=SLOPE), flat(500)).warnings[0]
    assert compute_height(station(paper_profile=SLOPE), flat(20)).warnings == ()


def test_unknown_terrain_spoils_no_other_direction():
    survey = compute_survey(station(), terrain_of(lambda lat, lon: np.where(lat > 47.67, np.nan, 500)))
    assert [azimuth for azimuth, result in survey.directions.items() if isinstance(result, str)] == [0, 10, 350]


@pytest.mark.parametrize(("frequency_mhz", "distance_m"), [(200, 20_000), (403, 20_000), (900, 10_000)])
def test_between_the_bands_the_default_distance_is_not_called_the_nominal_range(frequency_mhz, distance_m):
    result = compute_height(station(frequency_mhz=frequency_mhz), flat())
    assert (result.distance_m, result.effective_height_m, result.max_erp_dbw) == (distance_m, 60, None)
    assert "keine Nennreichweite" in result.warnings[0]
    assert not any("§ 11" in reading.value for reading in direction_readings(result))
    assert compute_height(station(frequency_mhz=frequency_mhz, distance_km=12), flat()).warnings == ()
