"""An application's report: the three sheets, then each member's working."""

from collections.abc import Sequence

import streamlit as st

from core.network.fees import FEE_FREQUENCIES
from core.scenario import HeightScenario, Scenario
from core.scenario.application import Application
from core.terrain import Terrain

from ..height.report import report as base_report
from ..link.report import report as link_report
from ..report import annex_sections, document, file_lines, made
from ..summary.answer import answer, point_table
from ..summary.assessed import assessed
from ..summary.sheets import front_sheets


def application_report(application: Scenario, terrain: Terrain, share_url: str, warnings: Sequence[str]) -> str:
    """The readings of all members stand once, at the end."""
    assert isinstance(application, Application)
    network, readings = assessed(application, terrain), [FEE_FREQUENCIES]
    annex = {"Pflichtpunkte": point_table(network)}
    bar = st.progress(0.0, "Der Anhang wird erstellt")
    for done, (name, scenario) in enumerate(network.scenarios.items(), start=1):
        report = made(scenario, terrain, base_report if isinstance(scenario, HeightScenario) else link_report)
        annex |= {f"{name}: {title}": content for title, content in annex_sections(scenario, terrain, report).items()}
        readings += [] if isinstance(report, Exception) else report.readings
        bar.progress(done / len(network.members), "Der Anhang wird erstellt")
    bar.empty()
    front = front_sheets(network, answer(network), file_lines(application, terrain), warnings)
    return document("Antrag für ein Funknetz", application, terrain, front, annex, readings, share_url)
