"""Variant A laid over variant B, in a chart and on a map."""

from dataclasses import replace
from typing import Any

from core.coverage.change import KEPT, LOST, UNKNOWN, WON, area_change
from core.errors import PlanningError
from core.terrain.hillshade import Picture
from core.text.numbers import german

from ..charts.base import Chart, Trace
from ..charts.palette import BLUE, GREY, ORANGE, RED
from ..maps.scene import Key, Scene, box_holding
from .side import Side

_ONLY_A = "#332288"
_AREAS = {
    WON: Key("gewonnen", "#0072b2"),
    LOST: Key("verloren", RED),
    KEPT: Key("in beiden versorgt", "#f3ecb0"),
    UNKNOWN: Key("nur in einer bekannt", GREY),
}


def _of_variant(letter: str, colour: str, index: int, trace: Trace) -> Trace:
    """The colour tells the variant, the dash the curve."""
    dash = ("solid", "dash", "dot", "dashdot")[index % 4]
    line = {"color": colour, "dash": dash, "width": (4.0 if letter == "A" else 1.7) - (0.6 if index else 0)}
    marker = trace.get("marker", {}) | {"color": colour}
    return trace | {
        "name": f"{letter}: {trace.get('name', '')}",
        "line": line,
        "marker": marker,
        "fill": "none",
        "showlegend": trace.get("mode") != "markers",
    }


def _holding_both(one: dict[str, Any], other: dict[str, Any]) -> dict[str, Any]:
    """The axis that spans more, widened to the other's range."""
    if "range" not in one or "range" not in other:
        return {key: value for key, value in other.items() if key != "range"}
    wider = max(other, one, key=lambda axis: axis["range"][1] - axis["range"][0])
    return wider | {"range": [min(one["range"][0], other["range"][0]), max(one["range"][1], other["range"][1])]}


def both_curves(a: Chart, b: Chart) -> Chart:
    traces = [
        _of_variant(letter, colour, index, trace)
        for letter, colour, figure in (("A", ORANGE, a), ("B", BLUE, b))
        for index, trace in enumerate(figure["data"])
    ]
    first, layout = a["layout"], b["layout"] | {"annotations": []}
    layout |= {name: _holding_both(first[name], layout[name]) for name in ("xaxis", "yaxis") if name in layout}
    if polar := layout.get("polar"):
        layout["polar"] = polar | {"radialaxis": _holding_both(first["polar"]["radialaxis"], polar["radialaxis"])}
    return {"data": traces, "layout": layout}


def both_on_map(a: Side, b: Side) -> tuple[Scene, str]:
    places = {marker.point for marker in b.scene.markers}
    markers = [m._replace(colour=_ONLY_A, label=f"A: {m.label}") for m in a.scene.markers if m.point not in places]
    lines = [shape.points for shape in b.scene.shapes]
    shapes = [s._replace(colour=_ONLY_A, fill="") for s in a.scene.shapes if s.points not in lines]
    focus = box_holding([list(corner) for side in (a, b) for corner in (side.scene.focus[:2], side.scene.focus[2:])])
    legend = [Key("Lage in A", _ONLY_A, "line")] if markers or shapes else []
    scene = Scene(b.scene.terrain, focus, markers + b.scene.markers, shapes + b.scene.shapes, legend=legend)
    if not (a.area and b.area):
        return scene, ""
    try:
        change = area_change(a.area, b.area)
    except PlanningError as error:
        return scene, str(error)
    areas = {kind: change.area_km2(kind) for kind in _AREAS}
    legend = [
        key._replace(label=f"{key.label}: {german(areas[kind], 0 if areas[kind] >= 10 else 1, 'km²')}")
        for kind, key in _AREAS.items()
        if areas[kind] or kind != UNKNOWN
    ] + legend
    overlay = Picture(change.png({kind: key.colour for kind, key in _AREAS.items()}), "image/png", change.grid.box)
    means = a.served_means if a.served_means == b.served_means else f"in A {a.served_means}, in B {b.served_means}"
    return replace(
        scene, overlay=overlay, opacity=0.75, legend_title="Von A zu B", legend=legend
    ), f"Versorgt heißt: {means}."
