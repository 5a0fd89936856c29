"""The frequencies of a typed range, ranked, with a button to take each of the best."""

from typing import NamedTuple

import streamlit as st

from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.findings import interferer_name
from core.broadcast.frequencies import SAMPLE_SPOTS, FrequencyRanking, rank_frequencies
from core.errors import PlanningError
from core.explanation import Remedy
from core.interference.channels import parse_channels
from core.text.numbers import brief, german

from .. import markup
from ..frame import PageRun
from ..remedies import remedy_button
from ..tables import ShownTable, show_sheet
from .inputs import shown_transmitter

_KEPT, _BUTTONS = "frequency_ranking", 5
_RANGE = "Frequenzen in MHz: von-bis/Schritt in kHz, oder einzeln mit Strichpunkten"
_ONE_WAY = "Nicht geprüft ist, wie stark der eigene Sender die anderen stört."


class _Kept(NamedTuple):
    made_for: object
    found: FrequencyRanking | str


def _made_for(study: BroadcastAssessment, index: int, typed: str) -> object:
    """All that the ranking depends on; taking one of its frequencies leaves it standing."""
    looks = {"distance_km": 1, "direction_deg": 0, "map_style": "classes", "opacity_pct": 0}
    scenario = study.scenario.with_changes(looks | {f"transmitters.{index}.frequency_mhz": 98})
    return scenario, index, typed, study.terrain.cache_key, study.transmitter_list


def _ranked(study: BroadcastAssessment, index: int, typed: str) -> FrequencyRanking | str:
    place, shown_pct = st.empty(), -1

    def report(share: float) -> None:
        nonlocal shown_pct
        if (pct := int(100 * share)) > shown_pct:
            shown_pct = pct
            place.progress(pct, "Die Pfade der Störer werden gerechnet")

    try:
        return rank_frequencies(study, index, parse_channels(typed), report)
    except PlanningError as error:
        return str(error)
    finally:
        place.empty()


def _sheet(found: FrequencyRanking) -> ShownTable:
    columns: dict[str, int | None] = {"Rang": 0, "Frequenz (MHz)": 3, "Versorgte Einwohner, etwa": 0, "Anteil (%)": 0}
    columns |= {"Offen (%)": 0, "Mittlere Reserve (dB)": 1, "Stört am meisten": None}
    return ShownTable(
        columns,
        [
            [
                rank,
                row.frequency_mhz,
                float(f"{row.served:.2g}"),
                100 * row.served / found.reachable,
                100 * row.undecided / found.reachable,
                row.margin_db,
                interferer_name(row.interferer) if row.interferer else "",
            ]
            for rank, row in enumerate(found.rows, start=1)
        ],
    )


def ranking(run: PageRun, study: BroadcastAssessment) -> None:
    index = shown_transmitter(run.form)
    st.html(markup.heading(f"Frequenz suchen für {study.scenario.transmitter_name(index)}"))
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        typed = st.text_input(_RANGE, "87,6-107,9/100", key="ranking-range", width=480)
        pressed = st.button("Frequenzen reihen", type="primary")
    if pressed:
        st.session_state[_KEPT] = _Kept(_made_for(study, index, typed), _ranked(study, index, typed))
    kept = st.session_state.get(_KEPT)
    if not kept or kept.made_for != _made_for(study, index, typed):
        st.html(markup.caption(f"Reiht die Frequenzen nach den versorgten Einwohnern. {_ONE_WAY}"))
    elif isinstance(found := kept.found, str):
        st.html(markup.notice("bad", found))
    else:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.html(markup.caption("Übernehmen:"), width="content")
            for row in found.rows[:_BUTTONS]:
                changes = {f"transmitters.{index}.frequency_mhz": row.frequency_mhz}
                remedy_button(
                    run.form, Remedy(brief(row.frequency_mhz, "MHz"), "Die Seite rechnet dann genau.", changes)
                )
        basis = (
            f"Geschätzt an {SAMPLE_SPOTS} Stellen, also auf einige Prozent genau. 100 % sind die "
            f"{german(found.reachable, 0)} Einwohner, die ohne Störer versorgt wären."
        )
        no_list = [] if study.transmitter_list else ["Ohne Senderliste zählen nur die eingetragenen Störer."]
        st.html(markup.notices("warning", [_ONE_WAY, *no_list, *found.doubts]) + markup.caption(basis))
        show_sheet("frequenzen", _sheet(found), study.terrain.info)
