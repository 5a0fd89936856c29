"""What a case is called in a browser tab and in the names of its downloads."""

import re

import streamlit as st

from core.scenario import Scenario


def case_name(scenario: Scenario) -> str:
    """The file number, or else the sites."""
    return scenario.file_number.strip() or scenario.title


def name_downloads(name: str) -> None:
    st.session_state.download_stem = re.sub(r"\W+", "-", name)[:60].strip("-")


def file_name(what: str) -> str:
    """`what` says what the file holds, as in `orte.csv`."""
    return f"{st.session_state.get('download_stem') or 'funkplaner'}-{what}"
