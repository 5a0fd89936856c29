"""The models' compiled loops. Each row of `ground_m` is a radial with samples every 100 m from the site."""

import math

import numpy as np

from ..jit import kernel

FREE_NU = -1e30
"""Stands for a free Fresnel zone."""

_STEP_M = 100.0
_EARTH_DIAMETER_M = 17e6
_FRESNEL_FACTOR = 1.73e4
_NU_FACTOR = 8.16e-5
_ALLOWANCE_M = 10.0
_BARE_STEPS = 10
_MARGIN_STEPS, _END_STEPS, _ROUGH_FROM_STEPS = 45, 250, 100
_BLOCK = 16


@kernel
def _steepest_back(level_m: np.ndarray, hull: np.ndarray, size: int, place: int, end: int, end_m: float) -> int:
    """Where on the upper hull the tangent from the receiver touches; the search starts from the last answer."""
    place = min(place, size - 1)
    for step in (1, -1):
        while 0 <= place + step < size:
            here, there = hull[place], hull[place + step]
            if (level_m[there] - end_m) * (end - here) <= (level_m[here] - end_m) * (end - there):
                break
            place += step
    return place


@kernel
def _tangents_in_zone(
    rise: np.ndarray, block_rise: np.ndarray, end: int, line: float, zone: float, inverse: np.ndarray
) -> tuple[float, float]:
    """Tangent slopes against the line, over the points inside the zone, when none rises above the line.

    Slopes are metres per step. A point i with slope s < 0 is inside if s² < zone · (end − i) / i. Blocks of points
    that cannot be inside, or cannot beat the tangents so far, are skipped.
    """
    from_tx = from_rx = -np.inf
    covered = end - _BARE_STEPS
    for i in range(end - 1, max(covered, 0), -1):
        slope = rise[i] - line - (_ALLOWANCE_M * inverse[i] if i >= _BARE_STEPS else 0.0)
        if slope * slope * i < zone * (end - i):
            from_tx, from_rx = max(from_tx, slope), max(from_rx, slope * i * inverse[end - i])
    for block in range(covered // _BLOCK + 1 if covered > 0 else 0):
        first = max(1, block * _BLOCK)
        best = min(block_rise[block] - line, 0.0)
        if best * best * first >= zone * (end - first):
            continue
        if best <= from_tx and best * first * inverse[end - first] <= from_rx:
            continue
        for i in range(first, min(block * _BLOCK + _BLOCK, covered + 1)):
            slope = rise[i] - line
            if slope * slope * i < zone * (end - i):
                from_tx, from_rx = max(from_tx, slope), max(from_rx, slope * i * inverse[end - i])
    return from_tx, from_rx


@kernel
def diffract(
    ground_m: np.ndarray, tx_m: float, rx_height_m: float, frequency_hz: float, nu: np.ndarray, slope_out: np.ndarray
) -> None:
    """ν and the transmitter's slope of view for the path to every sample, by Anlage 2's `obstacles` reading.

    Heights are taken over the transmitter's horizontal plane. There they do not depend on the path's length, so one
    running maximum serves the transmitter's tangent and one running upper hull the receiver's.
    """
    count = ground_m.shape[1]
    inverse = 1.0 / np.arange(count)
    drop_m = (np.arange(count) * _STEP_M) ** 2 / _EARTH_DIAMETER_M + tx_m
    bare_m, level_m, rise = np.zeros(count), np.zeros(count), np.zeros(count)
    block_rise, hull = np.empty(count // _BLOCK + 1), np.empty(count, np.int64)
    for radial in range(ground_m.shape[0]):
        nu[radial], slope_out[radial], block_rise[:] = np.nan, np.nan, -np.inf
        size, place, steepest = 0, 0, -np.inf
        for end in range(1, count):
            if math.isnan(ground_m[radial, end]):
                break
            bare_m[end] = ground_m[radial, end] - drop_m[end]
            level_m[end] = bare_m[end] + (_ALLOWANCE_M if end >= _BARE_STEPS else 0.0)
            rise[end] = level_m[end] * inverse[end]
            new = end - _BARE_STEPS  # now 1 km before the receiver, so its allowance counts from here on
            if new >= 1:
                steepest = max(steepest, rise[new])
                block_rise[new // _BLOCK] = max(block_rise[new // _BLOCK], rise[new])
                while size > 1:
                    first, second = hull[size - 2], hull[size - 1]
                    if (level_m[second] - level_m[first]) * (new - first) > (level_m[new] - level_m[first]) * (
                        second - first
                    ):
                        break
                    size -= 1
                hull[size] = new
                size += 1
            end_m = bare_m[end] + rx_height_m
            line = end_m * inverse[end]
            ahead, back = steepest, -np.inf
            for i in range(max(1, new + 1), end):
                ahead, back = max(ahead, bare_m[i] * inverse[i]), max(back, (bare_m[i] - end_m) * inverse[end - i])
            slope_out[radial, end] = max(ahead, line) / _STEP_M
            if ahead > line:
                if size:
                    place = _steepest_back(level_m, hull, size, place, end, end_m)
                    touch = hull[place]
                    back = max(back, (level_m[touch] - end_m) * inverse[end - touch])
                from_tx, from_rx, sign = ahead - line, back + line, 1.0
            else:
                zone = _FRESNEL_FACTOR**2 * _STEP_M / frequency_hz * inverse[end]
                from_tx, from_rx = _tangents_in_zone(rise, block_rise, end, line, zone, inverse)
                sign = -1.0
            if from_tx == -np.inf:
                nu[radial, end] = FREE_NU
            else:  # eq. (4) with a, b and h put in
                nu[radial, end] = sign * _NU_FACTOR * math.sqrt(abs(frequency_hz * end / _STEP_M * from_tx * from_rx))


@kernel
def _walk(present: np.ndarray, place: int, below: int, wanted: int) -> tuple[int, int]:
    """Move to the `wanted`-th present entry; `below` counts the present ones up to and including `place`."""
    while below < wanted:
        place += 1
        below += present[place]
    while below > wanted or not present[place]:
        below -= present[place]
        place -= 1
    return place, below


@kernel
def running_roughness(ground_m: np.ndarray, order: np.ndarray, roughness_m: np.ndarray) -> None:
    """Δh of the path to every sample from 10 km on. `order` sorts each radial; two marks walk along it."""
    count = ground_m.shape[1]
    rank, present = np.empty(count, np.int64), np.empty(count, np.int64)
    for radial in range(ground_m.shape[0]):
        for place in range(count):
            rank[order[radial, place]] = place
        present[:] = 0
        size = low = high = up_to_low = up_to_high = 0
        for end in range(2 * _MARGIN_STEPS, count):
            leaving = end - _END_STEPS - 1
            for sample, change in ((end - _MARGIN_STEPS, 1), (leaving, -1)):
                if change > 0 or sample > _END_STEPS:
                    present[rank[sample]] += change
                    size += change
                    up_to_low += change * (rank[sample] <= low)
                    up_to_high += change * (rank[sample] <= high)
            if end >= _ROUGH_FROM_STEPS:
                tenth = (size + 5) // 10
                low, up_to_low = _walk(present, low, up_to_low, tenth)
                high, up_to_high = _walk(present, high, up_to_high, size - tenth)
                roughness_m[radial, end] = ground_m[radial, order[radial, high]] - ground_m[radial, order[radial, low]]


@kernel
def _row_and_part(place: float, rows: int) -> tuple[np.unsignedinteger, np.floating]:
    here = min(place, rows - 1) if place > 0 else 0.0  # NaN too must stay inside the table
    row = min(int(here), rows - 2)
    return np.uint32(row), np.float32(here - row)


@kernel
def look_up(table: np.ndarray, place: np.ndarray, values: np.ndarray) -> None:
    """Add table[place, sample] to every sample's value, linear in the fractional `place`.

    If `place` is shorter than a radial, its last value holds for the rest.
    """
    for radial in range(values.shape[0]):
        row, part = _row_and_part(0.0, table.shape[0])
        for sample in range(place.shape[1]):
            row, part = _row_and_part(place[radial, sample], table.shape[0])
            values[radial, sample] += table[row, sample] + (table[row + 1, sample] - table[row, sample]) * part
        rest = values[radial, place.shape[1] :]
        below, above = table[row, place.shape[1] :], table[row + 1, place.shape[1] :]
        for sample in range(len(rest)):
            rest[sample] += below[sample] + (above[sample] - below[sample]) * part


@kernel
def blank_from_unknown(ground_m: np.ndarray, values: np.ndarray) -> None:
    """NaN from each radial's first unknown ground on. The site's own height may be a stated one."""
    for radial in range(ground_m.shape[0]):
        for sample in range(1, ground_m.shape[1]):
            if math.isnan(ground_m[radial, sample]):
                values[radial, sample:] = np.nan
                break
