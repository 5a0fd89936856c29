"""One lopsided, tilted antenna, written in every format."""

import csv
import io
import random
from contextlib import suppress

import openpyxl
import pytest
from pytest import approx

from core.antenna.files import read_pattern, read_pattern_file
from core.antenna.pattern import antenna_warnings, direction_warnings, pattern_of
from core.errors import InputError
from core.height.notes import station_warnings
from core.link import compute_link
from core.scenario import Antenna, HeightScenario, PatternCut
from tests.support.patterns import adf, atoll, edx, msi, radio_mobile, splat_az, splat_el
from tests.support.terrains import flat, link_north


def first_lines(text, count):
    return "\n".join(text.split("\n")[:count]) + "\n"


def antenna(text, elevation=None, **aim):
    file = read_pattern(text.encode(), "a", elevation=elevation and elevation.encode())
    return Antenna(kind="file", pattern_file=file, gain_dbd=file.gain_dbd or 0, **aim)


WHOLE = {
    "Radio Mobile 540": (first_lines(radio_mobile(), 540), None, None),
    "Radio Mobile 541": (first_lines(radio_mobile(), 541).replace(".", ","), None, None),
    "SPLAT!": (splat_az(), splat_el(), None),
    "SPLAT! with comments": (splat_az().replace("\n", " ; Drehung\n", 1), "; a\n" + splat_el(), None),
    "SPLAT! from Excel": (*(t.replace(" ", ";").replace(".", ",") for t in (splat_az(), splat_el())), None),
    **{units: (adf(units), None, 7.85) for units in ("DBI/DBR", "DBD/DBD", "DBD/DBI", "DBI/LIN")},
    "NSMA": (adf().replace(":,H", ":,AZ").replace("PATCUT:,V", "patcut:,el").replace("0,\n", "0,12.5\n"), None, 7.85),
    "EDX": (edx(), None, 7.85),
    "EDX, saved by a spreadsheet": (edx().replace("'Prüf, 1'", "Prüf'").replace(", ", ","), None, 7.85),
    "TIA, with a tolerance and units": (adf().replace(":,10", ":,10.0,0.5").replace(":,450", ":,450 MHz"), None, 7.85),
    "EDX, linear with spaces": (edx(linear=True, slices=(0,)).replace(", ", " "), None, 7.85),
    "Atoll": (atoll(), None, 7.85),
    "Atoll with tabs and commas": (atoll(delimiter="\t").replace(".", ","), None, 7.85),
    "Atoll as CSV": (atoll(delimiter=","), None, 7.85),
}


@pytest.mark.parametrize(("text", "elevation", "gain_dbd"), WHOLE.values(), ids=WHOLE)
def test_every_format_gives_the_same_antenna_without_a_warning(text, elevation, gain_dbd):
    read = antenna(text, elevation)
    pattern = pattern_of(read)
    assert pattern.horizontal([30, -30, 180]) == approx([10 ** (-loss / 20) for loss in (3, 6, 18)], rel=1e-3)
    assert [pattern.loss_db(0, up) for up in (-4, 4, -24)] == approx([0, 4, 10], abs=0.01)
    assert pattern.loss_db(180, 0) == approx(18, abs=0.01)
    assert read.pattern_file.gain_dbd == gain_dbd
    assert antenna_warnings(read, 450) == []


@pytest.mark.parametrize("text", [first_lines(radio_mobile(), 360), splat_az(), edx(slices=())], ids=range(3))
def test_a_file_without_a_vertical_cut_says_so(text):
    read = antenna(text)
    assert [pattern_of(read).loss_db(*way) for way in ((65, 0), (0, -30))] == approx([6.5, 0], abs=0.01)
    assert ["keinen Vertikalschnitt" in warning for warning in antenna_warnings(read)] == [True]


def test_splat_s_mounting_adds_to_the_aim():
    turned = antenna(splat_az(100), splat_el(3, 100), azimuth_deg=20)
    assert pattern_of(turned).loss_db(120, -7) == approx(0, abs=0.01)
    assert ["um 100° und senkt sie um 3°" in warning for warning in antenna_warnings(turned)] == [True]
    sideways = pattern_of(antenna(splat_az(100), splat_el(3, 130)))
    assert sideways.loss_db(130, -3) == approx(3 + 2, abs=0.3)
    assert pattern_of(antenna(splat_az(100), splat_el(0, 130))).loss_db(100, -4) == approx(0, abs=0.01)


def test_a_direction_beyond_the_file_s_values_is_named():
    read = antenna(splat_az(), splat_el())
    assert pattern_of(read).loss_db(0, 25) == approx(7, abs=0.01)
    assert "25° über" in direction_warnings(read, pattern_of(read), 0, 25)[0]
    assert not direction_warnings(read, pattern_of(read, 0, 20), 0, 25)
    assert "von −39° bis 10°" in antenna_warnings(antenna(splat_az(), first_lines(splat_el(), 51)))[0]


def test_files_on_disk(tmp_path):
    for name, text in {"a.AZ": splat_az(), "a.EL": splat_el(), "t.txt": atoll(["A", "B #2"])}.items():
        (tmp_path / name).write_text(text)
    assert read_pattern_file(tmp_path / "a.AZ") == read_pattern_file(tmp_path / "a.EL")
    assert read_pattern_file(tmp_path / "a.AZ").known_elevations_deg == (-90, 10)
    assert read_pattern_file(tmp_path / "t.txt#B #2").gain_dbd == 8.85
    for name, cause in {"t.txt": "2 Antennen.*t.txt#A", "t.txt#C": "keine Antenne", "a.AZ#A": "keine Atoll"}.items():
        with pytest.raises(InputError, match=cause):
            read_pattern_file(tmp_path / name)


def test_what_is_left_unused_is_named():
    assert "für 450\xa0MHz" in antenna_warnings(antenna(adf(frequencies=(400, 450, 470))))[0]
    assert "Azimut 0° und 180°" in antenna_warnings(antenna(edx(slices=(0, 90, 180))))[0]


REFUSED = [
    (first_lines(splat_az(), 340), None, "endet vor 360"),
    (splat_az().replace(" 0.", " -0."), None, "zwischen 0 und 1"),
    (splat_az(), splat_el().partition("\n")[2], ".el-Datei, Zeile 1.*Absenkung"),
    (splat_el(), None, "zuerst die zugehörige .az"),
    (radio_mobile().replace("-", ""), None, "wohl Dämpfungen"),
    (adf().replace(",-", ","), None, "wohl Dämpfungen"),
    (adf().replace("DBI/DBR", "DB"), None, "GUNITS"),
    (adf().replace("17,-1.70,\n", ""), None, "359 statt 360"),
    (adf().replace(".", ","), None, "kein Paar"),
    (adf().replace("V/V", "V/H"), None, "kopolaren"),
    (first_lines(adf(), 700), None, "ENDFIL"),
    (adf() + adf(), None, "eine Datei"),
    (first_lines(edx(), 300), None, "999"),
    (first_lines(edx(), 600), None, "2 Schnitte zu 181"),
    (edx().replace("10.0, 2", "10.0, 3"), None, "1 .* oder 2"),
    (atoll()[:-900], None, "unvollständig"),
    (atoll().replace(";10.0;", ";hoch;"), None, "kein Gewinn"),
    ("PK\x03\x04", None, "als Text speichern"),
]


@pytest.mark.parametrize(("text", "elevation", "cause"), REFUSED, ids=range(len(REFUSED)))
def test_what_is_not_certain_is_refused(text, elevation, cause):
    with pytest.raises(InputError, match=cause):
        antenna(text, elevation)


def test_damage_is_read_or_refused():
    rng = random.Random(3)
    for text, elevation, _ in list(WHOLE.values()) * 8:
        at = rng.randrange(rng.choice([60, len(text)]))
        damaged = text[:at] + rng.choice(["", "\n", "9e99", '"', ";", "-"]) + text[at + rng.randrange(9) :]
        with suppress(InputError):
            assert 0 <= pattern_of(antenna(damaged, elevation)).loss_db(20, 0) <= 40


@pytest.mark.parametrize(
    ("cut", "shift_deg", "words"),
    [
        ("vertical", -94, "vertikale Maximum der Diagrammdatei liegt 90° über"),
        ("vertical", -10, "6° über"),
        ("vertical", 176, "liegt hinten."),
        ("vertical", 86, "90° unter"),
        ("horizontal", 180, "hinten, bei 180°"),
        ("horizontal", 90, "seitlich"),
    ],
)
def test_a_peak_up_or_behind_gets_a_warning(cut, shift_deg, words):
    read = antenna(msi())
    old = getattr(read.pattern_file, cut)
    new = PatternCut(angles_deg=old.angles_deg, losses_db=[old.losses_db[(a - shift_deg) % 360] for a in range(360)])
    [warning] = antenna_warnings(read.replace(pattern_file=read.pattern_file.replace(**{cut: new})))
    assert words in warning


def test_makers_files_raise_no_doubt_and_planners_cases_come_out(shared):
    for path in (shared / "antennas").iterdir():
        assert not [w for w in antenna_warnings(antenna(path.read_text())) if "Gewinn" not in w], path.name
    for name in ("version1.ant", "splat.az", "tia.adf"):
        read = Antenna(kind="file", pattern_file=read_pattern_file(shared / "inputs" / name))
        assert pattern_of(read).loss_db(65, 0) == approx(12, abs=0.2)
    assert "vertikal" in antenna_warnings(antenna((shared / "inputs/turned.msi").read_text()))[0]


def test_a_typed_front_to_back_ratio_is_delivered_or_named():
    rng = random.Random(6)
    for width_deg in (140, 160, 190, 240):
        beam = Antenna(kind="beam", beamwidth_h_deg=width_deg, front_to_back_db=20)
        assert pattern_of(beam).loss_db([180, width_deg / 2], 0) == approx([20, 3], abs=0.02)
    for _ in range(200):
        widths = {"beamwidth_h_deg": rng.uniform(2, 359), "beamwidth_v_deg": rng.uniform(2, 180)}
        beam = Antenna(kind="beam", front_to_back_db=rng.uniform(3.5, 50), **widths)
        used_db = float(pattern_of(beam).loss_db(180, 0))
        named = [f"von {used_db:.1f}".replace(".", ",") in warning for warning in antenna_warnings(beam)]
        assert named == ([True] if abs(used_db - beam.front_to_back_db) >= 1 else [])


def test_atoll_s_table_in_a_workbook():
    def saved(*texts):
        book, file = openpyxl.Workbook(), io.BytesIO()
        for text in texts:
            sheet = book.create_sheet()
            for row in csv.reader(io.StringIO(text), delimiter=";"):
                sheet.append(row)
        book.save(file)
        return file.getvalue()

    text = atoll(("A", "B"))
    assert read_pattern(saved("Deckblatt", text), "a.xlsx", entry="B") == read_pattern(
        text.encode(), "a.txt", entry="B"
    )
    for content, cause in ((saved("Deckblatt"), "Pattern"), (saved(text, text), "beide"), (saved(text)[:-30], "XLSX")):
        with pytest.raises(InputError, match=cause):
            read_pattern(content, "a.xlsx")


@pytest.mark.parametrize(("elevation_deg", "named"), [(0, False), (-20, True)])
def test_links_and_base_stations_name_a_direction_beyond_the_file(elevation_deg, named):
    file = read_pattern(splat_az().encode(), "a.az", elevation=splat_el().encode())
    link = link_north(tx={"kind": "file", "pattern_file": file, "azimuth_deg": 0, "elevation_deg": elevation_deg})
    station = HeightScenario(tx=link.tx, frequency_mhz=450, direction_deg=0)
    for warnings in (compute_link(link, flat()).warnings, station_warnings(station, flat(), None)):
        assert any("keine Werte" in warning for warning in warnings) == named
