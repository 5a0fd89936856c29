"""BFV § 8 for one station: the field at the border and beyond it, neighbour by neighbour."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter
from typing import Literal

import numpy as np

from ..errors import PlanningError, UnknownTerrainError
from ..explanation import keeps_limit
from ..geodesy import Point
from ..methods import bfv, hcm
from ..methods.hcm_places import course
from ..scenario import Station
from ..terrain import Terrain
from ..terrain.copernicus import Tile, tiles_along
from ..text.numbers import brief
from ..units import db_to_power
from .lines import Border, Stretch
from .path import End, HcmPath, station_ground_m
from .search import LineField, missing_tiles, search_line
from .sources import border_for

Answer = Literal["yes", "no", "open"]
DISTANT_KM = 100
_EXCEEDED: dict[bool | None, Answer] = {False: "yes", True: "no", None: "open"}
_KEPT: dict[bool | None, Answer] = {True: "yes", False: "no", None: "open"}


@dataclass(frozen=True)
class Peak:
    """The highest field on some stretches, or at the range beyond them, against the limit."""

    lines: tuple[LineField, ...]
    power_w: float
    erp_dbw: float
    limit_dbuv_m: float

    @property
    def path(self) -> HcmPath | None:
        """To the highest known field."""
        return max(self.lines, key=attrgetter("field_dbuv_m")).highest

    @property
    def doubtful_path(self) -> HcmPath | None:
        """The path over unknown ground with the highest bound."""
        return max(self.lines, key=attrgetter("bound_dbuv_m")).most_doubtful

    @property
    def point(self) -> Point | None:
        return self.path.rx.place if self.path else None

    @property
    def field_dbuv_m(self) -> float | None:
        return self.path.field_dbuv_m + self.erp_dbw if self.path else None

    @property
    def at_most_dbuv_m(self) -> float:
        """The highest of all fields and bounds; −∞ where no point counts."""
        return max(max(line.field_dbuv_m, line.bound_dbuv_m) for line in self.lines) + self.erp_dbw

    @property
    def incomplete(self) -> bool:
        """Whether a bound lies above the highest known field."""
        return self.at_most_dbuv_m > (-math.inf if self.field_dbuv_m is None else self.field_dbuv_m)

    @property
    def kept(self) -> bool | None:
        if self.field_dbuv_m is not None and not keeps_limit(self.limit_dbuv_m - self.field_dbuv_m):
            return False
        return keeps_limit(self.limit_dbuv_m - self.at_most_dbuv_m) or None

    @property
    def margin_db(self) -> float | None:
        """What is certain: the least reserve if the limit is kept, the least excess if not, None if that is open."""
        decisive = self.at_most_dbuv_m if self.kept else None if self.kept is None else self.field_dbuv_m
        return None if decisive is None or math.isinf(decisive) else self.limit_dbuv_m - decisive

    @property
    def max_power_w(self) -> float:
        """The highest output at which all fields and bounds keep the limit."""
        return self.power_w * db_to_power(self.limit_dbuv_m - self.at_most_dbuv_m)

    def joined(self, others: Iterable["Peak"]) -> "Peak":
        return replace(self, lines=self.lines + tuple(line for other in others for line in other.lines))


@dataclass(frozen=True)
class Neighbour:
    """`code` is its ISO code in capitals, `distance_km` that from the station's centre to its nearest stretch."""

    code: str
    name: str
    distance_km: float
    at_border: Peak
    at_range: Peak

    @property
    def coordination(self) -> Answer:
        return _EXCEEDED[self.at_border.kept]

    @property
    def range_kept(self) -> Answer:
        return _KEPT[self.at_range.kept]

    @property
    def uncoordinated_power_w(self) -> float:
        return self.at_border.max_power_w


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
    """Not computed although § 8 may apply: the site's ground or the border is unknown."""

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

    def _overall(self, name: str) -> Peak | None:
        peaks: list[Peak] = [getattr(neighbour, name) for neighbour in self.neighbours]
        return peaks[0].joined(peaks[1:]) if peaks else None

    @cached_property
    def at_border(self) -> Peak | None:
        return self._overall("at_border")

    @cached_property
    def at_range(self) -> Peak | None:
        return self._overall("at_range")

    @property
    def coordination(self) -> Answer | None:
        return _EXCEEDED[self.at_border.kept] if self.at_border else "open" if self.undecided else None

    @property
    def range_kept(self) -> Answer | None:
        """Beyond all stretches. It binds only a station that needs coordination."""
        return _KEPT[self.at_range.kept] if self.at_range else "open" if self.undecided else None

    @property
    def coordinate_with(self) -> tuple[str, ...]:
        """The codes of the neighbours that need coordination, in alphabetical order."""
        return tuple(sorted(n.code for n in self.neighbours if n.coordination == "yes"))

    @property
    def uncoordinated_power_w(self) -> float | None:
        return self.at_border.max_power_w if self.at_border else None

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
        peaks += [n.at_range for n in self.neighbours if n.range_kept == "open" and self.coordination != "no"]
        above_dbuv_m = self.limit_dbuv_m - self.erp_dbw
        return frozenset().union(*(missing_tiles(self.terrain, v, above_dbuv_m) for peak in peaks for v in peak.lines))


def _without_ground_dbuv_m(check: BorderCheck, tx: End, distance_km: float) -> float:
    """What no field and no bound from that distance on can exceed."""
    antenna_m = tx.height_m + (0 if tx.mobile else station_ground_m(check.terrain, tx))
    distances_km = np.geomspace(max(hcm.MIN_KM, distance_km - tx.radius_km - 0.1), hcm.MAX_KM, 200)
    bounds = hcm.bound_dbuv_m(
        distances_km, antenna_m, np.nan, 0, bfv.BORDER_HEIGHT_M, check.frequency_mhz, check.time_pct, mobile=tx.mobile
    )
    return float(bounds.max()) + check.erp_dbw


def _neighbours(
    check: BorderCheck, border: Border, tx: End, limit_dbuv_m: float, *, skip_distant: bool
) -> list[Neighbour]:
    def peak(stretches: list[Stretch], range_km: float) -> Peak:
        how = check.frequency_mhz, check.time_pct, bfv.BORDER_HEIGHT_M, range_km, border
        lines = tuple(search_line(check.terrain, tx, stretch.line, *how) for stretch in stretches)
        return Peak(lines, check.power_w, check.erp_dbw, limit_dbuv_m)

    by_code: dict[str, list[Stretch]] = {}
    distances_km: dict[str, float] = {}
    for stretch in border.stretches:
        by_code.setdefault(stretch.code, []).append(stretch)
        nearest_km = float(course(tx.place, (stretch.line.lat, stretch.line.lon))[0].min())
        distances_km[stretch.code] = min(nearest_km, distances_km.get(stretch.code, math.inf))
    found: list[Neighbour] = []
    for code, distance_km in sorted(distances_km.items(), key=lambda item: item[1]):
        if skip_distant and found and distance_km > DISTANT_KM:
            harmless_dbuv_m = min(limit_dbuv_m, max(n.at_border.at_most_dbuv_m for n in found))
            if _without_ground_dbuv_m(check, tx, distance_km) < harmless_dbuv_m:
                break
        stretches = by_code[code]
        at_border, at_range = peak(stretches, 0), peak(stretches, check.range_km or 0)
        found.append(Neighbour(code, stretches[0].name, distance_km, at_border, at_range))
    urgency = {"yes": 0, "open": 1, "no": 2}
    return sorted(
        found, key=lambda n: (urgency[n.coordination], n.at_border.margin_db or 0, -n.at_border.at_most_dbuv_m)
    )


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
) -> BorderCheck:
    """With a radius, the station stands for mobiles within it. An antenna that states no aim points north and level.

    `skip_distant` saves time: it leaves out neighbours over 100 km away that cannot change any overall answer.
    """
    check = BorderCheck(station, frequency_mhz, power_w, continuous, radius_km, terrain)
    if (limit_dbuv_m := check.limit_dbuv_m) is None:
        return replace(check, unchecked=f"§ 8 nennt für {brief(frequency_mhz, 'MHz')} keinen Grenzwert.")
    try:
        border = border or border_for(terrain)
    except PlanningError as error:
        return replace(check, unchecked=str(error), undecided=True)
    check = replace(check, border=border)
    if not border.holds(station.point):
        subject = "Die Mitte des Einsatzgebiets" if radius_km else "Der Standort"
        return replace(check, unchecked=f"{subject} liegt außerhalb von {border.country}.")
    tx = End.of(station, radius_km)
    if not tx.mobile:
        try:
            station_ground_m(terrain, tx, "Standort")
        except UnknownTerrainError as error:
            return replace(check, unchecked=str(error), undecided=True)
    return replace(check, neighbours=tuple(_neighbours(check, border, tx, limit_dbuv_m, skip_distant=skip_distant)))
