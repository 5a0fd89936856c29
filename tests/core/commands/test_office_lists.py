"""Lists in the layouts of Anlage 1, licence sheets and the regulator's open data."""

import pytest
from pytest import approx

from core.antenna.pattern import pattern_loss_db
from core.commands.coverage import COVERAGE
from core.commands.height import HEIGHT
from core.commands.link import LINK
from core.commands.reading import CaseList
from core.commands.running import ListRun
from core.errors import InputError
from core.terrain.practice import practice_terrain
from tests.core.commands.test_planners_lists import GRAZ, said, table


def only(cases):
    (case,) = cases
    return case


@pytest.mark.parametrize(
    ("command", "column", "titles"),
    [
        (HEIGHT, "name", "Standort der Antenne|Antennenstandort|Name der Funkstelle|funkst_name"),
        (HEIGHT, "ground_m", "Seehöhe des Standortes der Antenne (m)|Seehöhe des Antennenstandorts|funkst_seehoehe"),
        (HEIGHT, "ground_m", "Seehöhe (Höhe über NN) in m|Geländehöhe (Seehöhe)|8. Seehöhe (Höhe über NN) in m"),
        (HEIGHT, "height_m", "Höhe des Antennenschwerpunktes in m über Grund|Höhe des Antennenschwerpunktes (m)"),
        (HEIGHT, "height_m", "Höhe der Antenne über Grund (in m)|Antennenhöhe (Höhe über Grund)"),
        (HEIGHT, "power_w", "Gewünschte Senderausgangsleistung (W)|Bewilligte Sendeleistung|funkst_leistung_w"),
        (HEIGHT, "frequency_mhz", "Gewünschte Frequenz (in MHz)|Gewünschte Frequenz(en)|Gewünschte Sendefrequenz"),
        (HEIGHT, "loss_db", "Zusatzdämpfung (in dB)|Kabel- und Steckerdämpfung"),
        (COVERAGE, "erp_w", "Maximale Strahlungsleistung (ERP) in W (total)|ERP gesamt (W)|Gesamt-ERP [W]|ERP H+V (W)"),
        (COVERAGE, "azimuth_deg", "Azimut (in Grad)|Azimut der Hauptstrahlrichtung|Hauptstrahlrichtung der Antenne"),
        (COVERAGE, "beamwidth_deg", "Horizontaler Öffnungswinkel (in Grad)|Öffnungswinkel|Halbwertsbreite hor. (°)"),
        (
            COVERAGE,
            "beamwidth_deg",
            "3-dB-Öffnungswinkel|HPBW|Horizontal beamwidth (deg)|Half-power beam width|3dB-Breite",
        ),
        (COVERAGE, "beamwidth_deg", "Öffnungswinkel (-3 dB)|Horizontale Halbwertsbreite(n) in Grad|Öffnungswinkel H"),
        (COVERAGE, "beamwidth_v_deg", "Vertikaler Öffnungswinkel|Halbwertsbreite vert.|V beamwidth"),
        (COVERAGE, "front_to_back_db", "Vor-Rück-Verhältnis|V/R (dB)|F/B ratio|Front-to-back (dB)"),
    ],
)
def test_titles(command, column, titles):
    for title in titles.split("|"):
        values = only(table(title, "33", [column], command)).values
        assert values.get(column) == ("33" if column == "name" else 33), title


def test_the_antennas_own_height_above_the_sea_is_still_asked_about():
    assert "weder ihre Höhe über Grund" in said(table("Seehöhe der Antenne", "800"))


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("Geographische Koordinaten der Antenne", "47°11'56\"N 15°28'01\"O"),
        ("Koordinaten des Antennenstandortes (WGS84)", "47,1989 / 15,4669"),
        ("Geographische Koordinaten (Länge und Breite)", "015E28 01 47N11 56 WGS84"),
        ("Geographische Koordinaten (Länge und Breite)", "47N1156 015E2801"),
        ("funkst_ost;funkst_nord", "015E28 01;47N11 56"),
        ("Länge/Breite", "15.4669, 47.1989"),
        ("lon_lat", "[15.4669, 47.1989]"),
        ("LngLat", "15.4669 47.1989"),
        ("Position (longitude, latitude)", "15.4669,47.1989"),
        ("Koordinaten (Ost/Nord)", "15°28′01″ 47°11′56″"),
        ("Länge/Breite;", "15,4669;47,1989"),
        ("Breite/Länge", "47.1989, 15.4669"),
    ],
)
def test_positions(titles, cells):
    cases = table(titles, cells, ["lat", "lon"])
    assert {name: only(cases).values[name] for name in GRAZ} == approx({"lat": 47.1989, "lon": 15.4669}, abs=1e-4)
    assert said(cases) == ""


def test_a_title_with_the_longitude_first_yields_to_the_only_order_near_austria():
    cases = table("Länge und Breite", "47.1989, 15.4669", ["lat", "lon"])
    assert only(cases).values["lat"] == approx(47.1989) and "entgegen dem Titel" in said(cases)
    assert only(table("Länge/Breite", "2.35, 48.85", ["lat", "lon"])).values["lat"] == approx(48.85)


@pytest.mark.parametrize(
    ("titles", "cells", "coarse"),
    [
        ("lat;lon", "47°48'N;13°07'E", True),
        ("lat;lon", "47N48;013E07", True),
        ("lat;lon", "47 48;13°", True),
        ("Koordinaten", "N 47° 48′ O 13° 07′", True),
        ("Länge/Breite", "13°07' 47°48'", True),
        ("Breite (°);Min;Länge (°);Min", "47;48;13;7", True),
        ("Breite (MGI);Länge (MGI)", "47°48';13°07'", True),
        ("lat;lon", "47°48'00\";13°07'00\"", False),
        ("lat;lon", "47°48';13°07'12\"", False),
        ("lat;lon", "47°48,25';13°07'", False),
        ("lat;lon", "47;13", False),
    ],
)
def test_whole_minutes_are_too_coarse(titles, cells, coarse):
    cases = table(titles, cells, ["lat", "lon"])
    assert only(cases).record and ("1 km daneben liegen. Anlage 1 verlangt ±30 m" in said(cases)) == coarse


@pytest.mark.parametrize("cells", ["0;0", "0,000000;0,000000", "00N0000;000E0000", "0°0'0\";0°0'0\""])
def test_0_north_0_east_is_no_position(cells):
    assert "keine Position" in only(table("lat;lon", cells, ["lat", "lon"])).error


def test_an_azimuth_with_a_width_is_a_beam():
    cases = table("Öffnungswinkel", "66", command=COVERAGE)
    # The antenna points east, and half its width aside it has half the power.
    losses_db = [pattern_loss_db(only(cases).record, azimuth, 0) for azimuth in (90, 57, 123, 270)]
    assert (losses_db, said(cases)) == (approx([0, 3, 3, 20], abs=0.05), "")


@pytest.mark.parametrize(
    ("titles", "cells", "kind", "widths", "words"),
    [
        ("Öffnungswinkel", "±33°", "beam", (66, 50), ""),
        ("Öffnungswinkel;Vertikale Halbwertsbreite(n) in Grad +/-", "66;19,5", "beam", (66, 39), ""),
        ("Öffnungswinkel", "360", "omni", (360, 50), ""),
        ("Öffnungswinkel", "0", "omni", (360, 50), ""),
        ("Öffnungswinkel", "-", "omni", (60, 50), ""),
        ("Öffnungswinkel vertikal", "20", "beam", (360, 20), "Ohne horizontale"),
        ("Öffnungswinkel;pattern_h", "66;030EA10", "codes", (66, 50), "Nicht verwendet"),
        ("Art der Antenne", "Richtantenne", "omni", (60, 50), "„Richtantenne“ und wird nicht gelesen"),
    ],
)
def test_widths(titles, cells, kind, widths, words):
    cases = table(titles, cells, command=COVERAGE)
    antenna = only(cases).record
    assert (antenna.kind, (antenna.beamwidth_h_deg, antenna.beamwidth_v_deg)) == (kind, widths)
    assert words in said(cases) if words else not said(cases)


def test_a_beam_without_an_azimuth_follows_a_link_and_is_named_elsewhere():
    link = table("Öffnungswinkel Empfänger", "40", command=LINK)
    assert (only(link).record.tx.kind, only(link).record.rx.kind, said(link)) == ("omni", "beam", "")
    assert "Azimut fehlt" in said(table("Öffnungswinkel", "40", ["azimuth_deg"], COVERAGE))


def broadcast(titles, cells, frequency="101,3", **options):
    return table(f"{titles};Frequenz", f"{cells};{frequency}", ["erp_w", "frequency_mhz"], COVERAGE, **options)


@pytest.mark.parametrize("title", ["ERP", "E.R.P.", "Strahlungsleistung", "max. ERP", "ERP V"])
@pytest.mark.parametrize("frequency", ["94,2", "101300 kHz", "180,064", "522"])
def test_a_broadcast_erp_without_a_unit_is_asked_about(title, frequency):
    with pytest.raises(InputError, match="Die Einheit fehlt"):
        broadcast(title, "0,05", frequency)


@pytest.mark.parametrize(
    ("titles", "cells", "options", "erp_w"),
    [
        ("ERP", "2", {"frequency": "160"}, 2),
        ("erp_w", "2", {}, 2),
        ("ERP", "2 kW", {}, 2000),
        ("ERP;Einheit", "2;kW", {}, 2000),
        ("ERP", "2", {"assigned": {"ERP": "erp_w"}}, 2),
        ("ERP", "2", {"assigned": {"ERP": "erp_kw"}}, 2000),
        ("ERP", "20", {"assigned": {"ERP": "erp_dbw"}}, 100),
        ("ERP H (dBW);ERP V (dBW)", "20;10", {}, 110),
        ("erp_h_kw;erp_v_kw", "0;1,5", {}, 1500),
        ("Strahlungsleistung horizontal (W);Strahlungsleistung vertikal (W)", "5;-", {}, 5),
        ("ERP H (W);ERP V (W);ERP gesamt (W)", "5;5;9", {}, 9),
    ],
)
def test_erps(titles, cells, options, erp_w):
    assert only(broadcast(titles, cells, **options)).record.erp_w == approx(erp_w)


def test_the_result_has_one_column_for_the_sum_of_the_planes():
    run = ListRun(broadcast("ERP H (W);ERP V (W)", "5;6"), german=False)
    assert (run.header[0], next(run.rows(practice_terrain()))[0], run.header.count("erp_w")) == ("erp_w", 11, 1)


def test_the_only_plane_is_the_polarisation():
    assert only(broadcast("ERP H (W);ERP V (W)", ";5")).record.polarisation == "vertical"


@pytest.mark.parametrize("cell", ["M", "gemischt", "H/V", "mixed"])
def test_mixed_polarisation_is_computed_as_horizontal_and_says_so(cell):
    cases = table("Polarisation", cell, command=COVERAGE)
    assert only(cases).record.polarisation == "horizontal" and "gemischte Polarisation" in said(cases)


def test_36_values_count_from_north_in_a_file_or_in_the_cell(tmp_path):
    values = "Dämpfung " + " ".join(str(index) for index in range(36))
    (tmp_path / "blatt.txt").write_text(values)
    for cell in ("blatt.txt", values):
        cases = table("pattern_file", cell, command=COVERAGE, pattern_folder=tmp_path)
        assert pattern_loss_db(only(cases).record, 120, 0) == approx(12) and "drehen sie nicht" in said(cases)


def test_a_row_whose_erp_differs_from_its_36_values_says_so():
    rows = "lat;lon;height_m;frequency_mhz;erp_w;radius_km;model;ground_m;pattern_file\n" + "".join(
        f"47,5;13,25;20;100;{erp_w};5;table;900;{'20 ' * 36}\n" for erp_w in (100, 1000)
    )
    results = ListRun(CaseList(COVERAGE, rows.encode()), german=False).rows(practice_terrain())
    assert ["reicht bis 20,0" in row[-2] for row in results] == [False, True]
