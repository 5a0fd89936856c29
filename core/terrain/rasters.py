"""Single rasters of heights: in a file, in memory, or open sea."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from affine import Affine

from ..errors import TerrainError, quoted
from ..geodesy import Box, Point
from ..lazy import cached_property
from ..units import FloatArray
from . import meaning, systems, zeros
from .ascii_grid import AsciiGrid
from .detection import open_format
from .entries import TerrainFile, single_file
from .formats import LAT_LON, Hgt, RasterHeader, unreadable
from .geotiff import GeoTiff
from .sidefiles import FILE_IN_CRS, with_side_files

LOWEST_M, HIGHEST_M = -500, 9000
_USUAL_NODATA = (-32768, -32767, -9999, 32767, 65535)
_SMALL_NODATA, _LOWLAND_M = (-1, -9, -99, -100, -500), 15  # possible heights, but not without a slope down to them
_SAMPLE_CELLS = 64
_FILL = "Die Fläche mit genau 0 m bricht ohne Ufer ab; sie gilt als Füllung und damit als unbekanntes Gelände."
_ELLIPSOIDAL = "Die Höhen gelten über dem Ellipsoid; in Österreich liegen sie etwa 47 m über der Seehöhe."
_DOUBTFUL = (
    "Flächen mit genau 0 m gelten als Meer, könnten aber eine Füllung sein. Ist dort kein Meer, bitte 0 als "
    "NoData-Wert eintragen."
)


class Raster(ABC):
    """`transform` leads from column and row of a cell's corner to `crs`."""

    crs: str
    transform: Affine
    shape: tuple[int, int]
    striped = False

    @abstractmethod
    def read(self, rows: range, cols: range) -> FloatArray:
        """Heights in metres as float32, NaN where unknown. With a step above 1 they are only fit for a picture."""


class ArrayRaster(Raster):
    def __init__(self, heights_m: FloatArray, transform: Affine, crs: str = LAT_LON) -> None:
        self.heights_m, self.transform, self.crs = heights_m, transform, crs
        self.shape = heights_m.shape[0], heights_m.shape[1]

    def read(self, rows: range, cols: range) -> FloatArray:
        return self.heights_m[rows.start : rows.stop : rows.step, cols.start : cols.stop : cols.step]


class FileRaster(Raster):
    """A raster file with its side files, read by window. `notes` are what its header leaves in doubt."""

    def __init__(self, file: Path | TerrainFile) -> None:
        self.entry = entry = single_file(file) if isinstance(file, Path) else file
        self.source = source = open_format(entry)
        if not entry.path and (source.refers_to_files or FILE_IN_CRS.search(source.header.crs)):
            raise TerrainError(f"{entry.label} verweist auf andere Dateien und wird deshalb nicht gelesen.")
        self.shape, self.striped = source.shape, source.striped
        self._header, self.notes = with_side_files(source.header, entry, self.shape)
        self._metres_per_unit, unit_notes = meaning.metres_per_unit(source, self._header)
        self.notes += unit_notes + (
            ["Von zwei Kanälen gilt der erste als Höhe. Bitte prüfen."] if source.second_band else []
        )
        self._locate(self._header)
        self.zeros_are_sea = False
        """Set where that is known, which spares looking."""
        self.unverified = False
        """Set for a file that is small enough to have its checksums tested before its first use."""
        self.touching: Callable[[], list[FileRaster]] = list
        self.report: Callable[[str], object] = self.notes.append
        """Takes what only shows once the heights are read."""
        self.report_change: Callable[[], object] = lambda: None

    def _locate(self, header: RasterHeader) -> None:
        label, transform, crs = self.entry.label, header.transform, header.crs
        if transform and (transform.is_degenerate or not np.isfinite(transform[:6]).all()):
            raise TerrainError(f"{label} hat keine gültige Rasterweite.")
        in_degrees = transform and abs(transform.c) <= 180 and abs(transform.f) <= 90 and transform.a < 0.1
        if not crs and in_degrees and isinstance(self.source, AsciiGrid):
            crs = LAT_LON
            self.notes.append("Ohne .prj-Datei sind die Koordinaten als WGS84 gelesen. Bitte prüfen.")
        if not crs and header.crs_name:
            raise TerrainError(
                f"{label} nennt vom Koordinatensystem nur den Namen {quoted(header.crs_name)}. Bitte den EPSG-Code "
                "zuweisen, etwa mit einer .prj-Datei."
            )
        if not (crs and transform):
            side = ".tfw- und .prj-Datei" if not transform and not crs else ".prj-Datei" if transform else ".tfw-Datei"
            where = (
                "daneben legen" if self.entry.path and not self.entry.archive else "mit ihr in ein ZIP-Archiv packen"
            )
            raise TerrainError(
                f"{label} nennt kein Koordinatensystem oder keine Lage. Bitte georeferenziert speichern oder die "
                f"{side} {where}."
            )
        self.transform, self.crs = transform, crs
        south, west, north, east = self.box
        self.centre = Point((south + north) / 2, (west + east) / 2)
        self.crs, notes = systems.with_datum(crs, in_austria=46 < self.centre.lat < 49.3 and 9 < self.centre.lon < 17.5)
        self.notes += [*notes, *([_ELLIPSOIDAL] if "ellipsoidal height" in crs.lower() else [])]

    @cached_property
    def box(self) -> Box:
        """Roughly, by its corners."""
        rows, cols = self.shape
        x, y = zip(*(self.transform @ corner for corner in ((0, 0), (cols, 0), (0, rows), (cols, rows))), strict=True)
        lon, lat = (x, y) if self.crs == LAT_LON else systems.to_lat_lon(self.crs).transform(x, y)
        return Box(min(lat), min(lon), max(lat), max(lon))

    def _values(self, rows: range, cols: range) -> FloatArray:
        """The file's numbers. Raises if it has changed, since the header and the identity are then another file's."""
        try:
            if self.unverified and isinstance(self.source, GeoTiff):
                self.source.verify()
                self.unverified = False
            return self.source.read(rows, cols)
        finally:
            if self.entry.changed:
                self.report_change()
                raise TerrainError(
                    f"{self.entry.label} wurde seit dem Öffnen geändert oder entfernt. Bitte noch einmal rechnen."
                )

    def _heights_m(self, rows: range, cols: range, highest_m: float = HIGHEST_M) -> FloatArray:
        values, header = self._values(rows, cols), self._header
        if header.nodata is not None and abs(header.nodata) < 1e30:
            values[values == np.float32(header.nodata)] = np.nan
        if (header.scale, header.offset, self._metres_per_unit) != (1, 0, 1):
            values[np.isin(values, _USUAL_NODATA) | (np.abs(values) > 1e30)] = np.nan  # scaled, they look possible
            values = (values * header.scale + header.offset) * self._metres_per_unit
        values[(values < LOWEST_M) | (values > highest_m)] = np.nan
        return values

    def read(self, rows: range, cols: range) -> FloatArray:
        heights_m = self._heights_m(rows, cols)
        if (below := heights_m < 0).any() and meaning.is_inland(self.centre):
            lowest_m = heights_m[below][0]
            if lowest_m in _SMALL_NODATA and (heights_m[heights_m < _LOWLAND_M] == lowest_m).all():
                heights_m[below] = np.nan
                self.report(f"Der Wert {lowest_m:.0f} gilt als Füllung und damit als unbekanntes Gelände.")
        if not self.zeros_are_sea and (zero := heights_m == 0).any():
            share = self._fill_share
            if share is None:  # too few zeros for the survey to meet
                share = (zeros.share_in(heights_m) if rows.step == 1 else 0) or 0
            if share > zeros.FILL_SHARE:
                heights_m[zero] = np.nan
            if share > zeros.DOUBTFUL_SHARE:
                self.report(_FILL if share > zeros.FILL_SHARE else _DOUBTFUL)
        return heights_m

    @cached_property
    def _survey(self) -> tuple[float | None, bool]:
        return (0, True) if self.zeros_are_sea else zeros.survey(self._heights_m, self.shape)

    @cached_property
    def _fill_share(self) -> float | None:
        """A tile of nothing but zeros is what its neighbours' zeros are; beside land without a shore it is a fill."""
        share, has_land = self._survey
        if has_land:
            return share
        around = [share for share, has_land in (other._survey for other in self.touching()) if has_land]
        return min(1 if share is None else share for share in around) if around else zeros.FILL_SHARE

    def examine(self) -> bool:
        """Look at a piece from the middle. True, with a note, if it does not look like heights."""
        if isinstance(self.source, Hgt):
            return False
        sizes = [min(size, _SAMPLE_CELLS) for size in self.shape]
        starts = [size // 2 // _SAMPLE_CELLS * _SAMPLE_CELLS if size > 2 * _SAMPLE_CELLS else 0 for size in self.shape]
        rows, cols = (range(start, start + size) for start, size in zip(starts, sizes, strict=True))
        found = meaning.doubts(self.source, self._heights_m(rows, cols, 100 * HIGHEST_M), self.centre)
        self.notes += found
        return bool(found)

    def side_effect(self) -> bytes:
        """What side files change, for the identity. Statistics that a GIS leaves beside a file change nothing."""
        mask = self.entry.beside(".msk")
        plain = repr(replace(self._header, transform=None)) == repr(replace(self.source.header, transform=None))
        if plain and self._header.transform == self.source.header.transform and not mask:
            return b""
        header = self._header
        place = np.round(self.box, 5).tolist()  # not the CRS's text, which differs between versions of PROJ
        stated = place, self.transform[:6], header.nodata, header.scale, header.offset, self._metres_per_unit
        return repr(stated).encode() + (mask.read(2**26) if mask else b"")

    def fingerprint(self) -> bytes:
        return fingerprint(self.entry, self.transform, self.side_effect())


def fingerprint(entry: TerrainFile, transform: Affine, more: bytes = b"") -> bytes:
    """A digest of the size, the georeference and 16 pieces spread over the file: quick even for gigabytes."""
    assert entry.path and entry.stamp
    size = entry.stamp[0]
    digest = hashlib.sha256(f"{size} {transform[:6]}".encode())
    try:
        with entry.path.open("rb") as file:
            for piece in range(16):
                file.seek(max(0, size - 8192) * piece // 15)
                digest.update(file.read(8192))
    except OSError as error:
        raise unreadable(entry) from error
    digest.update(more)
    return digest.digest()
