"""Lists as planners write them: whatever could change a result is used or named."""

import datetime
import io
import random
from importlib import import_module

import openpyxl
import pytest
from pytest import approx

from core.commands.broadcast import BROADCAST
from core.commands.cli import _TABLE_COMMANDS
from core.commands.coverage import COVERAGE
from core.commands.height import HEIGHT
from core.commands.link import LINK
from core.commands.reading import CaseList
from core.commands.running import ListRun
from core.errors import InputError
from core.files.spreadsheets import german_csv
from core.terrain.practice import practice_terrain

SITE = {"lat": "47,5", "lon": "13,25", "height_m": "20", "azimuth_deg": "90", "frequency_mhz": "160"}
ENDS = {f"{end}_{name}": SITE[name] for end in ("tx", "rx") for name in ("lat", "lon", "height_m")}
ROWS = {
    "height": SITE,
    "link": ENDS | {"rx_lat": "47,6", "frequency_mhz": "160"},
    "coverage": SITE | {"erp_w": "1", "radius_km": "5", "model": "table"},
    "broadcast": {"service": "tv_1", "power_w": "5", "height_m": "20", "distance_km": "40"},
}
GRAZ = {"lat": approx(47.1989, abs=2e-5), "lon": approx(15.4669, abs=2e-5)}


def table(titles, cells, without=(), command=HEIGHT, **options):
    """The command's plain row with further columns; `titles` may have several lines."""
    row = {name: cell for name, cell in ROWS[command.name].items() if name not in without}
    first, *others = titles.split("\n")
    lines = [
        f"{first};{';'.join(row)}",
        *(line + ";" * len(row) for line in others),
        f"{cells};{';'.join(row.values())}",
    ]
    return CaseList(command, "\n".join(lines).encode(), **options)


def said(cases):
    return " ".join([*cases.notes, *(text for case in cases for text in (*case.warnings, case.error))]).strip()


def workbook(rows, change=lambda sheet: None):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("command", "column", "value", "spellings"),
    [
        (
            HEIGHT,
            "height_m",
            30,
            "Antennenhöhe=30|Ant.-Höhe [m]=30|Masthöhe in m=30|Höhe ü. G.=30|Höhe (m ü. Grund)=30",
        ),
        (HEIGHT, "height_m", 30, "Antenna height (m AGL)=30|h_Ant=30|ANTENNENHOEHE=30 m ü. G.|Höhe\nüber Grund=30"),
        (HEIGHT, "height_m", 30.48, "Antenna height (ft)=100|height_m\nm=30,48|Höhe der Antenne / m=30,48"),
        (
            HEIGHT,
            "ground_m",
            800,
            "Höhe ü. A.=800|Höhe [müA]=800|Standorthöhe=800|Höhe (m ü. M.)=800|Elevation (m)=800",
        ),
        (HEIGHT, "ground_m", 800, "Seehöhe [m ü. A.]=800|Geländehöhe=800 m|Höhe über NN=800|Height ASL=800"),
        (
            HEIGHT,
            "lat",
            47.25,
            "Geogr. Breite=47,25|Breitengrad (WGS84)=47,25|Latitude [°N]=47.25|Breite (dezimal)=47,25",
        ),
        (HEIGHT, "lon", 13.5, "geogr. Länge [°]=13,5|LNG=13.5|Östl. Länge=13,5|Long.=13,5"),
        (HEIGHT, "azimuth_deg", 45, "Azimut=45|Azimuth [deg]=45|Hauptstrahlrichtung=45°|Richtung (gon)=50|Az.=45 Grad"),
        (HEIGHT, "frequency_mhz", 450, "Frequenz [kHz]=450000|f (GHz)=0,45|Sendefrequenz=450|Tx Freq.=450 MHz|MHz=450"),
        (HEIGHT, "frequency_mhz", 450, "frequency_ghz=0,45|Frequenz\n[kHz]=450.000|Frequenz (MHz)=0,45 GHz"),
        (HEIGHT, "power_w", 10, "Sendeleistung=10|Leistung (dBm)=40|P [dBW]=10|TX Power (mW)=10000|Leistung/kW=0,01"),
        (HEIGHT, "power_w", 10, "Senderausgangsleistung=10 Watt|power_w\ndBm=40|Leistung;Einheit=40;dBm|power_dbm=40"),
        (HEIGHT, "gain_dbd", 8, "Gewinn (dBi)=10,15|Antennengewinn [dBd]=8|gain_dbi=10,15|Gewinn=10,15 dBi|G (dBd)=8"),
        (HEIGHT, "gain_dbd", 8, "Gewinn\ndBi=10,15|Gewinn (dBi)=10,15 dB|Ant. Gain dBi=10,15"),
        (
            HEIGHT,
            "loss_db",
            3,
            "Kabelverluste=3|Zusatzdämpfung [dB]=3|Feeder loss=3 dB|Kabeldämpfung;Zusatzdämpfung=1;2",
        ),
        (HEIGHT, "height_m", 30, "Höhe ü. Gelände=30|Höhe über Boden (m)=30|3. Antennenhöhe¹=30"),
        (HEIGHT, "lat", 47.25, "Breite [° ′ ″]=47°15′00″|Breite (Grad, Min, Sek)=47 15 00|Breite (GG MM SS)=47 15 00"),
        (HEIGHT, "azimuth_deg", 45, "Azimut (° von Nord)=45|Azimut (0-360°)=45"),
        (HEIGHT, "priority", True, "Vorrang (ja/nein)=ja|Vorrang J/N=J"),
        (LINK, "tx_ground_m", 800, "Geländehöhe A=800|Standort A\nHöhe ü. A.=800"),
        (HEIGHT, "distance_km", 20, "Distanz [m]=20000|Entfernung=20000 m|distance_m=20000"),
        (COVERAGE, "erp_w", 100, "ERP (dBW)=20|E.R.P. [kW]=0,1|Strahlungsleistung=100 W ERP|EIRP (dBm)=52,15"),
        (COVERAGE, "elevation_deg", -3, "Downtilt=3|Absenkung (°)=3|Elevationswinkel=-3"),
        (LINK, "tx_height_m", 30, "Antennenhöhe A=30|Tx Antenna Height=30|Sendeantennenhöhe=30|Masthöhe Standort 1=30"),
        (LINK, "rx_height_m", 30, "Antennenhöhe (Empfänger)=30|Empfangsantennenhöhe=30|Höhe ü. G. B=30|RxAntHeight=30"),
        (LINK, "rx_ground_m", 800, "Höhe ü. A. B=800|Seehöhe Gegenstelle=800"),
        (LINK, "rx_lat", 47.25, "lat2=47,25|Breite Standort B=47,25|Rx Lat.=47,25|to_lat=47,25"),
        (LINK, "power_w", 10, "Sendeleistung (dBm)=40|Tx Power=10"),
        (BROADCAST, "rx_height_m", 3, "Empfangshöhe=3|Antennenhöhe Empfänger=3"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 15 else "",
)
def test_titles_and_units_are_read_without_a_message(command, column, value, spellings):
    for spelling in spellings.split("|"):
        cases = table(*spelling.split("="), [column], command, asking=True)
        assert (spelling, cases.problem, said(cases)) == (spelling, "", "")
        assert (spelling, next(iter(cases)).values.get(column)) == (spelling, approx(value))


@pytest.mark.parametrize(
    ("command", "titles", "cells", "column", "word"),
    [
        (HEIGHT, "Höhe", "800", "ground_m", '--column "Höhe=ground_m"'),
        (HEIGHT, "Antennenhöhe ü. NN", "800", "ground_m", "weder"),
        (HEIGHT, "ERP (W)", "10", "power_w", "Strahlungsleistung"),
        (HEIGHT, "Sendeleistung (W e.r.p.)", "10", "power_w", "Strahlungsleistung"),
        (HEIGHT, "Leistung (MW)", "10", "power_w", "„MW“"),
        (HEIGHT, "Leistung;Gewinn\nPS;dBd", "10;0", "power_w", "Zusatz „PS“"),
        (HEIGHT, "power_w", "10 MHz", "power_w", "Einheit"),
        (HEIGHT, "power_w", "10 W ERP", "power_w", "Einheit"),
        (HEIGHT, "Sendeleistung;Ausgangsleistung", "10;5", "power_w", "dasselbe"),
        (HEIGHT, "Dämpfung", "3", "loss_db", "loss_db"),
        (HEIGHT, "Kabeldämpfung (dB/100 m)", "3", "loss_db", "Kabeldämpfung"),
        (HEIGHT, "Kabel\nLänge (m)", "30", "distance_km", "enthält Zahlen"),
        (HEIGHT, "Betriebsart", "DMR", "digital", "ja, nein, digital oder analog"),
        (HEIGHT, "Faktor", "1,5", "power_w", "„Faktor“ enthält Zahlen"),
        (HEIGHT, "", "1,5", "power_w", "A (ohne Titel) enthält Zahlen"),
        (LINK, "Gewinn (dBd)", "8", "tx_gain_dbd", "Sender oder zum Empfänger"),
        (LINK, "Tilt A", "3", "tx_elevation_deg", "tx_downtilt_deg"),
        (BROADCAST, "Zusatzdämpfung (dB)", "3", "loss_db", "Ergebnis"),
        (BROADCAST, "Gewinn Empfänger (dBd)", "3", "gain_dbd", "enthält Zahlen"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_used_is_named(command, titles, cells, column, word, tmp_path):
    cases = table(titles, cells, command=command, pattern_folder=tmp_path)
    assert column not in next(iter(cases)).values and word in said(cases)


def test_assumptions_are_named():
    assert "als dBd gelesen" in said(table("Gewinn (dB)", "8"))
    assert "schon enthalten" in said(table("loss_db;Zusatzdämpfung", "3;1"))
    text = f"Alle Leistungen in kW\n{';'.join(SITE)};Leistung\n" + "".join(
        f"{';'.join(SITE.values())};{power}\n" for power in ("5 kW", "3")
    )
    assert all(word in said(CaseList(HEIGHT, text.encode())) for word in ("Zeile 1 über", "ohne Einheit als W"))


def test_a_doubtful_required_column_is_asked_about_and_assigned(tmp_path):
    with pytest.raises(InputError, match='--column "Leistung=erp_w"'):
        table("Leistung", "5", ["erp_w"], COVERAGE, pattern_folder=tmp_path)
    for address in ("Höhe [ft]", "höhe ft", "A", 0):
        cases = table("Höhe [ft];Nr", "100;7", ["height_m"], assigned={address: "height_m", "Nr": ""})
        assert (next(iter(cases)).record.tx.height_m, said(cases)) == (30.48, "")
    for assigned, cause in (({"Höhe": "hoehe"}, "kein Spaltenname"), ({"Tiefe": "height_m"}, "gibt es nicht")):
        with pytest.raises(InputError, match=cause):
            table("Höhe", "5", assigned=assigned)


def test_a_table_without_one_known_title_can_be_assigned():
    content = b"Liste\nu;v;w1;ww\ntv_1;5;20;40"
    cases = CaseList(BROADCAST, content, asking=True)
    assert [cases.table.header[position] for position in cases.unread] == ["u", "v", "w1", "ww"]
    (case,) = CaseList(BROADCAST, content, assigned=dict(enumerate(ROWS["broadcast"])))
    assert case.record.distance_km == 40


@pytest.mark.parametrize(
    "header",
    [
        "Sender;;;Empfänger;;;;\nBreite;Länge;Antennenhöhe;Breite;Länge;Antennenhöhe;Frequenz;Leistung (kW)",
        "Standort A;;;Standort B;;;Frequenz;Leistung\nLat;Lon;Mast height;Lat;Lon;Mast height;;\n°;°;m;°;°;m;MHz;kW",
        "Strecken 2026\nTx;;;Rx;;;Funk;\nBreite;Länge;Masthöhe;Breite;Länge;Masthöhe;Frequenz;Leistung\n;;;;;;;(kW)",
        "Breite A;Länge A;Masthöhe A;Breite B;Länge B;Masthöhe B;Frequenz;Leistung (kW)\n"
        "Lat A;Lon A;Mast height A;Lat B;Lon B;Mast height B;Frequency;Power (kW)",
    ],
    ids=range(4),
)
def test_headers_of_several_rows(header):
    cases = CaseList(LINK, f"{header}\n47,5;13,5;30;47,6;13,6;10;160;0,1".encode())
    (case,) = cases
    assert case.values == dict(zip([*ROWS["link"], "power_w"], (47.5, 13.5, 30, 47.6, 13.6, 10, 160, 100), strict=True))
    assert said(cases) == ""


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("Breite;;;Länge;;", "47;11;56,04;15;28;0,84"),
        ("Breite;Min;Sek;Länge;Min;Sek", "47;11;56,04;15;28;0,84"),
        ("Breite °;Breite ';Breite '';Länge °;Länge ';Länge ''", "47°;11';56,04'';15°;28';0,84''"),
        ("Breite;;;Länge;;\nGrad;Minuten;Sekunden;Grad;Minuten;Sekunden", "47;11;56,04;15;28;0,84"),
        ("Breite;;;Länge;;\nG;M;S;G;M;S", "47;11;56,04;15;28;0,84"),
        ("lat_d;lat_m;lat_s;lon_d;lon_m;lon_s", "47;11;56.04;15;28;0.84"),
        ("lat_deg;lon_deg;lat_min;lon_min;lat_sec;lon_sec", "47;15;11;28;56,04;0,84"),
        ("Breite;;N/S;Länge;;O/W", "47;11,934;N;15;28,014;O"),
        ("Breite;B_min;B_sek;Länge;L_min;L_sek", "47;11;56,04;15;28;0,84"),
        ("Nord;;;Ost;;", "47;11;56,04;15;28;0,84"),
        ("Koordinaten", "47.1989, 15.4669"),
        ("Position (WGS84)", "47°11'56,04\" N 15°28'00,84\" O"),
        ("Standort", "47.1989, 15.4669"),
        ("Zone;Ost;Nord", "33T;535 364,0;5 227 373"),
        ("Zone;Ost;Nord", "33T;5,35364E+05;5,227373E+06"),
        ("Breite;;;Länge;;", "N47;11;56,04;15;28;0,84 O"),
        ("X;Y", "15.4669;47.1989"),
        ("UTMREF", "33T WN 35364 27373"),
        ("UTM 33N", "535364 5227373"),
        ("Zone;Ostwert;Nordwert", "33T;535364;5227373"),
        ("UTM-Zone;Easting [m];Northing [m]", "33;535.364;5.227.373"),
        ("UTM33 Ost;UTM33 Nord", "535364;5227373"),
        ("Rechtswert (BMN M34);Hochwert (BMN M34)", "684433;229236"),
        ("BMN M34;\nRechtswert;Hochwert", "684433;229236"),
        ("RW (BMN);HW (BMN);Meridian", "684433;229236;M34"),
        ("Rechtswert;Hochwert", "BMN M34 684433;229236"),
        ("Rechtswert;Hochwert;EPSG", "-65567;229236;31256"),
        ("X (EPSG:31256);Y (EPSG:31256)", "229236;-65567"),
        ("lat;lon", "33T 535364;5227373"),
    ],
)
def test_positions(titles, cells):
    cases = table(titles, cells, ["lat", "lon"])
    (case,) = cases
    assert said(cases) == "" and {name: case.values[name] for name in GRAZ} == GRAZ
    run = ListRun(cases, german=False)
    assert run.header[:3] == ["lat", "lon", "height_m"] and next(run.rows(practice_terrain()))[:2] == [*GRAZ.values()]


@pytest.mark.parametrize(
    ("titles", "cells", "word"),
    [
        ("Rechtswert;Hochwert", "535364;5227373", "Koordinatensystem"),
        ("Breite;Min;Sek;Länge;Min;Sek", "47;;56;15;28;0", "Minuten fehlen"),
        ("Breite;Min;Sek;Länge;Min;Sek", "47,2;11;56;15;28;0", "Breite"),
        ("Breite;;;Länge;;", "47;61;56;15;28;0", "unter 60"),
        ("X (EPSG:31287);Y (EPSG:31287)", "400000;450000", "mehrdeutig"),
        ("Breite;B2;Länge;L2", "47;11;15;28", "ganze Grad"),
        ("Locator", "JN77RE", "km"),
    ],
)
def test_doubtful_positions_are_named(titles, cells, word):
    assert word in said(table(titles, cells, ["lat", "lon"]))


def test_angles_on_another_datum_are_shifted():
    for titles, cells in (("Breite (MGI);Länge (MGI)", "47,5;13,25"), ("lat;lon;EPSG", "47,5;13,25;4312")):
        (case,) = table(titles, cells, ["lat", "lon"])
        assert 0.0003 < 47.5 - case.values["lat"] < 0.001 and 0.0003 < 13.25 - case.values["lon"] < 0.001


def test_split_angles_add_up():
    rng = random.Random(1)
    for _ in range(50):
        d, m, s = rng.randrange(90), rng.randrange(60), rng.randrange(6000) / 100
        (case,) = table("Breite;;;;Länge;;", f"{d};{m};{s};S;{d};{m};{s}", ["lat", "lon"])
        assert (-case.values["lat"], case.values["lon"]) == approx([d + m / 60 + s / 3600] * 2)


def test_a_swapped_pair_says_so():
    for command, cells in ((HEIGHT, "lat;lon"), (LINK, "rx_lat;rx_lon")):
        cases = table(cells, "-20,37;47,56", cells.split(";"), command)
        assert "vertauscht" in next(ListRun(cases, german=False).rows(practice_terrain()))[-1]


def test_points_in_coordinates_settle_no_other_number():
    (case,) = table("lat;lon;power_w;frequency_mhz", "47.5;13.25;5.000;160.125", ["lat", "lon", "frequency_mhz"])
    assert "„5.000“ ist mehrdeutig" in case.error and case.values["frequency_mhz"] == 160.125
    assert next(iter(table("power_w", "5.000"))).values["power_w"] == 5000
    assert said(CaseList(HEIGHT, f"{','.join(SITE)}\n47.5,13.25,20,90,160.125".encode())) == ""


@pytest.mark.parametrize(
    ("column", "stored", "number_format", "value"),
    [
        ("power_w", 0.1, '0.0" kW"', 100),
        ("power_w", 40, r"0\ \d\B\m", 10),
        ("power_w", 5000, '[>=1000]0.0," kW";0" W"', 5000),
        ("power_w", 500, '[>=1000]0.0," kW";0" W"', 500),
        ("power_w", 2, "#,##0.00 [$kW]", 2000),
        ("power_w", 2, '_-* #,##0.00_-;-* #,##0.00_-;_-* "-"??_-;_-@_-', 2),
        ("power_w", 2, "0.00E+00", 2),
        ("power_w", 2, '0" PS"', None),
        ("gain_dbd", 10.15, 'General" dBi"', 8),
        ("lat", 47.5, '0.0000"° S"', -47.5),
        ("lat", datetime.timedelta(hours=47, minutes=30, seconds=36), "[h]:mm:ss", 47.51),
        ("lat", 47.51 / 24, "mm:ss.0", 47.51),
        ("lat", 47.51 / 24, '[h]"°"mm"\'"ss', 47.51),
        ("lat", 47.5 / 1440, "mm:ss.0", 47.5),
        ("lon", datetime.time(13, 15), "h:mm", 13.25),
    ],
)
def test_number_formats(column, stored, number_format, value):
    row = {column: stored} | {name: cell for name, cell in SITE.items() if name != column}
    content = workbook([list(row), list(row.values())], lambda s: setattr(s["A2"], "number_format", number_format))
    (case,) = CaseList(HEIGHT, content)
    assert (case.values.get(column), bool(case.error)) == (approx(value), value is None)


def test_merged_and_hidden_cells():
    def change(sheet):
        for area in ("A1:C1", "D1:F1", "G1:G2", "A3:A5", "B3:B5", "G3:G4"):
            sheet.merge_cells(area)
        sheet.row_dimensions[4].hidden = sheet.column_dimensions["C"].hidden = True

    rows = [["Sender", "", "", "Empfänger", "", "", "Frequenz"], ["Breite", "Länge", "Masthöhe"] * 2]
    cases = CaseList(LINK, workbook(rows + [[47.5, 13.5, 30, 47.6, 13.6, 10, mhz] for mhz in (160, 0, 450)], change))
    assert [(case.record.tx.lat, case.record.frequency_mhz, len(case.warnings)) for case in cases] == [
        (47.5, 160, 0),
        (47.5, 160, 1),
        (47.5, 450, 0),
    ]
    assert "Zeile 4" in cases.notes[0] and "Sender Masthöhe" in cases.notes[1]


def test_further_sheets_are_named_and_chosen():
    def change(sheet):
        sheet.parent.create_sheet("Hinweise").append(["Bitte ausfüllen"])
        other = sheet.parent.create_sheet("Anträge")
        for row in (SITE, (SITE | {"height_m": 35}).values()):
            other.append(list(row))

    content = workbook([list(SITE), list(SITE.values())], change)
    assert "nicht „Anträge“." in said(CaseList(HEIGHT, content))
    assert next(iter(CaseList(HEIGHT, content, sheet="anträge"))).record.tx.height_m == 35
    with pytest.raises(InputError, match="„Hinweise“, „Anträge“"):
        CaseList(HEIGHT, content, sheet="Fälle")


def test_a_result_reads_back_to_the_same_inputs_and_a_bad_cell_keeps_its_unit():
    titles = "Leistung (dBm);Kabeldämpfung;Zusatzdämpfung;Gewinn (dBi);Standort"
    for cells, power in (("40;1;2;10,15;Berg", 10), ("400;1;2;10,15;Berg", "400 dBm")):
        cases = table(titles, cells)
        run = ListRun(cases, german=True)
        (row,) = run.rows(practice_terrain())
        assert row[:4] == [power, 3, 8, "Berg"]
        again = CaseList(HEIGHT, german_csv([run.header, row]))
        assert next(iter(again)).values.items() >= next(iter(cases)).values.items() and not again.notes


@pytest.mark.parametrize("name", [name for name in _TABLE_COMMANDS if name != "register"])
def test_every_command_knows_its_own_titles_and_takes_no_result_for_an_input(name):
    command = getattr(import_module(f"core.commands.{name}"), name.upper())
    results = [result for result in command.all_results() if result.name not in command.inputs]
    for header in (
        [*command.inputs, *(result.name for result in results), "warnings", "error"],
        [*map(command.heading, command.inputs), *(result.heading for result in results), "Hinweise", "Fehler"],
    ):
        cases = CaseList(command, f"{';'.join(header)}\n{';'.join('1' * len(header))}".encode())
        assert (list(cases.columns.at), cases.header_warnings, cases.notes) == (list(command.inputs), [], [])


def test_any_mixture_of_titles_and_cells_gives_rows_or_a_message():
    rng = random.Random(2)
    titles = "Breite|Länge|Min|Sek||Rechtswert|Hochwert|X|Y|Zone|Position|Standort|Höhe|Leistung|Einheit|Zusatzdämpfung"
    cells = "47|11,5||33T|535364|5227373|N|kW|1e999|-0|5.000|0 dBm|9999 dBW|MGI|4312|47.1, 15.4|°|JN77"
    for _ in range(150):
        command, count = rng.choice([HEIGHT, COVERAGE, BROADCAST]), rng.randrange(1, 7)
        texts = [";".join(rng.choices(pool.split("|"), k=count)) for pool in (titles, cells)]
        names = ["", *command.vocabulary.specs]
        assigned = {rng.randrange(count): rng.choice(names) for _ in range(rng.randrange(3))}
        cases = table(*texts, rng.choice([(), ("lat", "lon"), ("lon",)]), command, assigned=assigned, asking=True)
        if not cases.problem:
            run = ListRun(cases, german=True)
            (row,) = run.rows(practice_terrain())
            assert len(row) == len(run.header) and (row[-1] or command is BROADCAST)
