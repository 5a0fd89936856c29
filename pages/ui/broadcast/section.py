"""The terrain section to the receiving point, as the chosen model sees it."""

import numpy as np

from core.methods.p1812 import Losses
from core.propagation.base import Model
from core.propagation.p1812 import P1812Model, losses_on
from core.propagation.p1812_steps import MECHANISMS
from core.propagation.paths import Path
from core.text.numbers import german

from ..charts.base import Chart, Trace, axis, chart, dot, label, line, plain, tint
from ..charts.palette import BLUE, CLEAR, EARTH, GREEN, GREY, ORANGE, PURPLE
from ..charts.section import section_chart
from .tables import mechanism_table


def _horizons(losses: Losses, ground_m: list[float]) -> list[Trace]:
    path, seen = losses.path, losses.horizons
    ends_km, ends_m = [0, path.distance_km], [path.tx_m, path.rx_m]
    if seen.line_of_sight:
        name = f"Engste Stelle, zugleich beide Horizonte (in {german(seen.tx_km, 1, 'km')})"
        return [
            line("Sichtlinie", ends_km, ends_m, BLUE),
            dot(name, seen.tx_km, ground_m[seen.tx_index], ORANGE, "diamond"),
        ]
    traces = [line("", ends_km, ends_m, GREY, dash="dot", width=1.2)]
    for end, whose, index, km, colour, symbol in (
        (0, "Senders", seen.tx_index, seen.tx_km, ORANGE, "diamond"),
        (1, "Empfängers", seen.rx_index, seen.rx_km, PURPLE, "circle"),
    ):
        name = f"Horizont des {whose} (in {german(km, 1, 'km')})"
        at_km, at_m = float(path.x_km[index]), ground_m[index]
        traces += [line("", [ends_km[end], at_km], [ends_m[end], at_m], colour), dot(name, at_km, at_m, colour, symbol)]
    return traces


def horizon_chart(losses: Losses, names: tuple[str, str], height: int) -> Chart:
    """The names stand above everything drawn, so they cover no peak."""
    path, given = losses.path, losses.conditions
    x_km, d_km = path.x_km, path.distance_km
    ground_m = path.heights_m + 500 * x_km * (d_km - x_km) / given.earth_radius_km
    top_m = ground_m.copy()
    top_m[1:-1] += given.clutter_m if losses.cover_m is None else np.nan_to_num(losses.cover_m[1:-1])
    low_m, high_m = float(ground_m.min()), max(float(top_m.max()), path.tx_m, path.rx_m)
    span_m = max(high_m - low_m, 30)
    floor_m = low_m - 0.08 * span_m
    ground: Trace = {"customdata": path.heights_m, "hovertemplate": "Seehöhe %{customdata:.0f} m<extra></extra>"}
    traces = [
        line("", [0, d_km], [floor_m] * 2, CLEAR),
        line("", x_km, ground_m, EARTH, width=1, fill="tonexty", fillcolor=tint(EARTH, 0.45)) | ground,
    ]
    if (top_m > ground_m).any():
        traces.append(line("Bewuchs und Bebauung", x_km, top_m, GREEN, width=0.8, fill="tonexty"))
    traces += _horizons(losses, ground_m.tolist())
    labels = []
    for index, antenna_m, side in ((0, path.tx_m, "left"), (-1, path.rx_m, "right")):
        at_km, mast_m = float(x_km[index]), antenna_m - path.heights_m[index]
        traces += [line("", [at_km] * 2, [ground_m[index], antenna_m], GREY, width=4), dot("", at_km, antenna_m, BLUE)]
        text = f"<b>{plain(names[index])}</b><br>{german(mast_m, 0, 'm')} über Grund"
        labels.append(label(text, at_km, 1, yref="paper", yanchor="top", xanchor=side, align=side))
    return chart(
        f"Geländeschnitt nach P.1812, maßgeblich: {MECHANISMS[losses.ruling]}",
        traces,
        height,
        xaxis=axis(
            "Entfernung vom Sender (km)", range=[-0.012 * d_km, 1.012 * d_km], unifiedhovertitle={"text": "%{x:.2f} km"}
        ),
        yaxis=axis("Seehöhe + Erdüberhöhung (m)", range=[floor_m, high_m + 0.3 * span_m]),
        annotations=labels,
    )


def path_view(model: Model, path: Path, receiver: str, height: int) -> tuple[Chart, str]:
    """The section, and a table that belongs beside it."""
    names = path.case.name or "Sender", receiver
    if isinstance(model, P1812Model):
        return horizon_chart(losses_on(path), names, height), mechanism_table(losses_on(path))
    return section_chart(path.section, path.section.obstacle(), names, height), ""
