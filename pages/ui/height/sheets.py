"""The tables of all directions."""

import math

import numpy as np

from core.explanation import Outcome, keeps_limit
from core.files.spreadsheets import Value
from core.height import Survey
from core.height.limits import Limits

from .. import markup
from ..tables import ShownTable


def direction_sheet(survey: Survey) -> ShownTable:
    columns = {
        "Richtung (°)": 0 if all(azimuth_deg % 1 == 0 for azimuth_deg in survey.directions) else 1,
        "Mittlere Höhe (m)": 1,
        "Wirksame Höhe (m)": 1,
        "Δh (m)": 0,
        "Korrektur (dB)": 1,
        "Hinweis": None,
    }
    rows: list[list[Value]] = []
    for azimuth_deg, r in survey.directions.items():
        if isinstance(r, str):
            rows.append([azimuth_deg, *[None] * 4, r.partition(" Bitte")[0]])
            continue
        terrain = r.mean_terrain_m, r.effective_height_m, r.roughness_m, r.roughness_correction_db
        rows.append([azimuth_deg, *terrain, ""])
    return ShownTable(columns, rows)


def _limit_outcome(limits: Limits, degree: int, erp_dbw: float) -> str:
    safe, possible = (
        keeps_limit(bounds_dbw[degree] - erp_dbw) for bounds_dbw in (limits.lowest_dbw, limits.highest_dbw)
    )
    outcome = Outcome.PASSED if safe else Outcome.FAILED
    word = "" if math.isnan(erp_dbw) or safe != possible else outcome.value.replace(" ", "\u00a0")
    return word if limits.known[degree] else f"{word}, Gelände fehlt" if word else "? Gelände fehlt"


def limit_sheet(limits: Limits, step_deg: int) -> ShownTable:
    """The tightest whole degree of every `step_deg`, so that no coarse step hides an excess."""
    erps_dbw = np.full(360, np.nan) if limits.erps_dbw is None else limits.erps_dbw
    failed = limits.margins_db < 0
    room_db = np.where(failed, -1000, 0) + limits.lowest_dbw - limits.gains_db
    degrees = room_db.round(9).reshape(-1, step_deg).argmin(axis=1) + np.arange(0, 360, step_deg)
    permitted_dbw = np.where(limits.known, limits.highest_dbw, np.nan)
    numbers = np.column_stack([limits.effective_heights_m, permitted_dbw, erps_dbw, limits.margins_db]).tolist()
    columns = {"Richtung (°)": 0, "Wirksame Höhe (m)": 1, "Zulässig (dBW)": 2, "Beantragt (dBW)": 2, "Reserve (dB)": 2}
    rows = [
        [d, *(None if math.isnan(number) else number for number in numbers[d]), _limit_outcome(limits, d, erps_dbw[d])]
        for d in degrees.tolist()
    ]
    return ShownTable({**columns, "Ergebnis": None}, rows)


def limit_note(limits: Limits, step_deg: int) -> str:
    shown = f" Die Tabelle zeigt von je {step_deg}° das knappste." if step_deg > 1 else ""
    return markup.caption(f"Geprüft ist jedes ganze Grad bei der Nennreichweite von {limits.range_km} km.{shown}")
