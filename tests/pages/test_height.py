"""The verdict of Wirksame Höhe, and entering a service area."""

import pytest

from core.datafiles import ROOT
from core.files import saved
from core.geodesy import Point, destination
from core.height.assessment import HeightAssessment
from core.office import Office
from core.scenario import PaperProfile
from core.terrain.practice import practice_terrain
from pages.ui.form import Form
from pages.ui.height import report
from pages.ui.height.answer import answer
from pages.ui.height.area import area_markers, edit_area
from pages.ui.height.polar import limit_chart
from pages.ui.height.sheets import limit_sheet
from tests.pages.test_views import opened, shown
from tests.support.stations import station

SITE = Point(47.8554, -20.3344)
BASE = station({"lat": SITE.lat, "lon": SITE.lon, "height_m": 30}, frequency_mhz=450, power_w=1)


def said(scenario):
    survey, assessment = report.compute(scenario, practice_terrain())
    return answer(survey, assessment)


def press(app, start):
    return next(button for button in app.button if button.label.startswith(start)).click().run()


@pytest.mark.parametrize(
    ("changes", "status", "words"),
    [
        ({}, "passed", "Keine Koordinierung nötig"),
        ({"power_w": 25}, "coordination", "keine Ablehnung"),
        ({"power_w": 60}, "failed", "überschreiten § 11"),
        ({"power_w": None}, "unchecked", "Senderleistung eintragen"),
        ({"continuous": True}, "open", "fehlt die Frequenzbelegung"),
        ({"mobiles": {"power_w": 20}}, "failed", "Die Mobilstationen überschreiten § 12 um 2,2\xa0dB"),
        ({"mobiles": {"power_w": 1}}, "open", "fehlt das Einsatzgebiet"),
        ({"mobiles": {"power_w": 1}, "service_area": {"kind": "circle", "radius_km": 20}}, "coordination", "Mobil"),
        ({"frequency_mhz": 200}, "unchecked", "in keinem Band"),
    ],
)
def test_the_banner_follows_the_findings(changes, status, words):
    verdict = said(BASE.replace(**changes)).verdict
    assert verdict.status == status and words in verdict.sentence


def test_the_banner_is_not_green_before_the_border_is_checked():
    verdict = answer(*report.compute(BASE, practice_terrain()), so_far=True).verdict
    assert verdict.status == "pending" and "wird geprüft" in verdict.sentence


def test_looking_elsewhere_changes_only_the_height():
    paper = PaperProfile(distances_m=(0, 100, 30_000), heights_m=(2000, 0, 0))
    first, second = said(BASE), said(BASE.replace(direction_deg=77.7, distance_km=3, step_deg=30, paper_profile=paper))
    assert [a == b for a, b in zip(first.figures, second.figures, strict=True)] == [True, False, True, True]
    assert first.verdict == second.verdict
    assert second.figures[1].value == "2030,0\xa0m"


def test_a_version_1_link_opens_with_the_height_of_its_own_profile():
    """625 m less the mean from 1 to 15 km of the profile's three straight pieces."""
    scenario = saved.from_file((ROOT / "tests/fixtures/v1-height.json").read_bytes()).scenario
    mean_m = (31 * (555.125 + 420.5) + 85 * (420.5 + 89.5 / 85 + 510) + 25 * (508.32 + 468)) / 2 / 141
    assert said(scenario).figures[0].value == f"{625 - mean_m:.1f}\xa0m".replace(".", ",")


def test_the_headline_is_the_highest_output_beside_the_height_of_its_direction():
    beam = BASE.tx.replace(kind="codes", pattern_h="010EA10", azimuth_deg=77)
    scenario = BASE.replace(tx=beam, direction_deg=None)
    power, height, *_ = said(scenario).figures
    degree = HeightAssessment(scenario, practice_terrain(), Office()).limits.binding_deg
    assert power.label.startswith("Höchste Senderleistung") and abs(degree - 77) < 10
    assert power.detail.endswith(f" {degree}°") and height.detail.startswith(f"Richtung {degree}°")


def test_a_button_leads_back_to_the_binding_direction():
    app = press(opened(BASE), "Maßgebliche Richtung")
    field, degree = (
        app.text_input("height-direction_deg"),
        HeightAssessment(BASE, practice_terrain(), Office()).limits.binding_deg,
    )
    assert (field.value, field.placeholder) == ("", f"{degree} (maßgeblich)") and f"{degree}° · Δh" in shown(app)
    assert not any(button.key == "height-binding" for button in app.button)
    assert "Richtung 12° · Δh" in shown(field.set_value("12").run())


def test_the_banner_leads_with_the_failure_and_names_an_unserved_area():
    area = {"kind": "circle", "radius_km": 20}
    sentence = said(BASE.replace(power_w=0.01, mobiles={"power_w": 24}, service_area=area)).verdict.sentence
    assert sentence.startswith("Die Mobilstationen überschreiten § 12 um 3,0") and "keine Ablehnung" not in sentence
    assert "% des Einsatzgebiets" in sentence


def test_the_report_has_the_remedies_and_says_what_their_share_is_of():
    (table, *_) = report.report(BASE.replace(power_w=25), practice_terrain()).sections["So ginge es"]
    assert "Mast " in table and "km Umkreis." in table
    assert "So ginge es" not in report.report(BASE, practice_terrain()).sections


def test_the_rings_are_labelled_away_from_the_binding_dip():
    limits = HeightAssessment(
        BASE.replace(tx=BASE.tx.replace(kind="codes", pattern_h="010EA10", azimuth_deg=15)),
        practice_terrain(),
        Office(),
    ).limits
    label_deg = 90 - limit_chart(limits)["layout"]["polar"]["radialaxis"]["angle"]
    assert 45 < (label_deg - limits.binding_deg) % 360 < 315


def test_a_coarse_table_shows_the_binding_degree():
    limits = HeightAssessment(BASE, practice_terrain(), Office()).limits
    rows = limit_sheet(limits, 30).rows
    assert len(rows) == 12 and min(rows, key=lambda row: row[4])[0] == limits.binding_deg


def test_mast_and_antenna_are_searched_on_request_and_apply():
    assert not any(button.key.startswith(("remedy", "height-search")) for button in opened(BASE).button if button.key)
    app = opened(BASE.replace(power_w=25))
    assert "zu koordinieren" in shown(app) and "wird geprüft" not in shown(app).lower()
    press(press(app, "Antenne oder Mast"), "Mast ")
    assert float(app.text_input("height-tx-height_m").value) < 30
    assert "zu koordinieren" not in shown(app) and 'class="fp-notice fp-good"' in shown(app)


def test_clicks_add_corners_and_a_handle_moves_one():
    form, corners = Form(BASE), [destination(SITE, azimuth, 5000) for azimuth in (0, 120, 240, 300)]
    for corner in corners[:3]:
        assert not form.validate()[0].service_area.stated
        edit_area(form, "area", corner)
    handles = [marker.handle for marker in area_markers(form.validate()[0].service_area, SITE, editing=True)]
    edit_area(form, handles[1], corners[3])
    assert form.validate()[0].service_area.rings == ((corners[0], corners[3], corners[2]),)


def test_a_click_moves_a_circle_and_its_rim_sets_the_radius():
    form, centre = Form(BASE.replace(service_area={"kind": "circle"})), destination(SITE, 90, 3000)
    edit_area(form, "rim", centre)
    assert form["service_area.radius_km"] == 3
    edit_area(form, "area", centre)
    edit_area(form, "rim", destination(centre, 200, 7500))
    area = form.validate()[0].service_area
    assert (area.centre(SITE), area.radius_km) == (centre, 7.5)
