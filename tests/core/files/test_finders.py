import pytest

from core.errors import InputError
from core.files.finders import office_finders


@pytest.fixture
def finders(tmp_path, monkeypatch):
    def finders(content):
        (tmp_path / "finders.csv").write_text(content, encoding="utf-8")
        monkeypatch.setenv("FUNKPLANER_DIRECTION_FINDERS", str(tmp_path / "finders.csv"))
        return office_finders()

    return finders


def test_the_list_is_read_only_if_named(finders):
    assert office_finders() is None
    assert finders("Name;Breite;Länge\nP1;47,5;13,25\n") == [(47.5, 13.25)]


@pytest.mark.parametrize("rows", ["P1;47,5;13,25\nP2;47,987x;13\n", "P2;47,987x;13\n", ""])
def test_a_list_with_a_gap_is_no_list_and_gives_nothing_away(finders, rows):
    found = finders(f"Name;Breite;Länge\n{rows}")
    assert isinstance(found, InputError) and "987" not in str(found) and "P2" not in str(found)
