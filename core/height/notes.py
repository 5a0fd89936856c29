"""A base station's warnings, and the readings that its results rest on."""

import math

import numpy as np
import shapely

from ..antenna.pattern import antenna_warnings, pattern_loss_db, pattern_of
from ..antenna.pattern import direction_warnings as beyond_pattern
from ..border import suggested_power
from ..explanation import Reading
from ..propagation.curves import CURVES
from ..propagation.height_steps import CORRECTION_VALUES, radial_readings
from ..scenario import HeightScenario
from ..terrain import Terrain, profiles
from ..text.numbers import brief, german
from .limits import Limits, site_height_m
from .result import Direction, Directions

EVERY_DEGREE = Reading("§ 11 wird für jedes ganze Grad bei der Nennreichweite nach § 11 Abs. 7 geprüft.")
UNKNOWN_GROUND = Reading(
    "Wo das Gelände einer Richtung unbekannt ist, liegt ihre Grenze zwischen dem kleinsten Tabellenwert mit der "
    "kleinsten Δh-Korrektur und der Obergrenze."
)
ROUGHNESS_PERMITS = Reading("Die Δh-Korrektur wird zur zulässigen E.R.P. addiert: raues Gelände erlaubt mehr.")
NOMINAL_RANGE = Reading("Ohne Angabe gilt als Entfernung die Nennreichweite nach § 11 Abs. 7.")
HORIZONTAL_ERP = Reading("Die E.R.P. einer Richtung ist die in der Horizontalen abgestrahlte.")
CURVE_HEIGHTS = Reading("Die Kurven einer Richtung verwenden überall die wirksame Höhe und das Δh bis zum Endpunkt.")
NEED = Reading(
    "Nötig nach § 11 Abs. 1 ist die E.R.P., mit der die Karte nach § 9 den Schutzwert auf 95 % des Einsatzgebiets "
    "erreicht. Das ist ein Rat, keine zweite Grenze."
)
ANALOGUE_GUIDE = Reading("Wo § 9 für digitale Netze keinen Schutzwert nennt, gilt der analoge als Richtwert.")
SERVICE = Reading(
    "Wo der Schutzwert nach § 9 erreicht wird, rechnet ITU-R P.1812 für 3 m Höhe und 50 % der Zeit und Orte, mit "
    "Bewuchs und Bebauung nur aus einem Raster; nennt der Antrag keine Polarisation, für vertikale."
)


def direction_readings(result: Direction) -> list[Reading]:
    scenario, has_fields = result.scenario, result.end_fields_dbuv_m[0] is not None
    used = {
        ROUGHNESS_PERMITS: result.roughness and result.limit,
        NOMINAL_RANGE: scenario.distance_km is None and result.limit,
        HORIZONTAL_ERP: scenario.tx.kind != "omni",
        CURVES: has_fields,
        CURVE_HEIGHTS: has_fields,
    }
    return radial_readings(result) + [reading for reading, in_use in used.items() if in_use]


def limit_readings(limits: Limits) -> list[Reading]:
    used = [EVERY_DEGREE, CORRECTION_VALUES, ROUGHNESS_PERMITS]
    return (
        used
        + ([HORIZONTAL_ERP] if limits.scenario.tx.kind != "omni" else [])
        + ([UNKNOWN_GROUND] if limits.unknown_count else [])
    )


def direction_warnings(result: Direction) -> list[str]:
    found = result.ground.warnings("Standort", result.height_m)
    if result.mean_terrain_m is None:
        found.append("Unter 1 km gibt es keine mittlere Geländehöhe; es gilt die Antennenhöhe über Grund.")
    if result.scenario.distance_km is None and not result.limit:
        found.append(
            f"Für {brief(result.frequency_mhz, 'MHz')} nennt § 11 keine Nennreichweite. Gerechnet ist mit "
            f"{brief(result.distance_m / 1000, 'km')} wie in den benachbarten Bändern; bitte die Entfernung angeben."
        )
    return [*found, *result.terrain_warnings]


def survey_warnings(survey: Directions) -> list[str]:
    """About what is looked at. A chosen direction over unknown ground says so in place of its profile."""
    scenario, chosen = survey.scenario, survey.chosen
    direction = brief(scenario.direction_deg, "°", 4)
    found = [
        text
        for result in (chosen, *survey.known[:1])
        if not isinstance(result, str)
        for text in direction_warnings(result)
    ]
    if scenario.paper_profile:
        text = f"Das eigene Profil gilt für die gewählte Richtung, jetzt {direction}, auch wenn Sie diese ändern."
        if not isinstance(chosen, str) and chosen.limit:
            text += (
                f" Nach ihm wären dort {suggested_power(chosen.max_power_w or 0)} Senderleistung zulässig. Die "
                "Beurteilung nutzt aber in allen Richtungen das Geländemodell."
            )
        found.append(text)
    return found


def unknown_sectors(limits: Limits) -> str:
    """Such as "350° bis 12°, 40°"; beyond three, only their number."""
    unknown = ~limits.known
    if unknown.all():
        return "rundum"
    firsts, lasts = (np.flatnonzero(unknown & ~np.roll(unknown, shift)) for shift in (1, -1))
    lasts = np.roll(lasts, -int(lasts[0] < firsts[0]))
    sectors = [f"{a}°" if a == b else f"{a}° bis {b}°" for a, b in zip(firsts, lasts, strict=True)]
    return ", ".join(sectors[:3]) + (f" und {len(sectors) - 3} weitere Sektoren" if len(sectors) > 3 else "")


def station_warnings(scenario: HeightScenario, terrain: Terrain, limits: Limits | None) -> list[str]:
    tx, found = scenario.tx, []
    if not math.isnan(site_height_m(scenario, terrain)):
        ground = profiles.site_ground(tx.point, tx.ground_m, profiles.model_height_m(terrain, tx.point), "Standort")
        found += ground.warnings("Standort", tx.height_m)
    if limits and limits.max_power_w is None:
        found.append(
            f"In {limits.unknown_count} von 360 Richtungen fehlt Gelände ({unknown_sectors(limits)}). Sicher zulässig "
            f"nach § 11 sind {suggested_power(limits.safe_power_w)}, mehr als "
            f"{suggested_power(limits.most_power_w)} keinesfalls. Bitte ein Geländemodell verwenden, das "
            f"{brief(limits.range_km, 'km')} Umkreis abdeckt."
        )
    polygon = scenario.service_area.outlines(tx.point) if scenario.service_area.kind == "polygon" else []
    if not all(shapely.LineString(ring).is_simple for ring in polygon):
        found.append("Der Rand des Einsatzgebiets kreuzt sich selbst. Bitte die Reihenfolge der Ecken prüfen.")
    aim_deg = tx.azimuth_deg or 0
    tilt_db = pattern_loss_db(tx, aim_deg, 0) - float(pattern_of(tx).loss_db(aim_deg, np.arange(-45, 45, 0.25)).min())
    if tilt_db > 1:
        found.append(
            f"Die Hauptkeule ist geneigt: In der Horizontalen, die für § 11 zählt, ist die E.R.P. um "
            f"{german(tilt_db, 1, 'dB')} kleiner. Bitte prüfen, ob die Neigung angerechnet werden darf."
        )
    pattern = pattern_of(tx)  # a tilt moves the horizon most ahead and behind
    found += [text for turn in (0, 180) for text in beyond_pattern(tx, pattern, pattern.azimuth_deg + turn, 0)][:1]
    found += antenna_warnings(tx, scenario.frequency_mhz, tx.erp_dbw_at(scenario.power_w) if scenario.power_w else None)
    return [*found, *terrain.warnings]
