"""Which other transmitters count against a scenario's own, and what leaves that in doubt."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ..datafiles import read_csv
from ..errors import quoted
from ..explanation import Reading
from ..geodesy import Point, course
from ..interference.register import Register
from ..methods import bs412, p1812
from ..office import Office
from ..scenario import BroadcastScenario, CoverageCase
from ..scenario.entries import VERTICAL, Entry
from ..text.numbers import german

USABLE_FIELD = Reading(
    "Die Störfeldstärke eines Senders ist die größere aus seiner Feldstärke in 50 % der Zeit mit dem Schutzabstand für "
    "Dauerstörung und der in 1 % mit dem für troposphärische Störung (ITU-R BS.412, P.1812). Die nutzbare Feldstärke "
    "ist die Leistungssumme aller Störfeldstärken und der Mindestfeldstärke. Es zählen Sender bis 400 kHz Abstand und "
    "1000 km; die Empfangsantenne ist rund. Das ist eine Abschätzung und nicht das Verfahren des Genfer Plans 1984."
)
_SAME_PLACE_M, _SAME_FREQUENCY_MHZ = 200, 0.001
_FARTHEST_M = 1_000_000


class Interferer(NamedTuple):
    """`case` has 1 W, so that its paths stay cached. `own` is its index among the scenario's transmitters."""

    name: str
    case: CoverageCase
    erp_w: float
    own: int | None = None

    def counts_against(self, index: int, frequency_mhz: float) -> bool:
        return self.own != index and bs412.counts(self.case.frequency_mhz, frequency_mhz)


def most_frequent(interferers: Sequence[Interferer], indices: np.ndarray) -> Interferer | None:
    return interferers[int(np.bincount(indices).argmax())] if indices.size else None


@cache
def practice_list() -> Register:
    entries = [
        Entry(
            Point(float(row["lat"]), float(row["lon"])),
            float(row["height_m"]),
            float(row["frequency_mhz"]),
            None,
            "",
            float(row["erp_w"]),
            row["name"],
            row=line,
        )
        for line, row in enumerate(read_csv("practice_transmitters.csv"), start=1)
    ]
    return Register("Übungsliste (erfunden)", "practice", entries)


def chosen_list(scenario: BroadcastScenario, office: Office, *, real: bool) -> Register | str | None:
    """The list that the scenario asks for, why it cannot be had, or None for no list."""
    if scenario.transmitter_list == "upload":
        return (
            office.uploaded_transmitters or "Die Senderliste ist nicht hochgeladen; Link und Datei enthalten sie nicht."
        )
    if scenario.transmitter_list == "practice":
        return practice_list()
    return office.transmitters if scenario.transmitter_list == "server" and real else None


def list_doubts(listed: Register | str | None, frequencies_mhz: Sequence[float]) -> list[str]:
    """What could hide an interferer on these frequencies."""
    if not isinstance(listed, Register):
        return [listed] if listed else []
    rows = [
        row
        for row in listed.unreadable
        if not row.frequencies_mhz or any(bs412.counts(a, b) for a in row.frequencies_mhz for b in frequencies_mhz)
    ]
    found = [f"Senderliste: {question}" for question in listed.questions]
    if rows:
        more = f" und {german(len(rows) - 1, 0)} weitere" if rows[1:] else ""
        found.append(
            f"In {quoted(listed.name)} ist Zeile {rows[0].row}{more} nicht lesbar und kann stören: {rows[0].reason}"
        )
    return found


def _path_case(wanted: CoverageCase, *records: CoverageCase, **fields: object) -> CoverageCase:
    """The receiver's height, climate and cover are those of the wanted transmitter's case."""
    shared = {name: getattr(wanted, name) for name in ("rx_height_m", "clutter_m", "delta_n", "n0")}
    fixed = {"name": "", "erp_w": 1, "gain_dbd": 0, "radius_km": 1, "model": "p1812", "time_pct": 50}
    return CoverageCase.taken_from(*records, **fields | shared | fixed, location_pct=50, location_sigma_db=None)


def _is_own(entry: Entry, own: Sequence[CoverageCase]) -> bool:
    return any(
        abs(case.frequency_mhz - (entry.frequency_mhz or 0)) < _SAME_FREQUENCY_MHZ
        and course(case.point, entry.point).distance_m < _SAME_PLACE_M
        for case in own
    )


def listed_interferers(
    entries: Iterable[Entry], own: Sequence[CoverageCase], frequencies_mhz: Sequence[float]
) -> list[Interferer]:
    """Those that count on one of the frequencies. A row at an own transmitter's place and frequency is that one."""
    found = []
    for entry in entries:
        sent_mhz = entry.frequency_mhz or 0
        if not (entry.erp_w and p1812.MIN_FREQUENCY_MHZ <= sent_mhz <= p1812.MAX_FREQUENCY_MHZ):
            continue
        if not any(bs412.counts(sent_mhz, each) for each in frequencies_mhz) or _is_own(entry, own):
            continue
        if min(course(case.point, entry.point).distance_m for case in own) <= _FARTHEST_M:
            site = entry.point._asdict() | {"height_m": entry.height_m, "ground_m": entry.ground_m}
            plane = VERTICAL if entry.polarisation == VERTICAL else "horizontal"
            case = _path_case(own[0], **dict(entry.antenna or ()), **site, frequency_mhz=sent_mhz, polarisation=plane)
            found.append(Interferer(entry.name or f"Zeile {entry.row}", case, entry.erp_w))
    return found


def scenario_interferers(
    scenario: BroadcastScenario, own: Sequence[CoverageCase], listed: Register | str | None, on_mhz: Sequence[float]
) -> list[Interferer]:
    """The typed and the listed ones that count on these frequencies, then the own ones unless they are synchronised."""
    typed = [
        Entry(
            tx.point, tx.height_m, tx.frequency_mhz, None, "", tx.erp_w, tx.name or f"Störer {number}",
            ground_m=tx.ground_m, polarisation=tx.polarisation,
        )
        for number, tx in enumerate(scenario.interferers, start=1)
    ]  # fmt: skip
    found = listed_interferers([*typed, *(listed.entries if isinstance(listed, Register) else ())], own, on_mhz)
    if not scenario.synchronised and len(own) > 1:
        found += [
            Interferer(scenario.transmitter_name(index), _path_case(case, case), case.erp_w, index)
            for index, case in enumerate(own)
        ]
    return found
