"""The start page's pictures: each page's main picture, of its first example on the terrain in use."""

from html import escape

import streamlit as st

from core.broadcast.assessment import BroadcastAssessment
from core.cache import bounded_cache
from core.commands.office import configured_office
from core.errors import PlanningError
from core.link import compute_link
from core.scenario import BroadcastScenario, LinkScenario, Scenario
from core.terrain import Terrain

from . import markup
from .broadcast.scene import coverage_scene
from .charts.screen import show_chart
from .height import report
from .height.scene import HEIGHTS, scene
from .link.charts import link_chart
from .maps.scene import data_uri
from .maps.svg import map_svg

HEIGHT = 240


@bounded_cache(8, len)
def _map_uri(scenario: Scenario, terrain: Terrain) -> str:
    if isinstance(scenario, BroadcastScenario):
        study = BroadcastAssessment(scenario, terrain, configured_office())
        picture = coverage_scene(study, study.service_map)
    else:
        picture = scene(*report.compute(scenario, terrain), HEIGHTS)
    return data_uri(map_svg(picture, 440, 270).encode(), "image/svg+xml")


def show_preview(scenario: Scenario, terrain: Terrain, description: str) -> None:
    try:
        if isinstance(scenario, LinkScenario):
            figure = link_chart(compute_link(scenario, terrain), HEIGHT)
            bare = {"title": {"text": ""}, "showlegend": False, "margin": {"l": 0, "r": 0, "t": 8, "b": 0}}
            bare["yaxis"] = figure["layout"]["yaxis"] | {"title": {"text": "Höhe (m)", "standoff": 14}}
            show_chart(figure | {"layout": figure["layout"] | bare}, "preview")
        else:
            st.html(f'<img class="fp-preview" alt="{escape(description)}" src="{_map_uri(scenario, terrain)}">')
    except PlanningError:
        st.html(markup.caption("Für das Bild fehlt noch Gelände. Ein Klick öffnet das Beispiel."))
