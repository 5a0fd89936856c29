"""The `p1812` command, and P.1812's columns in `coverage`."""

import csv
import io
import subprocess
import sys

import pytest
import rasterio
from pytest import approx
from rasterio.warp import transform

from core.commands.cli import main
from core.datafiles import ROOT
from tests.support.terrains import hgt

PATH = {"tx_lat": 47.5, "tx_lon": 13.5, "tx_height_m": 60, "rx_lat": 47.6, "rx_lon": 13.5, "rx_height_m": 10}
SIGNAL = {"frequency_mhz": 3000, "erp_w": 1000}


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    (tmp_path / "N47E013.hgt").write_bytes(hgt(lambda lat, lon: 500, 47, 13))
    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(tmp_path / "N47E013.hgt"))

    def run(command, row, *options):
        (tmp_path / "table.csv").write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}\n")
        main([command, str(tmp_path / "table.csv"), *map(str, options)])
        return next(csv.DictReader(io.StringIO(capsys.readouterr().out)))

    return run


def test_every_case_of_the_itu_s_reference_program_passes(shared):
    command = [sys.executable, shared / "check_reference.py", shared / "reference" / "p1812"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0 and " 0 failed" in done.stdout, done.stdout + done.stderr


def test_a_clear_path(run):
    """92.4 + 20 log 3 + 20 log 11.118"""
    row = run("p1812", PATH | SIGNAL | {"rx_height_m": 60, "location_pct": 90})
    assert (row["line_of_sight"], float(row["distance_m"])) == ("yes", approx(11_118, abs=1))
    assert float(row["free_space_loss_db"]) == float(row["basic_loss_db"]) == approx(122.863, abs=0.002)
    assert "keine Wirkung" in row["warnings"]


def test_a_short_path_has_free_space_alone(run):
    row = run("p1812", PATH | SIGNAL | {"rx_lat": 47.501, "rx_ground_m": 560})
    assert row["basic_loss_db"] == row["free_space_loss_db"] != row["ducting_loss_db"] == ""
    assert "250 m" in row["warnings"] and "Empfänger: Die angegebene Seehöhe" in row["warnings"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"frequency_mhz": 6001}, "30 bis 6000"),
        ({"time_pct": 90}, "1 bis 50"),
        ({"polarisation": "zirkular"}, "vertikal"),
        ({"rx_lat": 47.5}, "selben Ort"),
        ({"rx_lat": -47.5}, "3000 km"),
        ({"rx_lat": 48.5, "rx_ground_m": 400}, "Gelände unbekannt"),
    ],
)
def test_a_bad_row_says_why(run, changes, words):
    row = run("p1812", PATH | SIGNAL | changes)
    assert words in row["error"] and not row["field_dbuv_m"]


def test_coverage_takes_the_same_options(run, tmp_path):
    options = {"time_pct": 5, "location_pct": 95, "location_sigma_db": 5.5, "polarisation": "V", "clutter_m": 12}
    site = {"lat": 47.5, "lon": 13.5, "height_m": 60, "radius_km": 12, "model": "P.1812", "delta_n": 50, "n0": 330}
    assert not run("coverage", site | SIGNAL | options, "--out", tmp_path / "map.tif")["error"]
    with rasterio.open(tmp_path / "map.tif") as dataset:
        (cell,) = next(dataset.sample(zip(*transform("EPSG:4326", dataset.crs, [13.5], [47.6]), strict=True)))
    single = float(run("p1812", PATH | SIGNAL | options | {"delta_n": 50, "n0": 330})["field_dbuv_m"])
    assert cell == approx(single, abs=0.2) and single < float(run("p1812", PATH | SIGNAL)["field_dbuv_m"]) - 9
