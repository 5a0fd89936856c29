import numpy as np
import pytest
from pytest import approx

from core.methods.p1546 import compute_curves, field_dbuv_m
from core.scenario import CurvesCase


@pytest.mark.parametrize(
    ("inputs", "expected_dbuv_m"),
    [
        ((100, 2, 75, 1000, 50, 10), 89.21),  # the Recommendation's figure 1
        ((34.5, 311.3, -583.8, 50_000, 50, 10), -5.112),  # these four by Py1546
        ((160, 1.5, 193.5, 6, 10, 10), 75.195),
        ((98.8, 2.6, 1387, 50_000, 1, 3), 107.193),
        ((77.2, 126, 2.3, 50_000, 10, 10), 36.025),
        ((450, 0.1, 30, 1000, 50, 3), 126.9),  # E_max
    ],
)
def test_published_values(inputs, expected_dbuv_m):
    case = CurvesCase(**dict(zip(CurvesCase.model_fields, inputs, strict=False)))
    assert compute_curves(case) == approx(expected_dbuv_m, abs=0.02)


def test_roughness_is_subtracted():
    case = CurvesCase(frequency_mhz=160, distance_km=75, effective_height_m=150, erp_w=10)
    assert compute_curves(case) - compute_curves(case.replace(roughness_m=150)) == approx(8)


def test_fields_fall_with_distance_and_stay_below_free_space():
    rng, distances_km = np.random.default_rng(4), np.geomspace(1, 1000, 60)
    for _ in range(40):
        field = field_dbuv_m(rng.uniform(100, 2000), distances_km, rng.uniform(-300, 1200), 30)
        assert (np.diff(field) < 0).all()
        assert (field <= 106.9 - 20 * np.log10(distances_km) + 1e-9).all()
