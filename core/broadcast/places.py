"""How well each place on a coverage map is served."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..coverage.field import Coverage
from ..geodesy import bearings
from ..methods.kathrein import surcharge_db
from ..terrain.places import Place
from ..units import power_to_db


class PlaceService(NamedTuple):
    """For the strongest transmitter, from the map's cell at the place's centre. None means unknown."""

    place: Place
    transmitter: int | None
    distance_km: float
    field_dbuv_m: float | None
    margin_db: float | None
    required_erp_dbkw: float | None


def serve_places(coverage: Coverage, places: Sequence[Place], min_field_dbuv_m: float) -> list[PlaceService]:
    """The places within the radius. Each needs the minimum field plus the surcharge of its own area class."""
    lat, lon = np.array([place.lat for place in places]), np.array([place.lon for place in places])
    rows, cols = coverage.grid.cell_at(lat, lon)
    distances_km = np.array([bearings(case.point, lat, lon)[1] / 1000 for case in coverage.cases])
    found = []
    for index in np.flatnonzero((rows >= 0) & (rows < coverage.grid.rows) & (cols >= 0) & (cols < coverage.grid.cols)):
        place, cell = places[int(index)], (rows[index], cols[index])
        field_dbuv_m, best = float(coverage.field_dbuv_m[cell]), int(coverage.strongest[cell])
        margin_db = field_dbuv_m - min_field_dbuv_m - surcharge_db(place.area)
        if coverage.unknown[cell] and not margin_db >= 0:
            found.append(PlaceService(place, None, float(distances_km[:, index].min()), None, None, None))
        elif not np.isnan(field_dbuv_m):
            required_dbkw = power_to_db(coverage.cases[best].erp_w) - 30 - margin_db
            found.append(
                PlaceService(place, best, float(distances_km[best, index]), field_dbuv_m, margin_db, required_dbkw)
            )
    return found
