import numpy as np
import pytest
from pytest import approx

from core.commands.cli import main
from core.errors import TerrainError
from core.geodesy import Box
from core.terrain import open_terrain
from core.terrain.copernicus import Tile, tiles_in
from core.terrain.needs import tiles_for
from core.terrain.sources import downloaded_terrain, tile_store
from tests.support.terrains import link_north
from tests.support.tiles import tile, tile_path


def height_at(lat, lon):
    return downloaded_terrain().sample(np.array([lat]), np.array([lon]))[0]


def test_names():
    assert Tile(47, 13).name == "Copernicus_DSM_COG_30_N47_00_E013_00_DEM"
    assert Tile(-3, -70).name == "Copernicus_DSM_COG_30_S03_00_W070_00_DEM"


def test_an_edge_needs_the_neighbour():
    assert tiles_in(Box(47.0003, 13.5, 47.5, 13.9995)) == {(46, 13), (46, 14), (47, 13), (47, 14)}
    assert tiles_for(link_north(80_000)) == {(47, 13), (48, 13)}


def test_tiles_join_where_their_column_count_changes(tile_server):
    def plane(lat, lon):
        return 3000 + 2000 * (lat - 50) + 700 * (lon - 14)

    tiles = [Tile(south, west) for south in (49, 50) for west in (13, 14)]
    for south, west in tiles:
        tile_server.add(plane, south, west)
    progress = []
    tile_store().fetch(tiles, lambda done, total: progress.append((done, total)))
    lat, lon = np.random.default_rng(6).uniform(-0.002, 0.002, (2, 2000)) + np.array([[50], [14]])
    assert downloaded_terrain().sample(lat, lon) == approx(plane(lat, lon), abs=0.01)
    assert progress == [(done, 4) for done in range(5)]
    tile_store().fetch(tiles)
    assert len(tile_server.requests) == 4


def test_open_sea_is_0_m_and_the_rest_unknown(tile_server):
    tile_server.add(lambda lat, lon: 300 * (lat - 43), 43, 5)
    tile_store().fetch([Tile(43, 5), Tile(42, 5)])
    assert "Meer mit 0 m gelten die Kacheln N42 E005" in downloaded_terrain().warnings[-1]
    assert [height_at(42.5, 5.5), height_at(43.0004, 5.5), height_at(41.5, 5.5)] == approx(
        [0, 0.12, np.nan], abs=1e-3, nan_ok=True
    )


@pytest.mark.parametrize("fault", ["cut", "short", "page", "elsewhere", 403, 500])
def test_a_failed_download_leaves_nothing_and_is_not_sea(tile_server, fault):
    path, good = tile_path(47, 13), tile(lambda lat, lon: 500 + lat, 47, 13)
    contents = {
        "cut": good,
        "short": good[: len(good) // 2],
        "page": b"<html>Login</html>",
        "elsewhere": tile(lambda lat, lon: 1, 46, 13),
    }
    tile_server.files[path], tile_server.cut = contents.get(fault, fault), {path} if fault == "cut" else set()
    with pytest.raises(TerrainError, match="N47 E013"):
        tile_store().fetch([Tile(47, 13)])
    assert not list(tile_store().folder.glob("*"))
    assert np.isnan(height_at(47.5, 13.5))
    tile_server.files[path], tile_server.cut = good, set()
    tile_store().fetch([Tile(47, 13)])
    assert height_at(47.5, 13.5) == approx(547.5)


def test_a_wrong_mirror_is_not_sea(tile_server):
    with pytest.raises(TerrainError, match="Adresse prüfen"):
        tile_store().fetch([Tile(47, 14)])
    assert np.isnan(height_at(47.5, 14.5))


def test_a_partial_mirror_is_not_sea(tile_server):
    tile_server.add(lambda lat, lon: 500, 49, 3)
    with pytest.raises(TerrainError, match="Land der Nachbarkachel"):
        tile_store().fetch([Tile(49, 3), Tile(49, 2)])
    with pytest.raises(TerrainError, match="Orte"):
        tile_store().fetch([Tile(48, 16)])
    assert [height_at(49.5, 3.5), height_at(49.5, 2.5), height_at(48.2, 16.3)] == approx(
        [500, np.nan, np.nan], nan_ok=True
    )


def test_the_fetch_command_makes_a_folder_for_a_closed_network(tile_server, tmp_path, capsys):
    tile_server.add(lambda lat, lon: 500, 47, 13)
    assert main(["fetch", "47,2", "13,2", "47,8", "13,8", "--out", str(tmp_path / "tiles")]) == 0
    assert "1 Kachel, etwa 5 MB" in capsys.readouterr().err
    assert "Copernicus WorldDEM-90" in open_terrain(tmp_path / "tiles").info.credit


@pytest.mark.parametrize(("mode", "status"), [("auto", 0), ("ask", 2), ("off", 2)])
def test_commands_download_only_when_automatic(tile_server, tmp_path, monkeypatch, mode, status):
    tile_server.add(lambda lat, lon: 500, 47, 13)
    monkeypatch.setenv("FUNKPLANER_DOWNLOADS", mode)
    (tmp_path / "t.csv").write_text("lat,lon,height_m,azimuth_deg,distance_km,frequency_mhz\n47.5,13.5,30,0,20,160\n")
    assert main(["height", str(tmp_path / "t.csv")]) == status
    assert len(tile_server.requests) == (mode == "auto")
