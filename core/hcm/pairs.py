"""Many paths between two stations at once. Their geometry holds for both directions, and for every frequency."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ..methods import hcm
from ..methods.hcm_places import course, moved, steps, whole_seconds
from ..terrain import Terrain
from ..units import FloatArray
from .ground import in_bundles, points_m, stretches_m

_FRESNEL = 547.7
_BUNDLE_PATHS = 1024, 3072  # scattered paths touch many blocks, and each costs a call for each bundle


class HcmEnds(NamedTuple):
    """As HcmEnd, rounded alike. A ground that is not typed is NaN."""

    lat: FloatArray
    lon: FloatArray
    height_m: FloatArray
    ground_m: FloatArray
    radius_km: FloatArray

    def at(self, chosen: np.ndarray | slice) -> "HcmEnds":
        return HcmEnds(*(values[chosen] for values in self))


class HcmPaths(NamedTuple):
    """What HcmPath reads from the ground. What depends on unknown ground is NaN.

    A mobile's clearance angle is −90°, which corrects nothing. A `room` is that of `kernels.narrow_zones` over the
    known samples, and −1 with a mobile; `unseen` is 1 where the test met unknown ones.
    """

    distance_km: FloatArray
    roughness_m: FloatArray
    unseen: FloatArray
    tx_azimuth_deg: FloatArray
    tx_ground_m: FloatArray
    tx_effective_m: FloatArray
    tx_clearance_deg: FloatArray
    tx_room: FloatArray
    rx_azimuth_deg: FloatArray
    rx_ground_m: FloatArray
    rx_effective_m: FloatArray
    rx_clearance_deg: FloatArray
    rx_room: FloatArray

    def reversed(self) -> "HcmPaths":
        return HcmPaths(*self[:3], *self[8:], *self[3:8])


def _placed(ends: HcmEnds, others: HcmEnds) -> tuple[FloatArray, FloatArray]:
    """Mobiles stand on the edge of their circle."""
    lat, lon, mobile = ends.lat.copy(), ends.lon.copy(), np.flatnonzero(ends.radius_km)
    centres = lat[mobile], lon[mobile]
    distance_km, azimuth_deg = course(centres, (others.lat[mobile], others.lon[mobile]))
    edge = moved(centres, azimuth_deg, np.minimum(ends.radius_km[mobile], distance_km))
    lat[mobile], lon[mobile] = map(whole_seconds, edge)
    return lat, lon


def _bundle(terrain: Terrain, tx: HcmEnds, rx: HcmEnds, part: slice) -> HcmPaths:
    from . import kernels  # numba is slow to import

    ends = tx.at(part), rx.at(part)
    places = _placed(*ends), _placed(*ends[::-1])
    (d_km, out_deg), (_, back_deg) = course(*places), course(*places[::-1])
    grounds_m = [
        np.where(np.isnan(end.ground_m), points_m(terrain, *place), end.ground_m)
        for end, place in zip(ends, places, strict=True)
    ]
    n, fixed = steps(d_km), (ends[0].radius_km == 0) & (ends[1].radius_km == 0)
    read = (d_km >= hcm.FREE_SPACE_KM) & (d_km <= hcm.MAX_KM)
    rooms, unseen = [np.where(fixed & read, np.inf, -1.0) for _ in ends], np.zeros(len(n), bool)

    def levelled_m(side: int, first: int, counts: np.ndarray) -> FloatArray:
        """A stretch from one end, which also takes part in the Fresnel test."""
        near, far, step_km = side, 1 - side, d_km / n
        y_m = stretches_m(terrain, places[near], (out_deg, back_deg)[near], first * step_km, step_km, counts)
        kernels.level(y_m, first, counts, n, grounds_m[near], grounds_m[far])
        heights_m = ends[near].height_m, ends[far].height_m
        kernels.narrow_zones(y_m, first, counts, n, d_km, heights_m, (rooms[near], rooms[far]), unseen)
        return y_m

    heads_m = [levelled_m(side, 0, np.where(read, np.minimum(n + 1, kernels.POINTS), 0)) for side in (0, 1)]
    for first in range(kernels.POINTS, int(n.max(initial=0)), kernels.POINTS):
        unblocked = np.maximum(*rooms) >= kernels.BLOCKED_ROOM
        if not (counts := np.clip(n - hcm.END_STEPS - first, 0, kernels.POINTS) * unblocked).any():
            break
        levelled_m(0, first, counts)

    columns = [d_km, kernels.roughnesses_m(heads_m[0], heads_m[1], 0, n, d_km), unseen.astype(float)]
    for side, (end, head_m) in enumerate(zip(ends, heads_m, strict=True)):
        sees_ground = (end.radius_km == 0) & read
        mean_m = np.where(sees_ground, kernels.means_m(head_m, n, d_km), 0)
        angle_deg = np.where(sees_ground, kernels.clearances_deg(head_m, n, d_km, end.height_m), -90)
        effective_m = hcm.effective_height_m(end.height_m, mean_m)
        columns += [(out_deg, back_deg)[side], grounds_m[side], effective_m, angle_deg, rooms[side]]
    return HcmPaths(*columns)


def survey_pairs(terrain: Terrain, tx: HcmEnds, rx: HcmEnds) -> HcmPaths:
    """Computed on all cores. A path whose circles touch, or that is under 0.1 or over 1000 km long, means nothing."""
    cells = [np.floor(values * 2) for values in (rx.lon, rx.lat, tx.lon, tx.lat)]
    order = np.lexsort(cells)  # a bundle of neighbours touches few of the terrain's blocks
    most = int(np.clip(len(order) // 4, *_BUNDLE_PATHS))
    found = in_bundles(partial(_bundle, terrain, tx.at(order), rx.at(order)), len(order), most)
    back = np.argsort(order)
    return HcmPaths(*(values[back] for values in found))


def _blended(
    nominal: Callable[[np.ndarray | slice, int], FloatArray], frequency_mhz: FloatArray, *, curves: bool = False
) -> FloatArray:
    """Between the nominal frequencies: as the curves are, or with the program's weight for a correction."""
    found = np.empty(len(frequency_mhz))
    for low_mhz, high_mhz, within in ((100, 600, frequency_mhz <= 600), (600, 2000, frequency_mhz > 600)):
        if within.any():
            chosen = slice(None) if within.all() else within
            span, low = np.log10(high_mhz / low_mhz), nominal(chosen, low_mhz)
            share = np.log10(frequency_mhz[chosen] / low_mhz) * (1 / span if curves else span)
            found[chosen] = low + (nominal(chosen, high_mhz) - low) * share
    return found


def _curves_dbuv_m(d_km: FloatArray, height_m: FloatArray, frequency_mhz: FloatArray, time_pct: int) -> FloatArray:
    def nominal(at: np.ndarray | slice, mhz: int) -> FloatArray:
        return hcm.curves_dbuv_m(d_km[at], height_m[at], mhz, time_pct)

    return _blended(nominal, frequency_mhz, curves=True)


def _clearance_db(angle_deg: FloatArray, d_km: FloatArray, frequency_mhz: FloatArray) -> FloatArray:
    blended_db = _blended(lambda at, mhz: hcm.nominal_clearance_db(angle_deg[at], mhz), frequency_mhz)
    return np.nan_to_num(blended_db) * np.minimum(1, d_km / hcm.CLEARANCE_KM)


def pair_fields_dbuv_m(
    paths: HcmPaths, tx: HcmEnds, rx: HcmEnds, tx_mhz: FloatArray, rx_mhz: FloatArray, time_pct: np.ndarray
) -> tuple[FloatArray, np.ndarray]:
    """The fields of 1 W without a pattern, and which are known. The others are upper bounds, or NaN without a result.

    The bound is our own addition to the method.
    """
    d_km, near = np.maximum(paths.distance_km, hcm.FREE_SPACE_KM), paths.distance_km < hcm.FREE_SPACE_KM
    unblocked = paths.tx_room >= _FRESNEL / np.sqrt(tx_mhz)
    needed = paths.tx_effective_m + paths.rx_effective_m + paths.tx_clearance_deg + paths.rx_clearance_deg
    needed = needed + np.where(d_km > hcm.ROUGH_FROM_KM, paths.roughness_m, 0)
    known = near | np.where(unblocked, paths.unseen == 0, ~np.isnan(needed))

    higher_m = np.nan_to_num(np.fmax(paths.tx_ground_m, paths.rx_ground_m))
    effective_m = [
        np.where(np.isnan(real_m), hcm.effective_height_m(higher_m + end.height_m), real_m)
        for real_m, end in ((paths.tx_effective_m, tx), (paths.rx_effective_m, rx))
    ]
    height_m, field = hcm.curve_height_m(*effective_m), np.empty(len(d_km))
    for pct in np.unique(time_pct).tolist():
        at = time_pct == pct
        field[at] = _curves_dbuv_m(d_km[at], height_m[at], tx_mhz[at], pct) - 30
    field += _clearance_db(paths.tx_clearance_deg, d_km, tx_mhz) + _clearance_db(paths.rx_clearance_deg, d_km, rx_mhz)
    rough_m = np.nan_to_num(np.where(known, paths.roughness_m, np.nan), nan=hcm.SMOOTHEST_M)
    field -= _blended(lambda at, mhz: hcm.nominal_roughness_db(rough_m[at], d_km[at], mhz), tx_mhz)

    free_space = hcm.free_space_dbuv_m(paths.distance_km)
    field = np.where(near | (unblocked & known), free_space, np.where(unblocked, np.maximum(field, free_space), field))
    groundless = (np.isnan(paths.tx_ground_m) & (tx.radius_km == 0)) | (
        np.isnan(paths.rx_ground_m) & (rx.radius_km == 0)
    )
    return np.where(groundless & ~near, np.nan, field), known
