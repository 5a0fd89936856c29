"""Own entries against a register, on their own frequencies."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from ..explanation import Reading
from ..lazy import cached_property
from ..scenario.entries import Entry
from ..terrain import Terrain
from ..terrain.copernicus import Tile
from ..terrain.needs import tiles_of
from ..text.numbers import german
from .answers import SHARED_LOAD, answer_of, row_standings
from .channels import lead_mhz
from .margins import PERMISSIBLE_FIELD
from .neighbours import Neighbour, neighbours_of
from .pairs import Cause, Neighbourhood, Standing
from .register import Register
from .same_site import SAME_SITE, site_notes

MOST_NEIGHBOURS = 200
_MOST_NAMED, _MOST_GAPS = 5, 30
COUNTED_PAIRS = Reading(
    "Ein Paar zählt bis 1000 km, und solange der Frequenzabstand weniger als 70 dB dämpft. Im selben Gebiet ist "
    "derselbe Kanal ein Konflikt; ein Nachbarkanal bleibt dort unbeurteilt."
)
ASSUMED_MOBILES = Reading(
    "Ohne eigene Angaben senden die Mobilstationen eines Einsatzgebiets 2 m hoch, rundum und mit der E.R.P. des § 12."
)


def rows_text(rows: Sequence[int]) -> str:
    """As "Zeile 3" or "Zeilen 3, 7 und 2 weitere"."""
    more = f" und {german(len(rows) - _MOST_NAMED, 0)} weitere" if len(rows) > _MOST_NAMED else ""
    return ("Zeile " if len(rows) == 1 else "Zeilen ") + ", ".join(map(str, rows[:_MOST_NAMED])) + more


class Compatibility:
    """`own_rows` are marks of rows that the applicant has called their own."""

    def __init__(self, own: Sequence[Entry], register: Register, terrain: Terrain, own_rows: Sequence[str] = ()):
        self.own, self.register, self.terrain, self.own_rows = own, register, terrain, own_rows
        self.around = Neighbourhood(own, register, terrain, own_rows)
        self.pairs = self.around.pairs(np.zeros(1))
        self.around.add_second_margins(self.pairs, self.pairs.has_second)
        self.answer = answer_of(self.around, self.pairs, lead_mhz(own))

    def _rows(self, chosen: np.ndarray) -> list[int]:
        return np.unique(self.around.others.row[self.pairs.other[chosen]]).tolist()

    @cached_property
    def counted_rows(self) -> int:
        return len({*self._rows(self.pairs.other >= 0), *self.around.blind_rows})

    @cached_property
    def neighbours(self) -> list[Neighbour]:
        """At most MOST_NEIGHBOURS, the gravest first."""
        return neighbours_of(self.around, self.pairs, row_standings(self.around, self.pairs), MOST_NEIGHBOURS)

    @cached_property
    def probably_own(self) -> list[int]:
        """Rows that count although they stand at an own place and frequency."""
        return self._rows(self.around.at_own_place()[self.pairs.other] & (self.pairs.tx_hz == self.pairs.rx_hz))

    @property
    def open_rows(self) -> dict[Cause, list[int]]:
        """By what each lacks."""
        undecided, blind = self.pairs.standing == Standing.OPEN, {Cause.FIGURE: self.around.blind_rows}
        found = {
            cause: {*self._rows(undecided & (self.pairs.cause == cause)), *blind.get(cause, ())} for cause in Cause
        }
        return {cause: sorted(rows) for cause, rows in found.items() if rows}

    @cached_property
    def missing_tiles(self) -> set[Tile]:
        """The ground that the first pairs which are open for lack of it need."""
        pairs = self.pairs.at((self.pairs.standing == Standing.OPEN) & (self.pairs.cause == Cause.GROUND))
        own, others = self.around.own.entries, self.around.others.entries
        ways = dict.fromkeys((own[i].point, others[j].point) for i, j in zip(pairs.own, pairs.other, strict=True))
        return tiles_of(islice(ways, _MOST_GAPS), self.terrain)

    @property
    def lacks_own_emission(self) -> bool:
        return bool((self.pairs.protected & ~self.around.own.complete[self.pairs.own]).any())

    @cached_property
    def site_notes(self) -> list[str]:
        return site_notes(self.around)

    @property
    def questions(self) -> list[str]:
        """About the register's columns."""
        if self.register.confidential and self.register.questions:
            return ["Spalten des Registers sind unklar. Der Betreiber sieht sie mit „funkplaner register“."]
        return list(self.register.questions)

    @cached_property
    def notes(self) -> list[str]:
        """What the answer rests on or leaves aside. Rows are named only by their number."""
        pairs, around, found = self.pairs, self.around, []
        if self.probably_own:
            found.append(
                f"{rows_text(self.probably_own)}: Ort und Frequenz sind die eigenen; das ist wohl die eigene Anlage."
            )
        if rows := np.unique(around.others.row[around.in_own_network]).tolist():
            found.append(f"Zum eigenen Netz gezählt und ausgelassen: {rows_text(rows)}.")
        if rows := self._rows(~pairs.protected & ~pairs.same_channel & pairs.negative):
            found.append(f"Auf einem gemeinsam genutzten Nachbarkanal sind Störungen zu erwarten: {rows_text(rows)}.")
        if rows := self._rows(pairs.protected & pairs.has_second & np.isnan(pairs.second_db)):
            found.append(f"Ohne Zweitmeinung nach P.1812, weil Gelände fehlt: {rows_text(rows)}.")
        if self.answer.load_is_bound:
            found.append("Belegungszeiten oder Gelände fehlen; die Belegung des Kanals ist eine untere Schranke.")
        return found

    @property
    def warnings(self) -> list[str]:
        """All that a list's row says beside its figures."""
        unjudged = [
            f"{each.title} bleibt offen: {each.remark or next(way.text for way in each.ways if way.cause)}"
            for each in self.neighbours
            if each.standing is Standing.OPEN
        ]
        more = self.answer.open_rows - _MOST_NAMED
        rest = [f"{german(more, 0)} weitere Zeilen bleiben offen."] if more > 0 else []
        return [
            *self.questions,
            *self.register.assumptions,
            *unjudged[:_MOST_NAMED],
            *rest,
            *self.notes,
            *self.site_notes,
        ]

    @property
    def readings(self) -> list[Reading]:
        used = {
            PERMISSIBLE_FIELD: self.pairs.other.size,
            COUNTED_PAIRS: self.pairs.other.size,
            ASSUMED_MOBILES: self._meets_mobiles,
            SHARED_LOAD: self.answer.load_minutes is not None,
            SAME_SITE: self.site_notes,
        }
        return [reading for reading, in_use in used.items() if in_use]

    @property
    def _meets_mobiles(self) -> bool:
        pairs, around = self.pairs, self.around
        return bool((around.own.ends.radius_km[pairs.own] + around.others.ends.radius_km[pairs.other]).any())
