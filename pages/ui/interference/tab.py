"""The tab "Verträglichkeit"."""

from functools import partial

import streamlit as st

from core.explanation import Outcome
from core.interference.channels import channel_changes
from core.interference.check import MOST_NEIGHBOURS, Compatibility, rows_text
from core.interference.findings import NO_REGISTER, RegisterCheck
from core.interference.neighbours import Neighbour
from core.interference.pairs import row_mark
from core.interference.steps import working
from core.scenario import HeightScenario, LinkScenario
from core.scenario.fields import Choice
from core.scenario.particulars import MAX_OWN_ROWS
from core.text.numbers import exact

from .. import markup
from ..charts.screen import show_chart
from ..events import bound
from ..form import Form
from ..maps.leaflet import show_map
from ..tables import downloads
from ..terrain_choice import offer_tiles
from . import view
from .channels import channel_search
from .clickable import show_clickable
from .upload import register_upload

_WHAT_IT_DOES = (
    "Mit einem Register, Ihrer Liste anderer Funkstellen, prüft dieser Reiter, ob die Frequenz hier frei ist: wen sie "
    "stört und von wem sie gestört wird. Er findet auch einen freien Kanal. Funkplaner bringt kein Register mit."
)
_NO_AREA = "Ohne Einsatzgebiet ist nur die Basisstation geprüft, nicht ihre Mobilstationen."
_OWN_ROWS = "application.own_rows"
_MAP_HEIGHT = 380


def _statements(form: Form, check: Compatibility) -> None:
    """The application's entries that only this check needs, and the rows that may be its own."""
    page, shared = form.record.page, form["application.occupancy"] == "shared"
    with st.container(horizontal=True, vertical_alignment="bottom", gap="small"):
        for name in ("emission", "network", *(["busy_minutes"] if shared else [])):
            path = f"application.{name}"
            binding = bound(f"{page}-register-{name}", form.text(path), partial(form.enter, path))
            st.text_input(form.spec(path).heading, help=form.spec(path).help, autocomplete="off", width=190, **binding)
        path = "application.occupancy"
        spec, binding = (
            form.spec(path),
            bound(f"{page}-register-occupancy", form[path], partial(form.__setitem__, path)),
        )
        assert isinstance(spec, Choice)
        st.selectbox(spec.label, list(spec.options), format_func=spec.as_input, filter_mode=None, width=210, **binding)
        marks = [row_mark(check.register, row) for row in (*check.around.left_out, *check.probably_own)]
        if check.probably_own:
            label = f"{rows_text(check.probably_own)} als eigene auslassen"
            st.button(label, on_click=form.apply, args=({_OWN_ROWS: marks[:MAX_OWN_ROWS]},))
        if check.around.left_out:
            st.button("Ausgelassene wieder mitzählen", on_click=form.apply, args=({_OWN_ROWS: []},))


def _pair(check: Compatibility, neighbour: Neighbour, page: str) -> None:
    ways = {
        label: way for label, way in (("beim Senden", neighbour.caused), ("beim Empfang", neighbour.suffered)) if way
    }
    if not ways:
        st.html(markup.notice("info", f"{neighbour.title}: {neighbour.remark}"))
        return
    first = next(label for label, way in ways.items() if way is view.gravest_way(neighbour))
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.html(markup.heading(neighbour.title), width="content")
        key = f"{page}-way-{neighbour.row}-{len(ways)}-{first}"
        label = st.segmented_control(
            "Richtung", list(ways), default=first, required=True, key=key, label_visibility="collapsed"
        )
        st.button("Schließen", on_click=st.session_state.pop, args=(f"{page}-neighbour", None), type="tertiary")
    pair = working(check, ways[str(label)])
    if figure := view.pair_section(pair, 320):
        show_chart(figure, f"{page}-pair", check.terrain.info)
    st.html(view.pair_steps(pair, ways[str(label)]))


def _neighbours(check: Compatibility, page: str) -> None:
    key = f"{page}-neighbour"
    chosen = next((each for each in check.neighbours if each.row == st.session_state.get(key)), None)
    table, place = st.columns([3, 2])
    with table, st.container(gap="xsmall"):
        html = view.neighbour_table(check, MOST_NEIGHBOURS, chosen.row if chosen else None, clickable=True)
        show_clickable(html, f"{page}-neighbours", partial(st.session_state.__setitem__, key))
        downloads(f"{page}-nachbarn", lambda: view.neighbour_rows(check), check.terrain.info, stem="nachbarn")
    with place:
        scene = view.neighbour_scene(check, chosen)
        show_map(
            scene, f"{page}-neighbour-map", scene.focus, lambda handle, point: None, height=_MAP_HEIGHT, padding=30
        )
    if chosen:
        with st.container(border=True, gap="xsmall"):
            _pair(check, chosen, page)


def _checked(form: Form, scenario: HeightScenario | LinkScenario, check: Compatibility) -> None:
    def take(channel_mhz: float) -> None:
        now = form.validate()[0]  # an entry may have come with the click
        form.apply(channel_changes(now if isinstance(now, type(scenario)) else scenario, channel_mhz))
        form.remark = f"Übernommen: {exact(channel_mhz)} MHz. „Rückgängig“ nimmt das zurück."

    alone = isinstance(scenario, HeightScenario) and not scenario.service_area.stated
    without_mobiles = markup.caption(_NO_AREA) if alone else ""
    st.html(view.verdict(check) + view.remarks(check) + view.origin(check) + without_mobiles)
    with st.container():
        offer_tiles(check.missing_tiles, f"{scenario.page}-register")
    _statements(form, check)
    with st.container():
        if check.neighbours:
            _neighbours(check, scenario.page)
    channel_search(scenario.page, check.own, check.register, check.terrain, take, check.own_rows)
    if readings := markup.readings(check.readings):
        st.html(readings)


def compatibility_tab(form: Form, scenario: HeightScenario | LinkScenario, check: RegisterCheck) -> None:
    with st.container():
        if isinstance(check, Compatibility):
            _checked(form, scenario, check)
        elif check is NO_REGISTER:
            st.html(markup.notice("info", _WHAT_IT_DOES))
        else:
            st.html(markup.notice("warning" if check.outcome is Outcome.OPEN else "info", check.remedy))
    register_upload()
