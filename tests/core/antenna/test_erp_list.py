"""A licence sheet's 36 values, however they are laid out."""

import io
import math
import random

import openpyxl
import pytest
from pytest import approx

from core.antenna.erp_list import ErpList, parse_erp_list
from core.antenna.files import read_pattern
from core.errors import InputError

VALUES = tuple(5 + index / 2 for index in range(36))
GERMAN = [str(value).replace(".", ",") for value in VALUES]
ANGLES = [str(10 * index) for index in range(36)]
LOSSES = [min(index, 36 - index) for index in range(36)]
PAIRS = list(zip(ANGLES, GERMAN, strict=True))


def blocks(size, *rows, gap=" "):
    """Each row is a label and its 36 cells."""
    return "\n".join(
        gap.join([label, *cells[start : start + size]]) for start in range(0, 36, size) for label, cells in rows
    )


def lines(pattern):
    return "\n".join(pattern.format(*pair) for pair in PAIRS)


SHEET = blocks(6, ("Grad", ANGLES), ("dBW H", []), ("dBW V", GERMAN))
LAYOUTS = {
    "blanks": " ".join(GERMAN),
    "semicolons": ";".join(GERMAN),
    "commas": ", ".join(GERMAN),
    "bare commas": ",".join(map(str, VALUES)),
    "one a line": "\r\n".join(GERMAN),
    "six a line": blocks(6, ("", GERMAN)),
    "as the page shows them": f"dBW: {' '.join(GERMAN)}",
    "pairs with units": lines("{}°\t{} dBW"),
    "pairs without gaps": lines("{}°: {}dBW"),
    "pairs under titles": "Azimut (°);E.R.P. (dBW)\n" + lines("{};{}"),
    "English CSV": "azimuth_deg,erp_dbw\n" + "\n".join(f"{10 * i},{value}" for i, value in enumerate(VALUES)),
    "quoted CSV": '"Grad","dBW"\n' + lines('"{}","{}"'),
    "an empty column for H": "Grad;H;V\n" + lines("{};;{}"),
    "dashes for V": "Grad\tH\tV\n" + lines("{}\t{}\t–"),
    "360° repeats 0°": lines("{} {}") + "\n360 5,0",
    "from 10° to 360°": "\n".join(f"{int(a) or 360} {v}" for a, v in PAIRS[1:] + PAIRS[:1]),
    "two columns of pairs": "\n".join(" ".join(PAIRS[i] + PAIRS[i + 18]) for i in range(18)),
    "two rows": blocks(36, ("", ANGLES), ("", GERMAN)),
    "blocks without labels": blocks(12, ("", ANGLES), ("", GERMAN)),
    "blocks of ten": blocks(10, ("Azimut", ANGLES), ("ERP [dBW]", GERMAN), gap=";"),
    "a sheet": SHEET,
    "a sheet in one line": SHEET.replace("\n", " "),
    "a sheet from a PDF": SHEET.replace(" ", "\n"),
    "a sheet for H": blocks(9, ("Grad", ANGLES), ("H", GERMAN), ("V", ["-"] * 36), gap="\t"),
    "a sheet among its other lines": (
        f"Sender MUSTER 2, 101,3 MHz, 100 W\n16 Strahlungsdiagramm bei Richtantenne (ERP)\n{SHEET}\n17 Gerätetype"
    ),
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_every_layout_gives_the_values_pasted_or_saved(text):
    assert parse_erp_list(text) == read_pattern(text.encode("cp1252"), "blatt.txt") == ErpList(VALUES)


def test_a_workbook_is_read():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Anlageblatt"])
    sheet = book.create_sheet("Diagramm")
    for row in (["Grad", *range(0, 360, 10)], ["dBW H"], ["dBW V", *VALUES]):
        sheet.append(row)
    book.save(file)
    assert read_pattern(file.getvalue(), "blatt.xlsx") == ErpList(VALUES)


@pytest.mark.parametrize(
    "text",
    [
        blocks(6, ("Grad", ANGLES), ("dBW H", GERMAN), ("dBW V", GERMAN)),
        blocks(36, ("H:", GERMAN), ("V:", GERMAN)),
        "Grad;ERP H;ERP V\n" + lines("{0};{1};{1}"),
        "H V\n" + lines("{1} {1}"),
    ],
)
def test_equal_planes_add_3_db(text):
    assert parse_erp_list(text).values_db == approx([value + 3.0103 for value in VALUES], abs=1e-3)


def test_random_planes_add_as_powers_in_blocks_of_any_size():
    rng = random.Random(36)
    for size in range(1, 37):
        h, v = ([round(rng.uniform(-20, 50), 1) for _ in range(36)] for _ in "hv")
        text = blocks(size, ("Grad", ANGLES), ("H", list(map(str, h))), ("V", list(map(str, v))))
        sums = [10 * math.log10(10 ** (a / 10) + 10 ** (b / 10)) for a, b in zip(h, v, strict=True)]
        assert parse_erp_list(text).values_db == approx(sums, abs=1e-3)


@pytest.mark.parametrize(("title", "cell"), [("ERP (W)", "100"), ("Leistung in kW", "0,1"), ("dBkW", "-10")])
def test_other_units_are_converted(title, cell):
    assert parse_erp_list(f"{title}\n" + f"{cell} " * 36).values_db == approx([20] * 36)


@pytest.mark.parametrize(("title", "sign"), [("Dämpfung (dB)", 1), ("Attenuation:", 1), ("Einzug", -1), ("dB", -1)])
def test_losses_count_down_from_the_main_direction(title, sign):
    found = parse_erp_list(f"{title}\n" + " ".join(str(sign * loss) for loss in LOSSES))
    assert found.relative and found.erp_dbw(30) == tuple(30 - loss for loss in LOSSES)


def test_values_from_0_are_erps_only_if_they_say_so():
    text = " ".join(map(str, LOSSES))
    assert parse_erp_list(f"dBW {text}") == parse_erp_list(f"ERP\n{text}") == ErpList(tuple(LOSSES))
    for doubtful in (text, f"dB {text}", "0,1" + text[1:].replace(" 1 ", " 1,0 ")):
        with pytest.raises(InputError, match="Dämpfung"):
            parse_erp_list(doubtful)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" ".join(GERMAN[1:]), "35"),
        (" ".join(GERMAN * 2), "72"),
        (" ".join(GERMAN).replace(" 9,5", " 9,S"), "„9,S“ ist keine Zahl"),
        (lines("{} {}").replace(" 9,5", " neun"), "„neun“ ist keine Zahl"),
        (SHEET.replace(" 9,5", ""), "35 zu 36"),
        (SHEET.replace("dBW H", "dBW H 3", 1), "1 und 36"),
        (SHEET.replace(" 350", " 340"), "0° bis 350°"),
        ("\n".join(f"{a} {v}" for a, v in PAIRS[:18]), "0° bis 350°"),
        (" ".join(["1", "0,5"] * 18), "relative Feldstärken"),
        ("Dämpfung in dBW\n" + " ".join(GERMAN), "Dämpfung und dBW"),
        ("80 " * 36, "70 dBW"),
    ],
)
def test_what_is_no_whole_list_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_erp_list(text)
