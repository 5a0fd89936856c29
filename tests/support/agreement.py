"""How far random cells of a map lie from the single path to their centres."""

import numpy as np

from core.broadcast.reception import point_field
from core.coverage import compute_coverage
from core.geodesy import Point


def differences_db(transmitter, terrain, count):
    coverage = compute_coverage([transmitter], terrain)
    rows, cols = np.nonzero(np.isfinite(coverage.field_dbuv_m))
    for index in np.random.default_rng(13).choice(len(rows), count):
        centre = Point(*map(float, coverage.grid.position(rows[index], cols[index])))
        single_dbuv_m = point_field(transmitter, centre, terrain).field_dbuv_m[transmitter.model]
        yield abs(single_dbuv_m - coverage.field_dbuv_m[rows[index], cols[index]])
