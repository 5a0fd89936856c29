"""A column's title taken apart: its words, its unit and its coordinate system."""

import re
from functools import lru_cache
from typing import NamedTuple

from ..scenario.fields import folded
from ..text.numbers import tidy
from ..text.quantities import unit_named

_SYSTEM = re.compile(
    r"(?<![a-z])(?:epsg\W{0,3}\d{4,5}|(?:utm[ -]?(?:zone ?)?|zone ?)\d\d(?:[ntu]\b| [tu]\b| n(?=[)\]]))?|3[23][ntu]\b"
    r"|utm(?![a-z])|bmn|bundesmeldenetz"
    r"|(?:austria )?(?:gk|gau(?:ß|ss)[ -]?kr(?:ü|ue)ger)(?: (?:west|mitte|ost|central|east)(?=[)\]]))?"
    r"|m ?(?:28|31|34)|(?:austria )?lambert|mgi|bessel(?: 1841)?|etrs ?(?:89)?|wgs[ -]?84|[gd]ms(?![a-z]))",
    re.IGNORECASE,
)
_ASIDES = re.compile(
    r"(?i)^\d+[.)] |[¹²³⁴]|(?<=\w)\(e?n\)"
    r"|\b(ja?|y|yes) ?/ ?(n|nein|no)\b|\b(von|ab|gegen|from) (nord|north)\b|\b0°? ?[-…] ?360"
)
_MINUTES = re.compile(r"(?i)\b(?:[gd]+mmss|[gd]{2,3}[.,°: ]*mm(?:[.,':′ ]*ss)?)(?:[.,][ms]+)?\b")
_REFERENCE = re.compile(
    r"(?i)(?:über |bez\w*\.? (?:auf )?)?\b(?:(isotrop\w*|kugelstrahler)|(?:halbwellen|λ/2[ -]?)?dipol)\b"
)
_ANTENNAS_SITE = re.compile(r"(?i)\bstandort(e?s)? der (sende)?antenne\b|\bantennen-?standort(e?s)?\b")
_THREE_DB = re.compile(r"(?i)(bei |at )?-?\b3[ -]?dB\b")  # a half-power width's, and no unit
_LONGITUDE_FIRST = re.compile(r"\b(laenge|lon|lng|(ost|o|e|east|x)\b).*(breite|lat|\b(nord|n|north|y)\b)|^xy$")
_TOKEN = re.compile(r"[^\W\d_]+|\d+|''|[°º˚%′″'\"’´”“]")


class Parsed(NamedTuple):
    words: tuple[str, ...]
    unit: str
    system: str


def longitude_first(text: str) -> bool:
    """Whether a title of a whole position names the longitude before the latitude, as "Länge/Breite" does."""
    return bool(_LONGITUDE_FIRST.search(" ".join(parse_title(text).words)))


@lru_cache(4096)
def parse_title(text: str) -> Parsed:
    """The title's words, unit and system. Of several units the last counts, as in `power_w` above `kW`."""
    text = tidy(text).replace("u\u0308", "ü").replace("o\u0308", "ö").replace("a\u0308", "ä").replace("_", " ")
    text = _THREE_DB.sub(" 3 ", _ANTENNAS_SITE.sub("Standort", text))
    text = _MINUTES.sub(" GMS ", _ASIDES.sub(" ", text))
    system = " ".join(_SYSTEM.findall(text))
    text = re.sub(r"(?i)\be\.? ?(i?)\.? ?r\.? ?p\b", r"e\1rp", _SYSTEM.sub(" ", text))
    text = re.sub(r"(?i)\b(ü|ue|über)\.? ?(?:d\.? ?)?M\b", r"\1 Meer", text)  # no metres
    text = re.sub(r"(?i)\bdB ?\((k?W|mW?|i|d)\)", r"dB\1", re.sub(r"(?i)\bm(ü[AMG]|üNN|asl|agl)\b", r"m \1", text))
    text = re.sub(r"(?i)(?<=[a-zäöü]{4})(?=(db[idmw]|kw|[kmg]hz)$)", " ", re.sub(r"\bdB ([id])\b", r"dB\1", text))
    references = (" EIRP ", " ERP ") if re.search("(?i)leistung|power", text) else (" dBi ", " dBd ")
    text = _REFERENCE.sub(lambda match: references[not match[1]], text)
    tokens = _TOKEN.findall(re.sub(r"(?i)\b(ei?rp)\b(?=.*\b\1\b)", "", text))
    units = [unit_named(token) for token in tokens]
    words = tuple(folded(token) for token, unit in zip(tokens, units, strict=True) if not unit)
    if {"dBi", "dBd"} & set(units):  # as in "Gewinn über Dipol (dB)"
        units = [unit for unit in units if unit != "dB"]
    if len({"°", "′", "″"} & set(units)) > 1:  # as in "Breite (° ′ ″)"
        return Parsed(words, "°", f"{system} GMS".strip())
    return Parsed(words, next(filter(None, reversed(units)), ""), system)
