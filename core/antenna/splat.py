"""SPLAT!: NAME.az has a rotation and the horizontal field, NAME.el a mechanical tilt and the vertical field."""

import re
from itertools import pairwise

from ..errors import InputError, quoted
from ..scenario import PatternFile
from .reading import Line, circle, no_vertical, numbers, sample, vertical_from_halves


def _without_comments(lines: list[Line]) -> list[Line]:
    stripped = ((number, re.sub(r'^;.*|;(?! ?[-+.\d"]).*', "", line).strip()) for number, line in lines)
    return [(number, line) for number, line in stripped if line]


def matches(lines: list[Line]) -> bool:
    """A line such as `0,5` could be a pair or Radio Mobile's gain with a decimal comma; only the latter is taken."""
    top = [line for _, line in _without_comments(lines[:50])]
    return len(top) > 1 and bool(numbers(top[0], 1) and numbers(top[1], 2)) and not all(numbers(t, 1) for t in top)


def is_elevation(lines: list[Line]) -> bool:
    top = [numbers(line, 2) for _, line in _without_comments(lines[:50])[:3]]
    return len(top) == 3 and all(top) and not numbers(lines[0][1], 1) and top[1] is not None and -90 <= top[1][0] < 0


def read(lines: list[Line], file_name: str, elevation_lines: list[Line] | None = None) -> PatternFile:
    (number, line), *rest = _without_comments(lines)
    [rotation_deg] = numbers(line, 1) or [0]
    if abs(rotation_deg) > 360:
        raise InputError(f"Zeile {number}: {quoted(line)} ist keine Drehung in Grad.")
    samples = [sample(each, linear=True) for each in rest]
    circle(samples, "Horizontalschnitt")
    angles_deg = sorted(each.angle_deg for each in samples)
    if angles_deg[0] + 360 - angles_deg[-1] > max(b - a for a, b in pairwise(angles_deg)) + 1:
        raise InputError(f"Zeile {samples[-1].line}: Die .az-Datei endet vor 360°.")
    vertical, tilt_deg, turn_deg = no_vertical(), 0.0, rotation_deg
    if elevation_lines is not None:
        try:
            (number, line), *rest = _without_comments(elevation_lines) or [(1, "")]
            tilt = numbers(line, 2)
            if not tilt or abs(tilt[0]) > 90 or not 0 <= tilt[1] <= 360 or (tilt[0] == -10 and 0 < tilt[1] < 1):
                raise InputError(f"Zeile {number}: {quoted(line)} ist keine Absenkung mit ihrem Azimut.")
            vertical = vertical_from_halves([sample(each, linear=True) for each in rest], None, "Vertikalschnitt")
        except InputError as error:
            raise InputError(f".el-Datei, {error}") from None
        if tilt_deg := tilt[0]:  # an antenna tilts towards its front, so that is where the front is put
            turn_deg = tilt[1]
            samples = [each._replace(angle_deg=(each.angle_deg + rotation_deg - turn_deg) % 360) for each in samples]
            samples = list({round(each.angle_deg, 6) % 360: each for each in reversed(samples)}.values())
    return PatternFile(
        name=file_name[:120],
        gain_dbd=None,
        horizontal=circle(samples, "Horizontalschnitt"),
        turn_deg=turn_deg % 360,
        tilt_deg=tilt_deg,
        **vertical,
    )
