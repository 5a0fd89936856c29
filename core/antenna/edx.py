"""EDX's .pat: name, gain in dBi and unit; the horizontal values up to 999; then vertical slices at stated azimuths."""

import re
from typing import Any

from ..errors import InputError, quoted
from ..scenario import PatternFile
from .reading import (
    Line,
    Sample,
    check_gains,
    circle,
    downwards,
    gain_dbd,
    no_vertical,
    numbers,
    sample,
    vertical_from_halves,
)

# A spreadsheet swallows the name's first apostrophe.
_HEADING = re.compile(r"""["'‘’]*(.{0,200}?)["'‘’]+[ ,;]*([-+\d., ;]{3,60})""")
_END_OF_HORIZONTAL = re.compile(r"999(?:[.,]0*)?(?:[ ,;]+0(?:[.,]0*)?)?[ ,;]*")


def matches(lines: list[Line]) -> bool:
    heading = _HEADING.fullmatch(lines[0][1])
    return bool(heading and numbers(heading[2], 2))


def _slices(lines: list[Line], *, linear: bool) -> dict[float, list[Sample]]:
    (number, line), *rest = lines
    sizes = numbers(line, 2) or ([0, 0] if numbers(line, 1) == [0] else None)
    if not sizes or not all(size.is_integer() and size >= 0 for size in sizes):
        raise InputError(f"Zeile {number}: {quoted(line)} nennt nicht die Zahl der Vertikalschnitte und ihrer Werte.")
    count, length = map(int, sizes) if all(sizes) else (0, 0)
    if len(rest) != count * (length + 1):
        raise InputError(
            f"Zeile {lines[-1][0]}: Die Datei hat nicht die {count} Schnitte zu {length} Werten aus Zeile {number}."
        )
    slices = {}
    for start in range(0, len(rest), length + 1):
        number, line = rest[start]
        if not (azimuth := numbers(line, 1)):
            raise InputError(f"Zeile {number}: {quoted(line)} ist nicht der Azimut eines Vertikalschnitts.")
        slices[azimuth[0] % 360] = downwards([sample(each, linear=linear) for each in rest[start + 1 :][:length]])
    if slices and 0 not in slices:
        raise InputError(f"Zeile {lines[0][0]}: Der Vertikalschnitt im Azimut 0° fehlt.")
    return slices


def _vertical(slices: dict[float, list[Sample]]) -> dict[str, Any]:
    if not slices:
        return no_vertical()
    check_gains(slices[0], "Vertikalschnitt")
    return vertical_from_halves(slices[0], slices.get(180), "Vertikalschnitt")


def read(lines: list[Line], file_name: str) -> PatternFile:
    heading = _HEADING.fullmatch(lines[0][1])
    assert heading
    gain_dbi, unit = numbers(heading[2], 2) or (0, 0)
    if unit not in (1, 2):
        raise InputError(f"Zeile {lines[0][0]}: Die letzte Zahl muss 1 (relative Feldstärke) oder 2 (dB) sein.")
    end = next((index for index, (_, line) in enumerate(lines) if _END_OF_HORIZONTAL.fullmatch(line)), None)
    if end is None:
        raise InputError(f"Zeile {lines[-1][0]}: Die Datei endet ohne die 999 nach dem Horizontalschnitt.")
    horizontal = [sample(line, linear=unit == 1) for line in lines[1:end]]
    check_gains(horizontal, "Horizontalschnitt")
    slices = _slices(lines[end + 1 :], linear=unit == 1) if lines[end + 1 :] else {}
    remark = "Von den Vertikalschnitten der Diagrammdatei zählen nur die im Azimut 0° und 180°."
    return PatternFile(
        name=(heading[1].strip() or file_name)[:120],
        gain_dbd=gain_dbd(lines[0], gain_dbi, isotropic=True) if gain_dbi else None,  # EDX ignores it, so 0 is a blank
        horizontal=circle(horizontal, "Horizontalschnitt"),
        remarks=(remark,) if slices.keys() - {0, 180} else (),
        **_vertical(slices),
    )
