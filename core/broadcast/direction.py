"""The chosen model's field over distance, from the strongest transmitter through the receiving point."""

from dataclasses import dataclass

import numpy as np

from ..antenna.pattern import pattern_of
from ..coverage.cells import Cells
from ..geodesy import course, travel
from ..methods import kathrein
from ..propagation import MODELS
from ..propagation.paths import cover_along
from ..terrain import profiles
from ..units import FloatArray
from .service import Broadcasters, PointService
from .service_map import ServiceMap

_BEYOND_RECEIVER = 1.2


@dataclass(frozen=True, eq=False)
class FieldOverDistance:
    """The field is NaN from unknown ground on. Free space has no pattern loss."""

    azimuth_deg: float
    distances_km: FloatArray
    field_dbuv_m: FloatArray
    needed_dbuv_m: FloatArray
    free_space_dbuv_m: FloatArray


def direction_through(
    network: Broadcasters, receiver: PointService, service_map: ServiceMap | None = None
) -> FieldOverDistance:
    """The field along a radial of the map, with the single path's value at the receiving point.

    With interferers, the needed field is known only within `service_map`.
    """
    case = network.cases[receiver.transmitter]
    model, azimuth_deg = MODELS[case.model], course(case.point, receiver.point).azimuth_deg
    end_km = min(max(case.radius_km, _BEYOND_RECEIVER * receiver.distance_km), kathrein.MAX_DISTANCE_KM)
    site = profiles.site_ground(case.point, case.ground_m, profiles.model_height_m(network.terrain, case.point), "")
    paths = model.paths_from(case, site.used_m, max(end_km, receiver.distance_km))
    profile = profiles.radial(network.terrain, case.point, azimuth_deg, (paths.samples - 1) * 100.0)
    cover_m = cover_along(profile, network.terrain)
    along = model.along_radials(paths)(
        profile.ground_m[None].astype("float32"),
        None if cover_m is None else np.nan_to_num(cover_m)[None].astype("float32"),
    )
    loss_db, slope = (values[0, 1:-1] for values in along)
    x_km = profile.x_m[1:-1] / 1000
    pattern_db = pattern_of(case).loss_db(azimuth_deg, np.degrees(np.arctan(np.nan_to_num(slope))))
    field_dbuv_m = kathrein.free_space_dbuv_m(receiver.erp_dbw, x_km) - loss_db - pattern_db
    lat, lon = travel(case.point, azimuth_deg, 1000 * x_km)
    needed_dbuv_m = (
        network.areas.surcharges_db(lat, lon).astype(float) + network.min_fields_dbuv_m[receiver.transmitter]
    )
    if network.interfered:
        needed_dbuv_m[:] = np.nan
    if service_map and service_map.usable:
        coverage = service_map.coverage
        flat, within = Cells.at(coverage.grid.cell_m, lat, lon).flat_in(coverage.grid)
        within &= coverage.strongest.take(flat) == receiver.transmitter
        needed_dbuv_m[within] = service_map.usable.needed_dbuv_m.take(flat[within])

    def with_receiver(values: FloatArray, value: float | None) -> FloatArray:
        before, after = x_km < receiver.distance_km - 0.05, x_km > receiver.distance_km + 0.05
        return np.r_[values[before], np.nan if value is None else value, values[after]]

    distances_km = with_receiver(x_km, receiver.distance_km)
    return FieldOverDistance(
        azimuth_deg,
        distances_km,
        with_receiver(field_dbuv_m, receiver.field_dbuv_m),
        with_receiver(needed_dbuv_m, receiver.needed_dbuv_m),
        kathrein.free_space_dbuv_m(receiver.erp_dbw, np.maximum(distances_km, 0.01)),
    )
