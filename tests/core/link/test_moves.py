"""What belongs to a place moves with it, or goes."""

import pytest

from core.geodesy import destination
from core.link.compute import swapped
from core.scenario.moves import with_site_at
from tests.support.terrains import link_north

LINK = link_north(
    tx={"ground_m": 510},
    power_w=1,
    measured_loss_db=110,
    paper_profile={"distances_m": (0, 2000, 10_000), "heights_m": (510, 600, 500)},
    application={"address": "Unten", "rx_address": "Oben"},
    relay={"lat": 47.55, "lon": 13.52, "power_w": 2},
)


@pytest.mark.parametrize(("moved_m", "kept"), [(10, 5), (100, 2), (500, 1), (5000, 0)])
def test_the_farther_an_end_moves_the_less_stays_and_the_user_is_told(moved_m, kept):
    moved, notices = with_site_at(LINK, "tx.", destination(LINK.tx.point, 270, moved_m))
    things = moved.relay.lat, moved.application.address, moved.tx.ground_m, moved.measured_loss_db, moved.paper_profile
    assert [bool(thing) for thing in things] == [True] * kept + [False] * (5 - kept)
    assert bool(notices) == (kept < 5) and moved.application.rx_address == "Oben"


def test_swapping_the_ends_takes_everything_along():
    other = swapped(LINK)
    assert (other.rx.ground_m, other.application.rx_address, other.power_w) == (510, "Unten", 2)
    assert other.paper_profile.distances_m == (0, 8000, 10_000) and swapped(other) == LINK
