"""Blocking and intermodulation among fixed stations on one site. They are notes, and change no answer."""

from itertools import product
from typing import NamedTuple

import numpy as np

from ..explanation import Reading
from ..methods.hcm_offsets import FULL_DB, offset_loss_db
from ..methods.hcm_places import course
from ..text.numbers import exact, german
from .pairs import Neighbourhood
from .radios import Radios

SAME_SITE = Reading(
    "Auf Blocking wird bis 1 km und 1 MHz Abstand hingewiesen, auf Intermodulation dritter Ordnung bis 300 m. "
    "Beides ändert die Antwort nicht."
)
_BLOCKING_KM, _BLOCKING_HZ, _MIXING_KM = 1, 1e6, 0.3
_MOST_NOTES, _MOST_RADIOS = 5, 400


class _Site(NamedTuple):
    """The fixed radios near one own radio, which is the first."""

    radios: Radios
    is_own: np.ndarray
    distance_km: np.ndarray

    def title(self, index: int, role: str) -> str:
        return f"eigener {role}" if self.is_own[index] else f"{role} in Zeile {self.radios.row[index]}"


def _mhz(hz: float) -> str:
    return exact(hz / 1e6)


def _site(around: Neighbourhood, index: int) -> _Site:
    """Without the rows that only list the own radio again."""
    own, others = around.own, around.others
    own_km = course((own.ends.lat[index], own.ends.lon[index]), (own.ends.lat, own.ends.lon))[0]
    beside = np.flatnonzero((own_km <= _BLOCKING_KM) & (own.ends.radius_km == 0)).tolist()
    mine: list[int] = [index, *(i for i in beside if i != index)]
    others_km = around.distances_km(index)
    near = np.flatnonzero((others_km <= _BLOCKING_KM) & (others.ends.radius_km == 0) & ~np.isnan(others.height_m))
    listed = around.in_own_network[near] | np.isin(others.row[near], around.left_out)
    near = near[~(listed & np.isin(others.tx_hz[near], own.tx_hz[mine]))]
    near = near[np.argsort(others_km[near], kind="stable")][:_MOST_RADIOS]
    entries = [*(own.entries[i] for i in mine), *(others.entries[i] for i in near.tolist())]
    radios = Radios.of([entry._replace(service_radius_km=0) for entry in entries])
    return _Site(radios, np.arange(len(entries)) < len(mine), np.r_[own_km[mine], others_km[near]])


def _blocking(site: _Site) -> list[str]:
    radios, rest = site.radios, np.arange(1, len(site.radios))
    tx, rx = np.r_[0 * rest, rest], np.r_[rest, 0 * rest]
    near = abs(radios.tx_hz[tx] - radios.rx_hz[rx]) <= _BLOCKING_HZ
    tx, rx = tx[near], rx[near]
    offset_hz = abs(radios.tx_hz[tx] - radios.rx_hz[rx])
    loss_db = offset_loss_db(offset_hz, radios.width_hz[tx], radios.width_hz[rx], radios.tetra[tx], radios.tetra[rx])
    return [
        f"Blocking möglich: {site.title(t, 'Sender')} ({_mhz(radios.tx_hz[t])} MHz) und {site.title(r, 'Empfänger')} "
        f"({_mhz(radios.rx_hz[r])} MHz) stehen nahe beisammen."
        for t, r in zip(tx[loss_db >= FULL_DB], rx[loss_db >= FULL_DB], strict=True)
    ]


def _intermodulation(site: _Site) -> list[str]:
    """f_1 + f_2 − f_3 meets f_r where f_1 + f_2 meets f_3 + f_r, so sorted sums find all products."""
    radios, within = site.radios, site.distance_km <= _MIXING_KM
    sent_hz = np.unique(radios.tx_hz[within & ~np.isnan(radios.tx_hz)])
    mine = np.isin(sent_hz, radios.tx_hz[within & site.is_own])
    first, second = np.triu_indices(len(sent_hz))
    order = np.argsort(sent_hz[first] + sent_hz[second], kind="stable")
    choices = {True: order, False: order[(mine[first] | mine[second])[order]]}
    sums_hz = {involved: sent_hz[first[at]] + sent_hz[second[at]] for involved, at in choices.items()}
    notes: list[str] = []
    for victim, third in product(np.flatnonzero(within & ~np.isnan(radios.rx_hz)).tolist(), range(len(sent_hz))):
        involved, rx_hz = bool(site.is_own[victim] or mine[third]), radios.rx_hz[victim]
        window_hz = rx_hz + sent_hz[third] + radios.width_hz[victim] * np.array([-0.5, 0.5]) + [0, 0.25]
        for at in choices[involved][slice(*np.searchsorted(sums_hz[involved], window_hz))]:
            f1, f2, f3 = sent_hz[first[at]], sent_hz[second[at]], sent_hz[third]
            if f3 not in (f1, f2) and not (radios.tx_hz[victim] == rx_hz and rx_hz in (f1, f2, f3)):
                terms = f"2 · {_mhz(f1)}" if f1 == f2 else f"{_mhz(f1)} + {_mhz(f2)}"
                notes.append(
                    f"Intermodulation möglich: {terms} − {_mhz(f3)} = {_mhz(f1 + f2 - f3)} MHz; betroffen ist "
                    f"{'ein' if site.is_own[victim] else 'der'} {site.title(victim, 'Empfänger')} ({_mhz(rx_hz)} MHz)."
                )
        if len(notes) > 1000:
            break
    return notes


def site_notes(around: Neighbourhood) -> list[str]:
    """The first few of each kind. They name rows only by number and frequency."""
    sites = [_site(around, index) for index in np.flatnonzero(around.own.ends.radius_km == 0).tolist()]
    notes = []
    for kind, find in (("Blocking", _blocking), ("Intermodulation", _intermodulation)):
        found = list(dict.fromkeys(note for site in sites for note in find(site)))
        notes += found[:_MOST_NOTES]
        if len(found) > _MOST_NOTES:
            notes.append(f"{kind}: mindestens {german(len(found) - _MOST_NOTES, 0)} weitere Fälle am Standort.")
    return notes
