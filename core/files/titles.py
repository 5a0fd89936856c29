"""What a column's title means to one command, by the vocabulary in data/titles.toml."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from itertools import permutations
from typing import NamedTuple

from ..datafiles import read_toml
from ..errors import quoted
from ..scenario.fields import Number, Spec, folded
from ..text.quantities import fits, unit_named
from .title_words import parse_title

Title = tuple[str, ...]
"""A column's header cells, from the top."""

BY_HAND, EXACT, KNOWN, LIKELY = range(4)
FOR_BOTH_ENDS = {"frequency_mhz", "priority", "tangents", "time_pct", "distance_km", "service", "area", "model"}
LOSS_PARTS = ("connector_loss_db", "filter_loss_db", "other_loss_db")
ERP_PLANES = {"erp_h_w": "horizontal", "erp_v_w": "vertical"}
ERP_UNITS = {"erp_kw": "kW", "erp_dbw": "dBW"}
"""No title means these; they answer the question for a missing unit."""
PARTS: dict[str, dict[str, Spec]] = {
    "lat": {
        "position": Spec("Position in einer Spalte"),
        "easting": Spec("Rechtswert"),
        "northing": Spec("Hochwert"),
        "x": Spec("X-Koordinate"),
        "y": Spec("Y-Koordinate"),
        "system": Spec("Koordinatensystem oder Zone"),
        "lat_min": Spec("Breite, Minuten"),
        "lat_sec": Spec("Breite, Sekunden"),
        "lon_min": Spec("Länge, Minuten"),
        "lon_sec": Spec("Länge, Sekunden"),
    },
    "loss_db": {
        name: Number(label, "dB", 0, 100)
        for name, label in zip(LOSS_PARTS, ("Steckerdämpfung", "Weichendämpfung", "Weitere Dämpfung"), strict=True)
    },
    "erp_w": {
        "erp_h_w": Number("E.R.P. horizontal", "W", 0, 1e14),
        "erp_v_w": Number("E.R.P. vertikal", "W", 0, 1e14),
        "erp_kw": Number("E.R.P.", "kW", 0, 1e11),
        "erp_dbw": Number("E.R.P.", "dBW", -200, 140),
    },
    "elevation_deg": {"downtilt_deg": Number("Absenkung", "°", -90, 90)},
}
"""Columns that are a part or another form of an input, by that input."""

_AXES = {"lat": "lat", "northing": "lat", "lon": "lon", "easting": "lon"}


class Meaning(NamedTuple):
    """`name` is the column that the title stands for. Without one it may be one of `options`; `why` is the doubt."""

    name: str = ""
    unit: str = ""
    rank: int = KNOWN
    system: str = ""
    options: tuple[str, ...] = ()
    why: str = ""


def split_end(name: str) -> tuple[str, str]:
    """ "tx_lat" as "tx_" and "lat"."""
    return (name[:3], name[3:]) if name.startswith(("tx_", "rx_")) else ("", name)


def _pattern(phrases: Iterable[str]) -> re.Pattern[str]:
    def slot(text: str) -> str:
        return f"(?:{'|'.join(map(folded, text.split('|')))}){'?' if text.endswith('?') else ''}"

    return re.compile("|".join("".join(map(slot, phrase.split())) for phrase in phrases))


@cache
def _known(section: str, key: str) -> re.Pattern[str]:
    return _pattern(read_toml("titles.toml")[section].get(key, ["0 0"]))


@cache
def _words(*path: str) -> tuple[str, ...]:
    entry = read_toml("titles.toml")
    for key in path:
        entry = entry[key]
    return tuple(map(folded, str(entry).split()))


def _spellings(words: tuple[str, ...]) -> list[str]:
    """The words joined in every order. Fillers count only where there is nothing else."""
    kept = [word for word in words if word not in _words("fillers")]
    choices = [kept] if kept else []
    if not set(words).isdisjoint(_words("position_nouns")):
        choices.append([*kept, "koordinaten"])
    if not choices:
        nouns = [word for word in words if word in ("standort", "station", "site", "funkstelle")]
        choices = [([word for word in words if word not in (*nouns, "der", "des")] or nouns)[:1]]
    return ["".join(order) for each in choices for order in (permutations(each) if len(each) <= 4 else [each])]


def _ends(words: tuple[str, ...], marks: bool) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each way to take the word for an end out of a title."""
    if marks and not set(words).isdisjoint(("a", "b", "1", "2")):
        words = tuple(word for word in words if word not in _words("end_nouns"))
    for index, word in enumerate(words):
        before, after = words[:index], words[index + 1 :]
        for end in ("tx", "rx"):
            own = _words("ends", end, "words") + (_words("ends", end, "marks") if marks else ())
            if word in own:
                yield f"{end}_", before + after
                yield f"{end}_", tuple(other for other in words if other not in own)
            for start in _words("ends", end, "words"):
                if word.startswith(start) and word != start:
                    yield f"{end}_", tuple(w for w in (*before, word[len(start) :], *after) if w not in own)


def only_names_system(text: str) -> bool:
    """Whether the text names a coordinate system and nothing else, as "Koordinaten: BMN M34" does."""
    words, _, system = parse_title(text[:120])
    return bool(system) and set(words) <= set(_words("fillers"))


class Vocabulary:
    """`exact` gives the columns by their released titles, folded; `fields` the last name of each column's field."""

    def __init__(self, specs: Mapping[str, Spec], exact: Mapping[str, str], fields: Mapping[str, str]) -> None:
        self.specs = dict(specs)
        for column in specs:
            end, base = split_end(column)
            self.specs |= {end + part: spec for part, spec in PARTS.get(base, {}).items()}
        self._paired = "tx_lat" in specs
        if self._paired:
            self.specs["system"] = PARTS["lat"]["system"]
        self._exact, self._fields = exact, fields
        self._one = lru_cache(4096)(self._one_text)

    def meaning(self, title: Title) -> Meaning:
        """What the title stands for. Of stacked cells, the upper may only name a group and the lower give a hint."""
        whole = self._one(" ".join(title))
        if whole != Meaning() or len(title) < 2:
            return whole
        if len(title) > 2 and (outer := self.meaning((title[0], *title[2:]))).name.startswith(("tx_", "rx_")):
            return outer
        lower, upper = self.meaning(title[1:]), self.meaning(title[:-1])
        if lower.name and lower.name == upper.name:  # in two languages
            return upper if upper.unit and lower.rank == EXACT else lower
        if lower.name or lower.options:
            far_end = any(end == "rx_" for end, _ in _ends(parse_title(title[0]).words, marks=False))
            if far_end and lower.name and lower.name not in FOR_BOTH_ENDS:
                return Meaning(options=(lower.name,), why=f"Sie steht unter {quoted(title[0])}.")
            return lower._replace(rank=LIKELY)
        if isinstance(self.specs.get(upper.name), Number) and not re.search(r"^\W*$|\d", title[-1]):
            return Meaning(options=(upper.name,), why=f"Der Zusatz {quoted(title[-1])} ist unbekannt.")
        return upper

    def _fits(self, name: str, unit: str) -> bool:
        spec, base = self.specs[name], split_end(name)[1]
        if isinstance(spec, Number):
            return not unit or (unit == "°" if base in _AXES else fits(unit, spec.unit))
        return unit in ("", "%") or (base in PARTS["lat"] and unit in ("°", "m"))

    def _one_text(self, text: str) -> Meaning:
        if (
            not text
            or len(text) > 120
            or not re.match(r"(?i)\D|\d+[.)] |3[ -]?dB\W*[a-zö]{4}|36\W+(E\.?R|Wert|val)", text)
        ):
            return Meaning()
        words, unit, system = parse_title(text)
        name = self._exact.get(folded(text))
        if name and self._fits(name, unit):
            return Meaning(name, unit, EXACT, system)
        if name and (unit not in ("′", "″", "%") or name == "busy_minutes"):  # a unit that is not converted, as N/km
            return Meaning(name, "", EXACT)
        start, _, last = text.replace("[", " [").replace("(", " (").rpartition(" ")
        if unit_named(last) and (name := self._exact.get(folded(start))) and self._fits(name, unit):
            return Meaning(name, unit)
        readings = [("", words), *_ends(words, self._paired)]
        for find in (self._column, self._question):
            for end, rest in readings:
                if meaning := find(end, rest, unit, system):
                    return meaning
        return self._explained(text)

    def _explained(self, text: str) -> Meaning:
        """A title that says the same again in brackets, as "Seehöhe (Höhe über NN) in m" does."""
        if match := re.fullmatch(r"([^()]+)\(([^()]+)\)(.*)", text):
            outer, inner = self._one(f"{match[1]}{match[3]}".strip()), self._one(match[2])
            if outer.name and outer.name == inner.name and len({outer.unit, inner.unit} - {""}) < 2:
                return Meaning(outer.name, outer.unit or inner.unit, KNOWN, outer.system or inner.system)
        return Meaning()

    def _for_end(self, end: str, base: str) -> tuple[str, ...]:
        """The columns that `base` can be at that end, or at any if the title names none."""
        names = {"": [base], "tx_": [f"tx_{base}", base], "rx_": [f"rx_{base}"]}[end]
        found = [name for name in names if name in self.specs][:1]
        if not found and not end and self._paired:
            found = [name for name in (f"tx_{base}", f"rx_{base}") if name in self.specs]
        return tuple(found)

    def _matches(self, name: str, base: str, spellings: list[str], unit: str) -> int | None:
        """The rank at which the spellings stand for the column."""
        field = self._fields.get(name, base)
        patterns = [(KNOWN, _known("titles", field)), (KNOWN if field == base else LIKELY, _known("titles", base))]
        if unit not in ("", "dB") or (unit and base != "gain_dbd"):
            patterns.append((KNOWN, _known("with_unit", base)))
        ranks = (rank for rank, pattern in patterns if any(map(pattern.fullmatch, spellings)))
        labelled = name in self._fields and "".join(parse_title(self.specs[name].label).words) in spellings
        return next(ranks, KNOWN if labelled else None)

    def _column(self, end: str, words: tuple[str, ...], unit: str, system: str) -> Meaning | None:
        spellings = _spellings(words)
        if not words and (system or end) and unit in ("", "°", "m"):
            spellings = ["koordinaten" if system else "name"]
        found: dict[str, int] = {}
        for base in dict.fromkeys(base for name in self.specs for base in (name, split_end(name)[1])):
            for name in self._for_end(end, base):
                if split_end(base)[0] and not any(map(_known("titles", base).fullmatch, spellings)):
                    continue
                if (rank := self._matches(name, base, spellings, unit)) is None:
                    continue
                if unit in ("′", "″") and base in _AXES:
                    found[f"{split_end(name)[0]}{_AXES[base]}_{'min' if unit == '′' else 'sec'}"] = rank
                elif self._fits(name, unit):
                    found[name] = rank
        if len(found) == 1:
            name, rank = found.popitem()
            return Meaning(name, unit, rank, system)
        if not found:
            return None
        ends = len({split_end(name)[1] for name in found}) == 1
        why = "Sie kann zum Sender oder zum Empfänger gehören." if ends else "Der Titel ist mehrdeutig."
        return Meaning(unit=unit, system=system, options=tuple(found), why=why)

    def _question(self, end: str, words: tuple[str, ...], unit: str, system: str) -> Meaning | None:
        spellings = _spellings(words)
        if unit and (plain := self._column(end, words, "", system)) and plain.name:
            return Meaning(options=(plain.name,), why=f"Die Einheit {quoted(unit)} passt nicht dazu oder ist unklar.")
        for entry, pattern in _questions():
            if any(map(pattern.fullmatch, spellings)):
                options = tuple(name for base in entry["options"] for name in self._for_end(end, base))
                if options or not entry["options"]:
                    return Meaning(unit=unit, rank=LIKELY, options=options, why=str(entry["why"]))
        return None


class RegisterVocabulary(Vocabulary):
    """A register's own titles go first: "Tx" is a frequency there, and "Radius" has two meanings."""

    def _one_text(self, text: str) -> Meaning:
        if text not in self.specs and len(text) <= 120:
            words, unit, _ = parse_title(text)
            spellings = _spellings(words) if words and not words[0].isdigit() else []
            for entry in read_toml("titles.toml")["register_questions"]:
                if any(map(_pattern(entry["titles"]).fullmatch, spellings)):
                    options = tuple(name for name in entry["options"] if name in self.specs)
                    return Meaning(unit=unit, rank=LIKELY, options=options, why=entry["why"])
            for name, spec in self.specs.items():
                if any(map(_known("register", name).fullmatch, spellings)):
                    if not isinstance(spec, Number) or not spec.unit:
                        return Meaning(name)
                    if self._fits(name, unit):
                        return Meaning(name, unit)
        return super()._one_text(text)


@cache
def _questions() -> list[tuple[dict[str, list[str]], re.Pattern[str]]]:
    return [(entry, _pattern(entry["titles"])) for entry in read_toml("titles.toml")["questions"]]
