"""Readers for MSI/Planet and Radio Mobile pattern files, and for a licence sheet's E.R.P. list."""

import re
from collections.abc import Iterable

from ..errors import InputError, quoted
from ..scenario import PatternCut, PatternFile
from ..scenario.stations import ERP_LIST_LENGTH, GAIN, MAX_CUT_POINTS, check_erp_list
from ..text.encodings import check_size, decode
from ..text.numbers import tidy
from ..units import DIPOLE_GAIN_DBI

MAX_FILE_MB = 2
_MAX_GAP_DEG = 45
_MAX_LOSS_DB = 400
_NUMBER = r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d{1,2})?"
_SECTION = re.compile(r"(horizontal|vertical)(?:[ :=;]+(\d{1,6}))?;*", re.IGNORECASE)
_PAIR = re.compile(rf"({_NUMBER})(?: ?; ?|,? )({_NUMBER});*", re.IGNORECASE)
_GAIN = re.compile(rf"gain ?(?:\((db[di])\))?[ :=;]*({_NUMBER})[ ;]?(db[di]?)?;*", re.IGNORECASE)
_FREQUENCY = re.compile(rf"frequency[ :=;]+({_NUMBER}) ?(?:mhz|(ghz))?;*", re.IGNORECASE)
_COMMENT = re.compile("#|//|!")

Line = tuple[int, str]


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _is_number(text: str) -> bool:
    return len(text) < 40 and bool(re.fullmatch(_NUMBER, text, re.IGNORECASE))


def _cut(points: Iterable[tuple[float, float]]) -> PatternCut:
    angles_deg, losses_db = zip(*sorted(points), strict=True)
    return PatternCut(angles_deg=angles_deg, losses_db=losses_db)


def read_pattern(content: bytes, file_name: str) -> PatternFile:
    """The format is told by the content. Whatever is not a whole pattern is refused."""
    check_size(len(content), MAX_FILE_MB)
    numbered = ((number, tidy(line)) for number, line in enumerate(decode(content).split("\n"), start=1))
    lines = [(number, line) for number, line in numbered if line and not _COMMENT.match(line)]
    if any(_SECTION.fullmatch(line) for _, line in lines):
        return _read_msi(lines, file_name)
    if lines and _is_number(lines[0][1]):
        return _read_radio_mobile(lines, file_name)
    number, line = lines[0] if lines else (1, "")
    raise InputError(
        f"Zeile {number}: {quoted(line)} beginnt keine vollständige Diagrammdatei. Erwartet wird MSI/Planet mit den "
        "Abschnitten HORIZONTAL und VERTICAL oder Radio Mobile mit 720 Werten."
    )


def _read_radio_mobile(lines: list[Line], file_name: str) -> PatternFile:
    for number, line in lines:
        if not _is_number(line) or abs(_number(line)) > _MAX_LOSS_DB:
            raise InputError(f"Zeile {number}: {quoted(line)} ist kein Gewinn in dB.")
    if len(lines) != 720:
        raise InputError(f"Zeile {lines[-1][0]}: Die Datei endet nach {len(lines)} Werten; Radio Mobile hat genau 720.")
    losses_db = [0.0 - _number(line) for _, line in lines]
    return PatternFile(
        name=file_name[:120],
        gain_dbd=None,
        horizontal=_cut(enumerate(losses_db[:360])),
        vertical=_cut(((index - 90) % 360, loss_db) for index, loss_db in enumerate(losses_db[360:])),
    )


def _read_msi(lines: list[Line], file_name: str) -> PatternFile:
    cuts: dict[str, PatternCut] = {}
    name, gain_dbd, unit_assumed, frequency_mhz = file_name, None, False, None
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
            gain_dbd, unit_assumed = _read_gain(number, line)
        elif stated := _FREQUENCY.fullmatch(line[:100]):
            frequency_mhz = _number(stated[1]) * (1000 if stated[2] else 1)
        elif line[:5].upper() == "NAME ":
            name = line[5:]
    for title in ("HORIZONTAL", "VERTICAL"):
        if title not in cuts:
            raise InputError(f"Zeile {lines[-1][0]}: Die Datei endet ohne den Abschnitt {title}.")
    return PatternFile(
        name=name[:120],
        gain_dbd=gain_dbd,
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
    gain_dbd = round(_number(match[2]) - DIPOLE_GAIN_DBI * (unit == "dbi"), 9)
    if not GAIN.low <= gain_dbd <= GAIN.high:
        raise InputError(f"Zeile {number}: {quoted(line)} ist kein möglicher Gewinn.")
    return gain_dbd, unit not in ("dbd", "dbi")


def _read_cut(title: str, count: int, heading_number: int, lines: list[Line]) -> PatternCut:
    if not 2 <= count <= MAX_CUT_POINTS:
        raise InputError(f"Zeile {heading_number}: {title} braucht 2 bis {MAX_CUT_POINTS} Werte, nicht {count}.")
    points: dict[float, float] = {}
    for index, (number, line) in enumerate(lines):
        pair = _PAIR.fullmatch(line[:100])
        if not pair:
            raise InputError(
                f"Zeile {number}: {quoted(line)} ist kein Paar aus Winkel und Dämpfung "
                f"({title}, Wert {index + 1} von {count})."
            )
        angle_deg, loss_db = _number(pair[1]), _number(pair[2])
        if abs(angle_deg) > 360 or abs(loss_db) > _MAX_LOSS_DB:
            raise InputError(f"Zeile {number}: {quoted(line)} liegt außerhalb des Möglichen.")
        around_deg = round(angle_deg % 360, 6) % 360
        if points.setdefault(around_deg, loss_db) != loss_db and angle_deg not in (180, 360):
            raise InputError(f"Zeile {number}: Der Winkel {pair[1]} steht in {title} zweimal mit verschiedenen Werten.")
    if len(lines) < count:
        last = lines[-1][0] if lines else heading_number
        raise InputError(f"Zeile {last}: Die Datei endet nach {len(lines)} von {count} Werten des Abschnitts {title}.")
    angles_deg = sorted(points)
    if max(b - a for a, b in zip(angles_deg, [*angles_deg[1:], angles_deg[0] + 360], strict=True)) > _MAX_GAP_DEG:
        raise InputError(f"Zeile {heading_number}: {title} deckt nicht den ganzen Kreis ab.")
    if min(points.values()) < -3 and max(points.values()) <= 0.5:
        raise InputError(
            f"Zeile {heading_number}: {title} enthält negative Werte. MSI erwartet Dämpfungen, also positive dB."
        )
    return _cut(points.items())


def parse_erp_list(text: str) -> tuple[float, ...]:
    """36 values in dBW from north, alone or each after its azimuth, or below a row of the azimuths."""
    words = [word.rstrip(",°") for word in re.split(r"[\s;|]+", re.sub("(?i)dBW", " ", tidy(text))) if word.strip(",°")]
    if len(words) == 1 or any(word.count(",") > 1 or ("," in word and "." in word) for word in words):
        words = [part for word in words for part in word.split(",")]
    for word in words:
        if not _is_number(word):
            raise InputError(f"{quoted(word)} ist keine Zahl.")
    values = [_number(word) for word in words]
    azimuths = list(range(0, 360, 10))
    if len(values) == 2 * ERP_LIST_LENGTH and azimuths in (values[::2], values[:ERP_LIST_LENGTH]):
        values = values[1::2] if values[::2] == azimuths else values[ERP_LIST_LENGTH:]
    check_erp_list(values)
    return tuple(values)
