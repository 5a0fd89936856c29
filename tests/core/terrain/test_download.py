import os
import shutil
import ssl
import subprocess

import pytest

from core.errors import TerrainError
from core.terrain.copernicus import Tile, TileStore
from core.terrain.sources import tile_store
from tests.support.tiles import Proxy, TileServer

TILES = [Tile(47, 13)]


@pytest.mark.parametrize("hiccups", [[503], [429, 500, 502], ["cut"], ["drop", "cut"]])
def test_passing_failures_are_tried_again(tile_server, hiccups):
    tile_server.add(lambda lat, lon: 500, 47, 13)
    tile_server.hiccups = list(hiccups)
    tile_store().fetch(TILES)
    assert (tile_store().missing(TILES), len(tile_server.requests)) == ([], len(hiccups) + 1)


@pytest.mark.parametrize(("status", "attempts"), [(503, 4), (403, 1)])
def test_lasting_failures_end(tile_server, status, attempts):
    tile_server.hiccups = [status] * 9
    with pytest.raises(TerrainError, match=f"Fehler {status}"):
        tile_store().fetch(TILES)
    assert len(tile_server.requests) == attempts


@pytest.fixture
def secure(tmp_path, monkeypatch):
    """A store on a loopback server whose certificate is its own, and that certificate."""
    if not shutil.which("openssl"):
        pytest.skip("openssl is not on the PATH")
    for name in [name for name in os.environ if name.lower().endswith("_proxy") or name == "SSL_CERT_FILE"]:
        monkeypatch.delenv(name)
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=tiles"
    rest = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate]
    subprocess.run([*command.split(), *rest], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    with TileServer(context) as server:
        server.add(lambda lat, lon: 500, 47, 13)
        yield TileStore(tmp_path / "tiles", server.url), certificate


def test_a_certificate_error_is_one_and_ssl_cert_file_mends_it(secure, monkeypatch):
    store, certificate = secure
    with pytest.raises(TerrainError, match=r"Zertifikat des Servers.*SSL_CERT_FILE"):
        store.fetch(TILES)
    monkeypatch.setenv("SSL_CERT_FILE", f"{certificate}.missing")
    with pytest.raises(TerrainError, match="keine lesbare Datei"):
        store.fetch(TILES)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    store.fetch(TILES)
    assert not store.missing(TILES)


def test_https_proxy_is_used_and_its_refusal_named(secure, monkeypatch):
    store, certificate = secure
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    with Proxy() as proxy:
        monkeypatch.setenv("HTTPS_PROXY", proxy.url.replace("//", "//amt:geheim@"))
        proxy.refusal = 407
        with pytest.raises(TerrainError, match="Proxy antwortet mit Fehler 407") as refused:
            store.fetch(TILES)
        proxy.refusal = None
        store.fetch(TILES)
    assert proxy.requests == [store.url.removeprefix("https://")] * 2
    assert not store.missing(TILES) and "geheim" not in str(refused.value)
