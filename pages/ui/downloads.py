"""Every download. The file is made after the click, in a run that has taken whatever was still being typed.

`st.download_button` hands out the file of the run before.
"""

import json
import secrets
from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from core.errors import PlanningError

from . import markup
from .served import download_url

_WANTED = "wanted_download"
_NO_RESULT = "Mit diesen Eingaben gibt es dafür kein Ergebnis; den Grund nennt die Seite."


@dataclass
class _Wanted:
    key: str
    make: Callable[[], bytes | str] | None = None
    file_name: str = ""


def download(
    label: str, make: Callable[[], bytes | str], file_name: str, *, key: str, icon: str = ":material/download:"
) -> None:
    """A button for the file that `make` returns. A PlanningError from it is shown instead."""

    def want() -> None:
        st.session_state[_WANTED] = _Wanted(key)

    st.button(label, key, on_click=want, icon=icon)
    if (wanted := st.session_state.get(_WANTED)) and wanted.key == key:
        wanted.make, wanted.file_name = make, file_name


def forget_offers() -> None:
    """At the start of a run: what an overtaken run offered is stale, though the wish stands."""
    if wanted := st.session_state.get(_WANTED):
        st.session_state[_WANTED] = _Wanted(wanted.key)


def _sent(wanted: _Wanted, refusal: str) -> str:
    """The HTML that starts the download, or says why there is none."""
    try:
        if not wanted.make:
            raise PlanningError(refusal or _NO_RESULT)
        with st.spinner("Die Datei wird erstellt …"):
            content = wanted.make()
    except PlanningError as error:
        return markup.notice("bad", f"Keine Datei. {error}")
    url = download_url(content.encode() if isinstance(content, str) else content, wanted.file_name)
    return f"<script>funkplanerTab.save({json.dumps(url)}, {json.dumps(secrets.token_hex(4))})</script>"


def deliver(refusal: str = "") -> None:
    """At the end of a run. `refusal` names the wrong entries, which take most buttons off the page."""
    if wanted := st.session_state.get(_WANTED):
        with st.container(key="delivery"):
            st.html(_sent(wanted, refusal), unsafe_allow_javascript=True)
        st.session_state.pop(_WANTED, None)
