"""An antenna's cuts and its 3D pattern."""

from typing import Any

import numpy as np

from core.methods.antenna_cuts import Pattern
from core.text.numbers import german

from .base import Chart, Trace, chart, polar_axes, ring, tint
from .palette import BLUE, CLEAR, GREY, RED

_FLOOR_DB = -40
_AROUND_DEG = np.arange(0, 360, 0.5)


def _cut(
    title: str, levels_db: np.ndarray, angle_deg: float, direction: str, level_db: float, axes: dict[str, Any]
) -> Chart:
    pointer: Trace = {
        "type": "scatterpolar",
        "mode": "lines+markers",
        "name": direction,
        "theta": [angle_deg] * 3,
        "r": [_FLOOR_DB, level_db, 0],
        "line": {"color": RED, "width": 2},
        "marker": {"size": [0, 10, 0], "color": RED, "opacity": 1},
        "hoverinfo": "skip",
    }
    filled = {"fill": "toself", "fillcolor": tint(BLUE, 0.15), "showlegend": False}
    shape = ring("Diagramm", _AROUND_DEG.tolist(), levels_db.round(2).tolist(), BLUE, "dB", **filled)
    return chart(title, [shape, pointer], 320, polar=axes)


def cut_charts(pattern: Pattern, azimuth_deg: float, elevation_deg: float, owner: str) -> list[Chart]:
    """Both cuts pass through the direction that counts, so each shows its true loss."""
    loss_db = float(pattern.loss_db(azimuth_deg, elevation_deg))
    scale = {"range": [_FLOOR_DB, 2], "tickvals": [-30, -20, -10]}
    from_zenith = {
        "tickvals": list(range(0, 360, 45)),
        "ticktext": ["oben", "+45°", "0°", "−45°", "unten", "", "hinten", ""],
    }
    side_axes = polar_axes("dB", **scale)
    side_axes["angularaxis"] |= from_zenith
    behind = _AROUND_DEG > 180
    side_db = -pattern.loss_db(azimuth_deg + 180 * behind, np.where(behind, _AROUND_DEG - 270, 90 - _AROUND_DEG))
    loss = f"Dämpfung {german(loss_db, 1, 'dB')}"
    up, around = f"Elevation {german(elevation_deg, 1, '°')}, {loss}", f"Azimut {german(azimuth_deg, 1, '°')}, {loss}"
    vertical = _cut(f"{owner}: vertikal", side_db, 90 - elevation_deg, up, -loss_db, side_axes)
    vertical["data"][0]["hovertemplate"] = "%{r:.1f} dB<extra></extra>"
    around_db = -pattern.loss_db(_AROUND_DEG, elevation_deg)
    return [_cut(f"{owner}: horizontal", around_db, azimuth_deg, around, -loss_db, polar_axes("dB", **scale)), vertical]


def solid_chart(pattern: Pattern, azimuth_deg: float, elevation_deg: float, owner: str) -> Chart:
    def position(azimuth: Any, elevation: Any, length: Any) -> dict[str, Any]:
        level = length * np.cos(np.radians(elevation))
        return {
            "x": level * np.sin(np.radians(azimuth)),
            "y": level * np.cos(np.radians(azimuth)),
            "z": length * np.sin(np.radians(elevation)),
        }

    azimuths, elevations = np.meshgrid(np.arange(0.0, 361, 3), np.arange(-90.0, 91, 1.5))
    levels_db = -pattern.loss_db(azimuths, elevations)
    surface = {
        "type": "surface",
        **position(azimuths, elevations, levels_db - _FLOOR_DB),
        "surfacecolor": levels_db,
        "colorscale": "Viridis",
        "cmin": _FLOOR_DB,
        "cmax": 0,
        "colorbar": {"title": {"text": "dB"}, "thickness": 12},
        "hoverinfo": "skip",
    }
    ray = {
        "type": "scatter3d",
        "mode": "lines",
        "name": "maßgebliche Richtung",
        **position(azimuth_deg, elevation_deg, np.array([0, 55])),
        "line": {"color": RED, "width": 6},
        "hoverinfo": "skip",
    }
    compass = {
        "type": "scatter3d",
        "mode": "text",
        "text": ["N", "O", "S", "W", "oben"],
        **position(np.array([0, 90, 180, 270, 0]), np.array([0, 0, 0, 0, 90]), np.array([48, 48, 48, 48, 34])),
        "textposition": "middle center",
        "showlegend": False,
    }
    horizon = {
        "type": "scatter3d",
        "mode": "lines",
        **position(azimuths[0], np.zeros_like(azimuths[0]), -_FLOOR_DB),
        "line": {"color": GREY, "width": 2},
        "name": "Horizont, 0 dB",
    }
    scene = {name: {"range": [-55, 55], "visible": False} for name in ("xaxis", "yaxis", "zaxis")}
    view = {"aspectmode": "cube", "camera": {"eye": {"x": 0.3, "y": -1.1, "z": 0.65}}, "bgcolor": CLEAR}
    traces = [surface, ray, horizon, compass]
    return chart(f"{owner}: räumliches Diagramm", traces, 420, scene=scene | view, hovermode=False)
