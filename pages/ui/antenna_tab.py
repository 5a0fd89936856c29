"""The "Antenne" tab that all pages share."""

from typing import NamedTuple

import streamlit as st

from core.antenna.pattern import codes_of, direction_warnings, front_to_back_db
from core.methods.antenna_cuts import Pattern
from core.scenario import Antenna
from core.scenario.stations import ANTENNA_KINDS
from core.text.numbers import brief, german

from . import markup
from .charts.antenna import cut_charts, solid_chart
from .charts.screen import show_chart, show_charts
from .report import Part


class Aimed(NamedTuple):
    """An antenna and the direction in which its gain counts. `owner` is our word, never a user's name."""

    owner: str
    antenna: Antenna
    pattern: Pattern
    azimuth_deg: float
    elevation_deg: float

    def summary(self) -> str:
        antenna, pattern = self.antenna, self.pattern
        if antenna.kind == "omni":
            return f"{self.owner}: Rundstrahler mit {brief(antenna.gain_dbd, 'dBd')} in jede Richtung."
        codes, file = codes_of(antenna), antenna.pattern_file
        kind = file.name if antenna.kind == "file" and file else ANTENNA_KINDS[antenna.kind]
        kind = f"HCM {codes[0]} / {codes[1]}" if codes else kind
        if codes and antenna.kind == "beam" and antenna.beamwidth_h_deg < 360:
            kind += f" mit {german(front_to_back_db(codes[0]), 1, 'dB')} Vor-Rück-Verhältnis"
        gain_dbd = antenna.gain_dbd - float(pattern.loss_db(self.azimuth_deg, self.elevation_deg))
        text = (
            f"{self.owner}: {kind}; in der maßgeblichen Richtung {german(gain_dbd, 1)} von "
            f"{german(antenna.gain_dbd, 1, 'dBd')}."
        )
        if antenna.kind == "erp_list":
            return text
        text = " ".join([text, *direction_warnings(antenna, pattern, self.azimuth_deg, self.elevation_deg)])
        best_deg = pattern.best_elevation_deg(self.azimuth_deg, self.elevation_deg)
        return (
            f"{text} Ausgerichtet auf Azimut {german(pattern.azimuth_deg, 1, '°')}, Elevation "
            f"{german(pattern.elevation_deg, 1, '°')}. Beste Elevation: {german(best_deg, 1, '°')}."
        )

    def parts(self) -> list[Part]:
        """The antenna's parts of a report; an omnidirectional one needs no picture."""
        charts = cut_charts(self.pattern, self.azimuth_deg, self.elevation_deg, self.owner)
        return [markup.caption(self.summary()), *([] if self.antenna.kind == "omni" else [charts])]


def antenna_tab(antennas: list[Aimed]) -> None:
    st.html(markup.notices("info", (aimed.summary() for aimed in antennas)))
    views = [(aimed.pattern, aimed.azimuth_deg, aimed.elevation_deg, aimed.owner) for aimed in antennas]
    for index, view in enumerate(views):
        show_charts(cut_charts(*view), f"cuts-{index}")
    st.html(
        markup.caption("Beide Schnitte gehen durch die maßgebliche Richtung des räumlichen Diagramms (HCM Annex 8A).")
    )
    if st.toggle("Räumliches Diagramm zeigen"):
        for column, view in zip(st.columns(len(views)), views, strict=True):
            with column:
                show_chart(solid_chart(*view), f"solid-{view[-1]}")
