"""The shipped border and an operator's."""

import json

import pytest

from core.border import border_findings, check_border, neighbour_codes
from core.border.reading import read_border
from core.border.sources import austrian_border, practice_border
from core.errors import InputError
from core.explanation import Outcome
from core.geodesy import Point
from core.places.listed import places
from core.scenario import Station
from tests.support.terrains import flat

NORTH, REST = [[13.3, 47.7], [13.7, 47.7]], [[13.3, 47.7], [13.3, 47.2], [13.7, 47.2], [13.7, 47.7]]


def collection(*lines, **members):
    features = [
        {"type": "Feature", "properties": {"ISO": code}, "geometry": {"type": "LineString", "coordinates": points}}
        for code, points in lines
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **members}).encode()


def test_the_shipped_border_encloses_austria():
    border = austrian_border()
    assert {stretch.code for stretch in border.stretches} == set(neighbour_codes())
    assert 36_000 < sum(len(stretch.line.lat) for stretch in border.stretches) < 38_000
    inside = {
        "Wien": (48.21, 16.37),
        "Bregenz": (47.5, 9.75),
        "Jungholz": (47.573, 10.447),
        "Riezlern": (47.355, 10.187),
    }
    outside = {
        "Berchtesgaden": (47.63, 13.0),
        "Sopron": (47.68, 16.59),
        "Vaduz": (47.14, 9.52),
        "Brixen": (46.72, 11.66),
    }
    assert {name for name, at in (inside | outside).items() if border.holds(Point(*at))} == set(inside)
    assert "OpenStreetMap" in border.credit and "ODbL" in border.credit


def test_the_practice_border_encloses_its_places():
    assert all(practice_border().holds(Point(place.lat, place.lon)) for place in places(real=False))


def test_an_operator_names_another_file(monkeypatch, tmp_path):
    (tmp_path / "amt.json").write_bytes(
        collection(("cz", NORTH), ("XY", REST[:2]), ("XY", REST[1:]), attribution="Amt")
    )
    monkeypatch.setenv("FUNKPLANER_BORDER", str(tmp_path / "amt.json"))
    check = check_border(Station(lat=47.5, lon=13.5, height_m=10), 160, 1, False, flat())
    assert [stretch.name for stretch in check.border.stretches] == ["Tschechien", "XY"]
    assert (check.border.name, check.border.credit, len(check.neighbours)) == ("amt.json", "Amt", 2)
    assert neighbour_codes() == ["CZ", "XY"]


def test_an_unusable_file_leaves_the_question_open(monkeypatch, tmp_path):
    monkeypatch.setenv("FUNKPLANER_BORDER", str(tmp_path / "fehlt.json"))
    check = check_border(Station(lat=47.5, lon=13.5, height_m=10), 160, 1, False, flat())
    (finding,) = border_findings(check)
    assert finding.outcome is Outcome.OPEN and "FUNKPLANER_BORDER" in finding.remedy and not check.missing_tiles


@pytest.mark.parametrize(
    ("content", "word"),
    [
        (b"<kml/>", "GeoJSON"),
        (b"[" * 100_000, "GeoJSON"),
        (collection(), "keine Linie"),
        (collection(("CZ", NORTH)), "nicht geschlossen"),
        (collection(("CZ", NORTH), (None, REST)), "Linie 2 nennt keinen"),
        (collection(("CZE", NORTH)), "zwei Buchstaben"),
        (collection(("CZ", [[450_000, 400_000], [451_000, 400_000]])), "WGS84"),
        (collection(("CZ", NORTH), crs={"properties": {"name": "urn:ogc:def:crs:EPSG::99999"}}), "WGS84"),
        (collection(("CZ", NORTH)).replace(b"LineString", b"Linie"), "nicht wie GeoJSON"),
        (collection(("CZ", [[13, 47], [13]])), "kein Koordinatenpaar"),
        (collection(("CZ", [[13, 47], [13, None]])), "kein Koordinatenpaar"),
    ],
)
def test_a_bad_border_is_refused_with_its_reason(content, word):
    with pytest.raises(InputError, match=word):
        read_border(content, "x")
