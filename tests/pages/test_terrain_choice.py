import re

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from core.datafiles import ROOT
from core.terrain import copernicus
from core.terrain.sources import tile_store
from pages.ui.navigation import PAGES
from tests.support.terrains import geotiff, lat_lon_transform


def page():
    import numpy as np
    import streamlit as st

    from core.terrain.copernicus import Tile
    from pages.ui import terrain_choice

    if identity := st.query_params.get("made_on"):
        terrain_choice.follow_link(identity)
    terrain = terrain_choice.terrain_in_use()
    st.text(terrain.info.identity)
    st.text(terrain.sample(np.array([47.5, 47.9]), np.array([13.5, 13.5])).tolist())
    terrain_choice.offer_tiles([Tile(47, 13)], "test")


@pytest.mark.parametrize("downloads", ["ask", "auto"])
def test_an_own_model_is_filled_in_on_request_and_its_links_follow(tile_server, tmp_path, monkeypatch, downloads):
    tile_server.add(lambda lat, lon: 500, 47, 13)
    own = tmp_path / "own.tif"
    own.write_bytes(geotiff(np.full((101, 101), 700, "int16"), lat_lon_transform(47.6, 13.4, 0.002)))
    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(own))
    monkeypatch.setenv("FUNKPLANER_DOWNLOADS", downloads)
    first = AppTest.from_function(page, default_timeout=60).run()
    assert (first.text[1].value, tile_server.requests) == ("[700.0, nan]", [])
    assert "1 Kachel, etwa 5 MB" in first.get("html")[0].proto.body
    first.button[0].click().run()
    assert (first.text[1].value, len(first.button)) == ("[700.0, 500.0]", 0)

    other = AppTest.from_function(page, default_timeout=60).run()
    assert (other.text[1].value, other.button[0].label) == ("[700.0, nan]", "Mit Copernicus ergänzen")
    linked = AppTest.from_function(page, default_timeout=60)
    linked.query_params["made_on"] = first.text[0].value
    assert linked.run().text[1].value == "[700.0, 500.0]"


def said(app):
    assert not app.exception
    return " ".join(element.proto.body for element in app.get("html"))


@pytest.mark.parametrize("script", ["app.py", *(page.script for page in PAGES.values())])
def test_every_page_names_a_terrain_file_that_breaks_or_vanishes(tmp_path, monkeypatch, script):
    values, file = np.full((1100, 1100), 700, "int16"), tmp_path / "dgm.tif"
    good = geotiff(values, lat_lon_transform(47.6, 13.4, 0.0005), tiled=True, compress="deflate")
    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(file))
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60)
    app.run().switch_page(script)  # without the file
    for content in (good[: len(good) * 3 // 4].ljust(len(good), b"\0"), good[:-500], None):  # the first still opens
        file.write_bytes(content) if content else file.unlink()
        assert re.search(r"dgm\.tif“ (ist beschädigt|gibt es nicht)", said(app.run()))


def test_a_damaged_tile_is_offered_again(tile_server):
    tile_server.add(lambda lat, lon: 500, 47, 15)
    tile_store().fetch([copernicus.Tile(47, 15)])
    [file] = tile_store().folder.glob("*.tif")
    good = file.read_bytes()
    file.write_bytes(good[:2000] + bytes(len(good) - 2000))
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60).run()
    assert "ist beschädigt" in said(app)
    next(button for button in app.button if button.label == "Gelände laden").click().run()
    assert "ist beschädigt" not in said(app) and file.read_bytes() == good
