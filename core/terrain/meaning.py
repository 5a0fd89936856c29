"""Whether a raster's numbers are heights, and in which unit."""

import math
import re
from functools import lru_cache

import numpy as np
from pyproj import CRS

from ..errors import TerrainError, quoted
from ..geodesy import Point
from ..text.numbers import brief
from ..units import FloatArray
from .entries import TerrainFile
from .formats import Format, RasterHeader

_METRES_PER_UNIT = {
    r"|(höhe |height )?(in )?(m|met(er|re)s?)( ?(ü|ue?\b|a\.? ?[ms]|above|nn|nhn|msl).*)?": 1,
    r"elevation|height": 1,
    r"dm|de[cz]imet(er|re)s?": 0.1,
    r"cm|[cz]entimet(er|re)s?": 0.01,
    r"mm|millimet(er|re)s?": 0.001,
    r"km|kilomet(er|re)s?": 1000,
    r"(international )?(ft|foot|feet)|fu(ß|ss)": 0.3048,
    r"(us ?(survey )?|survey )(ft|foot|feet)|(ft|foot) ?us": 1200 / 3937,
}
_NO_LENGTH = re.compile(r"db.*|%|°.*|deg.*|grad|percent|prozent|rad(ian)?s?|.*v/m")
_PRODUCT_MASK = re.compile(
    r"(Copernicus_DSM|DEM1_|TDM1_).*_(EDM|FLM|HEM|WBM|ACM|SRC|QL|AMP|AM2|COV|COM|LSM|WAM)\b"
    r"|ASTGTM.*_num\b|ALPSMLC.*_(MSK|STK)\b",
    re.IGNORECASE,
)
_DERIVED = re.compile(
    r"shade|shading|schummer|schatt|slope|neigung|aspect|exposition|feldst(ä|ae)rke"
    r"|(?<![a-z])(hs|maske?|ndsm|ndom)(?![a-z])",
    re.IGNORECASE,
)
_SURFACE = re.compile(r"(?<![a-z])(dsm|b?dom)(?![a-z])|surface|oberfl", re.IGNORECASE)
_BARE = re.compile(r"(?<![a-z])(dtm|dgm|dhm)(?![a-z])|terrain|gel(ä|ae)nde", re.IGNORECASE)
# fmt: off
_CORINE = {
    111, 112, 121, 122, 123, 124, 131, 132, 133, 141, 142, 211, 212, 213, 221, 222, 223, 231, 241, 242, 243, 244,
    311, 312, 313, 321, 322, 323, 324, 331, 332, 333, 334, 335, 411, 412, 421, 422, 423, 511, 512, 521, 522, 523, 999,
}
# fmt: on
_COVER_LEGENDS = _CORINE, set(range(1, 49)), {*range(10, 101, 10), 95}
"""CORINE's codes, the running numbers that its rasters have instead, and ESA WorldCover's classes."""


def is_product_mask(name: str) -> bool:
    """One of the masks and previews that come with Copernicus, TanDEM-X, ASTER and ALOS tiles."""
    return bool(_PRODUCT_MASK.search(name))


def surface_rank(entry: TerrainFile) -> int:
    """By a file's name, or else its folder's: 0 for bare ground, 2 for a model with forest and buildings, else 1."""
    ranks = (1 + bool(_SURFACE.search(name)) - bool(_BARE.search(name)) for name in (entry.folder, entry.archive))
    own = 2 if _SURFACE.search(entry.name) else 0 if _BARE.search(entry.name) else 1
    return next((rank for rank in (own, *ranks) if rank != 1), 1)


def is_inland(point: Point) -> bool:
    """Whether the place is in or near Austria, where no ground is near sea level."""
    return 46.3 < point.lat < 49.1 and 9.5 < point.lon < 17.2


@lru_cache(maxsize=16)
def _vertical_unit(crs: str) -> str:
    axes = CRS(crs).axis_info if "VERTCRS" in crs else []
    return axes[2].unit_name if len(axes) > 2 else ""


def metres_per_unit(source: Format, header: RasterHeader) -> tuple[float, list[str]]:
    """The metres in one unit, and a note if that is unknown. Raises if the file holds something else than heights."""
    label, stated = source.entry.label, header.unit or _vertical_unit(header.crs)
    unit = re.sub(r"[\s_-]+", " ", stated.lower()).strip(" []().")
    if source.picture:
        raise TerrainError(
            f"{label} ist ein Bild mit Farben oder mehreren Kanälen, etwa der Landbedeckung, und kein Höhenmodell."
        )
    if _NO_LENGTH.fullmatch(unit):
        what = "eine Feldstärkekarte" if unit.startswith("db") else "eine abgeleitete Karte"
        raise TerrainError(f"{label} enthält Werte in {quoted(stated)}, ist also {what} und kein Höhenmodell.")
    if is_product_mask(source.entry.name):
        raise TerrainError(f"{label} ist eine Maske oder Vorschau und kein Höhenmodell. Bitte die DEM-Datei verwenden.")
    if source.eight_bit and not unit and (header.scale, header.offset) == (1, 0):
        raise TerrainError(
            f"{label} hat nur 256 Stufen, ist also eine Schummerung (Reliefbild), Maske oder Landbedeckung "
            "und kein Höhenmodell. Bitte die Datei mit den Höhen verwenden."
        )
    for pattern, metres in _METRES_PER_UNIT.items():
        if re.fullmatch(pattern, unit):
            twice = (
                f"Der Faktor {brief(header.scale)} und die Einheit {quoted(stated)} gelten beide. Bitte Höhen prüfen."
            )
            return metres, [twice] if metres != 1 and math.isclose(header.scale, metres, rel_tol=1e-3) else []
    return 1, [f"Die Höheneinheit {quoted(stated)} ist unbekannt; gelesen wird in Metern. Bitte prüfen."]


def named_as_derived(source: Format) -> bool:
    return bool(_DERIVED.search(f"{source.entry.name} {source.description}"))


def _is_land_cover(sample: FloatArray) -> bool:
    """Whether the values are one legend's classes, in patches that abut with steps as no ground has them."""
    classes = set(np.unique(sample[sample > 0]).tolist())
    if len(classes) < 3 or not any(classes <= legend for legend in _COVER_LEGENDS):
        return False
    steps = np.abs(np.concatenate([np.diff(sample, axis=axis).ravel() for axis in (0, 1)]))
    return bool((steps > 10).sum() > (steps > 0).sum() / 4)


def doubts(source: Format, sample_m: FloatArray, centre: Point) -> list[str]:
    """What a piece of a raster suggests. Raises if its name and its numbers agree that they are no heights."""
    known_m = sample_m[~np.isnan(sample_m)]
    if not known_m.size:
        return []
    low_m, high_m = known_m.min(), known_m.max()
    if high_m <= 360 and named_as_derived(source):
        raise TerrainError(
            f"{source.entry.label} ist nach Name und Werten eine Schummerung (Reliefbild), Maske oder andere "
            "abgeleitete Karte und kein Höhenmodell. Bitte die Datei mit den Höhen verwenden."
        )
    if _is_land_cover(sample_m):
        raise TerrainError(
            f"{source.entry.label} enthält Klassen der Landbedeckung, wie CORINE oder WorldCover, und ist kein "
            "Höhenmodell. Bitte die Datei mit den Höhen verwenden."
        )
    summit_m = 4900 if 36 < centre.lat < 72 and -10 < centre.lon < 35 else 9000  # in Europe, and anywhere
    if np.unique(known_m[known_m > summit_m]).size > 3:  # one such value is a mark for no data
        return ["Die Höhen liegen über dem höchsten Gipfel. Bitte prüfen, ob sie in Metern angegeben sind."]
    # Shading jumps about between numbers up to 255, or spans 0 to 1, which no ground in Austria does.
    inland = is_inland(centre)
    grey = 0 <= low_m < 100 and 200 < high_m <= 255 and (inland or not (known_m % 1).any()) and np.median(known_m) > 100
    jumpy = grey and sum(np.nansum(np.abs(np.diff(sample_m, 2, axis))) for axis in (0, 1)) > 3 * known_m.size
    if jumpy or (inland and -1 <= low_m < high_m <= 1):
        return ["Die Werte sehen nach einer Schummerung (Reliefbild) aus, nicht nach Höhen. Bitte die Datei prüfen."]
    if inland and 0 < low_m < high_m < 10:
        return ["Die Werte liegen unter 10 m und sehen nach einer Maske aus, nicht nach Höhen. Bitte die Datei prüfen."]
    return []
