"""The tab "Staatsgrenze" and its part of a report, without a browser."""

import numpy as np
import pytest
from plotly.graph_objects import Figure
from streamlit.testing.v1 import AppTest

from core.border import border_findings
from core.terrain import Terrain
from core.text.numbers import german
from pages.ui.border import border_parts
from pages.ui.border.view import neighbour_table, sights
from tests.support.borders import checked, hills_m, hills_without
from tests.support.terrains import flat, geotiff, heights, lat_lon_transform


def page():
    from pages.ui.border import border_tab
    from pages.ui.terrain_choice import terrain_in_use
    from tests.support.borders import checked

    terrain = terrain_in_use()
    border_tab({"Basisstation": checked(terrain, 10), "Mobilstationen": checked(terrain, 10, radius_km=14)}, "test")


def shown(app):
    assert not app.exception
    return " ".join(element.proto.body for element in app.get("html"))


def test_the_offered_tiles_settle_an_open_result(monkeypatch, tmp_path, tile_server):
    transform = lat_lon_transform(48, 13, 1 / 1200)
    own_m = heights(lambda lat, lon: np.where(lat > 47.6, np.nan, hills_m(lat, lon)), transform, 1201, 1201)
    (tmp_path / "own.tif").write_bytes(geotiff(own_m, transform))
    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(tmp_path / "own.tif"))
    for south, west in ((47, 13), (46, 13), (47, 12), (47, 14), (46, 12), (46, 14)):
        tile_server.add(hills_m, south, west)
    app = AppTest.from_function(page, default_timeout=120).run()
    assert "? offen" in shown(app) and "Tschechien" in shown(app) and not tile_server.requests
    next(button for button in app.button if "Copernicus" in button.label).click().run()
    assert "? offen" not in shown(app) and "Rauigkeitskorrektur" in shown(app)
    assert "Rand des Einsatzgebiets" in shown(app.button_group[0].set_value("Mobilstationen").run())


@pytest.mark.parametrize(
    "how",
    [
        {"power_w": 1e5, "kind": "beam", "name": "<b>Amt</b>"},
        {"lon": 13.3002},
        {"radius_km": 40, "height_m": 2},
        {"lat": 47.69, "ground_m": 700},
    ],
)
def test_every_path_has_a_section_a_map_and_a_rechenweg(how):
    check = checked(hills_without(lambda lat, lon: lat > 47.6), **how)
    for sight in sights(check):
        on_the_border = sight.path.tx.mobile and sight.path.distance_km <= 0.1
        assert sight.section(300) is None if on_the_border else Figure(sight.section(300)).data
        assert "nan" not in sight.steps().split()
        assert sight.scene().markers[1].point == sight.path.rx.place
    report = "".join(part for part in border_parts(check) if isinstance(part, str))
    assert (
        all(text in report for text in ("Nachbarstaat", "<svg", "Großkreis", "Prüfgrenze")) and "<b>Amt" not in report
    )


def test_mobiles_are_shown_without_any_terrain_and_the_unchecked_says_why():
    nothing = Terrain(flat().info, [])
    assert "Gelände unbekannt" in [
        trace["name"] for trace in sights(checked(nothing, radius_km=2))[0].section(300)["data"]
    ]
    (part,) = border_parts(checked(nothing, frequency_mhz=200))
    assert "keinen Grenzwert" in part


def test_a_pass_that_rests_on_a_bound_shows_the_working_of_that_bound():
    check = checked(hills_without(lambda lat, lon: lat > 47.6), power_w=0.001, lat=47.55)
    (finding,) = border_findings(check)
    assert finding.passed and check.at_border.incomplete and finding.actual.startswith("höchstens")
    assert not sights(check)[0].path.known and f">{german(finding.margin, 2, 'dB')}<" in sights(check)[0].steps()
    assert "Gelände unbekannt" in [key.label for key in sights(check)[0].scene().legend]
    assert len(border_parts(check, compact=True)) == len(border_parts(check)) - 3


def test_a_pattern_needs_the_ground_at_the_far_end_and_the_table_says_so():
    terrain = hills_without(lambda lat, lon: lat > 47.69)
    omni, beam = (checked(terrain, **how).neighbour("CZ").at_border for how in ({}, {"kind": "beam"}))
    assert not omni.incomplete and beam.bounded_for_pattern and beam.at_most_dbuv_m > omni.at_most_dbuv_m
    assert "Zielpunkt" in neighbour_table(checked(terrain, kind="beam"))
    assert "Zielpunkt" not in neighbour_table(checked(terrain))
