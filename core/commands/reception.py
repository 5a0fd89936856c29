"""The table command `reception`."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..broadcast.hearing import best_of
from ..broadcast.interferers import list_doubts, listed_interferers
from ..broadcast.notes import guide_warnings
from ..broadcast.nuisance import nuisance_path, sum_of_paths
from ..errors import InputError
from ..interference.register import Register
from ..methods import bs412, kathrein
from ..scenario import CoverageCase
from ..scenario.cases import ReceptionCase
from ..settings import settings
from ..terrain import Terrain
from ..terrain.cover_sources import with_cover_file
from ..text.numbers import german
from .command import Command, Result, same
from .p1812 import P1812
from .register import stored_register


class _Received(NamedTuple):
    field_dbuv_m: float
    usable_dbuv_m: float
    margin_db: float
    interferer: str | None
    served: str
    warnings: list[str]


def _list_for(case: ReceptionCase) -> tuple[Register | None, list[str]]:
    """Or None, with the reason. Raises InputError for one that cannot be read."""
    path = Path(case.register_file) if case.register_file else settings().transmitters
    if case.service not in bs412.SERVICES:
        return None, guide_warnings(case.service) or ["Störungen werden nur für UKW gerechnet."]
    if not path:
        return None, ["Ohne Senderliste sind keine Störungen gerechnet."]
    try:
        return stored_register(path), []
    except InputError as error:
        raise InputError(f"Senderliste: {error}", "register_file" if case.register_file else "") from None


def _receive(case: ReceptionCase, terrain: Terrain) -> _Received:
    wanted, (listed, warnings) = P1812.compute(case, terrain), _list_for(case)
    terrain = with_cover_file(terrain, case.cover_file) if case.cover_file else terrain
    own = CoverageCase.taken_from(case.tx, case, radius_km=1, model="p1812")
    interferers = listed_interferers(listed.entries if listed else (), [own], [case.frequency_mhz])
    paths = [nuisance_path(each, case.rx, terrain, case.service, case.frequency_mhz) for each in interferers]
    minimum_dbuv_m = kathrein.min_field_dbuv_m(case.service, case.min_field_dbuv_m, case.frequency_mhz)
    minimum_dbuv_m += kathrein.surcharge_db(kathrein.counted_area(case.service, case.area))
    heard = best_of([(np.array([wanted.field_dbuv_m]), np.array([minimum_dbuv_m]), sum_of_paths(enumerate(paths)))])
    usable_dbuv_m, at_most_dbuv_m = float(heard.needed_dbuv_m[0]), float(heard.at_most_dbuv_m[0])
    if unknown := [path.interferer.name for path in paths if not path.losses]:
        warnings.append(
            f"Das Gelände zu {', '.join(unknown[:5])}{' und weiteren' if unknown[5:] else ''} ist unbekannt. Im "
            f"Freiraum stiege die nutzbare Feldstärke auf {german(at_most_dbuv_m, 1, 'dBµV/m')}."
        )
    doubts, margin_db = list_doubts(listed, [case.frequency_mhz]), wanted.field_dbuv_m - usable_dbuv_m
    return _Received(
        wanted.field_dbuv_m,
        usable_dbuv_m,
        margin_db,
        interferers[heard.interferer[0]].name if heard.interferer[0] >= 0 else None,
        "no" if margin_db < 0 else "yes" if heard.served[0] and not doubts else "open",
        [*wanted.warnings, *warnings, *doubts, *(listed.assumptions if listed else ())],
    )


RECEPTION = Command(
    "reception",
    ReceptionCase,
    P1812.inputs | same("service", "area", "min_field_dbuv_m", "register_file"),
    _receive,
    [
        Result("field_dbuv_m", "Feldstärke (dBµV/m)"),
        Result("usable_dbuv_m", "Nutzbare Feldstärke (dBµV/m)"),
        Result("margin_db", "Reserve (dB)", main=True),
        Result("interferer", "Stärkster Störer"),
        Result("served", "Versorgt", main=True),
    ],
    needs_terrain=True,
)
