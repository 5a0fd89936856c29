"""Lists of other stations as they come, and that none of them clears a frequency by being misread."""

import csv
import io
import random

import pytest
from pytest import approx

from core.commands.cli import main
from core.commands.register import read_register, register_table, register_template
from core.errors import InputError
from core.files.spreadsheets import german_csv, write_plain_csv, xlsx
from core.interference.check import Compatibility
from tests.support.registers import entry
from tests.support.terrains import flat

USUAL = {"Name": "Mühle", "Breite": "47,51", "Länge": "13,5", "Antennenhöhe (m)": "20", "Aussendung": "11K0F3E"}
USUAL |= {"ERP (W)": "6"}
DEGREES = range(0, 360, 10)


def table(*rows):
    """A value of None takes its column away."""
    rows = [{title: cell for title, cell in (USUAL | row).items() if cell is not None} for row in rows]
    file = io.StringIO()
    csv.writer(file, delimiter=";").writerows([rows[0], *(row.values() for row in rows)])
    return file.getvalue().encode()


def read(*rows, **how):
    return read_register(table(*rows), "liste.csv", **how)


def tuning(found):
    return [(each.frequency_mhz, each.rx_frequency_mhz) for each in found.entries]


@pytest.mark.parametrize(
    ("cells", "frequencies_mhz"),
    [
        ({"Frequenz": "160,1"}, [(160.1, 160.1)]),
        ({"Sendefrequenz": "164,7", "Empfangsfrequenz": "160,1"}, [(164.7, 160.1)]),
        ({"Tx": "164,7", "Rx": "none"}, [(164.7, None)]),
        ({"f Tx (kHz)": "164700", "f Rx (kHz)": "160100"}, [(164.7, 160.1)]),
        ({"Ausgabe": "164,7", "Eingabe": "160,1", "CTCSS": "162,2"}, [(164.7, 160.1)]),
        ({"Sendefrequenz": "", "Empfangsfrequenz": "160,1", "ERP (W)": ""}, [(None, 160.1)]),
        ({"Frequenz": "164,7", "Ablage": "−4,6"}, [(164.7, 160.1)]),
        ({"Frequenz": "164,7", "Shift (kHz)": "-600"}, [(164.7, 164.1)]),
        ({"Frequenz": "164,7", "Offset": "+4600"}, [(164.7, 169.3)]),
        ({"Frequenz": "164,7", "Duplexabstand": "-4,6 MHz"}, [(164.7, 160.1)]),
        ({"Frequenz": "164,7", "Dup": "DUP-", "Offset": "4,6"}, [(164.7, 160.1)]),
        ({"Frequenz": "164,7", "": "+", "Ablage": "0,6"}, [(164.7, 165.3)]),
        ({"Frequenz": "164,7", "Duplex": "split", "Offset": "160,1"}, [(164.7, 160.1)]),
        ({"Frequenz": "164,7", "Duplex": "off", "Offset": "0,6"}, [(164.7, 164.7)]),
        ({"Frequenz": "164,7", "Offset": "160,1"}, [(164.7, 160.1)]),
        ({"Frequenz": "164,7", "Shift": "Minus", "Offset Frequency": "4,6"}, [(164.7, 160.1)]),
        ({"Output": "164,7", "Input": "160,1"}, [(164.7, 160.1)]),
        ({"Frequenz": "164,7", "Bemerkung": "seit 12.10.2019 auf 164,7; CTCSS 162,2"}, [(164.7, 164.7)]),
        ({"Frequenz": "164,7", "Ablage": "0"}, [(164.7, 164.7)]),
        ({"Frequenz": "160,1", "T/R": "T"}, [(160.1, None)]),
        ({"Frequenz": "160,1", "Tx/Rx": "R", "ERP (W)": ""}, [(None, 160.1)]),
        ({"Frequenz": "165,3; 160,1"}, [(165.3, 165.3), (160.1, 160.1)]),
        ({"Tx": "165,3 und 164,7", "Rx": "160,7 160,1"}, [(165.3, 160.7), (164.7, 160.1)]),
    ],
)
def test_frequencies(cells, frequencies_mhz):
    found = read(cells)
    assert (tuning(found), found.unreadable, found.questions) == (frequencies_mhz, [], [])


@pytest.mark.parametrize(
    ("cells", "known_mhz", "words"),
    [
        ({"Frequenz": "160,1/164,7"}, (), "mehrere Frequenzen"),
        ({"Frequenz": "160,1-160,2"}, (), "mehrere Frequenzen"),
        ({"Frequenz": "160,100; 125"}, (), "mehrere Frequenzen"),
        ({"Tx": "165,3; 164,7", "Rx": "160,1"}, (), "mehrere Frequenzen"),
        ({"Frequenz": "164,7", "Ablage": "4,6"}, (160.1, 169.3), "Vorzeichen"),
        ({"Frequenz": "164,7", "Bemerkung": "Eingabe 160,1 MHz"}, (160.1,), "weitere Frequenz"),
        ({"Frequenz": "164,7", "Notiz": "Shift -4,6"}, (160.1, 169.3), "weitere Frequenz"),
        ({"Frequenz": "164,7", "Shift": "-"}, (), "keine Empfangsfrequenz"),
        ({"Tx": "164,7", "Rx": "?"}, (), "keine Zahl"),
        ({"Frequenz": ""}, (), "Frequenz fehlt"),
        ({"Frequenz": "160,1", "ERP (W)": ""}, (160.1,), "E.R.P."),
        ({"Frequenz": "160,1", "Breite": "0", "Länge": "0"}, (160.1,), "keine Position"),
        ({"Frequenz": "160,1", "Breite": "13,5", "Länge": "47,51"}, (160.1,), "vertauscht"),
        ({"Frequenz": "160,1", "radius_km": "3", "Einsatzradius": "4"}, (160.1,), "entweder"),
        ({"Frequenz": "160,1", "pattern_h": "999XX99", "Azimut": "9"}, (160.1,), "XX"),
    ],
)
def test_what_is_known_of_an_unreadable_row(cells, known_mhz, words):
    (row,) = read(cells).unreadable
    assert row.frequencies_mhz == known_mhz and words in row.reason


@pytest.mark.parametrize(
    ("cells", "words", "answer"),
    [
        ({"Radius (km)": "5"}, "Einsatzgebiet", {"Radius (km)": "service_radius_km"}),
        ({"Rx": "164,7", "Kanal": "3"}, "Funkgerät", {"Rx": "rx_frequency_mhz"}),
        ({"Zweite": "164,7"}, "weitere Frequenz", {"Zweite": "rx_frequency_mhz"}),
        ({"Einsatzgebiet": "20 km"}, "Umkreis", {"Einsatzgebiet": "radius_km"}),
        ({"Betriebsart": "Semi-Duplex"}, "nennt Duplex", {"Betriebsart": ""}),
        ({"Diff": "-4,6"}, "Ablage", {"Diff": ""}),
        ({str(deg): str(deg // 40) for deg in DEGREES}, "Dämpfungen oder", {"0": "first_loss"}),
    ],
)
def test_a_doubtful_column_is_a_question_until_it_is_assigned(cells, words, answer):
    asked, answered = (read({"Tx": "160,1"} | cells, assigned=assigned) for assigned in ({}, answer))
    assert words in " ".join(asked.questions) and not answered.questions and asked.identity != answered.identity


def test_emissions_spacings_and_values_for_all_rows():
    spaced = ({"Frequenz": "160", "Aussendung": None, "Raster": khz} for khz in ("6,25", "12,5", "20", "25", "30"))
    assert [each.emission for each in read(*spaced).entries] == ["4K00", "11K0", "14K0", "16K0", ""]
    wide = read({"Frequenz": "160", "Aussendung": "500MF9W"})
    assert wide.entries[0].emission == "" and "500M" in wide.notes[0]
    bare = {"Frequenz": "160", "Aussendung": None, "Antennenhöhe (m)": None}
    with pytest.raises(InputError, match="Höhe über Grund"):
        read(bare)
    stated = read(bare, for_all={"height_m": "12,5", "emission": "16K0F3E"})
    assert (stated.entries[0].height_m, stated.entries[0].emission, len(stated.assumptions)) == (12.5, "16K0F3E", 2)
    assert read({"Frequenz": "160"}, for_all={"height_m": "99"}).entries[0].height_m == 20


def test_planes_add_up_and_36_columns_are_a_pattern():
    (mixed,) = read({"Frequenz": "98", "ERP (W)": None, "ERP H (kW)": "1", "ERP V (kW)": "0,5", "Pol": "M"}).entries
    assert (mixed.erp_w, mixed.polarisation) == (1500, "mixed")
    (losses,) = read({"Frequenz": "160"} | {f"Dämpfung {deg}°": str(deg // 40) for deg in DEGREES}).entries
    assert (losses.erp_w, losses.antenna.erp_list_dbw[9]) == (6, -2)
    planes = {f"ERP {plane} {deg}": "20" if deg else "30" for plane in "HV" for deg in DEGREES}
    (summed,) = read({"Frequenz": "98", "ERP (W)": None} | planes).entries
    assert summed.erp_w == approx(2000) and summed.antenna.erp_list_dbw[1] == approx(23.01, abs=0.01)


def test_a_pattern_without_its_azimuth_counts_as_round():
    (found,) = read({"Frequenz": "160", "pattern_h": "030EA10"}).entries
    assert found.antenna is None and "Azimut" in found.remarks[0]


def test_the_template_and_the_commands_own_output_read_back():
    found = read_register(xlsx(register_template()), "")
    assert (tuning(found), found.questions, found.notes) == ([(164.7, 160.1), (457.45, 457.45)], [], [])
    assert found.entries[0].shared and found.entries[0].service_radius_km == 10 and found.entries[1].antenna
    write_plain_csv(register_table(found, german=False), plain := io.StringIO())
    for content in (plain.getvalue().encode(), german_csv(register_table(found, german=True))):
        again = read_register(content, "")
        assert (again.entries, again.questions) == (found.entries, [])


def record(**changes):
    """By the position from 1."""
    fields = {
        1: "  164700.00K",
        20: "1",
        29: "Mühle",
        52: "013e300047N3036",
        76: "  11K0F3E",
        85: "  12.1I 90.0- 5.0 H",
    }
    fields |= {104: " 5.1  20030EA10", 126: "  160.10000M", 205: "AUT26000001"}
    text = [" "] * 219
    for first, value in (fields | {int(at[1:]): value for at, value in changes.items()}).items():
        text[first - 1 : first - 1 + len(value)] = value
    return "".join(text)


@pytest.mark.parametrize(("joint", "encoding"), [("", "latin-1"), ("\r\n", "latin-1"), ("\n", "utf-8"), ("", "utf-8")])
def test_an_exchange_file(joint, encoding):
    records = [f"{'000009':>192}".ljust(219), record(), record(_126=" " * 12), record(_108="  ? ")]
    found = read_register(joint.join(records).encode(encoding), "")
    first, second = found.entries
    assert (first.name, first.network, first.point, first.continuous) == ("Mühle", "AUT26000001", (47.51, 13.5), True)
    assert (first.erp_w, first.gain_dbd, first.antenna.elevation_deg) == approx((10, 3, -5))
    assert tuning(found) == [(164.7, 160.1), (164.7, None)] and second.polarisation == "horizontal"
    assert [row.frequencies_mhz for row in found.unreadable] == [(164.7, 160.1)] and "nennt 9" in found.notes[0]


def test_too_many_rows_and_none_are_refused():
    for content in ((record() * 100_002).encode("latin-1"), table({"Frequenz": "160"}) + b"x;1\n" * 100_200):
        with pytest.raises(InputError, match="100 000"):
            read_register(content, "")
    with pytest.raises(InputError, match="keine Einträge"):
        read_register(b"lat,lon,height_m,frequency_mhz\n", "")


def damaged(rng, line):
    """A cell is spoilt, or the line is cut, or gains or loses a delimiter."""
    cells, at = line.split(";"), rng.randrange(line.count(";") + 1)
    junk = rng.choice(["?", "n/a", "#WERT!", "1,2,3", '"', "12 34x", "9" * 12, "-9999", "=A1"])
    kinds = [*cells[:at], junk, *cells[at + 1 :]], cells[: max(1, at)], [*cells[:at], "", *cells[at:]]
    return ";".join(rng.choice([*kinds, kinds[0], cells[:at] + cells[at + 1 :]]))


@pytest.mark.parametrize(
    "cells",
    [
        {"Frequenz": "160,1"},
        {"Tx": "164,7", "Rx": "160,1", "Gewinn (dBd)": "3"},
        {"Frequenz": "164,7", "Duplex": "-", "Ablage": "4,6"},
        {"Breite": "47,9", "Frequenz": "160,1", "ERP (W)": "0,001", "Einsatzradius": "45", "Status": "geplant"},
    ],
)
def test_damaging_a_row_never_clears_its_frequency(cells):
    terrain, rng = flat(), random.Random(5)
    header, line = table(cells).decode().splitlines()
    other = line.replace("160,1", "170,1").replace("164,7", "174,7")

    def answer(row):
        found = read_register("\n".join([header, other, row, other]).encode(), "")
        return Compatibility([entry(erp_w=0.001)], found, terrain).answer.standing.answer

    assert answer(line) == "no" and answer(other) == "yes"
    for row in {damaged(rng, line) for _ in range(60)}:
        assert answer(row) in ("no", "open"), row


def printed(capsys, *arguments):
    status = main(list(map(str, arguments)))
    out, err = capsys.readouterr()
    return status, list(csv.DictReader(io.StringIO(out))), err


def test_every_record_of_itus_samples_is_read(shared, capsys):
    files = sorted((shared / "registers").glob("*.txt"))
    assert files
    for path in files:
        status, rows, _ = printed(capsys, "register", path)
        assert status == 0 and len(rows) == path.stat().st_size // 219 - 1 and all(row["emission"] for row in rows)


def test_the_shared_lists_of_neighbours(shared, monkeypatch, capsys):
    folder = shared / "inputs" / "neighbours"
    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(shared / "terrain" / "austria.tif"))
    for case in csv.DictReader(io.StringIO((folder / "index.csv").read_text(encoding="utf-8"))):
        _, (*_, row), _ = printed(capsys, case["command"], folder / case["file"])
        if case["column"]:
            assert row[case["column"]] == case["right_value"], case
        else:
            assert case["or_a_message_that_names"] in row["warnings"], case


def test_the_commands_say_what_is_missing(office, monkeypatch, tmp_path, capsys):
    monkeypatch.delenv("FUNKPLANER_REGISTER", raising=False)
    own, usual = tmp_path / "eigen.csv", "47.5,13.5,20,160.1"
    (tmp_path / "r.csv").write_bytes(table({"Frequenz": "160,1", "Antennenhöhe (m)": None}))
    lines = [f"{usual},11K0F3E,6,", f"{usual},11K0F3E,6,r.csv", f"{usual},F3E,6,r.csv", f"{usual},11K0F3E,,r.csv"]
    own.write_text("\n".join(["lat,lon,height_m,frequency_mhz,emission,erp_w,register_file", *lines]))
    status, rows, _ = printed(capsys, "compatibility", own)
    causes = "FUNKPLANER_REGISTER", "Höhe über Grund", "Bandbreite", "E.R.P."
    assert status == 1 and all(cause in row["error"] for cause, row in zip(causes, rows, strict=True))
    status, (row,), _ = printed(capsys, "register", tmp_path / "r.csv", "--all", "height_m=15")
    assert status == 0 and float(row["height_m"]) == 15 and "angenommen" in row["warnings"]
