"""Both ways for one base station, and what several serve together."""

import pytest
from pytest import approx

from core.explanation import Outcome, Party
from core.geodesy import destination
from core.height.assessment import HeightAssessment
from core.network.service import joint_service, point_finding
from core.office import Office
from core.scenario.application import NamedPoint
from core.terrain import Terrain
from tests.support.stations import station
from tests.support.terrains import HOME, flat

GROUND = flat()
AREA = {"kind": "circle", "radius_km": 6}


def assessed(point=HOME, terrain=GROUND, **fields):
    fields = {"power_w": 0.1, "service_area": AREA, "mobiles": {"power_w": 6}} | fields
    return HeightAssessment(station({"height_m": 10} | point._asdict(), **fields), terrain, Office())


def test_the_ways_differ_by_the_outputs_and_a_body_loss_counts_in_both():
    portables = {"power_w": 1, "gain_dbd": -6, "height_m": 1.5, "loss_db": 4}
    ways = assessed(portables=portables).both_ways[Party.PORTABLES]
    assert (ways.hearing_db, ways.heard_db) == approx((-6 - 4, 10 - 6 - 4))
    assert ways.shares[0] < ways.shares[1] and "von der Basis ist um 10,0" in ways.weaker_way


def test_a_class_like_the_base_station_has_the_share_of_paragraph_9_both_ways():
    base = assessed(power_w=0.01, mobiles={"power_w": 0.01, "height_m": 3})
    assert 0.05 < base.service.share < 0.95
    assert base.both_ways[Party.MOBILES].shares == approx((base.service.share, base.service.share))


def test_weak_mobiles_lose_their_area_and_fail_nothing():
    strong, weak = assessed(), assessed(mobiles={"power_w": 0.01, "gain_dbd": -10})
    assert weak.service.share == strong.service.share and weak.verdict.status == "passed"
    assert min(weak.both_ways[Party.MOBILES].shares) < min(strong.both_ways[Party.MOBILES].shares) / 2


def test_one_base_station_serves_jointly_what_it_serves_alone():
    base = assessed(power_w=0.01)
    joint = joint_service({"A": base})
    assert joint.share == approx(base.service.share, abs=1e-6)
    assert joint.classes[Party.MOBILES][:2] == approx(base.both_ways[Party.MOBILES].shares, abs=1e-6)


def test_on_flat_ground_the_nearer_of_two_like_stations_serves_best():
    east = destination(HOME, 90, 5000)
    bases = {"West": assessed(power_w=0.01), "Ost": assessed(east, power_w=0.01)}
    joint = joint_service(bases)
    for distance_m, number in ((-500, 1), (2000, 1), (3000, 2), (5500, 2), (20_000, 0)):
        assert joint.best[joint.grid.cell_at(*destination(HOME, 90, distance_m))] == number


@pytest.mark.parametrize(("distance_m", "actual"), [(1000, "versorgt"), (18_000, "nicht versorgt")])
def test_a_named_point_gets_its_line(distance_m, actual):
    point = NamedPoint(name="Lift", **destination(HOME, 90, distance_m)._asdict())
    found = point_finding(point, {"Fern": assessed(destination(HOME, 270, 3000)), "Nah": assessed()})
    assert found.actual == actual and "(Nah)" in found.remedy
    assert found.outcome is (Outcome.PASSED if distance_m == 1000 else Outcome.NOTE)


def test_without_ground_a_point_is_unknown():
    base = assessed(terrain=Terrain(GROUND.info, []))
    assert point_finding(NamedPoint(name="Lift", **HOME._asdict()), {"A": base}).actual == "unbekannt"
