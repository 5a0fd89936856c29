"""P.1812 for a fan: what it reads from the profiles is found for all paths at once, the rest as for a single one."""

from collections.abc import Iterator

import numpy as np

from ..methods import p1812
from ..methods.p1812 import Conditions, Losses
from ..methods.p1812_diffraction import Bullington, Diffraction, bullington_of, sphere_db, wavelength_m
from ..methods.p1812_path import Horizons, P1812Section, SmoothEarth
from ..units import FloatArray
from .fan import PathFan


class _Sections:
    """As p1812_path.Section and the functions that read it. Distances are in km."""

    def __init__(self, fan: PathFan, given: Conditions) -> None:
        self.ground, self.given, self.site_m = fan.ground, given, fan.site_m
        self.tx_m = fan.site_m + max(fan.case.height_m, p1812.MIN_HEIGHT_M)
        self.rx_m = fan.ground.end_m + max(fan.case.rx_height_m, p1812.MIN_HEIGHT_M)
        self.d, self.x, self.h = fan.ground.distance_m / 1000, fan.ground.x_m / 1000, fan.ground.heights_m.astype(float)
        self.cover_m = given.clutter_m if fan.ground.cover_m is None else fan.ground.cover_m
        self.back = self.ground.spread(self.d) - self.x
        self.unit_bulge_m = 500 * self.x * self.back
        self.nu_per_m = np.sqrt(self.ground.spread(self.d / wavelength_m(given.frequency_ghz)) / self.unit_bulge_m)
        self.over_flat_m = self.h - self.line_m(self.tx_m, self.rx_m)

    def line_m(self, tx_m: FloatArray | float, rx_m: FloatArray) -> FloatArray:
        return self.ground.spread(rx_m) + self.ground.spread((tx_m - rx_m) / self.d) * self.back

    def tangents(self, over_line_m: FloatArray) -> tuple[FloatArray, FloatArray]:
        return self.ground.greatest(over_line_m / self.x), self.ground.greatest(over_line_m / self.back)

    def horizons(self) -> tuple[list[Horizons], np.ndarray, np.ndarray]:
        """The horizons, and the indices of their points. The steepest point against the line is the highest in view."""
        a, at = self.given.earth_radius_km, self.ground.greatest_at
        over_line_m = self.over_flat_m + self.unit_bulge_m / a
        clear, tightest = self.ground.greatest(over_line_m) <= 0, at(over_line_m * self.nu_per_m, last=True)
        tx_at = np.where(clear, tightest, at(over_line_m / self.x, last=False))
        rx_at = np.where(clear, tightest, at(over_line_m / self.back, last=True))

        def seen_mrad(higher_m: FloatArray, km: FloatArray) -> FloatArray:
            away_km = np.where(clear, self.d, km)
            return 1000 * np.arctan(higher_m / (1000 * away_km) - away_km / (2 * a))

        tx_km, rx_km = self.x[tx_at], self.back[rx_at]
        tx_mrad = seen_mrad(np.where(clear, self.rx_m, self.h[tx_at]) - self.tx_m, tx_km)
        rx_mrad = seen_mrad(np.where(clear, self.tx_m, self.h[rx_at]) - self.rx_m, rx_km)
        indices = map(self.ground.index_on_path, (tx_at, rx_at))
        columns = clear, *indices, tx_mrad, rx_mrad, tx_km, rx_km, 1000 * self.d / a + tx_mrad + rx_mrad
        return list(map(Horizons, *(column.tolist() for column in columns))), tx_at, rx_at

    def smooth_earth(self, tx_at: np.ndarray, rx_at: np.ndarray) -> FloatArray:
        """A row for each field of SmoothEarth."""
        ground, d, site_m, end_m = self.ground, self.d, self.site_m, self.ground.end_m
        step = d / (ground.counts + 1)
        v1 = step * (site_m + end_m + 2 * ground.total(self.h))
        v2 = step * (site_m * step + end_m * (3 * d - step) + 6 * ground.total(self.h * self.x))
        tx_fit_m, rx_fit_m = (2 * v1 * d - v2) / d**2, (v2 - v1 * d) / d**2
        highest_m, (from_tx, from_rx) = ground.greatest(self.over_flat_m), self.tangents(self.over_flat_m)
        lowering = np.divide(highest_m, from_tx + from_rx, out=np.zeros_like(d), where=highest_m > 0)
        tx_base_m, rx_base_m = np.minimum(tx_fit_m, site_m), np.minimum(rx_fit_m, end_m)
        over_base_m = np.append(self.h - self.line_m(tx_base_m, rx_base_m), 0)
        stretches = np.column_stack([np.minimum(tx_at, rx_at), np.maximum(tx_at, rx_at) + 1]).ravel()
        return np.array(
            [
                tx_fit_m,
                rx_fit_m,
                self.tx_m - np.minimum(tx_fit_m - lowering * from_tx, site_m),
                self.rx_m - np.minimum(rx_fit_m - lowering * from_rx, end_m),
                self.tx_m - tx_base_m,
                self.rx_m - rx_base_m,
                np.maximum.reduceat(over_base_m, stretches)[::2],
            ]
        )

    def _bullington(self, over_line_m: FloatArray) -> Iterator[Bullington]:
        columns = self.d, self.ground.greatest(over_line_m * self.nu_per_m), *self.tangents(over_line_m)
        for d, nu, from_tx, from_rx in np.array(columns).T.tolist():
            yield bullington_of(d, self.given.frequency_ghz, nu if nu < 0 else (from_tx, from_rx))

    def diffraction(self, a: float, tx_m: FloatArray, rx_m: FloatArray) -> list[Diffraction]:
        """The diffraction loss for an earth radius and the antennas' heights over the smooth earth."""
        given, bulge_m = self.given, self.unit_bulge_m / a
        terrain = self._bullington(self.over_flat_m + self.cover_m + bulge_m)
        smooth = self._bullington(bulge_m - self.line_m(tx_m, rx_m))
        paths = np.array([self.d, tx_m, rx_m]).T.tolist()
        sphere = (sphere_db(d, tx, rx, a, given.frequency_ghz, given.vertical) for d, tx, rx in paths)
        return [Diffraction(a, *parts) for parts in zip(terrain, smooth, sphere, strict=True)]


def predict_fan(fan: PathFan, given: Conditions) -> Iterator[Losses]:
    """The `path` of each holds its two ends only."""
    sections, ground = _Sections(fan, given), fan.ground
    seen, tx_at, rx_at = sections.horizons()
    earths = sections.smooth_earth(tx_at, rx_at)
    by_radius = [sections.diffraction(a, earths[2], earths[3]) for a in given.earth_radii_km]
    x_km, ends_m = np.outer(sections.d, [0, 1]), np.column_stack(np.broadcast_arrays(fan.site_m, ground.end_m))
    rx_height_m = max(fan.case.rx_height_m, p1812.MIN_HEIGHT_M)
    sigmas_db = np.broadcast_to(given.sigma_db(rx_height_m, ground.end_cover_m), len(seen))
    spreads = list(zip(sigmas_db.tolist(), given.location_db(sigmas_db).tolist(), strict=True))
    for i, (rx_m, lat, *earth) in enumerate(np.column_stack([sections.rx_m, ground.middle_lat, *earths]).tolist()):
        path, diffraction = P1812Section(x_km[i], ends_m[i], sections.tx_m, rx_m), [found[i] for found in by_radius]
        yield p1812.combine(path, seen[i], SmoothEarth(*earth), diffraction, lat, given, spreads[i])
