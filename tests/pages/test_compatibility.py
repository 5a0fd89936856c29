"""The tab "Verträglichkeit", the remedies against a conflict, and what a confidential register keeps to itself."""

import json
import re
import zlib
from base64 import urlsafe_b64decode

import pytest

from core.commands.cli import main
from core.explanation import Outcome, Rule, Status
from core.files import saved
from core.height.assessment import HeightAssessment
from core.height.remedies import all_remedies
from core.link.assessment import LinkAssessment
from core.link.remedies import advise
from core.office import Office
from core.scenario import HeightScenario
from core.terrain.sources import operator_terrain
from tests.pages.test_views import opened
from tests.support.apps import banner, button, downloaded, form_in, in_tab, select, upload
from tests.support.registers import entry, register
from tests.support.terrains import HOME, flat, link_north

TAB = "Verträglichkeit"
STATED = {"application": {"emission": "11K0F3E"}}
BASE = HeightScenario(tx={**HOME._asdict(), "height_m": 30}, frequency_mhz=450, power_w=0.5, **STATED)
BEAM = {"kind": "beam", "gain_dbd": 10, "beamwidth_h_deg": 50, "height_m": 50}
LINK = link_north(5600, BEAM, BEAM, power_w=0.1, **STATED)
HEADER = "name,network,lat,lon,height_m,frequency_mhz,emission,erp_w,status"
SECRET = f"""Stand Geheimtitel in kW
{HEADER},Bemerkung
Geheimberg,Geheimnetz,47.53719,13.57731,33,450,11K0F3E,6,Geheimstatus,Geheimzahl 5 dBd
Geheimtal,Geheimnetz,Geheimzelle,13.57731,33,450,11K0F3E,6,,
Geheimhof,Geheimnetz,47.53719,13.57731,33,Geheimfrequenz,11K0F3E,6,,
Geheimturm,Geheimnetz,47.50119,13.50131,33,450.5,Geheimart,6,,
"""
HIDDEN = re.compile(r"Geheim(?!nisberg)|47[.,]537[12]|13[.,]577[23]|47[.,]501[12]|47°32′1|13°34′3|7,1\s?km")


def everything(app):
    assert not app.exception
    return " ".join(str(node.proto) for node in app._tree if hasattr(node, "proto") and not hasattr(node, "children"))


def html(app):
    assert not app.exception
    return " ".join(part.proto.body for part in app.get("html"))


def typed(app, label, text):
    return next(each for each in app.text_input if each.label.startswith(label)).set_value(text).run()


@pytest.fixture
def secret(office, monkeypatch, tmp_path):
    (tmp_path / "amt.csv").write_text(SECRET)
    monkeypatch.setenv("FUNKPLANER_REGISTER", str(tmp_path / "amt.csv"))


@pytest.mark.parametrize("scenario", [BASE, LINK], ids=["height", "link"])
@pytest.mark.parametrize("names", ["off", "on"])
def test_no_hidden_name_or_place_is_in_a_page_link_file_report_or_command(
    scenario, names, secret, monkeypatch, tmp_path, capsys
):
    monkeypatch.setenv("FUNKPLANER_REGISTER_NAMES", names)
    app = opened(scenario, operator_terrain())
    app.session_state[f"{scenario.page}-neighbour"] = 3
    assert banner(in_tab(app, scenario.page, TAB))[0] == "bad" and "Zeile 3" in banner(app)[1]
    token = app.session_state.workspace.last_links[scenario.page]
    (tmp_path / "akt.json").write_bytes(file := downloaded(app, "Szenario speichern"))
    stored = [file.decode(), zlib.decompress(urlsafe_b64decode(token + "===")).decode()]
    assert all(list(json.loads(text)["register"]) == ["name", "identity"] for text in stored)
    assert not HIDDEN.search(" ".join(stored))
    (tmp_path / "a.csv").write_text("lat,lon,height_m,frequency_mhz,emission,erp_w\n47.5,13.5,30,450,11K0F3E,1")
    assert main(["check", str(tmp_path / "akt.json")]) == main(["compatibility", str(tmp_path / "a.csv")]) == 0
    report = downloaded(app, "Bericht").decode().partition("<noscript>")[0]
    for text in (everything(app), report, downloaded(app, "Tabelle als CSV").decode(), capsys.readouterr().out):
        assert bool(found := HIDDEN.search(text)) == (names == "on"), found


def test_without_a_register_the_tab_offers_a_template_and_an_upload_counts_everywhere(office, monkeypatch):
    monkeypatch.delenv("FUNKPLANER_REGISTER", raising=False)
    app = in_tab(opened(BASE, operator_terrain()), "height", TAB)
    assert banner(app)[0] == "good" and "Register" not in banner(app)[1] and "Mit einem Register" in html(app)
    assert "Empfangsfrequenz" in downloaded(app, "Vorlage als CSV").decode()

    upload(
        app, "Eigenes Register", "l.csv", "Name;Breite;Länge;Frequenz;ERP (W);Radius\nMühle;47,52;13,5;450;6;1".encode()
    )
    assert banner(app)[0] == "warning" and "nicht lesbar" in banner(app)[1]
    typed(typed(app, "Höhe über Grund (m) für alle", "20"), "Aussendung für alle", "11K0F3E")
    assert banner(app)[0] == "bad" and "Mühle" in banner(app)[1] and "angenommen: Höhe" in banner(app)[1]
    assert "Mühle" in downloaded(app, "Bericht").decode() and not any("Freier Kanal" in b.label for b in app.button)

    button(select(app, "register-column-F", "service_radius_km"), "Freier Kanal").click().run()
    assert banner(app)[0] == "good" and form_in(app, "height")["frequency_mhz"] == 449.8
    button(app, "Rückgängig").click().run()
    assert banner(app)[0] == "bad"

    other = opened(BASE, operator_terrain())
    assert banner(other)[0] == "good"
    upload(other, "Szenario öffnen", "akt.json", downloaded(app, "Szenario speichern"))
    assert "gegen das Register „l.csv“" in html(other) and "Hier fehlt es" in html(other)
    assert banner(button(app, "Register entfernen").click().run())[0] == "good"


def test_the_own_row_is_left_out_on_request_and_a_channel_moves_both_frequencies(office):
    app = in_tab(opened(LINK.replace(return_frequency_mhz=460), operator_terrain()), "link", TAB)
    upload(app, "Eigenes Register", "l.csv", f"{HEADER}\nAlt,,47.5,13.5,50,450,11K0F3E,1,".encode())
    assert banner(app)[0] == "bad"
    assert banner(button(app, "Zeile 2 als eigene").click().run())[0] == "good" and "ausgelassen" in banner(app)[1]
    assert "ist kein Kanal" in html(typed(app, "Kanäle in MHz", "451-452"))
    button(typed(app, "Kanäle in MHz", "451,5; 451"), "451 MHz übernehmen").click().run()
    assert [form_in(app, "link")[name] for name in ("frequency_mhz", "return_frequency_mhz")] == [451, 461]
    assert len(saved.from_file(downloaded(app, "Szenario speichern")).scenario.application.own_rows) == 1


def test_nothing_is_green_before_the_register_is_checked():
    office = Office(register=lambda: pytest.fail("the register was read"))
    for case in (HeightAssessment(BASE, flat(), office), LinkAssessment.of(LINK, flat(), office)):
        (found,) = (found for found in case.findings_so_far if found.rule is Rule.COMPATIBILITY)
        assert found.pending and case.verdict_so_far.status is not Status.PASSED


def among_others(case):
    return next(found for found in case.findings if found.rule is Rule.COMPATIBILITY)


def test_a_base_station_is_offered_a_channel_then_less_output_then_a_beam():
    terrain, scenario = flat(), BASE.with_changes({"service_area": {"kind": "none"}, "power_w": 2})
    office = Office(register=register(entry(700, 450, frequency_mhz=None)))
    margin_db = among_others(HeightAssessment(scenario, terrain, office)).margin
    scenario = scenario.replace(power_w=round(2 * 10 ** ((margin_db + 2) / 10), 6))  # 2 dB too much
    remedies, _ = all_remedies(HeightAssessment(scenario, terrain, office))
    assert [remedy.label.split()[0] for remedy in remedies[:3]] == ["Freier", "Senderleistung", "Andere"]
    assert remedies[2].changes["tx.azimuth_deg"] == 180
    for remedy in remedies[:3]:
        found = among_others(HeightAssessment(scenario.with_changes(remedy.changes), terrain, office))
        assert found.outcome is not Outcome.FAILED and (found.margin is None or found.margin >= 0.5)


def test_a_link_is_offered_a_channel_then_less_output():
    terrain, office = flat(), Office(register=register(entry(1500, 450, frequency_mhz=None, gain_dbd=12)))
    case = LinkAssessment.of(LINK, terrain, office)
    remedies = advise(case).remedies
    assert among_others(case).outcome is Outcome.FAILED
    assert [remedy.label.split()[0] for remedy in remedies[:2]] == ["Freier", "Leistung"]
    for remedy in remedies[:2]:
        after = LinkAssessment.of(LINK.with_changes(remedy.changes), terrain, office)
        assert after.verdict.status is not Status.FAILED
