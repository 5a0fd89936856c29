import csv
import io

from core.commands.cli import main
from tests.core.files.test_geodata import collection, feature


def run(content, folder, capsys):
    (folder / "liste").write_bytes(content)
    status = main(["sites", str(folder / "liste")])
    out, err = capsys.readouterr()
    return status, list(csv.DictReader(io.StringIO(out))), err


def test_each_row_of_a_table_comes_back_in_order(tmp_path, capsys):
    table = "Name;Breite;Länge\nA;47,25;15,5\nLager;0;0\nB;47°48'N;13°06'E\n"
    status, rows, _ = run(table.encode(), tmp_path, capsys)
    assert [(row["name"], row["lat"], row["lon"]) for row in rows] == [
        ("A", "47.2500", "15.5000"),
        ("Lager", "", ""),
        ("B", "47.8000", "13.1000"),
    ]
    assert status == 1 and "keine Position" in rows[1]["error"] and "30 m" in rows[2]["warnings"]


def test_an_object_that_is_left_out_is_named_on_standard_error(tmp_path, capsys):
    content = collection(feature("Point", [15.5, 47.25], name="A"), feature("Point", [], name="Lager"))
    status, rows, err = run(content, tmp_path, capsys)
    assert (status, [row["name"] for row in rows]) == (0, ["A"]) and "„Lager“" in err


def test_an_unreadable_list_gives_one_line(tmp_path, capsys):
    status, rows, err = run(b"Name;Ort\nA;B", tmp_path, capsys)
    assert (status, rows, err.count("\n")) == (2, [], 1) and "Kopfzeile" in err
