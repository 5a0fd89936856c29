import numpy as np
import pytest
from pytest import approx

from core.methods.anlage3 import roughness, roughness_correction_db


def test_roughness_by_hand():
    ground_m = np.arange(1001.0)
    assert roughness(ground_m, 9_900) is None
    # 45 … 155: N = 111, k = 11, so samples 100 and 11
    assert (roughness(ground_m, 20_000).high_m, roughness(ground_m, 20_000).low_m) == (144, 55)
    # 45 … 250 and 750 … 955: N = 412, k = 41, so samples 371 and 41
    assert (roughness(ground_m, 100_000).high_m, roughness(ground_m, 100_000).low_m) == (914, 85)


@pytest.mark.parametrize(
    ("roughness_m", "distance_km", "frequency_mhz", "correction_db"),
    [
        (150, 10, 160, 0),
        (150, 30, 160, 4),
        (150, 75, 300, 8),
        (150, 150, 160, 6.25),
        (900, 400, 450, 13),
        (0, 60, 301, -10),
        (225, 50, 450, 15),
    ],
)
def test_correction(roughness_m, distance_km, frequency_mhz, correction_db):
    assert roughness_correction_db(roughness_m, distance_km, frequency_mhz) == approx(correction_db)
