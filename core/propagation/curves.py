"""The land curves of ITU-R P.1546-6 with the effective height and roughness of each path."""

from functools import lru_cache

import numpy as np

from ..explanation import Reading, Step, term
from ..methods import kathrein, p1546
from ..methods.anlage3 import CORRECTION_ROUGHNESS_M, Radial, roughness_correction_db
from ..scenario import CoverageCase
from ..scenario.models import CURVE_TIME
from ..scenario.p1812 import CURVE_FREQUENCY
from ..terrain.rasters import LOWEST_M
from ..text.numbers import brief, german
from ..units import FloatArray
from .base import Model, RadialLosses
from .fan import PathFan
from .height_steps import CORRECTION_VALUES, LONG_PATH, SHORT_PATH, radial_readings, roughness_steps
from .paths import Path, Paths
from .radial import HEIGHTS_M, by_effective_height, distances_m

CURVES = Reading(
    "Die Feldstärken stammen aus den Landkurven der ITU-R P.1546-6 mit wirksamer Höhe und Δh nach Anlage 3. "
    "Das ist weder das vollständige Verfahren P.1546 noch HCM (kein Freiwinkel)."
)


_ROUGHNESS_STEP_M = 2
_LEAST_LOSS_DB = float(kathrein.free_space_dbuv_m(30, 1.0) - p1546.max_field_dbuv_m(1.0))


@lru_cache(maxsize=2)
def _tables_db(frequency_mhz: float, rx_height_m: float, time_pct: int, samples: int) -> tuple[FloatArray, FloatArray]:
    """By distance: the loss at each tabulated height, and the correction at each Δh."""
    distances_km = distances_m(samples) / 1000
    field_dbuv_m = p1546.uncorrected_field_dbuv_m(frequency_mhz, distances_km, HEIGHTS_M, time_pct, rx_height_m)
    roughness_m = np.arange(0.0, CORRECTION_ROUGHNESS_M[-1] + _ROUGHNESS_STEP_M, _ROUGHNESS_STEP_M)[:, None]
    return (
        (kathrein.free_space_dbuv_m(30, distances_km) - field_dbuv_m).astype(np.float32),
        roughness_correction_db(roughness_m, distances_km, frequency_mhz).astype(np.float32),
    )


def _sorting_order(ground_m: FloatArray) -> np.ndarray:
    """The indices that sort the heights to 1/64 m. With the index in the low bits it is faster than argsort."""
    index_bits = ground_m.shape[1].bit_length()
    keys = (np.fmax(ground_m - LOWEST_M, 0) * 64).astype(np.uint32) << index_bits
    keys |= np.arange(ground_m.shape[1], dtype=np.uint32)
    keys.sort(axis=1)
    return keys & ((1 << index_bits) - 1)


class CurvesModel(Model):
    note = (
        "Landkurven mit wirksamer Höhe und Δh. Sieht keine einzelne Abschattung: im Hügelland im Mittel 2 dB über "
        "Messungen, am einzelnen Ort um 14 dB unsicher, in Alpentälern viel zu optimistisch."
    )
    map_readings = CURVES, CORRECTION_VALUES, SHORT_PATH, LONG_PATH
    heeds = ("time_pct",)

    def covers(self, case: CoverageCase) -> bool:
        return case.frequency_mhz <= CURVE_FREQUENCY.high and case.time_pct in CURVE_TIME.options

    def options(self, case: CoverageCase) -> int:
        return int(case.time_pct)

    def field_dbuv_m(self, path: Path) -> float | None:
        case, radial = path.case, path.radial
        if not self.covers(case):
            return None
        inputs = case.frequency_mhz, path.distance_km, radial.effective_height_m, path.erp_dbw - path.pattern_loss_db()
        return float(
            p1546.field_dbuv_m(
                *inputs, time_pct=self.options(case), rx_height_m=case.rx_height_m, roughness_m=radial.roughness_m
            )
        )

    def fields_dbuv_m(self, fan: PathFan) -> FloatArray:
        case = fan.case
        if not self.covers(case):
            return np.full_like(fan.distance_km, np.nan)
        inputs = case.frequency_mhz, fan.distance_km, fan.effective_height_m, fan.erp_dbw - fan.pattern_loss_db()
        roughness_m = np.nan_to_num(fan.ground.roughness_m)  # a path without one is too short for any correction
        return p1546.field_dbuv_m(
            *inputs, time_pct=self.options(case), rx_height_m=case.rx_height_m, roughness_m=roughness_m
        )

    def along_radials(self, paths: Paths) -> RadialLosses:
        from . import kernels

        by_height_db, by_roughness_db = _tables_db(paths.frequency_mhz, paths.rx_height_m, paths.options, paths.samples)

        def losses(ground_m: FloatArray, cover_m: FloatArray | None = None) -> tuple[FloatArray, FloatArray]:
            loss_db, slope = by_effective_height(paths, by_height_db, ground_m)
            roughness_m = np.zeros_like(ground_m)
            kernels.running_roughness(ground_m, _sorting_order(ground_m), roughness_m)
            kernels.look_up(by_roughness_db, roughness_m / _ROUGHNESS_STEP_M, loss_db)
            return np.maximum(loss_db, _LEAST_LOSS_DB, out=loss_db), slope

        return losses

    def steps(self, path: Path) -> list[Step]:
        if not self.covers(path.case):
            return []
        case, erp_dbw = path.case, path.erp_dbw - path.pattern_loss_db()
        title = f"Feldstärke bei h_eff = {german(path.radial.effective_height_m, 1, 'm')}"
        terms = curve_terms(path.radial, path.distance_km, erp_dbw, self.options(case), case.rx_height_m)
        field = Step(f"Modell {self.label}", title, *terms, german(self.field_dbuv_m(path), 2, "dBµV/m"))
        return [*roughness_steps(path.radial), field]

    def readings(self, path: Path) -> list[Reading]:
        return [CURVES, *radial_readings(path.radial)]


MODEL = CurvesModel


def curve_terms(radial: Radial, distance_km: float, erp_dbw: float, time_pct: int, rx_m: float) -> tuple[str, str]:
    """Formula and inserted values of a field from the curves."""
    curve = p1546.uncorrected_field_dbuv_m(radial.frequency_mhz, distance_km, radial.effective_height_m, time_pct, rx_m)
    return (
        f"E = min(Kurve({time_pct} %, {brief(rx_m, 'm')}) − K; E_max) + E.R.P./dBkW",
        f"bei {german(distance_km, 1, 'km')}: min({term(float(curve))} − {term(radial.correction_at_db(distance_km))}; "
        f"{term(float(p1546.max_field_dbuv_m(distance_km)))}) + {term(erp_dbw - 30)}",
    )
