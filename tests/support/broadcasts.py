from core.geodesy import Point, course
from core.scenario import BroadcastScenario, Transmitter

PATSCHERKOFEL = Point(47.2088, 11.4617)


def transmitter(point, **fields):
    return Transmitter(lat=point.lat, lon=point.lon, **{"height_m": 40, "power_w": 1000, "frequency_mhz": 98} | fields)


def broadcast(*transmitters, **fields):
    return BroadcastScenario(transmitters=transmitters, **{"service": "fm_stereo", "distance_km": 10} | fields)


def aimed(scenario, point):
    """With the receiving point rounded as the form stores it."""
    path = course(scenario.transmitters[0].point, point)
    return scenario.replace(distance_km=round(path.distance_m / 1000, 3), direction_deg=round(path.azimuth_deg, 3))
