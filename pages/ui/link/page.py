"""Punkt-zu-Punkt. Answer, section and map are drawn first; § 8, remedies and the relay search follow."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.errors import PlanningError
from core.geodesy import Point
from core.link.assessment import LinkAssessment, party_of
from core.link.findings import carries
from core.link.remedies import advise, advised_findings, wants_relay
from core.scenario import LinkScenario

from .. import markup
from ..antenna_tab import antenna_tab
from ..border import border_tab
from ..charts.screen import show_chart, show_charts
from ..frame import PageRun, show_tabs
from ..interference import compatibility_tab
from ..layout import PICTURE_HEIGHT, click_target, show_steps, show_warnings
from ..maps.leaflet import show_map
from ..office import register_is_quick, tab_office
from ..remedies import show_remedies
from . import relay, report
from .answer import answer
from .cases import cases_tab
from .charts import level_chart, link_chart, mast_chart, route_chart
from .scene import HANDLES, add_relay_search, scene

_ROW: dict[str, Any] = {"horizontal": True, "vertical_alignment": "center", "gap": "xsmall", "key": "link-remedies"}


def _tabs(case: LinkAssessment, run: PageRun, verdicts: Callable[[], None]) -> dict[str, Callable[[], None]]:
    info = run.terrain.info

    def levels() -> None:
        for number, hop in enumerate(case.hops):
            show_chart(level_chart(hop), f"levels-{number}", info)
            st.html(report.tangent_table(hop))

    def masts() -> None:
        for number, hop in enumerate(case.hops):
            studies = report.mast_studies(hop)
            st.html(report.mast_table(studies))
            show_charts([mast_chart(study) for study in studies], f"mast-{number}", info)

    def relays() -> None:
        if len(case.hops) == 1:
            st.html(markup.caption(report.relay_offer(case.scenario)))
            relay.search_button(run.form, case.scenario, run.terrain, "relay-search-tab")
            return
        relay.choices(run.form, case.scenario, relay.search(case.scenario, run.terrain))
        show_charts([link_chart(hop, PICTURE_HEIGHT) for hop in case.hops], "hop", info)

    def border() -> None:
        if not case.regulated:
            st.html(markup.notice("info", "Keine Prüfung nach § 8: Die BFV gilt von 29,7 bis 925 MHz."))
            return
        labels = (party_of(*antenna) for antenna in case.antennas)
        border_tab(dict(zip(labels, case.check_borders(skip_distant=False), strict=True)), "link")

    return {
        "Beurteilung": verdicts,
        "Pegel und Beugung": levels,
        "Masthöhe": masts,
        "Relais": relays,
        "Staatsgrenze": border,
        "Verträglichkeit": lambda: compatibility_tab(run.form, case.scenario, case.compatibility),
        "Antennen": lambda: antenna_tab(report.antennas(case)),
        "Rechenweg": lambda: show_steps(report.steps(case), case.readings),
    }


def _map(run: PageRun, case: LinkAssessment | None) -> LinkScenario | None:
    """It does not wait for a relay search; it returns the scenario whose search it still lacks."""
    form, terrain = run.form, run.terrain
    handles = [handle for handle in HANDLES if None not in form.point(f"{handle}.")]
    with_relay = "relay" in handles
    targets: dict[str, str] = {handle: HANDLES[handle] for handle in ("relay", "rx", "tx") if handle in handles}
    target = click_target("link-relay" if with_relay else "link", targets)

    def moved(handle: str, point: Point) -> None:
        form.move(f"{handle or target}.", point)

    sites = {handle: (form.point(f"{handle}."), form[f"{handle}.name"]) for handle in handles}
    picture = scene(sites, case.hops if case else (), terrain)
    lacking = None
    if with_relay and isinstance(run.scenario, LinkScenario):
        if not relay.is_searched(run.scenario, terrain):
            lacking = run.scenario
        elif not isinstance(found := relay.search(run.scenario, terrain), str):
            add_relay_search(picture, *found)
    shown = form.revision, terrain.info.identity, with_relay and form["relay.search_km"]
    show_map(picture, "link-map", shown, moved, height=PICTURE_HEIGHT - 44, padding=45)
    return lacking


def _waiting_row(case: LinkAssessment) -> DeltaGenerator:
    """It takes the last run's buttons away, which belong to other sites."""
    failing = any(found.passed is False for found in case.findings_so_far) or not all(map(carries, case.hops))
    return st.html(markup.caption("Abhilfe wird gesucht …")) if failing else st.empty()


def _conclude(run: PageRun, case: LinkAssessment, row: DeltaGenerator, tables: list[DeltaGenerator]) -> None:
    advice = advise(case)
    for table in tables:
        table.html(markup.findings(advised_findings(case, advice)))
    needs_relay, better = wants_relay(case), relay.better_site(case, run.terrain)
    if advice.remedies or advice.remark or needs_relay or better:
        with row:
            with st.container(width="content"):
                show_remedies(run.form, advice.remedies, advice.remark)
            if needs_relay:
                relay.search_button(run.form, case.scenario, run.terrain, "relay-search")
            if better:
                relay.site_button(run.form, case.scenario, better, 1, "relay-better")


def results(run: PageRun) -> None:
    terrain, case, quick = run.terrain, None, True
    try:
        if isinstance(run.scenario, LinkScenario):
            case = LinkAssessment.of(run.scenario, terrain, tab_office(terrain))
            quick = register_is_quick(case.scenario, case.office, terrain) and case.border_is_quick
            findings, verdict = (case.findings, case.verdict) if quick else (case.findings_so_far, case.verdict_so_far)
        banner = st.html(markup.answer(answer(case, verdict), len(case.warnings)) if case else run.input_errors())
    except PlanningError as error:
        banner = st.html(run.no_result(error))
    row = st.container(**_ROW) if quick or not case else _waiting_row(case)
    section, place = st.columns([13, 7] if run.form["relay.lat"] is None else [1, 1])
    if case:
        with section:
            show_chart(route_chart(case.hops, PICTURE_HEIGHT, case.opinions), "section", terrain.info)
    with place, st.container(gap="xsmall"):
        lacking = _map(run, case)
    show_warnings(case.warnings if case else ())
    tables: list[DeltaGenerator] = []

    def verdicts() -> None:
        tables.append(st.html(markup.findings(findings)))

    show_tabs("link", (_tabs(case, run, verdicts) if case else {}) | {"Liste": partial(cases_tab, terrain)})
    if case:
        if not quick:
            banner.html(markup.answer(answer(case, case.verdict), len(case.warnings)))
        _conclude(run, case, row if quick else row.container(**_ROW), tables)
    if lacking:  # a map cannot be drawn twice in one run
        relay.search_ahead(lacking, terrain)
        st.rerun()
