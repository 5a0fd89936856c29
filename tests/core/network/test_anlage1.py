import pytest

from core.network.anlage1 import fixed_stations, missing_statements, what_is_missing
from core.terrain.practice import practice_terrain
from tests.support.applications import RESORT, TAXI, with_changes
from tests.support.terrains import flat, link_north


def lacking(application):
    parts = missing_statements(application.scenarios, practice_terrain())
    return [statement.path for part in parts for statement in part.statements]


def test_the_examples_are_complete():
    assert lacking(TAXI) == lacking(RESORT) == []
    assert what_is_missing(RESORT.scenarios) == "Die Angaben nach Anlage 1 sind vollständig."


@pytest.mark.parametrize(
    ("path", "empty"),
    [
        *((f"application.{name}", "") for name in ("applicant_address", "contact", "occupancy", "address", "emission")),
        *((f"application.{name}", "") for name in ("antenna_type", "polarisation", "mode", "selective_call")),
        *((path, None) for path in ("application.busy_minutes", "application.mobile_count", "mobiles.power_w")),
        ("application.coordination_wanted", ""),
        ("applicant", " "),
        ("power_w", None),
        ("service_area.kind", "none"),
    ],
)
def test_each_statement_is_missed_once(path, empty):
    assert lacking(with_changes(TAXI, "Basisstation", {path: empty})) == [path]


@pytest.mark.parametrize(
    ("changes", "asked"),
    [
        ({"application.mode": "duplex"}, True),
        ({"application.occupancy": "exclusive", "application.busy_minutes": 9}, True),
        ({"application.occupancy": "exclusive", "application.busy_minutes": 10}, False),
    ],
)
def test_reasons_are_asked_for_where_paragraphs_4_and_5_want_them(changes, asked):
    assert lacking(with_changes(TAXI, "Basisstation", changes)) == (["application.reasons"] if asked else [])


def test_what_is_computed_is_filled_in_and_marked_also_for_a_relay():
    beam = {"kind": "beam"}
    link = link_north(tx=beam, rx=beam | {"ground_m": 510}, return_frequency_mhz=460, relay={"lat": 47.55, "lon": 13.5})
    stations = [{s.label: s for s in each.statements} for each in fixed_stations({"Strecke": link}, flat(500))]
    assert [each["Seehöhe"][1::2] for each in stations] == [("500\u00a0m", True)] * 3 + [("510\u00a0m", False)]
    assert [stations[index]["Azimut"][1::2] for index in (0, 3)] == [("0,0°", True), ("180,0°", True)]
    assert [each["Sendefrequenz"].text == "460\u00a0MHz" for each in stations] == [False, True, False, True]
    assert stations[1]["Anschrift"].path == "application.relay_address"
