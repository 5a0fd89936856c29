"""BFV § 8 for one station: the field at the border and beyond it, neighbour by neighbour."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from operator import attrgetter

import numpy as np

from ..errors import PlanningError, UnknownTerrainError
from ..hcm.ends import HcmEnd
from ..hcm.outline import Outline
from ..hcm.path import station_ground_m
from ..lazy import cached_property
from ..methods import bfv, hcm
from ..scenario import Station
from ..terrain import Terrain
from ..terrain.copernicus import Tile, tiles_along
from ..text.numbers import brief
from ..units import FloatArray
from .lines import Border, Stretch
from .peaks import Answer, Neighbour, Peak
from .scope import is_abroad
from .search import missing_tiles, search_line
from .sources import border_for

DISTANT_KM = 100
_ROUNDING_KM = 0.05


@dataclass(frozen=True)
class BorderCheck:
    """Without `neighbours` nothing was computed, and `unchecked` says why. Otherwise the most exposed comes first."""

    station: Station
    frequency_mhz: float
    power_w: float
    continuous: bool
    radius_km: float
    terrain: Terrain = field(repr=False)
    border: Border | None = None
    neighbours: tuple[Neighbour, ...] = ()
    unchecked: str = ""
    undecided: bool = False
    """Not computed although § 8 may apply: the site's ground, the border or the site's side of it is unknown."""
    outline: Outline | None = None

    @property
    def limit_dbuv_m(self) -> float | None:
        return bfv.border_field_dbuv_m(self.frequency_mhz)

    @property
    def range_km(self) -> float | None:
        return bfv.border_range_km(self.frequency_mhz)

    @property
    def time_pct(self) -> int:
        return 1 if self.continuous else 10

    @property
    def erp_dbw(self) -> float:
        return self.station.erp_dbw_at(self.power_w)

    @cached_property
    def at_border(self) -> Peak | None:
        return _joined([n.at_border for n in self.neighbours])

    @cached_property
    def at_range(self) -> Peak | None:
        """Beyond the neighbours that decide `range_kept`; None if none may need coordination."""
        bound = (n for n in self.neighbours if n.coordination != "no")
        return _joined([n.at_range for n in bound if n.range_kept == self.range_kept])

    def _gravest(self, answers: list[Answer], order: tuple[Answer, ...]) -> Answer | None:
        return min(answers, key=order.index) if answers else "open" if self.undecided else None

    @property
    def coordination(self) -> Answer | None:
        return self._gravest([n.coordination for n in self.neighbours], ("yes", "open", "no"))

    @cached_property
    def range_kept(self) -> Answer | None:
        return self._gravest([n.range_kept for n in self.neighbours], ("no", "open", "yes"))

    def _range_power_w(self, power_w: Callable[[Peak], float]) -> float:
        """The least output at which some neighbour is over the limit both at the border and beyond it."""
        least_w = math.inf
        for neighbour in sorted(self.neighbours, key=lambda neighbour: power_w(neighbour.at_border)):
            if power_w(neighbour.at_border) < least_w:
                least_w = min(least_w, max(power_w(neighbour.at_border), power_w(neighbour.at_range)))
        return least_w

    @property
    def range_safe_power_w(self) -> float:
        """Up to it, § 8 (2) is kept whatever the missing ground is."""
        return self._range_power_w(attrgetter("max_power_w"))

    @property
    def range_most_power_w(self) -> float:
        """Above it, § 8 (2) fails whatever the missing ground is."""
        return self._range_power_w(attrgetter("most_power_w"))

    @property
    def coordinate_with(self) -> tuple[str, ...]:
        """The codes of the neighbours that need coordination, in alphabetical order."""
        return tuple(sorted(n.code for n in self.neighbours if n.coordination == "yes"))

    @property
    def uncoordinated_power_w(self) -> float | None:
        return self.at_border.max_power_w if self.at_border else None

    @property
    def uncoordinated_radius_km(self) -> float | None:
        """For mobiles that need coordination: the largest radius, in whole 100 m, at which they would not."""
        if not self.radius_km or self.outline or self.coordination in (None, "no") or self.limit_dbuv_m is None:
            return None
        nearest_km = min(neighbour.distance_km for neighbour in self.neighbours)
        radii_km = np.arange(1, 10 * min(self.radius_km, nearest_km)) / 10
        bounds = _without_ground_dbuv_m(self, HcmEnd.of(self.station, self.radius_km), nearest_km - radii_km)
        kept_km = radii_km[np.maximum.accumulate(bounds) <= self.limit_dbuv_m]
        return float(kept_km[-1]) if kept_km.size else None

    @property
    def uncoordinated_distance_km(self) -> float | None:
        """For mobiles that need coordination: the distance from the border that would spare it."""
        if not self.radius_km or self.coordination in (None, "no") or self.limit_dbuv_m is None:
            return None
        distances_km = np.arange(10 * DISTANT_KM, 1, -1) / 10
        bounds = _without_ground_dbuv_m(self, HcmEnd.of(self.station, self.radius_km), distances_km)
        kept_km = distances_km[np.maximum.accumulate(bounds) <= self.limit_dbuv_m]
        return float(kept_km[-1]) if kept_km.size else None

    def neighbour(self, code: str) -> Neighbour | None:
        return next((n for n in self.neighbours if n.code == code.upper()), None)

    @cached_property
    def missing_tiles(self) -> frozenset[Tile]:
        """The Copernicus tiles with the unknown ground on which the limit may be exceeded."""
        if not self.terrain.info.real or not self.border or self.limit_dbuv_m is None:
            return frozenset()
        if self.undecided:
            return frozenset(tiles_along(*np.array([self.station.point]).T))
        peaks = [n.at_border for n in self.neighbours if n.at_border.incomplete]
        peaks += [n.at_range for n in self.neighbours if n.range_kept == "open"]
        above_dbuv_m = self.limit_dbuv_m - self.erp_dbw
        return frozenset().union(*(missing_tiles(self.terrain, v, above_dbuv_m) for peak in peaks for v in peak.lines))


def _joined(peaks: list[Peak]) -> Peak | None:
    return replace(peaks[0], lines=tuple(line for peak in peaks for line in peak.lines)) if peaks else None


def _without_ground_dbuv_m(check: BorderCheck, tx: HcmEnd, distance_km: FloatArray) -> FloatArray:
    """What no field and no bound can exceed at those distances, even once the places are rounded."""
    antenna_m = tx.height_m + (0 if tx.mobile else station_ground_m(check.terrain, tx))
    distances_km = distance_km - _ROUNDING_KM
    bounds = hcm.bound_dbuv_m(
        distances_km, antenna_m, np.nan, 0, bfv.BORDER_HEIGHT_M, check.frequency_mhz, check.time_pct, mobile=tx.mobile
    )
    return bounds + check.erp_dbw


def _neighbours(
    check: BorderCheck, border: Border, tx: HcmEnd, limit_dbuv_m: float, *, skip_distant: bool
) -> list[Neighbour]:
    def peak(stretches: list[Stretch], range_km: float, known_only: bool) -> Peak:
        how = check.frequency_mhz, check.time_pct, bfv.BORDER_HEIGHT_M, range_km, border, known_only
        lines = tuple(search_line(check.terrain, tx, stretch.line, *how) for stretch in stretches)
        return Peak(lines, check.power_w, check.erp_dbw, limit_dbuv_m)

    by_code: dict[str, list[Stretch]] = {}
    distances_km: dict[str, float] = {}
    for stretch in border.stretches:
        by_code.setdefault(stretch.code, []).append(stretch)
        nearest_km = stretch.line.distance_km(tx.place)
        distances_km[stretch.code] = min(nearest_km, distances_km.get(stretch.code, math.inf))
    found: list[Neighbour] = []
    for code, distance_km in sorted(distances_km.items(), key=lambda item: item[1]):
        if skip_distant and found and distance_km > DISTANT_KM:
            harmless_dbuv_m = min(limit_dbuv_m, max(n.at_border.at_most_dbuv_m for n in found))
            onwards_km = np.geomspace(max(hcm.MIN_KM, distance_km - tx.radius_km), hcm.MAX_KM, 200)
            if _without_ground_dbuv_m(check, tx, onwards_km).max() < harmless_dbuv_m:
                break
        stretches = by_code[code]
        at_border, at_range = peak(stretches, 0, False), partial(peak, stretches, check.range_km or 0)
        found.append(Neighbour(code, stretches[0].name, distance_km, at_border, at_range))
    urgency = {"yes": 0, "open": 1, "no": 2}
    return sorted(
        found, key=lambda n: (urgency[n.coordination], n.at_border.margin_db or 0, -n.at_border.at_most_dbuv_m)
    )


def _outside(check: BorderCheck, border: Border) -> BorderCheck:
    """The check of a station beyond the line: unchecked if it is surely abroad, else undecided."""
    point, country = check.station.point, border.country
    if check.radius_km:
        return replace(check, unchecked=f"Das Einsatzgebiet liegt außerhalb von {country}.", undecided=True)
    if is_abroad(point, border):
        return replace(check, unchecked=f"Der Standort liegt außerhalb von {country}.")
    reason = (
        f"Der Standort liegt {brief(math.ceil(border.distance_m(point)), 'm')} jenseits der verwendeten Grenzlinie, "
        f"die so genau nicht ist. Steht er in {country}, ist wohl zu koordinieren; bitte die Koordinaten prüfen."
    )
    return replace(check, unchecked=reason, undecided=True)


def check_border(
    station: Station,
    frequency_mhz: float,
    power_w: float,
    continuous: bool,
    terrain: Terrain,
    radius_km: float = 0,
    *,
    skip_distant: bool = False,
    border: Border | None = None,
    outline: Outline | None = None,
) -> BorderCheck:
    """With a radius, the station stands for mobiles within it. An antenna that states no aim points north and level.

    An `outline` within that radius confines the mobiles further.
    `skip_distant` saves time: it leaves out neighbours over 100 km away that cannot change any overall answer.
    """
    check = BorderCheck(station, frequency_mhz, power_w, continuous, radius_km, terrain, outline=outline)
    if (limit_dbuv_m := check.limit_dbuv_m) is None:
        return replace(check, unchecked=f"§ 8 nennt für {brief(frequency_mhz, 'MHz')} keinen Grenzwert.")
    try:
        border = border or border_for(terrain)
    except PlanningError as error:
        return replace(check, unchecked=str(error), undecided=True)
    check = replace(check, border=border)
    if not border.holds(station.point):
        return _outside(check, border)
    tx = replace(HcmEnd.of(station, radius_km), outline=outline)
    if not tx.mobile:
        try:
            station_ground_m(terrain, tx, "Standort")
        except UnknownTerrainError as error:
            return replace(check, unchecked=str(error), undecided=True)
    return replace(check, neighbours=tuple(_neighbours(check, border, tx, limit_dbuv_m, skip_distant=skip_distant)))
