"""Copernicus tiles around an operator's own model."""

import numpy as np
import pytest
from pytest import approx

from core.geodesy import destination
from core.terrain import copernicus, open_terrain
from core.terrain.copernicus import Tile
from core.terrain.needs import tiles_for, tiles_of
from core.terrain.sources import command_terrain, filled, tile_store
from tests.support.terrains import HOME, geotiff, lat_lon_transform, link_north


@pytest.fixture
def own(tmp_path):
    """Coarser than Copernicus, 700 m high, from 47.4° to 47.6° N."""
    path = tmp_path / "own.tif"
    path.write_bytes(geotiff(np.full((101, 101), 700, "int16"), lat_lon_transform(47.6, 13.4, 0.002)))
    return path


def test_the_own_model_wins_and_the_filling_is_said(own, tile_server):
    tile_server.add(lambda lat, lon: 500, 47, 13)
    tile_store().fetch([Tile(47, 13)])
    plain = open_terrain(own, "Land Salzburg")
    terrain = filled(plain)
    lat = np.array([47.5, 47.5999, 47.6001, 47.9, 48.5])
    assert terrain.sample(lat, lat * 0 + 13.5) == approx([700, 700, 500, 500, np.nan], nan_ok=True)
    assert terrain.info.name == "own.tif, ergänzt mit Copernicus GLO-90"
    assert terrain.info.identity not in (plain.info.identity, copernicus.INFO.identity)
    assert all(text in terrain.info.notice for text in ("Land Salzburg", *copernicus.NOTICES))
    assert "ergänzt" in terrain.warnings[0] and "Oberflächenmodell" in terrain.warnings[0]
    assert np.isnan(plain.sample(lat[2:], lat[2:] * 0 + 13.5)).all()


def test_only_tiles_beyond_the_own_model_are_needed(own):
    terrain = open_terrain(own)
    assert tiles_for(link_north(5000), beyond=terrain) == tiles_of([(HOME, 5000)], terrain) == set()
    assert tiles_for(link_north(80_000), beyond=terrain) == {(47, 13), (48, 13)}
    assert tiles_of([(HOME, 20_000)], terrain) == {(47, 13)}


def test_a_record_states_its_own_extent():
    class Detour(type(link_north())):
        def terrain_extent(self):
            return [(HOME, destination(HOME, 90, 50_000))]

    assert tiles_for(Detour(**dict(link_north()))) == {(47, 13), (47, 14)}


@pytest.mark.parametrize(("fill", "height_m"), [("on", 500), ("off", np.nan)])
def test_commands_fill_in_by_a_setting(own, tile_server, monkeypatch, fill, height_m):
    tile_server.add(lambda lat, lon: 500, 47, 13)
    for name, value in {"TERRAIN": str(own), "FILL": fill, "DOWNLOADS": "auto"}.items():
        monkeypatch.setenv(f"FUNKPLANER_{name}", value)
    terrain = command_terrain([link_north(30_000)], tile_store().fetch)
    assert terrain.sample(np.array([47.7]), np.array([13.5])) == approx([height_m], nan_ok=True)
    assert len(tile_server.requests) == (fill == "on")
