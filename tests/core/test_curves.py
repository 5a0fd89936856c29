import pytest
from pytest import approx

from core.curves import compute_curves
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
