"""Random inputs for P.1812."""

import numpy as np

from core.methods.p1812 import Conditions


def random_profile(rng, steps):
    """From a plain with some centimetres of noise to high mountains."""
    slopes = np.convolve(rng.normal(size=steps + 8), np.ones(8) / 8, "valid")
    return 600 + np.cumsum(slopes) * 10 ** rng.uniform(-1.5, 1.7)


def random_conditions(rng):
    return Conditions(
        frequency_ghz=0.03 * 200 ** rng.random(),
        time_pct=rng.choice([50, 1, rng.uniform(1, 50)]),
        location_pct=rng.uniform(1, 99),
        location_sigma_db=rng.choice([None, 5.5]),
        vertical=rng.random() < 0.5,
        clutter_m=rng.choice([0, rng.uniform(0, 30)]),
        delta_n=rng.uniform(20, 80),
        n0=rng.uniform(300, 360),
    )
