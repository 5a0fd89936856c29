"""Which of a table's columns is read as what: by its title, by its neighbours, or as the user says."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress

from ..errors import InputError, quoted
from ..geodesy import Point
from ..scenario.fields import Coordinate, Number, folded
from ..text.coordinates import parse_coordinate, parse_position
from ..text.grids import near_austria
from ..text.quantities import fits, unit_named
from .rows import Cell, column_letter, is_number
from .tables import Table
from .title_words import longitude_first, parse_title
from .titles import (
    BY_HAND,
    ERP_PLANES,
    ERP_UNITS,
    EXACT,
    KNOWN,
    LIKELY,
    LOSS_PARTS,
    PARTS,
    Meaning,
    Vocabulary,
    split_end,
)

_PAIRS = (("lat", "lon"), ("northing", "easting"), ("y", "x"))
_WHOLE = re.compile(r"[NSEOW+-]? ?(\d{1,3}([.,]0+)?|\d[.,]\d0*[eE]\+?0?1) ?°? ?[NSEOW]?")
_PLACEHOLDER = re.compile(r"(?i)(spalte|column|field|feld|unnamed)[ :_]*\d+")  # what programs make of an empty title
_DATUM = re.compile(r"(?i)MGI|(MGI\W+)?Bessel( ?1841)?\)?|WGS[ -]?84|ETRS ?(89)?|EPSG\W*\d+")
_SUBUNITS = (("min", "′", ("m", "mm")), ("sec", "″", ("s", "ss")))


class Columns:
    """`meanings` has one entry a column, without a name if it is unread; `at` gives the position of each name.

    Beside the vocabulary's names there are `lat_side` and `lon_side` for N/S and O/W, and `NAME_unit`.
    """

    def __init__(self, table: Table, vocabulary: Vocabulary, by_hand: Mapping[int, str], skip: Collection[int]) -> None:
        self._table, self._specs, self.header = table, vocabulary.specs, table.header
        self.meanings = [Meaning() if i in skip else vocabulary.meaning(title) for i, title in enumerate(table.titles)]
        for position, title in enumerate(self.header):
            if folded(title) == "az" and not any(map(is_number, self.cells(position))):
                self.meanings[position] = Meaning()  # Aktenzeichen, a file's reference
        self.conflict = ""
        for position, name in by_hand.items():
            self.meanings[position] = self._assigned(position, name)
        self._settle_near_end()
        for position in range(len(self.meanings)):
            self._split_position(position)
            self._follow_coordinate(position)
        self._find_datum()
        self._settle_doubles()
        self.at = {meaning.name: position for position, meaning in enumerate(self.meanings) if meaning.name}
        for end in ("", "tx_", "rx_"):
            self._settle_position(end)
            self._settle_alternatives(end)
        self._settle_systems()
        self._settle_erp()
        for name, position in list(self.at.items()):
            self._follow_number(name, position)

    def title(self, position: int) -> str:
        """The column's title for a message, or its letter."""
        return quoted(self.header[position]) if self.header[position] else f"{column_letter(position)} (ohne Titel)"

    def address(self, position: int) -> str:
        """What `--column` takes: the title, or the letter if that does not tell the column."""
        title = self.header[position]
        plain = title and self.header.count(title) == 1 and not re.search(r'["$`\\!]', title)
        return title if plain else column_letter(position)

    def cells(self, position: int) -> Iterator[Cell]:
        """Those that are not empty."""
        return (cell for row in self._table.rows if (cell := row.at(position)) != "")

    def ask(self, position: int, why: str) -> None:
        """Leave a column unread, as a question."""
        meaning = self.meanings[position]
        self.meanings[position] = meaning._replace(name="", options=(meaning.name,), why=why)

    def drop(self, name: str, why: str = "") -> None:
        position = self.at.get(name)
        if position is not None and self.meanings[position].rank != BY_HAND:
            del self.at[name]
            self.ask(position, why)
            if not why:
                self.meanings[position] = Meaning()

    def _assigned(self, position: int, name: str) -> Meaning:
        _, unit, system = parse_title(self.header[position])
        spec = self._specs.get(name)
        if not isinstance(spec, Number) or isinstance(spec, Coordinate):
            return Meaning(name, "", BY_HAND, system)
        if unit and not fits(unit, spec.unit):
            if len(unit) == 1 and not self.header[position].endswith((")", "]")):  # a mere letter
                return Meaning(name, "", BY_HAND)
            self.conflict = f"Die Einheit der Spalte {self.title(position)} passt nicht zu {spec.heading}."
            return Meaning(rank=BY_HAND)
        return Meaning(name, unit, BY_HAND)

    def _free(self, position: int) -> bool:
        return 0 <= position < len(self.meanings) and self.meanings[position].rank != BY_HAND

    def _settle_near_end(self) -> None:
        """Where only the far end is marked, as in "Breite" and "Breite Gegenstelle", the other is the transmitter."""
        names = {meaning.name for meaning in self.meanings}
        if not any(name.startswith("tx_") for name in names):
            for position, meaning in enumerate(self.meanings):
                base = split_end(meaning.options[0])[1] if meaning.options else ""
                if meaning.options == (f"tx_{base}", f"rx_{base}") and f"rx_{base}" in names and meaning.rank == KNOWN:
                    self.meanings[position] = Meaning(f"tx_{base}", meaning.unit, LIKELY, meaning.system)

    def _find_datum(self) -> None:
        """ "Datum" is mostly a date, so its cells must tell."""
        if "system" in self._specs and not any(meaning.name.endswith("system") for meaning in self.meanings):
            for position, title in enumerate(self.header):
                if "datum" in title.lower() and self._free(position) and not self.meanings[position].name:
                    cells = self.cells(position)
                    if _DATUM.fullmatch(str(next(cells, ""))) and all(_DATUM.fullmatch(str(cell)) for cell in cells):
                        self.meanings[position] = Meaning("system", rank=LIKELY)

    def _split_position(self, first: int) -> None:
        """ "Koordinaten" may stand over two columns, the second without a title."""
        own = self.meanings[first]
        end, base = split_end(own.name)
        if base == "position" and self._free(first) and self._free(first + 1) and not self.header[first + 1]:
            cells = [next(self.cells(place), "") for place in (first, first + 1)]
            names = ("lat", "lon") if all(map(_is_angle, cells)) else ("x", "y") if all(map(is_number, cells)) else ()
            if names == ("lat", "lon") and longitude_first(self.header[first]):
                written = Point(*(parse_coordinate(str(cell), "lat") for cell in cells))
                names = ("lat", "lon") if near_austria(written) else ("lon", "lat")
            for place, name in enumerate(names, start=first):
                self.meanings[place] = own._replace(name=end + name)

    def _take_side(self, place: int, end: str, axis: str, own: Meaning) -> bool:
        if not self._free(place) or split_end(self.meanings[place].name)[1] not in ("", "northing", "easting", axis):
            return False
        letters = {str(cell).upper() for cell in self.cells(place)}
        if found := bool(letters) and letters <= set("NS" if axis == "lat" else "EOW"):
            self.meanings[place] = Meaning(f"{end}{axis}_side", rank=own.rank)
        return found

    def _follow_coordinate(self, first: int) -> None:
        """Minutes and seconds after whole degrees, and the letter of the hemisphere, need no full title."""
        own = self.meanings[first]
        end, base = split_end(own.name)
        axis = {"northing": "lat", "easting": "lon"}.get(base, base)
        if axis not in ("lat", "lon"):
            return
        position, words = first + 1, set(parse_title(self.header[first]).words)
        wholes = {bool(_WHOLE.fullmatch(str(cell))) for cell in self.cells(first)}
        whole = True in wholes
        position += self._take_side(position, end, axis, own)  # as HCM writes it: 15 E 28 01
        for part, unit, letters in _SUBUNITS:
            if position >= len(self.meanings):
                return
            name, title = f"{end}{axis}_{part}", parse_title(_PLACEHOLDER.sub("", self.header[position]))
            if self.meanings[position].name != name:
                bare = set(title.words) - words <= set(letters) and title.unit in ("", unit, letters[0])
                says_so = title.unit == unit and not self.meanings[position].name
                if not (self._free(position) and ((whole and (bare or says_so)) or (bare and says_so))):
                    if wholes == {True} and self._free(position) and self.meanings[position] == Meaning():
                        self._doubt_subunit(position, name)
                    break
                if title.unit != unit and not any(map(is_number, self.cells(position))):
                    break
                self.meanings[position] = Meaning(name, rank=own.rank)
            position += 1
        if not self._take_side(position, end, axis, own):
            self._take_side(first - 1, end, axis, own)

    def _doubt_subunit(self, position: int, name: str) -> None:
        if all(re.fullmatch(r"[0-5]?\d([.,]\d+)?", str(cell)) for cell in self.cells(position)):
            self.meanings[position] = Meaning(options=(name,), why="Sie folgt auf ganze Grad und kann dazugehören.")

    def _settle_doubles(self) -> None:
        """Of two columns with one meaning the surer title counts. Between equals the user decides."""
        claims: dict[str, list[int]] = {}
        for position, meaning in enumerate(self.meanings):
            if meaning.name:
                claims.setdefault(meaning.name, []).append(position)
        for name, positions in claims.items():
            if len(positions) > 1:  # an empty column claims nothing, unless the user says so
                used = [p for p in positions if not self._free(p) or next(self.cells(p), "") != ""] or positions
                rank = min(self.meanings[position].rank for position in used)
                first, *equals = (position for position in used if self.meanings[position].rank == rank)
                both = " und ".join(map(self.title, [first, *equals][:2]))
                if equals and rank <= EXACT:
                    self.conflict = f"{both} sind dieselbe Spalte."
                for position in positions:
                    if equals and position in (first, *equals) and not name.endswith("name"):
                        self.ask(position, f"{both} meinen dasselbe.")
                    elif position != first:
                        self.meanings[position] = Meaning()

    def _settle_position(self, end: str) -> None:
        """One form of a position is read: the one assigned by hand, or else the first that is complete."""
        forms = [[end + name for name in form] for form in (*_PAIRS, ("position",), ("lat",))]
        name_at = self.at.get(f"{end}name")
        if name_at is not None and self._free(name_at) and not any(form[0] in self.at for form in forms):
            with suppress(InputError):  # "Standort" may say where, too
                if parse_position(str(next(self.cells(name_at), ""))):
                    self.meanings[name_at] = Meaning(f"{end}position")
                    self.at[f"{end}position"] = self.at.pop(f"{end}name")
        complete = [form for form in forms if all(name in self.at for name in form)]
        filled = [form for form in complete if next(self.cells(self.at[form[0]]), "") != ""] or complete
        if filled:
            chosen = min(filled, key=lambda form: all(self._free(self.at[name]) for name in form))
            for name in {name for form in forms for name in form} - set(chosen):
                self.drop(name)

    def _settle_alternatives(self, end: str) -> None:
        if (position := self.at.get(f"{end}elevation_deg")) is not None:
            self.drop(f"{end}downtilt_deg", f"Es gilt {self.title(position)}.")
        position = self.at.get(f"{end}loss_db")
        cable = "kabel|cable|leitung|feed|line|oax"
        if position is not None and self._free(position) and not re.search(cable, folded(self.header[position])):
            for part in LOSS_PARTS:
                self.drop(end + part, f"Sie kann in {self.title(position)} schon enthalten sein.")

    def _settle_erp(self) -> None:
        """A total goes before the E.R.P.s of the two planes."""
        if any(next(self.cells(self.at[name]), "") != "" for name in ("erp_w", *ERP_UNITS) if name in self.at):
            for name in ERP_PLANES:
                self.drop(name)

    def _settle_systems(self) -> None:
        """Beside degrees, a column such as "Zone" or "System" may be about something else."""
        for name in [name for name in self.at if split_end(name)[1] == "system"]:
            ends = [split_end(name)[0]] if name != "system" else ["", "tx_", "rx_"]
            others = (end + base for end in ends for base in ("position", "easting", "x"))
            cells = (cell for end in ends if f"{end}lat" in self.at for cell in self.cells(self.at[f"{end}lat"]))
            datum = any(re.search(r"(?i)epsg|mgi|bessel|^\d{4,5}$", str(cell)) for cell in self.cells(self.at[name]))
            if not (datum or any(other in self.at for other in others) or not all(map(_is_angle, cells))):
                self.drop(name)

    def _follow_number(self, name: str, position: int) -> None:
        """A column of units may follow a column of numbers."""
        spec, after = self._specs.get(name), position + 1
        if isinstance(spec, Number) and name not in PARTS["lat"] and self._free(after):
            if self.meanings[after].name or isinstance(spec, Coordinate) or any(map(is_number, self.cells(after))):
                return
            if any(fits(unit_named(str(cell)) or "?", spec.unit) for cell in self.cells(after)):
                self.meanings[after], self.at[f"{name}_unit"] = Meaning(f"{name}_unit"), after


def _is_angle(cell: Cell) -> bool:
    try:
        parse_coordinate(str(cell), "lat")
    except InputError:
        return False
    return True
