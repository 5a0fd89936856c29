"""Terrain files that change, break or vanish while they are in use."""

import os
import zipfile

import numpy as np
import pytest
from pytest import approx

from core.commands.cli import main
from core.errors import TerrainError
from core.terrain import open_terrain
from core.terrain.copernicus import Tile
from core.terrain.sources import downloaded_terrain, operator_terrain, tile_store
from tests.support.terrains import geotiff, heights, lat_lon_transform
from tests.support.tiles import tile


def slope(margin=0, rise_m=0):
    """600 m at 47.5° N, 13.5° E, with `margin` more cells to the north and west."""
    transform = lat_lon_transform(47.6 + margin / 1000, 13.4 - margin / 1000, 0.001)
    values = heights(lambda lat, lon: 600 + rise_m + 1000 * (lat - 47.5), transform, 200 + margin, 200 + margin)
    return geotiff(values, transform)


def height_m(terrain):
    return terrain.sample(np.array([47.5]), np.array([13.5]))[0]


def overwrite_keeping_its_time(file):
    before = file.stat()
    file.write_bytes(slope(rise_m=50))
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))


CHANGES = {
    "larger": lambda file: file.write_bytes(slope(60)),
    "same size and time": overwrite_keeping_its_time,
    "cut": lambda file: file.write_bytes(slope()[:5000]),
    "removed": lambda file: file.unlink(),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_changed_file_is_never_read_with_the_old_header(tmp_path, change):
    (file := tmp_path / "dgm.tif").write_bytes(slope())
    terrain = open_terrain(file)
    CHANGES[change](file)
    with pytest.raises(TerrainError, match=r"dgm\.tif.*geändert oder entfernt"):
        height_m(terrain)


def test_nor_is_a_changed_archive(tmp_path):
    def pack(content):
        with zipfile.ZipFile(tmp_path / "dgm.zip", "w") as archive:
            archive.writestr("dgm.tif", content)

    pack(slope())
    terrain = open_terrain(tmp_path / "dgm.zip")
    pack(slope(60))
    with pytest.raises(TerrainError, match="geändert"):
        height_m(terrain)


def test_the_server_takes_up_a_replaced_file_under_its_new_identity(tmp_path, monkeypatch):
    (file := tmp_path / "dgm.tif").write_bytes(slope())
    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(file))
    old = operator_terrain()
    assert operator_terrain() is old and height_m(old) == approx(600)
    file.write_bytes(slope(60, rise_m=50))
    assert height_m(operator_terrain()) == approx(650)
    assert operator_terrain().info.identity == open_terrain(file).info.identity != old.info.identity


def test_a_folder_is_opened_anew_once_a_changed_file_is_met(tmp_path, monkeypatch):
    (file := tmp_path / "dgm.tif").write_bytes(slope())
    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(tmp_path))
    old = operator_terrain()
    file.write_bytes(slope(60, rise_m=50))
    with pytest.raises(TerrainError, match="geändert"):
        height_m(operator_terrain())
    assert height_m(operator_terrain()) == approx(650) and operator_terrain().info.identity != old.info.identity


def test_a_file_without_its_end_is_refused_on_opening(tmp_path):
    (file := tmp_path / "dgm.tif").write_bytes(slope()[:-100])
    with pytest.raises(TerrainError, match="Ende der Datei fehlt"):
        open_terrain(file)


DAMAGES = {
    "empty": lambda good: b"",
    "cut": lambda good: good[:-500],
    "zeros within": lambda good: good[: len(good) // 2] + bytes(500) + good[len(good) // 2 + 500 :],
    "another tile": lambda good: tile(lambda lat, lon: 1, 46, 13),
}


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_tile_is_fetched_again(tile_server, damage):
    tile_server.add(lambda lat, lon: 500 + lat, 47, 13)
    tile_store().fetch([Tile(47, 13)])
    [file] = tile_store().folder.glob("*.tif")
    file.write_bytes(DAMAGES[damage](file.read_bytes()))
    downloaded_terrain()
    assert tile_store().damaged() == [(47, 13)]
    assert main(["fetch", "47,2", "13,2", "47,8", "13,8"]) == 0
    assert (len(tile_server.requests), height_m(downloaded_terrain())) == (2, approx(547.5))


def test_damage_within_a_tile_gives_no_heights():
    tile_store().folder.mkdir(parents=True)
    content = DAMAGES["zeros within"](tile(lambda lat, lon: 500 + lat, 47, 13))
    (tile_store().folder / f"{Tile(47, 13).name}.tif").write_bytes(content)
    with pytest.raises(TerrainError, match="beschädigt"):
        height_m(downloaded_terrain())


def test_a_damaged_tile_that_the_server_lacks_is_neither_complete_nor_sea(tile_server, capsys):
    tile_store().folder.mkdir(parents=True)
    (tile_store().folder / f"{Tile(43, 5).name}.tif").write_bytes(b"II*\0")
    assert main(["fetch", "43,2", "5,2", "43,8", "5,8"]) == 2
    assert "beschädigt" in capsys.readouterr().err and not list(tile_store().folder.glob("*.sea"))
