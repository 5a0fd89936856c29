"""Array types and decibel conversions (Kathrein sections 1.3 and 2.1)."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

FloatArray: TypeAlias = NDArray[np.floating[Any]]
Floats: TypeAlias = FloatArray | float

DIPOLE_GAIN_DBI = 2.15


def power_to_db(ratio: float) -> float:
    return 10 * math.log10(ratio)


def db_to_power(level_db: float) -> float:
    return float(10 ** (level_db / 10))


def voltage_to_db(ratio: float) -> float:
    return 20 * math.log10(ratio)


def db_to_voltage(level_db: float) -> float:
    return float(10 ** (level_db / 20))


class Unit(NamedTuple):
    """A linear unit (`to_db` is set) or a level, `offset_db` above the base level of its quantity."""

    offset_db: float = 0
    to_db: Callable[[float], float] | None = None
    from_db: Callable[[float], float] | None = None


QUANTITIES = {
    "Leistung": {
        "W": Unit(0, power_to_db, db_to_power),
        "kW": Unit(30, power_to_db, db_to_power),
        "dBW": Unit(),
        "dBkW": Unit(30),
        "dBm": Unit(-30),
    },
    "Feldstärke": {"µV/m": Unit(0, voltage_to_db, db_to_voltage), "dBµV/m": Unit()},
    "Verhältnis": {
        "dB": Unit(),
        "Leistungsverhältnis": Unit(0, power_to_db, db_to_power),
        "Spannungsverhältnis": Unit(0, voltage_to_db, db_to_voltage),
    },
}


def convert(value: float, unit: str) -> dict[str, float]:
    """The value in every unit of its quantity."""
    units = next(units for units in QUANTITIES.values() if unit in units)
    given = units[unit]
    level_db = (given.to_db(value) if given.to_db else value) + given.offset_db
    return {
        name: other.from_db(level_db - other.offset_db) if other.from_db else level_db - other.offset_db
        for name, other in units.items()
    }
