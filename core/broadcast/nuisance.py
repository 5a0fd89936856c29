"""What interferers add to the field that a receiver needs: on single paths, and in a map's cells."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..antenna.pattern import pattern_loss_db
from ..cache import bounded_cache
from ..coverage.cells import Cells, fields_in
from ..coverage.radials import Progress
from ..errors import UnknownTerrainError
from ..geodesy import course, destination
from ..methods import bs412, kathrein
from ..methods.p1812 import Losses
from ..propagation.p1812 import predict_between
from ..scenario import CoverageCase, Site
from ..terrain import Terrain
from ..units import FloatArray, power_to_db
from .interferers import Interferer

NUISANCE_CACHE_MB = 192
_BESIDE_MAST_M = 10
_NEPERS_PER_DB = float(np.log(10) / 10)


def as_power(level_dbuv_m: FloatArray) -> FloatArray:
    return np.exp(level_dbuv_m * _NEPERS_PER_DB)


class Nuisance(NamedTuple):
    """At several spots: the power sum of the known nuisance fields, and that of the others in free space.

    `strongest` is the index of the greatest known one, or −1.
    """

    known: FloatArray
    unknown: FloatArray
    greatest_dbuv_m: FloatArray
    strongest: np.ndarray

    @classmethod
    def none(cls, count: int) -> "Nuisance":
        zeros = np.zeros(count, np.float32)
        return cls(zeros, zeros, np.full(count, -np.inf, np.float32), np.full(count, -1, np.int32))

    def plus(self, index: int, level_dbuv_m: FloatArray, bound_dbuv_m: FloatArray | None) -> "Nuisance":
        """With one more interferer, whose level is NaN over unknown ground. The bound is needed only then."""
        missing, unknown = np.isnan(level_dbuv_m), self.unknown
        if bound_dbuv_m is not None:
            unknown = unknown + np.where(missing, as_power(bound_dbuv_m), 0)
        known = self.known + np.where(missing, 0, as_power(level_dbuv_m))
        strongest = np.where(level_dbuv_m > self.greatest_dbuv_m, np.int32(index), self.strongest)
        return Nuisance(known, unknown, np.fmax(self.greatest_dbuv_m, level_dbuv_m), strongest)

    def at(self, spots: np.ndarray | slice) -> "Nuisance":
        return Nuisance(*(part[spots] for part in self))


class NuisancePath(NamedTuple):
    """One interferer at one point. Without `losses` the ground is unknown, and the fields are those of free space.

    `losses`, `pattern_db`, `fields_dbuv_m` and `ratios_db` have one value for each of BS.412's two shares of time.
    """

    interferer: Interferer
    distance_km: float
    offset_khz: float
    losses: tuple[Losses, ...]
    pattern_db: tuple[float, ...]
    fields_dbuv_m: FloatArray
    ratios_db: FloatArray

    @property
    def level_dbuv_m(self) -> float:
        return float(bs412.nuisance_dbuv_m(self.fields_dbuv_m, self.ratios_db))


@bounded_cache(16, lambda found: sum(4 * losses.path.x_km.nbytes + 2000 for losses in found))
def _predicted(terrain: Terrain, case: CoverageCase, rx: Site) -> tuple[Losses, ...]:
    if course(case.point, rx.point).distance_m < 1:
        rx = rx.replace(**destination(case.point, 0, _BESIDE_MAST_M)._asdict())
    try:
        return tuple(
            predict_between(case, rx, terrain, case.conditions(case.frequency_mhz, p)) for p in bs412.TIMES_PCT
        )
    except UnknownTerrainError:
        return ()


def nuisance_path(interferer: Interferer, rx: Site, terrain: Terrain, service: str, wanted_mhz: float) -> NuisancePath:
    case, erp_dbw = interferer.case, power_to_db(interferer.erp_w)
    way, predicted = course(case.point, rx.point), _predicted(terrain, case, rx)
    distance_km = max(way.distance_m, _BESIDE_MAST_M) / 1000
    pattern_db = tuple(
        pattern_loss_db(case, way.azimuth_deg, float(np.degrees(losses.horizons.tx_mrad / 1000)))
        for losses in predicted
    )
    fields_dbuv_m = [losses.field_dbuv_m(erp_dbw) - db for losses, db in zip(predicted, pattern_db, strict=True)]
    fields = np.array(fields_dbuv_m or [float(kathrein.free_space_dbuv_m(erp_dbw, distance_km))] * 2)
    offset_khz = float(bs412.offset_khz(case.frequency_mhz, wanted_mhz))
    ratios_db = bs412.ratios_db(service, offset_khz)
    return NuisancePath(interferer, distance_km, offset_khz, predicted, pattern_db, fields, ratios_db)


def sum_of_paths(paths: Iterable[tuple[int, NuisancePath]]) -> Nuisance:
    """At one spot, from paths with their interferers' indices."""
    total = Nuisance.none(1)
    for index, path in paths:
        level = np.array([path.level_dbuv_m])
        total = total.plus(index, level, None) if path.losses else total.plus(index, np.array([np.nan]), level)
    return total


def _added(
    total: Nuisance, index: int, interferer: Interferer, terrain: Terrain, cells: Cells, tuning: tuple[str, float]
) -> Nuisance:
    (service, wanted_mhz), case = tuning, interferer.case
    ratios_db = bs412.ratios_db(service, bs412.offset_khz(case.frequency_mhz, wanted_mhz))
    raised_db = (ratios_db + power_to_db(interferer.erp_w)).astype(np.float32)
    level_dbuv_m = bs412.nuisance_dbuv_m(fields_in(cells, case, terrain, bs412.TIMES_PCT), raised_db)
    if not np.isnan(level_dbuv_m).any():
        return total.plus(index, level_dbuv_m, None)
    return total.plus(index, level_dbuv_m, kathrein.free_space_dbuv_m(raised_db.max(), cells.seen_from(case.point)[0]))


@bounded_cache(NUISANCE_CACHE_MB, lambda total: sum(part.nbytes for part in total))
def _of_others(
    terrain: Terrain,
    others: tuple[tuple[int, Interferer], ...],
    cells: Cells,
    tuning: tuple[str, float],
    progress: Progress,
) -> Nuisance:
    total = Nuisance.none(len(cells))
    for done, (index, interferer) in enumerate(others, start=1):
        total = _added(total, index, interferer, terrain, cells, tuning)
        progress.report(done / len(others))
    return total


def sum_in_cells(
    counted: Sequence[tuple[int, Interferer]],
    terrain: Terrain,
    cells: Cells,
    tuning: tuple[str, float],
    progress: Progress,
) -> Nuisance:
    """`tuning` is the service and the wanted frequency. No own transmitter's power is part of a cache's key."""
    total = _of_others(terrain, tuple(pair for pair in counted if pair[1].own is None), cells, tuning, progress)
    for index, interferer in counted:
        if interferer.own is not None:
            total = _added(total, index, interferer, terrain, cells, tuning)
    return total
