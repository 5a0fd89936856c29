"""The table command `field`: one path by the HCM method."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..antenna.pattern import antenna_warnings
from ..errors import InputError
from ..hcm import HcmEnd, HcmPath, compute_path
from ..scenario.hcm import FieldCase, HcmSite, HcmTransmitter
from ..terrain import Terrain
from ..terrain.profiles import model_height_m, site_ground
from ..units import power_to_db
from .command import ANTENNA_COLUMNS, SITE_COLUMNS, Command, Result, same


class PathRow(NamedTuple):
    path: HcmPath
    erp_w: float
    warnings: Sequence[str]

    @property
    def distance_m(self) -> float:
        return 1000 * self.path.distance_km

    @property
    def tx_effective_height_m(self) -> float | None:
        return self.path.from_tx.effective_height_m if self.path.distance_km >= 1 else None

    @property
    def field_dbuv_m(self) -> float:
        return self.path.field_dbuv_m + power_to_db(self.erp_w)


def site_warnings(site: HcmSite, terrain: Terrain, role: str, frequency_mhz: float) -> list[str]:
    warnings = antenna_warnings(site, frequency_mhz) if isinstance(site, HcmTransmitter) else []
    if isinstance(site, HcmTransmitter) and site.azimuth_deg is None and HcmEnd.of(site).antenna:
        warnings.append(f"{role}: Ohne Azimut zeigt die Antenne nach Norden. Bitte die Hauptstrahlrichtung angeben.")
    if site.ground_m is not None and site.radius_km:
        warnings.append(f"{role}: Für Mobilstationen gilt die Seehöhe des Geländemodells, nicht die angegebene.")
    elif site.ground_m is not None and not math.isnan(model_m := model_height_m(terrain, site.point)):
        warnings += site_ground(site.point, site.ground_m, model_m, role).warnings(role)
    return warnings


def _field(case: FieldCase, terrain: Terrain) -> PathRow:
    if case.to_line and case.rx.radius_km:
        raise InputError("Ein Empfänger auf einer Linie hat keinen Radius. Bitte rx_radius_km oder to_line leeren.")
    tx, rx = (HcmEnd.of(site, site.radius_km) for site in (case.tx, case.rx))
    path = compute_path(terrain, tx, rx, case.frequency_mhz, case.time_pct, to_line=case.to_line)
    roles = (case.tx, "Sender"), (case.rx, "Empfänger")
    return PathRow(
        path, case.erp_w, [w for site, role in roles for w in site_warnings(site, terrain, role, case.frequency_mhz)]
    )


PATH_RESULTS = [
    Result("distance_m", "Entfernung (m)"),
    Result("pattern_loss_db", "Diagrammdämpfung (dB)", "path.pattern_loss_db"),
    Result("tx_effective_height_m", "Wirksame Höhe des Senders (m)"),
    Result("tx_clearance_deg", "Freiwinkel des Senders (°)", "path.from_tx.clearance_deg"),
    Result("roughness_m", "Rauigkeit Δh (m)", "path.roughness_m"),
    Result("free_space", "Freiraum", "path.free_space"),
    Result("field_dbuv_m", "Feldstärke (dBµV/m)", main=True),
]
FIELD = Command(
    "field",
    FieldCase,
    {f"tx_{name}": f"tx.{name}" for name in [*SITE_COLUMNS, "radius_km", *ANTENNA_COLUMNS]}
    | {f"rx_{name}": f"rx.{name}" for name in [*SITE_COLUMNS, "radius_km"]}
    | same("frequency_mhz", "erp_w", "time_pct", "to_line"),
    _field,
    PATH_RESULTS,
    needs_terrain=True,
)
