"""The antenna input that all three pages share."""

from dataclasses import replace
from typing import Any, NamedTuple
from zlib import crc32

import streamlit as st

from core.antenna.atoll import SeveralPatternsError
from core.antenna.erp_list import ErpList, parse_erp_list
from core.antenna.files import FORMATS, MAX_FILE_MB, read_pattern, takes_elevation_file
from core.antenna.pattern import front_to_back_db
from core.datafiles import read_toml
from core.errors import InputError
from core.methods.antenna_codes import codes_for_beam
from core.scenario.stations import GAIN
from core.text.numbers import brief, exact, german
from core.units import DIPOLE_GAIN_DBI, db_to_power, power_to_db

from .. import markup
from ..events import bound
from .fields import Fields


def _offset_db(unit: str) -> float:
    return DIPOLE_GAIN_DBI if unit == "dBi" else 0


def _gain(fields: Fields, prefix: str) -> None:
    """The figure is typed in either unit and stored in dBd. Changing the unit keeps the figure."""
    form, path, unit_path = fields.form, f"{prefix}gain_dbd", f"{prefix}gain_unit"
    shown = exact(form[path] + _offset_db(form[unit_path]))

    def take(text: str) -> None:
        offset_db = _offset_db(form[unit_path])
        spec = replace(GAIN, unit=form[unit_path], low=GAIN.low + offset_db, high=GAIN.high + offset_db)
        form[path] = round(spec.parse_typed(text) - offset_db, 9)

    def take_unit(unit: str) -> None:
        figure = form[path] + _offset_db(form[unit_path])
        form[unit_path] = unit
        if path not in form.rejected:
            form[path] = round(min(max(figure - _offset_db(unit), GAIN.low), GAIN.high), 9)

    with fields.side_by_side(path):
        fields.text(path, "Gewinn", shown, take)
        st.selectbox(
            "Einheit", ["dBd", "dBi"], **bound(fields.key(unit_path), form[unit_path], take_unit), filter_mode=None
        )
        fields.field(f"{prefix}loss_db", label="Kabel (dB)")


def _beam(fields: Fields, prefix: str) -> None:
    form = fields.form

    def take_preset(preset: dict[str, Any]) -> None:
        for name, value in preset.items():
            form[prefix + name] = value

    names = [prefix + name for name in ("beamwidth_h_deg", "beamwidth_v_deg", "front_to_back_db")]
    fields.pick(f"{prefix}preset", "Typische Antenne übernehmen", read_toml("antenna_presets.toml"), take_preset)
    fields.row(*names[:2])
    fields.row(names[2])
    horizontal, vertical = codes_for_beam(*(form[name] for name in names))
    st.html(
        markup.caption(
            f"Gerechnet als HCM-Codes {horizontal} (horizontal) und {vertical} (vertikal), "
            f"mit {german(front_to_back_db(horizontal), 1, 'dB')} Vor-Rück-Verhältnis."
        )
    )


class _Unfinished(NamedTuple):
    """An upload that takes a second step: Atoll's table with its `entries`, or else SPLAT!'s .az."""

    content: bytes
    name: str
    revision: int
    entries: list[str]


def _take_erp_list(fields: Fields, prefix: str, power_path: str | None, found: ErpList) -> None:
    """E.R.P.s set the output; losses count down from the E.R.P. that it gives."""
    form = fields.form
    net_db = form[f"{prefix}gain_dbd"] - form[f"{prefix}loss_db"]
    if power_path and not found.relative:
        power_w = db_to_power(max(found.values_db) - net_db)
        form[power_path] = form.spec(power_path).check(float(f"{power_w:.6g}"))
    peak_dbw = power_to_db(form[power_path]) + net_db if power_path and form[power_path] else 0
    form[f"{prefix}erp_list_dbw"] = list(found.erp_dbw(round(peak_dbw, 2)))


def _file(fields: Fields, prefix: str, power_path: str | None) -> None:
    form, path = fields.form, f"{prefix}pattern_file"
    key = fields.key(f"{path}-unfinished")

    def load(content: bytes, name: str, **second_step: Any) -> None:
        file = read_pattern(content, name, **second_step)
        if isinstance(file, ErpList):
            _take_erp_list(fields, prefix, power_path, file)
            form[f"{prefix}kind"] = "erp_list"
            return
        form[path] = file.replace(turn_deg=0, tilt_deg=0).model_dump(mode="json")
        if file.gain_dbd is not None:
            form[f"{prefix}gain_dbd"] = file.gain_dbd
        if file.turn_deg or file.tilt_deg:
            form[f"{prefix}azimuth_deg"] = file.turn_deg
            if file.tilt_deg:
                form[f"{prefix}elevation_deg"] = -file.tilt_deg
            form.remark = "Die Diagrammdatei nennt ihre Ausrichtung. Sie ist in die Felder der Antenne übernommen."

    def take(content: bytes, name: str) -> None:
        st.session_state.pop(key, None)
        try:
            load(content, name)
        except SeveralPatternsError as error:
            st.session_state[key] = _Unfinished(content, name, form.revision, error.names)
            raise
        if takes_elevation_file(content):
            st.session_state[key] = _Unfinished(content, name, form.revision, [])

    def take_entry(entry: str) -> None:
        try:
            load(first.content, first.name, entry=entry)
        except InputError as error:
            form.reject(path, "", error)

    def take_elevation(content: bytes, _: str) -> None:
        load(first.content, first.name, elevation=content)

    fields.upload(path, f"{FORMATS}, bis {MAX_FILE_MB} MB", take)
    first: _Unfinished = st.session_state.get(key, _Unfinished(b"", "", -1, []))
    if first.revision == form.revision and first.entries:
        entries = {entry: entry for entry in first.entries}
        fields.pick(f"{prefix}pattern_entry", "Antenne aus der Tabelle wählen", entries, take_entry)
    elif first.revision == form.revision:
        # Another .az starts with an empty field.
        fields.upload(
            f"{prefix}pattern_elevation_{crc32(first.content)}", "Dazu die .el-Datei von SPLAT!", take_elevation
        )
    if (file := form[path]) and path not in form.rejected:
        gain = (
            "sie nennt keinen Gewinn, bitte eintragen" if file["gain_dbd"] is None else brief(file["gain_dbd"], "dBd")
        )
        st.html(markup.caption(f"Geladen: {file['name']}; {gain}."))


def _erp_list(fields: Fields, prefix: str, power_path: str | None) -> None:
    form, path = fields.form, f"{prefix}erp_list_dbw"

    def take(text: str) -> None:
        _take_erp_list(fields, prefix, power_path, parse_erp_list(text))

    shown = " ".join(["dBW:", *map(exact, form[path])]) if form[path] else ""
    fields.text(path, form.spec(path).label, shown, take, area=True, height=110)
    effect = (
        "Die Senderleistung wird so gesetzt, dass sich diese E.R.P. ergibt." if power_path else "Es zählt nur die Form."
    )
    st.html(markup.caption(f"{effect} Vertikal strahlt die Antenne rundum."))


def antenna_inputs(fields: Fields, prefix: str, *, power_path: str | None = None, along_path: bool = False) -> None:
    """`power_path` is the output that a pasted E.R.P. list sets. With `along_path`, an empty aim follows the link."""
    kind = fields.form[f"{prefix}kind"]

    def pattern() -> None:
        fields.field(f"{prefix}kind", label="Art")
        if kind == "beam":
            _beam(fields, prefix)
        elif kind == "codes":
            fields.row(f"{prefix}pattern_h", f"{prefix}pattern_v")
        elif kind == "file":
            _file(fields, prefix, power_path)
        elif kind == "erp_list":
            _erp_list(fields, prefix, power_path)
        if kind not in ("omni", "erp_list"):
            fields.row(
                f"{prefix}azimuth_deg", f"{prefix}elevation_deg", placeholder="entlang Strecke" if along_path else "0"
            )

    _gain(fields, prefix)
    fields.fold(f"{prefix}antenna", "Antennendiagramm und Ausrichtung", pattern)
