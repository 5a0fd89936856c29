"""MSI/Planet: header lines, then the sections HORIZONTAL and VERTICAL with angles and losses."""

import re

from ..errors import InputError, quoted
from ..scenario import PatternCut, PatternFile
from ..scenario.stations import MAX_CUT_POINTS
from .reading import NUMBER, Line, Sample, check_losses, circle, gain_dbd, to_float

_SECTION = re.compile(r"(horizontal|vertical)(?:[ :=;]+(\d{1,6}))?;*", re.IGNORECASE)
_PAIR = re.compile(rf"({NUMBER})(?: ?; ?|,? )({NUMBER});*", re.IGNORECASE)
_GAIN = re.compile(rf"gain ?(?:\((db[di])\))?[ :=;]*({NUMBER})[ ;]?\(?(db[di]?)?\)?;*", re.IGNORECASE)
_FREQUENCY = re.compile(rf"frequency[ :=;]+({NUMBER}) ?(?:mhz|(ghz))?;*", re.IGNORECASE)


def matches(lines: list[Line]) -> bool:
    return any(_SECTION.fullmatch(line) for _, line in lines)


def read(lines: list[Line], file_name: str) -> PatternFile:
    cuts: dict[str, PatternCut] = {}
    name, gain, unit_assumed, frequency_mhz = file_name, None, False, None
    position = 0
    while position < len(lines):
        number, line = lines[position]
        position += 1
        if section := _SECTION.fullmatch(line):
            title = section[1].upper()
            if title in cuts:
                raise InputError(f"Zeile {number}: {title} kommt zweimal vor. Bitte je Diagramm eine Datei.")
            count = int(section[2] or 360)
            cuts[title] = _read_cut(title, count, number, lines[position : position + count])
            position += count
        elif cuts and _PAIR.fullmatch(line[:100]):
            raise InputError(f"Zeile {number}: Der Abschnitt hat mehr Werte, als seine Überschrift ankündigt.")
        elif re.match(r"gain(?![a-z_])", line, re.IGNORECASE):
            gain, unit_assumed = _read_gain(number, line)
        elif stated := _FREQUENCY.fullmatch(line[:100]):
            frequency_mhz = to_float(stated[1]) * (1000 if stated[2] else 1)
        elif line[:5].upper() == "NAME ":
            name = line[5:]
    for title in ("HORIZONTAL", "VERTICAL"):
        if title not in cuts:
            raise InputError(f"Zeile {lines[-1][0]}: Die Datei endet ohne den Abschnitt {title}.")
    return PatternFile(
        name=name[:120],
        gain_dbd=gain,
        horizontal=cuts["HORIZONTAL"],
        vertical=cuts["VERTICAL"],
        frequency_mhz=frequency_mhz,
        gain_unit_assumed=unit_assumed,
    )


def _read_gain(number: int, line: str) -> tuple[float, bool]:
    """The gain in dBd, and whether its unit had to be assumed."""
    match = _GAIN.fullmatch(line[:100])
    if not match:
        raise InputError(f"Zeile {number}: {quoted(line)} ist kein Gewinn wie „GAIN 7.85 dBd“.")
    unit = (match[1] or match[3] or "").lower()
    return gain_dbd((number, line), to_float(match[2]), isotropic=unit == "dbi"), unit not in ("dbd", "dbi")


def _read_cut(title: str, count: int, heading_number: int, lines: list[Line]) -> PatternCut:
    if not 2 <= count <= MAX_CUT_POINTS:
        raise InputError(f"Zeile {heading_number}: {title} braucht 2 bis {MAX_CUT_POINTS} Werte, nicht {count}.")
    samples = []
    for index, (number, line) in enumerate(lines):
        pair = _PAIR.fullmatch(line[:100])
        if not pair:
            raise InputError(
                f"Zeile {number}: {quoted(line)} ist kein Paar aus Winkel und Dämpfung "
                f"({title}, Wert {index + 1} von {count})."
            )
        samples.append(Sample(number, to_float(pair[1]), to_float(pair[2])))
    if len(lines) < count:
        last = lines[-1][0] if lines else heading_number
        raise InputError(f"Zeile {last}: Die Datei endet nach {len(lines)} von {count} Werten des Abschnitts {title}.")
    check_losses(samples, title)
    return circle(samples, title)
