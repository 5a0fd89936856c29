"""Field strength over distance, and Kathrein's sheet 7."""

import numpy as np

from core.broadcast.reception import Reception
from core.methods import kathrein
from core.propagation.paths import Path
from core.text.numbers import brief, german

from ..charts.base import Chart, axis, chart, dot, line, log_distance_axis
from ..charts.palette import BLUE, GREY, ORANGE, PURPLE, RED
from ..charts.section import section_chart


def field_chart(reception: Reception, height: int = 340) -> Chart:
    result, case = reception.result, reception.result.case
    first_km = min(1.0, case.distance_km)
    shown = reception.distances_km >= first_km
    x_km, field_dbuv_m = reception.distances_km[shown], reception.field_dbuv_m[shown]
    needed = result.required_field_dbuv_m
    free_dbuv_m = kathrein.free_space_dbuv_m(result.erp_dbw - result.pattern_loss_db, x_km)
    span = [float(np.nanmin([*field_dbuv_m, needed, result.field_dbuv_m])) - 5, max(float(free_dbuv_m[0]), needed) + 5]
    name = "Tabelle (bis Geländerand)" if np.isnan(field_dbuv_m[-1]) else "Tabelle"
    traces = [
        line(name, x_km, field_dbuv_m, BLUE, "dBµV/m", width=2.5),
        line("Freiraum", x_km, free_dbuv_m, GREY, "dBµV/m", width=1),
        line(f"Mindestwert {brief(needed, 'dBµV/m')}", [first_km, x_km[-1]], [needed] * 2, ORANGE, dash="dash"),
        line("Radiohorizont", [result.horizon_km] * 2, span, PURPLE, dash="dot", width=1.5),
        dot("Empfangsort", case.distance_km, result.field_dbuv_m, RED),
    ]
    return chart(
        f"Feldstärke in Richtung {brief(reception.scenario.direction_deg, '°', 4)}",
        traces,
        height,
        xaxis=log_distance_axis(first_km, kathrein.MAX_DISTANCE_KM),
        yaxis=axis("Feldstärke (dBµV/m)", range=span),
    )


def sheet_7_chart(reception: Reception) -> Chart:
    result = reception.result
    at_km, free_dbkw, needed_dbkw = result.case.distance_km, result.free_space_erp_dbkw, result.required_erp_dbkw
    x_km = np.geomspace(min(1.0, at_km), kathrein.MAX_DISTANCE_KM, 120)
    return chart(
        f"Blatt 7: E.R.P. für {brief(result.min_field_dbuv_m, 'dBµV/m')} im Freiraum",
        [
            line("Freiraum", x_km, kathrein.free_space_erp_dbkw(result.min_field_dbuv_m, x_km), BLUE, "dBkW"),
            dot(f"E.R.P.* {german(free_dbkw, 1, 'dBkW')}", at_km, free_dbkw, BLUE),
            dot(f"mit Zuschlägen {german(needed_dbkw, 1, 'dBkW')}", at_km, needed_dbkw, RED, "diamond"),
        ],
        xaxis=log_distance_axis(x_km[0], x_km[-1]),
        yaxis=axis("Nötige E.R.P. (dBkW)"),
    )


def path_chart(path: Path, height: int) -> Chart:
    return section_chart(path.section, path.section.obstacle(), (path.case.name, "Empfangsort"), height)
