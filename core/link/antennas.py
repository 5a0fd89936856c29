"""Another antenna for an end of a link: a gain, and the beam that such a gain has."""

import math

from ..explanation import Party
from ..text.numbers import rounded_down
from ..units import DIPOLE_GAIN_DBI, db_to_power
from .result import RELAY_ROLE, ROLES

PREFIXES = {role: f"{name}." for name, role in ROLES.items()} | {RELAY_ROLE: "relay."}
_YAGI_SQUARE_DEG, _YAGI_ASPECT = 36_000, 50 / 44
"""Gain over isotropic times both half-power widths, and their ratio, as in the preset of seven elements."""
_HIGHEST_DBD = {100: 10, 300: 14, 925: 20, math.inf: 45}
"""By the frequency in MHz up to which an antenna of that gain is of a size that is built."""


def highest_gain_dbd(frequency_mhz: float) -> int:
    return next(gain_dbd for top_mhz, gain_dbd in _HIGHEST_DBD.items() if frequency_mhz <= top_mhz)


def beamwidths_deg(gain_dbd: float) -> tuple[float, float]:
    """The horizontal and the vertical half-power width of a Yagi or dish of that gain."""
    wide_deg = math.sqrt(_YAGI_SQUARE_DEG * _YAGI_ASPECT / db_to_power(gain_dbd + DIPOLE_GAIN_DBI))
    horizontal_deg, vertical_deg = (
        min(max(rounded_down(deg, 2), 2), 180) for deg in (wide_deg, wide_deg / _YAGI_ASPECT)
    )
    return horizontal_deg, vertical_deg


def other_antenna(role: Party, gain_dbd: float) -> dict[str, object]:
    """The changes that replace an end's antenna by one of that gain, aimed along the path."""
    horizontal_deg, vertical_deg = beamwidths_deg(gain_dbd)
    fields: dict[str, object] = {"gain_dbd": gain_dbd, "beamwidth_h_deg": horizontal_deg}
    if role is not RELAY_ROLE:
        fields |= {"kind": "beam", "beamwidth_v_deg": vertical_deg, "front_to_back_db": 20}
        fields |= {"azimuth_deg": None, "elevation_deg": None}
    return {PREFIXES[role] + name: value for name, value in fields.items()}
