import random

import pytest

from core.broadcast.assessment import BroadcastAssessment
from core.coverage import compute_coverage
from core.coverage.change import LOST, WON, ServedArea, area_change, served_beside
from core.files.examples import examples
from core.geodesy import destination
from core.office import Office
from core.terrain.practice import practice_terrain
from tests.support.broadcasts import broadcast, transmitter

TERRAIN = practice_terrain()
SITE = examples("broadcast", TERRAIN)["Ein Sender"].site


def on_common_ground(*scenarios):
    return [BroadcastAssessment(a, TERRAIN, Office()).beside(b) for a, b in (scenarios, scenarios[::-1])]


def change(before, after):
    maps = before.service_map, after.service_map
    return area_change(*(ServedArea(m.coverage.grid, m.served, m.inside & ~m.served & ~m.undecided) for m in maps))


@pytest.mark.parametrize("seed", range(3))
def test_more_power_radius_or_transmitters_never_lose_area_and_shares_have_one_whole(seed):
    rng = random.Random(seed)
    tx = transmitter(destination(SITE, rng.uniform(0, 360), 3000), power_w=rng.uniform(1, 100))
    a = broadcast(tx, radius_km=rng.uniform(12, 16))
    further = transmitter(destination(tx.point, rng.uniform(120, 240), 11_000), power_w=rng.uniform(0.001, 5))
    for changes in (
        {"transmitters": (tx.replace(power_w=1.2 * tx.power_w),), "direction_deg": 77},
        {"radius_km": a.radius_km + rng.uniform(1, 9)},
        {"transmitters": (tx, further.replace(frequency_mhz=104))},
    ):
        before, after = on_common_ground(a, a.replace(**changes))
        assert change(before, after).area_km2(LOST) == 0
        assert before.inhabitants.total == after.inhabitants.total
        assert before.inhabitants.served <= after.inhabitants.served
        wholes = [s.service_map.coverage.area_km2(s.service_map.inside) for s in (before, after)]
        assert wholes[0] == pytest.approx(wholes[1])


def test_a_greater_radius_alone_changes_no_cell_of_a_service_map():
    case = BroadcastAssessment(broadcast(transmitter(SITE, power_w=1)), TERRAIN, Office()).network.cases[0]
    maps = [compute_coverage([case.replace(radius_km=km)], TERRAIN) for km in (14, 20)]
    found = area_change(served_beside(*maps, TERRAIN, 40), served_beside(*maps[::-1], TERRAIN, 40))
    assert found.area_km2(WON) == found.area_km2(LOST) == 0
