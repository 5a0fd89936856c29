"""The open application, and its members in their pages. What is entered there goes into the application."""

import json
import time
from collections.abc import Callable, Collection
from functools import partial

import streamlit as st
from pydantic import ValidationError

from core.errors import InputError
from core.network import editing
from core.network.editing import Edited
from core.scenario import HeightScenario, LinkScenario
from core.scenario.application import Application, Member
from core.scenario.record import problems

from . import markup
from .events import bound
from .form import Form
from .navigation import load
from .workspace import workspace

_WANTED_FIELD, _RENAMED = "wanted_field", "renamed"
_FOLDS = {
    "application.": "application",
    "service_area.": "area",
    "mobiles.": "area",
    "portables.": "area",
    "relay.": "relay",
    "measured_loss_db": "tangents",
    "return_frequency_mhz": "levels",
    "tx.beamwidth": "tx-antenna",
    "rx.beamwidth": "rx-antenna",
}
"""The sidebar's fold that holds a field, by the start of its path."""


def application_form() -> Form | None:
    """None unless an application is open."""
    form = workspace().forms.get(Application.page)
    return form if form and not form.closed else None


def application_in(form: Form) -> Application:
    application = form.validate()[0]
    assert isinstance(application, Application)  # its fields do not depend on each other, and `edit` takes no other
    return application


def apply(whole: Form, change: Callable[[Application], Application | Edited], tell: Form | None = None) -> None:
    """Changes the application. Raises InputError with the reason why it cannot be changed so."""
    try:
        changed = change(application_in(whole))
    except ValidationError as error:
        raise InputError(next(iter(problems(error).values()))) from None
    application, notices = changed if isinstance(changed, Edited) else Edited(changed)
    whole.values, whole.untouched_example = application.model_dump(mode="json", warnings=False), False
    if notices:
        (tell or whole).say(f"{' '.join(notices)} „Rückgängig“ nimmt das zurück.")


def edit(whole: Form, change: Callable[[Application], Application | Edited], tell: Form | None = None) -> None:
    """As `apply`, but a refusal is only told."""
    try:
        apply(whole, change, tell)
    except InputError as error:
        (tell or whole).say(f"Nicht übernommen: {markup.as_markdown(str(error))}")


def note_renaming(old: str, new: str) -> None:
    st.session_state[_RENAMED] = old, new


def present_name(name: str, names: Collection[str]) -> str:
    """For a click that follows a new name typed without Enter, and so still means the old one."""
    old, new = st.session_state.pop(_RENAMED, ("", ""))
    return str(new) if name == old and name not in names else name


def _member_now(application: Application, name: str) -> Member | None:
    return application.member_named(present_name(name, [member.name for member in application.members]))


def of_member(
    name: str, change: Callable[[Application, Member], Application | Edited]
) -> Callable[[Application], Application | Edited]:
    """A change that does nothing once the member is gone, as at a second click."""
    return lambda application: (
        change(application, member) if (member := _member_now(application, name)) else application
    )


def follow_members() -> None:
    """Brings the application and the pages of its members into agreement, at the start of every run."""
    whole, forms = application_form(), [form for form in workspace().forms.values() if form.member]
    for form in forms:
        taken = form.validate()[0]
        if whole and form.member and isinstance(taken, LinkScenario | HeightScenario) and taken != form.agreed:
            edit(whole, of_member(form.member, partial(editing.with_scenario, scenario=taken)), form)
            form.agreed = taken
    application = application_in(whole) if whole and forms else None
    for form in forms:
        member = application.member_named(form.member) if application else None
        if not (application and member and isinstance(member.stored, form.record)):
            form.member = None
        elif (current := application.scenario_of(member)) != form.agreed:
            form.values, form.agreed = current.model_dump(mode="json", warnings=False), current
    if whole:
        whole.remember()


def go(form: Form, step: int) -> None:
    """Undo or redo in a member's page, which are the application's. A wrong entry is the first thing to be undone."""
    follow_members()
    wrong, form.rejected = bool(form.validate()[1]), {}
    if form.agreed:
        form.values = form.agreed.model_dump(mode="json", warnings=False)
    if (whole := application_form()) and not (wrong and step < 0):
        whole.go(step)


def open_member(name: str, path: str = "") -> None:
    """From a callback: goes to the member's page, and there to the field."""
    follow_members()
    whole = application_form()
    if whole and (member := _member_now(application := application_in(whole), name)):
        scenario = application.scenario_of(member)
        load(scenario)
        form = workspace().forms[scenario.page]
        form.member, form.agreed = member.name, scenario
        form.drop_variant()
        st.session_state.go_to = scenario.page
        want_field(path)


def want_field(path: str) -> None:
    st.session_state[_WANTED_FIELD] = path


def unfold_wanted_field(page: str) -> None:
    """Before the sidebar is drawn."""
    path = st.session_state.get(_WANTED_FIELD) or ""
    for fold in (fold for start, fold in _FOLDS.items() if path.startswith(start)):
        st.session_state[f"{page}-fold-{fold}"] = True


def focus_wanted_field(page: str) -> None:
    """After the sidebar is drawn."""
    if path := st.session_state.pop(_WANTED_FIELD, ""):
        key = json.dumps(f"{page}-{path}".replace(".", "-"))
        with st.container(key="focusing"):
            st.html(f"<script>funkplanerTab.focus({key}, {time.time_ns()})</script>", unsafe_allow_javascript=True)


def take_case(form: Form) -> None:
    """From a callback: the page's case becomes a member of the open application, or a new application."""
    scenario, errors = form.validate()
    if errors or form.member or not isinstance(scenario, LinkScenario | HeightScenario):
        return
    if whole := application_form():
        count = len(whole["members"])
        edit(whole, lambda application: editing.with_case(application, scenario), form)
        if len(whole["members"]) == count:
            return
    else:
        load(editing.application_of(scenario))
    form.member, form.agreed = workspace().forms[Application.page]["members"][-1]["name"], scenario
    form.drop_variant()
    st.session_state.go_to = Application.page


def member_switch(form: Form, whole: Form) -> None:
    """The small switch that names the other members."""
    names = [member["name"] for member in whole["members"]]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content", key="members"):
        st.page_link("app.py", label="Antrag", icon=":material/arrow_back:")
        switch = bound(f"{form.record.page}-member", form.member, open_member)
        st.selectbox("Teil des Antrags", names, **switch, label_visibility="collapsed", filter_mode=None, width=220)
