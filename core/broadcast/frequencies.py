"""Frequencies for one transmitter, ranked by the inhabitants that the scenario would then serve."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..coverage.cells import Cells, sampled_fields_in
from ..errors import InputError
from ..methods import bs412, kathrein
from ..text.numbers import brief
from ..units import FloatArray, power_to_db
from .assessment import BroadcastAssessment
from .interferers import Interferer, list_doubts, most_frequent, scenario_interferers
from .nuisance import Nuisance, as_power
from .service_map import ServiceMap

SAMPLE_SPOTS = 100


class RankedFrequency(NamedTuple):
    """Inhabitants, estimated from a sample. `margin_db` is the sample's mean, and `interferer` rules most of it."""

    frequency_mhz: float
    served: float
    undecided: float
    margin_db: float
    interferer: Interferer | None


class FrequencyRanking(NamedTuple):
    """The best first. `reachable` are those who would be served without any interferer."""

    rows: list[RankedFrequency]
    reachable: float
    doubts: list[str]


def _sample(plain: BroadcastAssessment) -> tuple[Cells, np.ndarray, float]:
    """Cells that each stand for equally many of the people served, their surcharges, and how many are served."""
    found, people = plain.service_map, plain.inhabitants
    if not isinstance(found, ServiceMap):
        raise found
    if not people or not people.served:
        raise InputError("Schon ohne Störer ist im Umkreis niemand versorgt; es gibt nichts zu reihen.")
    reached = np.cumsum(people.people * (people.margins_db >= 0))
    chosen = np.searchsorted(reached, (np.arange(SAMPLE_SPOTS) + 0.5) / SAMPLE_SPOTS * reached[-1])
    if people.map_cells is not None:
        flat = people.map_cells[chosen]
        return Cells.on(found.coverage.grid, flat), found.surcharges_db.take(flat), people.served
    surcharges_db = [kathrein.surcharge_db(row.at.area) for row in plain.places]
    each_db = np.repeat(surcharges_db, [len(row.undecided) for row in plain.places])
    return plain.listeners.inhabited[chosen], each_db[chosen], people.served


def _summed(fields_dbuv_m: FloatArray, known: np.ndarray, ratios_db: FloatArray) -> Nuisance:
    """The fields go by time, interferer and spot, and are those of free space where they are not `known`."""
    counted = np.flatnonzero(np.isfinite(ratios_db[0]))
    if not counted.size:
        return Nuisance.none(known.shape[1])
    levels_dbuv_m = bs412.nuisance_dbuv_m(fields_dbuv_m[:, counted], ratios_db[:, counted, None])
    powers, sure_dbuv_m = as_power(levels_dbuv_m), np.where(known[counted], levels_dbuv_m, -np.inf)
    strongest = np.where(known[counted].any(axis=0), counted[sure_dbuv_m.argmax(axis=0)], -1)
    sums = (powers.sum(axis=0, where=chosen) for chosen in (known[counted], ~known[counted]))
    return Nuisance(next(sums), next(sums), sure_dbuv_m.max(axis=0), strongest)


def rank_frequencies(
    study: BroadcastAssessment, index: int, offered_mhz: Sequence[float], progress: Callable[[float], None]
) -> FrequencyRanking:
    """Own transmitters keep the paths of their present frequencies. Raises PlanningError without map or people."""
    if not all(kathrein.in_band(study.scenario.service, each) for each in offered_mhz):
        low_mhz, high_mhz = kathrein.SERVICES[study.scenario.service]["band_mhz"]
        raise InputError(f"Gereiht wird von {brief(low_mhz)} bis {brief(high_mhz, 'MHz')}.")
    plain, network = study.undisturbed, study.network
    cells, surcharges_db, reachable = _sample(plain)
    wanted_dbuv_m = list(plain.listeners.fields_in(cells))
    own_mhz = [case.frequency_mhz for case in network.cases]
    interferers = scenario_interferers(study.scenario, network.cases, study.transmitter_list, [*offered_mhz, *own_mhz])
    fields_dbuv_m = np.empty((2, len(interferers), len(cells)))
    known = np.empty(fields_dbuv_m.shape[1:], bool)
    for number, (_, case, erp_w, _) in enumerate(interferers):
        found = sampled_fields_in(cells, case, network.terrain, bs412.TIMES_PCT)
        known[number], free_dbuv_m = ~np.isnan(found[0]), kathrein.free_space_dbuv_m(0, cells.seen_from(case.point)[0])
        fields_dbuv_m[:, number] = np.where(known[number], found, free_dbuv_m) + power_to_db(erp_w)
        progress((number + 1) / len(interferers))
    sent_mhz = np.array([each.case.frequency_mhz for each in interferers])
    owners = np.array([-1 if each.own is None else each.own for each in interferers], int)

    def ranked(frequency_mhz: float) -> RankedFrequency:
        own_mhz[index] = sent_mhz[owners == index] = frequency_mhz
        offsets_khz = (np.where(owners == own, np.inf, bs412.offset_khz(sent_mhz, f)) for own, f in enumerate(own_mhz))
        nuisances = (_summed(fields_dbuv_m, known, bs412.ratios_db(network.service, khz)) for khz in offsets_khz)
        heard = network.hear(wanted_dbuv_m, surcharges_db.astype(float), nuisances)
        return RankedFrequency(
            frequency_mhz,
            reachable * float(heard.served.mean()),
            reachable * float(heard.undecided.mean()),
            float(np.nanmean(heard.field_dbuv_m - heard.needed_dbuv_m)),
            most_frequent(interferers, heard.interferer[heard.disturbed]),
        )

    rows = sorted(map(ranked, offered_mhz), key=lambda row: (-row.served, -row.undecided, -round(row.margin_db, 2)))
    return FrequencyRanking(rows, reachable, list_doubts(study.transmitter_list, offered_mhz))
