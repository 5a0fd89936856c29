import io

import openpyxl
import pytest

from core.files.finders import office_finders
from core.procedure import UnsureFinders
from tests.core.files.test_geodata import collection, feature

HEADER, SURE = "Name;Breite;Länge\n", "P1;47,5;13,25\n"
POINT = feature("Point", [13.25, 47.5])


@pytest.fixture
def finders(tmp_path, monkeypatch):
    def finders(content):
        (tmp_path / "finders").write_bytes(content.encode() if isinstance(content, str) else content)
        monkeypatch.setenv("FUNKPLANER_DIRECTION_FINDERS", str(tmp_path / "finders"))
        return office_finders()

    return finders


def with_second_sheet(*rows):
    book = openpyxl.Workbook()
    for sheet, lines in (
        (book.active, [HEADER.strip().split(";"), ["P1", 47.5, 13.25]]),
        (book.create_sheet("Geheim"), rows),
    ):
        for line in lines:
            sheet.append(line)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def test_the_list_is_read_only_if_named(finders):
    assert office_finders() is None
    assert finders(HEADER + SURE) == [(47.5, 13.25)]


def test_a_sheet_of_notes_is_no_doubt(finders):
    assert finders(with_second_sheet(["Stand", "12.03.2026"], ["GZ 2026-0.123.456"])) == [(47.5, 13.25)]


DOUBTS = {
    "typo": (f"{HEADER}{SURE}Geheim;47,987x;13", "fehlt ein lesbarer"),
    "no position": (f"{HEADER}{SURE}Geheim;;", "fehlt ein lesbarer"),
    "0° 0°": (f"{HEADER}{SURE}Geheim;0;0", "fehlt ein lesbarer"),
    "swapped": (f"{HEADER}{SURE}Geheim;13,987;47,5", "vertauscht"),
    "a lost digit": (f"{HEADER}{SURE}Geheim;4,987;13,5", "außerhalb"),
    "whole minutes": (f"{HEADER}{SURE}Geheim;47°48'N;13°07'E", "ungenau"),
    "above the header": (f"Geheim;47,987;13,123\n{HEADER}{SURE}", "Kopfzeile"),
    "second sheet": (with_second_sheet(["Name", "Breite", "Länge"], ["Geheim", 47.987, 13.5]), "Blatt"),
    "in one column": (with_second_sheet(["Name", "Koordinaten"], ["Geheim", "47°11′56″N 15°28′01″O"]), "Blatt"),
    "without titles": (with_second_sheet(["Geheim", 47.987, 13.123]), "Blatt"),
    "polygon": (collection(POINT, feature("Polygon", [[[13, 47], [13.1, 47], [13, 47.987]]])), "Flächen"),
    "no geometry": (collection(POINT, feature("Point", [], name="Geheim")), "fehlt ein lesbarer"),
    "point at 0° 0°": (collection(POINT, feature("Point", [0, 0], name="Geheim")), "fehlt ein lesbarer"),
    "swapped point": (collection(POINT, feature("Point", [47.987, 13.5], name="Geheim")), "vertauscht"),
}


@pytest.mark.parametrize(("content", "cause"), DOUBTS.values(), ids=DOUBTS)
def test_a_doubt_has_its_cause_and_gives_nothing_away(finders, content, cause):
    found = finders(content)
    assert found.sure == ((47.5, 13.25),) and cause in found.cause
    assert "987" not in found.cause and "Geheim" not in found.cause


@pytest.mark.parametrize("rows", ["Geheim;47,987x;13\n", ""])
def test_a_list_without_a_finder_is_no_list(finders, rows):
    found = finders(HEADER + rows)
    assert isinstance(found, UnsureFinders) and not found.sure and "987" not in found.cause
