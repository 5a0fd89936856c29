"""The field-strength curves for one case."""

from .methods.p1546 import MAX_HEIGHT_M, field_dbuv_m
from .scenario import CurvesCase
from .units import power_to_db


def compute_curves(case: CurvesCase) -> float:
    """The field strength in dBµV/m."""
    return float(
        field_dbuv_m(
            case.frequency_mhz,
            case.distance_km,
            case.effective_height_m,
            power_to_db(case.erp_w),
            time_pct=case.time_pct,
            rx_height_m=case.rx_height_m,
            roughness_m=case.roughness_m,
        )
    )


def curve_warnings(distance_km: float, effective_height_m: float) -> list[str]:
    found = []
    if distance_km < 1:
        found.append("Die Kurven beginnen bei 1 km; darunter gilt die Freiraumfeldstärke als Obergrenze.")
    if effective_height_m > MAX_HEIGHT_M:
        found.append("Die Kurven reichen bis 3000 m wirksame Höhe; es gilt dieser Wert.")
    return found
