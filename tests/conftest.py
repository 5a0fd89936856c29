import os
from pathlib import Path

import pytest

from core.terrain import open_terrain
from tests.support.offices import write_office
from tests.support.tiles import TileServer


@pytest.fixture(autouse=True)
def isolated_settings(monkeypatch, tmp_path):
    """No test sees the user's terrain or cache, and none can reach the real tile server."""
    for name in [name for name in os.environ if name.startswith("FUNKPLANER_") and name != "FUNKPLANER_SHARED"]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("FUNKPLANER_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("FUNKPLANER_DOWNLOADS", "off")


@pytest.fixture(scope="session")
def shared():
    folder = os.environ.get("FUNKPLANER_SHARED")
    if not folder:
        pytest.skip("FUNKPLANER_SHARED does not name the folder with reference cases, terrain and antenna files")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def austria(shared):
    return open_terrain(shared / "terrain" / "austria.tif")


@pytest.fixture
def tile_server(monkeypatch):
    with TileServer() as server:
        monkeypatch.setenv("FUNKPLANER_MIRROR", server.url)
        monkeypatch.setenv("FUNKPLANER_DOWNLOADS", "ask")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield server


@pytest.fixture(scope="session")
def office_settings(tmp_path_factory):
    return write_office(tmp_path_factory.mktemp("office"))


@pytest.fixture
def office(office_settings, monkeypatch):
    for name, value in office_settings.items():
        monkeypatch.setenv(f"FUNKPLANER_{name}", value)
