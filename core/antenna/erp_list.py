"""The 36 values of a licence sheet, as they are pasted or saved."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..errors import InputError, quoted
from ..scenario.stations import ERP_LIST_LENGTH, check_erp_list
from ..text.numbers import tidy
from ..text.quantities import converted, fits, unit_named
from .reading import NUMBER, is_number, to_float

_AZIMUTHS_DEG = list(range(0, 360, 10))
_LABELS = {
    "azimuth": re.compile(r"(?i)grad|deg(rees?)?|°|az(i|imuth?)?|winkel|angle|richtung|bearing"),
    "H": re.compile(r"(?i)(erp|dbw)?(h|hor|horiz|horizontal)"),
    "V": re.compile(r"(?i)(erp|dbw)?(v|ver|vert|verti[ck]al)"),
    "": re.compile(r"(?i)in|erp|db[wmk]?|dbkw|[mk]?w|watt|pol|werte?|dämpfung(en)?|loss(es)?|attenuation"),
}
_LOSS = re.compile(r"(?i)d(ä|ae)mpf|loss|atten|\batt\b|verlust|einzug|absenkung|reduktion|reduction")
_POWER = re.compile(r"(?i)\be\.?r\.?p|strahlungsleistung")
_STATEMENT = re.compile(r"(?i)\d ?(dB[a-z]{0,2}|[km]?W|Watt)\b")
_LEAST_LOSS_DB = 0.2  # the main direction may lie between two of the azimuths
_MOST_CHARACTERS = 20_000


class ErpList(NamedTuple):
    """For 0° to 350° from north: E.R.P.s in dBW, or decibels against the main direction if it is `relative`."""

    values_db: tuple[float, ...]
    relative: bool = False

    def erp_dbw(self, peak_dbw: float) -> tuple[float, ...]:
        """A relative list takes the given E.R.P. for its main direction."""
        shift_db = peak_dbw - max(self.values_db) if self.relative else 0
        return tuple(round(max(value + shift_db, -60), 6) + 0.0 for value in self.values_db)


def _words(line: str) -> list[str]:
    """Numbers and labels, without punctuation and the dashes of empty cells."""
    line = re.sub(r"(?i)e\.r\.p\.?", "ERP", re.sub(r"(?<=\d) ?°|(?<=\d)(?=dB|k?W)", " ", line))
    words = [word.strip(",") for word in re.split(r"[\s;|:=()\[\]/_\"]+|(?<=[^\W\d])[-,]", line)]
    if any(word.count(",") > 1 or ("," in word and "." in word) for word in words):
        words = [part for word in words for part in word.split(",")]
    return [word if is_number(word) else word.rstrip(".") for word in words if word.strip("-.")]


def _label(word: str) -> str | None:
    return next((name for name, pattern in _LABELS.items() if pattern.fullmatch(word)), None)


def _table(text: str) -> tuple[list[list[str]], str]:
    """The words of the lines with values or their titles, and all that is said about them."""
    rows: list[list[str]] = []
    said, stray = [], ""
    for line in map(tidy, text.splitlines()):
        words = _words(line)
        first = next((index for index, word in enumerate(words) if is_number(word)), len(words))
        unknown = [index for index, word in enumerate(words) if not is_number(word) and _label(word) is None]
        count = sum(map(is_number, words))
        if line.startswith(("#", "//")) or (unknown and count < 6):  # a heading or a footnote
            said.append(_STATEMENT.sub("", line))
            if count and any(is_number(word) for row in rows for word in row):
                stray = stray or words[unknown[0] if unknown else 0]
        elif unknown and unknown[-1] > first:
            raise InputError(f"{quoted(words[unknown[-1]])} ist keine Zahl.")
        elif words:
            if count and stray:
                raise InputError(f"{quoted(stray)} ist keine Zahl.")
            rows.append(words)
            said += [word for word in words if not is_number(word)]
    return rows, " ".join(said)


def _by_labels(rows: list[list[str]]) -> dict[str, list[float]]:
    """The numbers after each label, in rows such as "Grad", "dBW H" and "dBW V"."""
    series: dict[str, list[float]] = {}
    name = ""
    for row in rows:
        fresh = True
        for word in row:
            if is_number(word):
                series.setdefault(name, []).append(to_float(word))
                fresh = True
            elif (label := _label(word)) or (fresh and name == "azimuth"):
                name, fresh = label or "", False
    return series


def _beside_azimuths(numbers: list[float]) -> Iterator[list[list[float]]]:
    """One or two planes, wherever blocks of azimuths alternate with blocks of values. A block may be one number."""
    for count, planes in ((36, 1), (36, 2), (37, 1), (37, 2)):
        for size in range(1, count + 1) if len(numbers) == count * (1 + planes) else ():
            blocks = [
                numbers[start : start + size * (1 + planes)] for start in range(0, len(numbers), size * (1 + planes))
            ]
            series = np.hstack([np.reshape(block, (1 + planes, -1)) for block in blocks])
            if found := _from_north(series[0].tolist(), series[1:].tolist()):
                yield found


def _from_north(azimuths_deg: list[float], planes: list[list[float]]) -> list[list[float]]:
    """Nothing unless each plane has a value for each azimuth. 360° may repeat 0° or stand for it."""
    places = {azimuth % 360: index for index, azimuth in reversed(list(enumerate(azimuths_deg)))}
    whole = sorted(places) == _AZIMUTHS_DEG and len(set(azimuths_deg)) == len(azimuths_deg) <= 37
    if not whole or any(len(plane) != len(azimuths_deg) for plane in planes):
        return []
    return [[plane[places[azimuth]] for azimuth in _AZIMUTHS_DEG] for plane in planes]


def _planes(rows: list[list[str]]) -> list[list[float]]:
    """The values from north, for one polarisation or for both."""
    series = _by_labels(rows)
    azimuths_deg, planes = series.pop("azimuth", []), list(series.values())
    if len(planes) <= 2 and (found := _from_north(azimuths_deg, planes)):
        return found
    if not azimuths_deg and set(series) == {"H", "V"} and all(len(plane) == ERP_LIST_LENGTH for plane in planes):
        return planes
    lines = [numbers for row in rows if (numbers := [to_float(word) for word in row if is_number(word)])]
    numbers = [number for line in lines for number in line]
    if found := next(_beside_azimuths(numbers), []):
        return found
    labels = {_label(word) for row in rows for word in row}
    if labels >= {"H", "V"} and [len(line) for line in lines] == [2] * ERP_LIST_LENGTH and "azimuth" not in labels:
        return [numbers[::2], numbers[1::2]]
    if azimuths_deg and planes:
        counts = " und ".join(str(len(plane)) for plane in planes)
        raise InputError(
            f"Gebraucht werden 36 Werte, für 0° bis 350°; das sind {counts} zu {len(azimuths_deg)} Winkeln."
        )
    if len(numbers) != ERP_LIST_LENGTH or numbers[:12:2] == _AZIMUTHS_DEG[:6] or numbers[:6] == _AZIMUTHS_DEG[:6]:
        among = "" if len(numbers) <= ERP_LIST_LENGTH else " Stehen Winkel dabei, braucht jeder seinen Wert."
        raise InputError(f"Gebraucht werden 36 Werte, für 0° bis 350°; das sind {len(numbers)} Zahlen.{among}")
    return [numbers]


def _arranged(text: str) -> tuple[list[list[float]], str]:
    if len(text) > _MOST_CHARACTERS:
        raise InputError("Der Text ist für 36 Werte zu lang. Bitte nur die Tabelle einfügen.")
    rows, said = _table(text)
    try:
        return _planes(rows), said
    except InputError as error:
        try:  # a line such as "10,17" may be a pair
            return _planes(_table(text.replace(",", " "))[0] if not re.search(r"[;\t]|\d +\d", text) else rows), said
        except InputError:
            raise error from None


def matches(text: str) -> bool:
    """Whether the text holds a value for each azimuth, whatever the values mean."""
    try:
        return bool(_arranged(text))
    except InputError:
        return False


def resembles(text: str) -> bool:
    """Whether the text has about as many numbers as such a list."""
    return len(text) <= _MOST_CHARACTERS and 30 <= len(re.findall(NUMBER, text)) <= 130


def _losses(planes: list[list[float]]) -> ErpList:
    if len(planes) > 1 and planes[0] != planes[1]:
        raise InputError(
            "Dämpfungen für H und V lassen sich nicht addieren. Bitte E.R.P.s in dBW oder eine Ebene angeben."
        )
    if min(planes[0]) < 0 < max(planes[0]):
        raise InputError("Die Dämpfungen haben verschiedene Vorzeichen. Sind es E.R.P.s, bitte „dBW“ davor schreiben.")
    return ErpList(tuple(0.0 - abs(value) for value in planes[0]), relative=True)


def _check_unlabelled(values: list[float]) -> None:
    """Losses taken for E.R.P.s would swap front and back."""
    if 0 <= min(values) < max(values) == 1:
        raise InputError(
            "Die Werte reichen bis 1 und sind wohl relative Feldstärken. Bitte als Dämpfung in dB angeben, oder "
            "„dBW“ davor schreiben, wenn es E.R.P.s sind."
        )
    if 0 <= min(values) <= _LEAST_LOSS_DB < max(values):
        raise InputError(
            "Die Werte beginnen bei 0 und können Dämpfungen oder E.R.P.s sein; das vertauscht vorne und hinten. "
            "Bitte „Dämpfung“ oder „dBW“ davor schreiben."
        )


def parse_erp_list(text: str) -> ErpList:
    """Alone or with their azimuths, in rows, columns or blocks. The E.R.P.s of H and V add up."""
    planes, said = _arranged(text)
    named = {unit_named(re.sub("(?i)(?<=dbw)[hv]$", "", word)) for word in re.findall(r"\w+", said)}
    units = {unit for unit in named if fits(unit, "W")}
    losses, values = bool(_LOSS.search(said)), [value for plane in planes for value in plane]
    if len(units) > 1 or (units and losses):
        both = " und ".join(sorted(units | {"Dämpfung"} if losses else units))
        raise InputError(f"Die Titel nennen {both}. Bitte nur stehen lassen, was für die 36 Werte gilt.")
    if losses or (not units and "dB" in named and max(values) == 0):
        return _losses(planes)
    if not units and ("dB" in named or not _POWER.search(said)):
        _check_unlabelled(values)
    unit = units.pop() if units else "dBW"
    if min(values) < 0 and not unit.startswith("dB"):
        raise InputError(f"Eine E.R.P. in {unit} kann nicht negativ sein. Bitte die Einheit prüfen.")
    if (unit, len(planes)) != ("dBW", 1):
        sums_w = np.sum([[converted(value, unit, "W") for value in plane] for plane in planes], axis=0)
        planes = [[round(converted(max(sum_w, 1e-6), "W", "dBW"), 4) for sum_w in sums_w.tolist()]]
    check_erp_list(planes[0])
    return ErpList(tuple(planes[0]))
