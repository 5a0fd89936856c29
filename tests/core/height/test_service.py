import numpy as np
import pytest
from pytest import approx

from core.errors import InputError
from core.geodesy import course, destination
from core.height.mobiles import mobile_area
from core.height.service import compute_service
from core.propagation.p1812 import predict_between
from core.scenario import Site
from core.scenario.p1812 import P1812Options
from core.scenario.service import ServiceArea
from tests.support.stations import station
from tests.support.terrains import HOME, flat, terrain_of


def square(half_km, centre=HOME):
    return tuple(destination(centre, azimuth, 1000 * half_km * 2**0.5) for azimuth in (45, 135, 225, 315))


def circle(radius_km, **fields):
    return ServiceArea(kind="circle", radius_km=radius_km, **fields)


def polygon(*rings):
    return ServiceArea(kind="polygon", rings=rings)


def need(tx=None, terrain=None, **fields):
    return compute_service(station(tx, power_w=1, **fields), terrain or flat()).need


@pytest.mark.parametrize("radius_km", [8, 20])
def test_the_need_of_a_circle_is_what_the_single_path_lacks_where_95_percent_end(radius_km):
    edge = destination(HOME, 0, 1000 * radius_km * 0.95**0.5)
    ends = Site(lat=HOME.lat, lon=HOME.lon, height_m=60), Site(lat=edge.lat, lon=edge.lon, height_m=3)
    field_dbuv_m = predict_between(*ends, flat(), P1812Options(polarisation="vertical").conditions(160)).field_dbuv_m(0)
    assert need({"gain_dbd": 5, "loss_db": 2}, service_area=circle(radius_km)).erp_dbw == approx(
        20 - field_dbuv_m, abs=0.1
    )


def test_priority_needs_6_db_more_and_dmr_at_160_mhz_as_much_as_analogue():
    plain_dbw = need(service_area=circle(8)).erp_dbw
    assert need(service_area=circle(8), priority=True).erp_dbw == approx(plain_dbw + 6)
    assert need(service_area=circle(8), digital=True).erp_dbw == approx(plain_dbw)


def test_behind_the_antenna_the_need_grows_by_its_loss():
    behind = polygon(square(1, destination(HOME, 180, 8000)))
    beam = {"kind": "codes", "pattern_h": "030EA10"}
    assert need(beam, service_area=behind).erp_dbw == approx(need(service_area=behind).erp_dbw + 20, abs=0.05)


def test_unknown_ground_is_neither_served_nor_needs_anything():
    terrain = terrain_of(lambda lat, lon: np.where(lat > HOME.lat + 0.001, np.nan, 500))
    scenario = station(power_w=5, service_area=circle(8))
    service = compute_service(scenario, terrain)
    assert (service.share, service.unknown_share) == approx((0.5, 0.5), abs=0.02)
    assert service.share_text.startswith("≥")
    assert service.need.partial


@pytest.mark.parametrize(
    ("area", "km2"), [(circle(10), 100 * np.pi), (polygon(square(5)), 100), (polygon(square(5), square(2)), 84)]
)
def test_the_size_of_an_area(area, km2):
    service = compute_service(station(power_w=25, service_area=area), flat())
    assert (service.area_km2, service.share) == (approx(km2, rel=0.02), 1)


def test_an_area_smaller_than_a_cell_has_a_share():
    assert compute_service(station(power_w=1, service_area=polygon(square(0.002))), flat()).share == 1


@pytest.mark.parametrize("polarisation", ["", "horizontal"])
def test_the_served_part_ends_where_the_single_path_meets_the_protected_field(polarisation):
    terrain, edge = flat(), destination(HOME, 0, 12_000)
    conditions = P1812Options(polarisation=polarisation or "vertical").conditions(35)
    ends = Site(lat=HOME.lat, lon=HOME.lon, height_m=60), Site(lat=edge.lat, lon=edge.lon, height_m=3)
    power_w = 10 ** ((8 - predict_between(*ends, terrain, conditions).field_dbuv_m(0)) / 10)
    scenario = station(
        frequency_mhz=35, power_w=power_w, service_area=circle(24), application={"polarisation": polarisation}
    )
    assert compute_service(scenario, terrain).share == approx(1 / 4, abs=0.005)


def test_a_wall_shades_the_area_behind_it():
    wall = terrain_of(lambda lat, lon: np.where(abs(lat - 47.53) < 0.004, 1500, 500))
    scenario = station(power_w=0.1, service_area=polygon(square(2, destination(HOME, 0, 7000))))
    assert (compute_service(scenario, flat()).share, compute_service(scenario, wall).share) == (1, 0)


@pytest.mark.parametrize(
    ("fields", "reason"),
    [({"frequency_mhz": 200}, "keinen Schutzwert"), ({"service_area": circle(5, lat=50, lon=13)}, "200 km")],
)
def test_no_map_says_why(fields, reason):
    with pytest.raises(InputError, match=reason):
        compute_service(station(power_w=1, **fields), flat())


def test_the_mobiles_circle_encloses_a_polygon():
    centre, radius_km, _ = mobile_area(polygon(square(5, destination(HOME, 90, 3000))), HOME, flat())
    assert (course(HOME, centre).distance_m, radius_km) == approx((3000, 50**0.5), rel=0.002)


@pytest.mark.parametrize("count", [4, 40])
def test_a_moved_corner_shows_in_the_description(count):
    ring = [destination(HOME, azimuth, 5000) for azimuth in range(0, 360, 360 // count)]
    assert polygon(ring).text != polygon([destination(HOME, 0, 5100), *ring[1:]]).text
