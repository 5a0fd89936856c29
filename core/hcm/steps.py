"""The steps of the Rechenweg that a path to a line and one between two stations share."""

import math

from ..explanation import Step, term
from ..methods import hcm
from ..text.numbers import brief, german
from ..units import FloatArray
from .path import HcmPath, Outlook

BOUND = "Auslegung"
DBUV_M = "dBµV/m"


def db_text(value_db: float) -> str:
    return german(value_db, 2, "dB")


def _blend(low_db: float, high_db: float, frequency_mhz: float) -> str:
    return f"{term(low_db)} + ({term(high_db)} − {term(low_db)}) · {term(hcm.blend_weight(frequency_mhz), 4)}"


def curve_step(path: HcmPath, curve_m: float) -> Step:
    curve_dbuv_m = float(hcm.curves_dbuv_m(path.distance_km, curve_m, path.frequency_mhz, path.time_pct))
    low_mhz, high_mhz = hcm.nominal_mhz(path.frequency_mhz)
    low, high = (
        term(float(hcm.curves_dbuv_m(path.distance_km, curve_m, mhz, path.time_pct))) for mhz in (low_mhz, high_mhz)
    )
    return Step(
        "HCM",
        f"Landkurven für 1 kW und {path.time_pct} % der Zeit, bei d und h_1 abgelesen"
        + (" (unter 10 m um den Radiohorizont verschoben)" if curve_m < 10 else ""),
        f"E_c = E_{low_mhz} + (E_{high_mhz} − E_{low_mhz}) · log(f / {low_mhz}) / log({high_mhz} / {low_mhz})",
        f"{low} + ({high} − {low}) · log({term(path.frequency_mhz, 5)} / {low_mhz}) / log({high_mhz} / {low_mhz})",
        german(curve_dbuv_m, 2, DBUV_M),
    )


def weight_step(frequency_mhz: float) -> Step:
    low, high = hcm.nominal_mhz(frequency_mhz)
    return Step(
        "HCM",
        "Gewicht der oberen Nennfrequenz in den Korrekturen (ein Produkt, wie im HCM-Programm)",
        f"w = log(f / {low}) · log({high} / {low})",
        f"log({term(frequency_mhz, 5)} / {low}) · log({high} / {low})",
        german(hcm.blend_weight(frequency_mhz), 4),
    )


def clearance_steps(
    outlook: Outlook, y_m: FloatArray, height_m: float, distance_km: float, frequency_mhz: float, whose: str = ""
) -> list[Step]:
    """`y_m` counts from that end. `whose` follows the titles."""
    angle_deg, point = outlook.clearance_deg, outlook.clearance_point
    if angle_deg is None or math.isnan(angle_deg):
        return [Step(BOUND, "Freiwinkelkorrektur bei unbekanntem Gelände", "c = 0", "", db_text(0))]
    low, high = nominals = hcm.nominal_mhz(frequency_mhz)
    low_db, high_db = (float(hcm.nominal_clearance_db(angle_deg, mhz)) for mhz in nominals)
    steps = [
        Step(
            "HCM",
            f"Freiwinkel{whose}, bestimmt vom Gelände in {brief(point / 10, 'km')}",
            "θ = arctan((Gelände − Seehöhe der Antenne) / Abstand)",
            f"arctan(({term(y_m[point])} − {term(y_m[0] + height_m)}) / {100 * point})",
            german(angle_deg, 3, "°"),
        )
    ]
    for mhz, value_db in zip(nominals, (low_db, high_db), strict=True):
        k, constant_db, floor_db = hcm.CLEARANCE_TERMS[mhz]
        steps.append(
            Step(
                "HCM",
                f"Freiwinkelkorrektur bei {mhz} MHz, zwischen {brief(floor_db)} und 0 dB",
                f"c_{mhz} = {term(constant_db)} − 6,9 − 20 log(√(ν² + 1) + ν)",
                f"ν = {term(k, 3)} · {term(angle_deg, 3)} − 0,1 = {term(k * angle_deg - 0.1, 3)}",
                db_text(value_db),
            )
        )
    return [
        *steps,
        Step(
            "HCM",
            f"Freiwinkelkorrektur{whose}",
            f"c = (c_{low} + (c_{high} − c_{low}) · w) · min(1; d / 16 km)",
            f"({_blend(low_db, high_db, frequency_mhz)}) · min(1; {term(distance_km, 3)} / 16)",
            db_text(outlook.clearance_db),
        ),
    ]


def roughness_steps(path: HcmPath, roughness_m: float | None, *, known: bool) -> list[Step]:
    if roughness_m is None or not path.roughness_levels_m:
        return [Step("HCM", "Rauigkeitskorrektur", "k = 0 bis 10 km", "", db_text(0))]
    (low_m, high_m), (low, high) = path.roughness_levels_m, hcm.nominal_mhz(path.frequency_mhz)
    low_db, high_db = (float(hcm.nominal_roughness_db(roughness_m, path.distance_km, mhz)) for mhz in (low, high))
    how = (
        ("HCM", "Geländerauigkeit", "Δh = 10-%-Höhe − 90-%-Höhe", f"{term(high_m)} − {term(low_m)}")
        if known
        else (BOUND, "Geländerauigkeit bei unbekanntem Gelände", "Δh = kleinster Tabellenwert", "")
    )
    return [
        Step(*how, german(roughness_m, 0, "m")),
        Step(
            "HCM",
            "Rauigkeitskorrektur, aus der Tabelle bei Δh und d",
            f"k = k_{low} + (k_{high} − k_{low}) · w",
            _blend(low_db, high_db, path.frequency_mhz),
            db_text(float(hcm.roughness_correction_db(roughness_m, path.distance_km, path.frequency_mhz))),
        ),
    ]
