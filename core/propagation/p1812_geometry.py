"""What P.1812 reads from the terrain, for the path to every sample of a radial. Compiled.

Heights count from the transmitting antenna and distances in steps. An earth radius bends the profile by a drop that
does not depend on the path's length. So a running maximum gives the transmitter's tangent, and a running upper hull
the receiver's.
"""

import math
from typing import Any, TypeAlias

import numpy as np

from ..jit import kernel

(
    TX_SLOPE,  # tan θ_t
    RX_SLOPE,  # tan θ_r
    TX_HORIZON_KM,
    RX_HORIZON_KM,
    TX_DIFFRACTION_M,
    RX_DIFFRACTION_M,
    TX_DUCTING_M,
    RX_DUCTING_M,
    ROUGHNESS_M,
    RISE_M,  # of the receiving antenna; NaN from the first unknown ground on
    MEDIAN_NU,  # ν · |ν| · λ, for a_e
    RARE_NU,  # and for a_β
) = range(QUANTITIES := 12)
_STEP_KM = 0.1
Index: TypeAlias = Any
"""A np.uint64, which spares numba's test for negative indices."""
_ONE: Index = np.uint64(1)


@kernel
def _extend(level_m: np.ndarray, hull: np.ndarray, top: Index, new: Index) -> Index:
    """Add a point to the upper hull, which fills `hull` from 1 to `top`. Returns the new top."""
    while top > 1:
        first, second = hull[top - _ONE], hull[top]
        rise_m, new_rise_m = level_m[second] - level_m[first], level_m[new] - level_m[first]
        if rise_m * np.int64(new - first) > new_rise_m * np.int64(second - first):
            break
        top -= _ONE
    hull[top + _ONE] = new
    return top + _ONE


@kernel
def _tangent(
    level_m: np.ndarray,
    hull: np.ndarray,
    top: Index,
    place: Index,
    end: Index,
    end_m: float,
    per: np.ndarray,
) -> tuple[Index, float]:
    """Where the tangent from the receiver touches the hull, and its slope. The search starts from the last answer."""
    place = min(place, top)
    best = (level_m[hull[place]] - end_m) * per[end - hull[place]]
    while place < top:
        slope = (level_m[hull[place + _ONE]] - end_m) * per[end - hull[place + _ONE]]
        if slope <= best:
            break
        place, best = place + _ONE, slope
    while place > 1:
        slope = (level_m[hull[place - _ONE]] - end_m) * per[end - hull[place - _ONE]]
        if slope <= best:
            break
        place, best = place - _ONE, slope
    return place, best


@kernel
def _summit(level_m: np.ndarray, hull: np.ndarray, top: Index, place: Index, line: float) -> tuple[Index, float]:
    """Where the hull is highest over a line of this slope, and by how much."""
    place = min(place, top)
    best_m = level_m[hull[place]] - line * hull[place]
    while place < top:
        over_m = level_m[hull[place + _ONE]] - line * hull[place + _ONE]
        if over_m <= best_m:
            break
        place, best_m = place + _ONE, over_m
    while place > 1:
        over_m = level_m[hull[place - _ONE]] - line * hull[place - _ONE]
        if over_m <= best_m:
            break
        place, best_m = place - _ONE, over_m
    return place, best_m


@kernel
def _clear_nu(rise: np.ndarray, line: float, end: Index, steps: np.ndarray, per_back: np.ndarray) -> float:
    """The greatest ν · |ν| · λ where all points lie below the line.

    No hull finds it, so every point is tried. Floats above 0 order as their bits do, and a minimum of integers
    is compiled to vector instructions.
    """
    least, offset, slope = np.int32(0x7F000000), np.uint64(len(per_back)) - _ONE - end, np.float32(line)
    for point in range(_ONE, end):
        below = slope - rise[point]
        least = min(least, np.float32(below * below * steps[point] * per_back[offset + point]).view(np.int32))
    return -0.002 / _STEP_KM * end * np.int32(least).view(np.float32)


@kernel
def survey(
    ground_m: np.ndarray,
    cover_m: np.ndarray,
    first: int,
    tx_m: float,
    tx_height_m: float,
    rx_height_m: float,
    median_radius_km: float,
    rare_radius_km: float,
    found: np.ndarray,
) -> None:
    """Fill found[radial, quantity, sample − first], where `first` is 0 or at least 2.

    `cover_m` has a row for each radial, one for all, or none. A `rare_radius_km` of 0 leaves RARE_NU out.
    """
    count, covered, skipped = ground_m.shape[1], len(cover_m) > 0, np.uint64(first)
    per, steps, per_back = np.empty(count), np.empty(count, np.float32), np.empty(count, np.float32)
    for i in range(count):
        per[i], steps[i], per_back[count - 1 - i] = 1 / max(i, 1), i, 1 / max(i, 1)
    flat_m, bent_m, rare_m = np.empty(count), np.empty(count), np.empty(count)
    flat_hull, bent_hull, rare_hull = np.empty(count, np.uint32), np.empty(count, np.uint32), np.empty(count, np.uint32)
    covered_m, covered_hull, r_m = np.empty(count), np.empty(count, np.uint32), np.zeros(count, np.float32)
    bent_rise, rare_rise = np.empty(count, np.float32), np.empty(count, np.float32)
    bend, rare_bend = 500 * _STEP_KM**2 / median_radius_km, 500 * _STEP_KM**2 / max(rare_radius_km, 1.0)
    for radial in range(ground_m.shape[0]):
        out, known = found[radial], count
        if covered:
            for i in range(count):
                r_m[i] = cover_m[min(radial, len(cover_m) - 1), i]
        for i in range(count):
            flat_m[i] = ground_m[radial, i] - tx_m
            bent_m[i], rare_m[i] = flat_m[i] - bend * i * i, flat_m[i] - rare_bend * i * i + r_m[i]
            covered_m[i] = bent_m[i] + r_m[i]
            bent_rise[i], rare_rise[i] = covered_m[i] * per[i], rare_m[i] * per[i]
        flat_m[0] = -tx_height_m  # the site's own ground may be a stated one
        for i in range(1, count):
            if math.isnan(flat_m[i]):
                known = i
                break
        for quantity in range(QUANTITIES):
            out[quantity, 0] = out[quantity, 1] = 1
            for i in range(max(known - first, 0), count - first):
                out[quantity, i] = np.nan
        if not first:
            out[RISE_M, 0] = out[RISE_M, 1] = flat_m[1] + rx_height_m
            out[TX_SLOPE, 0] = out[TX_SLOPE, 1] = (bent_m[1] + rx_height_m) / (1000 * _STEP_KM)

        v1, v2 = flat_m[1] + flat_m[0], 2 * flat_m[1] + flat_m[0]
        flat_top = bent_top = covered_top = rare_top = np.uint64(0)
        flat_place = summit = place = covered_place = rare_place = tx_horizon = _ONE
        flat_ahead = ahead = covered_ahead = rare_ahead = -np.inf
        for end in range(np.uint64(2), np.uint64(known)):
            new, n, per_n = end - _ONE, float(np.int64(end)), per[end]

            # What carries over from one receiver to the next.
            v1 += flat_m[end] + flat_m[new]
            v2 += flat_m[end] * (3 * n - 1) + flat_m[new] * (3 * n - 2)
            flat_top = _extend(flat_m, flat_hull, flat_top, new)
            flat_ahead = max(flat_ahead, flat_m[new] * per[new])
            bent_top = _extend(bent_m, bent_hull, bent_top, new)
            tx_horizon = new if bent_m[new] * per[new] > ahead else tx_horizon
            ahead, covered_ahead = max(ahead, bent_m[new] * per[new]), max(covered_ahead, bent_rise[new])
            if covered:
                covered_top = _extend(covered_m, covered_hull, covered_top, new)
            if rare_radius_km:
                rare_top, rare_ahead = _extend(rare_m, rare_hull, rare_top, new), max(rare_ahead, rare_rise[new])
            if end < skipped:
                continue
            at = end - skipped

            # The fitted line, and its lowering for diffraction.
            tx_fit_m, rx_fit_m = (2 * v1 - v2 * per_n) * per_n, (v2 * per_n - v1) * per_n
            tx_base_m, rx_base_m = min(tx_fit_m, flat_m[0]), min(rx_fit_m, flat_m[end])
            rx_m = flat_m[end] + rx_height_m
            line = rx_m * per_n
            if flat_ahead > line:
                summit, highest_m = _summit(flat_m, flat_hull, flat_top, summit, line)
                flat_place, back = _tangent(flat_m, flat_hull, flat_top, flat_place, end, rx_m, per)
                tx_part_m = highest_m * (flat_ahead - line) / max(flat_ahead + back, 1e-12)
                tx_fit_m, rx_fit_m = tx_fit_m - tx_part_m, rx_fit_m - (highest_m - tx_part_m)
            out[TX_DIFFRACTION_M, at] = -min(tx_fit_m, flat_m[0])
            out[RX_DIFFRACTION_M, at] = rx_m - min(rx_fit_m, flat_m[end])
            out[TX_DUCTING_M, at], out[RX_DUCTING_M, at], out[RISE_M, at] = -tx_base_m, rx_m - rx_base_m, rx_m

            # The horizons. In line of sight ducting has a weight of 1 %, so the steepest point stands in for i_t.
            end_m = bent_m[end] + rx_height_m
            line, base = end_m * per_n, (rx_base_m - tx_base_m) * per_n
            rx_horizon, back, rough_m = tx_horizon, -line, flat_m[tx_horizon] - base * np.int64(tx_horizon)
            if ahead > line:
                place, back = _tangent(bent_m, bent_hull, bent_top, place, end, end_m, per)
                rx_horizon, between = np.uint64(bent_hull[place]), place
                while between > 0 and bent_hull[between] > tx_horizon:  # the highest point is a corner of the hull
                    rough_m = max(rough_m, flat_m[bent_hull[between]] - base * bent_hull[between])
                    between -= _ONE
            out[TX_SLOPE, at] = max(ahead, line) / (1000 * _STEP_KM)
            out[RX_SLOPE, at] = (back - 2 * bend * n) / (1000 * _STEP_KM)
            out[TX_HORIZON_KM, at] = np.int64(tx_horizon) * _STEP_KM
            out[RX_HORIZON_KM, at] = np.int64(end - rx_horizon) * _STEP_KM
            out[ROUGHNESS_M, at] = rough_m - tx_base_m

            # Bullington's ν, over the cover.
            if covered_ahead <= line:
                out[MEDIAN_NU, at] = _clear_nu(bent_rise, line, end, steps, per_back)
            else:
                if covered:
                    covered_place, back = _tangent(covered_m, covered_hull, covered_top, covered_place, end, end_m, per)
                out[MEDIAN_NU, at] = 0.002 / _STEP_KM * n * (covered_ahead - line) * (back + line)
            if rare_radius_km:
                end_m = rare_m[end] - r_m[end] + rx_height_m
                line = end_m * per_n
                if rare_ahead <= line:
                    out[RARE_NU, at] = _clear_nu(rare_rise, line, end, steps, per_back)
                else:
                    rare_place, back = _tangent(rare_m, rare_hull, rare_top, rare_place, end, end_m, per)
                    out[RARE_NU, at] = 0.002 / _STEP_KM * n * (rare_ahead - line) * (back + line)
