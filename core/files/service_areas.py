"""A service area from GeoJSON or KML."""

import math

import numpy as np
import shapely

from ..errors import InputError
from ..scenario.service import MAX_CORNERS, ServiceArea
from ..text.numbers import german
from ..text.shapes import Polygon, called
from .geodata import read_geodata

_DEGREE_M = 111_200
_MOST_POLYGONS = 5000
_FINEST_M = 2  # corners are kept to 0.00001°
_MOST_RINGS = MAX_CORNERS // 10
_COARSE_M = 2000
_MOST_NAMED = 5


def _rings(area: shapely.Geometry) -> list[np.ndarray]:
    return [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(shapely.get_parts(area))]


def _thinned(area: shapely.Geometry) -> tuple[list[np.ndarray], float]:
    """Rings of few enough corners, and how far in metres they may stray. No part is lost, however small.

    Where the parts are too many for that, they grow until they join.
    """
    rings, tolerance_m = _rings(area), 0.0
    many = len(rings) > _MOST_RINGS
    while sum(map(len, rings)) > MAX_CORNERS:
        tolerance_m = max(_FINEST_M, 1.5 * tolerance_m)
        if sum(map(len, _rings(shapely.simplify(area, tolerance_m, preserve_topology=False)))) > MAX_CORNERS:
            continue  # the quick way, which drops small parts, already leaves too many
        rings = _rings(shapely.simplify(area, tolerance_m))
        if sum(map(len, rings)) > MAX_CORNERS and (many or tolerance_m > _COARSE_M):
            parts = shapely.simplify(shapely.get_parts(area), tolerance_m / 10)
            grown = shapely.union_all(shapely.buffer(parts, 0.45 * tolerance_m, quad_segs=2))
            rings = _rings(shapely.simplify(grown, 0.45 * tolerance_m))
    return rings, tolerance_m


def _flaws(names: list[str], drawn: list[shapely.Polygon], mended: np.ndarray) -> list[str]:
    """The polygons that do not count as they are drawn."""
    flaws = []
    for number, (name, polygon, valid) in enumerate(zip(names, drawn, mended, strict=True), start=1):
        if valid.is_empty:
            flaws.append(f"{called(name, number, 'Fläche')} umschließt nichts und ist übergangen.")
        elif not polygon.is_valid and not shapely.is_valid_reason(polygon).startswith("Ring Self"):  # it only touches
            flaws.append(
                f"Der Rand von {called(name, number, 'Fläche')} kreuzt sich selbst oder passt nicht zu den Löchern; "
                "es zählt, was er umschließt. Bitte die Reihenfolge der Ecken prüfen."
            )
    more = len(flaws) - _MOST_NAMED
    return flaws[:_MOST_NAMED] + ([f"Weitere fehlerhafte Flächen: {more}."] if more > 0 else [])


def read_service_area(content: bytes) -> tuple[ServiceArea, list[str]]:
    """The union of the file's polygons, or without any of its closed lines, and what the user should know of it."""
    found = read_geodata(content)
    outlines = found.polygons or [
        Polygon(line.name, line.points, (), line.properties)
        for line in found.lines
        if len(line.points) > 3 and line.points[0] == line.points[-1]
    ]
    if not outlines:
        lack = "Die Datei enthält keine Fläche. Bitte das Gebiet als Polygon exportieren."
        raise InputError(" ".join([lack, *found.warnings]))
    if len(outlines) > _MOST_POLYGONS:
        raise InputError(f"Die Datei enthält mehr als {_MOST_POLYGONS} Flächen. Bitte nur das Gebiet exportieren.")
    scale_m = _DEGREE_M * np.array([1, math.cos(math.radians(outlines[0].outline[0].lat))])
    drawn = [shapely.Polygon(each.outline * scale_m, [hole * scale_m for hole in each.holes]) for each in outlines]
    mended = shapely.make_valid(drawn, method="structure", keep_collapsed=False)
    rings, tolerance_m = _thinned(shapely.union_all(mended))
    if not rings:
        raise InputError("Das Gebiet umschließt keine zusammenhängende Fläche. Bitte die Ecken prüfen.")
    remarks = found.warnings + _flaws([each.name for each in outlines], drawn, mended)
    if len(outlines) > 1:
        remarks.append(f"Die {len(outlines)} Flächen der Datei gelten zusammen als das Gebiet.")
    if left_out := len(found.points) + len(found.lines) - (0 if found.polygons else len(outlines)):
        remarks.append(f"Punkte und Linien der Datei ({left_out}) zählen nicht zum Gebiet.")
    if tolerance_m:
        remarks.append(
            f"Der Rand ist auf {sum(map(len, rings))} Ecken vereinfacht und weicht um bis zu "
            f"{german(math.ceil(tolerance_m), 0, 'm')} ab."
        )
    return ServiceArea(kind="polygon", rings=tuple((ring / scale_m).round(5).tolist() for ring in rings)), remarks
