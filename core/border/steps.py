"""The Rechenweg of one path to the border or beyond it."""

import math

from ..explanation import Step, term
from ..hcm.path import HcmPath
from ..hcm.steps import BOUND, DBUV_M, clearance_steps, curve_step, db_text, roughness_steps, weight_step
from ..methods import hcm
from ..text.coordinates import format_point
from ..text.numbers import brief, german
from .check import BorderCheck
from .findings import power_or_ample
from .search import path_bound_dbuv_m


def _height_steps(path: HcmPath) -> list[Step]:
    outlook, height_m, antenna_m = path.from_tx, path.tx.height_m, path.ground_m[0] + path.tx.height_m
    source, title, effective_m = "HCM", "Wirksame Höhe", outlook.effective_height_m
    rounded = " (Seehöhe nach HCM an gerundeten Koordinaten)" if path.tx.ground_m is None and not path.tx.mobile else ""
    if outlook.mean_m is None:
        title, formula, inserted = f"{title} der Mobilstation", "max(3 m; Höhe über Grund)", f"max(3; {term(height_m)})"
    elif math.isnan(outlook.mean_m):
        source, title, effective_m = BOUND, f"{title} bei unbekanntem Gelände", max(3, antenna_m)
        formula, inserted = "Seehöhe der Antenne", f"{term(path.ground_m[0])} + {term(height_m)}"
    else:
        first_km, last_km = hcm.mean_points(path.n, path.distance_km)[[0, -1]] / 10
        title += f" über dem Gelände von {brief(first_km)} bis {brief(last_km, 'km')}"
        formula = "max(3 m; Seehöhe + Höhe über Grund − h_m)"
        inserted = f"max(3; {term(path.ground_m[0])} + {term(height_m)} − {term(outlook.mean_m)})"
    curve_m = float(hcm.curve_height_m(effective_m, path.from_rx.effective_height_m))
    return [
        Step(source, title + rounded, f"h_eff = {formula}", inserted, german(effective_m, 2, "m")),
        Step(
            "HCM",
            "Höhe für die Kurven",
            "h_1 = min(3000 m; h_eff · Empfangshöhe / 10 m)",
            f"min(3000; {term(effective_m)} · {term(path.from_rx.effective_height_m)} / 10)",
            german(curve_m, 2, "m"),
        ),
        curve_step(path, curve_m),
    ]


def _pattern_step(path: HcmPath) -> Step:
    if not path.known:
        return Step(BOUND, "Diagrammdämpfung bei unbekanntem Gelände", "a_p = 0", "", db_text(0))
    direction = f"Azimut {german(path.azimuth_deg, 1, '°')}, Elevation {german(path.elevation_deg, 2, '°')}"
    return Step("HCM", "Diagrammdämpfung", "a_p aus dem Antennendiagramm", direction, db_text(path.pattern_loss_db))


def path_steps(check: BorderCheck, path: HcmPath, *, beyond: bool = False) -> list[Step]:
    """The steps to the field or, over unknown ground, to its bound. `beyond` marks a path to the range."""
    station, d_km, limit_dbuv_m = check.station, path.distance_km, check.limit_dbuv_m or 0
    loss_db = path.pattern_loss_db if path.known else 0
    field_dbuv_m = (path.field_dbuv_m if path.known else path_bound_dbuv_m(path)) + check.erp_dbw
    steps = [
        Step(
            "HCM",
            "Entfernung" + (" vom Rand des Einsatzgebiets" if path.tx.mobile else ""),
            "d auf dem Großkreis, Erdradius 6371,29 km",
            f"{format_point(path.tx.place)} nach {format_point(path.rx.place)}",
            german(d_km, 3, "km"),
        ),
        Step(
            "§ 8",
            "E.R.P. in Hauptstrahlrichtung",
            "P = 10 log(Leistung / 1 W) + Gewinn − Kabeldämpfung",
            f"10 log({term(check.power_w, 6)}) + {term(station.gain_dbd)} − {term(station.loss_db)}",
            german(check.erp_dbw, 2, "dBW"),
        ),
        *([_pattern_step(path)] if path.tx.antenna else []),
    ]
    radiated = (
        ("P − a_p", f"{term(check.erp_dbw)} − {term(loss_db)}") if path.tx.antenna else ("P", term(check.erp_dbw))
    )
    if path.free_space:
        formula = f"E = 77 − 20 log(d / 1 km) + {radiated[0]}, Freiraum unter 1 km"
        if d_km < hcm.MIN_KM:
            reason = "das Einsatzgebiet reicht bis an die Grenze" if path.tx.mobile else "der Standort liegt näher"
            formula += f"; d zählt mindestens 0,1 km, {reason}"
        inserted = f"77 − 20 log({term(max(d_km, hcm.MIN_KM), 4)}) + {radiated[1]}"
    else:
        steps += _height_steps(path)
        formula, inserted = f"E = E_c − 30 + {radiated[0]}", f"{steps[-1].result.split()[0]} − 30 + {radiated[1]}"
        if not path.tx.mobile:
            roughness_m = path.roughness_m if path.known else hcm.SMOOTHEST_M
            roughness_db = float(hcm.roughness_correction_db(roughness_m or 0, d_km, path.frequency_mhz))
            clearance_db = 0 if math.isnan(path.from_tx.clearance_db) else path.from_tx.clearance_db
            steps.append(weight_step(path.frequency_mhz))
            steps += clearance_steps(path.from_tx, path.y_m, path.tx.height_m, d_km, path.frequency_mhz)
            steps += roughness_steps(path, roughness_m, known=path.known)
            formula, inserted = f"{formula} + c − k", f"{inserted} + {term(clearance_db)} − {term(roughness_db)}"
    margin_db, paragraph = limit_dbuv_m - field_dbuv_m, f"§ 8 Abs. {1 + beyond}"
    title = "Feldstärke in 10 m Höhe" if path.known else "Obergrenze der Feldstärke in 10 m Höhe"
    return [
        *steps,
        Step("HCM", title, formula, inserted, german(field_dbuv_m, 2, DBUV_M)),
        Step(
            paragraph,
            "Reserve",
            "R = Grenzwert − E",
            f"{term(limit_dbuv_m)} − {term(field_dbuv_m)}",
            db_text(margin_db),
        ),
        Step(
            paragraph,
            "Senderleistung, mit der dieser Punkt den Grenzwert einhält (abgerundet)",
            "Leistung · 10^(R / 10)",
            f"{term(check.power_w, 6)} · 10^({term(margin_db)} / 10)",
            power_or_ample(check.power_w * 10 ** (margin_db / 10)),
        ),
    ]
