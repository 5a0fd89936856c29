"""The terrain section, the level diagram and the loss over mast height."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from core.link import LinkResult
from core.link.mast import MastStudy
from core.link.opinion import Opinion
from core.link.result import RELAY_ROLE
from core.link.route import Route
from core.text.numbers import german

from ..charts.base import Chart, Trace, axis, chart, dot, line
from ..charts.palette import BLUE, GREEN, ORANGE, RED
from ..charts.section import sections_chart
from .scene import LETTERS


def link_chart(result: LinkResult, height: int, opinion: Opinion | str = "") -> Chart:
    return route_chart((result,), height, [opinion])


def _stretch(hop: LinkResult) -> str:
    return f", {hop.tx.role} – {hop.rx.role}" if RELAY_ROLE in (hop.tx.role, hop.rx.role) else ""


def _cover(opinions: Sequence[Opinion | str]) -> list[Trace]:
    """What a raster adds in the second opinion, on the section's curved ground."""
    traces: list[Trace] = []
    start_km = 0.0
    for given in opinions:
        if not isinstance(given, Opinion) or given.losses.cover_m is None:
            break
        section, x_km = given.link.section, given.losses.path.x_km
        top_m = np.interp(1000 * x_km, section.x_m, section.ground_m + section.bulge_m) + given.losses.cover_m
        name = "" if traces else "Bewuchs laut Raster (nur P.1812)"
        traces.append(line(name, start_km + x_km, top_m, GREEN, dash="dot", width=1.2))
        start_km += section.distance_m / 1000
    return traces


def route_chart(hops: Route, height: int, opinions: Sequence[Opinion | str] = ()) -> Chart:
    """Two hops are laid end to end."""
    title = "Geländeschnitt" + (" aus dem eigenen Profil" if hops[0].scenario.paper_profile else "")
    title += " über das Relais" if hops[1:] else _stretch(hops[0])
    ends = [(LETTERS[end.role], end.station.name or end.role) for end in (hops[0].tx, *(hop.rx for hop in hops))]
    figure = sections_chart([(hop.section, hop.obstacle) for hop in hops], ends, height, title, hops[0].tx.role)
    return figure | {"data": [*figure["data"], *_cover(opinions)]}


def level_chart(result: LinkResult) -> Chart:
    names, levels_dbm = zip(*result.levels_dbm, strict=True)
    scenario, ends = result.scenario, [-0.3, len(names) - 0.7]
    changes = [german(after - before, 1, "dB", signed=True) for before, after in pairwise(levels_dbm)]
    ticks = [names[0], *(f"{name}<br>{change}" for name, change in zip(names[1:], changes, strict=True))]
    wanted_dbm, safe_dbm = scenario.receive_level_dbm, scenario.receive_level_dbm + scenario.fade_margin_db
    under_a_line = (0 < safe_dbm - level < 12 or 0 < wanted_dbm - level < 12 for level in levels_dbm)
    texts: Trace = {
        "mode": "lines+markers+text",
        "text": [german(level, 1) for level in levels_dbm],
        "textposition": ["bottom right" if under else "top right" for under in under_a_line],
        "cliponaxis": False,
    }
    return chart(
        f"Pegeldiagramm bei {'beantragter' if scenario.power_w else 'nötiger'} Senderleistung{_stretch(result)}",
        [
            line("Pegel danach", list(range(len(names))), levels_dbm, BLUE, "dBm", **texts),
            line(f"mit Schwundreserve {german(safe_dbm, 0, 'dBm')}", ends, [safe_dbm] * 2, ORANGE, dash="dash"),
            line(f"Empfangspegel {german(wanted_dbm, 0, 'dBm')}", ends, [wanted_dbm] * 2, RED, dash="dot"),
        ],
        xaxis=axis(
            "Teil der Strecke",
            tickvals=list(range(len(names))),
            ticktext=ticks,
            tickangle=0,
            range=[-0.3, len(names) - 0.4],
        ),
        yaxis=axis("Pegel (dBm)", range=[min(*levels_dbm, wanted_dbm) - 15, max(*levels_dbm, wanted_dbm) + 20]),
    )


def mast_chart(study: MastStudy) -> Chart:
    height_m, losses_db = study.end.station.height_m, study.system_loss_db
    span_db = [float(losses_db.min()) - 1, float(losses_db.max()) + 1]
    traces = [
        line("berechnet", study.heights_m, losses_db, BLUE, "dB", showlegend=False),
        dot(f"jetzt {german(height_m, 0, 'm')}", height_m, float(np.interp(height_m, study.heights_m, losses_db)), RED),
    ]
    for name, least_m, colour, dash in (
        ("Sicht", study.line_of_sight_m, ORANGE, "dash"),
        ("freie Zone", study.free_zone_m, GREEN, "dot"),
    ):
        if 0 < least_m <= study.heights_m[-1]:
            traces.append(line(name, [least_m] * 2, span_db, colour, dash=dash))
    return chart(
        f"Masthöhe am {study.end.role}",
        traces,
        300,
        xaxis=axis("Antennenhöhe über Grund (m)", unifiedhovertitle={"text": "%{x:.1f} m"}),
        yaxis=axis("Systemdämpfung (dB)", range=span_db),
    )
