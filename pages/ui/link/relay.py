"""Searching, placing and removing the relay."""

from typing import NamedTuple

import streamlit as st

from core.errors import PlanningError
from core.link.assessment import LinkAssessment
from core.link.findings import carries
from core.link.outputs import OUTPUT_PATHS, changed
from core.link.reach import RelayMap, relay_map
from core.link.relay import RelaySite, equipping, placing, relay_sites, searched_case
from core.scenario import LinkScenario
from core.scenario.moves import NO_RELAY_SITE
from core.terrain import Terrain
from core.text.coordinates import format_point
from core.text.numbers import brief, german

from .. import markup
from ..form import Form


class RelaySearch(NamedTuple):
    reach: RelayMap
    sites: tuple[RelaySite, ...]


def search(scenario: LinkScenario, terrain: Terrain) -> RelaySearch | str:
    """Or why it finds nothing."""
    try:
        sites = relay_sites(scenario, terrain)
        return RelaySearch(relay_map(scenario, terrain), sites)
    except PlanningError as error:
        return str(error)


def is_searched(scenario: LinkScenario, terrain: Terrain) -> bool:
    """Whether `search` is likely to come at once."""
    return bool(st.session_state.get("relay-searched") == (searched_case(scenario), terrain.cache_key))


def search_ahead(scenario: LinkScenario, terrain: Terrain) -> RelaySearch | str:
    found = search(scenario, terrain)
    st.session_state["relay-searched"] = searched_case(scenario), terrain.cache_key
    return found


def _place(form: Form, site: RelaySite, scenario: LinkScenario) -> None:
    before_w, earlier = form["power_w"], form.before_relay if scenario.relay.point else None
    form.apply(placing(site, scenario))
    direct_w = earlier[0] if earlier and before_w in earlier[1] else before_w
    fitted_w = [form[path] for path in OUTPUT_PATHS]
    form.before_relay = (direct_w, fitted_w + (earlier[1] if earlier else [])) if direct_w else None
    form.remark = "Mit diesem Relais reicht es nicht." if site.serves is False else "Das Relais Z lässt sich ziehen."
    if form["power_w"] != before_w:
        form.say(f"Senderleistung: {brief(form['power_w'], 'W')} statt {brief(before_w, 'W')}.")


def _place_listed(form: Form, site: RelaySite, scenario: LinkScenario) -> None:
    if form.validate() == (scenario, {}):
        _place(form, site, scenario)
    elif form.point("relay.") != site.point:
        form.remark = "Die Orte galten für die vorigen Eingaben. Bitte noch einmal wählen."


def _place_best(form: Form, terrain: Terrain) -> None:
    """For the entries at the click, which may be newer than the page."""
    scenario, errors = form.validate()
    if errors or not isinstance(scenario, LinkScenario):
        return
    antennas = equipping(scenario)
    scenario = changed(scenario, antennas)
    if isinstance(found := search_ahead(scenario, terrain), str):
        form.remark = found
        return
    form.apply(antennas)
    _place(form, found.sites[0], scenario)
    if antennas:
        form.remark += f" Es hat Antennen nach § 13 mit {brief(scenario.relay.gain_dbd, 'dBd')}."


def search_button(form: Form, scenario: LinkScenario, terrain: Terrain, key: str) -> None:
    hint = "Setzt ein Relais an den besten Ort und zeigt, wo sonst eines beide Enden erreicht."
    st.button("Relais suchen", key, hint, _place_best, (form, terrain), icon=":material/cell_tower:")


def better_site(case: LinkAssessment, terrain: Terrain) -> RelaySite | None:
    """The best site, if it serves and the relay's present one does not. It does not wait for a search."""
    if len(case.hops) == 1 or all(map(carries, case.hops)) or not is_searched(case.scenario, terrain):
        return None
    found = search(case.scenario, terrain)
    return found.sites[0] if isinstance(found, RelaySearch) and found.sites[0].serves else None


def site_button(form: Form, scenario: LinkScenario, site: RelaySite, number: int, key: str) -> None:
    there = site.point == scenario.relay.point
    st.button(f"Relais an Ort {number}", key, on_click=_place_listed, args=(form, site, scenario), disabled=there)


def remove_button(form: Form, key: str) -> None:
    st.button("Relais entfernen", key, on_click=form.apply, args=(NO_RELAY_SITE,), icon=":material/close:")


def _carries(site: RelaySite) -> str:
    return {True: "ja", False: "nein", None: "–"}[site.serves]


def site_table(found: RelaySearch, scenario: LinkScenario) -> str:
    rows = [
        (
            str(number),
            format_point(site.point),
            german(site.ground_m, 0, "m"),
            *(
                text
                for hop in site.hops
                for text in (german(hop.distance_m / 1000, 2, "km"), german(hop.system_loss_db, 1, "dB"))
            ),
            _carries(site),
        )
        for number, site in enumerate(found.sites, start=1)
    ]
    header = "Ort", "Lage", "Seehöhe", "Vom Sender", "Dämpfung 1", "Zum Empfänger", "Dämpfung 2", "Trägt"
    relay, served_km2 = scenario.relay, found.reach.served_km2
    note = (
        f"Die besten Orte bis {brief(relay.search_km, 'km')} neben der Strecke, für ein Relais mit "
        f"{brief(relay.gain_dbd, 'dBd')} in {brief(relay.height_m, 'm')} über Grund. Dämpfung 1 und 2 sind die "
        "Systemdämpfungen zum und vom Relais. „Trägt“ heißt: Beide Teilstrecken "
        "erreichen nach Anlage 2 Pegel und Reserve mit zulässiger Leistung"
        f"{'' if served_km2 is None else f'; das gilt auf {german(served_km2, 1)} km²'}. Zufahrt, Strom und Eigentum "
        "sind nicht geprüft."
    )
    if any(end.kind != "omni" and end.azimuth_deg is not None for end in (scenario.tx, scenario.rx)):
        note += " Eine Antenne mit eingetragenem Azimut wird nicht zum Relais gedreht; dazu bitte das Feld leeren."
    return markup.table(header, rows, numbers=range(2, 7)) + markup.caption(f"{note} {found.sites[0].gap_note}")


def choices(form: Form, scenario: LinkScenario, found: RelaySearch | str) -> None:
    st.html(markup.notice("warning", found) if isinstance(found, str) else site_table(found, scenario))
    with st.container(horizontal=True, gap="xsmall"):
        for number, site in enumerate(() if isinstance(found, str) else found.sites, start=1):
            site_button(form, scenario, site, number, f"relay-site-{number}")
        remove_button(form, "relay-remove")
