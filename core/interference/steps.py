"""One pair on the plain path, for its terrain section and its Rechenweg."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..explanation import Step, term
from ..hcm.ends import HcmEnd
from ..hcm.path import HcmPath, Outlook, trace
from ..hcm.steps import DBUV_M, clearance_steps, curve_step, db_text, roughness_steps, weight_step
from ..methods import hcm
from ..text.coordinates import format_point
from ..text.numbers import brief, german
from .check import Compatibility
from .margins import Margins, Side
from .neighbours import Way
from .pairs import Cause

_ENDS = "des Senders", "des Empfängers"


class Working(NamedTuple):
    """With a confidential register there is no `path`, and no step that would tell a place or an antenna."""

    tx_title: str
    rx_title: str
    path: HcmPath | None
    steps: list[Step]


def _end(side: Side) -> HcmEnd:
    entry, (lat, lon, height_m, ground_m, radius_km) = side.radios.entries[side.at[0]], side.radios.ends.at(side.at)
    typed_m = None if math.isnan(ground_m[0]) else float(ground_m[0])
    return HcmEnd(entry.point, float(height_m[0]), typed_m, float(radius_km[0]), entry.antenna).at(lat[0], lon[0])


def plain_path(check: Compatibility, tx: Side, rx: Side, time_pct: int) -> HcmPath:
    start, end = _end(tx), _end(rx)
    path = trace(check.terrain, start.towards(end), end.towards(start), tx.hz[0] / 1e6, time_pct, to_line=False)
    return replace(path, rx_frequency_mhz=rx.hz[0] / 1e6)


def _height_step(end: HcmEnd, outlook: Outlook, whose: str) -> Step:
    formula, inserted = "max(3 m; Höhe über Grund)", f"max(3; {term(end.height_m)})"
    if outlook.mean_m is not None:
        formula = "max(3 m; Höhe über Grund − h_m)"
        inserted = f"max(3; {term(end.height_m)} − {term(outlook.mean_m)})"
    return Step(
        "HCM", f"Wirksame Höhe {whose}", f"h_eff = {formula}", inserted, german(outlook.effective_height_m, 2, "m")
    )


def _field_steps(path: HcmPath, erp_dbw: float, found: Margins) -> list[Step]:
    loss_db, d_km = float(found.pattern_loss_db[0]), path.distance_km
    places = f"{format_point(path.tx.place)} nach {format_point(path.rx.place)}"
    edge = " vom Rand des Einsatzgebiets" if path.tx.mobile or path.rx.mobile else ""
    direction = f"Azimut {german(path.azimuth_deg, 1, '°')}, Elevation {german(path.elevation_deg, 2, '°')}"
    steps = [
        Step("HCM", f"Entfernung{edge}", "d auf dem Großkreis, Erdradius 6371,29 km", places, german(d_km, 3, "km")),
        Step("HCM", "E.R.P. des Senders in Hauptstrahlrichtung", "P", "", german(erp_dbw, 2, "dBW")),
        Step("HCM", "Diagrammdämpfung des Senders", "a_p aus dem Antennendiagramm", direction, db_text(loss_db)),
    ]
    radiated, field = f"{term(erp_dbw)} − {term(loss_db)}", german(found.field_dbuv_m[0], 2, DBUV_M)
    if not found.known[0]:
        how = "größte wirksame Höhen, kleinste Rauigkeit, ohne Diagramme; Freiraum, wenn nichts Bekanntes verdeckt"
        return [*steps[:2], Step("Auslegung", "Obergrenze der Störfeldstärke bei unbekanntem Gelände", how, "", field)]
    if path.free_space:
        title = "Störfeldstärke im Freiraum: " + (
            "unter 1 km" if d_km < hcm.FREE_SPACE_KM else "die Fresnelzone ist frei"
        )
        inserted = f"77 − 20 log({term(d_km, 4)}) + {radiated}"
        return [*steps, Step("HCM", title, "E = 77 − 20 log(d / 1 km) + P − a_p", inserted, field)]
    outlooks, heights_m = (path.from_tx, path.from_rx), (path.y_m, path.y_m[::-1])
    grounds = f"von {brief(path.ground_m[0], 'm')} bis {brief(path.ground_m[-1], 'm')} Seehöhe"
    steps.append(Step("HCM", "Profil", "Alle Höhen zählen ab der Geraden zwischen den Böden beider Enden", grounds, ""))
    steps += map(_height_step, (path.tx, path.rx), outlooks, _ENDS)
    product = " · ".join(term(outlook.effective_height_m) for outlook in outlooks)
    curve = "h_1 = min(3000 m; Produkt beider h_eff / 10 m)", f"min(3000; {product} / 10)"
    steps += [
        Step("HCM", "Höhe für die Kurven", *curve, german(path.curve_height_m, 2, "m")),
        curve_step(path, path.curve_height_m),
        weight_step(path.frequency_mhz),
    ]
    frequencies_mhz = path.frequency_mhz, path.rx_frequency_mhz or path.frequency_mhz
    for end, outlook, y_m, mhz, whose in zip(
        (path.tx, path.rx), outlooks, heights_m, frequencies_mhz, _ENDS, strict=True
    ):
        if not end.mobile:
            steps += clearance_steps(outlook, y_m, end.height_m, d_km, mhz, f" {whose}")
    curve_dbuv_m = float(hcm.curves_dbuv_m(d_km, path.curve_height_m, path.frequency_mhz, path.time_pct))
    corrections = " + ".join(term(outlook.clearance_db) for outlook in outlooks) + f" − {term(path.roughness_db)}"
    inserted = f"{term(curve_dbuv_m)} − 30 + {radiated} + {corrections}"
    return [
        *steps,
        *roughness_steps(path, path.roughness_m, known=True),
        Step("HCM", "Störfeldstärke", "E = E_c − 30 + P − a_p + c_T + c_R − k", inserted, field),
    ]


def _permissible_steps(tx: Side, rx: Side, found: Margins) -> list[Step]:
    limit, offset_db, rx_db, gain_dbd, crossed_db = (float(values[0]) for values in found[4:])
    widths = " und ".join(brief(side.radios.width_hz[side.at[0]] / 1000, "kHz") for side in (tx, rx))
    offset = f"Δf = {brief(abs(tx.hz[0] - rx.hz[0]) / 1000, 'kHz')}, Bandbreiten {widths}"
    crossed = "a_pol = 25 − (Freiraumfeld − E) / 2 zwischen H und V, fest und über 10 m; sonst 0"
    terms = f"{term(limit)} + {term(offset_db)} + {term(rx_db)} − {term(gain_dbd)} + {term(crossed_db)}"
    return [
        Step(
            "HCM", "Dämpfung durch den Frequenzabstand", "a_f aus den Kurven des Programms", offset, db_text(offset_db)
        ),
        Step("HCM", "Diagrammdämpfung des Empfängers", "a_R aus dem Antennendiagramm", "", db_text(rx_db)),
        Step("HCM", "Entkopplung durch die Polarisation", crossed, "", db_text(crossed_db)),
        Step(
            "§ 2 Z 9",
            "Zulässige Störfeldstärke, mit E_0 aus § 8",
            "E_zul = E_0 + a_f + a_R − G_R + a_pol",
            terms,
            german(found.permissible_dbuv_m[0], 2, DBUV_M),
        ),
    ]


def _title(side: Side, check: Compatibility) -> str:
    entry = side.radios.entries[side.at[0]]
    if side.radios is check.around.own:
        return f"Eigene Anlage ({entry.name})" if entry.name else "Eigene Anlage"
    shown = not check.register.confidential and entry.radius_km
    return f"Mobilstationen der Zeile {entry.row}" if shown else f"Zeile {entry.row}"


def working(check: Compatibility, way: Way) -> Working:
    """A pair without a value has no steps."""
    pair, around = check.pairs.at(np.array([way.pair])), check.around
    caused = bool(pair.caused[0])
    own = Side(around.own, pair.own, pair.tx_hz if caused else pair.rx_hz)
    other = Side(around.others, pair.other, pair.rx_hz if caused else pair.tx_hz)
    tx, rx = (own, other) if caused else (other, own)
    titles = _title(tx, check), _title(rx, check)
    if way.cause not in (Cause.NONE, Cause.GROUND) or math.isnan(way.margin_db):
        return Working(*titles, None, [])
    found, path = around.margins(int(pair.own[0]), own, other, caused), None
    field, permissible = float(found.field_dbuv_m[0]), float(found.permissible_dbuv_m[0])
    if check.register.confidential:
        steps = [
            Step("§ 2 Z 9", "Reserve", "R = E_zul − E", "Die Einzelwerte sind vertraulich.", db_text(way.margin_db))
        ]
    else:
        path = plain_path(check, tx, rx, int(found.time_pct[0]))
        steps = _field_steps(path, float(tx.radios.erp_dbw[tx.at[0]]), found) + _permissible_steps(tx, rx, found)
        inserted = f"{term(permissible)} − {term(field)}"
        steps.append(Step("§ 2 Z 9", "Reserve", "R = E_zul − E", inserted, db_text(way.margin_db)))
    if not math.isnan(second_db := float(pair.second_db[0])):
        loss_db = float(found.pattern_loss_db[0])
        inserted = f"{term(permissible)} + {term(loss_db)} − {term(permissible + loss_db - second_db)}" if path else ""
        title = f"Reserve nach P.1812, für {found.time_pct[0]} % der Zeit" if path else "Reserve nach P.1812"
        steps.append(Step("Zweitmeinung", title, "R = E_zul + a_p − E_1812", inserted, db_text(second_db)))
    return Working(*titles, path, steps)
