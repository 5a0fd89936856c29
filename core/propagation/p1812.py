"""ITU-R P.1812 on one path, and as a model for maps."""

from functools import lru_cache

import numpy as np

from ..explanation.readings import Reading
from ..explanation.steps import Step
from ..geodesy import destination
from ..methods import p1812
from ..methods.p1812 import Conditions, Losses
from ..scenario import CoverageCase, Site
from ..terrain import Terrain, profiles
from ..text.numbers import brief
from ..units import FloatArray
from .base import CONDITIONS, Model, RadialLosses
from .fan import PathFan
from .p1812_fan import predict_fan
from .p1812_radials import P1812Radials
from .p1812_steps import field_step, loss_steps
from .paths import Path, Paths, cover_along, ground_between

NO_COVER = Reading("P.1812 rechnet ohne Bewuchs und Bebauung, solange keine Höhe dafür angegeben ist.")
RASTER_COVER = Reading(
    "Bewuchs und Bebauung stammen an jedem Punkt aus der Zelle des Rasters; eine Zelle ohne Daten zählt als 0 m. In "
    "ESA WorldCover sind Bäume und bebautes Land 15 m hoch, alles andere 0 m."
)
AUSTRIAN_CLIMATE = Reading("Ohne andere Angabe gelten in P.1812 die Brechwerte für Österreich: ΔN = 38 und N₀ = 324.")
FREE_SPACE_NEARBY = Reading("P.1812 beginnt bei 250 m; darunter gilt die Freiraumdämpfung.")


def predict_along(
    x_m: FloatArray, ground_m: FloatArray, tx_height_m: float, rx_height_m: float, mid_lat: float, given: Conditions
) -> Losses:
    """On a profile of known bare heights. It is brought to P.1812's own steps, linear between its points."""
    even_m = np.linspace(0, x_m[-1], p1812.step_count(x_m[-1]) + 1)
    return p1812.predict(even_m / 1000, np.interp(even_m, x_m, ground_m), tx_height_m, rx_height_m, mid_lat, given)


def predict_between(tx: Site, rx: Site, terrain: Terrain, given: Conditions) -> Losses:
    """With the terrain's cover, if it has one. Raises UnknownTerrainError if the path meets unknown ground."""
    profile = ground_between(tx, rx.point, rx.ground_m, terrain)
    return _predict_on(profile, cover_along(profile, terrain), (tx.height_m, rx.height_m), given)


def _predict_on(
    profile: profiles.Profile, cover_m: FloatArray | None, heights_m: tuple[float, float], given: Conditions
) -> Losses:
    middle = destination(profile.start, profile.azimuth_deg, profile.x_m[-1] / 2)
    return p1812.predict(profile.x_m / 1000, profile.ground_m, *heights_m, middle.lat, given, cover_m)


def input_warnings(
    given: Conditions, tx_height_m: float, rx_height_m: float, cover_m: float | None = None
) -> list[str]:
    """Where an entry does not have the effect that one would expect. `cover_m` is a raster's, at the receiver."""
    found = []
    if given.location_pct != 50 and given.location_sigma_db is None and not given.sigma_db(rx_height_m, cover_m):
        found.append(
            f"Die Ortswahrscheinlichkeit von {brief(given.location_pct, '%')} hat keine Wirkung: Ab 10 m über Bewuchs "
            "und Bebauung rechnet P.1812 ohne Ortsstreuung. Bitte eine angeben, für digitalen Rundfunk 5,5 dB."
        )
    if min(tx_height_m, rx_height_m) < p1812.MIN_HEIGHT_M:
        found.append("P.1812 gilt ab 1 m über Grund; die niedrigere Antenne ist mit 1 m gerechnet.")
    return found


def cover_warnings(given: Conditions, missing_share: float, where: str) -> list[str]:
    """Where a raster of ground cover is in use. `where` completes "… der Punkte"."""
    found = []
    if missing_share:
        found.append(
            f"Das Raster für Bewuchs und Bebauung hat für {max(1, round(100 * missing_share))} % der Punkte {where} "
            "keine Daten. Dort ist mit 0 m gerechnet; die Feldstärke kann zu hoch sein."
        )
    if given.clutter_m:
        found.append(
            f"Bewuchs und Bebauung stammen aus dem Raster; die eingegebenen {brief(given.clutter_m, 'm')} haben keine "
            "Wirkung."
        )
    return found


def path_cover_warnings(losses: Losses) -> list[str]:
    if losses.cover_m is None or losses.too_short:
        return []
    return cover_warnings(losses.conditions, float(np.isnan(losses.cover_m[1:]).mean()), "der Strecke")


def loss_readings(losses: Losses) -> list[Reading]:
    if losses.too_short:
        return [FREE_SPACE_NEARBY]
    given = losses.conditions
    used = {
        NO_COVER: losses.cover_m is None and not given.clutter_m,
        RASTER_COVER: losses.cover_m is not None,
        AUSTRIAN_CLIMATE: given.delta_n == p1812.AUSTRIA_DELTA_N or given.n0 == p1812.AUSTRIA_N0,
    }
    return [reading for reading, in_use in used.items() if in_use]


@lru_cache(maxsize=8)
def losses_on(path: Path) -> Losses:
    """The prediction behind the model's field, for its Rechenweg and its drawing."""
    case = path.case
    given = case.conditions(case.frequency_mhz, case.time_pct)
    return _predict_on(path.even, path.cover_m, (case.height_m, case.rx_height_m), given)


def _pattern_loss_db(path: Path) -> float:
    return path.pattern_loss_db(float(np.degrees(losses_on(path).horizons.tx_mrad / 1000)))


class P1812Model(Model):
    note = (
        "ITU-R P.1812: Beugung an allen Bergen, Streuung und Überreichweiten. Das verlässlichste der Modelle: im "
        "Mittel 0 bis 3 dB über Messungen, am einzelnen Ort aber um 7 bis 15 dB unsicher. Sieht keine Reflexionen."
    )
    map_readings = NO_COVER, AUSTRIAN_CLIMATE, FREE_SPACE_NEARBY
    sees_shadows = sees_cover = True
    heeds = CONDITIONS

    def options(self, case: CoverageCase) -> Conditions:
        return case.conditions(case.frequency_mhz, case.time_pct)

    def field_dbuv_m(self, path: Path) -> float:
        return losses_on(path).field_dbuv_m(path.erp_dbw) - _pattern_loss_db(path)

    def fields_dbuv_m(self, fan: PathFan) -> FloatArray:
        erp_dbw, predicted = fan.erp_dbw, predict_fan(fan, self.options(fan.case))
        fields, mrad = np.array([(losses.field_dbuv_m(erp_dbw), losses.horizons.tx_mrad) for losses in predicted]).T
        return fields - fan.pattern_loss_db(np.degrees(mrad / 1000))

    def along_radials(self, paths: Paths) -> RadialLosses:
        radials = P1812Radials(paths)

        def losses(ground_m: FloatArray, cover_m: FloatArray | None = None) -> tuple[FloatArray, FloatArray]:
            loss_db, slope = radials.losses(ground_m, cover_m)
            return loss_db[0], slope

        return losses

    def steps(self, path: Path) -> list[Step]:
        return [*loss_steps(losses_on(path)), field_step(losses_on(path), path.erp_dbw, _pattern_loss_db(path))]

    def readings(self, path: Path) -> list[Reading]:
        return loss_readings(losses_on(path))

    def map_warnings(self, case: CoverageCase, effective_heights_m: FloatArray, role: str) -> list[str]:
        return input_warnings(self.options(case), case.height_m, case.rx_height_m)


MODEL = P1812Model
