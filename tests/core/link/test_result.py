import math
import random

import numpy as np
import pytest
from pytest import approx

from core.antenna.files import read_pattern
from core.errors import UnknownTerrainError
from core.link import compute_link
from core.link.compute import swapped
from core.link.mast import study_mast
from core.propagation.diffraction import TANGENTS
from core.scenario import LinkScenario, PaperProfile, Station
from core.terrain import Terrain
from core.terrain.practice import practice_terrain
from tests.support.patterns import msi
from tests.support.terrains import flat, link_north, terrain_of

FREE_SPACE_DB = -152 + 80 + 173.0643  # 10 km, 450 MHz
BULGE_M = 5000 * 5000 / 17e6


def ridge(top_m, **fields):
    """Antennas at 600 m, and one sharp ridge halfway."""
    paper = PaperProfile(distances_m=(0, 4900, 5000, 5100, 10_000), heights_m=(500, 300, top_m, 300, 500))
    return compute_link(link_north(paper_profile=paper, **fields), flat())


def random_links(count, seed):
    rng = random.Random(seed)
    for _ in range(count):
        lat, lon = rng.uniform(47.2, 48), rng.uniform(-20.8, -19.3)
        yield LinkScenario(
            tx=Station(lat=lat, lon=lon, height_m=rng.uniform(5, 150)),
            rx=Station(
                lat=lat + rng.uniform(-0.1, 0.1), lon=lon + rng.uniform(-0.1, 0.1), height_m=rng.uniform(5, 150)
            ),
            frequency_mhz=rng.choice([80, 160, 450, 920]),
            tangents=rng.choice(["obstacles", "profile", "deepest"]),
        )


def test_free_path_follows_equation_3():
    scenario = link_north(tx={"gain_dbd": 9, "loss_db": 2}, rx={"gain_dbd": 7, "loss_db": 1}, attenuator_db=6)
    result = compute_link(scenario, flat())
    assert result.fresnel_free
    assert result.system_loss_db == approx(FREE_SPACE_DB - 16 + 9, abs=1e-3)
    assert result.needed_power_dbm == approx(-107 + 20 + 94.0643, abs=1e-3)
    assert result.levels_dbm[-1][1] == approx(-87)
    assert result.tx.path_elevation_deg == approx(-math.degrees(10_000 / 17e6), abs=1e-5)


def test_single_ridge_by_hand():
    result = ridge(640)
    h_m = 640 + 10 + BULGE_M - 600
    nu = 8.16e-5 * h_m * math.sqrt(450e6 * 2 / 5000)
    assert (result.obstacle.a_m, result.obstacle.h_m, result.obstacle.nu) == approx((5000, h_m, nu))
    assert result.diffraction_loss_db == approx(6.4 + 20 * math.log10(math.hypot(nu, 1) + nu))
    assert result.tx.path_elevation_deg == approx(math.degrees(math.atan(h_m / 5000 - 10_000 / 17e6)))


@pytest.mark.parametrize("tangents", ["obstacles", "profile", "deepest"])
def test_terrain_that_touches_the_line_costs_6_4_db(tangents):
    assert ridge(600 - 10 - BULGE_M, tangents=tangents).diffraction_loss_db == approx(6.4)


def test_allowance_covers_one_kilometre_from_each_end():
    section = compute_link(link_north(), flat()).section
    covered_m = section.x_m[section.surface_m - section.ground_m - section.bulge_m > 5]
    assert (covered_m[0], covered_m[-1]) == approx((1000, 9000))


def test_a_grazing_path_names_its_reading():
    result = compute_link(link_north(tx={"height_m": 30}, rx={"height_m": 30}), flat())
    assert TANGENTS in result.readings
    assert any("Auslegung der Tangenten" in warning for warning in result.warnings)


def test_a_measured_loss_replaces_the_computed_one():
    assert any("zu messen" in warning for warning in ridge(3000).warnings)
    measured = ridge(3000, measured_loss_db=110)
    assert (measured.system_loss_db, measured.max_power_w, measured.needs_measurement) == (110, 0.3, False)


def test_stated_ground_counts_at_its_point_only():
    result = compute_link(link_north(tx={"ground_m": 540}), flat())
    assert (result.section.tx_m, result.section.ground_m[1]) == approx((640, 500))
    assert any("mehr als 30 m" in warning for warning in result.warnings)


def test_unknown_ground_says_where_the_gap_starts():
    terrain = terrain_of(lambda lat, lon: np.where(abs(lat - 47.555) < 0.01, np.nan, 500))
    with pytest.raises(UnknownTerrainError, match=r"Ab 5,[01]\skm"):
        compute_link(link_north(), terrain)


def test_verdicts_give_limit_and_margin():
    yagi = {"kind": "codes", "pattern_h": "035EA10", "gain_dbd": 9}
    result = compute_link(link_north(tx=yagi, rx={"gain_dbd": 5}, power_w=1), flat())
    assert [(v.paragraph, v.passed) for v in result.findings] == [("§ 10", False)] + [
        ("§ 13", ok) for ok in (True, True, False, False)
    ]
    assert [v.margin for v in result.findings] == approx([-10, 0, 0, -4, -290])


def test_no_verdict_outside_the_bands():
    result = compute_link(link_north(frequency_mhz=2400, power_w=1), flat())
    assert (result.findings, result.max_power_w) == ((), None)
    assert any("Regen" in warning for warning in result.warnings)


def test_an_antenna_turned_to_its_half_power_angle_loses_3_db():
    result = compute_link(link_north(tx={"kind": "codes", "pattern_h": "030EA05", "azimuth_deg": 30}), flat())
    assert result.system_loss_db == approx(FREE_SPACE_DB + 3.01, abs=0.01)


def test_power_and_gain_do_not_sample_terrain_again(monkeypatch):
    terrain = flat()
    before = compute_link(link_north(), terrain)
    monkeypatch.setattr(Terrain, "sample", None)
    after = compute_link(link_north(tx={"gain_dbd": 3}, power_w=2), terrain)
    assert after.system_loss_db == approx(before.system_loss_db - 3)


def test_swapping_the_ends_changes_nothing():
    for scenario in [*random_links(60, seed=1), ridge(640).scenario]:
        there, back = (compute_link(s, practice_terrain()) for s in (scenario, swapped(scenario)))
        assert back.system_loss_db == approx(there.system_loss_db, abs=1e-3)
        assert back.rx.path_elevation_deg == approx(there.tx.path_elevation_deg, abs=1e-3)


def test_the_least_mast_heights_are_the_boundaries():
    checked = 0
    for scenario in random_links(25, seed=2):
        for end in ("tx", "rx"):
            study = study_mast(compute_link(scenario, practice_terrain()), at_tx=end == "tx")
            if not 1 < study.line_of_sight_m < study.free_zone_m < 2900:
                continue
            checked += 1
            for step_m in (-0.05, 0.05):
                sight, free = (
                    compute_link(
                        scenario.replace(**{end: getattr(scenario, end).replace(height_m=h + step_m)}),
                        practice_terrain(),
                    )
                    for h in (study.line_of_sight_m, study.free_zone_m)
                )
                assert sight.section.line_of_sight == free.fresnel_free == (step_m > 0)
    assert checked > 10


def test_a_misaimed_antenna_and_a_pattern_of_another_band_are_pointed_out():
    tx = {"kind": "file", "pattern_file": read_pattern(msi().encode(), "a"), "gain_dbd": 7.85, "azimuth_deg": 180}
    warnings = " ".join(compute_link(link_north(tx=tx, frequency_mhz=920), flat()).warnings)
    assert "verfehlt die Strecke" in warnings and "gilt für 450" in warnings
