"""P.1812 between many pairs of stations, without cover. A profile is read once, for all frequencies and times."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ..cores import map_parts
from ..geodesy import WGS84, wrapped_deg
from ..methods import p1812
from ..terrain import Terrain
from ..units import FloatArray

PROFILE_FIGURES = 15
_BUNDLE_POINTS = 100_000


class P1812Ends(NamedTuple):
    """A ground that is not typed is NaN."""

    lat: FloatArray
    lon: FloatArray
    height_m: FloatArray
    ground_m: FloatArray


def _bundle(terrain: Terrain, paths: FloatArray) -> FloatArray:
    from ..terrain.compiled import interpolate  # numba is slow to import
    from . import p1812_pair_kernels as kernels

    lat, lon, azimuth_deg, distance_m, steps = paths[:5]
    counts = steps.astype(np.int64)
    nodes = counts // kernels.NODE_STEPS + 2  # between them a straight line leaves the geodesic by centimetres
    path = np.repeat(np.arange(len(nodes)), nodes)
    at_step = (np.arange(len(path)) - (np.cumsum(nodes) - nodes)[path]) * kernels.NODE_STEPS
    along_m = np.minimum(at_step / steps[path], 1) * distance_m[path]
    node_lon, node_lat, _ = WGS84.fwd(lon[path], lat[path], azimuth_deg[path], along_m)
    node_lon = lon[path] + wrapped_deg(node_lon - lon[path])
    ground_m = terrain.sample(node_lat, node_lon, lambda values: kernels.between_nodes(values, counts), interpolate)
    radii_km = p1812.Conditions(1).earth_radius_km, p1812.RARE_EARTH_RADIUS_KM
    found = kernels.survey(ground_m.astype(np.float32), counts, distance_m / 1000, paths[5:].copy(), radii_km)
    middle_lat = WGS84.fwd(lon, lat, azimuth_deg, distance_m / 2)[1]
    found[:, -1] = [p1812.anomalous_pct(*pair) for pair in zip(found[:, 0].tolist(), middle_lat.tolist(), strict=True)]
    return found


def survey_profiles(terrain: Terrain, tx: P1812Ends, rx: P1812Ends) -> FloatArray:
    """A row of figures for each path, which hold for both directions; NaN if it meets unknown ground."""
    azimuth_deg, _, distance_m = WGS84.inv(tx.lon, tx.lat, rx.lon, rx.lat)
    steps = np.maximum(4, np.ceil(np.round(distance_m / 100, 6)))
    heights_m = (np.maximum(end.height_m, p1812.MIN_HEIGHT_M) for end in (tx, rx))
    order = np.argsort(azimuth_deg)  # neighbours touch few of the terrain's blocks
    paths = np.array([tx.lat, tx.lon, azimuth_deg, distance_m, steps, *heights_m, tx.ground_m, rx.ground_m])[:, order]
    edges = np.flatnonzero(np.diff(np.cumsum(steps[order]) // _BUNDLE_POINTS)) + 1
    found = np.empty((len(order), PROFILE_FIGURES))
    if order.size:
        found[order] = np.concatenate(list(map_parts(partial(_bundle, terrain), np.split(paths, edges, axis=1))))
    return found


def profile_fields_dbuv_m(
    figures: FloatArray, frequency_mhz: FloatArray, time_pct: np.ndarray, vertical: np.ndarray
) -> FloatArray:
    """The fields of 1 W for under half of the time, at half of the locations, from 250 m on."""
    from .p1812_pair_kernels import basic_losses_db

    f, given = frequency_mhz / 1000, p1812.Conditions(1)
    constants = given.earth_radius_km, p1812.RARE_EARTH_RADIUS_KM, given.n0
    return 169.36 + 20 * np.log10(f) - basic_losses_db(figures, f, time_pct.astype(float), vertical, constants)
