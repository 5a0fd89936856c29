"""Every row of the shared index of files that are easily misread."""

import csv
import io
import os
from pathlib import Path

import pytest
from pytest import approx

from core.commands.cli import main

# Where the index asks for "the cause", the word that names it
CAUSES = {
    "empty-map.csv": "Gelände",
    "zero-fill.tif": "unbekannt",
    "alpha.tif": "unbekannt",
    "relief.tif": "Schummerung",
}


def index(folder=""):
    path = Path(os.environ.get("FUNKPLANER_SHARED", ""), "inputs", folder, "index.csv")
    return list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8")))) if path.exists() else [{"case": "none"}]


@pytest.fixture
def run(shared, tmp_path, monkeypatch, capsys):
    def run(command, table, terrain):
        """The status, the last row, and all messages."""
        monkeypatch.setenv("FUNKPLANER_TERRAIN", str(terrain or shared / "terrain" / "austria.tif"))
        status = main([command, str(table), *(["--out", str(tmp_path / "map.tif")] if command == "coverage" else [])])
        out, err = capsys.readouterr()
        rows = list(csv.DictReader(io.StringIO(out)))
        return status, rows[-1] if rows else {}, err + "".join(row["warnings"] + row["error"] for row in rows)

    return run


@pytest.mark.parametrize("case", index(), ids=lambda case: case["case"])
def test_the_value_is_right_or_a_message_names_the_cause(case, shared, run):
    folder = shared / "inputs"
    status, last, said = run(case["command"], folder / case["table"], case["terrain"] and folder / case["terrain"])
    right, word = is_right(last.get(case["column"]), case), case["or_a_message_that_names"]
    if word == "the cause":
        assert status and CAUSES[case["terrain"] or case["table"]] in said
    elif word:
        assert right or word.casefold() in said.casefold()
    else:
        assert right and status == 0, said
    if case["terrain"] == "clean.tif":
        assert said == ""


def is_right(value, case):
    if not value or not case["right_value"]:
        return False
    if not case["tolerance"]:
        return value == case["right_value"]
    return float(value) == approx(float(case["right_value"]), abs=float(case["tolerance"]))


@pytest.mark.parametrize("case", index("offices"), ids=lambda case: case["case"])
def test_an_office_s_file_gives_the_value_or_names_the_cause(case, shared, run):
    table = shared / "inputs" / "offices" / case["file"]
    terrain = table.with_suffix(".tif")
    status, last, said = run(case["command"], table, terrain if terrain.exists() else None)
    if word := case["or_a_message_that_names"]:
        assert is_right(last.get(case["column"]), case) or word.casefold() in said.casefold()
    else:
        assert is_right(last.get(case["column"]), case) and status == 0, said
