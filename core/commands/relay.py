"""The table command `relay`."""

from ..link.relay import best_relay
from ..scenario.link import RelayCase
from .command import Command, Result
from .link import LINK

RELAY = Command(
    "relay",
    RelayCase,
    LINK.inputs | {"relay_height_m": "relay.height_m", "search_km": "relay.search_km"},
    best_relay,
    [
        Result("relay_lat", "Relais Breite", "point.lat", main=True),
        Result("relay_lon", "Relais Länge", "point.lon", main=True),
        Result("relay_ground_m", "Relais Seehöhe (m)", "ground_m"),
        Result("first_loss_db", "Systemdämpfung zum Relais (dB)", main=True),
        Result("second_loss_db", "Systemdämpfung vom Relais (dB)", main=True),
    ],
    needs_terrain=True,
)
