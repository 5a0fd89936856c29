"""An office's faulty file is named at start-up, and never lets a station pass."""

import csv
import io
import json

import numpy as np
import pytest
from streamlit.web import cli as streamlit_cli

from core.commands import cli
from tests.support.offices import CORNERS, FINDER, write_office
from tests.support.terrains import geotiff, lat_lon_transform

STATION = "lat,lon,height_m,frequency_mhz,power_w\n47.5,13.5,10,160,0.01\n"


@pytest.fixture
def office(tmp_path, monkeypatch):
    for name, path in write_office(tmp_path).items():
        monkeypatch.setenv(f"FUNKPLANER_{name}", path)
    (tmp_path / "station.csv").write_text(STATION)
    return tmp_path


@pytest.fixture
def started(monkeypatch, capsys):
    def started():
        """The lines of the start-up, by variable."""
        monkeypatch.setattr(streamlit_cli, "main", lambda *arguments: None)
        monkeypatch.setattr(cli, "forbid_address_lookups", lambda: None)
        cli.main(["start"])
        *lines, _ = capsys.readouterr().out.splitlines()
        return {line.split()[0].removeprefix("FUNKPLANER_"): line.partition("): ")[2] for line in lines}

    return started


def judged(office, capsys):
    cli.main(["station", str(office / "station.csv")])
    [row] = csv.DictReader(io.StringIO(capsys.readouterr().out))
    return row["verdict"], row["verdict_text"] + row["warnings"]


def test_sound_files_are_described_and_the_station_passes(office, started, monkeypatch, capsys):
    (office / "ew.tif").write_bytes(geotiff(np.full((10, 10), 30, "uint16"), lat_lon_transform(48, 13, 0.01)))
    monkeypatch.setenv("FUNKPLANER_POPULATION", str(office / "ew.tif"))
    monkeypatch.setenv("FUNKPLANER_SITES", str(office / "peiler.csv"))
    lines = started()
    assert lines.pop("TERRAIN").startswith("Rasterweite") and lines.pop("BORDER").startswith("1 Abschnitt zu DE")
    assert lines.pop("REGISTER").startswith("2 Zeilen, davon 1 nicht lesbar.")
    assert {name: " ".join(line.split()) for name, line in lines.items()} == {
        "DIRECTION_FINDERS": "1 Peilstelle.",
        "POPULATION": "3000 Einwohner in und um Österreich.",
        "SITES": "1 Standort.",
    }
    assert judged(office, capsys)[0] == "passed"


def test_missing_files_are_named_and_the_server_starts(started, monkeypatch, tmp_path):
    names = ["TERRAIN", "BORDER", "DIRECTION_FINDERS", "POPULATION", "SITES"]
    assert started() == {}
    for name in names:
        monkeypatch.setenv(f"FUNKPLANER_{name}", str(tmp_path / "fehlt"))
    assert [name for name, line in started().items() if line.startswith("FEHLER")] == names


@pytest.mark.parametrize(("sure", "verdict"), [(FINDER, "open"), ((47.5001, 13.5), "failed")])
def test_a_doubtful_finder_leaves_only_a_certain_failure_standing(office, started, capsys, sure, verdict):
    """1 W gives 76.9 dBµV/m at 1 km, and 116 dBµV/m at 11 m."""
    (office / "peiler.csv").write_text(f"name,lat,lon\nA,{sure[0]},{sure[1]}\nGeheimnisberg,13.4987,47.4987\n")
    (office / "station.csv").write_text(STATION.replace("0.01", "1" if verdict == "failed" else "0.01"))
    line, (found, said) = started()["DIRECTION_FINDERS"], judged(office, capsys)
    assert found == verdict and "FEHLER" in line and "vertauscht" in line
    assert ("vertauscht" if verdict == "open" else "Peilstelle ist zu stark") in said
    assert "Geheimnisberg" not in line + said and "4987" not in line + said


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([[corner[::-1] for corner in CORNERS]], "vertauscht"),
        ([CORNERS[:3], CORNERS[2:]] * 2, "wiederholt"),
        ([CORNERS, CORNERS[:3], CORNERS[2:]], "doppelt"),
        ([CORNERS[:1]], "keine Fläche"),
        ([CORNERS[:1] * 2], "keine Fläche"),
        ([[*CORNERS[:2], CORNERS[0]]], "keine Fläche"),
        ([[[lon + 10, lat] for lon, lat in CORNERS]], "nicht in Österreich"),
        ([CORNERS, []], "Koordinaten fehlen"),
    ],
)
def test_a_doubtful_border_leaves_the_verdict_open(office, started, capsys, lines, cause):
    features = [
        {"type": "Feature", "properties": {"iso": "DE"}, "geometry": {"type": "LineString", "coordinates": line}}
        for line in lines
    ]
    (office / "grenze.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    assert cause in started()["BORDER"]
    verdict, said = judged(office, capsys)
    assert verdict == "open" and cause in said
