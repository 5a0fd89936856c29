import numpy as np
import pytest
from pytest import approx

from core.curves import compute_curves
from core.errors import InputError
from core.geodesy import course, destination
from core.height.mobiles import mobile_area
from core.height.service import compute_need, compute_service
from core.propagation.p1812 import predict_between
from core.scenario import CurvesCase, Site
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


def field_of_1_w(distance_km, roughness_m=None):
    case = {"frequency_mhz": 160, "effective_height_m": 60, "erp_w": 1, "rx_height_m": 3}
    return compute_curves(CurvesCase(distance_km=distance_km, roughness_m=roughness_m, **case))


@pytest.mark.parametrize(("radius_km", "roughness_m"), [(0.5, None), (8, None), (20, 0)])
def test_the_need_of_a_circle_is_what_the_curves_lack_at_its_edge(radius_km, roughness_m):
    need = compute_need(station({"gain_dbd": 5, "loss_db": 2}, service_area=circle(radius_km)), flat())
    assert need.erp_dbw == approx(20 - field_of_1_w(radius_km, roughness_m), abs=1e-4)
    assert 10 * np.log10(need.power_w) == approx(need.erp_dbw - 3)


def test_the_farthest_corner_decides_and_priority_needs_6_db_more():
    far = destination(HOME, 100, 9000)
    area = polygon((destination(HOME, 0, 2000), far, destination(HOME, 220, 3000)))
    need = compute_need(station(service_area=area, priority=True), flat())
    assert (need.azimuth_deg, need.erp_dbw) == approx((100, 26 - field_of_1_w(9)), abs=1e-3)


def test_behind_the_antenna_the_need_grows_by_its_loss():
    beam = {"kind": "codes", "pattern_h": "030EA10"}
    assert compute_need(station(beam, service_area=circle(8)), flat()).erp_dbw == approx(40 - field_of_1_w(8), abs=1e-4)


def test_unknown_ground_is_neither_served_nor_needs_anything():
    terrain = terrain_of(lambda lat, lon: np.where(lat > HOME.lat + 0.001, np.nan, 500))
    scenario = station(power_w=5, service_area=circle(8))
    service = compute_service(scenario, terrain)
    assert (service.share, service.unknown_share) == approx((0.5, 0.5), abs=0.02)
    assert service.share_text.startswith("≥")
    assert compute_need(scenario, terrain).unknown_share == approx(0.5, abs=0.02)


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
    [({"digital": True}, "keinen Schutzwert"), ({"service_area": circle(5, lat=50, lon=13)}, "200 km")],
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
