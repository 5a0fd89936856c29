import re

import pytest
from pytest import approx

from core.explanation import Outcome, Party
from core.height.assessment import HeightAssessment
from core.height.steps import verdict_steps
from core.office import Office
from core.terrain.practice import practice_terrain
from tests.support.calculator import calculate
from tests.support.stations import station
from tests.support.terrains import flat

PRACTICE = {"lat": 47.7371, "lon": -20.1031}
AREA = {"kind": "circle", "radius_km": 8}


def check_mobiles(scenario, terrain):
    return HeightAssessment(scenario, terrain, Office()).whole_borders()[Party.MOBILES]


def by_paragraph(assessment, paragraph):
    return [finding for finding in assessment.findings_so_far if finding.paragraph == paragraph]


def test_what_was_not_checked_says_why_and_the_border_is_open_until_it_is():
    found = HeightAssessment(station(power_w=1), flat(), Office()).findings_so_far
    assert [(f.paragraph, f.outcome.name) for f in found] == [
        ("§ 11", "PASSED"),
        ("§ 8 Abs. 1", "OPEN"),
        *((paragraph, "UNCHECKED") for paragraph in ("§ 9", "§ 11 Abs. 1", "§ 12", "§ 2 Z 9", "§ 7")),
    ]
    assert all(finding.remedy for finding in found[1:])


@pytest.mark.parametrize(
    ("mobiles", "margin_db", "remedy"),
    [
        ({"power_w": 6}, 0, ""),
        ({"power_w": 6, "gain_dbd": 3}, -3, "3\xa0W"),
        ({"power_w": 10, "height_m": 11}, -10, "1\xa0W"),
        ({"power_w": 2.5, "frequency_mhz": 875}, 10, ""),
    ],
)
def test_mobiles_under_paragraph_12(mobiles, margin_db, remedy):
    (finding,) = by_paragraph(HeightAssessment(station(mobiles=mobiles), flat(), Office()), "§ 12")
    assert finding.margin == approx(margin_db, abs=1e-9)
    assert remedy in finding.remedy and finding.passed == (not remedy)


def test_mobiles_without_an_area_leave_the_border_open():
    found = HeightAssessment(
        station(PRACTICE, power_w=1, mobiles={"power_w": 1}), practice_terrain(), Office()
    ).findings
    assert [f.outcome for f in found if "Staatsgrenze (Mobil" in f.subject] == [Outcome.OPEN]


def test_rule_and_party_tell_the_findings_apart():
    scenario = station(PRACTICE, power_w=1, service_area=AREA, mobiles={"power_w": 1})
    case = HeightAssessment(scenario, practice_terrain(), Office())
    for found in (case.findings_so_far, case.findings):
        assert len({(f.rule, f.party) for f in found}) == len(found)


def test_mobiles_whose_area_touches_the_border_need_coordination():
    scenario = station(mobiles={"power_w": 0.01}, service_area={"kind": "circle", "radius_km": 40})
    assert check_mobiles(scenario, flat()).coordinate_with == ("DE",)


def test_the_need_is_advice_and_its_output_fits():
    assessment = HeightAssessment(station(power_w=1, service_area=AREA), flat(), Office())
    (finding,) = by_paragraph(assessment, "§ 11 Abs. 1")
    assert finding.outcome is Outcome.NOTE and "mehr als nötig" in finding.remedy
    named_w = float(re.search(r"([\d,]+)\sW Senderleistung", finding.remedy)[1].replace(",", "."))
    fitted = HeightAssessment(assessment.scenario.replace(power_w=named_w), flat(), Office())
    assert 0.95 <= fitted.service.share < 0.96
    assert by_paragraph(fitted, "§ 11 Abs. 1")[0].passed


def test_a_need_beyond_every_limit_is_not_put_in_kilowatts():
    scenario = station({"height_m": 1}, power_w=1, service_area=AREA | {"radius_km": 35}, priority=True)
    (finding,) = by_paragraph(HeightAssessment(scenario, flat(), Office()), "§ 11 Abs. 1")
    assert finding.actual == "0,00\xa0dBW" and finding.limit.endswith("dBW") and "keine zulässige" in finding.remedy
    assert "P.1812" in finding.subject and "Senderleistung" not in finding.remedy


def test_a_polygon_along_the_border_is_not_taken_for_its_circle():
    ring = [(47.3, 13.5), (47.7, 13.5), (47.5, 13.51)]
    scenario = station(mobiles={"power_w": 1}, service_area={"kind": "polygon", "rings": [ring]})
    check = check_mobiles(scenario, flat())
    assert check.at_border.path.tx.place.lon == approx(13.5, abs=0.011) and check.radius_km > 22


def test_without_an_output_nothing_passes_but_the_highest_is_named():
    found = HeightAssessment(station(PRACTICE, service_area=AREA), practice_terrain(), Office()).findings
    assert {finding.outcome for finding in found} == {Outcome.UNCHECKED}
    assert "Höchstens" in found[0].remedy and "Ohne Koordinierung: bis" in found[1].remedy


def test_the_inserted_values_give_the_results():
    beam = {"kind": "beam", "azimuth_deg": 77, "gain_dbd": 6, "loss_db": 1.5}
    steps = verdict_steps(
        HeightAssessment(station(beam, power_w=2, service_area=AREA | {"radius_km": 14}), flat(), Office())
    )
    checked = [step for step in steps if step.inserted and not re.search("=|°|dB", step.inserted)]
    for step in checked:
        assert calculate(step.inserted.rpartition(": ")[2]) == approx(
            calculate(step.result.split("\xa0")[0]), abs=0.021
        ), step
    assert {"Nötige E.R.P.", "Höchste Senderleistung (Richtung 77°)"} <= {step.title for step in checked}


AROUND_BERCHTESGADEN = [(47.8, 13.15), (47.4, 13.15), (47.4, 12.7), (47.42, 12.7), (47.42, 13.13), (47.8, 13.13)]


@pytest.mark.parametrize(
    ("area", "coordination"),
    [
        ({"kind": "polygon", "rings": [AROUND_BERCHTESGADEN]}, "yes"),
        ({"kind": "circle", "lat": 47.63, "lon": 13.0, "radius_km": 12}, "yes"),
        ({"kind": "circle", "lat": 47.63, "lon": 13.0, "radius_km": 2}, "open"),
    ],
)
def test_mobiles_get_a_verdict_unless_all_of_their_area_lies_abroad(area, coordination):
    check = check_mobiles(station(mobiles={"power_w": 6}, service_area=area), flat())
    assert check.coordination == coordination
    if coordination == "yes":
        beyond = check.neighbour("DE").at_range.path
        assert beyond.distance_km >= 79.9 and not check.border.holds(beyond.rx.place)
