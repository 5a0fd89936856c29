"""A terrain section with its Fresnel zone and substitute obstacle."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from core.methods.anlage2 import Obstacle, Section, fresnel_radius_m
from core.text.numbers import german

from .base import Chart, Trace, axis, chart, dot, label, line, plain, tag, tint
from .palette import BLUE, CLEAR, EARTH, GREEN, GREY, ORANGE, PALE_PURPLE, PURPLE, RED, SKY

_FRAME_PX = 135  # title, axis and a legend of two lines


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


def _construction(section: Section, obstacle: Obstacle) -> list[Trace]:
    a_km, d_km, top_m = obstacle.a_m / 1000, section.distance_m / 1000, obstacle.top_m
    return [
        line("Tangenten", [0, a_km, d_km], [section.tx_m, top_m, section.rx_m], ORANGE, dash="dash", width=1.6),
        line("", [a_km, a_km], [top_m - obstacle.h_m, top_m], PURPLE, width=3),
        dot("Ersatzhindernis M", a_km, top_m, PURPLE, "diamond"),
    ]


def _measures(obstacle: Obstacle, scale_m: float, above_m: float) -> tuple[list[Trace], list[dict[str, Any]]]:
    """a and b below everything that is drawn, and M's label above it."""
    a_km, d_km = obstacle.a_m / 1000, (obstacle.a_m + obstacle.b_m) / 1000
    arrows: Trace = {"mode": "lines+markers", "marker": {"symbol": "line-ns-open", "size": 9, "color": GREY}}
    traces = [
        line("", [a_km, a_km], [scale_m, above_m], GREY, dash="dot", width=1),
        line("", [0, a_km, d_km], [scale_m] * 3, GREY, width=1, **arrows),
    ]
    side = "left" if a_km < 0.2 * d_km else "right" if a_km > 0.8 * d_km else "center"
    text = f"<b>M</b>: h = {german(obstacle.h_m, 1, 'm')}, ν = {german(obstacle.nu, 2)}"
    return traces, [
        tag(text, a_km, above_m, PALE_PURPLE, xanchor=side, yanchor="bottom"),
        label(f"a = {german(a_km, 2, 'km')}", max(a_km / 2, 0.1 * d_km), scale_m, yanchor="bottom"),
        label(f"b = {german(d_km - a_km, 2, 'km')}", min((a_km + d_km) / 2, 0.9 * d_km), scale_m, yanchor="bottom"),
    ]


def _traces(section: Section, obstacle: Obstacle | None, floor_m: float, line_name: str) -> list[Trace]:
    x_km, ground_m = section.x_m / 1000, section.ground_m + section.bulge_m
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
        line(line_name, x_km[[0, -1]], section.line_m[[0, -1]], BLUE),
    ]
    for index in (0, -1):
        traces.append(line("", x_km[[index, index]], [ground_m[index], section.line_m[index]], GREY, width=4))
        traces.append(dot("", x_km[index], section.line_m[index], BLUE))
    return traces + (_construction(section, obstacle) if obstacle else [])


def _site_labels(sections: Sequence[Section], ends: Sequence[tuple[str, str]], above_m: float) -> list[dict[str, Any]]:
    """The outer ones hang from the top edge; one between them stands lower, so that it covers neither."""
    masts_m = [sections[0].tx_m - sections[0].ground_m[0], *(s.rx_m - s.ground_m[-1] for s in sections)]
    places_km = np.cumsum([0, *(section.distance_m / 1000 for section in sections)])
    labels = []
    for (letter, name), mast_m, x_km in zip(ends, masts_m, places_km, strict=True):
        who, mast = f"<b>{letter}</b> {plain(name)}", f"{german(round(mast_m, 6), 0, 'm')} über Grund"
        side = "left" if x_km < 0.25 * places_km[-1] else "right" if x_km > 0.75 * places_km[-1] else "center"
        if 0 < x_km < places_km[-1]:
            labels.append(label(f"{who.strip()}, {mast}", x_km, above_m, yanchor="bottom", xanchor=side))
        else:
            labels.append(label(f"{who}<br>{mast}", x_km, 1, yref="paper", yanchor="top", xanchor=side, align=side))
    return labels


def sections_chart(
    legs: Sequence[tuple[Section, Obstacle | None]],
    ends: Sequence[tuple[str, str]],
    height: int,
    title: str,
    start: str = "Sender",
) -> Chart:
    """Sections laid end to end, with a letter and a name for each site. All labels stay clear of the curves."""
    sections, tips_m = [section for section, _ in legs], [obstacle.top_m for _, obstacle in legs if obstacle]
    low_m = float(min(min((s.ground_m + s.bulge_m).min(), (s.line_m - s.radius_m).min()) for s in sections))
    high_m = float(max(*(max(s.surface_m.max(), (s.line_m + s.radius_m).max()) for s in sections), *tips_m, low_m))
    measured = legs[0][1] if len(legs) == 1 else None
    # Room in pixels: below for a and b, above for two lines at the ends and one for M or the relay.
    below_px, above_px = 32, 68 if measured or len(legs) > 1 else 44
    pixel_m = max(high_m - low_m, 30) / max(50, height - _FRAME_PX - below_px - above_px)
    floor_m, above_m = low_m - below_px * pixel_m, high_m + 9 * pixel_m
    traces, named, start_km = [], set(), 0.0
    for section, obstacle in legs:
        for trace in _traces(section, obstacle, floor_m, f"Linie {'–'.join(letter for letter, _ in ends)}"):
            shown = trace["showlegend"] and trace["name"] not in named
            traces.append(trace | {"x": np.add(trace["x"], start_km), "showlegend": shown})
            named.add(trace["name"])
        start_km += section.distance_m / 1000
        if section is not sections[-1]:
            traces.append(line("", [start_km] * 2, [floor_m, above_m], GREY, dash="dot", width=1))
    more_traces, labels = _measures(measured, floor_m + 7 * pixel_m, above_m) if measured else ([], [])
    return chart(
        title,
        traces + more_traces,
        height,
        xaxis=axis(
            f"Entfernung vom {start} (km)",
            range=[-0.012 * start_km, 1.012 * start_km],
            hoverformat=".2f",
            unifiedhovertitle={"text": "%{x:.2f} km"},
        ),
        yaxis=axis("Seehöhe + Erdüberhöhung (m)", range=[floor_m, max(high_m, low_m + 30) + above_px * pixel_m]),
        annotations=_site_labels(sections, ends, above_m) + labels,
    )


def section_chart(
    section: Section, obstacle: Obstacle | None, names: tuple[str, str], height: int, title: str = "Geländeschnitt"
) -> Chart:
    return sections_chart([(section, obstacle)], list(zip("TR", names, strict=True)), height, title)
