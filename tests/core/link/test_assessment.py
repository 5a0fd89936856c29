import csv
import itertools

import pytest
from pytest import approx

from core.antenna.files import read_pattern
from core.antenna.pattern import pattern_of
from core.border import check_border
from core.explanation import Outcome
from core.geodesy import course
from core.link import compute_link
from core.link.assessment import BORDER_PENDING, LinkAssessment
from core.link.notes import FINE_STEPS, MAP_DISTANCE, MEASUREMENT_DUE
from core.link.opinion import second_opinion
from core.link.outputs import changed
from core.link.remedies import advise
from core.office import Office
from core.scenario import LinkScenario, PaperProfile
from core.scenario.link import TANGENT_READINGS
from core.terrain import open_terrain
from tests.support.borders import SQUARE
from tests.support.calculator import calculate
from tests.support.patterns import msi
from tests.support.terrains import flat, link_north

YAGI = {"kind": "beam", "gain_dbd": 10, "beamwidth_h_deg": 50, "beamwidth_v_deg": 44}
ISCHL = LinkScenario(
    tx={"name": "Ischl", "lat": 47.7185, "lon": 13.6125, "height_m": 30, "loss_db": 2} | YAGI,
    rx={"name": "Bad Goisern", "lat": 47.64252, "lon": 13.61609, "height_m": 15, "loss_db": 1.5} | YAGI,
    frequency_mhz=450,
    power_w=1,
)


def outcomes(case):
    return {finding.paragraph: finding.outcome for finding in case.findings}


def test_in_free_space_p1812_gives_the_loss_between_dipoles():
    """92.4 + 20 log 0.45 + 20 − 4.3 = 101.164 dB."""
    high = {"height_m": 300}
    scenario = link_north(tx=high | {"gain_dbd": 9, "loss_db": 2}, rx=high | {"gain_dbd": 7}, attenuator_db=6)
    assert second_opinion(compute_link(scenario, flat()), flat()).system_loss_db == approx(101.164 - 16 + 8, abs=0.01)


def test_p1812_counts_the_pattern():
    scenario = link_north(tx={"kind": "codes", "pattern_h": "030EA05", "azimuth_deg": 30, "height_m": 300})
    assert second_opinion(compute_link(scenario, flat()), flat()).system_loss_db == approx(101.164 + 3.01, abs=0.02)


def test_p1812_agrees_with_the_reference_in_both_polarisations(shared, austria):
    with (shared / "reference" / "p1812" / "p1812.csv").open() as file:
        rows = list(csv.DictReader(file))
    plain = {"time_pct": "50", "location_pct": "50", "clutter_m": "0", "delta_n": "38", "n0": "324"}
    rows = [row for row in rows if all(float(row.get(k) or v) == float(v) for k, v in plain.items())]
    assert {row["polarisation"] or "horizontal" for row in rows} == {"horizontal", "vertical"}
    for row in rows:
        names = "lat", "lon", "height_m", "ground_m"
        ends = {e: {n: float(row[f"{e}_{n}"]) for n in names if row.get(f"{e}_{n}")} for e in ("tx", "rx")}
        stated = {"polarisation": row["polarisation"]}
        link = compute_link(
            LinkScenario(**ends, frequency_mhz=float(row["frequency_mhz"]), application=stated), austria
        )
        assert second_opinion(link, austria).system_loss_db == approx(
            float(row["expected_basic_loss_db"]) - 4.3, abs=0.05
        )


def test_p1812_follows_a_paper_profile_and_shows_its_sum():
    paper = PaperProfile(distances_m=(0, 5000, 10_000), heights_m=(500, 900, 500))
    opinion = second_opinion(compute_link(link_north(paper_profile=paper, tx=YAGI, attenuator_db=3), flat()), flat())
    assert not opinion.losses.horizons.line_of_sight
    assert calculate(opinion.steps[-1].inserted) == approx(opinion.system_loss_db, abs=0.02)


@pytest.mark.parametrize("frequency_mhz", [29.8, 6001])
def test_outside_its_range_p1812_says_why_it_is_silent(frequency_mhz):
    (finding,) = LinkAssessment.of(link_north(frequency_mhz=frequency_mhz, power_w=0.1), flat(), Office()).second_levels
    assert (finding.outcome, finding.actual, finding.remedy) == (
        Outcome.UNCHECKED,
        "",
        "P.1812 gilt von 30 MHz bis 6 GHz.",
    )


def test_ischl_to_bad_goisern_is_left_open_until_it_is_measured(austria):
    case = LinkAssessment.of(ISCHL, austria, Office())
    assert (outcomes(case)["Anlage 2"], outcomes(case)["P.1812"]) == (Outcome.PASSED, Outcome.OPEN)
    assert "messen" in case.second_levels[0].remedy and "Ischl – Bad Goisern" in case.second_levels[0].subject
    assert outcomes(LinkAssessment.of(ISCHL.replace(measured_loss_db=116), austria, Office()))["P.1812"] is Outcome.NOTE


def test_paragraph_8_is_open_until_it_is_checked_at_both_ends(austria):
    case = LinkAssessment.of(ISCHL.replace(continuous=True), austria, Office())
    assert BORDER_PENDING in case.findings_so_far and BORDER_PENDING.outcome is Outcome.OPEN
    rows = [finding for finding in case.findings if finding.paragraph == "§ 8 Abs. 1"]
    assert ["Sender Ischl" in rows[0].subject, "Empfänger Bad Goisern" in rows[1].subject] == [True, True]
    back_deg = course(ISCHL.tx.point, ISCHL.rx.point).back_azimuth_deg
    aimed = ISCHL.rx.replace(azimuth_deg=back_deg, elevation_deg=case.hops[0].rx.path_elevation_deg)
    assert rows[1].margin == approx(check_border(aimed, 450, 1, True, austria, skip_distant=True).at_border.margin_db)
    assert case.border_is_quick


def test_a_link_near_the_border_is_offered_the_output_that_needs_no_coordination(shared):
    north = open_terrain(shared / "terrain" / "north")
    ends = {
        "tx": {"lat": 48.83, "lon": 15.50, "height_m": 40} | YAGI,
        "rx": {"lat": 48.85, "lon": 15.50, "height_m": 40} | YAGI,
    }
    case = LinkAssessment.of(LinkScenario(**ends, frequency_mhz=450, power_w=0.1), north, Office())
    assert case.borders[0].coordinate_with == ("CZ",)
    (remedy,) = advise(case).remedies
    after = LinkAssessment.of(changed(case.scenario, remedy.changes), north, Office())
    assert after.levels[0].passed and [check.coordination for check in after.borders] == ["no", "no"]


def test_beyond_the_bfv_one_line_says_why_nothing_is_checked():
    case = LinkAssessment.of(link_north(frequency_mhz=2400), flat(), Office())
    assert {finding.outcome for finding in case.findings} == {Outcome.UNCHECKED}
    assert all(finding.remedy for finding in case.findings)


@pytest.mark.parametrize(("rise_m", "steep"), [(345, False), (355, True)])
def test_a_steep_link_keeps_the_map_distance_and_says_so(rise_m, steep):
    """0.5 dB are reached at a slope of 0.349."""
    link = compute_link(link_north(1000, tx={"height_m": 100 + rise_m}), flat(0))
    assert link.system_loss_db == approx(-152 + 60 + 173.0643, abs=1e-3)
    assert any("Schrägentfernung" in text for text in link.warnings) == (MAP_DISTANCE in link.readings) == steep


def test_a_narrow_ridge_in_a_fine_raster_counts(shared):
    with (shared / "inputs" / "narrow-ridge.csv").open() as file:
        (row,) = csv.DictReader(file)
    ends = {end: {name: float(row[f"{end}_{name}"]) for name in ("lat", "lon", "height_m")} for end in ("tx", "rx")}
    scenario = LinkScenario(**ends, frequency_mhz=float(row["frequency_mhz"]))
    link = compute_link(scenario, open_terrain(shared / "inputs" / "narrow-ridge.tif"))
    assert link.diffraction_loss_db == approx(16.21, abs=0.5)
    assert FINE_STEPS in link.readings and FINE_STEPS not in compute_link(link_north(), flat()).readings


def test_a_mast_as_high_as_the_ground_is_questioned():
    assert any("Seehöhe" in text for text in compute_link(link_north(tx={"height_m": 530}), flat()).warnings)


def test_the_border_check_gets_the_aim_that_the_link_uses():
    file = read_pattern(msi().encode(), "a")
    for turn_deg, azimuth_deg in itertools.product((0, 40), (None, 25)):
        antenna = {"kind": "file", "pattern_file": file.replace(turn_deg=turn_deg), "azimuth_deg": azimuth_deg}
        end = compute_link(link_north(rx=antenna), flat()).rx
        assert pattern_of(end.aimed).loss_db(100, 3) == approx(end.pattern.loss_db(100, 3))


def test_a_level_that_p1812_misses_is_called_missed(austria):
    (found,) = LinkAssessment.of(ISCHL.replace(power_w=0.1), austria, Office()).second_levels
    assert found.outcome is Outcome.NOTE and "verfehlt" in found.remedy


@pytest.mark.parametrize(("fade_db", "outcome"), [(0, Outcome.OPEN), (20, Outcome.FAILED)])
def test_at_the_cap_of_40_db_a_missed_level_fails_and_a_reached_one_is_open(fade_db, outcome):
    """101.98 + 40 dB leave 6 W at −104.2 dBm."""
    paper = PaperProfile(distances_m=(0, 5000, 10_000), heights_m=(500, 3000, 500))
    case = LinkAssessment.of(link_north(paper_profile=paper, power_w=6, fade_margin_db=fade_db), flat(), Office())
    assert case.levels[0].outcome is outcome and "messen" in case.levels[0].remedy
    assert MEASUREMENT_DUE in case.hops[0].warnings and MEASUREMENT_DUE not in case.warnings


def test_the_page_warns_of_the_tangents_only_where_they_decide():
    paper = PaperProfile(distances_m=(0, 2000, 5000, 8000, 10_000), heights_m=(500, 578, 560, 578, 500))
    scenario = link_north(paper_profile=paper, tx=YAGI, rx=YAGI, power_w=0.1)
    losses_db = [compute_link(scenario.replace(tangents=name), flat()).system_loss_db for name in TANGENT_READINGS]
    between_db = 20 + 107 - (min(losses_db) + max(losses_db)) / 2
    for fade_db, warned in ((10, False), (between_db, True)):
        case = LinkAssessment.of(scenario.replace(fade_margin_db=fade_db), flat(), Office())
        assert any("Tangenten" in text for text in case.hops[0].warnings)
        assert any("Tangenten" in text for text in case.warnings) == warned


def test_rule_and_party_tell_the_findings_apart_and_an_output_too_low_for_the_level_says_so(monkeypatch):
    monkeypatch.setattr("core.border.check.border_for", lambda terrain: SQUARE)
    relay = {"lat": 47.55, "lon": 13.5, "height_m": 100, "gain_dbd": 1}
    scenario = link_north(frequency_mhz=880, power_w=6, relay=relay, fade_margin_db=45)
    found = LinkAssessment.of(scenario, flat(), Office()).findings
    assert len({(f.rule, f.party) for f in found}) == len(found)
    assert "zu wenig für den Pegel" in next(f.remedy for f in found if f.paragraph == "§ 8 Abs. 1")
    assert not any(
        "zu wenig" in f.remedy for f in LinkAssessment.of(scenario.replace(fade_margin_db=0), flat(), Office()).findings
    )
