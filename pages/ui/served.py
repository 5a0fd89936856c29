"""Addresses on this server for libraries and pictures, so that they do not travel with every run of a page.

They are relative to the app's root, which may lie below a base path.
"""

from pathlib import Path

import streamlit as st
from streamlit import runtime
from streamlit.components.v1 import declare_component

from core.terrain.hillshade import Picture


@st.cache_resource(show_spinner=False)
def folder_url(name: str, folder: Path) -> str:
    """Publishes every file in the folder."""
    return f"component/{declare_component(name, path=folder).name}"


def picture_url(picture: Picture, place: str) -> str:
    """Named by its content, and served until no session shows it at its `place` any more."""
    return runtime.get_instance().media_file_mgr.add(picture.content, picture.mime, place).lstrip("/")
