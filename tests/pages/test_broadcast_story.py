"""Banner, figures, map, chart and table of Rundfunk E.R.P. say the same."""

import random

import numpy as np
import pytest

from core.broadcast.areas import places_by_name
from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.direction import direction_through
from core.broadcast.extents import has_extent
from core.broadcast.service_map import ServiceMap
from core.coverage.classes import FIRST_CLASS
from core.geodesy import destination
from core.office import Office
from core.propagation import MODELS
from core.terrain.practice import practice_terrain
from pages.ui.broadcast.answer import answer
from pages.ui.broadcast.scene import coverage_scene
from pages.ui.broadcast.tables import coverage_summary, place_sheet
from tests.support.broadcasts import PATSCHERKOFEL, aimed, broadcast, transmitter

PLACES = places_by_name(real=True)
TIROL = broadcast(transmitter(PATSCHERKOFEL, power_w=100), radius_km=35)
WORDS = {
    "ja": "versorgt",
    "teilweise": "nur teilweise versorgt",
    "nein": "nicht versorgt",
    "unbekannt": "nicht sicher versorgt",
}
STYLES = "classes", "served"


def banner_says_served(study):
    said = answer(study)
    served = "nicht versorgt (" not in said.verdict.sentence
    assert (said.verdict.status != "failed") == served == said.figures[1].value.startswith("+")
    return served


def legend_says_served(service_map, style, point):
    classes = service_map.classes(style)
    label = classes.legend[classes.cells[service_map.coverage.grid.cell_at(*point)] - FIRST_CLASS].label
    return label.startswith("versorgt")


@pytest.mark.parametrize(
    ("name", "word", "area"),
    [("Mayrhofen", "nein", "Land"), ("Scharnitz", "nein", "Land"), ("Innsbruck", "teilweise", "Großstadt")],
)
def test_shadowed_valleys_and_a_city_are_not_served(austria, name, word, area):
    """Innsbruck lies 8 km away: 100 W give 79 dBµV/m even in free space, and a city needs 80."""
    said = answer(BroadcastAssessment(aimed(TIROL, PLACES[name].point), austria, Office()))
    assert f"ist {name} {WORDS[word]} (UKW Stereo, {area})" in said.verdict.sentence and said.verdict.status == "failed"


def test_a_stated_class_wins_and_the_banner_says_so(austria):
    said = answer(BroadcastAssessment(aimed(TIROL.replace(area="rural"), PLACES["Innsbruck"].point), austria, Office()))
    assert said.verdict.status == "passed" and "Innsbruck wäre sonst Großstadt" in said.aside


def test_a_model_that_sees_no_mountain_is_not_plain_green_behind_one(austria):
    scenario = broadcast(transmitter(PATSCHERKOFEL, power_w=10_000), model="table")
    said = answer(BroadcastAssessment(aimed(scenario, PLACES["Mayrhofen"].point), austria, Office()))
    assert said.verdict.status == "open" and "P.1812 reicht es am Empfangsort nicht" in said.verdict.sentence


@pytest.mark.parametrize(
    "changes",
    [
        *({"model": model} for model in MODELS),
        {"area": "town"},
        {"model": "table", "use_terrain": False},
        {"time_pct": 1, "location_pct": 95, "location_sigma_db": 5.5, "clutter_m": 8},
        {
            "transmitters": (
                transmitter(PATSCHERKOFEL, kind="beam", azimuth_deg=300),
                transmitter(PLACES["Telfs"].point),
            )
        },
    ],
)
def test_no_banner_contradicts_the_table_or_the_map(austria, changes):
    """Table and map are those from before the click, so they cannot have followed it."""
    before = BroadcastAssessment(TIROL.replace(**changes), austria, Office())
    sheet, verdicts = place_sheet(before), []
    pictures = [(before.service_map.classes(style), before.service_map) for style in STYLES]
    for place, cells in zip(before.listed, sheet.rows, strict=True):
        if has_extent(place) and before.listed.index(place) % 8:
            continue
        row, study = (
            dict(zip(sheet.columns, cells, strict=True)),
            BroadcastAssessment(aimed(before.scenario, place.point), austria, Office()),
        )
        if has_extent(place) and not study.on_plain:
            if not study.error:
                assert answer(study).figures[1].value.endswith(f"{row['Anteil (%)']}\xa0%")
                assert f"ist {place.name} {WORDS[row['Versorgt']]} (" in study.verdict.sentence
            continue
        if has_extent(place):
            continue
        if row["Versorgt"] == "unbekannt":
            assert study.error or "nicht sicher versorgt" in study.verdict.sentence
            continue
        verdicts.append(served := banner_says_served(study))
        assert served == (row["Versorgt"] == "ja"), place
        assert f", {row['Gebiet']})" in study.verdict.sentence
        assert study.receiver.field_dbuv_m == row["Feldstärke (dBµV/m)"]
        for classes, found in pictures:
            label = classes.legend[classes.cells[found.coverage.grid.cell_at(*place.point)] - FIRST_CLASS].label
            assert label.startswith("versorgt") == served, place
    assert len(verdicts) > 3
    rows = [dict(zip(sheet.columns, cells, strict=True)) for cells in sheet.rows]
    people = np.array([row["Einwohner"] or 0 for row in rows])
    assert before.inhabitants.total == pytest.approx(people.sum())
    assert 0 <= before.inhabitants.served - people @ [row["Anteil (%)"] / 100 for row in rows] < people.sum() / 100


@pytest.mark.parametrize("model", MODELS)
def test_map_and_chart_agree_with_the_banner_anywhere(model):
    terrain, rng, verdicts = practice_terrain(), random.Random(2), set()
    site = destination(places_by_name(real=False)["Bad Übingen"].point, 230, 5500)
    scenario = broadcast(transmitter(site, power_w=10), radius_km=15, model=model)
    for _ in range(40):
        study = BroadcastAssessment(
            scenario.replace(direction_deg=rng.uniform(0, 360), distance_km=rng.uniform(0.3, 14.9)), terrain, Office()
        )
        verdicts.add(served := banner_says_served(study))
        assert isinstance(study.service_map, ServiceMap)
        assert all(legend_says_served(study.service_map, style, study.receiver.point) == served for style in STYLES)
        curve = direction_through(study.network, study.receiver)
        assert (
            np.interp(study.receiver.distance_km, curve.distances_km, curve.field_dbuv_m - curve.needed_dbuv_m) >= 0
        ) == served
    assert verdicts == {True, False}


@pytest.mark.parametrize("model", MODELS)
def test_the_chart_is_the_chosen_model_s_with_the_antenna(model):
    terrain = practice_terrain()
    tx = transmitter(terrain.centre, kind="beam", azimuth_deg=40, elevation_deg=-3, gain_dbd=6)
    study = BroadcastAssessment(broadcast(tx, radius_km=30, direction_deg=75, model=model), terrain, Office())
    curve = direction_through(study.network, study.receiver)
    for km, field_dbuv_m in list(zip(curve.distances_km, curve.field_dbuv_m, strict=True))[20::40]:
        single = BroadcastAssessment(study.scenario.replace(distance_km=km), terrain, Office()).receiver
        assert field_dbuv_m == pytest.approx(single.field_dbuv_m, abs=0.5)


def test_a_pin_has_the_colour_of_the_area_that_it_serves_best():
    terrain = practice_terrain()
    sites = transmitter(terrain.centre, name="A"), transmitter(destination(terrain.centre, 90, 6000), name="B")
    study = BroadcastAssessment(broadcast(*sites, radius_km=5, map_style="best"), terrain, Office())
    scene = coverage_scene(study, study.service_map)
    pins, keys = scene.markers[:2], {key.label: key.colour for key in scene.legend}
    assert [pin.colour for pin in pins] == [keys["A"], keys["B"]] and keys["A"] != keys["B"]


def test_a_share_that_unknown_ground_could_raise_is_a_least_value(austria):
    """Bavaria begins 20 km north of the Patscherkofel."""
    for radius_km, unknown in ((12, False), (35, True)):
        study = BroadcastAssessment(TIROL.replace(radius_km=radius_km), austria, Office())
        summary = coverage_summary(study, study.service_map)
        assert ("≥" in summary) == ("fehlt Gelände" in summary) == unknown
