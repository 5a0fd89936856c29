"""How far random cells of a map lie from the single path to their centres."""

import numpy as np

from core.broadcast.areas import place_at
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


def usable_differences_db(study, count):
    """The same for the usable field of a broadcast assessment with interferers, where it is certain."""
    usable, grid = study.service_map.usable, study.service_map.coverage.grid
    rows, cols = np.nonzero(usable.needed_dbuv_m == usable.at_most_dbuv_m)
    for index in np.random.default_rng(13).choice(len(rows), count):
        centre = Point(*map(float, grid.position(rows[index], cols[index])))
        single = study.network.serve(centre, place_at(centre, real=study.terrain.info.real))
        yield abs(single.needed_dbuv_m - usable.needed_dbuv_m[rows[index], cols[index]])
