import numpy as np
import pytest
from pytest import approx

from core.explanation import Outcome
from core.height import compute_height
from core.height.findings import erp_finding
from core.height.limits import compute_limits
from core.height.notes import unknown_sectors
from core.scenario import PaperProfile
from core.terrain import Terrain
from tests.support.stations import station
from tests.support.terrains import HOME, flat, terrain_of

SMOOTH_DB = -7 / 4  # Δh of at most 10 m, at 20 km
FLAT_DBW = 10 * np.log10(6) + SMOOTH_DB  # 60 m gives 6 W


def hills(lat, lon):
    return 600 + 150 * np.sin(41 * lat) * np.cos(29 * lon) + 60 * np.sin(170 * lon + 90 * lat)


def without_the_north():
    return terrain_of(lambda lat, lon: np.where(lat > 47.67, np.nan, 500))


def test_the_limit_on_flat_ground():
    limits = compute_limits(station({"gain_dbd": 3, "loss_db": 1}, power_w=1), flat())
    assert (limits.margin_db, limits.max_power_w) == approx((FLAT_DBW - 2, 10 ** ((FLAT_DBW - 2) / 10)))


def test_the_main_lobe_binds_and_the_highest_output_just_passes():
    beam = {"kind": "beam", "beamwidth_h_deg": 6, "azimuth_deg": 125}
    limits = compute_limits(station(beam, power_w=10), flat())
    assert (limits.binding_deg, limits.kept) == (125, False)
    at_limit = compute_limits(station(beam, power_w=limits.max_power_w), flat())
    assert at_limit.kept and at_limit.margin_db == approx(0, abs=1e-9)


def test_a_narrow_valley_does_not_slip_through(austria):
    """Every 10° would allow 12.6 dBW."""
    limits = compute_limits(station({"lat": 46.84, "lon": 12.769, "height_m": 25}), austria)
    assert 10 * np.log10(limits.max_power_w) == approx(3.3, abs=0.06)


def test_each_degree_equals_the_single_direction():
    terrain, random = terrain_of(hills), np.random.default_rng(1)
    for frequency_mhz in (35, 80, 160, 460, 875):
        scenario = station({"kind": "beam", "azimuth_deg": 70}, frequency_mhz=frequency_mhz, power_w=2, priority=True)
        margins_db = compute_limits(scenario, terrain).margins_db
        for degree in random.integers(360, size=4).tolist():
            assert margins_db[degree] == approx(
                compute_height(scenario.replace(direction_deg=degree), terrain).margin_db
            )


@pytest.mark.parametrize(
    "looking",
    [
        {"step_deg": 30},
        {"direction_deg": 123.4},
        {"distance_km": 0.2},
        {"paper_profile": PaperProfile(distances_m=(0, 100, 30_000), heights_m=(2000, 0, 0))},
    ],
)
def test_what_is_looked_at_never_changes_the_verdict(looking):
    terrain, scenario = terrain_of(hills), station(power_w=3)
    first, second = (erp_finding(s, compute_limits(s, terrain)) for s in (scenario, scenario.replace(**looking)))
    assert first == second


def test_power_gain_and_mast_sample_no_terrain_again(monkeypatch):
    terrain = flat()
    compute_limits(station(power_w=1), terrain)
    monkeypatch.delattr(Terrain, "sample")
    limits = compute_limits(station({"gain_dbd": 2, "height_m": 80}, power_w=3), terrain)
    assert limits.margin_db == approx(SMOOTH_DB - 2)


@pytest.mark.parametrize(("power_w", "outcome"), [(0.06, Outcome.PASSED), (1, Outcome.OPEN), (5, Outcome.FAILED)])
def test_unknown_directions_leave_open_only_what_they_could_change(power_w, outcome):
    scenario = station(power_w=power_w)
    limits = compute_limits(scenario, without_the_north())
    assert (limits.safe_power_w, limits.most_power_w) == approx(10 ** (np.array([SMOOTH_DB - 10, FLAT_DBW]) / 10))
    finding = erp_finding(scenario, limits)
    assert (finding.outcome, limits.max_power_w, unknown_sectors(limits)) == (outcome, None, "341° bis 19°")
    assert "0,0668\xa0W" in finding.remedy and "4,01\xa0W" in finding.remedy


def test_an_antenna_that_turns_its_back_on_unknown_ground_has_a_certain_limit():
    beam = {"kind": "beam", "azimuth_deg": 180, "front_to_back_db": 30}
    limits = compute_limits(station(beam), without_the_north())
    assert (limits.binding_deg, limits.max_power_w) == (180, approx(10 ** (FLAT_DBW / 10)))


def test_the_cap_fails_a_station_even_towards_unknown_ground():
    beam = {"kind": "beam", "beamwidth_h_deg": 6, "front_to_back_db": 30}
    limits = compute_limits(station(beam, power_w=50), without_the_north())
    assert (limits.binding_deg, limits.margin_db) == (0, approx(10 * np.log10(25 / 50)))


def test_cutting_ground_away_never_turns_a_verdict_round():
    whole, random = terrain_of(hills), np.random.default_rng(2)
    for north, east in random.normal(size=(4, 2)):
        edge = 0.1 * np.hypot(north, east)
        cut = terrain_of(
            lambda lat, lon, n=north, e=east, edge=edge: np.where(
                n * (lat - HOME.lat) + e * (lon - HOME.lon) > edge, np.nan, hills(lat, lon)
            )
        )
        scenario = station({"kind": "beam", "azimuth_deg": random.uniform(0, 360), "height_m": random.uniform(5, 200)})
        limits, truth_w = compute_limits(scenario, cut), compute_limits(scenario, whole).max_power_w
        assert limits.unknown_count and limits.safe_power_w <= truth_w <= limits.most_power_w


def test_no_limit_outside_the_bands():
    assert compute_limits(station(frequency_mhz=200, power_w=1), flat()) is None
