"""A row's values as an entry."""

from collections.abc import Mapping
from typing import Any

from ..errors import InputError
from ..geodesy import Point
from ..scenario import Antenna
from ..scenario.entries import NO_RECEIVER, Entry
from ..units import db_to_power
from .command import ANTENNA_COLUMNS, SITE_COLUMNS

ENTRY_COLUMNS = [
    *SITE_COLUMNS,
    *("network", "frequency_mhz", "rx_frequency_mhz", "emission", "erp_w", "power_w", "gain_dbd", "loss_db"),
    *ANTENNA_COLUMNS,
    *("polarisation", "continuous", "shared", "busy_minutes", "radius_km", "service_radius_km", "mobile_erp_w"),
]
_AS_STATED = [
    *("name", "network", "ground_m", "gain_dbd", "polarisation", "continuous", "shared", "busy_minutes"),
    *("radius_km", "service_radius_km", "mobile_erp_w", "status"),
]


def frequencies_mhz(values: Mapping[str, Any]) -> tuple[float | None, float | None]:
    """On which a row sends and receives."""
    tx_mhz, rx_mhz = values.get("frequency_mhz"), values.get("rx_frequency_mhz")
    return tx_mhz, None if rx_mhz == NO_RECEIVER else rx_mhz or tx_mhz


def entry_of(values: Mapping[str, Any], antenna: Antenna | None, row: int = 0, remarks: tuple[str, ...] = ()) -> Entry:
    """Raises InputError if the values lack a figure or contradict each other."""
    tx_mhz, rx_mhz = frequencies_mhz(values)
    erp_w = values.get("erp_w")
    if not erp_w and values.get("power_w"):
        erp_w = values["power_w"] * db_to_power(values.get("gain_dbd", 0) - values.get("loss_db", 0))
    if not (tx_mhz or rx_mhz):
        raise InputError("Die Frequenz fehlt.")
    if tx_mhz and not erp_w:
        raise InputError("Die E.R.P. oder die Senderleistung fehlt.")
    if values.get("radius_km") and values.get("service_radius_km"):
        raise InputError("Eine Zeile nennt entweder den Radius von Mobilstationen oder den eines Einsatzgebiets.")
    figures = Point(values["lat"], values["lon"]), values["height_m"], tx_mhz, rx_mhz, values.get("emission", ""), erp_w
    stated = {name: values[name] for name in _AS_STATED if name in values}
    return Entry(*figures, antenna=antenna, row=row, remarks=remarks, **stated)
