"""A link as one of two variants."""

import numpy as np

from core.link.assessment import LinkAssessment
from core.link.reach import RECEIVER_SERVED, receiver_area
from core.scenario import LinkScenario, Scenario
from core.terrain import Terrain

from ..charts.base import Chart, axis, chart, line
from ..charts.palette import BLUE, EARTH
from ..office import tab_office
from ..variants.side import Side
from .answer import answer
from .report import case_scene


def _terrain_chart(case: LinkAssessment) -> Chart:
    sections = [hop.section for hop in case.hops]
    starts_m = np.cumsum([0, *(section.distance_m for section in sections)])
    x_km = np.concatenate([start_m + s.x_m for start_m, s in zip(starts_m, sections, strict=False)]) / 1000
    antennas_m = [sections[0].tx_m, *(section.rx_m for section in sections)]
    return chart(
        "Geländeschnitt",
        [
            line("Gelände", x_km, np.concatenate([s.ground_m + s.bulge_m for s in sections]), EARTH, "m"),
            line("Sichtlinie", starts_m / 1000, antennas_m, BLUE, "m", dash="dash", width=1.5),
        ],
        xaxis=axis("Entfernung vom Sender (km)", unifiedhovertitle={"text": "%{x:.2f} km"}),
        yaxis=axis("Seehöhe + Erdüberhöhung (m)"),
    )


def _level_chart(case: LinkAssessment) -> Chart:
    """A measured loss has no parts, so its line runs straight from the first level to the last."""
    hop = max(case.hops, key=lambda hop: hop.system_loss_db)
    levels_dbm, names = [level for _, level in hop.levels_dbm], list(hop.PARTS)
    places = list(range(len(names))) if len(levels_dbm) == len(names) else [0, len(names) - 1]
    return chart(
        "Pegeldiagramm, bei einem Relais der schwächeren Teilstrecke",
        [line("Pegel", places, levels_dbm, BLUE, "dBm", mode="lines+markers")],
        xaxis=axis("Pegel nach …", tickvals=list(range(len(names))), ticktext=names),
        yaxis=axis("Pegel (dBm)"),
    )


def side(scenario: Scenario, terrain: Terrain, other: Scenario) -> Side:
    assert isinstance(scenario, LinkScenario)
    case = LinkAssessment.of(scenario, terrain, tab_office(terrain))
    charts = [_terrain_chart(case), _level_chart(case)]
    area = receiver_area(scenario, terrain)
    return Side(
        answer(case, case.verdict), case.findings, case.warnings, charts, case_scene(case), area, RECEIVER_SERVED
    )
