"""Expected values by hand from TKGV 2025, §§ 7, 9 and 17."""

import pytest

from core.network.fees import fees_of
from tests.support.stations import station
from tests.support.terrains import link_north


def base(frequency_mhz, emission="11K0F3E", **fields):
    return station(frequency_mhz=frequency_mhz, application={"emission": emission}, **fields)


@pytest.mark.parametrize(
    ("scenario", "units"),
    [
        (base(77, "16K0F3E"), 1),
        (base(160), 1),
        (base(160, "12K5F3E"), 1),
        (base(160, "16K0F3E"), 2),
        (base(460, "16K0F3E"), 1),
        (base(900, "300KF3E"), 2),
        (base(160, mobiles={"power_w": 6, "frequency_mhz": 155.4}), 2),
        (link_north(frequency_mhz=440, return_frequency_mhz=445), 2),
    ],
)
def test_a_frequency_counts_the_units_that_its_bandwidth_begins(scenario, units):
    assert fees_of([(scenario, False)], "local").units == units


@pytest.mark.parametrize(
    ("area_class", "euros"), [("local", 240), ("regional", 1200), ("large", 3000), ("national", 6000)]
)
def test_an_area_pays_by_its_class_and_a_link_as_the_smallest(area_class, euros):
    fees = fees_of([(base(160), False), (base(160), True), (link_north(), False)], area_class)
    assert (fees.a_year(shared=False), fees.a_year(shared=True)) == (euros + 240, (euros + 240) / 4)
    assert fees.once(shared=False) == 2 * euros / 12 + 20


def test_no_fee_is_guessed_beyond_the_table():
    assert fees_of([(link_north(frequency_mhz=5800), False)], "local") is None
