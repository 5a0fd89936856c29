"""The same site and power, as different programs and people write them."""

import io

import openpyxl
import pytest
from pytest import approx

from core.commands.coverage import COVERAGE
from core.commands.height import HEIGHT
from core.commands.link import LINK
from core.commands.reading import CaseList
from tests.core.commands.test_planners_lists import GRAZ, ROWS, said, table

PLACE = ("lat", "lon")


def values(cases):
    [case] = cases
    assert not case.error
    return case.values


def place(cases):
    return {axis: values(cases)[axis] for axis in PLACE}


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("Breite (GGMMSS);Länge (GGMMSS)", "471156,04;0152800,84"),
        ("Breite (GMS);Länge (GMS)", "47°11′56,04″;15°28′00,84″"),
        ("Breite (dezimal/GMS);Länge (dezimal/GMS)", "47,1989;15,4669"),
        ("Breite;Spalte1;Spalte2;Länge;Unnamed: 4;Unnamed: 5", "47;11;56,04;15;28;0,84"),
        ("Länge;;;;Breite;;;", "15;E;28;0,84;47;N;11;56,04"),
        ("Breite;Länge", "47d11m56.04s;15d28m00.84s"),
        ("xcoord;ycoord", "15.4669;47.1989"),
        ("WKT", "POINT (15.4669 47.1989)"),
        ("Koordinaten", "geo:47.1989,15.4669"),
        ("Koordinaten", "Zone 33 E 535364 N 5227373"),
        ("Rechtswert (MGI / Austria GK East);Hochwert (MGI / Austria GK East)", "-65567;229236"),
        ("Breite;Länge;Datum", "47,1989;15,4669;WGS84"),
        ("Breite (Bessel);Länge (Bessel)", "47,199314;15,467912"),
        ("Breite;Länge;Geod. Datum", "47,199314;15,467912;MGI (Bessel)"),
        ("RW;HW;Meridian", "684433;229236;34"),
        ("Ost;Nord;Zone", "535364;5227373;33"),
        ("Ost;Nord;EPSG", "535364;5227373;25833.0"),
        ("Ost (UTM);Nord (UTM)", "33535364;5227373"),
        ("Koordinaten;", "47,1989;15,4669"),
        ("Koordinaten (UTM 33N);", "535364;5227373"),
        ("Koordinaten", "Lat: 47.1989, Lon: 15.4669"),
        ("Koordinaten", "47° 11′ 56,04″ n. Br., 15° 28′ 0,84″ ö. L."),
        ("Breite;Länge", "47° N 11′ 56,04″;15° E 28′ 00,84″"),
        ("LatD;LatM;LatS;LonD;LonM;LonS", "47;11;56,04;15;28;0,84"),
        ("Breite;Breitenminuten;Breitensekunden;Länge;Bogenminuten;Bogensekunden", "47;11;56,04;15;28;0,84"),
    ],
)
def test_a_place_is_read_without_a_word(titles, cells):
    cases = table(titles, cells, PLACE)
    assert place(cases) == GRAZ
    assert not said(cases)


@pytest.mark.parametrize(
    ("titles", "cells", "word"),
    [
        ("X;Y;EPSG", "561649,9;368805,9;31287", "in Österreich"),
        ("X;Y;EPSG", "368805,9;561649,9;31287", "in Österreich"),
        ("Rechtswert (BMN M31);Hochwert (BMN M31)", "611720,4;231083,8", "außerhalb"),
    ],
)
def test_a_place_that_rests_on_an_assumption_says_so(titles, cells, word):
    cases = table(titles, cells, PLACE)
    assert place(cases) == GRAZ
    assert word in said(cases)


@pytest.mark.parametrize("form", ["GMS", "GG.MMSS", "GG,MM", "Grad/Min/Sek", "° ′ ″"])
def test_decimals_under_a_title_with_minutes_are_doubted(form):
    assert "als Dezimalgrad" in said(table(f"Breite ({form});Länge ({form})", "47,1156;15,2801", PLACE))


@pytest.mark.parametrize("above", [";BMN M34", "Koordinaten: BMN M34"])
def test_a_system_above_the_titles(above):
    text = f"{above}\nName;RW;HW;Antennenhöhe;Azimut;Frequenz\nSchöckl;684433;229236;20;90;160"
    assert place(CaseList(HEIGHT, text.encode())) == GRAZ


def test_a_column_named_datum_counts_only_if_it_holds_one():
    shifted = place(table("Breite;Länge;EPSG", "47,1989;15,4669;4312", PLACE))
    assert place(table("Breite;Länge;Datum", "47,1989;15,4669;MGI", PLACE)) == shifted != GRAZ
    assert place(table("Breite;Länge;Datum", "47,1989;15,4669;1. März", PLACE)) == GRAZ


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("Gewinn über Dipol (dB)", "6"),
        ("Gewinn (dB über Isotrop)", "8,15"),
        ("Gewinn (dBd);Zusatzdämpfung", "6;-"),
        ("(dBi);;[dBm]\nGewinn;Kabeldämpfung;Leistung", "8,15;0;40"),
    ],
)
def test_a_gain_of_6_dbd(titles, cells):
    if "\n" in titles:  # units above the titles
        units, names = titles.split("\n")
        row = ROWS["height"]
        cases = CaseList(HEIGHT, f"{units}\n{names};{';'.join(row)}\n{cells};{';'.join(row.values())}".encode())
    else:
        cases = table(titles, cells)
    assert values(cases)["gain_dbd"] == approx(6)
    assert not said(cases)


def test_a_unit_that_stands_apart_is_named():
    assert "„dBm“" in said(table("Leistung;Ort;Einheit", "40;Graz;dBm"))


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "mac_roman"])
def test_excel_s_code_pages(encoding):
    text = "Name;Breite;Länge;Antennenhöhe;Azimut;Frequenz\nSchöckl;47;15,5;20;90;160"
    assert values(CaseList(HEIGHT, text.encode(encoding)))["name"] == "Schöckl"


def test_number_formats_that_show_an_angle_or_add_a_unit_to_text():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append([*ROWS["height"], "power_w"])
    book.active.append([471156.04, 152800.84, 20, 90, 160, "40"])
    book.active["A2"].number_format = book.active["B2"].number_format = '00"°"00"\'"00.00\\"'
    book.active["F2"].number_format = '@" dBm"'
    book.save(file)
    cases = CaseList(HEIGHT, file.getvalue())
    assert place(cases) == GRAZ
    assert values(cases)["power_w"] == approx(10)


def test_the_unmarked_end_is_the_transmitter():
    titles = "Breite;Länge;Antennenhöhe;Breite Gegenstelle;Länge Gegenstelle;Antennenhöhe Gegenstelle;Frequenz"
    read = values(CaseList(LINK, f"{titles}\n47,1;15,1;30;47,2;15,2;10;160".encode()))
    assert (read["tx_lat"], read["tx_height_m"], read["rx_lat"], read["rx_height_m"]) == (47.1, 30, 47.2, 10)


def test_only_what_could_be_a_value_is_asked_about():
    assert not said(table("Lage;Richtung;X", "Hang;Graz;x", command=LINK))
    assert not said(table("Betriebsart", "Simplex"))
    assert not said(table("Az.", "2024/17", command=LINK))
    assert "„Richtung“" in said(table("Richtung", "NO", command=LINK))
    assert "„Betriebsart“" in said(table("Betriebsart", "DMR"))


@pytest.mark.parametrize(("frequency", "doubted"), [("160.125", False), ("160", True)])
def test_a_frequency_can_prove_the_decimal_point(frequency, doubted):
    cases = CaseList(HEIGHT, f"{','.join(ROWS['height'])},power_w\n47.5,13.25,20,90,{frequency},2.500".encode())
    assert values(cases)["power_w"] == 2.5
    assert ("2.500" in said(cases)) == doubted


@pytest.mark.parametrize(("title", "cell"), [("gainDbi", "8,15"), ("GewinnDBD", "6"), ("Gewinn (dB i)", "8,15")])
def test_a_unit_run_into_the_title(title, cell):
    assert values(table(title, cell))["gain_dbd"] == approx(6)


def test_a_title_with_two_units_leaves_it_to_the_cell():
    for title in ("Leistung (W/dBm)", "Leistung (W, dBm)", "Gewinn dBd (dBi)"):
        assert "zwei Einheiten" in said(table(title, "10"))
    assert values(table("Leistung (W/dBm)", "10 W"))["power_w"] == values(table("Leistung/W", "10"))["power_w"] == 10


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("Breite;Länge;Antennenhöhe;Azimut;Frequenz;Leistung (kW)", True),
        ("Breite;Länge;Azimut;Antennenhöhe;Frequenz;Leistung (W)", True),
        (";;;;;kW", True),
        ("* in dBm", True),
        ("Breite;Länge;Antennenhöhe;Azimut;Frequenz;Leistung (W)", False),
        ("Bezirk Weiz", False),
    ],
)
def test_a_second_header_or_a_footnote_warns_every_row(line, named):
    row = "47;15,5;20;90;160;10"
    text = f"Breite;Länge;Antennenhöhe;Azimut;Frequenz;Leistung (W)\n{row}\n{line}\n{row}"
    *_, last = CaseList(HEIGHT, text.encode())
    assert any("Zeile 3" in warning for warning in last.warnings) == named


def test_words_that_hold_a_missing_input_are_named():
    assert "Yagi" in said(table("Antenne", "Yagi 6 dBd"))
    assert not said(table("Antenne;Gewinn (dBd)", "Yagi 6 dBd;6"))
    assert "k.msi" in said(table("Diagramm", "k.msi", command=LINK))
    assert "in dBm" in said(table("Leistung;Nr;Bemerkung", "40;A;Leistung in dBm"))


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        ("Bezugssystem", "ED50"),
        ("Höhenbezug", "ü. A."),
        ("MGRS", "33TWN3536427373"),
        ("Technik", "DMR"),
        ("TETRA", "ja"),
        ("BOS", "ja"),
    ],
)
def test_words_that_could_change_the_result_are_named(title, cell):
    assert f"„{title}“" in said(table(title, cell))


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("Alle Leistungen in Kilowatt", True),
        ("Alle Höhen über Adria", True),
        ("Digital: ja", True),
        ("Seehöhen über Adria", False),
        ("Anträge KW 12", False),
    ],
)
def test_a_line_above_the_header(line, named):
    text = f"{line}\nBreite;Länge;Antennenhöhe;Azimut;Frequenz\n47;15,5;20;90;160"
    assert ("Zeile 1" in said(CaseList(HEIGHT, text.encode()))) == named


def test_digital_and_priority_in_other_words():
    cases = table("Digitales Netz;Vorrangiger Dienst;Priorität", "digital;-;hoch")
    assert values(cases)["digital"] and "priority" not in values(cases) and not said(cases)
    assert values(table("Betriebsart", "analog", assigned={"Betriebsart": "digital"}))["digital"] is False


def test_an_isotropic_power_is_converted():
    cases = table("Äquivalente isotrope Strahlungsleistung (W)", "164,06", ["erp_w"], COVERAGE)
    assert values(cases)["erp_w"] == approx(100, abs=0.01)


@pytest.mark.parametrize("ends", ["Endstelle A|Endstelle B", "A-Ende|B-Ende", "Sendestelle|Empfangsstelle", "near|far"])
def test_other_words_for_the_ends(ends):
    titles = [f"{end} {title}" for end in ends.split("|") for title in ("Breite", "Länge", "Antennenhöhe")]
    read = values(CaseList(LINK, f"{';'.join(titles)};Frequenz\n47,1;15,1;30;47,2;15,2;10;160".encode()))
    assert (read["tx_lat"], read["tx_height_m"], read["rx_lat"], read["rx_height_m"]) == (47.1, 30, 47.2, 10)


@pytest.mark.parametrize(("title", "cell"), [("Reichweite", "lokal"), ("Verlust", "nein")])
def test_words_under_a_number_s_title_do_not_spoil_the_row(title, cell):
    cases = table(title, cell)
    assert values(cases)["height_m"] == 20
    assert f"„{title}“ wird nicht gelesen" in said(cases)


@pytest.mark.parametrize(("text", "named"), [("in kW", True), ("ab Mai 25 W", True), ("geprüft am 3. Mai", False)])
def test_a_comment_with_a_unit_is_named(text, named):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append([*ROWS["height"], "Leistung"])
    book.active.append([47, 15.5, 20, 90, 160, 6])
    book.active["F1"].comment = openpyxl.comments.Comment(text, "")
    book.save(file)
    assert ("Zelle F1" in said(CaseList(HEIGHT, file.getvalue()))) == named
