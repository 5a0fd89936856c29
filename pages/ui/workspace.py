"""All that one browser tab has entered or uploaded.

A reload, or two minutes without a connection, starts a new Streamlit session. To lose nothing, the workspace stays
in memory for a while under two keys: the tab's id, which is in the address, and the browser's secret, which is in a
cookie. An address passed on to someone else gives them nothing but the scenario written in it.
"""

import copy
import json
import re
import secrets
import threading
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

import streamlit as st
from cachetools import TTLCache

from core.terrain import Terrain
from core.terrain.model import TerrainKind

from .events import send_run_number
from .form import Form
from .markup import asset

KEPT_MB = 256
KEPT_HOURS = 12
_COOKIE = "funkplaner"


@dataclass
class Workspace:
    browser_secret: str
    tab_id: str = field(default_factory=lambda: secrets.token_urlsafe(6))
    forms: dict[str, Form] = field(default_factory=dict)
    last_links: dict[str, str] = field(default_factory=dict)
    terrain_kind: TerrainKind | None = None
    uploaded_terrain: Terrain | None = None
    download_error: str = ""
    lists: dict[str, Any] = field(default_factory=dict)
    uploads: dict[str, Any] = field(default_factory=dict)
    """Other files of this tab. Like a list, each has a `size_bytes`."""

    def size_bytes(self) -> int:
        terrain_bytes = self.uploaded_terrain.memory_bytes if self.uploaded_terrain else 0
        form_bytes = 2**18 + sum(form.history.size_bytes for form in self.forms.values())
        return (
            form_bytes
            + terrain_bytes
            + sum(entry.size_bytes for entry in (*self.lists.values(), *self.uploads.values()))
        )


_KEPT: TTLCache[tuple[str, str], Workspace] = TTLCache(
    KEPT_MB * 2**20, KEPT_HOURS * 3600, getsizeof=Workspace.size_bytes
)
_LOCK = threading.Lock()


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        secret = st.context.cookies.get(_COOKIE)
        if not isinstance(secret, str) or not re.fullmatch(r"[\w-]{32}", secret, re.ASCII):
            secret = secrets.token_urlsafe(24)
        with _LOCK:
            kept = _KEPT.get((secret, st.query_params.get("t", "")))
        fresh = Workspace(secret)
        if kept:  # a copy, as the old tab may live on
            fresh.forms, fresh.last_links = copy.deepcopy(kept.forms), dict(kept.last_links)
            fresh.lists, fresh.uploads = dict(kept.lists), dict(kept.uploads)
            fresh.terrain_kind, fresh.uploaded_terrain = kept.terrain_kind, kept.uploaded_terrain
        st.session_state.workspace = fresh
    current: Workspace = st.session_state.workspace
    return current


def keep(link: str = "") -> None:
    """Prepare for a reload: remember the workspace, and write the page's scenario into the address bar."""
    current = workspace()
    if current.size_bytes() <= _KEPT.maxsize:
        with _LOCK:
            _KEPT[current.browser_secret, current.tab_id] = current
    query = urlencode({"t": current.tab_id} | ({"s": link} if link else {}))
    cookie = f"{_COOKIE}={current.browser_secret}; path=/; SameSite=Lax"
    script = f"({asset('tab.js')})({json.dumps(cookie)}, {json.dumps('?' + query)})"
    with st.container(key="address"):
        st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)
        st.button("Neu verbinden")
        send_run_number()
