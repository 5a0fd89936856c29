"""FM protection ratios of ITU-R BS.412 for ±75 kHz deviation, and the nuisance field that follows from them."""

import numpy as np

from ..units import FloatArray, Floats

STEADY_PCT, TROPOSPHERIC_PCT = TIMES_PCT = 50.0, 1.0
_OFFSETS_KHZ = 0, 25, 50, 75, 100, 150, 200, 250, 300, 350, 400
_RATIOS_DB = {
    "fm_mono": ((36, 31, 24, 16, 12, 8, 6, 2, -7, -15, -20), (28, 27, 22, 16, 12, 8, 6, 2, -7, -15, -20)),
    "fm_stereo": ((45, 51, 51, 45, 33, 18, 7, 2, -7, -15, -20), (37, 43, 43, 37, 25, 14, 7, 2, -7, -15, -20)),
}
SERVICES = tuple(_RATIOS_DB)


def offset_khz(one_mhz: Floats, other_mhz: Floats) -> FloatArray:
    """To the hertz, so that 400 kHz are not missed by rounding."""
    return np.round(1000 * np.abs(np.subtract(one_mhz, other_mhz)), 3)


def counts(one_mhz: float, other_mhz: float) -> bool:
    return round(1000 * abs(one_mhz - other_mhz), 3) <= _OFFSETS_KHZ[-1]


def ratios_db(service: str, offset_khz: Floats) -> FloatArray:
    """The steady and the tropospheric ratio along the first axis; −inf beyond 400 kHz."""
    return np.array([np.interp(offset_khz, _OFFSETS_KHZ, row, right=-np.inf) for row in _RATIOS_DB[service]])


def nuisance_dbuv_m(fields_dbuv_m: FloatArray, ratios_db: FloatArray) -> FloatArray:
    """The greater of the fields at TIMES_PCT, each with its ratio. Both have the time along their first axis."""
    return np.maximum(fields_dbuv_m[0] + ratios_db[0], fields_dbuv_m[1] + ratios_db[1])
