"""A raster's coordinate system: one that is only named, one without a datum, and the way to WGS84."""

import math
import re
from functools import lru_cache

from pyproj import CRS, Transformer
from pyproj.crs import ProjectedCRS
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import ProjError

from ..errors import TerrainError
from .formats import LAT_LON

_BESSEL_M, _WGS84_M = 6_377_397.155, 6_378_137
_AUSTRIAN_MERIDIANS_DEG = (10 + 1 / 3, 13 + 1 / 3, 16 + 1 / 3)
_FERRO_DEG = -17 - 2 / 3


def _plain(name: str) -> str:
    """A system's name without what differs between EPSG's editions and Esri's spelling."""
    return re.sub(r"[\W_]+|extended|19(?=8[49])", "", name.lower())


@lru_cache(maxsize=16)
def code_named(name: str) -> str:
    """The code, like EPSG:3035, of the only projected system with this name; else nothing."""
    for authority in ("EPSG", "ESRI"):
        systems = query_crs_info(authority, PJType.PROJECTED_CRS)
        if len(codes := {each.code for each in systems if _plain(each.name) == _plain(name)}) == 1:
            return f"{authority}:{codes.pop()}"
    return ""


@lru_cache(maxsize=16)
def to_lat_lon(crs: str) -> Transformer:
    try:
        return Transformer.from_crs(crs, LAT_LON, always_xy=True)
    except ProjError as error:
        raise TerrainError("Das Koordinatensystem des Geländemodells lässt sich nicht umrechnen.") from error


@lru_cache(maxsize=32)
def with_datum(crs_text: str, *, in_austria: bool) -> tuple[str, tuple[str, ...]]:
    """PROJ shifts nothing for an ellipsoid without a datum. Austria's own Bessel grids mean MGI."""
    if crs_text == LAT_LON:
        return crs_text, ()
    crs = CRS(crs_text)
    crs = crs.sub_crs_list[0] if crs.is_compound else crs
    shift = crs.coordinate_operation
    if crs.is_bound and crs.source_crs and shift and shift.towgs84 and not any(shift.towgs84):
        crs = crs.source_crs  # programs write a shift of zero where they know none
    if (
        crs.is_bound
        or not crs.ellipsoid
        or not crs.prime_meridian
        or abs(crs.ellipsoid.semi_major_metre - _WGS84_M) < 3
    ):
        return crs_text, ()
    if "allpark" not in to_lat_lon(crs.to_wkt()).description:
        return crs_text, ()
    prime_deg = math.degrees(crs.prime_meridian.longitude * float(crs.prime_meridian.unit_conversion_factor))
    conversion = crs.coordinate_operation
    meridians_deg = [
        prime_deg + math.degrees(float(parameter.value) * parameter.unit_conversion_factor)
        for parameter in (conversion.params if conversion else ())
        if parameter.name.startswith("Longitude")
    ]
    austrian = all(min(abs(each - own) for own in _AUSTRIAN_MERIDIANS_DEG) < 1e-4 for each in meridians_deg)
    if in_austria and austrian and abs(crs.ellipsoid.semi_major_metre - _BESSEL_M) < 1:
        mgi = CRS("EPSG:4805" if abs(prime_deg - _FERRO_DEG) < 1e-4 else "EPSG:4312")
        whole = ProjectedCRS(conversion, cartesian_cs=crs.coordinate_system, geodetic_crs=mgi) if conversion else mgi
        return whole.to_wkt(), (
            "Das Koordinatensystem nennt das Bessel-Ellipsoid, aber kein Datum; angenommen ist das österreichische "
            "Datum MGI. Bitte prüfen und den EPSG-Code zuweisen.",
        )
    return crs_text, (
        "Das Datum des Koordinatensystems ist unbekannt; das Gelände kann um 100 m und mehr verschoben sein. "
        "Bitte den EPSG-Code zuweisen.",
    )
