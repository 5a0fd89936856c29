"""The ground on all paths to a line, boiled down to what holds for any mast, antenna and frequency."""

from dataclasses import dataclass, fields

import numpy as np

from ..cache import bounded_cache
from ..geodesy import Point
from ..hcm.ground import heads_m, in_bundles, points_m, stretches_m
from ..hcm.outline import Outline
from ..methods import hcm
from ..methods.hcm_places import course, moved, steps
from ..terrain import Terrain
from ..units import FloatArray
from .lines import Border, Line

SURVEY_CACHE_MB = 48  # about seven stations with the whole border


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
    known_only: bool = False
    """Paths that are sure to have no field are left out, and their bounds with them."""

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


def _tail_may_be_known(terrain: Terrain, centre: Point, distance_km: FloatArray, azimuth_deg: FloatArray) -> np.ndarray:
    """False where the last point of Δh lies beyond the head and is unknown; the rest of Δh need not be read then."""
    n = steps(distance_km)
    last_m = points_m(terrain, *moved(centre, azimuth_deg, (n - hcm.MARGIN_STEPS) * distance_km / n))
    return (n - hcm.MARGIN_STEPS <= hcm.END_STEPS) | ~np.isnan(last_m)


def _follow(
    terrain: Terrain,
    centre: Point,
    distance_km: FloatArray,
    azimuth_deg: FloatArray,
    rx_ground_m: FloatArray,
    with_tail: np.ndarray,
) -> tuple[np.ndarray, ...]:
    """The last six arrays of a LineSurvey, for a bundle of paths from a fixed station."""
    from ..hcm import kernels  # numba is slow to import

    n = steps(distance_km)
    step_km, last = distance_km / n, n - hcm.MARGIN_STEPS
    tail_counts = np.where(
        distance_km > hcm.WHOLE_PATH_KM, kernels.POINTS - hcm.MARGIN_STEPS, last - hcm.END_STEPS
    ).clip(0)
    head_counts = np.minimum(n + 1, np.where(with_tail, kernels.POINTS, hcm.CLEARANCE_STEPS + 1))
    head_m = heads_m(terrain, centre, azimuth_deg, step_km, head_counts)
    short = np.flatnonzero(n < kernels.POINTS)
    head_m[short, n[short]] = rx_ground_m[short]
    tail_m = stretches_m(terrain, centre, azimuth_deg, last * step_km, -step_km, tail_counts * with_tail)
    backwards = kernels.gap_spans(tail_m, tail_counts)[:, ::-1]
    tail_gap = np.where(backwards < 0, -1, last[:, None] - backwards).astype(np.int16)
    return (
        kernels.means_m(head_m, n, distance_km),
        kernels.roughnesses_m(head_m, tail_m, hcm.MARGIN_STEPS, n, distance_km),
        np.hstack([kernels.gap_spans(head_m, head_counts), tail_gap]),
        *kernels.skylines(head_m, n, distance_km),
    )


@bounded_cache(SURVEY_CACHE_MB, lambda survey: survey.size_bytes)
def survey(terrain: Terrain, fan: LineFan) -> LineSurvey:
    tx, rx = fan.ends(np.arange(len(fan.line.lat)))
    distance_km, azimuth_deg = course(tx if fan.radius_km else fan.centre, rx)
    counts = distance_km <= hcm.MAX_KM
    if fan.known_only and not fan.radius_km:
        counts &= _tail_may_be_known(terrain, fan.centre, distance_km, azimuth_deg)
    if fan.home and fan.range_km:
        counts[counts] = ~fan.home.encloses(rx[0][counts], rx[1][counts])
    vertices = np.flatnonzero(counts).astype(np.int32)
    distance_km, azimuth_deg = distance_km[vertices], azimuth_deg[vertices]
    rx_ground_m, n, none = points_m(terrain, rx[0][vertices], rx[1][vertices]), steps(distance_km), np.empty(0)
    if fan.radius_km or not vertices.size:
        tx_ground_m = points_m(terrain, tx[0][vertices], tx[1][vertices])
        gaps = np.full((len(vertices), 4), -1, np.int16)
        gaps[np.isnan(tx_ground_m), :2] = 0
        found = LineSurvey(
            vertices, distance_km, azimuth_deg, tx_ground_m, rx_ground_m, none, none, gaps, none, none, none
        )
    else:
        with_tail = _tail_may_be_known(terrain, fan.centre, distance_km, azimuth_deg)
        arrays = distance_km, azimuth_deg, rx_ground_m, with_tail
        ground = in_bundles(lambda part: _follow(terrain, fan.centre, *(each[part] for each in arrays)), len(vertices))
        found = LineSurvey(vertices, distance_km, azimuth_deg, none, rx_ground_m, *ground)
    unknown_end = np.isnan(rx_ground_m)
    found.gaps[unknown_end, 3] = n[unknown_end]
    found.gaps[:, 2] = np.where(found.gaps[:, 2] < 0, found.gaps[:, 3], found.gaps[:, 2])
    return found
