"""The ways in which lists of stations state a receive frequency, several frequencies, and a pattern in 36 columns."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import InputError, quoted
from ..scenario.fields import folded
from ..text.numbers import readings, tidy
from ..text.quantities import converted, fits, parse_quantity, split_unit
from .rows import Cell
from .title_words import parse_title

SEVERAL = "Die Zelle nennt mehrere Frequenzen, die sich nicht sicher trennen lassen. Bitte je eine Zeile schreiben."
SIGNS = re.compile(r"(?i)(dup ?)?[+-]|split|off|simplex|plus|minus")
ROLES = {
    **dict.fromkeys(["t", "tx", "s", "sender", "senden", "transmit", "transmitter"], "tx"),
    **dict.fromkeys(["r", "rx", "e", "empfaenger", "empfang", "empfangen", "receive", "receiver"], "rx"),
    **dict.fromkeys(["tr", "rt", "trx", "txrx", "rxtx", "se", "beide", "both"], "both"),
}
_ONE = r"\d{2,4}[.,]\d+(?: ?MHz)?"
_PARTED = re.compile(rf"(?i){_ONE}(?:(?: ?[;|&] ?|, | und | and | ){_ONE})+")
_SHIFT = re.compile(
    r"(?i)(?:dup ?)?(?P<sign>[+-]|plus|minus|split)? ?(?P<number>[\d.,]+ ?(?:[kM]Hz)?)? ?(?P<after>[+-])?"
)
_SIMPLEX = ("off", "simplex", "nein", "no", "none", "keine", "s")
_TONE = re.compile(r"(?i)(ctcss|\w*ton\w*)\W*[\d.,]+|[\d.,]+ ?Hz")
_LOSS = re.compile(r"(?i)d(ä|ae)mpf|loss|att|verlust|einzug|absenkung|redu[ck]tion")


def parted(cell: Cell) -> list[Cell]:
    """The frequencies in a cell. Raises InputError for several that could also be a pair, a range or a short form."""
    if not isinstance(cell, str) or len(re.findall(r"\d+", cell)) < 2 or readings(split_unit(cell)[0]):
        return [cell]
    text = tidy(cell[:2000])
    if _PARTED.fullmatch(text):
        return re.findall(_ONE, text, re.IGNORECASE)
    if re.fullmatch(r"\d+( ?[;|] ?\d+)+", text):
        return re.findall(r"\d+", text)
    if len(re.findall(r"\d+(?:[.,]\d+)?", text)) > 1:
        raise InputError(SEVERAL)
    return [cell]


def is_near(other_mhz: float, own_mhz: float) -> bool:
    """Whether both can belong to one duplex channel."""
    return 0.85 < other_mhz / own_mhz < 1.15


def mentioned_mhz(remark: str, own_mhz: float) -> list[float]:
    """The frequencies and shifts in a free text that may be the station's."""
    text = _TONE.sub("", tidy(remark[:500])).replace(",", ".")
    named = [float(number) for number in re.findall(r"(?<![\d.])\d{2,3}\.\d+(?![.°\d])", text)]
    shifts = [float(number) for number in re.findall(r"(?i)(?:ablage|shift|offset|dup\w*)\W*?(\d+(?:\.\d+)?)", text)]
    named += [own_mhz + way * (shift if shift < 100 else shift / 1000) for shift in shifts for way in (-1, 1)]
    return [round(mhz, 8) for mhz in named if is_near(mhz, own_mhz)]


def receive_frequencies_mhz(tx_mhz: float, duplex: str, offset: str, unit: str, *, signed: bool) -> list[float]:
    """The one that a shift gives, or all that it may give. `signed` says that the column writes its minus signs."""
    duplex, offset = tidy(duplex), tidy(offset)
    if folded(duplex) in _SIMPLEX or (not duplex and folded(offset) in _SIMPLEX):
        return [tx_mhz]
    parts = [_SHIFT.fullmatch(text) for text in (duplex, offset)]
    if not parts[0] and parts[1] and parts[1]["number"]:  # such as "ja"
        parts = parts[1:]
    words = {(word or "").lower() for part in parts if part for word in (part["sign"], part["after"])} - {""}
    signs = {{"plus": "+", "minus": "-"}.get(word, word) for word in words}
    numbers = [part["number"] for part in parts if part and part["number"]]
    if not all(parts) or len(signs) > 1 or len(numbers) != 1:
        raise InputError(f"Aus {quoted(f'{duplex} {offset}')} ergibt sich keine Empfangsfrequenz.")
    if signs == {"split"}:
        return [parse_quantity(numbers[0], "MHz", (3, 39_500), None, unit)]
    in_khz = unit == "kHz" or numbers[0].lower().endswith("khz")
    shift_mhz = parse_quantity(numbers[0], "MHz", (0.1 if in_khz else 0, 99), None, unit)
    if not signs and not in_khz and is_near(shift_mhz, tx_mhz):
        return [shift_mhz]
    if not unit and not split_unit(numbers[0])[1] and shift_mhz % 100 == 0 and tx_mhz < 1000:
        shift_mhz /= 1000 if shift_mhz < 100_000 else 1e6  # no shift of these bands is that wide
    if shift_mhz > tx_mhz / 2:
        raise InputError(f"{quoted(numbers[0])} ist als Ablage zu groß.")
    ways = [-1] if signs == {"-"} else [1] if signs or signed else [0, -1, 1]
    return list(dict.fromkeys(round(tx_mhz + way * shift_mhz, 8) for way in ways))


class PatternColumns(NamedTuple):
    """Columns for 0°, 10° … 350°. `unit` is that of an E.R.P., "dB" for losses, or empty if the titles do not say."""

    positions: Sequence[int]
    unit: str

    def levels_db(self, cells: Sequence[Cell]) -> list[float] | None:
        """E.R.P.s in dBW, or losses as negative levels; None if all are empty."""
        texts = [tidy(str(cell)) for cell in cells]
        if set(texts) <= {"", "-"}:
            return None
        values = [min(readings(text).values(), key=abs, default=None) for text in texts]
        if None in values:
            raise InputError(f"Im Diagramm ist der Wert für {10 * values.index(None)}° keine Zahl.")
        if self.unit == "dB":
            return [-abs(value or 0) for value in values]
        return [max(-60, converted(value or 0, self.unit, "dBW")) for value in values]


def pattern_columns(header: Sequence[str], above: Sequence[str]) -> list[PatternColumns]:
    """Each run of 36 such titles. `above` has the cells of the row over the header, which may say what they hold."""
    numbers = [re.findall(r"\d+", re.sub(r"\.0$", "", title[:120])) for title in header]
    degrees = [int(found[-1]) if found else None for found in numbers]
    runs = []
    for first in range(len(header) - 35):
        if degrees[first : first + 36] == list(range(0, 360, 10)):
            said = re.sub(r"[\d°]+|(?i:\bgrad\b|\bdeg\b)", " ", " ".join([*above[first : first + 1], header[first]]))
            words, unit, _ = parse_title(said[:120])
            power = unit if unit and fits(unit, "W") else "dBW" if "erp" in "".join(words) else ""
            runs.append(PatternColumns(range(first, first + 36), "dB" if _LOSS.search(said) else power))
    return runs
