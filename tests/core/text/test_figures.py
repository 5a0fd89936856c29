"""A figure that is shown can be typed back, and never seems to contradict its verdict."""

import random

import pytest

from core.errors import InputError
from core.scenario import HeightScenario
from core.scenario.record import spec_at
from core.text.numbers import beside, decibels, watts
from core.text.quantities import parse_quantity


def test_every_power_can_be_typed_back():
    rng = random.Random(1)
    for power_w in (9.91e6, *(10 ** rng.uniform(-6, 7) for _ in range(300))):
        assert parse_quantity(watts(power_w), "W", (0, 1e8)) == pytest.approx(power_w, rel=0.006)
        assert parse_quantity(watts(power_w, round_down=True), "W", (0, 1e8)) <= power_w * (1 + 1e-9)


def test_a_figure_near_its_limit_gets_the_digits_that_show_its_side():
    assert (beside(106.96, [107]), beside(107, [107]), beside(106.9, [107])) == ("106,96", "107,0", "106,9")
    assert (decibels(-0.03), decibels(0.34)) == ("0,03\u00a0dB", "0,3\u00a0dB")


def test_a_count_is_a_whole_number():
    with pytest.raises(InputError, match="keine ganze Zahl"):
        spec_at(HeightScenario, "application.mobile_count").parse_typed("2,5")
