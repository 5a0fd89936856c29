"""One direction's profile, correction and fields."""

import numpy as np

from core.height.result import CURVE_DISTANCES_KM, Direction
from core.methods import bfv
from core.methods.anlage3 import CORRECTION_ROUGHNESS_M, MEAN_FIRST, MEAN_LAST, STEP_M, roughness_correction_db
from core.text.numbers import brief, german

from ..charts.base import (
    Chart,
    Trace,
    axis,
    chart,
    dot,
    label,
    line,
    log_distance_axis,
    tag,
    tint,
)
from ..charts.palette import BLUE, CLEAR, EARTH, GREEN, GREY, ORANGE, PALE_PURPLE, PURPLE, RED


def profile_chart(result: Direction, height: int = 400) -> Chart:
    x_km, ground_m = np.arange(len(result.samples_m)) * STEP_M / 1000, np.r_[result.site_m, result.samples_m[1:]]
    end_km, low_m, high_m = result.scenario.distance_m / 1000, ground_m.min(), max(ground_m.max(), result.antenna_m)
    span_m = max(high_m - low_m, 30)
    floor_m = low_m - 0.1 * span_m
    traces = [
        line("", x_km[[0, -1]], [floor_m] * 2, CLEAR),
        line("Gelände", x_km, ground_m, EARTH, "m Seehöhe", width=1.2, fill="tonexty", fillcolor=tint(EARTH, 0.35))
        | {"showlegend": False},
    ]
    labels, above_m = [], high_m + 0.04 * span_m  # labels stand above all terrain, so that they cover none
    if (mean_m := result.mean_terrain_m) is not None:
        part = slice(MEAN_FIRST, MEAN_LAST + 1)
        ends_km = x_km[part][[0, -1]]
        outline = np.r_[x_km[part], ends_km[::-1]], np.r_[ground_m[part], floor_m, floor_m]
        filled: Trace = {"fill": "toself", "fillcolor": tint(BLUE, 0.2)}
        h_eff, top_m = german(result.effective_height_m, 0, "m"), max(mean_m, result.antenna_m)
        traces += [
            line(f"Mittel: 1–{brief(ends_km[1], 'km')}", *outline, CLEAR, width=0, **filled),
            line(f"h<sub>m</sub> = {german(mean_m, 0, 'm')}", ends_km, [mean_m] * 2, BLUE, width=2.5),
            line("", [0, 1], [result.antenna_m] * 2, RED, dash="dot", width=1),
            line(f"h<sub>eff</sub> = {h_eff}", [1, 1], [mean_m, result.antenna_m], RED, width=3),
            line("", [1, 1], [top_m, above_m], RED, dash="dot", width=1),
        ]
        labels.append(label("<b>h<sub>eff</sub></b>", 1, above_m, yanchor="bottom", font={"color": RED, "size": 13}))
    if rough := result.roughness:
        x = [value for first_m, last_m in rough.stretches_m for value in (first_m / 1000, last_m / 1000, None)]
        for share, level_m, colour, dash in (("10", rough.high_m, PURPLE, "dash"), ("90", rough.low_m, GREEN, "dot")):
            traces.append(line(f"{share} %: {german(level_m, 0, 'm')}", x, [level_m] * len(x), colour, dash=dash))
        last_km = rough.stretches_m[-1][1] / 1000
        traces.append(line("", [last_km] * 2, [rough.low_m, rough.high_m], PURPLE, width=1.5))
        traces.append(line("", [last_km] * 2, [rough.high_m, above_m], PURPLE, dash="dot", width=1))
        side = "center" if last_km < 0.85 * end_km else "right"
        text = f"Δh = {german(rough.delta_m, 0, 'm')}"
        labels.append(tag(text, last_km, above_m, PALE_PURPLE, xanchor=side, yanchor="bottom"))
    traces += [
        line("", [0, 0], [ground_m[0], result.antenna_m], GREY, width=4),
        dot(f"Antenne {german(result.antenna_m, 0, 'm')}", 0, result.antenna_m, BLUE),
    ]
    return chart(
        f"{'Eigenes Profil' if result.scenario.paper_profile else 'Geländeprofil'} in Richtung "
        f"{brief(result.azimuth_deg, '°', 4)}",
        traces,
        height,
        xaxis=axis(
            "Entfernung (km)", range=[-0.015 * end_km, 1.005 * end_km], unifiedhovertitle={"text": "%{x:.1f} km"}
        ),
        yaxis=axis("Seehöhe (m)", range=[floor_m, high_m + 0.14 * span_m]),
        annotations=labels,
    )


def correction_chart(result: Direction) -> Chart:
    frequency_mhz, distance_km = result.scenario.frequency_mhz, result.scenario.distance_m / 1000
    x_km = np.array([0, 10, 50, 100, 200, max(220, distance_km)])
    family = {delta_m: roughness_correction_db(delta_m, x_km, frequency_mhz) for delta_m in CORRECTION_ROUGHNESS_M}
    traces = [
        line("Kurvenschar" if not index else "", x_km, curve, GREY, width=1)
        for index, curve in enumerate(family.values())
    ]
    if result.roughness_m is not None:
        own_db = roughness_correction_db(result.roughness_m, x_km, frequency_mhz)
        traces.append(line(f"Δh = {german(result.roughness_m, 0, 'm')}", x_km, own_db, BLUE, "dB", width=3))
    here_db = result.roughness_correction_db
    traces.append(dot(f"{german(here_db, 1, 'dB')} bei {brief(distance_km, 'km')}", distance_km, here_db, RED))
    return chart(
        f"Δh-Korrektur für Frequenzen {'bis' if frequency_mhz <= 300 else 'über'} 300 MHz",
        traces,
        400,
        xaxis=axis("Entfernung (km)", unifiedhovertitle={"text": "%{x:.1f} km"}),
        yaxis=axis("Korrektur (dB)"),
        annotations=[
            label(f"Δh = {delta_m} m", 75, curve[2], yanchor="bottom", yshift=-2, font={"size": 10})
            for delta_m, curve in family.items()
        ],
    )


def curves_chart(result: Direction) -> Chart | None:
    kinds = (
        ("Nutzfeld: 50 %, 3 m", 50, bfv.PROTECTED_HEIGHT_M, BLUE, "solid"),
        ("Störfeld: 10 %, 10 m", 10, bfv.BORDER_HEIGHT_M, RED, "solid"),
        ("Störfeld: 1 %, 10 m", 1, bfv.BORDER_HEIGHT_M, PURPLE, "dashdot"),
    )
    fields = [result.field_dbuv_m(time_pct, rx_height_m) for _, time_pct, rx_height_m, _, _ in kinds]
    if fields[0] is None:
        return None
    traces = [
        line(kind[0], CURVE_DISTANCES_KM, field, kind[3], "dBµV/m", dash=kind[4])
        for kind, field in zip(kinds, fields, strict=True)
    ]
    levels = (
        ("Nutzfeld nötig", result.scenario.protected_dbuv_m, GREEN),
        ("Störfeld zulässig", result.border_dbuv_m, ORANGE),
    )
    traces += [
        line(f"{name}: {brief(level, 'dBµV/m')}", [1, 1000], [level] * 2, colour, dash="dash", width=1.5)
        for name, level, colour in levels
        if level is not None
    ]
    top = max(float(field[0]) for field in fields if field is not None)
    return chart(
        f"Feldstärke in Richtung {brief(result.azimuth_deg, '°', 4)} bei {german(result.erp_dbw, 1, 'dBW')} E.R.P.",
        traces,
        400,
        xaxis=log_distance_axis(1, 1000),
        yaxis=axis("Feldstärke (dBµV/m)", range=[min(-20, top - 60), max(top, 45) + 5]),
    )
