import csv
import io
from pathlib import Path

import pytest

from core.commands.cli import main
from core.files import saved
from core.terrain import copernicus, practice
from core.terrain.sources import operator_terrain
from tests.support.broadcasts import broadcast, transmitter
from tests.support.terrains import HOME, link_north

STORED = sorted((Path(__file__).parents[2] / "fixtures").glob("v*.json"))


@pytest.fixture
def checked(tmp_path, capsys):
    def checked(content):
        (tmp_path / "akt.json").write_bytes(content)
        status = main(["check", str(tmp_path / "akt.json")])
        out, err = capsys.readouterr()
        return status, list(csv.DictReader(io.StringIO(out))), err

    return checked


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_every_stored_file_gets_one_verdict_on_its_practice_terrain(path, checked):
    status, rows, err = checked(path.read_bytes())
    (verdict,) = {row["verdict"] for row in rows}
    assert status == 0 and verdict in {row["outcome"] for row in rows} and "nicht real" in err


@pytest.mark.parametrize(
    ("changes", "verdict"), [({}, "passed"), ({"distance_km": 90}, "failed"), ({"goal_pct": 100}, "failed")]
)
def test_a_broadcast_scenario_passes_if_its_point_is_served_and_its_goals_are_met(office, checked, changes, verdict):
    scenario = broadcast(transmitter(HOME, power_w=100), **{"distance_km": 1, "radius_km": 25} | changes)
    assert checked(saved.to_file(scenario, operator_terrain().info))[1][0]["verdict"] == verdict


def test_a_real_place_never_gets_the_practice_terrain_but_its_paper_profile_counts(checked):
    assert checked(saved.to_file(link_north(), practice.INFO))[0] == 2
    paper = {"distances_m": (0, 10_000), "heights_m": (500, 500)}
    status, rows, _ = checked(saved.to_file(link_north(paper_profile=paper), practice.INFO))
    assert status == 0 and {row["outcome"] for row in rows if row["paragraph"] == "§ 8 Abs. 1"} == {"open"}


def test_other_terrain_is_named_and_no_result_is_open(office, checked):
    status, (row,), _ = checked(saved.to_file(link_north(rx={"lat": 52}), copernicus.INFO))
    assert (status, row["verdict"]) == (1, "open") and "unbekannt" in row["error"]
    assert "anderem Gelände" in row["warnings"]


def test_a_damaged_file_gives_one_line(checked):
    assert checked(b"{") == (2, [], "funkplaner: Die Datei ist beschädigt oder kein JSON (Zeile 1).\n")
