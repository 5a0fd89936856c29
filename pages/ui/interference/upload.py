"""A register of one's own, for this browser tab."""

from functools import partial

import streamlit as st

from core.commands.register import MAX_REGISTER_MB, register_table, register_template
from core.commands.register_list import REGISTER_COLUMNS, RegisterList
from core.errors import PlanningError
from core.files.exchange import is_exchange_file
from core.files.tables import MAX_TABLE_MB
from core.text.numbers import german

from .. import markup
from ..events import bound
from ..list_columns import ListKind, column_choices, source_choices, take
from ..office import REGISTER, UploadedRegister, uploaded_register
from ..tables import downloads
from ..workspace import workspace

_KINDS = (ListKind(REGISTER_COLUMNS),)
_ERROR = f"{REGISTER}-list-error"
_MOST_FAULTS = 3


def _remove() -> None:
    workspace().lists.pop(REGISTER, None)
    workspace().uploads.pop(REGISTER, None)
    st.session_state[_ERROR] = ""


def _take_file(key: str) -> None:
    _remove()
    if file := st.session_state[key]:
        content = file.getvalue()
        if not is_exchange_file(content):
            take(REGISTER, file.name, content, _KINDS)
        workspace().uploads[REGISTER] = UploadedRegister(file.name, content, refusal=st.session_state[_ERROR])
        st.session_state[_ERROR] = ""


def _remove_file() -> None:
    _remove()
    st.session_state.register_uploads = st.session_state.get("register_uploads", 0) + 1  # empties the uploader


def _values_for_all(cases: RegisterList) -> None:
    def state(name: str, text: str) -> None:
        if now := workspace().lists.get(REGISTER):
            sheet, for_all = now.cases.table.sheet.name or None, {**now.for_all, name: text}
            take(REGISTER, now.name, now.content, _KINDS, sheet, now.assigned, now.serial, for_all)

    entry = workspace().lists[REGISTER]
    with st.container(horizontal=True):
        for name in cases.lacking:
            st.text_input(
                f"{REGISTER_COLUMNS.heading(name)} für alle Zeilen",
                help="Dafür ist keine Spalte gelesen. Jedes Ergebnis nennt diese Annahme.",
                width=280,
                **bound(f"register-all-{name}-{entry.serial}", entry.for_all.get(name, ""), partial(state, name)),
            )


def _how_it_was_read(upload: UploadedRegister) -> None:
    found, entry = upload.register, workspace().lists.get(REGISTER)
    if isinstance(found, PlanningError):
        said = markup.notices("warning", entry.cases.questions.values() if entry else ())
    else:
        faults = [f"Zeile {row.row} ist nicht lesbar: {row.reason}" for row in found.unreadable[:_MOST_FAULTS]]
        more = len(found.unreadable) - _MOST_FAULTS
        faults += [f"{german(more, 0)} weitere nennt die Tabelle „Wie gelesen“."] if more > 0 else []
        said = markup.notices("warning", faults) + markup.notices("info", found.notes)
        downloads("register-gelesen", lambda: register_table(found, german=True), None, "Wie gelesen", "register")
    with st.container():  # so that what follows keeps its place
        if said:
            st.html(said)
    if entry:
        source_choices(REGISTER, entry, _KINDS)
        _values_for_all(entry.cases)
        if error := st.session_state.get(_ERROR):
            st.html(markup.notice("bad", error))
        column_choices(REGISTER, entry)


def register_upload() -> None:
    key, upload = f"register-file-{st.session_state.get('register_uploads', 0)}", uploaded_register()
    field, beside = st.columns(2, vertical_alignment="bottom")
    field.file_uploader(
        f"Eigenes Register, bis 100 000 Zeilen: XLSX oder CSV bis {MAX_TABLE_MB} MB, HCM Annex 2A bis "
        f"{MAX_REGISTER_MB} MB",
        help="Es gilt nur in diesem Browser-Tab. Links und Dateien enthalten nur seinen Namen und seine Kennung.",
        key=key,
        on_change=_take_file,
        args=(key,),
    )
    with beside, st.container(horizontal=True, gap="xsmall"):
        downloads("register-vorlage", register_template, None, "Vorlage", "register-vorlage")
        if upload:
            st.button("Register entfernen", on_click=_remove_file, icon=":material/close:")
    if upload:
        _how_it_was_read(upload)
