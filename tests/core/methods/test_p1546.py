import numpy as np

from core.methods.p1546 import field_dbuv_m


def test_fields_fall_with_distance_and_stay_below_free_space():
    rng, distances_km = np.random.default_rng(4), np.geomspace(1, 1000, 60)
    for _ in range(40):
        field = field_dbuv_m(rng.uniform(100, 2000), distances_km, rng.uniform(-300, 1200), 30)
        assert (np.diff(field) < 0).all()
        assert (field <= 106.9 - 20 * np.log10(distances_km) + 1e-9).all()
