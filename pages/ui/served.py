"""Addresses on this server for libraries and pictures, so that they do not travel with every run of a page.

They are relative to the app's root, which may lie below a base path.
"""

import mimetypes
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


def download_url(content: bytes, file_name: str) -> str:
    """Served until two more runs have ended."""
    mime = mimetypes.guess_type(file_name)[0] or "application/octet-stream"
    return runtime.get_instance().media_file_mgr.add(content, mime, "download", file_name, True).lstrip("/")
