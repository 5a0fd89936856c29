"""A base station in the middle of the test terrain."""

from core.scenario import HeightScenario, Station
from tests.support.terrains import HOME


def station(tx=None, **fields):
    site = Station(**{"lat": HOME.lat, "lon": HOME.lon, "height_m": 60} | (tx or {}))
    return HeightScenario(tx=site, **{"frequency_mhz": 160, "direction_deg": 0} | fields)
