"""P.1812's losses for every sample of a radial, from what `survey` found. Compiled.

The formulas are those of core.methods.p1812, which the tests compare them with. Each loop is free of jumps and library
calls, so that it is compiled to vector instructions: hence the own logarithm, exponential and arc tangent.
"""

import math

import numpy as np

from ..jit import kernel32

# The rows of `found`. They repeat p1812_geometry's, because numba's disk cache notices changes to this file only.
_TX_SLOPE, _RX_SLOPE, _TX_HORIZON, _RX_HORIZON, _TX_DIFFRACTION, _RX_DIFFRACTION = range(6)
_TX_DUCTING, _RX_DUCTING, _ROUGHNESS, _RISE, _MEDIAN_NU, _RARE_NU = range(6, 12)
_STEP_KM, _LN2, _LN10 = np.array([0.1, math.log(2), math.log(10)], np.float32)


@kernel32
def _log(x: float) -> float:
    """To base 10, within 1e-6."""
    bits = np.float32(x).view(np.int32)
    twos = np.int32(np.int32(bits - 0x3F3504F3) >> 23)  # leaves a factor between 1/√2 and √2
    rest = np.int32(bits - (twos << 23)).view(np.float32)
    z = (rest - 1.0) / (rest + 1.0)
    return _LN2 / _LN10 * np.float32(twos) + z * (2.0 / _LN10 + z * z * (2.0 / 3.0 / _LN10 + 2.0 / 5.0 / _LN10 * z * z))


@kernel32
def _exp(x: float) -> float:
    """Within 4e-6 of the value; held between 1e-35 and 1e35."""
    x = min(80.0, x if x > -80.0 else -80.0)
    twos = np.floor(x / _LN2 + 0.5)
    r = x - twos * _LN2
    series = 1.0 + r * (1.0 + r * (1.0 / 2.0 + r * (1.0 / 6.0 + r * (1.0 / 24.0 + r / 120.0))))
    return series * np.int32((np.int32(twos) + 127) << 23).view(np.float32)


@kernel32
def _mrad(slope: float) -> float:
    """The arc tangent within 0.03 mrad, from that of half the angle (Abramowitz and Stegun 4.4.47)."""
    t = slope / (1.0 + math.sqrt(1.0 + slope * slope))
    s = t * t
    return 2000.0 * t * (0.9998660 + s * (-0.3302995 + s * (0.1801410 + s * (-0.0851330 + s * 0.0208351))))


@kernel32
def _km(sample: int) -> float:
    return np.float32(np.int32(max(sample, 1))) * _STEP_KM


@kernel32
def _bullington_db(nu_squared: float, d: float) -> float:
    """`nu_squared` has the sign of ν."""
    nu = math.copysign(math.sqrt(abs(nu_squared)), nu_squared)
    shifted = max(nu, -0.78) - 0.1
    edge_db = 6.9 + 20.0 * _log(math.sqrt(shifted * shifted + 1.0) + shifted)
    return edge_db + (1.0 - _exp(-edge_db / 6.0)) * (10.0 + 0.02 * d) if nu > -0.78 else 0.0


@kernel32
def _height_gain_db(y: float) -> float:
    log = _log(y - 1.1 if y > 2.0 else y + 0.1 * y * y * y)
    return 17.6 * math.sqrt(abs(y - 1.1)) - 5.0 * log - 8.0 if y > 2.0 else 20.0 * log


@kernel32
def _first_term_db(d: float, tx_m: float, rx_m: float, a: float, root_f: float, unit_k: float) -> float:
    """`root_f` is the cube root of f, and `unit_k` is K for a = 1 km."""
    log_root = -_log(a) / 3.0
    per_root = _exp(log_root * _LN10)
    k2 = (unit_k * per_root) ** 2
    beta = (1.0 + k2 * (1.6 + 0.67 * k2)) / (1.0 + k2 * (4.5 + 1.53 * k2))
    x = 21.88 * beta * root_f * per_root * per_root * d
    log_x = _log(x)
    near_db = -20.0 * log_x - 5.6488 * _exp(1.425 * _LN10 * log_x)
    per_m, least_db = 0.9575 * (beta * root_f) ** 2 * per_root, 2.0 + 20.0 * (_log(unit_k) + log_root)
    gains_db = max(_height_gain_db(per_m * tx_m), least_db) + max(_height_gain_db(per_m * rx_m), least_db)
    return -(11.0 + 10.0 * log_x - 17.6 * x if x >= 1.6 else near_db) - gains_db


@kernel32
def _reflection_km(d: float, tx_m: float, rx_m: float, a: float) -> float:
    """d_1. The cosine of a third of an angle is a root of a cubic, which two of Newton's steps find."""
    per_sum = 1.0 / (tx_m + rx_m)
    c, m = (tx_m - rx_m) * per_sum, 250.0 / a * d * d * per_sum
    ratio = 1.0 / (m + 1.0)
    z = 1.5 * abs(c) * ratio * math.sqrt(3.0 * m * ratio)
    y = 0.8660254 + z * (0.1605 - 0.0265254 * z)
    for _ in range(2):
        y = (8.0 * y * y * y + z) / (12.0 * y * y - 3.0)
    return d * (1.0 + 1.5 * c * ratio / (y * (y + math.sqrt(abs(3.0 - 3.0 * y * y))))) / 2.0


@kernel32
def _on_grid_km(x: float, d: float) -> float:
    return min(max(np.floor(x / _STEP_KM + 0.5) * _STEP_KM, _STEP_KM), d - _STEP_KM)


@kernel32
def _diffraction(
    found: np.ndarray, first: int, nu_row: int, a: float, f: float, unit_k: float, loss_db: np.ndarray
) -> None:
    """L_d(a). The zero profile's tangents touch at the antennas' horizons; short of them, ν is greatest at d_1."""
    wave_m, root_f, reach = 0.2998 / f, f ** (1.0 / 3.0), math.sqrt(0.002 * a)
    for end in range(found.shape[1]):
        d, tx_m, rx_m = _km(first + end), found[_TX_DIFFRACTION, end], found[_RX_DIFFRACTION, end]
        tx_km, rx_km = reach * math.sqrt(tx_m), reach * math.sqrt(rx_m)
        beyond, tilt = d >= tx_km + rx_km, (rx_m - tx_m) / d
        grazing = d / (tx_km + rx_km)
        first_db = _first_term_db(d, tx_m, rx_m, a if beyond else a * grazing * grazing, root_f, unit_k)
        d1 = _reflection_km(d, tx_m, rx_m, a)
        clearance_m = tx_m + tilt * d1 - 500.0 / a * d1 * (d - d1)
        blocked = 1.0 - clearance_m / (17.456 * math.sqrt(abs(d1 * (d - d1)) * wave_m / d + 1e-30))
        sphere_db = first_db if beyond else max(0.0, blocked) * max(0.0, first_db)

        x, back = _on_grid_km(tx_km if beyond else d1, d), _on_grid_km(rx_km if beyond else d - d1, d)
        from_tx_m, from_rx_m = (
            500.0 / a * x * (d - x) - tx_m - tilt * x,
            500.0 / a * back * (d - back) - rx_m + tilt * back,
        )
        smooth_db = _bullington_db(0.002 / wave_m * d * from_tx_m * abs(from_rx_m) / (x * back), d)
        loss_db[end] = _bullington_db(found[nu_row, end] / wave_m, d) + max(0.0, sphere_db - smooth_db)


@kernel32
def _ducting(
    found: np.ndarray, first: int, log_anomalous: np.ndarray, exponent: np.ndarray, d113: np.ndarray,
    a: float, f: float, p: float, loss_db: np.ndarray, angle_mrad: np.ndarray,
) -> None:  # fmt: skip
    """L_ba without the part of A that depends on the frequency alone, and θ."""
    root_f, log_p = f ** (1.0 / 3.0), math.log10(p)
    for end in range(found.shape[1]):
        d, tx_km, rx_km = _km(first + end), found[_TX_HORIZON, end], found[_RX_HORIZON, end]
        tx_mrad, rx_mrad = _mrad(found[_TX_SLOPE, end]), _mrad(found[_RX_SLOPE, end])
        tx_w, rx_w = max(0.0, tx_mrad - 0.1 * tx_km), max(0.0, rx_mrad - 0.1 * rx_km)
        shielding = (1.0 + 0.361 * tx_w * math.sqrt(f * tx_km)) * (1.0 + 0.361 * rx_w * math.sqrt(f * rx_km))
        angle = 1000.0 / a * d + tx_mrad + rx_mrad
        fixed_db = 20.0 * _log((tx_km + rx_km) * shielding) + root_f * (
            0.264 * (tx_w + rx_w) + 5e-5 * a * (angle - tx_w - rx_w)
        )
        roots = math.sqrt(found[_TX_DUCTING, end]) + math.sqrt(found[_RX_DUCTING, end])
        log_mu2 = min(0.0, exponent[end] * _log(500.0 / a * (d / roots) ** 2))
        ln_mu3 = -4.6e-5 * max(0.0, found[_ROUGHNESS, end] - 10.0) * (43.0 + 6.0 * min(d - tx_km - rx_km, 40.0))
        log_beta = log_anomalous[end] + log_mu2 + ln_mu3 / _LN10
        fading = (9.51 - 4.8 * log_beta + 0.198 * log_beta * log_beta) * 1e-6 * d113[end]
        gamma = 1.076 * _exp(-1.012 * _LN10 * _log(2.0058 - log_beta) - fading)
        log_ratio = log_p - log_beta
        loss_db[end] = fixed_db - 12.0 + (1.2 + 0.0037 * d) * log_ratio + 12.0 * _exp(_LN10 * gamma * log_ratio)
        angle_mrad[end] = angle


@kernel32
def combine(
    found: np.ndarray,
    first: int,
    by_distance: np.ndarray,
    constants: np.ndarray,
    locations_db: np.ndarray,
    loss_db: np.ndarray,
) -> None:
    """L_b less the free-space loss over the distance on the map. A `rare_radius_km` of 0 leaves L_d(a_β) out.

    The rows of `by_distance` are log β_0, α, d^1.13, F_i, F_k, the free-space loss, and L_bs at θ = 0.
    `locations_db` has a row for each radial, or one for all. All columns count from the sample `first`.
    """
    median_radius_km, rare_radius_km, f, unit_k, duct_db, p = constants
    count = found.shape[2]
    log_anomalous, exponent, d113 = by_distance[0], by_distance[1], by_distance[2]
    work = np.zeros((4, count), np.float32)
    diffraction_db, ducting_db, angle_mrad = work[:2], work[2], work[3]
    log_p, log_50 = math.log10(p), math.log10(50.0)
    for radial in range(found.shape[0]):
        path, location_db = found[radial], locations_db[min(radial, len(locations_db) - 1)]
        for which in range(2 if rare_radius_km else 1):
            radius_km = rare_radius_km if which else median_radius_km
            _diffraction(path, first, _RARE_NU if which else _MEDIAN_NU, radius_km, f, unit_k, diffraction_db[which])
        _ducting(path, first, log_anomalous, exponent, d113, median_radius_km, f, p, ducting_db, angle_mrad)
        for end in range(count):
            d, f_i, f_k = _km(first + end), by_distance[3, end], by_distance[4, end]
            l_fs = 10.0 * _log(1.0 + (path[_RISE, end] / (1000.0 * d)) ** 2)
            l_bs = by_distance[6, end] + 0.573 * angle_mrad[end] - by_distance[5, end]
            l_ba = duct_db + ducting_db[end] - by_distance[5, end]
            l_dp = diffraction_db[0, end] + f_i * (diffraction_db[1, end] - diffraction_db[0, end])
            focusing_db = 2.6 * (1.0 - _exp(-0.1 * (path[_TX_HORIZON, end] + path[_RX_HORIZON, end])))
            l_0p, l_0beta = l_fs + focusing_db * (log_p - log_50), l_fs + focusing_db * (log_anomalous[end] - log_50)
            l_50, l_bd = l_fs + diffraction_db[0, end], l_0p + l_dp
            l_min0 = l_bd if log_p < log_anomalous[end] else l_50 + f_i * (l_0beta + l_dp - l_50)
            l_mina = max(l_ba, l_0p) + 2.5 * _LN10 * _log(1.0 + _exp(-abs(l_ba - l_0p) / 2.5))
            l_bda = l_bd if l_mina > l_bd else l_mina + f_k * (l_bd - l_mina)
            l_bam = l_bda + (l_min0 - l_bda) / (1.0 + _exp(16.0 * (angle_mrad[end] - 0.3)))
            l_bc = min(l_bs, l_bam) - 5.0 * _log(1.0 + _exp(-0.2 * _LN10 * abs(l_bs - l_bam)))
            l_b = max(l_0p, l_bc + location_db[end]) if d > 0.25 else l_fs
            loss_db[radial, end] = l_b + 0.0 * path[_RISE, end]  # unknown stays unknown
