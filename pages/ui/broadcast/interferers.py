"""The tab "Störer": the list and the typed transmitters, what they do at the receiving point, and free frequencies."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from core.broadcast.assessment import BroadcastAssessment
from core.commands.register_list import REGISTER_COLUMNS
from core.files.tables import MAX_TABLE_MB
from core.geodesy import destination
from core.methods import bs412
from core.scenario.broadcast import MAX_TYPED_INTERFERERS, TypedInterferer
from core.settings import settings

from .. import markup
from ..form import Form
from ..frame import PageRun
from ..inputs.fields import Fields
from ..list_columns import ListKind, column_choices, source_choices, take
from ..tables import show_sheet
from ..workspace import workspace
from . import tables
from .office import TRANSMITTERS
from .ranking import ranking

_KINDS = [ListKind(REGISTER_COLUMNS)]
_COLUMNS = "name", "lat", "lon", "height_m", "frequency_mhz", "erp_w", "polarisation"


def _take_upload(form: Form) -> None:
    workspace().lists.pop(TRANSMITTERS, None)
    st.session_state[f"{TRANSMITTERS}-list-error"] = ""
    if file := st.session_state[TRANSMITTERS]:
        take(TRANSMITTERS, file.name, file.getvalue(), _KINDS)
    if file or form["transmitter_list"] == "upload":
        form["transmitter_list"] = "upload" if file else "none"


def _list(run: PageRun, fields: Fields) -> None:
    real, served = run.terrain.info.real, bool(settings().transmitters)
    label: Callable[[str], str] = run.form.spec("transmitter_list").as_input
    offered = {"server": True, "upload": True, "practice": not real, "none": served and real}
    choice, upload = st.columns([1, 2], vertical_alignment="top")
    choice.selectbox(
        "Senderliste",
        [key for key, possible in offered.items() if possible or key == run.form["transmitter_list"]],
        format_func=lambda key: (
            "keine (der Server hat keine)" if key == "server" and not offered["none"] else label(key)
        ),
        filter_mode=None,
        **fields.bound("transmitter_list"),
    )
    upload.file_uploader(
        f"Eigene Liste mit Lage, Höhe, Frequenz und E.R.P., als XLSX oder CSV bis {MAX_TABLE_MB} MB",
        key=TRANSMITTERS,
        on_change=_take_upload,
        args=(run.form,),
    )
    if error := st.session_state.get(f"{TRANSMITTERS}-list-error"):
        st.html(markup.notice("bad", error))
    if (entry := workspace().lists.get(TRANSMITTERS)) and run.form["transmitter_list"] == "upload":
        with st.container():
            source_choices(TRANSMITTERS, entry, _KINDS)
            if entry.cases.problem:
                st.html(markup.notice("bad", f"{entry.name}: {entry.cases.problem}"))
        column_choices(TRANSMITTERS, entry)


def _add(form: Form, count: int) -> None:
    if len(form["interferers"]) == count < MAX_TYPED_INTERFERERS:
        point = destination(form.point("transmitters.0."), 90 + 30 * count, 1000 * form["radius_km"])
        lat, lon, own_mhz = round(point.lat, 4), round(point.lon, 4), form["transmitters.0.frequency_mhz"]
        added = TypedInterferer(lat=lat, lon=lon, height_m=30, frequency_mhz=own_mhz, erp_w=100)
        form["interferers"] = [*form["interferers"], added.model_dump(mode="json")]


def _remove(form: Form, index: int, count: int) -> None:
    if len(form["interferers"]) == count:
        form.discard([path for path in form.rejected if path.startswith("interferers.")])  # the numbers shift
        form["interferers"] = [each for number, each in enumerate(form["interferers"]) if number != index]


def _typed(form: Form, fields: Fields) -> None:
    """The buttons' keys hold the count, so that a second click finds no button."""
    count = len(form["interferers"])
    for index in range(count):
        *cells, last = st.columns([3, 2, 2, 2, 2, 2, 2, 1.6], vertical_alignment="bottom", gap="xsmall")
        for cell, name in zip(cells, _COLUMNS, strict=True):
            with cell:
                fields.field(f"interferers.{index}.{name}", label="Höhe ü. G. (m)" if name == "height_m" else None)
        last.button(
            "Löschen", f"interferer-{index}-of-{count}", on_click=partial(_remove, form, index, count), type="tertiary"
        )
    st.button(
        "Störer eintragen",
        f"interferer-after-{count}",
        on_click=partial(_add, form, count),
        icon=":material/add:",
        disabled=count >= MAX_TYPED_INTERFERERS,
    )


def interferers_tab(run: PageRun, study: BroadcastAssessment | None) -> None:
    """Without a study only the inputs, so that a wrong one can be mended."""
    if run.form["service"] not in bs412.SERVICES and not run.errors:
        st.html(markup.caption("Störungen werden nur für UKW gerechnet."))
        return
    fields = Fields(run.form, run.terrain)
    _list(run, fields)
    _typed(run.form, fields)
    if not study:
        return
    st.html(markup.caption(tables.interference_note(study)))
    if study.nuisance_paths:
        st.html(markup.heading("Störer am Empfangsort"))
        show_sheet("stoerer", tables.interferer_sheet(study), study.terrain.info)
    if study.takes_interferers:
        ranking(run, study)
