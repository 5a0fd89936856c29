"""How far random cells of a map lie from the single path to their centres."""

import numpy as np

from core.coverage import compute_coverage
from core.geodesy import Point
from core.propagation import MODELS
from core.propagation.paths import path_to


def differences_db(transmitter, terrain, count):
    coverage = compute_coverage([transmitter], terrain)
    rows, cols = np.nonzero(np.isfinite(coverage.field_dbuv_m))
    for index in np.random.default_rng(13).choice(len(rows), count):
        centre = Point(*map(float, coverage.grid.position(rows[index], cols[index])))
        single_dbuv_m = MODELS[transmitter.model].field_dbuv_m(path_to(transmitter, centre, terrain))
        yield abs(single_dbuv_m - coverage.field_dbuv_m[rows[index], cols[index]])
