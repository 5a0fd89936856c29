"""The compiled P.1812 for pairs of stations.

It repeats methods.p1812, because numba's disk cache notices changes to this file only; the tests compare both.
"""

import math

import numpy as np

from ..jit import kernel

NODE_STEPS = 16
_FIGURES = 15


@kernel
def between_nodes(values: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """Linear at every step of paths that have a node at every sixteenth step and at their end."""
    found, node, start = np.empty(steps.sum() + len(steps)), 0, 0
    for count in steps:
        for first in range(0, count + 1, NODE_STEPS):
            slope = (values[node + 1] - values[node]) / max(1, min(NODE_STEPS, count - first))
            piece = found[start + first : start + min(first + NODE_STEPS, count + 1)]
            for point in range(len(piece)):
                piece[point] = values[node] + slope * point
            node += 1
        node, start = node + 1, start + count + 1
    return found


@kernel
def _edge(h: np.ndarray, scale: float, d: float, ends_m: tuple[float, float], a: float, per: np.ndarray) -> tuple:
    """For heights `scale` · h: Bullington's ν at a wavelength of 1 m, the highest point over the line between the
    antennas, and the points and slopes of the two tangents. In line of sight both points are that of the greatest ν.
    """
    n = len(h) - 1
    step, rise_m = d / n, (ends_m[1] - ends_m[0]) / n
    bulge_m = 500 * step * step / a
    highest_m, from_tx, from_rx, tx_at, rx_at = -np.inf, -np.inf, -np.inf, 1, 1
    for i in range(1, n):
        over_m = scale * h[i] + bulge_m * i * (n - i) - ends_m[0] - rise_m * i
        highest_m = over_m if over_m > highest_m else highest_m
        if over_m * per[i] > from_tx:
            from_tx, tx_at = over_m * per[i], i
        if over_m * per[n - i] >= from_rx:
            from_rx, rx_at = over_m * per[n - i], i
    from_tx, from_rx = from_tx / step, from_rx / step
    if highest_m > 0:
        return math.sqrt(0.002 * d * from_tx * from_rx), highest_m, tx_at, rx_at, from_tx, from_rx
    least = np.inf
    for i in range(1, n):
        over_m = scale * h[i] + bulge_m * i * (n - i) - ends_m[0] - rise_m * i
        if over_m * over_m * per[i] * per[n - i] <= least:
            least, tx_at = over_m * over_m * per[i] * per[n - i], i
    return -math.sqrt(0.002 * d * least) / step, highest_m, tx_at, tx_at, from_tx, from_rx


@kernel
def survey(
    ground_m: np.ndarray, steps: np.ndarray, distance_km: np.ndarray, ends: np.ndarray, radii_km: tuple[float, float]
) -> np.ndarray:
    """The figures that `_basic_loss_db` takes, but for the last. `ends` has both heights, then both typed grounds."""
    found, per, start = np.full((len(steps), _FIGURES), np.nan), 1 / np.arange(steps.max() + 1), 0
    for path in range(len(steps)):
        n, d, a = steps[path], distance_km[path], radii_km[0]
        h, step, start = ground_m[start : start + n + 1], d / n, start + n + 1
        h[0] = h[0] if np.isnan(ends[2, path]) else ends[2, path]
        h[n] = h[n] if np.isnan(ends[3, path]) else ends[3, path]
        total_m = moment_m = 0.0
        for i in range(1, n):
            total_m, moment_m = total_m + h[i], moment_m + np.float64(h[i]) * i
        tx_ground_m, rx_ground_m = np.float64(h[0]), np.float64(h[n])
        if np.isnan(total_m + tx_ground_m + rx_ground_m):
            continue
        tx_m, rx_m = tx_ground_m + ends[0, path], rx_ground_m + ends[1, path]
        v1 = step * (tx_ground_m + rx_ground_m + 2 * total_m)
        v2 = step * (tx_ground_m * step + rx_ground_m * (3 * d - step) + 6 * moment_m * step)
        tx_fit_m, rx_fit_m = (2 * v1 * d - v2) / d**2, (v2 - v1 * d) / d**2
        _, highest_m, _, _, from_tx, from_rx = _edge(h, 1.0, d, (tx_m, rx_m), np.inf, per)
        lowering = highest_m / (from_tx + from_rx) if highest_m > 0 else 0.0
        tx_over_m = tx_m - min(tx_fit_m - lowering * from_tx, tx_ground_m)
        rx_over_m = rx_m - min(rx_fit_m - lowering * from_rx, rx_ground_m)

        nu, highest_m, tx_at, rx_at, _, _ = _edge(h, 1.0, d, (tx_m, rx_m), a, per)
        tx_km, rx_km, clear = tx_at * step, (n - rx_at) * step, highest_m <= 0
        tx_far_m, tx_away_km = (rx_m, d) if clear else (np.float64(h[tx_at]), tx_km)
        rx_far_m, rx_away_km = (tx_m, d) if clear else (np.float64(h[rx_at]), rx_km)
        tx_base_m, rx_base_m, rough_m = min(tx_fit_m, tx_ground_m), min(rx_fit_m, rx_ground_m), -np.inf
        for i in range(min(tx_at, rx_at), max(tx_at, rx_at) + 1):
            over_m = h[i] - tx_base_m - (rx_base_m - tx_base_m) * per[n] * i
            rough_m = over_m if over_m > rough_m else rough_m
        row = found[path]
        row[0], row[1], row[2], row[3], row[4], row[5] = d, tx_m - rx_m, tx_km, rx_km, tx_over_m, rx_over_m
        row[6] = 1000 * math.atan((tx_far_m - tx_m) / (1000 * tx_away_km) - tx_away_km / (2 * a))
        row[7] = 1000 * math.atan((rx_far_m - rx_m) / (1000 * rx_away_km) - rx_away_km / (2 * a))
        row[8], row[9] = math.sqrt(tx_m - tx_base_m) + math.sqrt(rx_m - rx_base_m), rough_m
        row[10], row[12] = nu, _edge(h, 1.0, d, (tx_m, rx_m), radii_km[1], per)[0]
        for k in range(2):
            row[11 + 2 * k] = _edge(h, 0.0, d, (tx_over_m, rx_over_m), radii_km[k], per)[0]
    return found


@kernel
def _bullington_db(nu: float, d: float) -> float:
    edge_db = 6.9 + 20 * math.log10(math.sqrt((nu - 0.1) ** 2 + 1) + nu - 0.1) if nu > -0.78 else 0.0
    return edge_db + (1 - math.exp(-edge_db / 6)) * (10 + 0.02 * d)


@kernel
def _first_term_db(d: float, tx_m: float, rx_m: float, a: float, f: float, vertical: bool) -> float:
    losses = (0.054 / f) ** 2
    k = 0.036 * (a * f) ** (-1 / 3) / (21**2 + losses) ** 0.25 * (math.sqrt(22**2 + losses) if vertical else 1)
    beta = (1 + 1.6 * k**2 + 0.67 * k**4) / (1 + 4.5 * k**2 + 1.53 * k**4)
    x = 21.88 * beta * (f / a**2) ** (1 / 3) * d
    gain_db = 11 + 10 * math.log10(x) - 17.6 * x if x >= 1.6 else -20 * math.log10(x) - 5.6488 * x**1.425
    for height_m in (tx_m, rx_m):
        y = 0.9575 * beta**2 * (f**2 / a) ** (1 / 3) * height_m
        own_db = 17.6 * math.sqrt(y - 1.1) - 5 * math.log10(y - 1.1) - 8 if y > 2 else 20 * math.log10(y + 0.1 * y**3)
        gain_db += max(own_db, 2 + 20 * math.log10(k))
    return -gain_db


@kernel
def _sphere_db(d: float, tx_m: float, rx_m: float, a: float, f: float, vertical: bool) -> float:
    roots = math.sqrt(tx_m) + math.sqrt(rx_m)
    if d >= math.sqrt(0.002 * a) * roots:
        return _first_term_db(d, tx_m, rx_m, a, f, vertical)
    c, m = (tx_m - rx_m) / (tx_m + rx_m), 250 * d**2 / (a * (tx_m + rx_m))
    angle = math.acos(1.5 * c * math.sqrt(3 * m / (m + 1) ** 3))
    b = 2 * math.sqrt((m + 1) / (3 * m)) * math.cos(math.pi / 3 + angle / 3)
    d1, d2 = d * (1 + b) / 2, d * (1 - b) / 2
    clearance_m = ((tx_m - 500 * d1**2 / a) * d2 + (rx_m - 500 * d2**2 / a) * d1) / d
    lacking = 1 - clearance_m / (17.456 * math.sqrt(d1 * d2 * 0.2998 / (f * d)))
    return max(0.0, lacking) * max(0.0, _first_term_db(d, tx_m, rx_m, 500 * (d / roots) ** 2, f, vertical))


@kernel
def _diffraction_db(row: np.ndarray, first: int, a: float, f: float, vertical: bool) -> float:
    d, per_root = row[0], math.sqrt(f / 0.2998)
    smooth_db = _sphere_db(d, row[4], row[5], a, f, vertical) - _bullington_db(row[first + 1] * per_root, d)
    return _bullington_db(row[first] * per_root, d) + max(0.0, smooth_db)


@kernel
def _inverse_normal(share: float) -> float:
    t = math.sqrt(-2 * math.log(share))
    return t - (2.515516698 + 0.802853 * t + 0.010328 * t**2) / (1 + 1.432788 * t + 0.189269 * t**2 + 0.001308 * t**3)


@kernel
def _ducting_db(row: np.ndarray, a: float, f: float, p: float) -> float:
    d, horizons_km, angle_mrad = row[0], row[2] + row[3], 1000 * row[0] / a
    loss_db = 102.45 + 20 * math.log10(f * horizons_km) + (45.375 - 137 * f + 92.5 * f**2 if f < 0.5 else 0)
    for end in range(2):
        w = max(0.0, row[6 + end] - 0.1 * row[2 + end])
        loss_db += 20 * math.log10(1 + 0.361 * w * math.sqrt(f * row[2 + end])) + 0.264 * w * f ** (1 / 3)
        angle_mrad += min(row[6 + end], 0.1 * row[2 + end])
    exponent = max(-3.4, -0.6 - 3.5e-9 * d**3.1 * (1 - math.exp(-4.12e-4 * d**2.41)))
    log_mu2 = min(0.0, exponent * math.log10(500 * d**2 / (a * row[8] ** 2)))
    ln_mu3 = -4.6e-5 * max(0.0, row[9] - 10) * (43 + 6 * min(d - horizons_km, 40))
    log_beta = math.log10(row[14]) + log_mu2 + ln_mu3 / math.log(10)
    gamma = 1.076 / (2.0058 - log_beta) ** 1.012
    gamma *= math.exp(-(9.51 - 4.8 * log_beta + 0.198 * log_beta**2) * 1e-6 * d**1.13)
    log_ratio = math.log10(p) - log_beta
    time_db = -12 + (1.2 + 0.0037 * d) * log_ratio + 12 * 10 ** (gamma * log_ratio)
    return loss_db + 5e-5 * a * f ** (1 / 3) * angle_mrad + time_db


@kernel
def _basic_loss_db(row: np.ndarray, f: float, p: float, vertical: bool, constants: tuple[float, float, float]) -> float:
    """`row` has d, the rise, d_lt, d_lr, h_te, h_re, θ_t, θ_r, the ducting heights' roots, h_m, four ν, and β_0."""
    (a, rare_km, n0), d, beta0 = constants, row[0], row[14]
    theta = 1000 * d / a + row[6] + row[7]
    f_i = _inverse_normal(p / 100) / _inverse_normal(beta0 / 100) if p > beta0 else 1.0
    l_fs = 92.4 + 20 * math.log10(f) + 10 * math.log10(d**2 + (row[1] / 1000) ** 2)
    median_db = _diffraction_db(row, 10, a, f, vertical)
    l_dp = median_db + f_i * (_diffraction_db(row, 12, rare_km, f, vertical) - median_db)
    l_bs = 190.1 + 25 * math.log10(f) - 2.5 * math.log10(f / 2) ** 2 + 20 * math.log10(d) + 0.573 * theta - 0.15 * n0
    l_bs -= 10.125 * math.log10(50 / p) ** 0.7
    focusing_db = 2.6 * (1 - math.exp(-0.1 * (row[2] + row[3])))
    l_0p, l_0beta = l_fs + focusing_db * math.log10(p / 50), l_fs + focusing_db * math.log10(beta0 / 50)
    l_50, l_bd, l_ba = l_fs + median_db, l_0p + l_dp, _ducting_db(row, a, f, p)
    l_min0 = l_bd if p < beta0 else l_50 + f_i * (l_0beta + l_dp - l_50)
    l_mina = max(l_ba, l_0p) + 2.5 * math.log(1 + math.exp(-abs(l_ba - l_0p) / 2.5))
    f_k, f_j = (1 - math.tanh(1.5 * (d - 20) / 20)) / 2, (1 - math.tanh(2.4 * (theta - 0.3) / 0.3)) / 2
    l_bda = l_bd if l_mina > l_bd else l_mina + f_k * (l_bd - l_mina)
    l_bam = l_bda + f_j * (l_min0 - l_bda)
    return max(l_0p, min(l_bs, l_bam) - 5 * math.log10(1 + 10 ** (-0.2 * abs(l_bs - l_bam))))


@kernel
def basic_losses_db(
    figures: np.ndarray, f: np.ndarray, p: np.ndarray, vertical: np.ndarray, constants: tuple[float, float, float]
) -> np.ndarray:
    """L_b at f GHz for p % of the time. `constants` are the two earth radii and N_0."""
    found = np.full(len(f), np.nan)
    for path in range(len(f)):
        if not np.isnan(figures[path, 0]):
            found[path] = _basic_loss_db(figures[path], f[path], p[path], vertical[path], constants)
    return found
