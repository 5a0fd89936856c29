"""Many paths between two stations at once. Their geometry holds for both directions, and for every frequency."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ..cores import map_parts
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


def _placed(terrain: Terrain, ends: HcmEnds, others: HcmEnds) -> HcmEnds:
    """Mobiles on the edge of their circle, and all with the ground that counts."""
    lat, lon, mobile = ends.lat.copy(), ends.lon.copy(), np.flatnonzero(ends.radius_km)
    centres = lat[mobile], lon[mobile]
    distance_km, azimuth_deg = course(centres, (others.lat[mobile], others.lon[mobile]))
    edge = moved(centres, azimuth_deg, np.minimum(ends.radius_km[mobile], distance_km))
    lat[mobile], lon[mobile] = map(whole_seconds, edge)
    ground_m = np.where(np.isnan(ends.ground_m), points_m(terrain, lat, lon), ends.ground_m)
    return ends._replace(lat=lat, lon=lon, ground_m=ground_m)


def _levelled_m(
    terrain: Terrain, near: HcmEnds, far: HcmEnds, first: int, counts: np.ndarray, zones: tuple[np.ndarray, ...]
) -> FloatArray:
    """A stretch of each path from its near end. It also narrows the `zones`: both rooms, and the marks of gaps."""
    from . import kernels  # numba is slow to import

    d_km, azimuth_deg = course(near[:2], far[:2])
    n = steps(d_km)
    y_m = stretches_m(terrain, near[:2], azimuth_deg, first * d_km / n, d_km / n, counts)
    kernels.level(y_m, first, counts, n, near.ground_m, far.ground_m)
    kernels.narrow_zones(y_m, first, counts, n, d_km, (near.height_m, far.height_m), (zones[0], zones[1]), zones[2])
    return y_m


def _bundle(terrain: Terrain, tx: HcmEnds, rx: HcmEnds, part: slice) -> HcmPaths:
    from . import kernels

    tx, rx = tx.at(part), rx.at(part)
    (d_km, out_deg), (_, back_deg) = course(tx[:2], rx[:2]), course(rx[:2], tx[:2])
    n, read = steps(d_km), (d_km >= hcm.FREE_SPACE_KM) & (d_km <= hcm.MAX_KM)
    out_room = np.where(read & (tx.radius_km + rx.radius_km == 0), np.inf, -1.0)
    back_room, unseen, counts = out_room.copy(), np.zeros(len(n), bool), read * np.minimum(n + 1, kernels.POINTS)
    head_m = _levelled_m(terrain, tx, rx, 0, counts, (out_room, back_room, unseen))
    tail_m = _levelled_m(terrain, rx, tx, 0, counts, (back_room, out_room, unseen))
    for first in range(kernels.POINTS, int(n.max(initial=0)), kernels.POINTS):
        counts = np.minimum(n - hcm.END_STEPS - first, kernels.POINTS)
        if not (at := np.flatnonzero((counts > 0) & (np.maximum(out_room, back_room) >= kernels.BLOCKED_ROOM))).size:
            break
        zones = out_room[at], back_room[at], unseen[at]
        _levelled_m(terrain, tx.at(at), rx.at(at), first, counts[at], zones)
        out_room[at], back_room[at], unseen[at] = zones

    columns = [d_km, kernels.roughnesses_m(head_m, tail_m, 0, n, d_km), unseen.astype(float)]
    for end, y_m, azimuth_deg, room in ((tx, head_m, out_deg, out_room), (rx, tail_m, back_deg, back_room)):
        sees_ground = (end.radius_km == 0) & read
        mean_m = np.where(sees_ground, kernels.means_m(y_m, n, d_km), 0)
        angle_deg = np.where(sees_ground, kernels.clearances_deg(y_m, n, d_km, end.height_m), -90)
        columns += [azimuth_deg, end.ground_m, hcm.effective_height_m(end.height_m, mean_m), angle_deg, room]
    return HcmPaths(*columns)


def survey_pairs(terrain: Terrain, tx: HcmEnds, rx: HcmEnds) -> HcmPaths:
    """Computed on all cores. A path whose circles touch, or that is under 0.1 or over 1000 km long, means nothing."""
    cells = [np.floor(values * 2) for values in (rx.lon, rx.lat, tx.lon, tx.lat)]
    order = np.lexsort(cells)  # a bundle of neighbours touches few of the terrain's blocks
    both = tx.at(order), rx.at(order)
    tx, rx = map_parts(lambda ends: _placed(terrain, *ends), [both, both[::-1]])
    most = int(np.clip(len(order) // 4, *_BUNDLE_PATHS))
    found, back = in_bundles(partial(_bundle, terrain, tx, rx), len(order), most), np.argsort(order)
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
