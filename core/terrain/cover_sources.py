"""Ground cover from the operator's files, and the terrain with it."""

import copy
import hashlib
import re
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from ..errors import TerrainError, quoted
from ..settings import settings
from ..units import FloatArray
from .cover import HIGHEST_COVER_M, Cover, CoverInfo
from .entries import Stamp, TerrainFile, file_stamp, in_folder, single_file
from .geotiff import GeoTiff
from .model import Terrain
from .rasters import Raster, fingerprint
from .sidefiles import with_side_files

_WORLDCOVER_NAME = re.compile(r"ESA_WorldCover_.*_Map\.tiff?", re.IGNORECASE)
_WORLDCOVER_CLASSES = "10=15; 20=0; 30=0; 40=0; 50=15; 60=0; 70=0; 80=0; 90=0; 95=0; 100=0"
_WORLDCOVER_CREDIT = "ESA WorldCover (CC BY 4.0)"
_LOWEST_M = -50
_IN_METRES = ("metres", "meters", "meter", "m")
_CLASS = re.compile(r"(\d{1,5})(?:-(\d{1,5}))?=(\d{1,3}(?:[.,]\d+)?)m?", re.ASCII)
_DECLARE = (
    "Bitte in FUNKPLANER_COVER_VALUES „metres“ angeben oder die Höhe jeder Klasse, etwa „111=20; 112=10; 311-313=15“."
)


def _classes(text: str) -> FloatArray:
    """The height of each whole number up to the highest class; NaN for one that is no class."""
    heights_m: dict[int, float] = {}
    for entry in filter(None, ("".join(part.split()) for part in re.split(r"[;\n]|,(?=\s*\d+\s*[-=])", text))):
        match = _CLASS.fullmatch(entry)
        values = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
        if not (match and values) or (height_m := float(match[3].replace(",", "."))) > HIGHEST_COVER_M:
            raise TerrainError(f"{quoted(entry)} ist keine Klasse mit einer Höhe bis {HIGHEST_COVER_M} m. {_DECLARE}")
        if twice := heights_m.keys() & values:
            raise TerrainError(f"FUNKPLANER_COVER_VALUES nennt die Klasse {min(twice)} zweimal.")
        heights_m |= dict.fromkeys(values, height_m)
    return np.array([heights_m.get(value, np.nan) for value in range(max(heights_m, default=0) + 1)])


class _CoverRaster(Raster):
    """Reads as the codes that a Cover takes: classes up to `last_class`, or without one centimetres."""

    def __init__(self, entry: TerrainFile, last_class: int | None) -> None:
        self._source, self._last_class = GeoTiff(entry), last_class
        self.shape, self.striped, self.credit = self._source.shape, self._source.striped, self._source.credit
        self._header = header = with_side_files(self._source.header, entry, self.shape)[0]
        if not (header.crs and header.transform) or header.transform.is_degenerate:
            raise TerrainError(f"{entry.label} nennt kein Koordinatensystem oder keine Lage.")
        if self._source.bands > 2:
            raise TerrainError(f"{entry.label} ist ein Farbbild und kein Raster aus Klassen oder Höhen.")
        self.transform, self.crs = header.transform, header.crs

    def read(self, rows: range, cols: range) -> FloatArray:
        """Always from the full resolution, since overviews may blend classes."""
        whole = self._source.read(range(rows[0], rows[-1] + 1), range(cols[0], cols[-1] + 1))
        values, header = np.ascontiguousarray(whole[:: rows.step, :: cols.step]), self._header
        if header.nodata is not None and abs(header.nodata) < 1e30:
            values[values == np.float32(header.nodata)] = np.nan
        if self._last_class is None:
            heights_m = values * header.scale + header.offset
            # A surface model less a terrain model has small negative heights; large ones are codes.
            heights_m[(heights_m < _LOWEST_M) | (heights_m > HIGHEST_COVER_M)] = np.nan
            return np.rint(100 * heights_m.clip(0))
        return np.where((values >= 0) & (values <= self._last_class) & (values == np.rint(values)), values, np.nan)


def open_cover(path: str | Path, values: str = "", credit: str = "") -> Cover:
    """A GeoTIFF, or a folder of them. `values` declares what anything but WorldCover holds: `metres`, or classes."""
    path = Path(path)
    if not path.exists():
        raise TerrainError(f"Das Raster {quoted(path.name)} für Bewuchs und Bebauung gibt es nicht.")
    listed = in_folder(path) if path.is_dir() else [single_file(path)]
    entries = [
        e
        for e in listed
        if (e.suffix in (".tif", ".tiff") or not path.is_dir()) and "_inputquality" not in e.name.lower()
    ]
    if not entries:
        raise TerrainError(f"{quoted(path.name)} enthält kein GeoTIFF mit Bewuchs und Bebauung.")
    others = [entry for entry in entries if not _WORLDCOVER_NAME.fullmatch(entry.name)]
    if others and len(others) < len(entries):
        raise TerrainError(
            f"Neben ESA WorldCover liegt {others[0].label}. Bitte nur eine Art von Raster in den Ordner legen."
        )
    if others and not values.strip():
        raise TerrainError(f"Ob {others[0].label} Klassen oder Höhen enthält, ist nicht zu erkennen. {_DECLARE}")
    table_m = (
        None if others and values.strip().lower() in _IN_METRES else _classes(values if others else _WORLDCOVER_CLASSES)
    )
    rasters = [_CoverRaster(entry, None if table_m is None else len(table_m) - 1) for entry in entries]
    prints = sorted(fingerprint(entry, raster.transform) for entry, raster in zip(entries, rasters, strict=True))
    meaning = b"" if table_m is None else np.nan_to_num(table_m, nan=-1).astype("<f4").tobytes()
    identity = hashlib.sha256(b"".join(prints) + meaning).hexdigest()[:16]
    credit = (credit or rasters[0].credit or "nicht angegeben") if others else _WORLDCOVER_CREDIT
    return Cover(CoverInfo(path.resolve().name, identity, credit), rasters, table_m)


@lru_cache(maxsize=4)
def _opened_once(path: Path, values: str, credit: str, _stamp: Stamp) -> Cover:
    return open_cover(path, values, credit)


def _opened(path: Path) -> Cover:
    return _opened_once(path, settings().cover_values, settings().cover_credit, file_stamp(path))


def operator_cover() -> Cover | None:
    """What FUNKPLANER_COVER names. Raises TerrainError if it cannot be read."""
    return _opened(path) if (path := settings().cover) else None


def offered_cover() -> CoverInfo | None:
    """Of the operator's raster, if there is one that can be read."""
    try:
        cover = operator_cover()
    except TerrainError:
        return None
    return cover.info if cover else None


def _without(terrain: Terrain, *warnings: str, fault: str = "") -> Terrain:
    bare = copy.copy(terrain.with_cover(None))
    bare.info = replace(bare.info, warnings=tuple(dict.fromkeys([*bare.info.warnings, *warnings])), cover_fault=fault)
    return bare


def _over(terrain: Terrain, cover: Cover) -> Terrain:
    """Copernicus is a surface model, to which no cover is added."""
    if (terrain.unfilled or terrain).info.notice:
        return _without(terrain, "Das Raster für Bewuchs und Bebauung zählt nicht: Copernicus enthält beides schon.")
    return _without(terrain).with_cover(cover.restricted(terrain.unfilled.sample) if terrain.unfilled else cover)


def with_cover_file(terrain: Terrain, path: str | Path) -> Terrain:
    """Raises TerrainError if the file cannot be read."""
    return _over(terrain, _opened(Path(path)))


def covered(terrain: Terrain, use_cover: bool = True) -> Terrain:
    """With the operator's cover where there is one, or without any if it is switched off.

    A raster that cannot be read is left out, with a warning.
    """
    if not use_cover or terrain.info.kind in ("practice", "none"):
        return _without(terrain) if terrain.info.cover_fault else terrain.with_cover(None)
    try:
        cover = operator_cover()
    except TerrainError as error:
        return _without(terrain, fault=f"FUNKPLANER_COVER: {error} P.1812 rechnet ohne das Raster, also zu günstig.")
    return _over(terrain, cover) if cover else terrain
