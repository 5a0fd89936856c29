"""The terrain section of one path to the border, as the HCM method sees it."""

import math

import numpy as np

from core.hcm import HcmPath
from core.methods import hcm
from core.text.numbers import brief, german

from ..charts.base import Chart, Trace, axis, chart, dot, line, tint
from ..charts.palette import BLUE, CLEAR, EARTH, GREEN, GREY, PURPLE, RED


def _runs(points: np.ndarray) -> list[np.ndarray]:
    return np.split(points, np.flatnonzero(np.diff(points) > 1) + 1) if points.size else []


def _areas(runs: list[tuple[np.ndarray, np.ndarray]], floor_m: float) -> tuple[np.ndarray, np.ndarray]:
    """Outlines from each run of distances and heights down to the floor, with gaps between them."""
    x_km = [np.r_[x[0], x, x[-1], np.nan] for x, _ in runs]
    heights_m = [np.r_[floor_m, y, floor_m, np.nan] for _, y in runs]
    return np.concatenate([[], *x_km]), np.concatenate([[], *heights_m])


def _method_traces(path: HcmPath, x_km: np.ndarray, antenna_m: float) -> list[Trace]:
    outlook, traces = path.from_tx, []
    if outlook.mean_m is not None and not math.isnan(outlook.mean_m):
        ends_km = x_km[hcm.mean_points(path.n, path.distance_km)[[0, -1]]]
        mean, effective = (german(height_m, 0, "m") for height_m in (outlook.mean_m, outlook.effective_height_m))
        name = f"h<sub>m</sub> = {mean}, h<sub>eff</sub> = {effective}"
        traces.append(line(name, ends_km, [outlook.mean_m] * 2, BLUE, width=2.5))
    if outlook.clearance_deg is not None and not math.isnan(outlook.clearance_deg):
        ray = [0, x_km[outlook.clearance_point]], [antenna_m, path.ground_m[outlook.clearance_point]]
        traces.append(line(f"Freiwinkel {german(outlook.clearance_deg, 2, '°')}", *ray, RED, width=1.5))
    if path.known and path.roughness_levels_m:
        runs = _runs(hcm.roughness_points(path.n, path.distance_km))
        x = [value for run in runs for value in (x_km[run[0]], x_km[run[-1]], None)]
        low_m, high_m = path.roughness_levels_m
        name = f"10-%- und 90-%-Höhe, Δh = {german(path.roughness_m, 0, 'm')}"
        traces.append(line(name, x + x, [high_m] * len(x) + [low_m] * len(x), PURPLE, dash="dash"))
    return traces


def section_chart(path: HcmPath, title: str, target: str, height: int = 400) -> Chart:
    """`path` must have been read whole; `target` names its end."""
    x_km, ground_m = np.linspace(0, path.distance_km, path.n + 1), path.ground_m
    known, antenna_m = ~np.isnan(ground_m), ground_m[0] + path.tx.height_m
    tips_m = np.array([antenna_m, ground_m[-1] + path.rx.height_m])
    heights_m = np.r_[ground_m[known], tips_m[known[[0, -1]]]] if known.any() else np.zeros(1)
    span_m = max(float(np.ptp(heights_m)), 30)
    floor_m, top_m = heights_m.min() - 0.1 * span_m, heights_m.max() + 0.12 * span_m
    land = _areas([(x_km[run], ground_m[run]) for run in _runs(np.flatnonzero(known))], floor_m)
    traces = [
        line("", *land, CLEAR, width=0, fill="toself", fillcolor=tint(EARTH, 0.35)),
        line("Gelände", x_km, ground_m, EARTH, "m Seehöhe", width=1.2),
    ]
    if not known.all():
        edges = (np.clip([run[0] - 1, run[-1] + 1], 0, path.n) for run in _runs(np.flatnonzero(~known)))
        gaps = _areas([(x_km[ends], np.full(2, top_m)) for ends in edges], floor_m)
        traces.append(line("Gelände unbekannt", *gaps, GREY, width=1, fill="toself", fillcolor=tint(GREY, 0.3)))
    if path.to_line:
        traces += _method_traces(path, x_km, antenna_m)
    else:  # between two stations the method's heights count from a sloping line
        traces.append(line("Gerade zwischen den Antennen", x_km[[0, -1]], tips_m, GREY, dash="dash", width=1.5))
    for point, end, name, colour in (
        (0, path.tx, "Antenne" if path.to_line else "Sender", BLUE),
        (-1, path.rx, target, GREEN),
    ):
        if known[point]:
            tip_m = ground_m[point] + end.height_m
            traces.append(line("", x_km[[point, point]], [ground_m[point], tip_m], colour))
            traces.append(dot(f"{name}, {brief(end.height_m, 'm')} über Grund", x_km[point], tip_m, colour))
    reach_km = max(path.distance_km, hcm.MIN_KM)
    return chart(
        title,
        traces,
        height,
        xaxis=axis(
            "Entfernung (km)", range=[-0.01 * reach_km, 1.01 * reach_km], unifiedhovertitle={"text": "%{x:.1f} km"}
        ),
        yaxis=axis("Seehöhe (m)", range=[floor_m, top_m]),
    )
