"""Transmitters against receivers: the field by HCM, the permissible field, and the margin between them."""

from typing import NamedTuple

import numpy as np

from ..explanation import Reading
from ..hcm.pairs import HcmPaths, pair_fields_dbuv_m
from ..methods import bfv, hcm
from ..methods.hcm_offsets import offset_loss_db
from ..propagation.p1812_pairs import profile_fields_dbuv_m
from ..units import FloatArray
from .radios import Radios

PERMISSIBLE_FIELD = Reading(
    "Die zulässige Störfeldstärke (§ 2 Z 9) ist der Wert des § 8, erhöht um die Dämpfung durch Frequenzabstand, "
    "Empfangsantenne und Polarisation. Gerechnet wird wie an der Grenze nach der HCM-Vereinbarung."
)
_TETRA_BANDS_MHZ = (380, 385), (390, 395)
_DEPOLARISED_DB, _LOWEST_M, _MOST_EXCESS_DB, _MAIN_LOBE_DB = 25, 10, 50, 10


class Side(NamedTuple):
    """Some radios, each on a frequency."""

    radios: Radios
    at: np.ndarray
    hz: FloatArray

    def part(self, chosen: np.ndarray) -> "Side":
        return Side(self.radios, self.at[chosen], self.hz[chosen])


class Margins(NamedTuple):
    """Where ground is not `known`, the field is an upper bound without patterns. What has no value is NaN."""

    time_pct: np.ndarray
    known: np.ndarray
    field_dbuv_m: FloatArray
    pattern_loss_db: FloatArray
    limit_dbuv_m: FloatArray
    offset_loss_db: FloatArray
    rx_pattern_loss_db: FloatArray
    rx_gain_dbd: FloatArray
    depolarisation_db: FloatArray

    @property
    def permissible_dbuv_m(self) -> FloatArray:
        eased_db = self.offset_loss_db + self.rx_pattern_loss_db + self.depolarisation_db
        return self.limit_dbuv_m + eased_db - self.rx_gain_dbd

    @property
    def margin_db(self) -> FloatArray:
        return self.permissible_dbuv_m - self.field_dbuv_m


def offset_losses_db(tx: Side, rx: Side) -> FloatArray:
    widths_hz = tx.radios.width_hz[tx.at], rx.radios.width_hz[rx.at]
    return offset_loss_db(abs(tx.hz - rx.hz), *widths_hz, tx.radios.tetra[tx.at], rx.radios.tetra[rx.at])


def limits_dbuv_m(frequency_hz: FloatArray) -> FloatArray:
    """E_0; NaN outside the bands of § 8."""
    distinct_hz, which = np.unique(frequency_hz, return_inverse=True)
    return np.array([bfv.border_field_dbuv_m(hz / 1e6) for hz in distinct_hz.tolist()], float)[which]


def _time_pct(tx: Side, rx: Side) -> np.ndarray:
    in_band = np.any([(1e6 * low <= tx.hz) & (tx.hz <= 1e6 * high) for low, high in _TETRA_BANDS_MHZ], axis=0)
    return np.where(tx.radios.continuous[tx.at] & ~(in_band & tx.radios.tetra[tx.at] & rx.radios.tetra[rx.at]), 1, 10)


def margins_of(paths: HcmPaths, tx: Side, rx: Side) -> Margins:
    """One for each path."""
    tx_ends, rx_ends, time_pct = tx.radios.ends.at(tx.at), rx.radios.ends.at(rx.at), _time_pct(tx, rx)
    mhz = [np.clip(side.hz / 1e6, hcm.MIN_MHZ, hcm.MAX_MHZ) for side in (tx, rx)]
    field, known = pair_fields_dbuv_m(paths, tx_ends, rx_ends, mhz[0], mhz[1], time_pct)
    rise_m = paths.rx_ground_m + rx_ends.height_m - paths.tx_ground_m - tx_ends.height_m
    elevation_deg = hcm.elevation_deg(rise_m, paths.distance_km)
    tx_db = tx.radios.pattern_loss_db(tx.at, paths.tx_azimuth_deg, elevation_deg)
    rx_db = rx.radios.pattern_loss_db(rx.at, paths.rx_azimuth_deg, -elevation_deg)
    known &= ~np.isnan(tx_db + rx_db)
    tx_db, rx_db = np.where(known, tx_db, 0), np.where(known, rx_db, 0)

    excess_db = hcm.free_space_dbuv_m(paths.distance_km) - field
    crossed = known & (tx.radios.plane[tx.at] * rx.radios.plane[rx.at] < 0) & (excess_db < _MOST_EXCESS_DB)
    crossed &= (np.minimum(tx_ends.height_m, rx_ends.height_m) > _LOWEST_M) & (
        np.minimum(tx_db, rx_db) <= _MAIN_LOBE_DB
    )
    crossed &= tx_ends.radius_km + rx_ends.radius_km == 0

    return Margins(
        time_pct,
        known,
        field + tx.radios.erp_dbw[tx.at] - tx_db,
        tx_db,
        limits_dbuv_m(tx.hz),
        offset_losses_db(tx, rx),
        rx_db,
        rx.radios.gain_dbd[rx.at],
        np.where(crossed, _DEPOLARISED_DB - excess_db / 2, 0),
    )


def second_margins_db(profiles: FloatArray, tx: Side, time_pct: np.ndarray, tolerated_dbuv_m: FloatArray) -> FloatArray:
    """By P.1812. `tolerated_dbuv_m` is the permissible field plus the transmitter's pattern loss."""
    field = profile_fields_dbuv_m(profiles, tx.hz / 1e6, time_pct, tx.radios.plane[tx.at] < 1)
    return tolerated_dbuv_m - field - tx.radios.erp_dbw[tx.at]
