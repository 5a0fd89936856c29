"""What all base stations of an application serve together, on a map and at named points."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..explanation import Finding, Outcome, Party, Rule
from ..geodesy import Box, MapGrid
from ..height.assessment import HeightAssessment
from ..height.both_ways import class_case, class_gains_db, percent
from ..height.service import AreaService
from ..propagation.points import fields_at
from ..scenario.application import NamedPoint
from ..text.numbers import beside

CLASS_NAMES = {Party.MOBILES: "Fahrzeuge", Party.PORTABLES: "Handfunkgeräte"}
_MOST_CELLS = 3_000_000


class ClassShares(NamedTuple):
    """Of all service areas together. `both` needs the two ways to one and the same base station."""

    hears: float
    heard: float
    both: float


@dataclass(frozen=True, eq=False)
class JointService:
    """`best` is the number, from 1, of the base station that exceeds § 9's value most; 0 where none reaches it."""

    bases: list[str]
    grid: MapGrid
    best: np.ndarray
    share: float
    unknown_share: float
    classes: dict[Party, ClassShares]

    def share_text(self, share: float) -> str:
        return percent(share, at_least=self.unknown_share > 0 and share < 1)


def _joint_grid(grids: list[MapGrid]) -> MapGrid:
    south, west, north, east = zip(*(grid.box for grid in grids), strict=True)
    box, cell_m = Box(min(south), min(west), max(north), max(east)), max(grid.cell_m for grid in grids)
    fine = MapGrid.covering(box, cell_m)
    return MapGrid.covering(box, cell_m * math.ceil(math.sqrt(fine.rows * fine.cols / _MOST_CELLS)))


def _overlap(grid: MapGrid, own: MapGrid) -> tuple[tuple[slice, slice], tuple[np.ndarray, np.ndarray]]:
    """The window of the grid that a base station's map covers, and that map's cells in it."""
    rows, cols = own.cell_at(*grid.position(np.arange(grid.rows, dtype=float), np.arange(grid.cols, dtype=float)))
    down, across = np.flatnonzero((rows >= 0) & (rows < own.rows)), np.flatnonzero((cols >= 0) & (cols < own.cols))
    return np.s_[down[0] : down[-1] + 1, across[0] : across[-1] + 1], (rows[down, None], cols[across])


def joint_service(bases: Mapping[str, HeightAssessment]) -> JointService | None:
    """None if no base station has a map. Shares are of the stated service areas, or without any of the maps."""
    mapped = {name: (base, base.service) for name, base in bases.items() if isinstance(base.service, AreaService)}
    if not mapped:
        return None
    grid = _joint_grid([service.coverage.grid for _, service in mapped.values()])
    shape, stated = (grid.rows, grid.cols), any(base.scenario.service_area.stated for base, _ in mapped.values())
    best, most_db = np.zeros(shape, np.uint8), np.full(shape, -1e-9, np.float32)
    inside, unknown = np.zeros((2, *shape), bool)
    ways: dict[Party, np.ndarray] = {}
    for number, (base, service) in enumerate(mapped.values(), start=1):
        window, cells = _overlap(grid, service.coverage.grid)
        margin_db = service.coverage.field_dbuv_m[cells] - service.required_dbuv_m
        best[window][margin_db > most_db[window]] = number
        np.fmax(most_db[window], margin_db, out=most_db[window])
        unknown[window] |= service.coverage.unknown[cells]
        if base.scenario.service_area.stated or not stated:
            inside[window] |= service.inside[cells]
        for party, own in base.both_ways.items():
            masks = ways.setdefault(party, np.zeros((3, *shape), bool))
            for mask, gain_db in zip(masks, (own.hearing_db, own.heard_db, own.weaker_db), strict=True):
                mask[window] |= own.reached(gain_db)[cells]
    areas_km2 = grid.cell_areas_km2()

    def share(cells: np.ndarray) -> float:
        return float((cells & inside).sum(1) @ areas_km2 / max(inside.sum(1) @ areas_km2, 1e-9))

    classes = {party: ClassShares(*map(share, masks)) for party, masks in ways.items()}
    return JointService(list(mapped), grid, best, share(best > 0), share(unknown & (best == 0)), classes)


class _Contact(NamedTuple):
    """The margins in dB between a point and one base station; NaN over unknown ground."""

    base: str
    hearing_db: float
    heard_db: float

    @property
    def weaker_db(self) -> float:
        return min(self.hearing_db, self.heard_db)


def _contacts(point: NamedPoint, bases: Mapping[str, HeightAssessment]) -> dict[Party, list[_Contact]]:
    """By class of mobiles, or without any for the base stations' field under § 9."""
    found: dict[Party, list[_Contact]] = {}
    for name, base in bases.items():
        if isinstance(service := base.service, AreaService):
            for party in base.scenario.mobile_parties or [Party.BASE]:
                case, gains_db = service.coverage.cases[0], (0.0, 0.0)
                if party.mobile:
                    mobiles = base.scenario.mobiles_of(party)
                    case, gains_db = class_case(case, mobiles), class_gains_db(base.scenario, mobiles)
                ((_, field_dbuv_m),) = fields_at(base.terrain, case, (point.point,))
                margin_db = (-math.inf if field_dbuv_m is None else field_dbuv_m) - service.required_dbuv_m
                found.setdefault(party, []).append(_Contact(name, *(margin_db + gain_db for gain_db in gains_db)))
    return found


def _contact_words(party: Party, contact: _Contact) -> str:
    if not party.mobile:
        return f"{'Versorgt' if contact.hearing_db >= 0 else 'Nicht versorgt'} von {contact.base}."
    hears, heard = (beside(db, [0], 0, "dB", signed=True) for db in (contact.hearing_db, contact.heard_db))
    state = "" if contact.weaker_db >= 0 else "nicht versorgt; "
    return f"{CLASS_NAMES[party]}: {state}hören {hears}, werden gehört {heard} ({contact.base})."


def point_finding(point: NamedPoint, bases: Mapping[str, HeightAssessment]) -> Finding:
    """Whether each class hears and is heard there, by single paths to its best base station. It fails nothing."""
    margins_db, words, known = [], [], True
    for party, contacts in _contacts(point, bases).items():
        reached = [contact for contact in contacts if not math.isnan(contact.hearing_db)]
        best = max(reached, key=lambda contact: contact.weaker_db, default=None)
        if best and (best.weaker_db >= 0 or len(reached) == len(contacts)):
            margins_db.append(best.weaker_db)
            words.append(_contact_words(party, best))
        else:
            known = False
            words.append(f"{CLASS_NAMES.get(party, 'Feld')}: unbekannt, es fehlt Gelände.")
    subject, remedy = f"Pflichtpunkt {point.name}", " ".join(words) or "Keine Basisstation hat eine Karte."
    if margins_db and min(margins_db) < 0:
        return Finding(Rule.POINT, subject, "", "nicht versorgt", min(margins_db), remedy=remedy, stated=Outcome.NOTE)
    if not (known and margins_db):
        return Finding(Rule.POINT, subject, "", "unbekannt", remedy=remedy, stated=Outcome.NOTE)
    return Finding(Rule.POINT, subject, "", "versorgt", min(margins_db), remedy=remedy)
