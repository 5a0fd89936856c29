"""Which border is in use: the shipped one, the operator's, or the practice terrain's."""

from contextlib import suppress
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
import shapely

from ..datafiles import DATA, read_toml
from ..errors import InputError, PlanningError, quoted
from ..settings import settings
from ..terrain import Terrain
from ..terrain.entries import Stamp, file_stamp
from ..text.encodings import read_file
from .lines import AUSTRIAS_NEIGHBOURS, Border, Line, Stretch, make_border
from .reading import MAX_FILE_MB, read_border


@cache
def austrian_border() -> Border:
    border = read_border((DATA / "austria_border.geojson").read_bytes(), "Daten der OpenStreetMap-Mitwirkenden")
    return replace(border, credit="© OpenStreetMap (ODbL); nicht die amtliche HCM-Grenzlinie")


def _covers_some_of_austria(area: shapely.Geometry) -> bool:
    austria = austrian_border().area
    return bool(shapely.area(shapely.intersection(area, austria)) > 0.1 * shapely.area([area, austria]).min())


@lru_cache(maxsize=2)
def _border_or_fault(path: Path, _stamp: Stamp) -> Border | str:
    try:
        border = read_border(read_file(path, MAX_FILE_MB), path.name)
    except InputError as error:
        return str(error)
    if _covers_some_of_austria(border.area):
        return border
    if _covers_some_of_austria(shapely.transform(border.area, lambda lon_lat: lon_lat[:, ::-1])):
        return "Breite und Länge sind vertauscht; GeoJSON nennt die Länge zuerst."
    return "Was sie umschließt, liegt nicht in Österreich. Bitte Koordinaten und Koordinatensystem prüfen."


@lru_cache(maxsize=2)
def operator_border(path: Path) -> Border:
    """A usable file is read once, and an unusable one again when it has changed."""
    if isinstance(found := _border_or_fault(path, file_stamp(path)), str):
        raise PlanningError(f"Die Grenzlinie {quoted(path.name)} (FUNKPLANER_BORDER) ist unbrauchbar: {found}")
    return found


def _winding(corners: np.ndarray, random: np.random.RandomState) -> np.ndarray:
    """The line with each piece halved six times, and its middle pushed aside."""
    for _ in range(6):
        aside = np.diff(corners, axis=0)[:, ::-1] * [0.67, -1.5] * random.uniform(-0.16, 0.16, (len(corners) - 1, 1))
        corners = np.insert(corners, range(1, len(corners)), (corners[1:] + corners[:-1]) / 2 + aside, axis=0)
    return corners


@cache
def practice_border() -> Border:
    table = read_toml("practice_border.toml")
    random = np.random.RandomState(table["seed"])  # its stream is the same in every NumPy version
    stretches = [
        Stretch(entry["code"], entry["name"], Line(*_winding(np.array(entry["corners"]), random).round(5).T))
        for entry in table["stretch"]
    ]
    return make_border(table["country"], "Übungsgrenze (nicht real)", "erfundene Grenze", stretches)


def neighbour_codes() -> list[str]:
    """Those of the border on real terrain. An unusable file is reported by each check, not here."""
    with suppress(PlanningError):
        if path := settings().border:
            return sorted({stretch.code for stretch in operator_border(path).stretches})
    return list(AUSTRIAS_NEIGHBOURS)


def border_for(terrain: Terrain) -> Border:
    if not terrain.info.real:
        return practice_border()
    path = settings().border
    return operator_border(path) if path else austrian_border()
