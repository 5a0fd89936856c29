"""P.1812 for the path to every sample of many radials: what the compiled kernels are given."""

from dataclasses import replace

import numpy as np

from ..methods import kathrein, p1812
from ..methods.p1812 import Conditions
from ..methods.p1812_diffraction import surface_admittance
from ..units import FloatArray
from .paths import Paths
from .radial import distances_m

_FREE_SPACE_EXCESS_DB = 199.36 - 92.4 - float(kathrein.free_space_dbuv_m(30, 1.0))
"""Maps count from Kathrein's free-space field, whose constant is rounded differently."""


def _by_distance(d: FloatArray, lat: float, given: Conditions) -> FloatArray:
    """The table of `combine`. The site's latitude stands for that of each path's middle: β_0 is off by 5 % at most."""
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


def _rare_radius_km(given: Conditions) -> float:
    return p1812.RARE_EARTH_RADIUS_KM if given.time_pct < 50 else 0.0


def _constants(given: Conditions) -> FloatArray:
    f = given.frequency_ghz
    by_frequency = f, surface_admittance(1, f, given.vertical), p1812.duct_frequency_db(f)
    return np.array([given.earth_radius_km, _rare_radius_km(given), *by_frequency, given.time_pct], np.float32)


class P1812Radials:
    """For the samples from `first` on, which is 0 or at least 2. Several time percentages share one survey."""

    def __init__(self, paths: Paths, times_pct: tuple[float, ...] = (), first: int = 0) -> None:
        given = paths.options
        assert isinstance(given, Conditions)
        each = [replace(given, time_pct=time_pct) for time_pct in times_pct] or [given]
        tx_height_m = max(float(paths.height_m), p1812.MIN_HEIGHT_M)
        distances_km = distances_m(paths.samples)[first:] / 1000
        self._given, self._first, self._rx_height_m = given, first, float(paths.rx_height_m)
        self._heights_m = paths.antenna_m - paths.height_m + tx_height_m, tx_height_m, self._rx_height_m
        self._radii_km = given.earth_radius_km, max(map(_rare_radius_km, each))
        self._tables = [(_by_distance(distances_km, paths.site.lat, one), _constants(one)) for one in each]

    def losses(self, ground_m: FloatArray, cover_m: FloatArray | None) -> tuple[FloatArray, FloatArray]:
        """The loss over free space by time percentage, radial and sample, and the slope of view."""
        from . import p1812_geometry as geometry
        from .p1812_losses import combine

        given, first, (radials, samples) = self._given, self._first, ground_m.shape
        if cover_m is None:
            cover_m = np.full((1 if given.clutter_m else 0, samples), given.clutter_m, np.float32)
        varies = len(cover_m) > 0 and given.location_pct != 50
        sigmas_db = given.sigma_db(self._rx_height_m, cover_m[:, first:] if varies else np.zeros((1, samples - first)))
        locations_db = given.location_db(sigmas_db).astype(np.float32, order="C")
        found = np.empty((radials, geometry.QUANTITIES, samples - first), np.float32)
        loss_db = np.empty((len(self._tables), radials, samples - first), np.float32)
        geometry.survey(ground_m, cover_m, first, *self._heights_m, *self._radii_km, found)
        for (table, constants), at_time_db in zip(self._tables, loss_db, strict=True):
            combine(found, first, table, constants, locations_db, at_time_db)
        loss_db -= _FREE_SPACE_EXCESS_DB
        return loss_db, found[:, geometry.TX_SLOPE]
