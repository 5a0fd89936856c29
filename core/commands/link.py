"""The table command `link`. Its columns are released."""

from ..link import compute_link
from ..link.result import ROLES
from ..scenario import LinkScenario
from .command import ANTENNA_COLUMNS, SITE_COLUMNS, Command, Result, same

LINK = Command(
    "link",
    LinkScenario,
    {
        f"{end}_{name}": f"{end}.{name}"
        for end in ROLES
        for name in [*SITE_COLUMNS, "gain_dbd", "loss_db", *ANTENNA_COLUMNS]
    }
    | same("frequency_mhz", "power_w", "priority", "tangents"),
    compute_link,
    [
        Result("distance_m", "Funkfeldlänge (m)"),
        Result("azimuth_deg", "Richtung zum Empfänger (°)", "path.azimuth_deg"),
        Result("tx_path_elevation_deg", "Abstrahlwinkel (°)", "tx.path_elevation_deg"),
        Result("rx_path_elevation_deg", "Einfallswinkel (°)", "rx.path_elevation_deg"),
        Result("fresnel_free", "Fresnelzone frei"),
        Result("diffraction_loss_db", "Beugungsdämpfung (dB)"),
        Result("system_loss_db", "Systemdämpfung (dB)", main=True),
        Result("max_power_w", "Zulässige Leistung (W)", main=True),
        Result("limit_margin_db", "Reserve zu § 10 (dB)", main=True),
    ],
    needs_terrain=True,
)
