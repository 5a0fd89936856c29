"""What lies below the map of Rundfunk E.R.P."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.compute import Reception, kathrein_case, link_to, scenario_of_case
from core.commands.broadcast import BROADCAST
from core.files.examples import examples
from core.propagation.paths import Path
from core.scenario import BroadcastCase, BroadcastScenario

from .. import markup
from ..antenna_tab import antenna_tab
from ..charts.screen import show_chart, show_charts
from ..frame import PageRun
from ..lists import ListKind, list_tab
from ..navigation import open_page
from ..tables import show_sortable_sheet
from . import report, tables
from .charts import kathrein_chart, sheet_7_chart
from .converter import converter
from .inputs import shown_transmitter
from .interferers import interferers_tab
from .section import path_view

PLACES = "Orte"


def _section_tab(study: BroadcastAssessment) -> None:
    if not isinstance(path := study.path, Path):
        st.html(markup.caption("Für diesen Pfad gibt es keinen Geländeschnitt.") + tables.point_table(study))
        return
    figure, table = path_view(study.model, path, tables.receiver_name(study), 380)
    drawing, numbers = st.columns([3, 2])
    with drawing:
        show_chart(figure, "section", study.terrain.info)
    with numbers:
        st.html(table + tables.point_table(study))
        if st.button("In Punkt-zu-Punkt öffnen", icon=":material/sync_alt:"):
            open_page(link_to(path.case, study.receiver.point))


def _places_tab(study: BroadcastAssessment) -> None:
    if not study.listed:
        st.html(markup.caption("Im Umkreis liegt kein gelisteter Ort."))
        return
    show_sortable_sheet("orte", tables.place_sheet(study), study.terrain.info, "Einwohner")
    st.html(markup.caption(tables.places_note(study)))


def _kathrein_tab(study: BroadcastAssessment) -> None:
    if not isinstance(reception := study.reception, Reception):
        cause = "" if str(reception) == str(study.error) or isinstance(study.path, Exception) else reception
        st.html(markup.caption(str(cause) or "Kathreins Verfahren hat hier kein Ergebnis."))
        return
    charts = [kathrein_chart(reception), sheet_7_chart(reception)]
    show_charts(charts, "kathrein", study.terrain.info if reception.direction else None)
    st.html(tables.loss_table(reception.result))


def _steps_tab(study: BroadcastAssessment) -> None:
    groups = (markup.heading(heading) + markup.steps(steps) for heading, steps in report.step_groups(study).items())
    st.html("".join(groups) + markup.readings(report.readings(study)))


def _list_tab(run: PageRun) -> None:
    def kathrein_examples() -> list[BroadcastScenario]:
        found = examples("broadcast", run.terrain).values()
        return [example for example in found if isinstance(example, BroadcastScenario) and not example.use_terrain]

    def to_scenario(case: BroadcastCase) -> BroadcastScenario:
        return scenario_of_case(case, run.form.point("transmitters.0."))

    list_tab(
        "broadcast",
        [ListKind(BROADCAST, "", to_scenario)],
        run.terrain,
        lambda: map(kathrein_case, kathrein_examples()),
    )


def tabs(run: PageRun, study: BroadcastAssessment | None) -> dict[str, Callable[[], None]]:
    interferers = {"Störer": partial(interferers_tab, run, study)}
    always: dict[str, Callable[[], None]] = {"Umrechner": converter, "Liste": partial(_list_tab, run)}
    if not study:
        return {**interferers, **always} if any(path.startswith("interferers") for path in run.errors) else always
    return {
        "Geländeschnitt": partial(_section_tab, study),
        PLACES: partial(_places_tab, study),
        **interferers,
        "Kathreins Verfahren": partial(_kathrein_tab, study),
        "Antenne": lambda: antenna_tab([report.antennas(study)[shown_transmitter(run.form)]]),
        "Rechenweg": partial(_steps_tab, study),
        **always,
    }
