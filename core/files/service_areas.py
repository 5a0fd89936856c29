"""A service area from GeoJSON or KML."""

import math

import numpy as np
import shapely

from ..errors import InputError
from ..scenario.service import MAX_CORNERS, ServiceArea
from ..text.numbers import german
from .geodata import read_geodata

_DEGREE_M = 111_200
_MOST_POLYGONS = 5000
_FINEST_M = 2  # corners are kept to 0.00001°


def _rings(area: shapely.Geometry) -> list[np.ndarray]:
    return [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(shapely.get_parts(area))]


def _thinned(area: shapely.Geometry) -> tuple[list[np.ndarray], float]:
    """Rings of few enough corners, and how far in metres they may stray. Parts smaller than that are dropped."""
    rings, tolerance_m = _rings(area), 0.0
    while sum(map(len, rings)) > MAX_CORNERS:
        tolerance_m = max(_FINEST_M, 1.5 * tolerance_m)
        rings = _rings(shapely.simplify(area, tolerance_m, preserve_topology=False))
    return rings, tolerance_m


def read_service_area(content: bytes) -> tuple[ServiceArea, list[str]]:
    """The union of the file's polygons, or without any of its closed lines, and what the user should know of it."""
    found = read_geodata(content)
    outlines = [(polygon.outline, polygon.holes) for polygon in found.polygons] or [
        (line.points, ()) for line in found.lines if len(line.points) > 3 and line.points[0] == line.points[-1]
    ]
    if not outlines:
        raise InputError("Die Datei enthält keine Fläche. Bitte das Gebiet als Polygon exportieren.")
    if len(outlines) > _MOST_POLYGONS:
        raise InputError(f"Die Datei enthält mehr als {_MOST_POLYGONS} Flächen. Bitte nur das Gebiet exportieren.")
    scale_m = _DEGREE_M * np.array([1, math.cos(math.radians(outlines[0][0][0].lat))])
    polygons = [shapely.Polygon(outline * scale_m, [hole * scale_m for hole in holes]) for outline, holes in outlines]
    rings, tolerance_m = _thinned(
        shapely.union_all(shapely.make_valid(polygons, method="structure", keep_collapsed=False))
    )
    if not rings:
        raise InputError("Das Gebiet umschließt keine zusammenhängende Fläche. Bitte die Ecken prüfen.")
    remarks = list(found.warnings)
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
