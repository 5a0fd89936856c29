"""FM among other transmitters. Single paths are checked against the reference through the command `reception`."""

import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.frequencies import rank_frequencies
from core.broadcast.remedies import remedies
from core.broadcast.steps import model_steps
from core.files.examples import examples
from core.geodesy import destination
from core.interference.register import Register, UnreadableRow
from core.methods import bs412
from core.office import Office
from core.scenario import Antenna
from core.scenario.broadcast import TypedInterferer
from core.scenario.entries import Entry
from core.terrain import Terrain
from core.terrain.practice import practice_terrain
from tests.support.agreement import usable_differences_db
from tests.support.broadcasts import broadcast, transmitter
from tests.support.calculator import calculate
from tests.support.covers import with_worldcover
from tests.support.terrains import HOME, flat, terrain_of

TERRAIN = practice_terrain()
EXAMPLE = examples("broadcast", TERRAIN)["Mit Störern"].replace(radius_km=20)
HIGH = broadcast(transmitter(HOME, height_m=1000), radius_km=6, distance_km=5, rx_height_m=1000, area="rural")
BEYOND = destination(HOME, 0, 10_000)
"""As far from HIGH's receiving point as its transmitter, so that both have the same loss."""


def other(frequency_mhz, erp_w, point=BEYOND, **fields):
    return Entry(point, 1000, frequency_mhz, None, "", erp_w, "Anderer", **fields)


def among(*entries, scenario=HIGH, terrain=None, **listed):
    return BroadcastAssessment(scenario, terrain or flat(), Office(transmitters=Register("L", "1", entries, **listed)))


def test_the_ratios_are_linear_between_the_offsets_and_end_at_400_khz():
    assert bs412.ratios_db("fm_stereo", 125).tolist() == [25.5, 19.5]
    assert bs412.ratios_db("fm_mono", bs412.offset_khz(98.4, 98)).tolist() == [-20, -20]
    assert bs412.counts(107.9, 107.5) and not bs412.counts(98.401, 98)


@pytest.mark.parametrize(("frequency_mhz", "ratio_db"), [(98, 45), (97.9, 33)])
def test_the_margin_is_the_ratio_of_the_powers_less_the_protection(frequency_mhz, ratio_db):
    study = among(other(frequency_mhz, 10))
    assert study.receiver.margin_db == approx(20 - ratio_db, abs=0.03) and study.receiver.disturbed
    assert "gestört, am meisten durch Anderer" in study.verdict.sentence and study.verdict.status == "failed"
    (remedy,), _ = remedies(study)
    assert remedy.changes["transmitters.0.power_w"] == approx(1000 * 10 ** ((ratio_db - 19.5) / 10), rel=0.05)


def test_two_equal_interferers_add_3_db_and_a_pattern_counts():
    alone_db = among(other(98, 10)).receiver.margin_db
    assert among(other(98, 10), other(98, 10)).receiver.margin_db == approx(alone_db - 3.01, abs=0.01)
    away = Antenna(kind="beam", azimuth_deg=0, front_to_back_db=20)
    assert among(other(98, 10, antenna=away)).receiver.margin_db == approx(alone_db + 20, abs=0.1)


def test_the_own_row_and_distant_frequencies_do_not_count_nor_does_a_list_that_is_off():
    assert not among(other(98, 1000, HOME), other(98.5, 1e6)).network.interfered
    assert not among(other(98, 10), scenario=HIGH.replace(transmitter_list="none")).network.interfered


def test_own_transmitters_disturb_each_other_unless_synchronised():
    scenario = HIGH.replace(transmitters=(*HIGH.transmitters, transmitter(BEYOND, height_m=1000, power_w=100)))
    apart, together = (among(scenario=scenario.replace(synchronised=flag)) for flag in (False, True))
    assert apart.receiver.margin_db == approx(10 - 45, abs=0.03) and apart.service_map.disturbed.any()
    assert together.receiver.served and together.service_map.usable is None


@pytest.mark.parametrize(("erp_w", "served"), [(1e-4, True), (10, None)])
def test_unknown_ground_leaves_it_open_unless_free_space_is_harmless(erp_w, served):
    terrain = terrain_of(lambda lat, lon: np.where(abs(lat - HOME.lat - 0.075) < 0.006, np.nan, 500))
    study = among(other(98, erp_w), terrain=terrain)
    assert study.receiver.served is served and study.verdict.status == ("passed" if served else "open")
    cell = study.service_map.coverage.grid.cell_at(*destination(HOME, 10, 4000))
    assert study.service_map.undecided[cell] != bool(served) and not study.service_map.disturbed.any()


def test_a_row_that_cannot_be_read_leaves_a_pass_open_if_its_frequency_may_count():
    def status(*frequencies_mhz):
        return among(other(90, 1), unreadable=[UnreadableRow(7, "kaputt", frequencies_mhz)]).verdict.status

    assert (status(), status(98.3), status(99)) == ("open", "open", "passed")
    assert among(scenario=HIGH.replace(transmitter_list="upload")).verdict.status == "open"


def test_the_steps_lead_to_the_usable_field():
    study = among(other(98.2, 10), other(98.3, 500))
    *_, first, second, usable, margin, _ = model_steps(study.network, study.receiver)
    assert "200\xa0kHz" in first.title and "300\xa0kHz" in second.title
    assert calculate(usable.inserted) == approx(study.receiver.needed_dbuv_m, abs=0.01)
    assert calculate(margin.inserted) == approx(study.receiver.margin_db, abs=0.02)


@pytest.mark.parametrize("covered", [False, True])
def test_map_cells_agree_with_single_paths(tmp_path, covered):
    terrain = with_worldcover(TERRAIN, tmp_path) if covered else TERRAIN
    found_db = list(usable_differences_db(BroadcastAssessment(EXAMPLE, terrain, Office()), 100))
    assert np.median(found_db) < 0.5 and np.percentile(found_db, 90) < 2.5


def test_interferers_only_take_away_and_what_they_take_is_called_disturbed():
    rng = random.Random(4)
    for _ in range(3):
        lat, lon = destination(EXAMPLE.site, rng.uniform(0, 360), rng.uniform(0, 3e4))
        typed = TypedInterferer(lat=lat, lon=lon, height_m=30, erp_w=30, frequency_mhz=98 + rng.randint(-1, 1) / 10)
        study = BroadcastAssessment(EXAMPLE.replace(transmitter_list="none", interferers=(typed,)), TERRAIN, Office())
        plain, found = study.undisturbed, study.service_map
        assert found.disturbed.any() and np.array_equal(found.served | found.disturbed, plain.service_map.served)
        assert study.inhabitants.served + study.inhabitants.disturbed == approx(plain.inhabitants.served)


def test_another_own_power_reads_no_terrain_for_the_map(monkeypatch):
    (tx,) = EXAMPLE.transmitters
    second = tx.replace(lat=tx.lat + 0.05, frequency_mhz=98.2)
    study = BroadcastAssessment(EXAMPLE.replace(transmitters=(tx, second)), TERRAIN, Office())
    before = study.inhabitants.served
    sample, sizes = Terrain.sample, []
    monkeypatch.setattr(Terrain, "sample", lambda self, lat, *more: sizes.append(lat.size) or sample(self, lat, *more))
    changed = replace(study, scenario=study.scenario.replace(transmitters=(tx.replace(power_w=20), second)))
    assert changed.inhabitants.served != before and changed.interference_key == study.interference_key
    assert set(sizes) <= {1}  # a mast's own ground


def test_the_ranking_agrees_with_the_full_calculation():
    study, shares = BroadcastAssessment(EXAMPLE.replace(radius_km=30), TERRAIN, Office()), []
    found = rank_frequencies(study, 0, [97.2, 98, 98.1, 99, 99.2, 104], shares.append)
    assert found.rows[0].frequency_mhz == 104 and found.rows[0].served == approx(found.reachable) and shares[-1] == 1
    for row in found.rows:
        tuned = study.scenario.with_changes({"transmitters.0.frequency_mhz": row.frequency_mhz})
        assert row.served == approx(replace(study, scenario=tuned).inhabitants.served, abs=0.08 * found.reachable)
