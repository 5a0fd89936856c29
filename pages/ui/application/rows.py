"""A row for each member of an application, and for each thing that is still to do."""

from functools import partial
from html import escape

import streamlit as st

from core.commands.command import WORDS
from core.network import editing
from core.network.assessment import WHOLE, NetworkAssessment
from core.network.tasks import Task, tasks
from core.scenario.application import Application, Member

from .. import markup, members
from ..events import bound
from ..form import Form
from ..summary.answer import member_outputs
from ..workspace import workspace
from .inputs import key_of, want_site_field

_MOST_TASKS = 12


def _copied(application: Application, member: Member) -> Application:
    return editing.with_member(application, member.name, member.sites, application.scenario_of(member))


def _rename(form: Form, name: str, new: str) -> None:
    members.edit(form, members.of_member(name, partial(editing.with_member_named, name=new)))
    if not members.application_in(form).member_named(name):
        members.note_renaming(name, new.strip())
        for page in (page for page in workspace().forms.values() if page.member == name):
            page.member = new.strip()


def _member_menu(form: Form, application: Application, member: Member) -> None:
    key, name = key_of(member.name), member.name

    def set_end(index: int, site: str) -> None:
        if any(each["name"] == site for each in form["named_sites"]):
            members.edit(form, members.of_member(name, partial(editing.with_end_at, index=index, site=site)))

    st.text_input(
        "Name des Teils", **bound(f"member-name-{key}", name, partial(_rename, form, name)), autocomplete="off"
    )
    sites = [site.name for site in application.named_sites]
    for index, label in enumerate(("Von", "Nach") if member.link else ("Steht am Standort",)):
        st.selectbox(label, sites, **bound(f"member-end-{key}-{index}", member.sites[index], partial(set_end, index)))
    with st.container(horizontal=True, gap="xsmall"):
        for label, change in (("Kopieren", _copied), ("Entfernen", editing.without_member)):
            st.button(
                label, f"member-{label}-{key}", on_click=members.edit, args=(form, members.of_member(name, change))
            )


def member_rows(form: Form, network: NetworkAssessment) -> None:
    for member in network.application.members:
        key, status = key_of(member.name), network.members[member.name].verdict.status
        applied, highest = member_outputs(network, member.name)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.html(
                f'<p class="fp-notice fp-member fp-{markup.TONES[status]}">'
                f"<b>{escape(member.name)}</b>: {WORDS[status]}<br>"
                f"<small>beantragt {applied}, höchstens {highest}</small></p>"
            )
            st.button("Öffnen", f"member-open-{key}", on_click=members.open_member, args=(member.name,))
            with (menu := st.popover("Ändern", key=f"member-menu-{key}", on_change="rerun")):
                if menu.open:
                    _member_menu(form, network.application, member)


def _go_to(form: Form, task: Task) -> None:
    if task.site:
        want_site_field(form, task.site, task.path)
    elif task.member == WHOLE:
        members.want_field(task.path)
    else:
        members.open_member(task.member, task.path)


def task_rows(form: Form, network: NetworkAssessment) -> None:
    found = tasks(network)
    st.html(
        markup.heading("Noch zu tun")
        + ("" if found else markup.caption("Nichts. Der Bericht kann unterschrieben werden."))
    )
    for task in found[:_MOST_TASKS]:
        key = key_of(task.text)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False, key=f"task-{key}"):
            st.html(
                f'<p class="fp-task">{escape(task.outcome.value[0] if task.outcome else "○")} {escape(task.text)}</p>'
            )
            if task.suggestion:
                st.button(
                    "Berichtigen" if task.outcome else "Bestätigen",
                    f"task-take-{key}",
                    on_click=form.apply,
                    args=({task.path: task.suggestion},),
                    type="tertiary",
                )
            st.button(
                "Zum Feld",
                f"task-go-{key}",
                on_click=_go_to,
                args=(form, task),
                type="tertiary",
                icon=":material/edit:",
            )
    if len(found) > _MOST_TASKS:
        st.html(markup.caption(f"Das sind {_MOST_TASKS} von {len(found)} Punkten."))
