"""A base station's finding under § 11 BFV, its warnings, and the readings that they rest on."""

import numpy as np

from ..antenna.pattern import antenna_warnings, pattern_loss_db, pattern_of
from ..explanation import Finding, Reading, keeps_limit
from ..methods import bfv
from ..propagation.curves import CURVES
from ..propagation.height_steps import radial_readings
from ..text.numbers import brief, german, watts
from .result import Direction, Directions

ROUGHNESS_PERMITS = Reading("Die Δh-Korrektur wird zur zulässigen E.R.P. addiert: raues Gelände erlaubt mehr.")
NOMINAL_RANGE = Reading("Ohne Angabe gilt als Entfernung die Nennreichweite nach § 11 Abs. 7.")
HORIZONTAL_ERP = Reading("Die E.R.P. einer Richtung ist die in der Horizontalen abgestrahlte.")
RANGES = Reading(
    "Die Kurven einer Richtung und ihre Reichweiten verwenden überall die wirksame Höhe und das Δh bis zum Endpunkt."
)


def erp_finding(survey: Directions) -> Finding | None:
    binding = survey.binding
    if not binding or binding.margin_db is None:
        return None
    subject, is_open = (
        f"E.R.P. in Richtung {brief(binding.azimuth_deg, '°', 4)}",
        survey.unknown_count and keeps_limit(binding.margin_db),
    )
    limit, actual = f"≤ {german(binding.max_erp_dbw, 2, 'dBW')}", german(binding.erp_dbw, 2, "dBW")
    return Finding("§ 11", subject, limit, actual, None if is_open else binding.margin_db)


def direction_readings(result: Direction) -> list[Reading]:
    scenario, has_fields = result.scenario, result.end_fields_dbuv_m[0] is not None
    used = {
        ROUGHNESS_PERMITS: result.roughness and result.limit,
        NOMINAL_RANGE: scenario.distance_km is None and result.limit,
        HORIZONTAL_ERP: scenario.tx.kind != "omni",
        CURVES: has_fields,
        RANGES: has_fields,
    }
    return radial_readings(result) + [reading for reading, in_use in used.items() if in_use]


def direction_warnings(result: Direction) -> list[str]:
    found = result.ground.warnings("Standort")
    if result.mean_terrain_m is None:
        found.append("Unter 1 km gibt es keine mittlere Geländehöhe; es gilt die Antennenhöhe über Grund.")
    if result.scenario.distance_km is None and not result.limit:
        found.append(
            f"Für {brief(result.frequency_mhz, 'MHz')} nennt § 11 keine Nennreichweite. Gerechnet ist mit "
            f"{brief(result.distance_m / 1000, 'km')} wie in den benachbarten Bändern; bitte die Entfernung angeben."
        )
    return [*found, *result.terrain_warnings]


def survey_warnings(survey: Directions, nominal: Directions | None) -> tuple[str, ...]:
    scenario, tx = survey.scenario, survey.scenario.tx
    found = [survey.chosen] if isinstance(survey.chosen, str) else direction_warnings(survey.chosen)
    if survey.unknown_count:
        found.append(
            f"In {survey.unknown_count} von {len(survey.directions)} Richtungen ist das Gelände unbekannt; sie gelten "
            "nie als bestanden. Bitte ein Geländemodell verwenden, das den ganzen Umkreis abdeckt."
        )
    if nominal and bfv.names_band(scenario.frequency_mhz):
        outcome = (
            f"eine Senderleistung bis {watts(nominal.max_power_w, round_down=True)} zulässig"
            if nominal.max_power_w
            else "keine Beurteilung möglich"
        )
        found.append(
            f"§ 11 ist in allen Richtungen für {brief(scenario.distance_m / 1000, 'km', 4)} geprüft. Bei "
            "der Nennreichweite von "
            f"{brief(nominal.scenario.distance_m / 1000, 'km')} wäre {outcome}; dafür bitte die Entfernung leeren."
        )
    if survey.known:
        found += direction_warnings(survey.known[0]) + direction_warnings(survey.known[-1])
    if scenario.paper_profile:
        found.append(
            "Das eigene Profil gilt für die gewählte Richtung, jetzt "
            f"{brief(scenario.direction_deg, '°', 4)}, auch wenn Sie Standort oder Richtung ändern. Alle "
            "anderen nutzen das Geländemodell."
        )
    aim_deg = tx.azimuth_deg or 0
    tilt_db = pattern_loss_db(tx, aim_deg, 0) - float(pattern_of(tx).loss_db(aim_deg, np.arange(-45, 45, 0.25)).min())
    if tilt_db > 1:
        found.append(
            f"Die Hauptkeule ist geneigt: In der Horizontalen, die hier zählt, ist die E.R.P. um "
            f"{german(tilt_db, 1, 'dB')} kleiner. Bitte prüfen, ob die Neigung angerechnet werden darf."
        )
    found += antenna_warnings(tx, scenario.frequency_mhz, tx.erp_dbw_at(scenario.power_w) if scenario.power_w else None)
    return tuple(dict.fromkeys(found))
