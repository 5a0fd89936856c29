"""Both hops' losses for every place of a relay near a link: quick, and close to the full calculation.

Places are whole multiples of 0.0001° of latitude and longitude, so that a printed site is the computed one.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..antenna.pattern import pattern_of
from ..cache import bounded_cache
from ..geodesy import Box, Point, box_of, course, travel, wrapped_deg
from ..methods.anlage2 import MAX_NU, diffraction_loss_db, elevation_deg, free_space_loss_db
from ..scenario import LinkScenario, Station
from ..terrain import Terrain, profiles
from ..units import FloatArray
from .result import ROLES

PER_DEGREE = 10_000
UNIT_M = 11.12
_NEAREST_M = 10
_GROUND_CELL_DEG = 1 / 2400  # holds a 3″ raster without loss, whether its samples or its edges lie on whole degrees
_MOST_GROUND_CELLS = 6e6
_MOST_SAMPLES = 40e6
_FINEST_M, _COARSEST_M = 100, 250


class Corridor(NamedTuple):
    """All within `width_m` of the straight path."""

    tx: Point
    rx: Point
    width_m: float

    def outline(self) -> tuple[FloatArray, FloatArray]:
        path, turn_deg = course(self.tx, self.rx), np.linspace(90, 270, 25)
        spine = [
            Point(*pair)
            for pair in zip(*travel(self.tx, path.azimuth_deg, np.linspace(0, path.distance_m, 9)), strict=True)
        ]
        ahead_deg = [path.azimuth_deg, *(course(point, self.tx).azimuth_deg + 180 for point in spine[1:])]
        arcs = [(0, turn_deg), *((n, np.array([270])) for n in range(1, 8))]
        arcs += [(8, turn_deg + 180), *((n, np.array([90])) for n in range(7, -1, -1))]
        lat, lon = np.hstack([travel(spine[n], ahead_deg[n] + turns, self.width_m) for n, turns in arcs])
        return lat, lon

    def holds(self, lat: FloatArray, lon: FloatArray) -> np.ndarray:
        from .kernels import courses

        from_tx, from_rx = (courses(*_beside(end, self.tx.lon), lat, lon) for end in (self.tx, self.rx))
        path = course(self.tx, self.rx)
        at_tx, at_rx = np.radians(from_tx[:, 1] - path.azimuth_deg), np.radians(from_rx[:, 1] - path.back_azimuth_deg)
        aside_m = np.where(np.cos(at_tx) < 0, 1, abs(np.sin(at_tx))) * from_tx[:, 0]
        away_m = np.where(np.cos(at_rx) < 0, from_rx[:, 0], aside_m)
        return (away_m <= self.width_m - 1) & (np.minimum(from_tx[:, 0], from_rx[:, 0]) >= _NEAREST_M)


class Setting(NamedTuple):
    """All that the obstacles depend on. `antennas_m` are above sea level."""

    corridor: Corridor
    antennas_m: tuple[float, float]
    relay_height_m: float
    frequency_mhz: float
    tangents: str

    @classmethod
    def of(cls, scenario: LinkScenario, terrain: Terrain) -> "Setting":
        """Raises UnknownTerrainError if the ground at an end is unknown."""

        def antenna_m(end: Station, role: str) -> float:
            model_m = profiles.model_height_m(terrain, end.point)
            return profiles.site_ground(end.point, end.ground_m, model_m, role).used_m + end.height_m

        corridor = Corridor(scenario.tx.point, scenario.rx.point, 1000 * scenario.relay.search_km)
        antennas_m = antenna_m(scenario.tx, ROLES["tx"]), antenna_m(scenario.rx, ROLES["rx"])
        return cls(corridor, antennas_m, scenario.relay.height_m, scenario.frequency_mhz, scenario.tangents)


@dataclass(frozen=True, eq=False)
class CorridorSurvey:
    """For each of `places`, and from either end: distance, azimuth, ν, and the slope at which that end looks."""

    places: np.ndarray
    seen: tuple[FloatArray, FloatArray]

    @property
    def shadowed(self) -> np.ndarray:
        """Where a hop's diffraction loss is at its cap, so that it must be measured."""
        return (self.seen[0][:, 2] > MAX_NU) | (self.seen[1][:, 2] > MAX_NU)

    def losses_db(self, scenario: LinkScenario) -> FloatArray:
        """One row for each hop; NaN over unknown ground."""
        relay, ends = scenario.relay, zip((scenario.tx, scenario.rx), self.seen, strict=True)
        rows_db = np.array([losses_from_db(end, seen, scenario.frequency_mhz) for end, seen in ends])
        return rows_db + relay.loss_db - relay.gain_dbd + np.array([[0], [scenario.attenuator_db]])


def losses_from_db(end: Station, seen: FloatArray, frequency_mhz: float) -> FloatArray:
    """The system loss from one antenna to a dipole at each place."""
    from .kernels import FREE_NU

    distance_m, azimuth_deg, nu, slope = seen.T
    loss_db = free_space_loss_db(1, frequency_mhz * 1e6) + 20 * np.log10(distance_m)
    loss_db += np.where(nu == FREE_NU, 0, diffraction_loss_db(nu))
    return loss_db + _pattern_loss_db(end, azimuth_deg, elevation_deg(slope, distance_m)) + end.loss_db - end.gain_dbd


def _pattern_loss_db(end: Station, azimuth_deg: FloatArray, path_deg: FloatArray) -> FloatArray | float:
    """An antenna that states no aim turns towards each place."""
    if end.kind == "omni":
        return 0.0
    aim: Any = azimuth_deg, path_deg  # a pattern takes many aims at once
    pattern = pattern_of(end, *aim)
    if pattern.azimuth_deg is not aim[0] or pattern.elevation_deg is not aim[1]:
        return pattern.loss_db(azimuth_deg, path_deg)
    aim = np.zeros(91), np.linspace(-90, 90, 91)  # straight ahead, the loss hardly changes
    return np.interp(path_deg, aim[1], pattern_of(end, *aim).loss_db(*aim))


def _snapped_box(corridor: Corridor) -> Box:
    """Widened to whole twentieths of a degree, so that a small move finds its ground cached."""
    south, west, north, east = (20 * edge for edge in box_of(*corridor.outline()))
    return Box(math.floor(south) / 20, math.floor(west) / 20, math.ceil(north) / 20, math.ceil(east) / 20)


@bounded_cache(64, lambda found: found[0].nbytes)
def _ground(terrain: Terrain, box: Box) -> tuple[FloatArray, tuple[float, float, float]]:
    cell_deg = _GROUND_CELL_DEG
    while (box.north - box.south) * (box.east - box.west) / cell_deg**2 > _MOST_GROUND_CELLS:
        cell_deg *= 2
    lat, lon = (np.arange(low, high + cell_deg, cell_deg) for low, high in (box[::2], box[1::2]))
    bands = (np.broadcast_arrays(part[:, None], lon) for part in np.array_split(lat, len(lat) // 64 + 1))
    return np.vstack([terrain.sample(band_lat, band_lon) for band_lat, band_lon in bands]), (
        box.south,
        box.west,
        cell_deg,
    )


def _beside(point: Point, lon: float) -> tuple[float, float]:
    """The position, with a longitude that runs on past ±180°."""
    return float(point.lat), float(lon + wrapped_deg(point.lon - lon))


def seen_from(terrain: Terrain, setting: Setting, start: Point, antenna_m: float, ends: FloatArray) -> FloatArray:
    """The rows of a Survey, for `ends` of latitude, longitude and height above sea level within the corridor."""
    from . import kernels

    ground_m, frame = _ground(terrain, _snapped_box(setting.corridor))
    how = setting.frequency_mhz * 1e6, kernels.TANGENTS.index(setting.tangents)
    return kernels.survey(ground_m, frame, (*_beside(start, setting.corridor.tx.lon), float(antenna_m)), ends, *how)


def survey(terrain: Terrain, setting: Setting, places: np.ndarray) -> CorridorSurvey:
    """The view from both ends to those places, in whole units of latitude and longitude, that the corridor holds."""
    corridor, (lat, lon) = setting.corridor, places.T / PER_DEGREE
    inside = corridor.holds(lat, lon)
    lat, lon = lat[inside], lon[inside]
    relays = np.column_stack([lat, lon, terrain.sample(lat, lon) + setting.relay_height_m])
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(partial(seen_from, terrain, setting, ends=relays), corridor[:2], setting.antennas_m)
    return CorridorSurvey(places[inside], (first, second))


def grid_steps(corridor: Corridor) -> np.ndarray:
    """The grid's steps in units of latitude and longitude: 100 m, and more where a long link would take too long."""
    length_m, width_m = course(corridor.tx, corridor.rx).distance_m, corridor.width_m
    area_m2 = 2 * width_m * length_m + math.pi * width_m**2
    step_m = min(_COARSEST_M, max(_FINEST_M, math.sqrt(area_m2 * (length_m + width_m) / 100 / _MOST_SAMPLES)))
    units = min(step_m, width_m / 4) / UNIT_M
    return np.array([round(units), round(units / max(0.01, math.cos(math.radians(corridor.tx.lat))))])


@bounded_cache(96, lambda found: found.places.nbytes + 2 * found.seen[0].nbytes)
def survey_grid(terrain: Terrain, setting: Setting) -> CorridorSurvey:
    south, west, north, east = (round(edge * PER_DEGREE) for edge in box_of(*setting.corridor.outline()))
    rows, cols = grid_steps(setting.corridor)
    return survey(terrain, setting, np.mgrid[south : north + 1 : rows, west : east + 1 : cols].reshape(2, -1).T)
