"""The table command `broadcast`. Its columns are released."""

from ..broadcast import compute_broadcast
from ..scenario import BroadcastCase
from .command import Command, Result, same

BROADCAST = Command(
    "broadcast",
    BroadcastCase,
    same("service", "area", "power_w", "gain_dbd", "loss_db", "height_m", "distance_km", "rx_height_m"),
    lambda case, _: compute_broadcast(case),
    [
        Result("free_space_dbuv_m", "Freiraumfeldstärke (dBµV/m)"),
        Result("extra_loss_db", "Zusatzdämpfung (dB)"),
        Result("field_dbuv_m", "Feldstärke (dBµV/m)", main=True),
        Result("margin_db", "Reserve (dB)", main=True),
        Result("required_erp_dbkw", "Nötige E.R.P. (dBkW)", main=True),
        Result("required_gain_dbd", "Nötiger Gewinn (dBd)"),
        Result("horizon_km", "Radiohorizont (km)"),
    ],
)
