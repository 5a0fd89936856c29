import csv
import io

import numpy as np
import openpyxl
import pytest
import rasterio
from pytest import approx

from core.commands.cli import main
from tests.support.terrains import hgt

KATHREIN = "Akt;service;power_w;gain_dbd;height_m;distance_km;field_dbuv_m\nÄ 1;fm_stereo;5000;8,0;100;40;alt\n"
HEIGHT = "lat,lon,height_m,azimuth_deg,distance_km,frequency_mhz\n47.5,13.5,30,0,5,100\n"


@pytest.fixture
def run(tmp_path, capsys):
    def run(command, table, *options):
        (tmp_path / "table.csv").write_text(table, encoding="utf-8")
        status = main([command, str(tmp_path / "table.csv"), *map(str, options)])
        out, err = capsys.readouterr()
        return status, list(csv.DictReader(io.StringIO(out))), err

    return run


@pytest.fixture
def flat_file(tmp_path, monkeypatch):
    (tmp_path / "N47E013.hgt").write_bytes(hgt(lambda lat, lon: 500, 47, 13))
    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(tmp_path / "N47E013.hgt"))


def test_columns_pass_through_and_a_result_replaces_its_namesake(run):
    status, (row,), _ = run("broadcast", KATHREIN)
    assert (status, row["Akt"], float(row["gain_dbd"]), row["error"]) == (0, "Ä 1", 8, "")
    assert float(row["field_dbuv_m"]) == approx(64.85, abs=0.005)
    assert list(row)[-2:] == ["warnings", "error"]


def test_a_bad_row_gives_status_1_and_empty_results(run):
    status, rows, _ = run("broadcast", KATHREIN + "2;fm_stereo;nan;8;100;40;alt\n")
    assert (status, [bool(row["field_dbuv_m"]) for row in rows]) == (1, [True, False])
    assert rows[1]["error"].startswith("Zeile 3: power_w")


def test_an_unreadable_table_gives_one_line_and_status_2(run, tmp_path, capsys):
    status, rows, err = run("link", KATHREIN)
    assert (status, rows, err.count("\n")) == (2, [], 1)
    assert main(["curves", str(tmp_path)]) == main(["curves", str(tmp_path / "none.csv")]) == 2


def test_a_command_never_falls_back_to_the_practice_terrain(run):
    status, rows, err = run("height", HEIGHT.replace("13.5", "-20"))
    assert (status, rows) == (2, []) and "FUNKPLANER_TERRAIN" in err


def test_what_does_not_apply_is_empty(run, flat_file):
    _, (row,), _ = run("height", HEIGHT)
    assert (row["effective_height_m"], row["roughness_m"], row["max_erp_dbw"]) == ("30.0000", "", "")


def test_out_writes_a_workbook_and_spares_the_input(run, tmp_path):
    assert run("broadcast", KATHREIN, "--out", tmp_path / "a.xlsx")[0] == 0
    assert openpyxl.load_workbook(tmp_path / "a.xlsx").active["B2"].value == "UKW Stereo"
    assert run("broadcast", KATHREIN, "--out", tmp_path / "table.csv")[0] == 2


def test_coverage_writes_the_strongest_of_the_good_rows(run, flat_file, tmp_path):
    rows = [f"{site},300,100,1000,5,diffraction" for site in ("47.5,13.5", "47.5,13.56", "10,10")]
    table = "\n".join(["lat,lon,height_m,frequency_mhz,erp_w,radius_km,model", *rows])
    status, printed, _ = run("coverage", table, "--out", tmp_path / "map.tif")
    assert (status, [bool(row["error"]) for row in printed]) == (1, [False, False, True])
    with rasterio.open(tmp_path / "map.tif") as dataset:
        assert dataset.dtypes == ("float32",) and "nur 2 von 3" in dataset.tags()["warnings"]
        assert (dataset.read(1) > 106.9).sum() * (0.0995**2) == approx(2 * np.pi, rel=0.05)  # two circles of 1 km


def test_unread_numbers_are_named_and_a_column_is_assigned(run):
    table = KATHREIN.replace("power_w", "Träger (kW)").replace("5000", "5").replace("Ä 1", "17")
    status, _, err = run("broadcast", table)
    assert (status, err.count("\n")) == (2, 1) and "„Träger (kW)“" in err and "--column" in err
    status, (row,), err = run("broadcast", table, "--column", "Träger (kW)=power_w")
    assert (status, float(row["power_w"]), row["warnings"]) == (0, 5000, "")
    assert err == "Die Spalte „Akt“ enthält Zahlen und wird nicht gelesen.\n"
    assert run("broadcast", KATHREIN)[2] == "" and "keine Blätter" in run("broadcast", KATHREIN, "--sheet", "A")[2]
