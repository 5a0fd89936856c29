"""A terrain section with its Fresnel zone and substitute obstacle."""

from typing import Any

import numpy as np

from core.methods.anlage2 import Obstacle, Section, fresnel_radius_m
from core.text.numbers import german

from .base import Chart, Trace, axis, chart, dot, label, line, plain, tag, tint
from .palette import BLUE, CLEAR, EARTH, GREEN, GREY, ORANGE, PALE_PURPLE, PURPLE, RED, SKY


def _zone(section: Section) -> Trace:
    x_m = section.distance_m * (1 - np.cos(np.linspace(0, np.pi, 91))) / 2
    middle_m = np.interp(x_m, section.x_m, section.line_m)
    radius_m = fresnel_radius_m(x_m, section.distance_m, section.frequency_hz)
    outline = np.r_[x_m, x_m[::-1]] / 1000, np.r_[middle_m + radius_m, (middle_m - radius_m)[::-1]]
    return line("1. Fresnelzone", *outline, SKY, width=1, fill="toself", fillcolor=tint(SKY, 0.2))


def _intrusions(section: Section) -> Trace:
    """The part of the terrain above the zone's lower edge."""
    x_m = np.union1d(section.x_m, np.linspace(0, section.distance_m, 800))
    x_m = x_m[(x_m >= section.x_m[1]) & (x_m <= section.x_m[-2])]
    edge_m = np.interp(x_m, section.x_m, section.line_m) - fresnel_radius_m(
        x_m, section.distance_m, section.frequency_hz
    )
    top_m = np.maximum(np.interp(x_m, section.x_m, section.surface_m), edge_m)
    outline = np.r_[x_m, x_m[::-1]] / 1000, np.r_[top_m, edge_m[::-1]]
    return line("Eingriff in die Zone", *outline, CLEAR, width=0, fill="toself", fillcolor=tint(RED, 0.7))


def _obstacle(
    section: Section, obstacle: Obstacle, floor_m: float, span_m: float
) -> tuple[list[Trace], list[dict[str, Any]]]:
    a_km, d_km, top_m, scale_m = obstacle.a_m / 1000, section.distance_m / 1000, obstacle.top_m, floor_m + 0.04 * span_m
    arrows: Trace = {"mode": "lines+markers", "marker": {"symbol": "line-ns-open", "size": 9, "color": GREY}}
    traces = [
        line("Tangenten", [0, a_km, d_km], [section.tx_m, top_m, section.rx_m], ORANGE, dash="dash", width=1.6),
        line("", [a_km, a_km], [scale_m, top_m], GREY, dash="dot", width=1),
        line("", [a_km, a_km], [top_m - obstacle.h_m, top_m], PURPLE, width=3),
        line("", [0, a_km, d_km], [scale_m] * 3, GREY, width=1, **arrows),
        dot("Ersatzhindernis M", a_km, top_m, PURPLE, "diamond"),
    ]
    side = "left" if a_km < 0.2 * d_km else "right" if a_km > 0.8 * d_km else "center"
    peak_m = max(top_m, top_m - obstacle.h_m)
    text = f"<b>M</b>: h = {german(obstacle.h_m, 1, 'm')}, ν = {german(obstacle.nu, 2)}"
    pointer = {"showarrow": True, "ax": 0, "ay": -30, "arrowcolor": PURPLE, "arrowwidth": 1, "standoff": 5}
    labels = [
        tag(text, a_km, peak_m, PALE_PURPLE, xanchor=side, yanchor="bottom", **pointer),
        label(f"a = {german(a_km, 2, 'km')}", max(a_km / 2, 0.1 * d_km), scale_m, yanchor="bottom"),
        label(f"b = {german(d_km - a_km, 2, 'km')}", min((a_km + d_km) / 2, 0.9 * d_km), scale_m, yanchor="bottom"),
    ]
    return traces, labels


def section_chart(
    section: Section, obstacle: Obstacle | None, names: tuple[str, str], height: int, title: str = "Geländeschnitt"
) -> Chart:
    x_km, ground_m = section.x_m / 1000, section.ground_m + section.bulge_m
    low_m = float(min(ground_m.min(), (section.line_m - section.radius_m).min()))
    high_m = float(
        max(section.surface_m.max(), (section.line_m + section.radius_m).max(), obstacle.top_m if obstacle else low_m)
    )
    span_m = max(high_m - low_m, 30)
    floor_m = low_m - 0.16 * span_m
    hover = (
        "Seehöhe %{customdata[0]:.0f} m, Erdüberhöhung %{customdata[1]:.1f} m<br>%{customdata[2]:.1f} m über der "
        "Linie (mit Zuschlag), Fresnelradius %{customdata[3]:.1f} m<extra></extra>"
    )
    details = np.column_stack([section.ground_m, section.bulge_m, section.over_line_m, section.radius_m])
    ground: Trace = {"fill": "tonexty", "fillcolor": tint(EARTH, 0.45), "customdata": details, "hovertemplate": hover}
    traces = [
        line("", x_km[[0, -1]], [floor_m] * 2, CLEAR),
        line("Gelände (4/3-Erde)", x_km, ground_m, EARTH, "m", width=1, **ground),
        line("Zuschlag 10 m", x_km, section.surface_m, GREEN, width=0.8, fill="tonexty", fillcolor=tint(GREEN, 0.4)),
        _zone(section),
        *([_intrusions(section)] if obstacle else []),
        line("Linie T–R", x_km[[0, -1]], section.line_m[[0, -1]], BLUE),
    ]
    labels = []
    for letter, index, side in (("T", 0, "left"), ("R", -1, "right")):
        height_m = round(section.line_m[index] - section.ground_m[index], 6)
        traces.append(line("", x_km[[index, index]], [ground_m[index], section.line_m[index]], GREY, width=4))
        traces.append(dot("", x_km[index], section.line_m[index], BLUE))
        text = f"<b>{letter}</b> {plain(names[index])}<br>{german(height_m, 0, 'm')} über Grund"
        labels.append(label(text, x_km[index], 1, yref="paper", yanchor="top", xanchor=side, align=side))
    label_top_m = low_m
    if obstacle:  # leave room for its label, which near an end must stay below the station's
        near_end = min(obstacle.a_m, obstacle.b_m) < 0.35 * section.distance_m
        label_top_m = obstacle.top_m + max(0, -obstacle.h_m) + (0.85 if near_end else 0.4) * span_m
        more_traces, more_labels = _obstacle(section, obstacle, floor_m, span_m)
        traces, labels = traces + more_traces, labels + more_labels
    return chart(
        title,
        traces,
        height,
        xaxis=axis(
            "Entfernung vom Sender (km)",
            range=[-0.012 * x_km[-1], 1.012 * x_km[-1]],
            hoverformat=".2f",
            unifiedhovertitle={"text": "%{x:.2f} km"},
        ),
        yaxis=axis("Seehöhe + Erdüberhöhung (m)", range=[floor_m, max(high_m + 0.25 * span_m, label_top_m)]),
        annotations=labels,
    )
