"""The list tab: the command `link`, on request with P.1812's second opinion."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from core.commands.command import Result
from core.commands.link import LINK
from core.files.examples import examples
from core.files.office import configured_office
from core.link.assessment import LinkAssessment
from core.link.findings import carries
from core.link.opinion import Opinion
from core.scenario import LinkScenario
from core.terrain import Terrain
from core.text.numbers import brief

from .. import markup
from ..list_columns import take
from ..lists import list_tab
from ..workspace import workspace


class _Row(NamedTuple):
    case: LinkAssessment

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.case.hops[0].warnings

    @property
    def second_loss_db(self) -> float | None:
        (opinion,) = self.case.opinions
        return opinion.system_loss_db if isinstance(opinion, Opinion) else None

    @property
    def level(self) -> str | None:
        (hop,), (found,) = self.case.hops, self.case.levels
        if found.margin is None:
            return None
        if found.passed is False:
            return "verfehlt"
        if not hop.needs_measurement and not carries(hop):
            return "verfehlt mit zulässiger Leistung"
        return "bitte messen" if hop.needs_measurement or self.case.doubted else "erreicht"


def _of_hop(result: Result) -> Callable[[_Row], Any]:
    return lambda row: result.of(row.case.hops[0])


WITH_OPINION = replace(
    LINK,
    compute=lambda scenario, terrain: _Row(LinkAssessment.of(scenario, terrain, configured_office())),
    results=[
        Result("level", "Pegel mit Reserve", main=True),
        *(result._replace(source=_of_hop(result)) for result in LINK.results),
        Result("second_loss_db", "Zweitmeinung P.1812 (dB)", main=True),
    ],
)


def _scope(with_opinion: bool) -> str:
    if not with_opinion:
        return (
            "Die Liste rechnet nur Anlage 2 und § 10. Ob der Pegel reicht, was P.1812 sagt und ob §§ 8 und 13 "
            "eingehalten sind, zeigt eine Zeile erst, wenn Sie sie oben öffnen."
        )
    level_dbm, margin_db = (LinkScenario.model_fields[name].default for name in ("receive_level_dbm", "fade_margin_db"))
    return (
        f"Die Liste rechnet Anlage 2, § 10 und P.1812, für {brief(level_dbm, 'dBm')} + {brief(margin_db, 'dB')} "
        "Reserve. Ob §§ 8 und 13 eingehalten sind, zeigt eine Zeile erst, wenn Sie sie oben öffnen."
    )


def cases_tab(terrain: Terrain) -> None:
    entry = workspace().lists.get(LINK.name)
    if "link-list-opinion" not in st.session_state:  # a closed tab forgets its switch, but not its list
        st.session_state["link-list-opinion"] = entry is not None and entry.cases.command is WITH_OPINION
    with_opinion = st.toggle("Auch Pegel und Zweitmeinung P.1812 (dauert länger)", key="link-list-opinion")
    command = WITH_OPINION if with_opinion else LINK
    if entry and entry.cases.command is not command:
        take(LINK.name, entry.name, entry.content, [command], entry.cases.table.sheet.name or None, entry.assigned)
    st.html(markup.caption(_scope(with_opinion)))
    list_tab(command, terrain, lambda: examples("link", terrain).values(), lambda record: record)
