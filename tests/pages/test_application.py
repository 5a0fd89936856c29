"""An application on the start page and in its members' pages, without a browser."""

import re
from html import unescape

import pytest
from streamlit.testing.v1 import AppTest

from core.datafiles import ROOT
from core.files import saved
from core.terrain.practice import INFO
from pages.ui.help import WALKS
from tests.pages.test_views import HEIGHT, opened, shown
from tests.support.applications import RESORT
from tests.support.apps import banner, button, downloaded, form_in, in_tab

HEIGHT_PAGE = "pages/wirksame_hoehe.py"


def start(application=None):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    if application:
        app.query_params["s"] = saved.to_link(application, INFO)
    return app.run()


def whole(app):
    return form_in(app, "application").validate()[0]


def follow(app, step):
    """Does what the help says, finding each widget by its label alone."""
    widgets = [*app.button, *app.text_input, *app.selectbox, *app.checkbox]
    widget = next(each for each in widgets if each.label == step.label)
    if widget.type == "button":
        widget.click().run()
    elif widget.type == "checkbox":
        widget.check().run()
    elif widget.type == "selectbox":
        widget.select_index(widget.options.index(step.value)).run()
    else:
        widget.set_value(step.value).run()
        if hit := next((each for each in app.button if each.label == "Treffer 1 übernehmen"), None):
            hit.click().run()  # as Enter does
    assert not app.exception


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize(("title", "members"), [("Taxi", 1), ("Skigebiet", 3)])
def test_the_walk_throughs_of_the_help_lead_to_a_pass(request, monkeypatch, real, title, members):
    if real:
        monkeypatch.setenv("FUNKPLANER_TERRAIN", str(request.getfixturevalue("shared") / "terrain" / "austria.tif"))
    app, (*steps, last) = start(), WALKS[real][title]
    for step in steps:
        follow(app, step)
    assert banner(app)[0] == "good" and len(whole(app).members) == members
    if title == "Taxi":
        assert len(steps) < 10 and b"Taxi Beispiel" in downloaded(app, last.label)
    else:
        assert "Pflichtpunkt" in shown(app)
        follow(app, last)
        assert form_in(app, "height").member == "Basisstation"


def test_an_entry_in_a_members_page_reaches_the_verdict_the_file_and_undo():
    app = start(RESORT)
    [each for each in app.button if each.label == "Öffnen"][1].click().run()
    app.switch_page(HEIGHT_PAGE).run().text_input("height-power_w").set_value("25").run()
    assert saved.from_file(downloaded(app, "Szenario speichern")).scenario.scenarios["Basis Berg"].power_w == 25
    app.text_input("height-tx-height_m").set_value("hoch").run()
    assert "Höhe über Grund" in downloaded(app, "Bericht")
    button(app, "Rückgängig").click().run()
    tone, sentence = banner(app.switch_page("app.py").run())
    assert tone == "bad" and sentence.startswith("Basis Berg")
    button(app, "Rückgängig").click().run()
    assert whole(app) == RESORT and banner(app)[0] == "good"
    assert app.switch_page(HEIGHT_PAGE).run().text_input("height-power_w").value == "1"


def test_a_pages_case_becomes_an_application_and_a_second_click_adds_nothing():
    app = opened(HEIGHT)
    assert not [each for each in app.selectbox if each.label == "Teil des Antrags"]
    button(app, "Als Antrag fortführen").click().run()
    assert list(whole(app).scenarios.values()) == [HEIGHT]
    assert not [each for each in app.switch_page(HEIGHT_PAGE).run().button if each.key == "take-case"]


def test_one_click_moves_both_base_stations_to_a_channel():
    app = in_tab(start(RESORT), "application", "Kanal")
    next(field for field in app.text_input if field.label.startswith("Kanäle")).set_value("450,1").run()
    button(app, "450,1 MHz übernehmen").click().run()
    assert [each.frequency_mhz for each in whole(app).scenarios.values()] == [450.1, 450.1, 440]


def test_a_place_that_was_only_typed_is_taken_or_asked_about():
    app = start()
    button(app, "Neuer Antrag").click().run()
    for text, sites in (("Xy", None), ("Talstadt", ["Talstadt"])):
        app.text_input("enquiry-base-search").set_value(text)
        button(app, "Vorschlag rechnen").click().run()
        assert [site.name for site in whole(app).named_sites] == sites if sites else "einen Treffer" in shown(app)


def test_a_click_after_a_new_name_without_enter_still_counts():
    app = start(RESORT)
    app.text_input("application-site_0_name").set_value("Kassa")
    button(app, "Basisstation hier").click().run()
    assert [member.sites[0] for member in whole(app).members] == ["Kassa", "Bergstation", "Bergstation", "Kassa"]


def test_a_closed_application_is_not_lost_and_a_page_no_longer_changes_it():
    app = start(RESORT)
    button(app, "Öffnen").click().run()
    button(app.switch_page("app.py").run(), "Antrag schließen").click().run()
    app.switch_page(HEIGHT_PAGE).run().text_input("height-power_w").set_value("9").run()
    button(app.switch_page("app.py").run(), "Letzter Antrag").click().run()
    assert whole(app) == RESORT and banner(app)[0] == "good"


def test_the_report_says_what_the_page_says_and_users_text_stays_text():
    hostile = "<i>a_b</i>"
    members = (RESORT.members[0].replace(name=hostile), *RESORT.members[1:])
    app = start(RESORT.replace(applicant=hostile, members=members, points=(RESORT.points[0].replace(name=hostile),)))
    sentence, page = banner(app)[1], shown(app)
    body = downloaded(app, "Bericht").decode().partition("<body>")[2].partition("<script>")[0]
    front, annex = body.split('<div class="fp-annex">')
    sheets = front.split('<section class="fp-sheet">')[1:]
    assert len(sheets) == 3 and sentence in unescape(sheets[0]) and "Unterschrift" in sheets[0]
    assert len(re.findall("<h2>[^<]*: Rechenweg", annex)) == 3 and annex.count("Verwendete Auslegungen") == 1
    assert "<i>a" not in body + page and "a<sub>b" not in body + page and "&lt;i&gt;a_b" in sheets[1]
