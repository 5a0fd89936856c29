"""The inputs of Rundfunk E.R.P."""

import copy
from functools import partial
from itertools import compress

import numpy as np
import streamlit as st

from core.broadcast.areas import places_by_name
from core.geodesy import Point, bearings, destination
from core.methods import bs412
from core.methods.kathrein import in_band, is_guide, mid_band_mhz, min_field_dbuv_m
from core.scenario.broadcast import MAX_TRANSMITTERS, names_in
from core.scenario.moves import transmitter_removal
from core.text.numbers import brief

from .. import markup
from ..events import bound, unless_vanished
from ..form import Form
from ..inputs.antennas import antenna_inputs
from ..inputs.fields import Fields
from ..inputs.sites import end_point_inputs, site_inputs

_SHOWN = "shown_transmitter"


def shown_transmitter(form: Form) -> int:
    """The one whose fields are in the sidebar."""
    return min(int(st.session_state.get(_SHOWN) or 0), len(form["transmitters"]) - 1)


def _clear_of(taken_mhz: list[float], service: str) -> float:
    """A first frequency for a further transmitter, on which it does not disturb the others."""
    tried = (round(taken_mhz[0] + side * step, 6) for step in range(1, 21) for side in (1, -1))
    clear = (f for f in tried if in_band(service, f) and not any(bs412.counts(f, other) for other in taken_mhz))
    return next(clear, taken_mhz[0])


def _add(form: Form) -> None:
    index, count = shown_transmitter(form), len(form["transmitters"])
    if count >= MAX_TRANSMITTERS:
        return
    beside = destination(form.point(f"transmitters.{index}."), 45 * count + 45, 400 * form["radius_km"])
    site = {"name": "", "lat": round(beside.lat, 4), "lon": round(beside.lon, 4), "ground_m": None}
    if form["service"] in bs412.SERVICES and not form["synchronised"]:
        site["frequency_mhz"] = _clear_of([tx["frequency_mhz"] for tx in form["transmitters"]], form["service"])
    form["transmitters"] = [*form["transmitters"], copy.deepcopy(form["transmitters"][index]) | site]
    form.revision += 1
    st.session_state[_SHOWN] = count


def _remove(form: Form, index: int, count: int) -> None:
    if len(form["transmitters"]) != count:  # a second click, or one after undo
        return
    form.rejected = {path: e for path, e in form.rejected.items() if not path.startswith(f"transmitters.{index}.")}
    form.discard(path for path in form.rejected if path.startswith("transmitters."))  # the numbers shift
    form.follow(transmitter_removal(form.values, index))
    form.revision += 1


def _transmitter(fields: Fields) -> None:
    form = fields.form
    index, count = shown_transmitter(form), len(form["transmitters"])
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.html(markup.heading("Sender"), width="content")
        if count > 1:
            st.segmented_control(
                "Sender",
                range(count),
                format_func=lambda i: str(i + 1),
                **bound("broadcast-transmitter", index, partial(st.session_state.__setitem__, _SHOWN)),
                required=True,
                label_visibility="collapsed",
            )
        st.space("stretch")
        if count > 1:
            st.button("Entfernen", type="tertiary", on_click=_remove, args=(form, index, count))
        st.button(
            "Weiterer",
            icon=":material/add:",
            type="tertiary",
            on_click=_add,
            args=(form,),
            disabled=count >= MAX_TRANSMITTERS,
        )
    for other in set(range(count)) - {index}:
        fields.keep_errors(f"transmitters.{other}.")
    prefix = f"transmitters.{index}."
    site_inputs(fields, prefix)
    fields.row(f"{prefix}frequency_mhz", f"{prefix}power_w")
    antenna_inputs(fields, prefix, power_path=f"{prefix}power_w")
    if count > 1 and form["service"] in bs412.SERVICES:
        fields.row("synchronised")


@unless_vanished
def _move_into_band(form: Form, indices: list[int], frequency_mhz: float) -> None:
    for index in indices:
        form[f"transmitters.{index}.frequency_mhz"] = frequency_mhz


def _service(fields: Fields) -> None:
    form, service = fields.form, fields.form["service"]
    fields.row("service", *(() if is_guide(service) else ("area",)))
    off_band = [i for i, tx in enumerate(form["transmitters"]) if not in_band(service, tx["frequency_mhz"])]
    with st.container():
        if off_band:
            middle_mhz = mid_band_mhz(service)
            st.button(
                f"Frequenz ins Band legen ({middle_mhz} MHz)",
                type="primary",
                on_click=_move_into_band,
                args=(form, off_band, middle_mhz),
            )


def _reception(fields: Fields) -> None:
    usual_dbuv_m = min_field_dbuv_m(fields.form["service"], None, fields.form["transmitters.0.frequency_mhz"])
    fields.row("min_field_dbuv_m", placeholder=brief(usual_dbuv_m, significant=3))
    fields.row("rx_height_m")
    fields.rows("time_pct", "kathrein_first")


def _propagation(fields: Fields) -> None:
    fields.rows("location_pct")
    fields.row("location_sigma_db", placeholder="nach P.1812")
    fields.rows("polarisation", "clutter_m", "delta_n", "n0")


def _goal(fields: Fields) -> None:
    form, key = fields.form, fields.key("goal_places")
    chosen = names_in(form["goal_places"])
    listed = places_by_name(real=fields.terrain.info.real)
    lat, lon = np.array([place.point for place in listed.values()]).T
    distances_m = [bearings(Point(tx["lat"], tx["lon"]), lat, lon)[1] for tx in form["transmitters"]]
    near = compress(listed, np.min(distances_m, axis=0) <= 1000 * form["radius_km"])

    def take(names: list[str]) -> None:
        form["goal_places"] = "; ".join(names)

    st.multiselect(
        form.spec("goal_places").label,
        list(dict.fromkeys([*near, *chosen])),
        **bound(key, chosen, take),
        placeholder="Orte wählen",
        select_all=False,
    )
    fields.error("goal_places")
    fields.row("goal_pct", placeholder="kein Ziel")


def inputs(fields: Fields) -> None:
    form = fields.form
    fields.keep_errors("interferers.")
    _service(fields)
    _transmitter(fields)
    st.html(markup.heading("Empfangsort, von Sender 1 aus" if len(form["transmitters"]) > 1 else "Empfangsort"))
    end_point_inputs(fields, "transmitters.0.", "Empfangsort", form["distance_km"])
    fields.fold("goal", "Versorgungsziel: Orte oder Einwohner", lambda: _goal(fields))
    st.html(markup.heading("Weiteres"))
    fields.row("use_terrain")
    fields.row("radius_km", label="Radius der Karte (km)")
    st.slider("Deckkraft der Karte (%)", 0, 100, step=5, **fields.bound("opacity_pct"))
    fields.fold("reception", "Empfang", lambda: _reception(fields))
    fields.fold("propagation", "Ausbreitung nach P.1812", lambda: _propagation(fields))
