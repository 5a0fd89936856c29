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


def index():
    path = Path(os.environ.get("FUNKPLANER_SHARED", ""), "inputs", "index.csv")
    return list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8")))) if path.exists() else [{"case": "none"}]


@pytest.mark.parametrize("case", index(), ids=lambda case: case["case"])
def test_the_value_is_right_or_a_message_names_the_cause(case, shared, tmp_path, monkeypatch, capsys):
    folder = shared / "inputs"
    terrain = folder / case["terrain"] if case["terrain"] else shared / "terrain" / "austria.tif"
    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(terrain))
    options = ["--out", str(tmp_path / "map.tif")] if case["command"] == "coverage" else []
    status = main([case["command"], str(folder / case["table"]), *options])
    out, err = capsys.readouterr()
    rows = list(csv.DictReader(io.StringIO(out)))
    said = err + "".join(row["warnings"] + row["error"] for row in rows)
    value, word = rows and rows[-1].get(case["column"]), case["or_a_message_that_names"]
    right = bool(value) and float(value) == approx(float(case["right_value"]), abs=float(case["tolerance"]))
    if word == "the cause":
        assert status and CAUSES[case["terrain"] or case["table"]] in said
    elif word:
        assert right or word.casefold() in said.casefold()
    else:
        assert right and status == 0, said
    if case["terrain"] == "clean.tif":
        assert said == ""
