"""The verdict of § 8, with unknown ground and with points that land at home again."""

import csv
import math
import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from core.border import border_findings, border_readings, check_border, suggested_power, suggested_power_w
from core.border.findings import AT_HOME, BOUND
from core.explanation import Outcome, Party
from core.files.examples import examples
from core.scenario import Station
from core.scenario.stations import POWER
from core.terrain import Terrain, open_terrain
from core.terrain.copernicus import Tile
from core.terrain.practice import practice_terrain
from tests.support.borders import border_through, checked, hills_m, hills_without
from tests.support.terrains import flat, terrain_of

YAGI = {"kind": "codes", "pattern_h": "035EA10", "pattern_v": "025EA05", "azimuth_deg": 20}


@pytest.fixture(scope="module")
def hills():
    return terrain_of(hills_m)


@pytest.fixture(scope="module")
def no_north():
    return hills_without(lambda lat, lon: lat > 47.655)


def test_the_czech_border_as_in_the_reference(shared):
    north = open_terrain(shared / "terrain" / "north")
    with (shared / "reference" / "station" / "station-north.csv").open() as file:
        rows = list(csv.DictReader(file))
    for row in (rows[3], rows[6], rows[8]):
        numbers = {
            name: float(row[name] or 0) for name in ("lat", "lon", "height_m", "gain_dbd", "loss_db", "azimuth_deg")
        }
        station = Station(kind="codes", pattern_h=row["pattern_h"] or "000ND00", **numbers)
        how = float(row["frequency_mhz"]), float(row["power_w"]), row["continuous"] == "yes", north
        whole, quick = check_border(station, *how), check_border(station, *how, skip_distant=True)
        czechia = whole.neighbour("cz")
        assert czechia.at_border.field_dbuv_m == approx(float(row["expected_border_cz_dbuv_m"]), abs=0.005)
        assert czechia.at_range.field_dbuv_m == approx(float(row["expected_range_cz_dbuv_m"]), abs=0.005)
        assert row["expected_coordination"] in (whole.coordination, "*")
        assert len(quick.neighbours) < len(whole.neighbours) == 8
        for name in ("coordination", "range_kept", "coordinate_with", "uncoordinated_power_w", "missing_tiles"):
            assert getattr(quick, name) == getattr(whole, name)


@pytest.mark.parametrize(
    ("frequency_mhz", "limit_dbuv_m", "range_km"),
    [(29.7, 0, 100), (87.5, 6, 100), (160, 12, 80), (399.9, 18, 50), (406.1, 20, 50), (920, 26, 30)],
)
def test_limits_and_ranges_by_band(hills, frequency_mhz, limit_dbuv_m, range_km):
    check = checked(hills, frequency_mhz=frequency_mhz, radius_km=1)
    assert (check.limit_dbuv_m, check.range_km) == (limit_dbuv_m, range_km)


def test_a_continuous_carrier_counts_for_one_percent_of_time(hills):
    steady, keyed = checked(hills, continuous=True), checked(hills)
    assert (steady.at_border.path.time_pct, keyed.at_border.path.time_pct) == (1, 10)
    assert steady.at_border.field_dbuv_m > keyed.at_border.field_dbuv_m


@pytest.mark.parametrize("seed", range(6))
def test_typing_the_suggested_output_needs_no_coordination(hills, no_north, seed):
    terrain, station = (hills, no_north)[seed % 2], {"gain_dbd": 7.3 * seed, "loss_db": 1.1, "height_m": 20 + seed}
    check = checked(terrain, 5000, **station)
    assert check.coordination == "yes"
    typed_w = POWER.parse_typed(suggested_power(check.uncoordinated_power_w))
    assert typed_w == approx(suggested_power_w(check.uncoordinated_power_w))
    assert checked(terrain, typed_w, **station).coordination == "no"
    assert checked(terrain, 1.011 * typed_w, **station).coordination != "no"


def test_coordination_is_a_step_and_an_exceeded_range_a_failure(hills):
    quiet = checked(hills, 1e-4)
    assert [finding.outcome for finding in border_findings(quiet)] == [Outcome.PASSED]
    first, second = border_findings(checked(hills, 1.5 * quiet.uncoordinated_power_w), Party.TX, "Sender T")
    assert (first.outcome, first.margin) == (Outcome.STEP, approx(-10 * math.log10(1.5)))
    assert "Sender T" in first.subject and f"Mit {quiet.neighbours[0].name}" in first.remedy
    assert second.paragraph == "§ 8 Abs. 2"
    loud = checked(hills, 1e7)
    assert (loud.coordinate_with, loud.range_kept) == (("CZ", "DE", "IT"), "no")
    assert border_findings(loud)[1].outcome is Outcome.FAILED
    assert checked(hills, suggested_power_w(loud.range_safe_power_w)).range_kept == "yes"


@pytest.mark.parametrize(
    ("at_border", "kept", "outcomes"),
    [("kept", "yes", []), ("open", "open", [Outcome.OPEN]), ("exceeded", "no", [Outcome.FAILED])],
)
def test_an_exceeded_range_counts_only_as_surely_as_the_coordination(hills, no_north, at_border, kept, outcomes):
    loud = checked(hills, 1e12)
    peaks = {"kept": checked(hills, 1e-6), "open": checked(no_north, 1e7), "exceeded": loud}
    czechia = replace(loud.neighbour("CZ"), at_border=peaks[at_border].neighbour("CZ").at_border)
    check = replace(loud, neighbours=(czechia,))
    assert (check.range_kept, [found.outcome for found in border_findings(check)[1:]]) == (kept, outcomes)


def test_what_is_not_checked_says_why(hills):
    for check, reason in (
        (checked(hills, lat=47.8), "außerhalb von Prüfland"),
        (checked(hills, 1, 200), "200\u00a0MHz"),
    ):
        (finding,) = border_findings(check)
        assert (check.coordination, check.range_kept, finding.outcome) == (None, None, Outcome.UNCHECKED)
        assert reason in finding.remedy and not check.missing_tiles


def test_a_site_on_unknown_ground_is_open_until_its_height_is_typed(no_north):
    check = checked(no_north, 1e-6, lat=47.68)
    assert (check.coordination, check.missing_tiles) == ("open", {Tile(47, 13)})
    assert "Seehöhe" in border_findings(check)[0].remedy
    assert checked(no_north, 1e-6, lat=47.68, ground_m=500).neighbour("IT").coordination == "no"


def test_unknown_ground_is_open_and_names_what_is_missing(no_north):
    bound = checked(no_north).neighbour("CZ").at_border
    assert bound.field_dbuv_m is None and bound.incomplete
    check = checked(no_north, 1.01 * bound.max_power_w)
    assert check.neighbour("CZ").coordination == "open"
    assert checked(no_north, 0.99 * bound.max_power_w).neighbour("CZ").coordination == "no"
    assert Tile(47, 13) in check.missing_tiles and BOUND in border_readings(check)
    assert "Tschechien" in border_findings(check)[0].remedy
    assert not checked(no_north, 1e-6).missing_tiles


def test_missing_tiles_are_those_of_the_unknown_ground_only():
    tall = border_through(CZ=[(48.3, 13.4), (48.3, 13.6)], IT=[(48.3, 13.6), (47.3, 13.6), (47.3, 13.4), (48.3, 13.4)])
    assert checked(flat(), 1e5, border=tall).missing_tiles - {Tile(47, 13)} == {Tile(48, 13)}


def test_mobiles_need_no_terrain_and_touching_the_border_is_free_space():
    nothing = Terrain(flat().info, [])
    far = checked(nothing, radius_km=5, height_m=2)
    assert not far.at_border.incomplete
    assert far.at_border.path.distance_km == approx(15.03 - 5, abs=0.03)  # 0.2° of longitude at 47.5°
    assert checked(nothing, radius_km=16, height_m=2).at_border.field_dbuv_m == approx(77 + 20)


def test_mobiles_are_told_the_radius_that_needs_no_coordination(hills):
    check = checked(hills, 6, radius_km=16, height_m=2)
    radius_km = check.uncoordinated_radius_km
    assert "Radius" in border_findings(check)[0].remedy and "Senderleistung" not in border_findings(check)[0].remedy
    assert [checked(hills, 6, radius_km=radius_km + more, height_m=2).coordination for more in (0, 0.2)] == [
        "no",
        "yes",
    ]


def test_a_circle_that_no_radius_would_spare_is_told_a_distance(hills):
    check = checked(hills, 6, radius_km=2, height_m=2, lat=47.699)
    assert check.uncoordinated_radius_km is None and "vor der Grenze endet" in border_findings(check)[0].remedy
    lat = 47.7 - (2 + check.uncoordinated_distance_km) / 111.2
    assert checked(hills, 6, radius_km=2, height_m=2, lat=lat).coordination == "no"


def test_points_that_land_at_home_again_do_not_count():
    """Beyond a narrow inlet 2 km north of the station lies its own state again."""
    inlet = [(47.52, 13.0), (47.52, 13.6), (47.53, 13.6), (47.53, 13.0)]
    around = [(47.53, 13.0), (48.5, 13.0), (48.5, 15.0), (46.5, 15.0), (46.5, 13.0), (47.52, 13.0)]
    check = checked(flat(), radius_km=0.5, border=border_through(DE=inlet, IT=around))
    germany = check.neighbour("DE")
    (line,) = germany.at_range.lines
    _, (lat, lon) = line.fan.ends(line.vertices)
    assert 0 < len(lon) < len(line.fan.line.lat) / 1.2 and (lon < 13).all()
    assert germany.at_range.path.distance_km > 37  # the nearest of all would lie at 32 km
    assert AT_HOME in border_readings(check) and lat.min() > 47.52


def test_a_range_that_lands_at_home_everywhere_is_kept():
    enclave = [(47.52, 13.5), (47.52, 13.51), (47.53, 13.5), (47.52, 13.5)]
    outer = [(46.5, 12), (48.5, 12), (48.5, 15), (46.5, 15), (46.5, 12)]
    germany = checked(flat(), 100, border=border_through(DE=enclave, IT=outer)).neighbour("DE")
    assert (germany.coordination, germany.range_kept, germany.at_range.field_dbuv_m) == ("yes", "yes", None)


@pytest.mark.parametrize("seed", range(12))
def test_cutting_ground_away_never_turns_yes_into_no_or_the_reverse(hills, seed):
    rng = random.Random(seed)
    holes = [(rng.uniform(47.1, 47.9), rng.uniform(13.1, 13.9), rng.uniform(0.01, 0.15)) for _ in range(4)]
    cut = hills_without(lambda lat, lon: sum(np.hypot(lat - y, lon - x) < size for y, x, size in holes) > 0)
    how = {"lat": rng.uniform(47.25, 47.68), "lon": rng.uniform(13.32, 13.68), "height_m": rng.uniform(3, 80)}
    how |= {"frequency_mhz": rng.choice([40, 160, 450, 880]), "radius_km": rng.choice([0, 0, 3])} | rng.choice(
        [{}, YAGI]
    )
    how["ground_m"] = float(hills_m(how["lat"], how["lon"]))
    answers = set()
    for power_w in (10 ** rng.uniform(-5, 6) for _ in range(40)):
        whole, part = checked(hills, power_w, **how), checked(cut, power_w, **how)
        for full, less in ((whole, part), *((n, part.neighbour(n.code)) for n in whole.neighbours)):
            assert {full.coordination, less.coordination} != {"yes", "no"}
            assert {full.range_kept, less.range_kept} != {"yes", "no"}
            answers.add(less.coordination)
    assert {"yes", "no"} <= answers
    for neighbour in whole.neighbours:
        for full, less in zip(neighbour.at_border.lines, part.neighbour(neighbour.code).at_border.lines, strict=True):
            assert (np.fmax(less.fields_dbuv_m, less.bounds_dbuv_m) >= full.fields_dbuv_m - 1e-9).all()


def test_other_inputs_read_no_more_than_the_deciding_paths_again(monkeypatch):
    terrain, counts = terrain_of(hills_m), []
    assert checked(terrain, 7e4, **YAGI).range_kept
    sample = terrain.sample
    monkeypatch.setattr(terrain, "sample", lambda lat, *rest: counts.append(lat.size) or sample(lat, *rest))
    monkeypatch.setattr("core.border.survey.stretches_m", None)
    assert checked(terrain, 6e4, gain_dbd=5, loss_db=2, **YAGI).missing_tiles
    assert not counts
    checked(terrain, 7, 920, continuous=True, height_m=55, **YAGI | {"azimuth_deg": 200})
    assert max(counts) <= 502 and len(counts) <= 18


def test_the_practice_examples_are_decided_and_more_power_needs_coordination():
    terrain = practice_terrain()
    for scenario in (*examples("height", terrain).values(), *examples("link", terrain).values()):
        station = scenario.tx
        assert check_border(station, scenario.frequency_mhz, 1e-3, False, terrain).coordination == "no"
        assert check_border(station, scenario.frequency_mhz, scenario.power_w, False, terrain).coordination != "open"
        loud = check_border(station, scenario.frequency_mhz, 1000, False, terrain)
        assert loud.coordination == "yes" and loud.coordinate_with[0].startswith("X") and not loud.missing_tiles
