"""The table command `margin`: one transmitter against one receiver."""

import math
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..hcm import HcmEnd, compute_path
from ..hcm.pairs import survey_pairs
from ..hcm.path import checked_ends
from ..interference.geometry import p1812_ends
from ..interference.margins import Margins, Side, margins_of, second_margins_db
from ..interference.radios import Radios
from ..methods import hcm
from ..methods.hcm_offsets import FULL_DB
from ..propagation.p1812_pairs import survey_profiles
from ..scenario.entries import Entry, MarginCase, PairEnd
from ..terrain import Terrain
from .command import ANTENNA_COLUMNS, SITE_COLUMNS, Command, Result, same
from .field import site_warnings


class MarginRow(NamedTuple):
    margins: Margins
    p1812_margin_db: float | None
    warnings: list[str]


def _side(end: PairEnd, frequency_mhz: float, case: MarginCase) -> Side:
    entry = Entry(
        *(end.point, end.height_m, frequency_mhz, frequency_mhz, end.emission, case.erp_w),
        ground_m=end.ground_m,
        gain_dbd=end.gain_dbd,
        antenna=HcmEnd.of(end).antenna,
        polarisation=end.polarisation,
        continuous=case.continuous,
        radius_km=end.radius_km,
    )
    radios = Radios.of([entry])
    return Side(radios, np.zeros(1, int), radios.tx_hz)


def _margin(case: MarginCase, terrain: Terrain) -> MarginRow:
    tx = _side(case.tx, case.frequency_mhz, case)
    rx = _side(case.rx, case.rx_frequency_mhz or case.frequency_mhz, case)
    paths = survey_pairs(terrain, tx.radios.ends, rx.radios.ends)
    margins = margins_of(paths, tx, rx)
    ends = HcmEnd.of(case.tx, case.tx.radius_km), HcmEnd.of(case.rx, case.rx.radius_km)
    distance_km = checked_ends(*ends)[2]
    if not margins.known[0]:
        compute_path(terrain, *ends, case.frequency_mhz, 10)  # which says where ground is missing
        raise InputError("Für das Antennendiagramm fehlt die Seehöhe eines Endes.")
    roles = (case.tx, "Sender"), (case.rx, "Empfänger")
    warnings = [text for end, role in roles for text in site_warnings(end, terrain, role, case.frequency_mhz)]
    if math.isnan(margins.limit_dbuv_m[0]):
        return MarginRow(margins, None, [*warnings, "Außerhalb der Bänder des § 8 gibt es keine zulässige Feldstärke."])
    if margins.offset_loss_db[0] >= FULL_DB:
        warnings.append("Bei diesem Frequenzabstand zählt das Paar in einer Prüfung gegen ein Register nicht.")
    if case.tx.radius_km or case.rx.radius_km or distance_km < hcm.FREE_SPACE_KM:
        return MarginRow(margins, None, warnings)
    profiles = survey_profiles(terrain, p1812_ends(tx.radios, tx.at), p1812_ends(rx.radios, rx.at))
    tolerated_dbuv_m = margins.permissible_dbuv_m + margins.pattern_loss_db
    if math.isnan(second_db := second_margins_db(profiles, tx, margins.time_pct, tolerated_dbuv_m)[0]):
        return MarginRow(margins, None, [*warnings, "Für die Zweitmeinung nach P.1812 fehlt Gelände."])
    return MarginRow(margins, second_db, warnings)


def _result(name: str, heading: str, *, main: bool = False) -> Result:
    return Result(name, heading, lambda row: None if math.isnan(v := getattr(row.margins, name)[0]) else v, main)


_OF_AN_END = [*SITE_COLUMNS, "emission", "radius_km", "polarisation", *ANTENNA_COLUMNS]
MARGIN = Command(
    "margin",
    MarginCase,
    {f"{end}_{name}": f"{end}.{name}" for end in ("tx", "rx") for name in _OF_AN_END}
    | {"rx_gain_dbd": "rx.gain_dbd"}
    | same("frequency_mhz", "rx_frequency_mhz", "erp_w", "continuous"),
    _margin,
    [
        _result("field_dbuv_m", "Störfeldstärke (dBµV/m)", main=True),
        _result("offset_loss_db", "Dämpfung durch Frequenzabstand (dB)"),
        _result("rx_pattern_loss_db", "Diagrammdämpfung des Empfängers (dB)"),
        _result("depolarisation_db", "Polarisationsentkopplung (dB)"),
        _result("permissible_dbuv_m", "Zulässige Störfeldstärke (dBµV/m)"),
        _result("margin_db", "Reserve (dB)", main=True),
        Result("p1812_margin_db", "Reserve nach P.1812 (dB)", main=True),
    ],
    needs_terrain=True,
)
