"""Radio Mobile's .ant: one gain a line, 360 horizontal ones and then none, half or all of the vertical circle."""

from typing import Any

from ..errors import InputError, quoted
from ..scenario import PatternFile
from .reading import (
    MAX_LOSS_DB,
    Line,
    Sample,
    check_gains,
    circle,
    is_number,
    no_vertical,
    to_float,
    vertical_from_halves,
)


def matches(lines: list[Line]) -> bool:
    return is_number(lines[0][1].rstrip(";"))


def read(lines: list[Line], file_name: str) -> PatternFile:
    samples = []
    for index, (number, line) in enumerate(lines):
        if not is_number(value := line.rstrip(";")) or abs(to_float(value)) > MAX_LOSS_DB:
            raise InputError(f"Zeile {number}: {quoted(line)} ist kein Gewinn in dB.")
        samples.append(Sample(number, index if index < 360 else index - 450, 0.0 - to_float(value)))
    if len(lines) not in (360, 540, 541, 720):
        raise InputError(
            f"Zeile {lines[-1][0]}: Die Datei endet nach {len(lines)} Werten; Radio Mobile hat 360, 540, 541 oder 720."
        )
    check_gains(samples, "Diagramm")
    vertical: dict[str, Any]
    if len(lines) == 720:
        vertical = {"vertical": circle(samples[360:], "Diagramm")}
    else:
        vertical = vertical_from_halves(samples[360:], None, "Diagramm") if samples[360:] else no_vertical()
    linear = all(-1 <= each.loss_db <= 0 for each in samples) and any(each.loss_db for each in samples)
    remark = "Alle Werte der Diagrammdatei liegen zwischen 0 und 1. Sie gelten als dB, nicht als relative Feldstärke."
    return PatternFile(
        name=file_name[:120],
        gain_dbd=None,
        horizontal=circle(samples[:360], "Diagramm"),
        remarks=(remark,) if linear else (),
        **vertical,
    )
