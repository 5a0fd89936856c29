"""The ground on all paths to a line, boiled down to what holds for any mast, antenna and frequency."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, fields

import numpy as np

from ..cache import bounded_cache
from ..geodesy import Point
from ..hcm.outline import Outline
from ..hcm.path import ground_at_m
from ..methods import hcm
from ..methods.hcm_places import course, moved, steps
from ..terrain import Terrain
from ..units import FloatArray
from .lines import Border, Line

SURVEY_CACHE_MB = 48  # about seven stations with the whole border
_BUNDLE_PATHS = 256  # keeps numpy's temporaries in the processor's cache
_POOL = ThreadPoolExecutor(min(4, os.cpu_count() or 1), thread_name_prefix="border")


@dataclass(frozen=True)
class LineFan:
    """The paths from a centre, or from the edge of a circle around it, to a line or to a range beyond it.

    Points beyond the line that lie within `home` do not count. With an `outline`, paths start at its nearest point,
    and the range leads away from that; where the outline reaches the line, away from the centre.
    """

    centre: Point
    radius_km: float
    line: Line
    range_km: float = 0
    home: Border | None = None
    outline: Outline | None = None

    def ends(self, vertices: np.ndarray) -> tuple[tuple[FloatArray, FloatArray], tuple[FloatArray, FloatArray]]:
        """The places of transmitter and receiver for some of the line's vertices."""
        rx = self.line.lat[vertices], self.line.lon[vertices]
        tx = np.full(len(vertices), self.centre.lat), np.full(len(vertices), self.centre.lon)
        if self.radius_km or self.range_km:
            distance_km, azimuth_deg = course(self.centre, rx)
            if self.outline:
                tx = self.outline.nearest(*rx)
                gap_km, away_deg = course(tx, rx)
                azimuth_deg = np.where(gap_km < hcm.MIN_KM, azimuth_deg, away_deg)
            elif self.radius_km:
                tx = moved(self.centre, azimuth_deg, np.minimum(self.radius_km, distance_km))
            if self.range_km:
                rx = moved(rx, azimuth_deg, self.range_km)
        return tx, rx


@dataclass(frozen=True, eq=False)
class LineSurvey:
    """One entry for each path that counts. A mobile's paths need the ground at their two ends only."""

    vertices: np.ndarray
    distance_km: FloatArray
    azimuth_deg: FloatArray
    tx_ground_m: FloatArray
    rx_ground_m: FloatArray
    mean_m: FloatArray
    roughness_m: FloatArray
    gaps: np.ndarray
    """The first and last point of the unknown ground near the transmitter, and the same near the line; −1 for none."""
    skyline_sizes: np.ndarray
    skyline_points: np.ndarray
    skyline_m: FloatArray

    @property
    def size_bytes(self) -> int:
        return sum(getattr(self, field.name).nbytes for field in fields(self))

    def clearance_deg(self, antenna_m: float) -> FloatArray:
        slopes = (self.skyline_m - np.float64(antenna_m)) / self.skyline_points
        steepest = np.maximum.reduceat(slopes, np.cumsum(self.skyline_sizes) - self.skyline_sizes)
        return hcm.elevation_deg(steepest, 0.1)


def _stretch_m(
    terrain: Terrain, centre: Point, azimuth_deg: FloatArray, step_km: FloatArray, first: np.ndarray, count: int
) -> FloatArray:
    """The ground at `count` points of each path, from its point `first` on."""
    from ..terrain.compiled import interpolate  # numba is slow to import
    from . import kernels

    nodes = moved(centre, azimuth_deg[:, None], (first[:, None] + np.linspace(0, count - 1, 4)) * step_km[:, None])
    lat_s, lon_s = (kernels.ground_seconds(values, count).ravel() for values in nodes)
    rows_s, cols_s = (
        np.arange(v.min(), v.max() + kernels.NODE_SECONDS + 1, kernels.NODE_SECONDS) for v in (lat_s, lon_s)
    )
    if len(rows_s) * len(cols_s) < len(lat_s):  # projecting only a grid's nodes is far quicker, and true to 1 cm
        lat, lon = np.meshgrid(rows_s / 3600, cols_s / 3600, indexing="ij")
        north_s, east_s = lat_s - int(rows_s[0]), lon_s - int(cols_s[0])
        ground_m = terrain.sample(lat, lon, lambda values: kernels.between_nodes(values, north_s, east_s), interpolate)
    else:
        ground_m = terrain.sample(lat_s / 3600, lon_s / 3600, None, interpolate)
    return np.floor(ground_m + np.float32(0.5)).reshape(-1, count)


def _span(unknown: np.ndarray, first: np.ndarray | int) -> np.ndarray:
    """The first and last unknown point in each row."""
    span = np.stack([first + unknown.argmax(1), first + unknown.shape[1] - 1 - unknown[:, ::-1].argmax(1)], 1)
    return np.where(unknown.any(1, keepdims=True), span, -1)


def _follow(
    terrain: Terrain,
    centre: Point,
    distance_km: FloatArray,
    azimuth_deg: FloatArray,
    rx_ground_m: FloatArray,
    with_tail: np.ndarray,
) -> tuple[np.ndarray, ...]:
    """The last six arrays of a Survey, for a bundle of paths from a fixed station."""
    from . import kernels

    n = steps(distance_km)
    step_km, tail_start = distance_km / n, n - hcm.END_STEPS
    head_m = _stretch_m(terrain, centre, azimuth_deg, step_km, np.zeros(1), kernels.HEAD_POINTS)
    short = np.flatnonzero(n < kernels.HEAD_POINTS)
    head_m[short, n[short]] = rx_ground_m[short]
    tail_m = np.full((len(n), kernels.TAIL_POINTS), np.nan, np.float32)
    if with_tail.any():
        tail_m[with_tail] = _stretch_m(
            terrain, centre, azimuth_deg[with_tail], step_km[with_tail], tail_start[with_tail], kernels.TAIL_POINTS
        )
    head_gap = _span(np.isnan(head_m) & (np.arange(kernels.HEAD_POINTS) <= n[:, None]), 0)
    tail_gap = _span(np.isnan(tail_m) & (n - hcm.MARGIN_STEPS > hcm.END_STEPS)[:, None], tail_start)
    return (
        kernels.means_m(head_m, n, distance_km),
        kernels.roughnesses_m(head_m, tail_m, n, distance_km),
        np.hstack([head_gap, tail_gap]).astype(np.int16),
        *kernels.skylines(head_m, n, distance_km),
    )


@bounded_cache(SURVEY_CACHE_MB, lambda survey: survey.size_bytes)
def survey(terrain: Terrain, fan: LineFan) -> LineSurvey:
    tx, rx = fan.ends(np.arange(len(fan.line.lat)))
    distance_km, azimuth_deg = course(tx if fan.radius_km else fan.centre, rx)
    counts = distance_km <= hcm.MAX_KM
    if fan.home and fan.range_km:
        counts &= ~fan.home.encloses(*rx)
    vertices = np.flatnonzero(counts).astype(np.int32)
    distance_km, azimuth_deg = distance_km[vertices], azimuth_deg[vertices]
    rx_ground_m, n, none = ground_at_m(terrain, rx[0][vertices], rx[1][vertices]), steps(distance_km), np.empty(0)
    if fan.radius_km or not vertices.size:
        tx_ground_m = ground_at_m(terrain, tx[0][vertices], tx[1][vertices])
        gaps = np.full((len(vertices), 4), -1, np.int16)
        gaps[np.isnan(tx_ground_m), :2] = 0
        found = LineSurvey(
            vertices, distance_km, azimuth_deg, tx_ground_m, rx_ground_m, none, none, gaps, none, none, none
        )
    else:
        # Where a tail's last point is unknown, so is Δh, and the rest of it need not be read.
        last_m = ground_at_m(terrain, *moved(fan.centre, azimuth_deg, (n - hcm.MARGIN_STEPS) * distance_km / n))
        with_tail = (n - hcm.MARGIN_STEPS > hcm.END_STEPS) & ~np.isnan(last_m)
        bundles = (slice(start, start + _BUNDLE_PATHS) for start in range(0, len(vertices), _BUNDLE_PATHS))
        arrays = distance_km, azimuth_deg, rx_ground_m, with_tail
        parts = _POOL.map(lambda part: _follow(terrain, fan.centre, *(array[part] for array in arrays)), bundles)
        found = LineSurvey(
            vertices, distance_km, azimuth_deg, none, rx_ground_m, *map(np.concatenate, zip(*parts, strict=True))
        )
    unknown_end = np.isnan(rx_ground_m)
    found.gaps[unknown_end, 3] = n[unknown_end]
    found.gaps[:, 2] = np.where(found.gaps[:, 2] < 0, found.gaps[:, 3], found.gaps[:, 2])
    return found
