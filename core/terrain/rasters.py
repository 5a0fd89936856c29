"""Single rasters of heights: in a file, in memory, or open sea."""

import hashlib
import warnings
import zipfile
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from affine import Affine
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window

from ..errors import TerrainError, quoted
from ..units import FloatArray

LAT_LON = "EPSG:4326"
LOWEST_M, HIGHEST_M = -500, 9000
_FEET = {"ft": 0.3048, "foot": 0.3048, "feet": 0.3048, "us survey foot": 1200 / 3937}
_GDAL_CACHE_BYTES = 32 * 2**20

warnings.filterwarnings("ignore", category=NotGeoreferencedWarning)  # check_dataset refuses these with a reason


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


@contextmanager
def open_dataset(source: str, name: str) -> Iterator[Any]:
    """Open with the GeoTIFF or HGT driver alone, so that no format that refers to other files is followed."""
    driver = "SRTMHGT" if source.lower().endswith(".hgt") else "GTiff"
    try:
        with (
            rasterio.Env(GDAL_CACHEMAX=_GDAL_CACHE_BYTES, GDAL_DISABLE_READDIR_ON_OPEN="TRUE"),
            rasterio.open(source, driver=driver) as dataset,
        ):
            yield dataset
    except (RasterioError, UnicodeError) as error:
        raise TerrainError(
            f"{quoted(name)} ist beschädigt oder kein GeoTIFF und keine HGT-Kachel (mit einem Namen wie N47E013.hgt)."
        ) from error


def check_dataset(dataset: Any, name: str) -> None:
    crs = dataset.crs
    if not crs or not (crs.is_geographic or crs.is_projected) or dataset.transform.is_identity:
        raise TerrainError(f"{quoted(name)} nennt kein Koordinatensystem. Bitte georeferenziert speichern.")
    if dataset.transform.is_degenerate or not np.isfinite(dataset.transform[:6]).all():
        raise TerrainError(f"{quoted(name)} hat keine gültige Rasterweite.")
    if dataset.count > 2 or dataset.dtypes[0].startswith("complex"):
        raise TerrainError(f"{quoted(name)} ist ein Bild mit mehreren Kanälen und kein Höhenmodell.")


def read_heights(dataset: Any, window: Window | None = None, shape: tuple[int, int] | None = None) -> FloatArray:
    """Metres as float32; nodata and impossible heights become NaN."""
    heights_m = dataset.read(1, window=window, out_shape=shape, masked=True, out_dtype="float32").filled(np.nan)
    metres_per_unit = _FEET.get((dataset.units[0] or "").lower(), 1)
    if (dataset.scales[0], dataset.offsets[0], metres_per_unit) != (1, 0, 1):
        heights_m[np.isin(heights_m, (-32768, 32767))] = np.nan  # scaling could make these look possible
        heights_m = (heights_m * dataset.scales[0] + dataset.offsets[0]) * metres_per_unit
    heights_m[(heights_m < LOWEST_M) | (heights_m > HIGHEST_M)] = np.nan
    return heights_m


def hgt_member(archive: zipfile.ZipFile, name: str) -> zipfile.ZipInfo:
    members = [m for m in archive.infolist() if m.filename.lower().endswith(".hgt") and "__MACOSX" not in m.filename]
    if len(members) != 1:
        raise TerrainError(f"{quoted(name)} muss genau eine HGT-Kachel enthalten.")
    return members[0]


class FileRaster(Raster):
    """A GeoTIFF or HGT file, opened anew for each window so that threads share no handle."""

    def __init__(self, path: Path) -> None:
        self.path, self._source = path, str(path.resolve())
        if path.suffix.lower() == ".zip":
            try:
                with zipfile.ZipFile(path) as archive:
                    self._source = f"/vsizip/{self._source}/{hgt_member(archive, path.name).filename}"
            except (zipfile.BadZipFile, OSError) as error:
                raise TerrainError(f"{quoted(path.name)} ist kein lesbares ZIP-Archiv.") from error
        with open_dataset(self._source, path.name) as dataset:
            check_dataset(dataset, path.name)
            self.crs = LAT_LON if dataset.crs == LAT_LON else dataset.crs.to_wkt(version="WKT2_2019")
            self.transform, self.shape = dataset.transform, dataset.shape
            self.striped = dataset.block_shapes[0][1] == dataset.width
            self.credit: str = dataset.tags().get("TIFFTAG_COPYRIGHT", "")

    def read(self, rows: range, cols: range) -> FloatArray:
        window = Window(cols.start, rows.start, cols.stop - cols.start, rows.stop - rows.start)
        with open_dataset(self._source, self.path.name) as dataset:
            return read_heights(dataset, window, (len(rows), len(cols)))

    def fingerprint(self) -> bytes:
        """A digest of the size, the georeference and 16 pieces spread over the file: quick even for gigabytes."""
        size = self.path.stat().st_size
        digest = hashlib.sha256(f"{size} {self.transform[:6]}".encode())
        with self.path.open("rb") as file:
            for piece in range(16):
                file.seek(max(0, size - 8192) * piece // 15)
                digest.update(file.read(8192))
        return digest.digest()
