"""One case for each rule. Page, list tab, table command and `check` must give it the same verdict and sentence.

On the plain, § 11 allows a 30 m mast 50 W less 2.5 dB at 450 MHz, and § 10 allows 0.1 W over the 5.6 km of the link.
"""

import csv
import io

import pytest

from core.commands.cli import main
from core.commands.command import WORDS
from core.commands.link_border import LINK_BORDER
from core.commands.reading import CaseList
from core.commands.station import STATION
from core.files import saved
from core.terrain.sources import operator_terrain
from pages.ui.markup import TONES
from tests.pages.test_views import opened
from tests.support.apps import banner, in_tab, upload
from tests.support.offices import FINDER

BASE = {"lat": 47.5, "lon": 13.5, "height_m": 30, "frequency_mhz": 450, "power_w": 0.5}
MOBILES = {"mobile_power_w": 1, "service_radius_km": 3}
EXCLUSIVE = {"continuous": "yes", "occupancy": "exclusive"}
FAR_REACHING = {"mobile_power_w": 6, "mobile_height_m": 10, "service_radius_km": 3, "mobile_frequency_mhz": 160}
TAKEN = {"frequency_mhz": 455, "emission": "11K0F3E"}
IN_THE_REGISTER = {
    "a conflict": (TAKEN, "failed", "belegt: Zeile 2 (unter 5"),
    "the own network": (TAKEN | {"network": "alt netz"}, "passed", "ist die Frequenz frei"),
    "an unreadable neighbour": (TAKEN | {"frequency_mhz": 456}, "open", "Zeile 3 fehlen lesbare Angaben"),
    "a neighbour, and no emission": ({"frequency_mhz": 455}, "open", "die eigene Aussendung"),
}
STATIONS = IN_THE_REGISTER | {
    "clean": (MOBILES, "passed", "Keine Koordinierung nötig"),
    "§ 11": ({"power_w": 45}, "failed", "überschreiten § 11"),
    "§ 7": ({"lat": FINDER.lat + 0.0001, "lon": FINDER.lon}, "failed", "Peilstelle"),
    "§ 8 (1)": ({"lon": 13.05}, "coordination", "mit Deutschland"),
    "§ 8 (2)": ({"lon": 13.05, "frequency_mhz": 875, "height_m": 60, "power_w": 25}, "failed", "§ 8 Abs. 2"),
    "§ 8, a base at 10 %": ({"power_w": 11}, "passed", "Keine Koordinierung"),
    "§ 8, a base at 1 %": ({"power_w": 11} | EXCLUSIVE, "coordination", "mit Deutschland"),
    "§ 8, mobiles at 10 %": (FAR_REACHING, "passed", "Keine Koordinierung"),
    "§ 8, mobiles at 1 %": (FAR_REACHING | EXCLUSIVE, "coordination", "für die Mobilstationen"),
    "§ 8, mobiles without an area": ({"mobile_power_w": 1}, "open", "fehlt das Einsatzgebiet"),
    "§ 12": (MOBILES | {"mobile_power_w": 25}, "failed", "überschreiten § 12 um 3,2"),
    "§ 12 by gain": (MOBILES | {"mobile_power_w": 10, "mobile_gain_dbd": 3}, "failed", "§ 12 um 2,2"),
    "§ 12 by height": (MOBILES | {"mobile_power_w": 2, "mobile_height_m": 11}, "failed", "§ 12 um 3,0"),
    "§ 4 (3)": ({"continuous": "yes", "occupancy": "shared"}, "failed", "kein Dauerträger"),
    "§ 4 (3) unstated": ({"continuous": "yes"}, "open", "Frequenzbelegung"),
    "§ 9": ({"service_radius_km": 30}, "passed", "% des Einsatzgebiets"),
    "mobiles outside the bands": (MOBILES | {"mobile_frequency_mhz": 1554}, "open", "1554"),
    "an unreadable emission": ({"emission": "Sprache"}, "open", "keine Bezeichnung"),
    "analogue as digital": ({"emission": "11K0F3E", "digital": "yes"}, "open", "ist analog"),
    "digital as analogue": ({"emission": "7K60FXE"}, "open", "ist digital"),
    "a far area": ({"service_area_file": "fern.geojson"}, "open", "km weit vom Standort"),
    "under the ground": ({"ground_m": 50}, "open", "unter dem Gelände"),
    "abroad": ({"lon": 12.9, "power_w": 45}, "unchecked", "außerhalb von Österreich"),
    "just outside the line": ({"lon": 12.999}, "open", "jenseits der verwendeten Grenzlinie"),
    "outside the bands": ({"frequency_mhz": 1200}, "unchecked", "keine Beurteilung"),
    "coordination unwanted": ({"lon": 13.05, "coordination_wanted": "no"}, "coordination", "keine Koordinierung gew"),
}
END = {"lon": 13.5, "height_m": 50, "gain_dbd": 10, "beamwidth_deg": 50}
LINK = {f"{end}_{name}": value for end in ("tx", "rx") for name, value in END.items()}
LINK |= {"tx_lat": 47.5, "rx_lat": 47.55, "frequency_mhz": 450, "power_w": 0.1}
LINKS = IN_THE_REGISTER | {
    "clean": ({}, "passed", "Eingehalten: § 7, § 8, § 10 und § 13"),
    "the level": ({"power_w": 1e-5}, "failed", "Schwundreserve fehlen"),
    "§ 10": ({"power_w": 0.2}, "failed", "überschreitet § 10"),
    "§ 13, gain": ({"rx_gain_dbd": 8}, "failed", "verfehlen § 13"),
    "§ 13, beam": ({"tx_beamwidth_deg": 80}, "failed", "verfehlen § 13"),
    "§ 7": (
        {"rx_lat": FINDER.lat - 0.0002, "rx_lon": FINDER.lon, "rx_height_m": 10, "tx_lon": FINDER.lon},
        "failed",
        "Peil",
    ),
    "§ 8 (1)": ({"tx_lat": 47.9, "rx_lat": 47.95}, "coordination", "mit Deutschland"),
    "§ 4 (3)": ({"continuous": "yes", "occupancy": "shared"}, "failed", "kein Dauerträger"),
    "an unreadable emission": ({"emission": "F3"}, "open", "keine Bezeichnung"),
    "under the ground": ({"rx_ground_m": 440, "tx_height_m": 400}, "open", "unter dem Gelände"),
    "abroad": ({"tx_lon": 12.5, "rx_lon": 12.5}, "unchecked", "außerhalb von Österreich"),
    "no output": ({"power_w": ""}, "unchecked", "zulässigen Leistung"),
}
DOORS = {"height": (STATION, ["station"], BASE, STATIONS), "link": (LINK_BORDER, ["link", "--border"], LINK, LINKS)}
FAR_AREA = '{"type": "Polygon", "coordinates": [[[47, 13], [47.1, 13], [47, 13.1], [47, 13]]]}'


def table(rows):
    file = io.StringIO()
    writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
    writer.writeheader()
    writer.writerows(rows)
    return file.getvalue().encode()


def printed(capsys, *arguments):
    assert main(list(map(str, arguments))) == 0
    return list(csv.DictReader(io.StringIO(capsys.readouterr().out)))


def scenario_of(page, content, folder=None):
    record = next(iter(CaseList(DOORS[page][0], content, folder))).record
    return record.as_scenario() if page == "height" else record


@pytest.mark.parametrize(("page", "name"), [(page, name) for page, door in DOORS.items() for name in door[3]])
def test_page_command_and_check_agree(page, name, office, tmp_path, capsys):
    _, command, usual, cases = DOORS[page]
    changes, status, words = cases[name]
    (tmp_path / "fern.geojson").write_text(FAR_AREA)
    (tmp_path / "liste.csv").write_bytes(content := table([usual | changes]))
    (row,) = printed(capsys, *command, tmp_path / "liste.csv")
    assert row["verdict"] == status and words in row["verdict_text"], row["verdict_text"]

    scenario = scenario_of(page, content, tmp_path)
    (tmp_path / "akt.json").write_bytes(saved.to_file(scenario, operator_terrain().info))
    found = printed(capsys, "check", tmp_path / "akt.json")
    assert {(each["verdict"], each["verdict_text"]) for each in found} == {(status, row["verdict_text"])}
    assert status in {each["outcome"] for each in found}

    tone, sentence = banner(opened(scenario, operator_terrain()))
    assert tone == TONES[status] and sentence.startswith(row["verdict_text"])


@pytest.mark.parametrize("page", DOORS)
def test_the_list_tab_agrees(page, office):
    _, _, usual, cases = DOORS[page]
    cases = [case for case in cases.values() if "service_area_file" not in case[0]]  # a browser names no file
    app = in_tab(opened(scenario_of(page, table([usual])), operator_terrain()), page, "Liste")
    upload(app, "Eine Zeile je Fall", "liste.csv", table([usual | changes for changes, _, _ in cases]))
    shown = app.dataframe[0].value
    assert list(shown["Beurteilung"]) == [WORDS[status] for _, status, _ in cases]
    assert all(words in text for (_, _, words), text in zip(cases, shown["Begründung"], strict=True))
