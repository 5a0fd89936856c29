"""What `field` and `line` do beyond the reference cases."""

import csv
import io
import json

import numpy as np
import pytest
from pytest import approx

from core.commands.cli import main
from tests.support.terrains import geotiff, heights, lat_lon_transform

FIELD = "tx_lat,tx_lon,tx_height_m,tx_radius_km,rx_lat,rx_lon,rx_height_m,rx_radius_km,frequency_mhz,erp_w,time_pct\n"
LINE = "lat,lon,height_m,frequency_mhz,erp_w,time_pct,line_file\n"


@pytest.fixture
def run(monkeypatch, tmp_path, capsys):
    transform = lat_lon_transform(48, 13, 1 / 1200)
    ground_m = heights(lambda lat, lon: np.where(lat > 47.8, np.nan, 300), transform, 601, 601)
    (tmp_path / "plain.tif").write_bytes(geotiff(ground_m, transform))
    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(tmp_path / "plain.tif"))

    def rows(command, table):
        (tmp_path / "cases.csv").write_text(table)
        main([command, str(tmp_path / "cases.csv")])
        return list(csv.DictReader(io.StringIO(capsys.readouterr().out)))

    return rows


def test_field_says_why_there_is_no_result(run):
    cases = {
        "0,1 bis 1000 km": "47.6,13.2,10,,47.6005,13.2,10,",
        "überlappen": "47.6,13.2,2,6,47.7,13.2,2,6",
        "Empfänger: Bei": "47.6,13.2,10,,47.9,13.2,10,",
        "km vom Sender": "47.6,13.2,10,,47.9,13.2,2,1",
    }
    rows = run("field", FIELD + "".join(f"{case},160,1,10\n" for case in cases.values()))
    for word, row in zip(cases, rows, strict=True):
        assert word in row["error"].replace("\u00a0", " ") and not row["field_dbuv_m"]


def test_under_1_km_field_is_free_space_and_has_no_heights(run):
    (row,) = run("field", FIELD + "47.6,13.2,10,,47.605,13.2,10,,160,100,10\n")
    assert float(row["field_dbuv_m"]) == approx(97 - 20 * np.log10(0.556), abs=0.01)
    assert (row["free_space"], row["tx_effective_height_m"], row["tx_clearance_deg"]) == ("yes", "", "")


def test_line_finds_its_file_beside_the_table_and_marks_what_is_unknown(run, tmp_path):
    lines = {"near": [[13.2, 47.7], [13.3, 47.7]], "partly": [[13.45, 47.55], [13.2, 47.83]], "gone": [[13.2, 47.83]]}
    for name, points in lines.items():
        (tmp_path / f"{name}.geojson").write_text(json.dumps({"type": "LineString", "coordinates": points}))
    near, partly, gone, lost = run(
        "line", LINE + "".join(f"47.75,13.2,20,160,1,10,{n}.geojson\n" for n in [*lines, "x"])
    )
    assert (float(near["point_lat"]), float(near["point_lon"]), near["warnings"]) == (47.7, 13.2, "")
    assert float(partly["point_lat"]) == 47.55 and "unvollständig" in partly["warnings"]
    assert "unbekannt" in gone["error"] and "gibt es nicht" in lost["error"]
