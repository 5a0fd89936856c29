"""Charts on a page.

`st.plotly_chart` builds a changed chart anew and draws it twice, which is the largest part of a redraw.
assets/chart.js updates it in place.
"""

from collections.abc import Sequence
from pathlib import Path

import plotly
import streamlit as st
from plotly.io.json import to_json_plotly

from core.terrain import TerrainInfo

from ..markup import asset
from ..names import file_name
from ..served import folder_url
from .base import Chart, marked


def show_chart(figure: Chart, key: str, terrain: TerrainInfo | None = None) -> None:
    folder = folder_url("plotly", Path(plotly.__file__).with_name("package_data"))
    data = {
        "library": f"{folder}/plotly.min.js?{plotly.__version__}",
        "name": file_name("diagramm"),
        "figure": to_json_plotly(marked(figure, terrain)),
    }
    mount = st.components.v2.component("chart", js=asset("chart.js"), isolate_styles=False)
    mount(data=data, key=f"chart-{key}", height=figure["layout"]["height"])


def show_charts(figures: Sequence[Chart], key: str, terrain: TerrainInfo | None = None) -> None:
    for index, (column, figure) in enumerate(zip(st.columns(len(figures)), figures, strict=True)):
        with column:
            show_chart(figure, f"{key}-{index}", terrain)
