"""Field strength over distance, and Kathrein's sheet 7."""

import numpy as np

from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.compute import Reception
from core.broadcast.direction import direction_through
from core.broadcast.service_map import ServiceMap
from core.methods import kathrein
from core.text.numbers import brief, german

from ..charts.base import Chart, axis, chart, dot, line, log_distance_axis
from ..charts.palette import BLUE, GREY, ORANGE, PURPLE, RED


def direction_chart(study: BroadcastAssessment, height: int, *, bare: bool = False) -> Chart:
    """For a study without `error`. A `bare` one is fit to be laid over another variant's."""
    at = study.receiver
    drawn = study.service_map if study.network.interfered else None
    found = direction_through(study.network, at, drawn if isinstance(drawn, ServiceMap) else None)
    shown = found.distances_km >= min(found.distances_km[-1] / 50, at.distance_km)
    x_km, field_dbuv_m, needed = found.distances_km[shown], found.field_dbuv_m[shown], found.needed_dbuv_m[shown]
    name = study.model.label + (" (bis zum Rand)" if np.isnan(field_dbuv_m[-1]) else "")
    traces = [
        line(name, x_km.round(3), field_dbuv_m.round(2), BLUE, "dBµV/m", width=1.8),
        line(
            "nötig, mit Störern" if drawn else "nötig",
            x_km.round(3),
            needed.round(2),
            ORANGE,
            "dBµV/m",
            dash="solid" if drawn else "dash",
            width=1.5,
        ),
        dot("Empfangsort", at.distance_km, at.field_dbuv_m or 0, RED),
    ]
    if not bare:
        traces.insert(
            2, line("Freiraum", x_km.round(3), found.free_space_dbuv_m[shown].round(2), GREY, "dBµV/m", width=1)
        )
    return chart(
        "Feldstärke über der Entfernung" if bare else f"Feldstärke in Richtung {german(found.azimuth_deg, 1, '°')}",
        traces,
        height,
        xaxis=axis("Entfernung (km)", rangemode="tozero", unifiedhovertitle={"text": "%{x:.1f} km"}),
        yaxis=axis("dBµV/m", nticks=8),
    )


def kathrein_chart(reception: Reception) -> Chart:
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
        f"Kathreins Tabelle in Richtung {brief(reception.scenario.direction_deg, '°', 4)}",
        traces,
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
