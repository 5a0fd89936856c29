"""What `.aux.xml`, a world file and `.prj` beside a raster add to its header."""

import math
import re
from dataclasses import replace
from functools import lru_cache
from typing import Any
from xml.etree import ElementTree

from affine import Affine
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from ..errors import TerrainError, quoted
from ..text.encodings import decode
from .entries import TerrainFile
from .formats import LAT_LON, RasterHeader
from .systems import code_named

FILE_IN_CRS = re.compile(r"PARAMETERFILE|grids|init\s*=|file\s*=|PROJ-based", re.IGNORECASE)
_MOST_BYTES = 4 * 2**20
_WORLD_SUFFIXES = (".tfw", ".tifw", ".tiffw", ".wld")
_SAME_PLACE_M = 5
_ARC_PROJECTIONS = {
    "GEOGRAPHIC": ("longlat", ""),
    "UTM": ("utm", ""),
    "TRANSVERSE": ("tmerc", "k lon_0 lat_0 x_0 y_0"),
    "LAMBERT": ("lcc", "lat_1 lat_2 lon_0 lat_0 x_0 y_0"),
}
_ARC_DATUMS = {True: "+datum=WGS84", False: "+ellps=bessel"}


def _text(side: TerrainFile) -> str:
    return decode(side.read(_MOST_BYTES)).strip()


def _number(text: str) -> float:
    return float(text.replace(",", "."))


@lru_cache(maxsize=16)
def _parsed_crs(text: str) -> str:
    crs = CRS.from_user_input(text)
    if crs.is_engineering and (code := code_named(crs.name)):
        crs = CRS(code)
    if not (crs.is_geographic or crs.is_projected):
        raise ValueError(text)
    return LAT_LON if crs.equals(LAT_LON, ignore_axis_order=True) else crs.to_wkt()


def _crs(text: str, side: TerrainFile) -> str:
    """An upload's may only be WKT or an EPSG code, neither of which names a file."""
    if not side.path and (FILE_IN_CRS.search(text) or not re.match(r"(?i)[A-Z_]+\s*\[|(EPSG:)?\d+$", text)):
        raise TerrainError(
            f"{side.label} ist kein WKT oder verweist auf andere Dateien und wird deshalb nicht gelesen."
        )
    return _parsed_crs(text)


def _from_aux(side: TerrainFile) -> dict[str, Any]:
    text = _text(side)
    if "<!DOCTYPE" in text:
        raise ValueError("entities")
    root, found = ElementTree.fromstring(text), dict[str, Any]()
    if root.find(".//SourceGCPs/*") is not None or root.find("GCPList/*") is not None:
        raise TerrainError(f"{side.label} verortet über Passpunkte. Bitte das Raster entzerrt speichern.")
    if crs := (root.findtext("SRS") or root.findtext(".//SpatialReference/WKT") or "").strip():
        found["crs"] = _crs(crs, side)
    if numbers := root.findtext("GeoTransform"):
        found["transform"] = Affine.from_gdal(*map(float, numbers.split(",")))
    for key, tag in (("nodata", "NoDataValue"), ("scale", "Scale"), ("offset", "Offset"), ("unit", "UnitType")):
        if value := root.findtext(f"PAMRasterBand[@band='1']/{tag}", "").strip():
            found[key] = value if key == "unit" else _number(value)
    return found


def _from_world_file(side: TerrainFile) -> dict[str, Any]:
    a, d, b, e, x, y = map(_number, _text(side).split())  # x and y are the first cell's centre
    return {"transform": Affine(a, b, x, d, e, y) @ Affine.translation(-0.5, -0.5)}


def _from_prj(side: TerrainFile) -> dict[str, Any]:
    text = _text(side)
    return {"crs": _parsed_crs(_arc_info(text.upper())) if re.match(r"(?i)projection\s+\w", text) else _crs(text, side)}


def _arc_info(text: str) -> str:
    """The lines of keyword and value that ArcGIS writes beside ASCII grids, as PROJ's text."""
    head, _, tail = re.sub(r"/\*.*", "", text).partition("PARAMETERS")
    stated = dict(re.findall(r"(?m)^\s*(\w+)[ \t]+(\S+)", head))
    projection, names = _ARC_PROJECTIONS.get(stated.get("PROJECTION", ""), ("", ""))
    on_wgs84 = stated.get("DATUM") in ("WGS84", "ETRS89", "ETRF89")
    if (
        not (projection and (on_wgs84 or stated.get("SPHEROID") == "BESSEL"))
        or any(float(stated.get(key, 0)) for key in ("XSHIFT", "YSHIFT"))
        or stated.get("UNITS") != ("DD" if projection == "longlat" else "METERS")
        or stated.get("ZUNITS", "NO") not in ("NO", "METERS")
    ):
        raise ValueError(text)
    if projection == "utm":
        return f"+proj=utm +zone={int(stated.get('ZONE', 0))} {_ARC_DATUMS[on_wgs84]}"
    # One number a line, or an angle as degrees, minutes and seconds
    lines = (line.split() for line in tail.splitlines() if line.strip())
    values = [
        math.copysign(sum(abs(float(word)) / 60**place for place, word in enumerate(line)), float(line[0]))
        for line in lines
    ]
    parameters = " ".join(f"+{name}={value}" for name, value in zip(names.split(), values, strict=True))
    return f"+proj={projection} {parameters} {_ARC_DATUMS[on_wgs84]}"


@lru_cache(maxsize=16)
def _between(first_crs: str, second_crs: str) -> tuple[Transformer, float]:
    """With the metres in one unit of the second."""
    second = CRS(second_crs)
    unit_m = second.axis_info[0].unit_conversion_factor * (6_371_000 if second.is_geographic else 1)
    return Transformer.from_crs(first_crs, second, always_xy=True), unit_m


def _same_place(first: RasterHeader, second: RasterHeader, shape: tuple[int, int]) -> bool:
    if not (first.transform and second.transform and first.crs):
        return True
    transformer, unit_m = _between(first.crs, second.crs)
    return all(
        math.dist(transformer.transform(*first.transform @ corner), second.transform @ corner) * unit_m < _SAME_PLACE_M
        for corner in ((0, 0), shape[::-1])
    )


def _adds_datum(own_crs: str, stated: dict[str, Any]) -> bool:
    return "crs" in stated and bool(re.search(r'DATUM\["(unknown|not.specified|unnamed)', own_crs, re.IGNORECASE))


def with_side_files(header: RasterHeader, entry: TerrainFile, shape: tuple[int, int]) -> tuple[RasterHeader, list[str]]:
    """As in GDAL, `.aux.xml` overrides the header, while the others supply what it lacks. Conflicts are named."""
    notes = []
    readers = (_from_aux, (".aux.xml",)), (_from_world_file, _WORLD_SUFFIXES), (_from_prj, (".prj",))
    for read, suffixes in readers:
        if not (side := entry.beside(*suffixes)):
            continue
        try:
            stated = read(side)
            changed = replace(header, **stated)
            if read is _from_aux or not all(getattr(header, key) for key in stated) or _adds_datum(header.crs, stated):
                header = changed
            elif changed != header and not _same_place(header, changed, shape):
                notes.append(
                    f"Die Begleitdatei ({side.suffix}) nennt eine andere Lage als das Raster selbst; es gilt die des "
                    "Rasters. Bitte prüfen, welche stimmt."
                )
        except (ValueError, TypeError, ProjError, ElementTree.ParseError) as error:
            if isinstance(error, TerrainError):
                raise
            if not (header.crs and header.transform):
                raise TerrainError(f"{side.label} lässt sich nicht lesen. Bitte neu exportieren.") from error
            notes.append(f"Die Begleitdatei ({suffixes[0]}) lässt sich nicht lesen und bleibt unberücksichtigt.")
    if not header.crs and header.crs_name and (code := code_named(header.crs_name)):
        header = replace(header, crs=_parsed_crs(code))
        notes.append(f"Das Koordinatensystem {quoted(header.crs_name)} ist nur benannt; gelesen ist es als {code}.")
    return header, notes
