"""The Rechenweg of one direction."""

from ..explanation.steps import Step, term
from ..methods import bfv
from ..methods import p1546 as curves
from ..methods.anlage3 import MEAN_FIRST, MEAN_LAST, correction_rows_db, roughness_correction_db
from ..text.numbers import brief, german, watts
from ..units import db_to_power
from .result import DirectionResult


def effective_height_steps(result: DirectionResult) -> list[Step]:
    site, h_eff = result.scenario.tx, german(result.effective_height_m, 2, "m")
    steps = [
        Step(
            "Anl. 3, 2",
            "Antenne über dem Meer",
            "h_n = Seehöhe + Höhe über Grund",
            f"{term(result.ground.used_m)} + {term(site.height_m)}",
            german(result.antenna_m, 2, "m"),
        )
    ]
    if result.mean_terrain_m is None:
        return [*steps, Step("Auslegung", "Wirksame Höhe unter 1 km", "h_eff = Höhe über Grund", "", h_eff)]
    heights_m = result.profile.ground_m[MEAN_FIRST : MEAN_LAST + 1]
    end = brief(result.profile.x_m[MEAN_FIRST + len(heights_m) - 1] / 1000, "km")
    title = f"Mittlere Geländehöhe von 1 bis {end} in Richtung {brief(result.azimuth_deg, '°', 4)}"
    return [
        *steps,
        Step(
            "Anl. 3, 2",
            title,
            "h_m = Σ h_i / n",
            f"{term(heights_m.sum(), 1)} / {len(heights_m)}",
            german(result.mean_terrain_m, 2, "m"),
        ),
        Step(
            "Anl. 3, 2",
            "Wirksame Höhe",
            "h_eff = h_n − h_m",
            f"{term(result.antenna_m)} − {term(result.mean_terrain_m)}",
            h_eff,
        ),
    ]


def roughness_steps(result: DirectionResult) -> list[Step]:
    rough, scenario = result.roughness, result.scenario
    d_km = scenario.distance_m / 1000
    if not rough:
        return [
            Step(
                "Anl. 3, 3",
                "Geländerauigkeit",
                "unter 10 km nicht berücksichtigt",
                f"d = {brief(d_km, 'km')}",
                "0\u00a0dB",
            )
        ]
    stretches = " und ".join(f"{brief(a / 1000)} bis {brief(b / 1000, 'km')}" for a, b in rough.stretches_m)
    near, far = (term(float(row)) for row in correction_rows_db(rough.delta_m, scenario.frequency_mhz))
    if d_km < 50:
        correction = "K = K_50 · (d − 10) / 40", f"{near} · ({term(d_km, 3)} − 10) / 40"
    elif d_km <= 100:
        correction = "K = K_50 von 50 bis 100 km", near
    else:
        correction = (
            "K = K_50 + (K_200 − K_50) · (min(d; 200) − 100) / 100",
            f"{near} + ({far} − {near}) · ({term(min(d_km, 200), 3)} − 100) / 100",
        )
    return [
        Step(
            "Anl. 3, 3",
            f"Geländerauigkeit von {stretches} (Werte Nr. {rough.count - rough.rank} und {rough.rank} von "
            f"{rough.count}, aufsteigend)",
            "Δh = Höhe(10 %) − Höhe(90 %)",
            f"{term(rough.high_m)} − {term(rough.low_m)}",
            german(rough.delta_m, 2, "m"),
        ),
        Step(
            f"Anl. 3, Abb. {1 if scenario.frequency_mhz <= 300 else 2}",
            "Δh-Korrektur, linear in Δh und d",
            *correction,
            german(result.roughness_correction_db, 2, "dB"),
        ),
    ]


def _limit_steps(result: DirectionResult, limit: bfv.ErpLimit) -> list[Step]:
    tx, power_w = result.scenario.tx, result.scenario.power_w
    steps = [
        Step(
            "§ 11",
            "E.R.P. nach Tabelle",
            "P_Tab linear in W über h_eff",
            f"h_eff = {german(result.effective_height_m, 2, 'm')}",
            brief(limit.table_w, "W", 4),
        ),
        Step(
            "§ 11",
            "Zulässige E.R.P.",
            "min(10 log P_Tab + K + Zuschlag; 10 log Obergrenze)",
            f"min(10 log {term(limit.table_w, 4)} + {term(limit.correction_db)} + {term(limit.bonus_db)}; 10 "
            f"log {term(limit.cap_w)})",
            f"{german(limit.max_erp_dbw, 2, 'dBW')} = {watts(db_to_power(limit.max_erp_dbw), round_down=True)}",
        ),
    ]
    if power_w and result.erp_dbw is not None:
        inserted = (
            f"10 log {term(power_w, 6)} + {term(tx.gain_dbd)} − {term(tx.loss_db)} − {term(result.pattern_loss_db)}"
        )
        steps += [
            Step(
                "§ 11",
                "Beantragte E.R.P.",
                "10 log P + Gewinn − Kabel − Diagrammdämpfung",
                inserted,
                german(result.erp_dbw, 2, "dBW"),
            ),
            Step(
                "§ 11",
                "Reserve",
                "zulässig − beantragt",
                f"{term(limit.max_erp_dbw)} − {term(result.erp_dbw)}",
                german(result.margin_db, 2, "dB"),
            ),
        ]
    return steps


def curve_terms(
    result: DirectionResult, distance_km: float, erp_dbw: float, time_pct: int, rx_height_m: float
) -> tuple[str, str]:
    """Formula and inserted values of a field from the curves."""
    frequency_mhz = result.scenario.frequency_mhz
    curve = curves.uncorrected_field_dbuv_m(
        frequency_mhz, distance_km, result.effective_height_m, time_pct, rx_height_m
    )
    correction_db = (
        0.0
        if result.roughness_m is None
        else float(roughness_correction_db(result.roughness_m, distance_km, frequency_mhz))
    )
    return (
        f"E = min(Kurve({time_pct} %, {brief(rx_height_m, 'm')}) − K; E_max) + E.R.P./dBkW",
        f"bei {german(distance_km, 1, 'km')}: min({term(float(curve))} − {term(correction_db)}; "
        f"{term(float(curves.max_field_dbuv_m(distance_km)))}) + {term(erp_dbw - 30)}",
    )


def height_steps(result: DirectionResult, *, with_ranges: bool = True) -> list[Step]:
    steps = effective_height_steps(result) + roughness_steps(result)
    if result.limit:
        steps += _limit_steps(result, result.limit)
    ranges = (
        ("§ 9", "Nutzreichweite", result.protected_dbuv_m, result.wanted_reach, 50, bfv.PROTECTED_HEIGHT_M),
        (
            "§ 8",
            "Störweite",
            result.border_dbuv_m,
            result.interference_reach,
            result.interference_time_pct,
            bfv.BORDER_HEIGHT_M,
        ),
    )
    for source, title, threshold, reach, time_pct, rx_height_m in ranges:
        if with_ranges and reach and result.erp_dbw is not None:
            terms = curve_terms(result, reach.km, result.erp_dbw, time_pct, rx_height_m)
            steps.append(Step(source, f"{title}: wo E auf {brief(threshold, 'dBµV/m')} fällt", *terms, str(reach)))
    return steps
