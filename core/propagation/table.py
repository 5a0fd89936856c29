"""Kathrein's table with the effective height of each path."""

from functools import lru_cache

import numpy as np

from ..explanation import Reading
from ..methods import kathrein
from ..scenario import CoverageCase
from ..scenario.p1812 import CURVE_FREQUENCY
from ..units import FloatArray
from . import radial
from .base import Model, RadialLosses
from .fan import PathFan
from .height_steps import SHORT_PATH
from .paths import Path, Paths

TABLE_INTERPOLATION = Reading(
    "Kathreins Tabelle wird linear in der Entfernung und im Logarithmus der Höhe interpoliert. "
    "Unter 10 km, unter 50 m und über 1000 m gilt ihr Randwert."
)
TABLE_HEIGHT = Reading("Im Gelände ist die Höhe der Tabelle die wirksame Höhe der jeweiligen Richtung (BFV Anlage 3).")


def receiver_height_warnings(rx_height_m: float) -> list[str]:
    if rx_height_m == 10:
        return []
    return ["Kathreins Tabelle hängt nicht von der Empfangshöhe ab. Für andere Höhen als 10 m bitte P.1812 verwenden."]


@lru_cache(maxsize=2)
def _table_db(band_loss_db: float, samples: int) -> FloatArray:
    return (kathrein.table_loss_db(radial.distances_m(samples) / 1000, radial.HEIGHTS_M) + band_loss_db).astype(
        np.float32
    )


class TableModel(Model):
    note = (
        "Kathreins Tabelle mit der wirksamen Höhe je Richtung. Ein Überschlag für offenes Land: Sie sieht keinen Berg "
        "und nennt auch abgeschattete Täler versorgt."
    )
    range_km = kathrein.MAX_DISTANCE_KM
    map_readings = TABLE_INTERPOLATION, TABLE_HEIGHT, SHORT_PATH

    def covers(self, case: CoverageCase) -> bool:
        return case.frequency_mhz <= CURVE_FREQUENCY.high

    def field_dbuv_m(self, path: Path) -> float | None:
        if path.distance_km > self.range_km or not self.covers(path.case):
            return None
        loss_db = float(kathrein.table_loss_db(path.distance_km, path.radial.effective_height_m))
        return (
            path.free_space_dbuv_m - path.pattern_loss_db() - (loss_db + kathrein.band_loss_db(path.case.frequency_mhz))
        )

    def fields_dbuv_m(self, fan: PathFan) -> FloatArray:
        loss_db = kathrein.table_loss_db(fan.distance_km, fan.effective_height_m)
        loss_db += kathrein.band_loss_db(fan.case.frequency_mhz) + fan.pattern_loss_db()
        reached = (fan.distance_km <= kathrein.MAX_DISTANCE_KM) & self.covers(fan.case)
        return np.where(reached, fan.free_space_dbuv_m - loss_db, np.nan)

    def along_radials(self, paths: Paths) -> RadialLosses:
        table_db = _table_db(kathrein.band_loss_db(paths.frequency_mhz), paths.samples)
        return lambda ground_m, cover_m=None: radial.by_effective_height(paths, table_db, ground_m)

    def doubtful(self, effective_heights_m: FloatArray) -> np.ndarray:
        return kathrein.outside_table(effective_heights_m)

    def map_warnings(self, case: CoverageCase, effective_heights_m: FloatArray, role: str) -> list[str]:
        found = receiver_height_warnings(case.rx_height_m)
        if share := self.doubtful(effective_heights_m).mean():
            found.append(
                f"{role}: In {max(1, round(100 * share))} % der Richtungen liegt die wirksame Höhe außerhalb der "
                "Tabelle (50 bis 1000 m); dort gilt ihr Randwert. Verlässlicher ist das Modell P.1812."
            )
        return found


MODEL = TableModel
