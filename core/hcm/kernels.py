"""The compiled inner loops for tens of thousands of HCM paths, to a line or between stations.

A path is read in stretches: its head is the points 0 … 250, and its tail runs backwards from the far end. The
constants repeat those of methods.hcm, because numba's disk cache notices changes to this file only; the tests compare
the outcome with single paths.
"""

import math
from typing import Any, TypeAlias

import numpy as np

from ..jit import kernel

POINTS, CLEARANCE_POINTS, MARGIN_POINTS = 251, 160, 45
NODE_SECONDS = 16
BLOCKED_ROOM = 9.9  # under 547.7 / √3000
_RADIUS_KM = 6371.29
_LOWEST_M, _LEVELS = -11_000, 22_000  # a levelled profile reaches as far down as up

Index: TypeAlias = Any
"""A np.uint64, which spares numba's test for negative indices."""
_ONE: Index = np.uint64(1)


@kernel
def _write_seconds(a: float, b: float, c: float, d: float, e: float, middle: int, seconds: np.ndarray) -> None:
    """Where the ground is read for the values of a polynomial in the steps from the middle."""
    for point in range(len(seconds)):
        t = np.float64(np.int32(np.int32(point) - np.int32(middle)))
        value = a + t * (b + t * (c + t * (d + t * e)))
        degrees = np.floor(value)
        seconds[point] = np.int32(3600 * degrees + np.floor(3599 * (value - degrees) + 0.5))


@kernel
def ground_seconds(ways: np.ndarray, counts: np.ndarray, lat_s: np.ndarray, lon_s: np.ndarray) -> np.ndarray:
    """Writes where the ground of each stretch is read, in whole seconds. Returns their boxes: south, north, west, east.

    Legendre's series about a stretch's middle leaves the great circle by less than a micrometre.
    """
    lat, lon, azimuth, first_km, step_km = ways[0], ways[1], ways[2], ways[3], ways[4]
    boxes = np.zeros((len(counts), 4), np.int32)
    for path in range(len(counts)):
        count = counts[path]
        if count == 0:
            continue
        start, heading = math.radians(lat[path]), math.radians(azimuth[path])
        arc, step = (first_km[path] + count // 2 * step_km[path]) / _RADIUS_KM, step_km[path] / _RADIUS_KM
        sine, cosine, up, out = math.sin(start), math.cos(start), math.cos(arc), math.sin(arc)
        north, east = math.cos(heading), math.sin(heading)
        x, y, z = cosine * up - sine * out * north, out * east, sine * up + cosine * out * north
        width = math.sqrt(x * x + y * y)
        t, u, v = z / width, step * (cosine * up * north - sine * out) / width, step * cosine * east / width
        p, q, unit = 1 + 3 * t * t, t * (2 + 3 * t * t), 180 / math.pi
        lat_terms = (
            unit * math.asin(z),
            unit * u,
            -unit * v * v * t / 2,
            -unit * v * v * u * p / 6,
            unit * v * v * (v * v * t * p / 24 - u * u * q / 6),
        )
        v_deg = unit * v / width
        lon_terms = (
            lon[path] + unit * math.atan2(y, x),
            v_deg,
            v_deg * u * t,
            v_deg * (u * u * p - v * v * t * t) / 3,
            v_deg * u * (u * u * q - v * v * t * p) / 3,
        )
        _write_seconds(*lat_terms, count // 2, lat_s[path, :count])
        _write_seconds(*lon_terms, count // 2, lon_s[path, :count])
        bow_s = 2 + int(3600 * abs(lat_terms[2]) * count * count / 2)
        first_s, last_s = lat_s[path, 0], lat_s[path, count - 1]
        boxes[path, 0], boxes[path, 1] = min(first_s, last_s) - bow_s, max(first_s, last_s) + bow_s
        first_s, last_s = lon_s[path, 0], lon_s[path, count - 1]
        boxes[path, 2], boxes[path, 3] = min(first_s, last_s) - 1, max(first_s, last_s) + 1
    return boxes


@kernel
def read_block(
    block_m: np.ndarray,
    rows: tuple[int, np.ndarray, np.ndarray],
    cols: tuple[int, np.ndarray, np.ndarray],
    paths: np.ndarray,
    lat_s: np.ndarray,
    lon_s: np.ndarray,
    counts: np.ndarray,
    ground_m: np.ndarray,
) -> None:
    """Fills in those points of some paths that lie in a block, in whole metres.

    `rows` are the block's first second, and for each second the row before it and its share of the way to the next.
    """
    (south_s, above, downs), (west_s, before, rights) = rows, cols
    flat_m, width = block_m.reshape(-1), np.uint64(block_m.shape[1])
    for path in paths:
        lats_s, lons_s, heights_m = lat_s[path], lon_s[path], ground_m[path]
        for point in range(np.uint64(counts[path])):
            north, east = np.uint64(lats_s[point] - south_s), np.uint64(lons_s[point] - west_s)
            if north < np.uint64(len(above)) and east < np.uint64(len(before)):
                down, right = downs[north], rights[east]
                upper = np.uint64(above[north]) * width + np.uint64(before[east])
                lower, beside = upper + width * np.uint64(down > 0), np.uint64(right > 0)
                upper_m = flat_m[upper] + (flat_m[upper + beside] - flat_m[upper]) * right
                lower_m = flat_m[lower] + (flat_m[lower + beside] - flat_m[lower]) * right
                heights_m[point] = np.floor(upper_m + (lower_m - upper_m) * down + np.float32(0.5))


@kernel
def fill_from_block(
    block_m: np.ndarray,
    rows: tuple[int, np.ndarray, np.ndarray],
    cols: tuple[int, np.ndarray, np.ndarray],
    south_s: int,
    west_s: int,
    grid_m: np.ndarray,
) -> None:
    """As `read_block`, for every second of a grid that begins at `south_s` and `west_s`."""
    (first_row, above, downs), (first_col, before, rights) = rows, cols
    left, far = max(first_col, west_s), min(first_col + len(before), west_s + grid_m.shape[1])
    before, rights = before[left - first_col : far - first_col], rights[left - first_col : far - first_col]
    lines_m, held = np.empty((2, len(before)), np.float32), -1
    for second in range(max(first_row, south_s), min(first_row + len(above), south_s + len(grid_m))):
        row, down = above[second - first_row], downs[second - first_row]
        if row != held:
            held = row
            for side in range(2):
                for col in range(len(before)):
                    here_m, next_m = (
                        block_m[row + side, before[col]],
                        block_m[row + side, before[col] + (rights[col] > 0)],
                    )
                    lines_m[side, col] = here_m + (next_m - here_m) * rights[col]
        upper_m, lower_m, line_m = lines_m[0], lines_m[int(down > 0)], grid_m[second - south_s, left - west_s :]
        for col in range(len(before)):
            line_m[col] = np.floor(upper_m[col] + (lower_m[col] - upper_m[col]) * down + np.float32(0.5))


@kernel
def read_grid(
    grid_m: np.ndarray, south_s: int, west_s: int, lat_s: np.ndarray, lon_s: np.ndarray, counts: np.ndarray
) -> np.ndarray:
    """The ground of stretches that lie within such a grid."""
    ground_m, flat_m = np.empty((len(counts), POINTS), np.float32), grid_m.reshape(-1)
    width, last = grid_m.shape[1], np.uint64(grid_m.size - 1)
    for path in range(len(counts)):
        lats_s, lons_s, heights_m = lat_s[path], lon_s[path], ground_m[path]
        for point in range(np.uint64(counts[path])):
            heights_m[point] = flat_m[min(last, np.uint64((lats_s[point] - south_s) * width + lons_s[point] - west_s))]
        heights_m[counts[path] :] = np.nan
    return ground_m


@kernel
def between_nodes(values: np.ndarray, north_s: np.ndarray, east_s: np.ndarray) -> np.ndarray:
    """Bilinear in a grid with a node every 16 seconds, at whole seconds north and east of its first."""
    found = np.empty(len(north_s))
    for point in range(len(north_s)):
        row, col = np.uint32(north_s[point] >> 4), np.uint32(east_s[point] >> 4)
        above, beside = np.uint32(row + 1), np.uint32(col + 1)
        up, right = (north_s[point] & 15) / 16, (east_s[point] & 15) / 16
        south = values[row, col] + (values[row, beside] - values[row, col]) * right
        north = values[above, col] + (values[above, beside] - values[above, col]) * right
        found[point] = south + (north - south) * up
    return found


@kernel
def _has_gap(heights_m: np.ndarray) -> bool:
    gap = False
    for point in range(len(heights_m)):
        gap |= np.isnan(heights_m[point])
    return gap


@kernel
def gap_spans(ground_m: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """The first and the last unknown point of each stretch; −1 for none."""
    spans = np.full((len(counts), 2), -1, np.int16)
    for path in range(len(counts)):
        if _has_gap(ground_m[path, : counts[path]]):
            first, last = 0, counts[path] - 1
            while not np.isnan(ground_m[path, first]):
                first += 1
            while not np.isnan(ground_m[path, last]):
                last -= 1
            spans[path, 0], spans[path, 1] = first, last
    return spans


@kernel
def means_m(head_m: np.ndarray, n: np.ndarray, distance_km: np.ndarray) -> np.ndarray:
    means = np.full(len(n), np.nan)
    for path in range(len(n)):
        first, last = (int((n[path] + 1) / 15 + 0.5), n[path]) if distance_km[path] < 15 else (10, 150)
        heights_m, total_m = head_m[path, first : last + 1], np.int32(0)
        if not _has_gap(heights_m):
            for point in range(len(heights_m)):
                total_m += np.int32(heights_m[point])  # a sum of integers is compiled to vector instructions
            means[path] = total_m / len(heights_m)
    return means


@kernel
def skylines(head_m: np.ndarray, n: np.ndarray, distance_km: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The upper hull of each path's clearance points: whatever the mast, one of them gives the clearance angle.

    Returns how many each path has, and their numbers and heights one path after the other. An unknown hull is one NaN.
    """
    sizes = np.empty(len(n), np.int32)
    points, heights_m = np.empty(len(n) * CLEARANCE_POINTS, np.int16), np.empty(len(n) * CLEARANCE_POINTS, np.float32)
    proud, candidates = np.empty(CLEARANCE_POINTS, np.uint8), np.empty(CLEARANCE_POINTS + 1, np.uint8)
    end: Index = np.uint64(0)
    for path in range(len(n)):
        start = end
        ground_m = head_m[path, 1 : max(2, n[path]) if distance_km[path] < 16 else CLEARANCE_POINTS + 1]
        if _has_gap(ground_m):
            points[end], heights_m[end], sizes[path] = 1, np.nan, 1
            end += _ONE
            continue
        # A point that is not above the middle between two others is no corner. That leaves few for the slow loop.
        proud[:] = 1
        for reach in (1, 4, 12, 32):
            middle_m, beyond_m, marks = ground_m[reach:], ground_m[2 * reach :], proud[reach:]
            for i in range(len(beyond_m)):
                marks[i] &= middle_m[i] + middle_m[i] > ground_m[i] + beyond_m[i]
        count: Index = np.uint64(0)
        for i in range(len(ground_m)):
            candidates[count] = i
            count += np.uint64(proud[i])
        for i in range(count):
            point, height_m = candidates[i] + 1, ground_m[candidates[i]]
            while end > start + _ONE:
                last, before = end - _ONE, end - _ONE - _ONE
                rise_m, new_rise_m = heights_m[last] - heights_m[before], height_m - heights_m[before]
                if rise_m * np.float32(point - points[before]) > new_rise_m * np.float32(points[last] - points[before]):
                    break
                end = last
            points[end], heights_m[end] = point, height_m
            end += _ONE
        sizes[path] = end - start
    return sizes, points[:end].copy(), heights_m[:end].copy()


@kernel
def _count(heights_m: np.ndarray, counts: np.ndarray, low: int, high: int) -> tuple[int, int]:
    """Counts the heights by their level. Returns the lowest and the highest level so far."""
    for point in range(len(heights_m)):
        level: Any = min(max(np.int32(heights_m[point]) - _LOWEST_M, 0), _LEVELS - 1)
        counts[np.uint64(level)] += 1
        low, high = min(low, level), max(high, level)
    return low, high


@kernel
def _nth(counts: np.ndarray, level: int, step: int, rank: int) -> int:
    """The level of the value of that rank, counted from one end."""
    while rank > counts[np.uint64(level)]:
        rank -= counts[np.uint64(level)]
        level += step
    return level


@kernel
def roughnesses_m(
    head_m: np.ndarray, tail_m: np.ndarray, skipped: int, n: np.ndarray, distance_km: np.ndarray
) -> np.ndarray:
    """Δh, by counting the whole metres in place of sorting them. NaN up to 10 km too.

    The tails begin `skipped` points before the far end.
    """
    deltas_m, counts = np.full(len(n), np.nan), np.zeros(_LEVELS, np.int16)
    for path in range(len(n)):
        if distance_km[path] <= 10:
            continue
        head = head_m[path, MARGIN_POINTS : min(POINTS, n[path] - MARGIN_POINTS + 1)]
        reach = POINTS if distance_km[path] > 50 else max(MARGIN_POINTS, n[path] - POINTS + 1)
        tail = tail_m[path, MARGIN_POINTS - skipped : reach - skipped]
        if _has_gap(tail) or _has_gap(head):
            continue
        low, high = _count(head, counts, _LEVELS, 0)
        low, high = _count(tail, counts, low, high)
        k = (len(head) + len(tail) + 5) // 10
        deltas_m[path] = _nth(counts, high, -1, k + 1) - _nth(counts, low, 1, k)
        counts[low : high + 1] = 0
    return deltas_m


@kernel
def level(
    ground_m: np.ndarray, first: int, counts: np.ndarray, n: np.ndarray, start_m: np.ndarray, end_m: np.ndarray
) -> None:
    """Makes stretches from point `first` on count from the straight line between their paths' two grounds."""
    for path in range(len(n)):
        heights_m, slope = ground_m[path, : counts[path]], (end_m[path] - start_m[path]) / n[path]
        base_m = start_m[path] + first * slope + 0.5 + 1e-7  # a half must go up despite the rounding of the slope
        for point in range(len(heights_m)):
            heights_m[point] -= np.float32(np.floor(base_m + slope * np.int32(point)))
        for point in (-first, n[path] - first):
            if 0 <= point < len(heights_m):
                heights_m[point] = 0 * slope


@kernel
def clearances_deg(head_m: np.ndarray, n: np.ndarray, distance_km: np.ndarray, height_m: np.ndarray) -> np.ndarray:
    angles_deg, per_m = np.full(len(n), np.nan), 0.01 / np.arange(1, CLEARANCE_POINTS + 1)
    for path in range(len(n)):
        heights_m = head_m[path, 1 : n[path] if distance_km[path] < 16 else CLEARANCE_POINTS + 1]
        if not _has_gap(heights_m):
            steepest = -np.inf
            for point in range(len(heights_m)):
                slope = (heights_m[point] - height_m[path]) * per_m[point]
                steepest = slope if slope > steepest else steepest
            angles_deg[path] = math.degrees(math.atan(steepest))
    return angles_deg


@kernel
def _room(y_m: float, point: int, d_km: float, rx_height_m: float) -> float:
    x_km = point / 10
    cover_m = 10 if d_km > 2 and 10 <= point <= math.floor(10 * (d_km - 1) + 0.5) else 0
    room_m = rx_height_m * x_km / d_km - (y_m + x_km * (d_km - x_km) / 17 + cover_m)
    return room_m / math.sqrt(x_km * (d_km - x_km) / d_km)


@kernel
def narrow_zones(
    y_m: np.ndarray,
    first: int,
    counts: np.ndarray,
    n: np.ndarray,
    distance_km: np.ndarray,
    heights_m: tuple[np.ndarray, np.ndarray],
    rooms: tuple[np.ndarray, np.ndarray],
    gaps: np.ndarray,
) -> None:
    """Lowers the `rooms` of the Fresnel test, away from the stretch's start and towards it, and marks the `gaps`.

    A room is the least ratio of clearance to √(x (d − x) / d), so it holds for every frequency. A path is left as soon
    as both are too small for any. `heights_m` are those of the antennas at the start and at the far end.
    """
    (near_m, far_m), (out, back) = heights_m, rooms
    for path in range(len(n)):
        for point in range(max(1, first), min(n[path], first + counts[path])):
            if out[path] < BLOCKED_ROOM and back[path] < BLOCKED_ROOM:
                break
            height_m = y_m[path, point - first]
            if np.isnan(height_m):
                gaps[path] = True
            else:
                out[path] = min(out[path], _room(height_m, point, distance_km[path], far_m[path]))
                back[path] = min(back[path], _room(height_m, n[path] - point, distance_km[path], near_m[path]))
