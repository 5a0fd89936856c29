"""The table command `p1812`."""

from typing import NamedTuple

import numpy as np

from ..methods.p1812 import Losses
from ..propagation.p1812 import FREE_SPACE_NEARBY, input_warnings, path_cover_warnings, predict_between
from ..scenario import P1812Case
from ..scenario.p1812 import P1812Options
from ..terrain import Terrain
from ..terrain.cover_sources import with_cover_file
from ..terrain.profiles import model_height_m, site_ground
from ..units import power_to_db
from .command import SITE_COLUMNS, Command, Result, same


class _Prediction(NamedTuple):
    losses: Losses
    distance_m: float
    field_dbuv_m: float
    diffraction_loss_db: float | None
    troposcatter_loss_db: float | None
    ducting_loss_db: float | None
    warnings: list[str]


def _predict(case: P1812Case, terrain: Terrain) -> _Prediction:
    terrain = with_cover_file(terrain, case.cover_file) if case.cover_file else terrain
    losses = predict_between(case.tx, case.rx, terrain, case.conditions(case.frequency_mhz, case.time_pct))
    cover_m = None if losses.cover_m is None else float(np.nan_to_num(losses.cover_m[-1]))
    warnings = input_warnings(losses.conditions, case.tx.height_m, case.rx.height_m, cover_m)
    warnings += [*path_cover_warnings(losses), *terrain.warnings]
    for role, site in (("Sender", case.tx), ("Empfänger", case.rx)):
        ground = site_ground(site.point, site.ground_m, model_height_m(terrain, site.point), role)
        warnings += ground.warnings(role, site.height_m)
    figures = losses, 1000 * losses.path.distance_km, losses.field_dbuv_m(power_to_db(case.erp_w))
    if losses.too_short:
        return _Prediction(*figures, None, None, None, [*warnings, FREE_SPACE_NEARBY.value])
    return _Prediction(*figures, losses.diffraction_db, losses.troposcatter_db, losses.ducting.loss_db, warnings)


P1812 = Command(
    "p1812",
    P1812Case,
    {f"{end}_{name}": f"{end}.{name}" for end in ("tx", "rx") for name in SITE_COLUMNS}
    | same("frequency_mhz", "erp_w", "time_pct", *P1812Options.model_fields, "cover_file"),
    _predict,
    [
        Result("distance_m", "Entfernung (m)"),
        Result("line_of_sight", "Sichtverbindung", "losses.horizons.line_of_sight"),
        Result("free_space_loss_db", "Freiraumdämpfung (dB)", "losses.free_space_db"),
        Result("diffraction_loss_db", "Beugungsdämpfung (dB)"),
        Result("troposcatter_loss_db", "Dämpfung bei Streuung (dB)"),
        Result("ducting_loss_db", "Dämpfung bei Überreichweite (dB)"),
        Result("basic_loss_db", "Grundübertragungsdämpfung (dB)", "losses.basic_db", main=True),
        Result("field_dbuv_m", "Feldstärke (dBµV/m)", main=True),
    ],
    needs_terrain=True,
)
