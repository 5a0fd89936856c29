"""On a plain, 16″ north is 494.2 m: 1 W gives 77 − 20 log 0.4942 = 83.12 dBµV/m there, and § 8 allows 12 at 160 MHz."""

import random

import numpy as np
import pytest
from pytest import approx

from core.errors import InputError
from core.explanation import Outcome
from core.interference.channels import parse_channels, rank_channels
from core.interference.check import Compatibility
from core.interference.findings import compatibility_finding
from core.interference.pairs import Cause, Standing, row_mark
from core.interference.register import UnreadableRow
from core.interference.steps import working
from core.methods.hcm_offsets import offset_loss_db
from core.terrain import Terrain
from tests.support.registers import checked, entry, hills, random_entry, register
from tests.support.terrains import flat, terrain_of

PLAIN = flat()
FAINT = {"erp_w": 1e-6}


@pytest.mark.parametrize(
    ("offset_khz", "widths_khz", "tetra", "loss_db"),
    [
        (12.5, (11, 11), (0, 0), 80 * 12.5 / 11 - 55),
        (5.5, (11, 11), (0, 0), -0.5),
        (16, (16, 8), (0, 0), 44 - (44 - 23) / 2),
        (200, (200, 200), (0, 0), 33.3 - 16.7),
        (112.5, (112.5, 112.5), (0, 0), (23 + 16.6) / 2),
        (16, (25, 16), (1, 0), 16),
        (16, (16, 25), (0, 1), 69.5),
        (65, (25, 1), (1, 0), 70),
        (24.999, (25, 25), (1, 1), 0),
        (50, (25, 25), (1, 1), 45),
        (50.001, (25, 25), (1, 1), 70),
    ],
)
def test_the_loss_by_offset(offset_khz, widths_khz, tetra, loss_db):
    hertz = (np.array([1000.0 * khz]) for khz in (offset_khz, *widths_khz))
    assert offset_loss_db(*hertz, *(np.array([flag], bool) for flag in tetra)) == approx([loss_db])


def test_both_margins_and_the_receiving_gain():
    answer = checked(entry(gain_dbd=3), PLAIN, entry(16, 160.1125, **FAINT)).answer
    assert answer.caused_margin_db == approx(12 + 35.91 - 83.12, abs=0.01)
    assert answer.suffered_margin_db == approx(12 + 35.91 - 3 - 23.12, abs=0.01)
    assert (answer.standing, answer.conflicts) == (Standing.CONFLICT, 1)


@pytest.mark.parametrize(
    ("own", "other", "answer"),
    [
        ({}, entry(16, 160.125), "yes"),
        ({}, entry(3), "no"),
        ({}, entry(3, 160.1125), "doubtful"),
        ({}, entry(200, 160.1125, radius_km=7), "doubtful"),
        ({}, entry(16, 164.7, rx_frequency_mhz=160.1), "no"),
        ({}, entry(16, 164.7, rx_frequency_mhz=None), "yes"),
        ({"frequency_mhz": None}, entry(900, 164.7, rx_frequency_mhz=160.1), "yes"),
        ({"frequency_mhz": None}, entry(900, 164.7, rx_frequency_mhz=160.1, service_radius_km=25), "no"),
        ({"network": "Taxi  Nord"}, entry(16, network="taxinord"), "yes"),
        ({"network": " "}, entry(16), "no"),
        ({}, entry(16, 160.125, emission=""), "open"),
        ({"emission": ""}, entry(1500, **FAINT), "open"),
        ({}, entry(-33_000), "yes"),
        ({"frequency_mhz": 200, "rx_frequency_mhz": 200}, entry(1500, 200), "open"),
        ({"shared": True}, entry(16, shared=True), "yes"),
        ({"shared": True}, entry(16, shared=True, continuous=True), "no"),
    ],
)
def test_the_answer(own, other, answer):
    assert checked(entry(**own), PLAIN, other).answer.standing.answer == answer


@pytest.mark.parametrize(
    ("frequencies_mhz", "answer"), [((), "open"), ((160.125,), "open"), ((165.0, 160.1), "open"), ((160.3,), "yes")]
)
def test_an_unreadable_row_is_open_unless_its_frequency_is_far(frequencies_mhz, answer):
    check = checked(entry(), PLAIN, unreadable=[UnreadableRow(7, "Kaputt.", frequencies_mhz)])
    assert check.answer.standing.answer == answer
    assert [each.remark for each in check.neighbours] == ["Nicht lesbar: Kaputt."] * (answer == "open")


def test_a_question_leaves_every_channel_open_and_an_assumption_is_said():
    found = register(entry(16, 165), questions=["Welche?"], assumptions=["Alle 20 m."])
    finding = compatibility_finding(Compatibility([entry()], found, PLAIN))
    assert finding.outcome is Outcome.OPEN and "Alle 20 m." in finding.sentence
    assert rank_channels([entry()], found, PLAIN, [160, 161]).free_count == 0


def test_the_load_counts_each_network_once_and_is_full_from_15_minutes():
    sharers = [entry(16 + n, shared=True, network=name, busy_minutes=m) for n, (name, m) in enumerate(SHARERS)]
    answer = checked(entry(shared=True, busy_minutes=4), PLAIN, *sharers).answer
    assert (answer.sharers, answer.load_minutes, answer.load_is_bound, answer.free) == (4, 14, True, True)
    assert checked(entry(shared=True, busy_minutes=5), PLAIN, *sharers).answer.standing is Standing.DOUBTFUL


SHARERS = ("a", 2), ("A", 6), ("", 4), ("", None), ("b", 0)


def test_only_a_row_at_the_own_place_can_be_left_out_and_only_of_its_register():
    found = register(entry(1), entry(16))
    assert Compatibility([entry()], found, PLAIN).probably_own == [1]
    check = Compatibility([entry()], found, PLAIN, [row_mark(found, 1), row_mark(found, 2)])
    assert [each.row for each in check.neighbours] == [2] and "ausgelassen: Zeile 1" in compatibility_finding(
        check
    ).said
    assert Compatibility([entry()], register(entry(1)), PLAIN, [row_mark(found, 1)]).answer.conflicts == 1


def test_over_unknown_ground_a_bound_passes_or_is_open_and_a_known_obstacle_settles_the_middle():
    cut = terrain_of(lambda lat, lon: np.where(abs(lat - 47.55) < 0.01, np.nan, 500))
    near, faint = checked(entry(), cut, entry(900)), checked(entry(erp_w=1e-9), cut, entry(900, erp_w=1e-9))
    assert near.open_rows == {Cause.GROUND: [1]} and near.missing_tiles and near.answer.caused_margin_db is None
    assert faint.answer.free and faint.neighbours[0].caused.text.startswith("≥ +")
    middle = checked(entry(-1500), cut, entry(1700))
    assert middle.answer.caused_margin_db == checked(entry(-1500), PLAIN, entry(1700)).answer.caused_margin_db
    assert middle.notes == ["Ohne Zweitmeinung nach P.1812, weil Gelände fehlt: Zeile 1."]
    assert checked(entry(erp_w=1e-9), cut, entry(180, erp_w=1e-9)).answer.standing is Standing.OPEN


def test_cutting_ground_away_never_lowers_a_field_or_clears_a_conflict():
    whole, rng, bounded = hills(), random.Random(1), 0
    for _ in range(12):
        a, b, c = rng.uniform(47.1, 47.9), rng.uniform(13.1, 13.9), rng.uniform(0.01, 0.2)
        cut = hills(lambda lat, lon, a=a, b=b, c=c: (abs(lat - a) < c / 4) | (np.hypot(lat - a, lon - b) < c))
        own, others = random_entry(rng), [random_entry(rng) for _ in range(60)]
        before, after = (checked(own, terrain, *others).pairs for terrain in (whole, cut))
        assert not (after.margin_db > before.margin_db + 1e-6).any()
        assert (after.standing[before.standing == Standing.CONFLICT] >= Standing.OPEN).all()
        bounded += np.count_nonzero((after.cause == Cause.GROUND) & ~np.isnan(after.margin_db))
    assert bounded > 200


def test_the_order_of_rows_changes_nothing_and_a_ranking_agrees_with_single_checks():
    terrain, rng, channels_mhz = hills(), random.Random(2), parse_channels("160,05-160,5/12,5")
    others = register(*(random_entry(rng, 30) for _ in range(25))).entries
    own = entry(rx_frequency_mhz=160.125, erp_w=0.05, service_radius_km=1, mobile_erp_w=0.01)
    ranking = rank_channels([own], register(*others), terrain, channels_mhz)
    assert ranking == rank_channels([own], register(*rng.sample(others, 25)), terrain, channels_mhz[::-1])
    assert {channel.standing for channel in ranking.channels} >= {Standing.CLEAR, Standing.CONFLICT}
    for channel in ranking.channels:
        moved = own._replace(frequency_mhz=channel.frequency_mhz, rx_frequency_mhz=channel.frequency_mhz + 0.025)
        single = checked(moved, terrain, *others).answer
        assert channel == (single._replace(doubtful=channel.doubtful) if channel.conflicts else single)


def test_no_channel_is_recommended_if_all_have_a_conflict():
    found = register(entry(16), entry(16, 160.2), entry(1700, 160.3, **FAINT))
    assert rank_channels([entry(**FAINT)], found, PLAIN, [160.1, 160.2]).best is None
    assert rank_channels([entry(**FAINT)], found, PLAIN, [160.1, 160.3, 160.5, 160.4]).best.frequency_mhz == 160.4


def test_another_power_or_antenna_reads_no_terrain(monkeypatch):
    terrain, rng = hills(), random.Random(3)
    found = register(*(random_entry(rng) for _ in range(30)))
    before = Compatibility([entry()], found, terrain).answer
    for name in ("sample", "lattices"):
        monkeypatch.setattr(Terrain, name, property(lambda self: pytest.fail("terrain was read")))
    after = Compatibility([entry(erp_w=10, gain_dbd=3)], found, terrain).answer
    assert after.caused_margin_db == approx(before.caused_margin_db - 10)


def test_the_rechenweg_on_the_plain_path_leads_to_the_compiled_margin():
    terrain, rng = hills(), random.Random(4)
    check = checked(random_entry(rng), terrain, *(random_entry(rng) for _ in range(25)))
    ways = [way for each in check.neighbours for way in each.ways if way.cause is Cause.NONE]
    assert len(ways) > 10
    for way in ways:
        step = next(step for step in working(check, way).steps if step.title.startswith("Störfeldstärke"))
        if "E_c" in step.formula:
            total = eval(step.inserted.replace(",", ".").replace("−", "-"))
            assert total == approx(float(step.result.split()[0].replace(",", ".").replace("−", "-")), abs=0.03)


@pytest.mark.parametrize(
    ("others", "notes"),
    [
        ([entry(16, 160.9)], ["Blocking möglich: eigener Sender (160,1", "Blocking möglich: Sender in Zeile 1 (160,9"]),
        ([entry(16, 161.2)], []),
        ([entry(40, 160.9)], []),
        ([entry(16, 160.9, radius_km=0.1)], []),
        ([entry(16, 160.9, network="n", rx_frequency_mhz=None)], ["Blocking möglich: Sender in Zeile 1"]),
        (
            [entry(2, 162.1, rx_frequency_mhz=None), entry(4, 164.1, rx_frequency_mhz=None)],
            ["2 · 162,1 − 164,1 = 160,1"],
        ),
        ([entry(2, 162.1, rx_frequency_mhz=None), entry(12, 164.1, rx_frequency_mhz=None)], []),
        ([entry(2, 162.1, rx_frequency_mhz=None), entry(4, 164.106, rx_frequency_mhz=None)], []),
        (
            [entry(1, 163, rx_frequency_mhz=None), entry(2, 168, rx_frequency_mhz=155.1)],
            ["160,1 + 163 − 168 = 155,1 MHz; betroffen ist der Empfänger in Zeile 2"],
        ),
        ([entry(n, mhz) for n, mhz in enumerate((150, 152, 154))], []),
    ],
)
def test_notes_on_the_same_site_change_no_answer(others, notes):
    check = checked(entry(network="n"), PLAIN, *others)
    assert check.answer.free and len(check.site_notes) == len(notes), check.site_notes
    assert all(words in note for words, note in zip(notes, check.site_notes, strict=True))


def test_a_simplex_station_is_no_victim_of_a_product_that_it_sends_for():
    others = [entry(n, mhz, rx_frequency_mhz=None) for n, mhz in enumerate((170, 170.002))]
    assert not checked(entry(), PLAIN, *others).site_notes
    assert checked(entry(rx_frequency_mhz=160.101), PLAIN, *others).site_notes


def test_channels_as_typed():
    assert parse_channels("160,05; 160-160.025/12,5;160.000 ") == [160, 160.0125, 160.025, 160.05]
    assert parse_channels("450 MHz – 450,03 MHz / 20 kHz") == [450, 450.02]


@pytest.mark.parametrize("text", ["", "160-161", "161-160/25", "160, 161", "160-170/0", "30-900/1", "16", "x", "1e999"])
def test_channels_that_are_refused(text):
    with pytest.raises(InputError):
        parse_channels(text)
