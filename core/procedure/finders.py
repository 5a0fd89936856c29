"""§ 7 BFV: the field strength at the authority's direction finders."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ..datafiles import read_toml
from ..explanation import Finding, Outcome, Party, Reading, Rule, keeps_limit
from ..geodesy import Point, bearings
from ..methods.anlage2 import elevation_deg
from ..methods.antenna_cuts import Pattern
from ..methods.kathrein import free_space_dbuv_m
from ..scenario import Station
from ..terrain import Terrain, profiles
from ..text.numbers import beside, brief, german, rounded_down
from ..units import db_to_power, db_to_voltage

LIMIT_DBUV_M: float = read_toml("procedure.toml")["direction_finder_dbuv_m"]
FREE_SPACE_AT_FINDERS = Reading(
    "An den Peilstellen (§ 7) gilt als ungünstigster Fall die Freiraumfeldstärke mit dem Antennendiagramm."
)
_FINDER_HEIGHT_M = 10
_NEAREST_M = 10
_ANY_ELEVATION_DEG = np.linspace(-90, 90, 361)


@dataclass(frozen=True)
class UnsureFinders:
    """A list that may lack a finder. `cause` gives no place away; `sure` are those that it has beyond doubt."""

    cause: str
    sure: tuple[Point, ...] = ()


Finders = Sequence[Point] | UnsureFinders | None
"""The office's list, or None without one."""


class Emitter(NamedTuple):
    """A transmitting antenna with its aimed pattern. `title` is printed after "Peilstellen"."""

    party: Party
    title: str
    station: Station
    pattern: Pattern
    power_w: float | None


def _highest_dbuv_m(emitter: Emitter, erp_dbw: float, terrain: Terrain, finders: Sequence[Point]) -> float:
    """Where a ground height is unknown, the pattern counts at its strongest elevation."""
    station, (lat, lon) = emitter.station, np.array(finders, float).T
    azimuth_deg, distance_m = bearings(station.point, lat, lon)
    distance_m = np.maximum(distance_m, _NEAREST_M)
    site_m = profiles.model_height_m(terrain, station.point) if station.ground_m is None else station.ground_m
    rise_m = terrain.sample(lat, lon) + _FINDER_HEIGHT_M - (site_m + station.height_m)
    towards_deg = elevation_deg(rise_m / distance_m, distance_m)
    unknown = np.isnan(towards_deg)
    tried_deg = np.where(unknown, _ANY_ELEVATION_DEG[:, None], towards_deg) if unknown.any() else towards_deg[None]
    loss_db = emitter.pattern.loss_db(np.broadcast_to(azimuth_deg, tried_deg.shape), tried_deg).min(axis=0)
    return float(free_space_dbuv_m(erp_dbw - loss_db, distance_m / 1000).max())


def finder_finding(emitter: Emitter, terrain: Terrain, finders: Finders) -> Finding:
    """The finders' sites are not public, so it names neither one nor its direction."""
    subject = ", ".join(filter(None, ["Feld an Peilstellen", emitter.title]))
    found = partial(Finding, Rule.FINDERS, subject, f"≤ {brief(LIMIT_DBUV_M, 'dBµV/m')}", party=emitter.party)
    if not emitter.power_w:
        return found(remedy="Die Senderleistung fehlt.", stated=Outcome.UNCHECKED)
    erp_dbw = emitter.station.erp_dbw_at(emitter.power_w)
    if isinstance(finders, UnsureFinders):
        doubt = (
            f"Die Liste der Peilstellen ist nicht sicher lesbar. {finders.cause} "
            "Bitte FUNKPLANER_DIRECTION_FINDERS vom Betreiber prüfen lassen."
        )
        known = finder_finding(emitter, terrain, finders.sure)
        if known.outcome is Outcome.FAILED:
            return replace(known, remedy=f"{known.remedy} {doubt}", bound=True)
        return found(remedy=doubt)
    if not finders:
        within_m = 1000 * db_to_voltage(float(free_space_dbuv_m(erp_dbw, 1.0)) - LIMIT_DBUV_M)
        within = german(math.ceil(within_m), 0, "m")
        reason = f"Keine Liste hinterlegt. Von Belang wäre nur eine Peilstelle näher als {within}."
        return found(remedy=reason, stated=Outcome.UNCHECKED)
    field_dbuv_m = _highest_dbuv_m(emitter, erp_dbw, terrain, finders)
    actual, margin_db = beside(field_dbuv_m, [LIMIT_DBUV_M], 1, "dBµV/m"), LIMIT_DBUV_M - field_dbuv_m
    if keeps_limit(margin_db):
        return found(actual, margin_db)
    remedy = f"Höchstens {brief(rounded_down(emitter.power_w * db_to_power(margin_db), 3), 'W')} Senderleistung."
    return found(actual, margin_db, remedy=remedy, said="Das Feld an einer Peilstelle ist zu stark (§ 7).")
