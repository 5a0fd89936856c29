"""The polar charts of all directions."""

from collections.abc import Callable

import numpy as np

from core.geodesy import wrapped_deg
from core.height import Survey
from core.height.limits import Limits
from core.height.result import Direction
from core.text.numbers import brief, german

from ..charts.base import Chart, Trace, chart, polar_axes, ring, round_values
from ..charts.palette import BLUE, GREEN, GREY, PURPLE, RED

Getter = Callable[[Direction], float | None]


def _marks(name: str, azimuths_deg: list[float], value: float | None, **marker: object) -> Trace:
    points = {"theta": azimuths_deg, "r": [value] * len(azimuths_deg), "marker": marker}
    return {"type": "scatterpolar", "mode": "markers", "name": name, "hoverinfo": "name", **points}


def _spot(name: str, azimuth_deg: float, value: float | None) -> Trace:
    return _marks(name, [azimuth_deg], value, size=10, color=RED, symbol="diamond") | {"hoverinfo": "skip"}


def _label_azimuth_deg(traces: list[Trace], ticks: list[float], room: float, marked_deg: float | None) -> int:
    """The first spoke away from the mark on which the rings' labels have `room`, or else the one with the most."""
    points = [point for trace in traces for point in zip(trace["theta"], trace["r"], strict=True)]
    azimuths_deg, values = np.array(points, float).reshape(-1, 2).T
    gaps = np.nan_to_num(np.abs(values[:, None] - ticks).min(axis=1), nan=room)
    spokes_deg = [a for a in range(15, 360, 30) if marked_deg is None or abs(wrapped_deg(a - marked_deg)) > 45]
    return max(spokes_deg, key=lambda a: gaps[np.abs(wrapped_deg(azimuths_deg - a)) <= 20].min(initial=room))


def _polar(
    title: str,
    traces: list[Trace],
    unknown: list[float],
    unit: str,
    least_span: float,
    height: int,
    marked_deg: float | None = None,
) -> Chart:
    values = [value for trace in traces for value in trace["r"] if value is not None] or [0]
    span = max(max(values) - min(values), least_span)
    low, high = min(values) - 0.35 * span, max(values) + 0.1 * span
    if unknown:
        traces.append(_marks("Gelände unbekannt", unknown, high, symbol="x", size=7, color=GREY))
    ticks = round_values(low + 0.2 * span, high - 0.15 * span, 3)
    angle = (90 - _label_azimuth_deg(traces, ticks, 0.1 * span, marked_deg)) % 360  # Plotly counts from east
    axes = polar_axes(unit, range=[low, high], tickvals=ticks, angle=angle, tickangle=angle)
    return chart(title, traces, height, polar=axes)


def survey_charts(survey: Survey, height: int = 320) -> list[Chart]:
    quantities: list[tuple[str, Getter, str, str, float]] = [
        ("Wirksame Höhe", lambda r: r.effective_height_m, BLUE, "m", 10),
        ("Rauigkeit Δh", lambda r: r.roughness_m, PURPLE, "m", 10),
        ("Δh-Korrektur", lambda r: r.roughness_correction_db, GREEN, "dB", 1),
    ]
    unknown = [azimuth for azimuth, result in survey.directions.items() if isinstance(result, str)]
    charts = []
    for title, value, colour, unit, least_span in quantities:
        values = [None if isinstance(result, str) else value(result) for result in survey.directions.values()]
        look = {"mode": "lines+markers", "marker": {"size": 3}, "showlegend": False}
        traces = [ring(title, list(survey.directions), values, colour, unit, **look)]
        marked_deg = None
        if not isinstance(chosen := survey.chosen, str):
            marked_deg = chosen.azimuth_deg
            name = f"{brief(chosen.azimuth_deg, '°', 4)}: {german(value(chosen), 1, unit)}"
            traces.append(_spot(name, chosen.azimuth_deg, value(chosen)))
        charts.append(_polar(title, traces, unknown, unit, least_span, height, marked_deg))
    return charts


def limit_chart(limits: Limits, *, with_marks: bool = True) -> Chart:
    degrees, binding, unknown = list(range(360)), limits.binding_deg, np.flatnonzero(~limits.known)
    permitted = np.where(limits.known, limits.highest_dbw.round(2), np.array(None)).tolist()
    traces = [ring("zulässig", degrees, permitted, GREEN, "dBW")]
    if (erps_dbw := limits.erps_dbw) is not None:
        traces.append(ring("beantragt", degrees, erps_dbw.round(2).tolist(), BLUE, "dBW"))
    if with_marks and unknown.size:
        safe = np.where(limits.known, np.array(None), limits.lowest_dbw.round(2)).tolist()
        traces.append(ring("Gelände fehlt: sicher zulässig", degrees, safe, GREY, "dBW"))
    if with_marks and limits.known[binding]:
        traces.append(_spot(f"maßgeblich: {binding}°", binding, permitted[binding]))
    return _polar("E.R.P. je Richtung nach § 11", traces, [], "dBW", 6, 400, binding)


def height_chart(survey: Survey) -> Chart:
    heights_m = [
        None if isinstance(result, str) else result.effective_height_m for result in survey.directions.values()
    ]
    return _polar(
        "Wirksame Höhe", [ring("h<sub>eff</sub>", list(survey.directions), heights_m, BLUE, "m")], [], "m", 10, 400
    )
