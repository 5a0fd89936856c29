import random

import pytest
from pytest import approx

from core.antenna.files import read_pattern
from core.antenna.pattern import pattern_of
from core.errors import InputError
from core.scenario import Antenna
from tests.support.patterns import msi, radio_mobile

RESAVED = {
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without mark": lambda text: text.encode("utf-16-be"),
    "cp1252": lambda text: text.encode("cp1252"),
    "marked utf-8": lambda text: text.encode("utf-8-sig"),
    "lower case": lambda text: text.lower().encode(),
    "upper case": lambda text: text.upper().encode(),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "decimal commas": lambda text: text.replace(".", ",").encode(),
}


def data(content):
    file = read_pattern(content, "a")
    return file.gain_dbd, file.horizontal, file.vertical


@pytest.mark.parametrize("text", [msi(), radio_mobile()], ids=["msi", "ant"])
def test_angles_run_clockwise_and_downwards(text):
    pattern = pattern_of(Antenna(kind="file", pattern_file=read_pattern(text.encode(), "a")))
    assert pattern.horizontal(30) == approx(10 ** (-3 / 20))
    assert pattern.horizontal(-30.5) == approx(10 ** (-6.1 / 20))
    assert [pattern.loss_db(0, -4), pattern.loss_db(0, 4)] == approx([0, 4], abs=1e-6)


@pytest.mark.parametrize("resave", RESAVED.values(), ids=RESAVED)
@pytest.mark.parametrize("text", [msi(), radio_mobile()], ids=["msi", "ant"])
def test_resaved_files_read_the_same(text, resave):
    assert data(resave(text)) == data(text.encode())


def test_real_files_read_however_they_are_saved(shared):
    paths = list((shared / "antennas").iterdir())
    assert len(paths) >= 8
    for path in paths:
        for resave in RESAVED.values():
            assert data(resave(path.read_text())) == data(path.read_bytes()), path.name


@pytest.mark.parametrize(
    ("line", "gain_dbd", "assumed"),
    [
        ("GAIN 7.85dBd", 7.85, 0),
        ("Gain 10 dBi", 7.85, 0),
        ("GAIN (dBi) 10", 7.85, 0),
        ("GAIN 7,85", 7.85, 1),
        ("", None, 0),
    ],
)
def test_gain(line, gain_dbd, assumed):
    file = read_pattern(msi(line).encode(), "a")
    assert (file.gain_dbd, file.gain_unit_assumed, file.frequency_mhz) == (gain_dbd, assumed, 450)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "leer"),
        ("Sehr geehrte Damen und Herren", "Zeile 1"),
        ("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "kein lesbarer Text"),
        (msi().partition("VERTICAL")[0], "Zeile 365.*VERTICAL"),
        (msi().partition("200.0")[0], "Zeile 205.*200 von 360"),
        (msi().replace("17.0 1.70", "17.0 nan"), "Zeile 23"),
        (msi().replace("17.0 1.70", "16.0 1.70"), "Zeile 23.*zweimal"),
        (msi("GAIN hoch"), "Zeile 3"),
        (msi().replace(".0 ", ".0 -"), "negative"),
        (msi() + msi(), "zweimal"),
        (radio_mobile() + "0\n", "Zeile 721"),
        (msi() + " " * 2**21, "2 MB"),
    ],
    ids=range(12),
)
def test_bad_files_are_refused_with_cause_and_line(text, cause):
    with pytest.raises(InputError, match=cause):
        read_pattern(text.encode(), "a")


@pytest.mark.parametrize("text", [msi(), radio_mobile()], ids=["msi", "ant"])
def test_a_file_cut_anywhere_before_its_last_line_is_refused(text):
    for length in random.Random(8).sample(range(len(text) - 12), 60):
        with pytest.raises(InputError):
            read_pattern(text[:length].encode(), "a")
