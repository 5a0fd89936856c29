from core.scenario import CoverageCase
from tests.support.terrains import HOME


def case(point=HOME, **fields):
    defaults = {"height_m": 100, "frequency_mhz": 100, "erp_w": 1000, "radius_km": 20, "model": "table"}
    return CoverageCase(lat=point.lat, lon=point.lon, **defaults | fields)
