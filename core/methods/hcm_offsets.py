"""The loss by frequency offset, as the HCM Agreement's program V7.21.5 has it. Frequencies are in hertz."""

import numpy as np

from ..units import FloatArray

FULL_DB = 70
"""From this loss on, a pair does not count."""
LAST_RATIO = 4
"""Beyond so many of the wider bandwidth the loss is full. That is our reading; the program's curves run on."""
_TETRA_HZ, _NARROW_HZ, _WIDE_HZ = 16_000, 25_000, 200_000

_Curve = tuple[float, tuple[tuple[float, float, float], ...]]
"""It is 0 under the first ratio. Then come pieces: up to and including a ratio, a slope and a constant."""
_NARROW = (
    (0.5, ((1, 47, -24), (1.3, 80, -55), (np.inf, 38, 0))),
    (0.5, ((1.3, 88, -44), (np.inf, 12, 55))),
)
_FROM_TETRA = (
    (0.5, ((1, 32, -16), (1.4, 112, -96), (np.inf, 41, 0))),
    (0.4, ((0.7, 50, -21), (1, 225, -145), (np.inf, -20, 100))),
)
_INTO_TETRA = (
    (0.45, ((0.63, 55, -23), (0.93, 180, -100), (np.inf, 12.5, 57))),
    (0.45, ((0.7, 225, -101), (np.inf, 13, 58))),
)
_WIDE = (
    (0.5, ((2, 33.3, -16.7), (np.inf, 10, 30))),
    (0.5, ((1.25, 66.7, -33.3), (1.75, 20, 25), (np.inf, 4.8, 51.6))),
)


def _value_db(curve: _Curve, ratio: FloatArray) -> FloatArray:
    limits, slopes, constants = np.array(curve[1]).T
    piece = np.searchsorted(limits, ratio)
    return np.where(ratio < curve[0], 0, slopes[piece] * ratio + constants[piece])


def _between_db(curves: tuple[_Curve, _Curve], ratio: FloatArray, share: FloatArray) -> FloatArray:
    equal_db, sine_db = (_value_db(curve, ratio) for curve in curves)
    return np.minimum(FULL_DB, sine_db - (sine_db - equal_db) * share)


def counted_widths_hz(
    tx_hz: FloatArray, rx_hz: FloatArray, tx_tetra: np.ndarray, rx_tetra: np.ndarray
) -> tuple[FloatArray, FloatArray]:
    """Against anything else, TETRA is 16 kHz wide."""
    return np.where(tx_tetra & ~rx_tetra, _TETRA_HZ, tx_hz), np.where(rx_tetra & ~tx_tetra, _TETRA_HZ, rx_hz)


def offset_loss_db(
    offset_hz: FloatArray, tx_hz: FloatArray, rx_hz: FloatArray, tx_tetra: np.ndarray, rx_tetra: np.ndarray
) -> FloatArray:
    """a_Δf, for offsets that are not negative and the two bandwidths."""
    widths_hz = counted_widths_hz(tx_hz, rx_hz, tx_tetra, rx_tetra)
    wider_hz = np.maximum(*widths_hz)
    ratio, share = offset_hz / wider_hz, np.minimum(*widths_hz) / wider_hz
    loss_db, narrow = _between_db(_NARROW, ratio, share), wider_hz <= _NARROW_HZ
    for curves, at in ((_FROM_TETRA, narrow & tx_tetra), (_INTO_TETRA, narrow & rx_tetra)):
        loss_db[at] = _between_db(curves, ratio[at], share[at])
    at = ~narrow
    weight = np.minimum(1, (wider_hz[at] - _NARROW_HZ) / (_WIDE_HZ - _NARROW_HZ))
    loss_db[at] += (_between_db(_WIDE, ratio[at], share[at]) - loss_db[at]) * weight
    loss_db[ratio > LAST_RATIO] = FULL_DB
    at = tx_tetra & rx_tetra
    loss_db[at] = np.select([offset_hz[at] < 25_000, offset_hz[at] <= 50_000], [0, 45], FULL_DB)
    return loss_db
