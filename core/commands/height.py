"""The table command `height`. Its columns are released."""

from ..height import compute_height
from ..scenario.height import DirectionCase
from .command import SITE_COLUMNS, Command, Result, same

HEIGHT = Command(
    "height",
    DirectionCase,
    {name: f"tx.{name}" for name in [*SITE_COLUMNS, "gain_dbd", "loss_db"]}
    | {"azimuth_deg": "direction_deg"}
    | same("distance_km", "frequency_mhz", "power_w", "digital", "priority"),
    compute_height,
    [
        Result("ground_m", "Seehöhe (m)", "ground.used_m"),
        Result("mean_terrain_m", "Mittlere Geländehöhe (m)"),
        Result("effective_height_m", "Wirksame Höhe (m)", main=True),
        Result("roughness_m", "Rauigkeit Δh (m)"),
        Result("roughness_correction_db", "Δh-Korrektur (dB)"),
        Result("max_erp_dbw", "Zulässige E.R.P. (dBW)", main=True),
        Result("limit_margin_db", "Reserve zu § 11 (dB)", "margin_db", main=True),
    ],
    needs_terrain=True,
)
