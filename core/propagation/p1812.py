"""ITU-R P.1812 on one path, and as a model for maps."""

from functools import lru_cache

import numpy as np

from ..explanation.readings import Reading
from ..explanation.steps import Step
from ..geodesy import destination
from ..methods import kathrein, p1812
from ..methods.p1812 import Conditions, Losses
from ..methods.p1812_diffraction import surface_admittance
from ..scenario import CoverageCase, Site
from ..terrain import Terrain, profiles
from ..text.numbers import brief
from ..units import FloatArray
from .base import CONDITIONS, Model, RadialLosses
from .fan import PathFan
from .p1812_fan import predict_fan
from .p1812_steps import field_step, loss_steps
from .paths import Path, Paths, ground_between
from .radial import distances_m

NO_COVER = Reading("P.1812 rechnet ohne Bewuchs und Bebauung, solange keine Höhe dafür angegeben ist.")
AUSTRIAN_CLIMATE = Reading("Ohne andere Angabe gelten in P.1812 die Brechwerte für Österreich: ΔN = 38 und N₀ = 324.")
FREE_SPACE_NEARBY = Reading("P.1812 beginnt bei 250 m; darunter gilt die Freiraumdämpfung.")


def predict_along(
    x_m: FloatArray, ground_m: FloatArray, tx_height_m: float, rx_height_m: float, mid_lat: float, given: Conditions
) -> Losses:
    """On a profile of known bare heights. It is brought to P.1812's own steps, linear between its points."""
    even_m = np.linspace(0, x_m[-1], p1812.step_count(x_m[-1]) + 1)
    return p1812.predict(even_m / 1000, np.interp(even_m, x_m, ground_m), tx_height_m, rx_height_m, mid_lat, given)


def predict_between(tx: Site, rx: Site, terrain: Terrain, given: Conditions) -> Losses:
    """Raises UnknownTerrainError if the path meets unknown ground."""
    profile = ground_between(tx, rx.point, rx.ground_m, terrain)
    return _predict_on(profile, tx.height_m, rx.height_m, given)


def _predict_on(profile: profiles.Profile, tx_height_m: float, rx_height_m: float, given: Conditions) -> Losses:
    middle = destination(profile.start, profile.azimuth_deg, profile.x_m[-1] / 2)
    return p1812.predict(profile.x_m / 1000, profile.ground_m, tx_height_m, rx_height_m, middle.lat, given)


def input_warnings(given: Conditions, tx_height_m: float, rx_height_m: float) -> list[str]:
    """Where an entry does not have the effect that one would expect."""
    found = []
    if given.location_pct != 50 and given.location_sigma_db is None and not given.sigma_db(rx_height_m):
        found.append(
            f"Die Ortswahrscheinlichkeit von {brief(given.location_pct, '%')} hat keine Wirkung: Ab 10 m über Bewuchs "
            "und Bebauung rechnet P.1812 ohne Ortsstreuung. Bitte eine angeben, für digitalen Rundfunk 5,5 dB."
        )
    if min(tx_height_m, rx_height_m) < p1812.MIN_HEIGHT_M:
        found.append("P.1812 gilt ab 1 m über Grund; die niedrigere Antenne ist mit 1 m gerechnet.")
    return found


def loss_readings(losses: Losses) -> list[Reading]:
    if losses.too_short:
        return [FREE_SPACE_NEARBY]
    given = losses.conditions
    used = {
        NO_COVER: not given.clutter_m,
        AUSTRIAN_CLIMATE: given.delta_n == p1812.AUSTRIA_DELTA_N or given.n0 == p1812.AUSTRIA_N0,
    }
    return [reading for reading, in_use in used.items() if in_use]


@lru_cache(maxsize=8)
def losses_on(path: Path) -> Losses:
    """The prediction behind the model's field, for its Rechenweg and its drawing."""
    case = path.case
    return _predict_on(path.even, case.height_m, case.rx_height_m, case.conditions(case.frequency_mhz, case.time_pct))


def _pattern_loss_db(path: Path) -> float:
    return path.pattern_loss_db(float(np.degrees(losses_on(path).horizons.tx_mrad / 1000)))


def _by_distance(d: FloatArray, lat: float, given: Conditions) -> FloatArray:
    """The table of `combine`. The site's latitude stands for that of each path's middle: β_0 is off by 3 % at most."""
    anomalous_pct = p1812.anomalous_pct(d, lat)
    return np.stack(
        [
            np.log10(anomalous_pct),
            p1812.duct_exponent(d),
            d**1.13,
            p1812.time_weight(given.time_pct, anomalous_pct),
            p1812.short_weight(d),
            p1812.free_space_db(d, 0, given.frequency_ghz),
            p1812.troposcatter_db(d, 0, given),
        ],
        dtype=np.float32,
    )


_FREE_SPACE_EXCESS_DB = 199.36 - 92.4 - float(kathrein.free_space_dbuv_m(30, 1.0))
"""Maps count from Kathrein's free-space field, whose constant is rounded differently."""


class P1812Model(Model):
    note = (
        "ITU-R P.1812: Beugung an allen Bergen, Streuung und Überreichweiten. Das verlässlichste der Modelle: im "
        "Mittel 0 bis 3 dB über Messungen, am einzelnen Ort aber um 7 bis 15 dB unsicher. Sieht keine Reflexionen."
    )
    map_readings = NO_COVER, AUSTRIAN_CLIMATE, FREE_SPACE_NEARBY
    sees_shadows = True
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
        from . import p1812_geometry as geometry
        from .p1812_losses import combine

        given = paths.options
        assert isinstance(given, Conditions)
        f, tx_height_m = float(given.frequency_ghz), max(float(paths.height_m), p1812.MIN_HEIGHT_M)
        radii_km = given.earth_radius_km, p1812.RARE_EARTH_RADIUS_KM if given.time_pct < 50 else 0.0
        heights_m = paths.antenna_m - paths.height_m + tx_height_m, tx_height_m, float(paths.rx_height_m)
        table = _by_distance(distances_m(paths.samples) / 1000, paths.site.lat, given)
        by_frequency = f, surface_admittance(1, f, given.vertical), p1812.duct_frequency_db(f)
        constants = np.array(
            [*radii_km, *by_frequency, given.time_pct, given.location_db(paths.rx_height_m)], np.float32
        )

        def losses(ground_m: FloatArray) -> tuple[FloatArray, FloatArray]:
            found = np.empty((len(ground_m), geometry.QUANTITIES, ground_m.shape[1]), np.float32)
            loss_db = np.empty_like(ground_m)
            geometry.survey(ground_m, *heights_m, float(given.clutter_m), *radii_km, found)
            combine(found, table, constants, loss_db)
            loss_db -= _FREE_SPACE_EXCESS_DB
            return loss_db, found[:, geometry.TX_SLOPE]

        return losses

    def steps(self, path: Path) -> list[Step]:
        return [*loss_steps(losses_on(path)), field_step(losses_on(path), path.erp_dbw, _pattern_loss_db(path))]

    def readings(self, path: Path) -> list[Reading]:
        return loss_readings(losses_on(path))

    def map_warnings(self, case: CoverageCase, effective_heights_m: FloatArray, role: str) -> list[str]:
        return input_warnings(self.options(case), case.height_m, case.rx_height_m)


MODEL = P1812Model
