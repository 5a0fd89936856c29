import random

import numpy as np
import pytest

from core.coverage.change import LOST, WON, area_change
from core.geodesy import Point
from core.link.findings import carries
from core.link.outputs import changed
from core.link.reach import receiver_area
from core.link.route import compute_route
from tests.support.borders import hills_m, hills_without
from tests.support.terrains import link_north, terrain_of

YAGI = {"kind": "beam", "gain_dbd": 9, "loss_db": 1}
LINK = link_north(tx=YAGI | {"azimuth_deg": 10}, rx=YAGI, power_w=1, attenuator_db=2, relay={"search_km": 2})


@pytest.mark.parametrize(
    "relay", [{}, {"relay.lat": 47.51, "relay.lon": 13.5, "relay.height_m": 100, "fade_margin_db": 40}]
)
def test_the_receiver_is_served_where_the_moved_link_carries(relay):
    terrain, scenario = terrain_of(hills_m), changed(LINK, relay)
    area = receiver_area(scenario, terrain)
    for cells, expected in ((area.served, True), (area.unserved, False)):
        chosen = random.Random(1).sample(np.argwhere(cells).tolist(), 25)
        places = (Point(*map(float, area.grid.position(*cell))) for cell in chosen)
        routes = (compute_route(changed(scenario, {"rx.lat": lat, "rx.lon": lon}), terrain) for lat, lon in places)
        assert sum(all(map(carries, route)) == expected for route in routes) >= 24


def test_a_higher_mast_wins_area_and_unknown_ground_is_neither():
    terrain = hills_without(lambda lat, lon: lon > 13.515)
    low, high = (receiver_area(changed(LINK, {"tx.height_m": height_m}), terrain) for height_m in (10, 150))
    change = area_change(low, high)
    assert change.area_km2(WON) > 1 + change.area_km2(LOST)
    assert not (high.served | high.unserved)[high.grid.cell_at(47.55, 13.52)]


def test_there_is_no_area_without_terrain_or_output_to_go_by():
    for fields in ({"measured_loss_db": 100}, {"frequency_mhz": 6000, "power_w": None}):
        assert receiver_area(LINK.replace(**fields), terrain_of(hills_m)) is None
