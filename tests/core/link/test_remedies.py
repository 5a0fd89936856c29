import random
import re

import pytest
from pytest import approx

from core.explanation import Outcome
from core.geodesy import Point, destination
from core.link import compute_link
from core.link.assessment import LinkAssessment
from core.link.outputs import changed, failures
from core.link.remedies import advise, advised_findings, wants_relay
from core.link.trials import AGREED, DOUBTED, STILL_SHORT
from core.office import Office
from core.scenario import LinkScenario, PaperProfile
from core.terrain.practice import practice_terrain
from tests.core.link.test_assessment import ISCHL
from tests.support.borders import SQUARE
from tests.support.terrains import HOME, flat, link_north

YAGI = {"kind": "beam", "gain_dbd": 9}
NO_BORDER_LIMIT = {"frequency_mhz": 500}
"""Within the BFV's range, but in no band of §§ 8 and 13."""


def advice_for(scenario, terrain=None, finders=None):
    return advise(LinkAssessment.of(scenario, terrain or flat(), Office(finders)))


def offered(scenario, **options):
    return [dict(remedy.changes) for remedy in advice_for(scenario, **options).remedies]


def works(scenario, terrain):
    """With half a decibel in hand either way."""
    link = compute_link(scenario, terrain)
    allowed_w = compute_link(scenario.replace(measured_loss_db=link.system_loss_db - 0.5), terrain).max_power_w
    return link.needed_power_w * 10**0.05 <= allowed_w and not link.needs_measurement


def gains(changes):
    return changes["tx.gain_dbd"], changes["rx.gain_dbd"], changes.get("power_w")


TWO_DIGITS_M = [*range(11, 100), *range(100, 151, 10)]


def test_a_link_that_passes_gets_none():
    assert advice_for(link_north(power_w=0.1, **NO_BORDER_LIMIT)) == ((), "", "")


def test_too_much_output_is_lowered():
    assert offered(link_north(power_w=2, **NO_BORDER_LIMIT)) == [{"power_w": 0.1}]


def test_too_little_output_is_raised_or_made_up_by_other_antennas():
    """P.1812's 102.08 dB need 15.08 dBm = 32.2 mW, and 36.1 mW with 0.5 dB in hand, which 10 mW miss by 5.58 dB."""
    output, antennas = offered(link_north(power_w=0.01, **NO_BORDER_LIMIT))
    assert output == {"power_w": 0.037} and gains(antennas) == (3, 3, None)


def test_gain_that_lowers_the_permitted_output_must_make_up_for_that_too():
    """121.98 dB at 3 W miss −85 dBm by 2.21 dB. For −81 dBm no step of § 10 will do, until 100.5 dB carry 0.1 W."""
    scenario = link_north(tx={"loss_db": 20}, rx={"gain_dbd": 0}, fade_margin_db=22, power_w=3, **NO_BORDER_LIMIT)
    assert gains(offered(scenario)[-1]) == (2, 2, None)  # 117.98 dB, still 3 W
    assert gains(offered(scenario.replace(fade_margin_db=26))[-1]) == (11, 11, 0.1)


def test_a_gain_comes_with_a_beam_that_fits_and_replaces_a_makers_file():
    """Gain over isotropic times both widths is about 36,000 square degrees for a Yagi."""
    cut = {"angles_deg": (0, 180), "losses_db": (0, 20)}
    file = {
        "kind": "file",
        "gain_dbd": 5,
        "pattern_file": {"name": "a", "gain_dbd": 5, "horizontal": cut, "vertical": cut},
    }
    scenario = link_north(tx=file, rx=file, power_w=0.1, fade_margin_db=50, **NO_BORDER_LIMIT)
    (remedy,) = advice_for(scenario).remedies
    tx = changed(scenario, remedy.changes).tx
    assert remedy.label.startswith("Andere Antennen") and (tx.kind, tx.gain_dbd) == ("beam", 13)
    assert 10 ** ((13 + 2.15) / 10) * tx.beamwidth_h_deg * tx.beamwidth_v_deg == approx(36_000, rel=0.1)


def test_no_tall_mast_stands_beside_a_small_step_in_output():
    ridge = PaperProfile(distances_m=(0, 4900, 5000, 5100, 10_000), heights_m=(500, 500, 610, 500, 500))
    scenario = link_north(paper_profile=ridge, **NO_BORDER_LIMIT)
    weak = scenario.replace(power_w=compute_link(scenario, flat()).needed_power_w / 2)
    found = offered(weak)
    assert list(found[0]) == ["power_w"] and all(each.get("tx.height_m", 0) <= 110 for each in found)


def test_a_level_that_is_reached_only_with_too_much_output_counts_as_missed():
    """101.98 dB allow 0.1 W, which miss −77 dBm by 4.98 dB, and by P.1812 by 5.08 dB."""
    case = LinkAssessment.of(link_north(power_w=1, fade_margin_db=30, **NO_BORDER_LIMIT), flat(), Office())
    advice = advise(case)
    assert gains(advice.remedies[-1].changes) == (3, 3, 0.1)
    (failed,) = (finding for finding in advised_findings(case, advice) if finding.outcome is Outcome.FAILED)
    assert "fehlen dann 5,0" in failed.remedy and advice.remedies[-1].label in failed.remedy


def test_if_nothing_helps_that_is_said():
    case = LinkAssessment.of(link_north(fade_margin_db=90, power_w=0.1, **NO_BORDER_LIMIT), flat(), Office())
    advice = advise(case)
    assert not advice.remedies and advice.remark.startswith("Weder ein Mast bis 150")
    assert advice.remark in advised_findings(case, advice)[0].remedy


def test_gain_does_not_replace_a_measurement_nor_change_one():
    paper = PaperProfile(distances_m=(0, 5000, 10_000), heights_m=(500, 3000, 500))
    shadowed = link_north(paper_profile=paper, power_w=6, **NO_BORDER_LIMIT)
    assert advice_for(shadowed)[:2] == ((), "Kein Mast bis 150\xa0m reicht, und mehr Gewinn erspart die Messung nicht.")
    assert "ohne den Messwert" in advice_for(shadowed.replace(measured_loss_db=140)).remark
    assert offered(shadowed.replace(measured_loss_db=115)) == [{"power_w": 1}]


def test_a_misaimed_antenna_and_an_attenuator_are_the_first_things_to_mend():
    tx = YAGI | {"azimuth_deg": 180, "front_to_back_db": 30}
    found = offered(link_north(tx=tx, attenuator_db=25, power_w=6, **NO_BORDER_LIMIT))
    assert found[:2] == [{"tx.azimuth_deg": None, "tx.elevation_deg": None, "power_w": 3}, {"attenuator_db": 0}]


def test_no_remedy_breaks_paragraph_7():
    """105 dBµV/m at 10 m allow 105 − 116.9 dBW = 65 mW, and the level needs 18.98 dBm = 79 mW."""
    scenario, finders = link_north(power_w=0.001, fade_margin_db=24, **NO_BORDER_LIMIT), [destination(HOME, 90, 10)]
    assert any(list(changes) == ["power_w"] for changes in offered(scenario))
    assert not any(list(changes) == ["power_w"] for changes in offered(scenario, finders=finders))
    assert "§§ 7 und 8" in advice_for(scenario.replace(power_w=0.1, measured_loss_db=102), finders=finders).remark


@pytest.mark.parametrize("power_w", [0.001, 0.1])
def test_gain_is_found_where_paragraph_7_holds_the_output_down(power_w):
    """65 mW miss the 79 mW by 0.88 dB. A beam of 1 dBd at each end also turns away from the finder."""
    scenario, finders = link_north(power_w=power_w, fade_margin_db=24, **NO_BORDER_LIMIT), [destination(HOME, 90, 10)]
    changes = offered(scenario, finders=finders)[-1]
    after = LinkAssessment.of(changed(scenario, changes), flat(), Office(finders))
    assert changes["rx.gain_dbd"] == 1 and after.levels[0].passed and not failures(after)


def test_gain_is_found_where_the_range_beyond_the_border_holds_the_output_down(monkeypatch):
    monkeypatch.setattr("core.border.check.border_for", lambda terrain: SQUARE)
    high = {"height_m": 1000, "kind": "beam", "gain_dbd": 13, "beamwidth_h_deg": 50}
    scenario = link_north(tx=high, rx=high, frequency_mhz=880, power_w=0.1, fade_margin_db=30)
    case = LinkAssessment.of(scenario, flat(), Office())
    assert case.levels[0].passed and {rule.paragraph for rule, _ in failures(case)} == {"§ 8 Abs. 2"}
    (changes,) = (remedy.changes for remedy in advise(case).remedies if "rx.gain_dbd" in remedy.changes)
    after = LinkAssessment.of(changed(scenario, changes), flat(), Office())
    assert not failures(after) and 0.5 <= after.levels[0].margin < 2


@pytest.mark.parametrize("fade_margin_db", [10.01, 17.3, 24.04])
def test_the_needed_output_is_named_in_watts_and_typing_it_reaches_the_level(fade_margin_db):
    scenario = link_north(power_w=1e-4, fade_margin_db=fade_margin_db, **NO_BORDER_LIMIT)
    needed, allowed = re.findall(r"([\d,]+)\xa0W", LinkAssessment.of(scenario, flat(), Office()).levels[0].remedy)
    level = LinkAssessment.of(scenario.replace(power_w=float(needed.replace(",", "."))), flat(), Office()).levels[0]
    assert allowed == "0,1" and 0 <= level.margin < 0.05


def test_antennas_that_do_not_bring_the_level_say_so():
    (remedy,) = advice_for(link_north(fade_margin_db=90, power_w=0.1)).remedies
    assert "§ 13" in remedy.label and remedy.label.endswith(STILL_SHORT)


@pytest.mark.parametrize("seed", range(3))
def test_the_mast_offered_is_the_least_that_works(seed):
    rng, terrain, masts = random.Random(seed), practice_terrain(), 0
    while masts < 3:
        start = Point(rng.uniform(47.3, 47.9), rng.uniform(-20.6, -19.5))
        end = destination(start, rng.uniform(0, 360), rng.uniform(4000, 15_000))
        sites = {"tx": start._asdict() | {"height_m": 10} | YAGI, "rx": end._asdict() | {"height_m": 10}}
        scenario = LinkScenario(**sites, fade_margin_db=rng.uniform(15, 30), power_w=1, **NO_BORDER_LIMIT)
        if (link := compute_link(scenario, terrain)).needed_power_w <= link.max_power_w:
            continue
        remedies = advice_for(scenario, terrain).remedies
        for remedy in remedies:
            after = LinkAssessment.of(changed(scenario, remedy.changes), terrain, Office())
            assert after.levels[0].passed and after.hops[0].power_finding.passed
            assert remedy.label.endswith(DOUBTED) == after.doubted
        remedies = [remedy for remedy in remedies if not remedy.label.endswith(AGREED)]
        for path in ("tx.height_m", "rx.height_m"):
            least_m = next((h for h in TWO_DIGITS_M if works(changed(scenario, {path: h}), terrain)), None)
            heights_m = [remedy.changes[path] for remedy in remedies if remedy.changes.get(path, 0) > 10]
            assert heights_m == ([least_m] if least_m else [])
            masts += len(heights_m)


def test_antennas_are_brought_up_to_paragraph_13_with_the_output_that_then_fits():
    scenario = link_north(tx={"loss_db": 10}, power_w=0.3)
    (remedy,) = advice_for(scenario).remedies
    after = LinkAssessment.of(changed(scenario, remedy.changes), flat(), Office())
    assert (after.scenario.tx.gain_dbd, after.scenario.rx.beamwidth_h_deg, after.scenario.power_w) == (9, 56, 0.1)
    assert not any(finding.outcome is Outcome.FAILED for finding in after.findings)


def test_a_relay_that_falls_short_gets_antennas_that_keep_paragraph_13():
    relay = destination(HOME, 0, 5000)._asdict() | {"height_m": 100, "power_w": 0.1}
    scenario = link_north(tx=YAGI, rx=YAGI, relay=relay, power_w=0.1, fade_margin_db=52)
    remedy = next(remedy for remedy in advice_for(scenario).remedies if remedy.label.startswith("Andere Antenne"))
    after = LinkAssessment.of(changed(scenario, remedy.changes), flat(), Office())
    assert after.scenario.relay.gain_dbd == 11  # 95.04 dB less twice the gain must not exceed 74.5 dB
    assert all(finding.passed for finding in after.findings if finding.paragraph in ("Anlage 2", "§ 10", "§ 13"))


def test_remedies_that_p1812_doubts_say_so_and_the_relay_stays_on_offer(austria):
    weak = LinkAssessment.of(ISCHL.replace(power_w=0.1), austria, Office())
    advice = advise(weak)
    assert advice.remedies and advice.remark.startswith("Für P.1812 fand sich kein Mast bis 150")
    for remedy in advice.remedies:
        after = LinkAssessment.of(changed(weak.scenario, remedy.changes), austria, Office())
        assert remedy.label.endswith(DOUBTED) and wants_relay(after)
    case = LinkAssessment.of(ISCHL, austria, Office())
    assert "kein Mast" in advised_findings(case, advise(case))[1].remedy


def test_a_doubted_link_is_offered_the_least_that_satisfies_both_methods():
    rng, terrain, offers = random.Random(5), practice_terrain(), {"tx.height_m": 0, "power_w": 0}

    def satisfies_both(scenario, in_hand_db=0):
        loss_db = compute_link(scenario, terrain).system_loss_db - in_hand_db
        allowed_w = compute_link(scenario.replace(measured_loss_db=loss_db), terrain).max_power_w
        case = LinkAssessment.of(scenario.replace(power_w=allowed_w), terrain, Office())
        in_hand = works(scenario, terrain) or not in_hand_db
        return in_hand and min(case.levels[0].margin, case.second_levels[0].margin) >= in_hand_db

    while min(offers.values()) < 1:
        start = Point(rng.uniform(47.3, 47.9), rng.uniform(-20.6, -19.5))
        end = destination(start, rng.uniform(0, 360), rng.uniform(4000, 15_000))
        sites = {"tx": start._asdict() | {"height_m": 10} | YAGI, "rx": end._asdict() | {"height_m": 10} | YAGI}
        scenario = LinkScenario(**sites, fade_margin_db=rng.uniform(12, 20), power_w=0.1, **NO_BORDER_LIMIT)
        if not (case := LinkAssessment.of(scenario, terrain, Office())).doubted:
            continue
        remedies = advise(case).remedies
        for remedy in remedies:
            after = LinkAssessment.of(changed(scenario, remedy.changes), terrain, Office())
            assert all(found.passed for found in after.findings[:3]) and remedy.label.endswith(AGREED)
        if satisfies_both(scenario):
            assert [list(remedy.changes) for remedy in remedies] == [["power_w"]]
            offers["power_w"] += 1
            continue
        least_m = next((h for h in TWO_DIGITS_M if satisfies_both(changed(scenario, {"tx.height_m": h}), 0.5)), None)
        heights_m = [remedy.changes["tx.height_m"] for remedy in remedies if remedy.changes.get("tx.height_m", 0) > 10]
        assert heights_m == ([least_m] if least_m else [])
        offers["tx.height_m"] += len(heights_m)
