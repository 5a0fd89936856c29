"""The installed command, and the proxy recipe exactly as docs/operation.md gives it."""

import base64
import hashlib
import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

from core.datafiles import ROOT
from tests.support.browser import ADDRESSES, free_port, listening
from tests.support.terrains import hgt

FIXTURES = Path(__file__).parents[1] / "fixtures"


def test_behind_nginx_under_a_path_with_a_login(visit, own_server, tmp_path):
    if not shutil.which("nginx") and not os.environ.get("CI"):
        pytest.skip("nginx is not on PATH")
    port, inner_port = free_port(), free_port()
    recipe = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/operation.md").read_text(encoding="utf-8"), re.S)[1]
    recipe = recipe.replace("8501", str(inner_port)).replace("/etc/nginx/funkplaner.users", str(tmp_path / "users"))
    (tmp_path / "users").write_text("test:{SHA}" + base64.b64encode(hashlib.sha1(b"test").digest()).decode())
    folders = "".join(
        f"{kind}_temp_path {tmp_path / kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (tmp_path / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {tmp_path / 'pid'}; events {{}} "
        f"http {{ access_log off; {folders} server {{ listen 127.0.0.1:{port}; {recipe} }} }}"
    )
    base, login = f"http://127.0.0.1:{port}/funkplaner", {"http_credentials": {"username": "test", "password": "test"}}
    with (
        listening(["nginx", "-e", "stderr", "-c", tmp_path / "nginx.conf"], port),
        own_server("--base-path", "funkplaner", port=inner_port),
    ):
        assert visit("about:blank").context.request.get(base + "/").status == 401
        tab = visit(
            base + "/punkt_zu_punkt?" + (FIXTURES / "v1-link.url").read_text().strip().partition("?")[2], **login
        )
        figures, url = tab.ready(), tab.share_link()
        tab.sees_relief()
        assert url.startswith(base + "/punkt_zu_punkt?s=")
        assert visit(url, **login).ready() == figures
        assert b"Rechenweg" in tab.download("Bericht")
        tab.click("Rundfunk", "link")
        expect(tab.map.locator(".fp-overlay")).to_be_visible()
        tab.click("ändern")
        tab.upload("Eigenes Gelände", "N10E010.hgt", hgt(lambda lat, lon: 321, 10, 10))
        tab.sees("Gelände: N10E010.hgt")


def test_the_wheel_runs_from_any_folder(visit, own_server, tmp_path):
    if "WHEEL_TRIAL" not in os.environ:
        pytest.skip("WHEEL_TRIAL does not name a folder with a wheel and its environment; .ci/run makes one")
    trial = Path(os.environ["WHEEL_TRIAL"])
    with zipfile.ZipFile(next(trial.glob("*.whl"))) as wheel:
        assert {name.partition("/")[0] for name in wheel.namelist() if ".dist-info/" not in name} == {"funkplaner"}
    command, python = trial / "env/bin/funkplaner", trial / "env/bin/python"
    (tmp_path / "N47E013.hgt").write_bytes(hgt(lambda lat, lon: 500, 47, 13))
    (tmp_path / "map.csv").write_text(
        "lat,lon,height_m,frequency_mhz,erp_w,radius_km,model\n47.5,13.5,99,100,10,5,diffraction"
    )
    environment = os.environ | {"FUNKPLANER_TERRAIN": "N47E013.hgt"}
    with own_server(command=[command], folder=tmp_path) as process:
        for address in ADDRESSES.values():
            tab = visit(f"{process.url}/{address}")
            tab.ready()
        assert tab.page.evaluate("getComputedStyle(document.documentElement).fontSize") == "14px"  # the theme
    # After the dashboard, which compiled the kernels under another module name.
    subprocess.run([command, "coverage", "map.csv", "--out", "map.tif"], cwd=tmp_path, env=environment, check=True)
    assert (tmp_path / "map.tif").stat().st_size > 1000
    assert subprocess.run([python, "-c", "import core"], cwd=tmp_path, capture_output=True).returncode == 1
