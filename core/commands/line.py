"""The table command `line`: the highest field on a line by the HCM method."""

from functools import lru_cache
from pathlib import Path

import numpy as np

from ..border import search_line
from ..border.lines import Line
from ..errors import InputError, UnknownTerrainError, quoted
from ..files.geodata import MAX_FILE_MB, read_geodata
from ..hcm import HcmEnd
from ..scenario.hcm import LineCase
from ..terrain import Terrain
from ..text.encodings import read_file
from ..text.numbers import german
from ..units import power_to_db
from .command import ANTENNA_COLUMNS, SITE_COLUMNS, Command, Result, same
from .field import PATH_RESULTS, PathRow, site_warnings

_NO_LINE = "Die Datei enthält keine Linie. Gebraucht werden Linien oder Umrisse von Flächen."


@lru_cache(maxsize=4)
def _parsed(content: bytes) -> tuple[Line, list[str]]:
    """The vertices, and what of the file is left out."""
    found = read_geodata(content)
    rings = [ring for polygon in found.polygons for ring in (polygon.outline, *polygon.holes)]
    points = [point for part in (*(line.points for line in found.lines), *rings) for point in part]
    if not points:
        raise InputError(" ".join([_NO_LINE, *found.warnings]))
    return Line(*np.array(points).T.copy()), found.warnings


def _vertices(path: Path) -> tuple[Line, list[str]]:
    try:
        return _parsed(read_file(path, MAX_FILE_MB))
    except InputError as error:
        raise InputError(f"Linie {quoted(path.name)}: {error}", "line_file") from None


def _line(case: LineCase, terrain: Terrain) -> PathRow:
    tx, (line, remarks) = HcmEnd.of(case, case.radius_km), _vertices(Path(case.line_file))
    found = search_line(terrain, tx, line, case.frequency_mhz, case.time_pct, case.rx_height_m, case.range_km)
    warnings = site_warnings(case, terrain, "Sender", case.frequency_mhz)
    warnings += [f"line_file: {remark}" for remark in remarks]
    if found.most_doubtful and found.bound_dbuv_m > found.field_dbuv_m:
        gap = (
            f"{found.most_doubtful.gap} ist das Gelände unbekannt; dahinter sind bis zu "
            f"{german(found.bound_dbuv_m + power_to_db(case.erp_w), 1, 'dBµV/m')} möglich. "
            "Bitte ein Geländemodell verwenden, das die Strecken abdeckt."
        )
        if not found.highest:
            raise UnknownTerrainError(f"Zu keinem Punkt der Linie gibt es ein Ergebnis. {gap}")
        warnings.append(f"Das Ergebnis ist unvollständig. {gap}")
    if not found.highest:
        raise InputError(
            "Kein Punkt der Linie liegt näher als 1000 km. Bitte die Koordinaten prüfen; "
            "GeoJSON nennt die Länge vor der Breite."
        )
    return PathRow(found.highest, case.erp_w, warnings)


LINE = Command(
    "line",
    LineCase,
    same(*SITE_COLUMNS, "radius_km", *ANTENNA_COLUMNS, "frequency_mhz", "erp_w", "time_pct")
    | same("line_file", "rx_height_m", "range_km"),
    _line,
    [
        *PATH_RESULTS,
        Result("point_lat", "Breite des Punkts", "path.rx.place.lat"),
        Result("point_lon", "Länge des Punkts", "path.rx.place.lon"),
    ],
    needs_terrain=True,
)
