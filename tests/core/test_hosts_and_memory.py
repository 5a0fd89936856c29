"""What docs/operation.md promises an operator. Nothing here makes a request."""

import re
import subprocess
import sys
import tomllib

import pytest
from streamlit import net_util
from streamlit.web import cli as streamlit_cli
from streamlit.web.server.server_util import is_url_from_allowed_origins

from core.commands.cli import main
from core.datafiles import ROOT


def test_streamlit_reports_nothing_and_prints_no_welcome_with_an_outside_address():
    config = tomllib.loads((ROOT / ".streamlit/config.toml").read_text())
    assert config["browser"]["gatherUsageStats"] is False and config["logger"]["hideWelcomeMessage"] is True


def test_a_foreign_origin_is_refused_without_looking_up_an_address(monkeypatch, capsys):
    for name in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, name, lambda: pytest.fail("an address was looked up"))
    monkeypatch.setattr(streamlit_cli, "main", lambda *arguments: None)
    main(["start", "--address", "0.0.0.0", "--port", "9000"])
    assert "http://localhost:9000/" in capsys.readouterr().out
    assert not is_url_from_allowed_origins("https://proxy.example")


def test_the_manual_gives_the_sum_of_all_caches():
    files = [path for folder in ("core", "pages/ui") for path in (ROOT / folder).rglob("*.py")]
    modules = [
        ".".join(path.relative_to(ROOT).with_suffix("").parts) for path in files if "@bounded_cache" in path.read_text()
    ]
    script = f"import core.cache, {', '.join(modules)}; print(sum(core.cache.BOUNDS_MB))"
    total = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert re.search(r"at most ([\d,]+) MB together", (ROOT / "docs/operation.md").read_text())[1] == f"{int(total):,}"
