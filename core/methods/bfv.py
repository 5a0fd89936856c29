"""The limits of the Betriebsfunkverordnung (BFV), §§ 8 to 13. Each is None where the regulation sets none."""

from bisect import bisect_left
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..datafiles import read_toml
from ..units import Floats

PROTECTED_HEIGHT_M = 3.0
BORDER_HEIGHT_M = 10.0
_TABLES = read_toml("bfv.toml")


def _entry(entries: list[dict[str, Any]], frequency_mhz: float) -> dict[str, Any]:
    return next((e for e in entries if any(low <= frequency_mhz <= high for low, high in e["bands_mhz"])), {})


def applies(frequency_mhz: float) -> bool:
    low, high = _TABLES["range_mhz"]
    return bool(low <= frequency_mhz <= high)


def border_field_dbuv_m(frequency_mhz: float) -> float | None:
    """§ 8."""
    return _entry(_TABLES["border_field"], frequency_mhz).get("dbuv_m")


def border_range_km(frequency_mhz: float) -> float | None:
    """§ 8 (2): how far beyond the border a coordinated station must keep the limit."""
    return _entry(_TABLES["border_field"], frequency_mhz).get("range_km")


def protected_field_dbuv_m(frequency_mhz: float, *, digital: bool, priority: bool) -> float | None:
    """§ 9."""
    table = _TABLES["protected_field"]
    field = _entry(table["digital" if digital else "analogue"], frequency_mhz).get("dbuv_m")
    return field + table["priority_db"] if field is not None and priority and not digital else field


def link_priority_db(priority: bool) -> float:
    """§ 10: what a priority network adds to its system loss."""
    return float(_TABLES["link_power"]["priority_db"] * priority)


def link_power_steps() -> list[tuple[float | None, float]]:
    """§ 10 as pairs of highest system loss in dB (None for the last) and output in W."""
    table = _TABLES["link_power"]
    return list(zip([*table["up_to_loss_db"], None], table["power_w"], strict=True))


def max_link_power_w(system_loss_db: float, frequency_mhz: float, *, priority: bool) -> float | None:
    """§ 10."""
    if not applies(frequency_mhz):
        return None
    table = _TABLES["link_power"]
    return float(table["power_w"][bisect_left(table["up_to_loss_db"], system_loss_db + link_priority_db(priority))])


def link_antenna_limits(frequency_mhz: float) -> tuple[float, float] | None:
    """§ 13: least gain in dBd and widest horizontal half-power beam in degrees."""
    entry = _entry(_TABLES["link_antenna"], frequency_mhz)
    return (entry["min_gain_dbd"], entry["max_beamwidth_deg"]) if entry else None


def nominal_range_km(frequency_mhz: float) -> float | None:
    """§ 11 (7)."""
    return default_distance_km(frequency_mhz) if names_band(frequency_mhz) else None


def default_distance_km(frequency_mhz: float) -> float | None:
    """The nominal range. Between two bands of the same range it is theirs, which the regulation does not say."""
    return _entry(_TABLES["erp"]["nominal_range"], frequency_mhz).get("km")


def names_band(frequency_mhz: float) -> bool:
    """Whether the frequency lies in one of the bands that § 11 lists."""
    return bool(_entry(_TABLES["erp"]["curves"], frequency_mhz))


@dataclass(frozen=True)
class ErpLimit:
    """§ 11's limit for one direction, or for an array of them."""

    table_w: Floats
    correction_db: Floats
    bonus_db: float
    cap_w: float

    @property
    def max_erp_dbw(self) -> Floats:
        return np.minimum(10 * np.log10(self.table_w) + self.correction_db + self.bonus_db, 10 * np.log10(self.cap_w))


def erp_limit(
    effective_height_m: Floats, correction_db: Floats, frequency_mhz: float, *, digital: bool, priority: bool
) -> ErpLimit | None:
    """§ 11, for a base station."""
    table = _TABLES["erp"]
    curve = _entry(table["curves"], frequency_mhz)
    if not curve:
        return None
    return ErpLimit(
        table_w=np.interp(effective_height_m, curve["height_m"], curve["erp_w"]),
        correction_db=correction_db,
        bonus_db=table["digital_db"] if digital else table["priority_db"] * priority,
        cap_w=table["digital_cap_w"] if digital else curve["analogue_cap_w"],
    )


def max_mobile_erp_w(frequency_mhz: float, height_m: float) -> float | None:
    """§ 12."""
    table = _TABLES["mobile"]
    erp_w = _entry(table["limits"], frequency_mhz).get("erp_w")
    return table["elevated_erp_w"] if erp_w and height_m > table["elevated_above_m"] else erp_w
