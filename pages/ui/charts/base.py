"""The common layout, axes and traces."""

from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np

from core.terrain import TerrainInfo
from core.text.numbers import brief

from .palette import CLEAR, GRID, RED

Chart = dict[str, Any]
Trace = dict[str, Any]


def tint(colour: str, opacity: float) -> str:
    return f"rgba({', '.join(str(int(colour[i : i + 2], 16)) for i in (1, 3, 5))}, {opacity})"


def plain(text: str, most: int = 28) -> str:
    """A user's text for a chart, which reads some HTML and fills in %{…}."""
    text = text if len(text) <= most else text[: most - 1] + "…"
    return escape(text, quote=False).replace("%", "&#37;").replace("$", "&#36;")


def round_values(low: float, high: float, most: int) -> list[float]:
    """Up to `most` evenly spaced round values above `low` and up to `high`; at least one, even if it lies below."""
    steps = np.outer(10.0 ** np.arange(-1, 5), [1, 2, 2.5, 5]).ravel()
    step = float(next(step for step in steps if high // step - low // step <= most))
    first, last = int(low // step) + 1, int(high // step)
    return [round(n * step, 2) for n in range(min(first, last), last + 1)]


def axis(title: str, **options: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 6},
        "gridcolor": GRID,
        "showgrid": True,
        "zeroline": False,
        "automargin": True,
        "exponentformat": "none",
    } | options


def log_distance_axis(low_km: float, high_km: float) -> dict[str, Any]:
    ticks = [tick for tick in np.outer(10.0 ** np.arange(-2, 4), [1, 2, 5]).ravel() if low_km <= tick <= high_km]
    return axis(
        "Entfernung (km)",
        type="log",
        range=np.log10([low_km, high_km]).tolist(),
        tickvals=ticks,
        ticktext=[brief(t) for t in ticks],
        unifiedhovertitle={"text": "%{x:.1f} km"},
    )


def polar_axes(unit: str, tickvals: Sequence[float], **radial: Any) -> dict[str, Any]:
    """North up and clockwise."""
    ticks = {
        "tickvals": list(range(0, 360, 30)),
        "ticktext": ["N", "30°", "60°", "O", "120°", "150°", "S", "210°", "240°", "W", "300°", "330°"],
    }
    return {
        "bgcolor": CLEAR,
        "angularaxis": {
            "rotation": 90,
            "direction": "clockwise",
            "gridcolor": GRID,
            "linecolor": GRID,
            "ticks": "",
            **ticks,
        },
        "radialaxis": {
            "gridcolor": GRID,
            "showline": False,
            "ticks": "",
            "tickvals": tickvals,
            "ticktext": [brief(value, unit) for value in tickvals],
            "angle": 75,
            "tickangle": 75,
            "tickfont": {"size": 10, "shadow": "auto"},
        }
        | radial,
    }


def chart(title: str, traces: Sequence[Trace], height: int = 340, **layout: Any) -> Chart:
    round_plot = "polar" in layout
    return {
        "data": list(traces),
        "layout": {
            "title": {
                "text": title,
                "x": 0,
                "xanchor": "left",
                "y": 1,
                "yanchor": "top",
                "pad": {"t": 6, "l": 2},
                "font": {"size": 14},
            },
            "height": height,
            "margin": {"l": 36, "r": 36, "t": 54, "b": 64} if round_plot else {"l": 8, "r": 10, "t": 34, "b": 8},
            "separators": ",\u202f",
            "plot_bgcolor": CLEAR,
            "showlegend": True,
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 0,
                "yref": "container",
                "yanchor": "bottom",
                "font": {"size": 11},
                "traceorder": "normal",
                "title": {"text": ""},
            },
            "hovermode": "closest" if round_plot else "x unified",
        }
        | layout,
    }


def line(
    name: str, x: Any, y: Any, colour: str, unit: str = "", *, dash: str = "solid", width: float = 2, **options: Any
) -> Trace:
    """Without a `unit` the line has no hover text; without a name, no legend entry."""
    hover = {"hovertemplate": f"%{{y:.1f}} {unit}"} if unit else {"hoverinfo": "skip"}
    style = {"color": colour, "width": width, "dash": dash}
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": x,
        "y": y,
        "line": style,
        "showlegend": bool(name),
        **hover,
    } | options


def dot(name: str, x: float, y: float, colour: str, symbol: str = "circle", **options: Any) -> Trace:
    marker = {"color": colour, "size": 10, "symbol": symbol, "line": {"color": "#fff", "width": 1}}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": [x],
        "y": [y],
        "marker": marker,
        "hoverinfo": "skip",
        "showlegend": bool(name),
        "cliponaxis": False,
    } | options


def ring(
    name: str, angles_deg: Sequence[float], values: Sequence[float | None], colour: str, unit: str, **options: Any
) -> Trace:
    """A closed polar line, with gaps where a value is None."""
    return {
        "type": "scatterpolar",
        "mode": "lines",
        "name": name,
        "theta": [*angles_deg, angles_deg[0]],
        "r": [*values, values[0]],
        "line": {"color": colour, "width": 2},
        "hovertemplate": f"%{{theta:.0f}}°: %{{r:.1f}} {unit}<extra></extra>",
    } | options


def label(text: str, x: float, y: float, **options: Any) -> dict[str, Any]:
    return {"text": text, "x": x, "y": y, "showarrow": False, "font": {"size": 12}} | options


def tag(text: str, x: float, y: float, colour: str, **options: Any) -> dict[str, Any]:
    """A label that stays readable on top of lines."""
    return label(text, x, y, bgcolor=colour, borderpad=2, font={"size": 12, "color": "#111"}, **options)


def marked(figure: Chart, terrain: TerrainInfo | None) -> Chart:
    """A picture saved from the practice terrain must say so itself."""
    if not terrain or terrain.real:
        return figure
    layout = figure["layout"]
    above_plot = {
        "xref": "paper",
        "yref": "paper",
        "xanchor": "left",
        "yanchor": "bottom",
        "yshift": 16 if "polar" in layout else 0,
    }
    mark = label(terrain.name, 0, 1, font={"size": 10, "color": RED}, **above_plot)
    margin = layout["margin"] | {"t": layout["margin"]["t"] + 8}
    return figure | {"layout": layout | {"annotations": [*layout.get("annotations", ()), mark], "margin": margin}}
