"""The terrain section, the level diagram and the loss over mast height."""

from itertools import pairwise

import numpy as np

from core.link import LinkResult
from core.link.mast import MastStudy
from core.text.numbers import german

from ..charts.base import Chart, Trace, axis, chart, dot, line
from ..charts.palette import BLUE, GREEN, ORANGE, RED
from ..charts.section import section_chart


def link_chart(result: LinkResult, height: int) -> Chart:
    scenario = result.scenario
    title = f"Geländeschnitt{' aus dem eigenen Profil' if scenario.paper_profile else ''}"
    return section_chart(result.section, result.obstacle, (scenario.tx.name, scenario.rx.name), height, title)


def level_chart(result: LinkResult) -> Chart:
    names, levels_dbm = zip(*result.levels_dbm, strict=True)
    scenario, ends = result.scenario, [-0.3, len(names) - 0.7]
    changes = [german(after - before, 1, "dB", signed=True) for before, after in pairwise(levels_dbm)]
    ticks = [names[0], *(f"{name}<br>{change}" for name, change in zip(names[1:], changes, strict=True))]
    texts: Trace = {
        "mode": "lines+markers+text",
        "text": [german(level, 1) for level in levels_dbm],
        "textposition": "top right",
        "cliponaxis": False,
    }
    wanted_dbm, safe_dbm = scenario.receive_level_dbm, scenario.receive_level_dbm + scenario.fade_margin_db
    return chart(
        f"Pegeldiagramm bei {'beantragter' if scenario.power_w else 'nötiger'} Senderleistung",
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
        yaxis=axis("Pegel (dBm)", range=[min(*levels_dbm, wanted_dbm) - 10, max(*levels_dbm, wanted_dbm) + 20]),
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
