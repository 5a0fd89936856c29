"""The Rechenweg of h_eff and Δh, which two models and § 11 rest on."""

from ..explanation import Reading, Step, term
from ..methods.anlage3 import MEAN_FIRST, MEAN_LAST, ROUGHNESS_END_M, STEP_M, Radial, correction_rows_db
from ..text.numbers import brief, german

SHORT_PATH = Reading("Unter 1 km Entfernung gilt die Antennenhöhe über Grund als wirksame Höhe.")
LONG_PATH = Reading("Über 50 km wird Δh aus den ersten und letzten 25 km bestimmt, wie in der HCM-Vereinbarung.")
CORRECTION_VALUES = Reading(
    "Die Δh-Korrektur verwendet die Werte der HCM-Vereinbarung für 100 und 600 MHz anstelle der "
    "Abbildungen 1 und 2 der Anlage 3."
)


def radial_readings(radial: Radial) -> list[Reading]:
    used = {
        SHORT_PATH: radial.mean_terrain_m is None,
        LONG_PATH: radial.distance_m > 2 * ROUGHNESS_END_M,
        CORRECTION_VALUES: radial.roughness,
    }
    return [reading for reading, in_use in used.items() if in_use]


def effective_height_steps(radial: Radial) -> list[Step]:
    antenna, h_eff = german(radial.antenna_m, 2, "m"), german(radial.effective_height_m, 2, "m")
    inserted = f"{term(radial.site_m)} + {term(radial.height_m)}"
    first = Step("Anl. 3, 2", "Antenne über dem Meer", "h_n = Seehöhe + Höhe über Grund", inserted, antenna)
    if (mean_m := radial.mean_terrain_m) is None:
        return [first, Step("Auslegung", "Wirksame Höhe unter 1 km", "h_eff = Höhe über Grund", "", h_eff)]
    heights_m = radial.samples_m[MEAN_FIRST : MEAN_LAST + 1]
    end = brief((MEAN_FIRST + len(heights_m) - 1) * STEP_M / 1000, "km")
    title = f"Mittlere Geländehöhe von 1 bis {end} in Richtung {brief(radial.azimuth_deg, '°', 4)}"
    mean = f"{term(heights_m.sum(), 1)} / {len(heights_m)}"
    return [
        first,
        Step("Anl. 3, 2", title, "h_m = Σ h_i / n", mean, german(mean_m, 2, "m")),
        Step("Anl. 3, 2", "Wirksame Höhe", "h_eff = h_n − h_m", f"{term(radial.antenna_m)} − {term(mean_m)}", h_eff),
    ]


def roughness_steps(radial: Radial) -> list[Step]:
    rough, d_km = radial.roughness, radial.distance_m / 1000
    if not rough:
        note = "unter 10 km nicht berücksichtigt"
        return [Step("Anl. 3, 3", "Geländerauigkeit", note, f"d = {brief(d_km, 'km')}", "0\u00a0dB")]
    stretches = " und ".join(f"{brief(a / 1000)} bis {brief(b / 1000, 'km')}" for a, b in rough.stretches_m)
    near, far = (term(float(row)) for row in correction_rows_db(rough.delta_m, radial.frequency_mhz))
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
            f"Anl. 3, Abb. {1 if radial.frequency_mhz <= 300 else 2}",
            "Δh-Korrektur, linear in Δh und d",
            *correction,
            german(radial.roughness_correction_db, 2, "dB"),
        ),
    ]
