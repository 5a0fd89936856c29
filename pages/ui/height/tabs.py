"""The tabs below the answer."""

from collections.abc import Callable

import streamlit as st

from core.commands.height import HEIGHT
from core.commands.station import STATION
from core.files.examples import examples
from core.height import Survey
from core.height.assessment import HeightAssessment
from core.height.notes import CURVE_HEIGHTS, SERVICE
from core.propagation.curves import CURVES
from core.propagation.height_steps import CORRECTION_VALUES
from core.scenario import HeightScenario
from core.scenario.height import StationCase
from core.terrain import Terrain

from .. import markup
from ..antenna_tab import antenna_tab
from ..border import border_tab
from ..charts.screen import show_chart, show_charts
from ..form import Form
from ..interference import compatibility_tab
from ..layout import show_steps
from ..lists import ListKind, list_tab
from ..tables import downloads, show_sheet
from ..terrain_choice import offer_tiles
from . import report
from .charts import correction_chart, curves_chart
from .polar import limit_chart, survey_charts
from .sheets import direction_sheet, limit_note, limit_sheet

Later = list[Callable[[], object]]
"""What is to be drawn last, since it waits for § 8 or the register."""


_KINDS = (
    ListKind(STATION, "Station mit Beurteilung (Azimut ist die Hauptstrahlrichtung)", StationCase.as_scenario),
    ListKind(
        HEIGHT,
        "Eine Richtung je Zeile, ohne Beurteilung (Azimut ist die Richtung des Pfades)",
        HeightScenario.taken_from,
        claims=lambda cases: "distance_km" in cases.columns.at,
    ),
)


def cases_tab(terrain: Terrain) -> None:
    def cases() -> list[StationCase]:
        return [StationCase.of(s) for s in examples("height", terrain).values() if isinstance(s, HeightScenario)]

    list_tab("station", _KINDS, terrain, cases)


def result_tabs(
    form: Form, survey: Survey, assessment: HeightAssessment, later: Later, *, so_far: bool
) -> dict[str, Callable[[], None]]:
    info, chosen, step_deg = assessment.terrain.info, survey.chosen, survey.scenario.step_deg

    def verdict() -> None:
        sheet = st.html(markup.findings(assessment.findings_so_far if so_far else assessment.findings))
        offer = st.container()

        def complete() -> None:
            if so_far:
                sheet.html(markup.findings(assessment.findings))
            undecided = (c for c in assessment.borders.values() if "open" in (c.coordination, c.range_kept))
            with offer:
                offer_tiles({tile for check in undecided for tile in check.missing_tiles}, "height-findings")

        later.append(complete)
        if limits := assessment.limits:
            picture, table = st.columns([2, 3])
            with picture:
                show_chart(limit_chart(limits), "limits", info)
            with table:
                tightest = limit_sheet(limits, step_deg).sorted_by("Reserve (dB)", descending=False)
                st.html(limit_note(limits, step_deg) + tightest.scrolling())
                downloads("erp-grenzen", lambda: limit_sheet(limits, 1).for_download(), info, "Alle 360°")

    def border() -> None:
        place = st.container()

        def draw() -> None:
            with place:
                if checks := assessment.whole_borders():
                    border_tab(checks, "height")
                else:
                    st.html(markup.notice("info", "Für § 8 bitte die Senderleistung eintragen."))

        later.append(draw)

    def among_others() -> None:
        place = st.container()

        def draw() -> None:
            with place:
                compatibility_tab(form, assessment.scenario, assessment.compatibility)

        later.append(draw)

    def directions() -> None:
        show_charts(survey_charts(survey), "survey", info)
        show_sheet("richtungen", direction_sheet(survey), info)

    def fields() -> None:
        if isinstance(chosen, str):
            st.html(markup.notice("warning", chosen))
            return
        st.html(markup.notice("info", report.curves_note(chosen)))
        show_charts(list(filter(None, [curves_chart(chosen), correction_chart(chosen)])), "curves", info)
        note = "Die Δh-Korrektur wird von der Feldstärke abgezogen."
        st.html(markup.caption(note) + markup.readings([CURVES, CURVE_HEIGHTS, CORRECTION_VALUES]))

    def steps() -> None:
        place = st.container()

        def draw() -> None:
            with place:
                show_steps(report.steps(survey, assessment), [*report.readings(survey, assessment), SERVICE])

        later.append(draw)

    return {
        "Beurteilung": verdict,
        "Staatsgrenze": border,
        "Verträglichkeit": among_others,
        "Alle Richtungen": directions,
        "Feldstärke": fields,
        "Antenne": lambda: antenna_tab([report.antenna(survey.scenario)]),
        "Rechenweg": steps,
    }
