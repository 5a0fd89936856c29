"""The compiled inner loops for tens of thousands of paths to a line.

The constants repeat those of methods.hcm, because numba's disk cache notices changes to this file only; the tests
compare the outcome with single paths.
"""

import numpy as np

from ..jit import kernel

HEAD_POINTS, TAIL_POINTS, CLEARANCE_POINTS = 251, 206, 160
"""A path's head is its points 0 … 250; its tail the points n − 250 … n − 45."""

NODE_SECONDS = 16
_LOWEST_M, _LEVELS = -1000, 11_000


@kernel
def ground_seconds(nodes_deg: np.ndarray, count: int) -> np.ndarray:
    """Where the ground is read, in whole seconds, for `count` even steps on the cubic through each row's four nodes.

    Over 25 km it leaves the great circle by less than a millimetre.
    """
    values = np.empty((len(nodes_deg), count), np.int32)
    for path in range(len(nodes_deg)):
        a, b, c, d = nodes_deg[path]
        first, second, third = b - a, (c - 2 * b + a) / 2, (d - 3 * c + 3 * b - a) / 6
        for point in range(count):
            t = point * (3 / (count - 1))
            value = a + t * (first + (t - 1) * (second + (t - 2) * third))
            degrees = np.floor(value)
            values[path, point] = np.int32(3600 * degrees + np.floor(3599 * (value - degrees) + 0.5))
    return values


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
def means_m(head_m: np.ndarray, n: np.ndarray, distance_km: np.ndarray) -> np.ndarray:
    means = np.empty(len(n))
    for path in range(len(n)):
        first, last = (int((n[path] + 1) / 15 + 0.5), n[path]) if distance_km[path] < 15 else (10, 150)
        total_m = 0.0
        for point in range(first, last + 1):
            total_m += head_m[path, point]
        means[path] = total_m / (last + 1 - first)
    return means


@kernel
def skylines(head_m: np.ndarray, n: np.ndarray, distance_km: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The upper hull of each path's clearance points: whatever the mast, one of them gives the clearance angle.

    Returns how many each path has, and their numbers and heights one path after the other. An unknown hull is one NaN.
    """
    sizes = np.empty(len(n), np.int32)
    points, heights_m = np.empty(len(n) * CLEARANCE_POINTS, np.int16), np.empty(len(n) * CLEARANCE_POINTS, np.float32)
    end = 0
    for path in range(len(n)):
        start = end
        for point in range(1, max(2, n[path]) if distance_km[path] < 16 else CLEARANCE_POINTS + 1):
            height_m = head_m[path, point]
            if np.isnan(height_m):
                points[start], heights_m[start], end = point, height_m, start + 1
                break
            while end - start > 1 and (heights_m[end - 1] - heights_m[end - 2]) * np.float32(
                point - points[end - 2]
            ) <= (height_m - heights_m[end - 2]) * np.float32(points[end - 1] - points[end - 2]):
                end -= 1
            points[end], heights_m[end] = point, height_m
            end += 1
        sizes[path] = end - start
    return sizes, points[:end].copy(), heights_m[:end].copy()


@kernel
def roughnesses_m(head_m: np.ndarray, tail_m: np.ndarray, n: np.ndarray, distance_km: np.ndarray) -> np.ndarray:
    """Δh, by counting the whole metres in place of sorting them. NaN up to 10 km too."""
    deltas_m, counts = np.full(len(n), np.nan), np.zeros(_LEVELS, np.int16)
    for path in range(len(n)):
        if distance_km[path] <= 10:
            continue
        head = head_m[path, 45 : min(250, n[path] - 45) + 1]
        tail = tail_m[path, 0 if distance_km[path] > 50 else 501 - n[path] :]
        if _has_gap(tail) or _has_gap(head):
            continue
        low, high = _LEVELS, 0
        for part in (head, tail):
            for height_m in part:
                level = min(max(int(height_m) - _LOWEST_M, 0), _LEVELS - 1)
                counts[level] += 1
                low, high = min(low, level), max(high, level)
        k = (len(head) + len(tail) + 5) // 10
        deltas_m[path] = _nth(counts, high, -1, k + 1) - _nth(counts, low, 1, k)
        counts[low : high + 1] = 0
    return deltas_m


@kernel
def _has_gap(heights_m: np.ndarray) -> bool:
    gap = False
    for point in range(len(heights_m)):
        gap |= np.isnan(heights_m[point])
    return gap


@kernel
def _nth(counts: np.ndarray, level: int, step: int, rank: int) -> int:
    """The level of the value of that rank, counted from one end."""
    while rank > counts[level]:
        rank -= counts[level]
        level += step
    return level
