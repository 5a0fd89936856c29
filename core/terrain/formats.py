"""GeoTIFF, HGT and ASCII grid: what a file's header says, and its numbers as they stand."""

import codecs
import math
import re
import shutil
import tempfile
import threading
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import IO, Any

import numpy as np
import rasterio
from affine import Affine
from rasterio.enums import ColorInterp, MaskFlags
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.io import MemoryFile
from rasterio.windows import Window

from ..errors import TerrainError, quoted
from ..lazy import cached_property
from ..units import FloatArray
from .entries import TerrainFile

LAT_LON = "EPSG:4326"
_GDAL_CACHE_BYTES = 32 * 2**20
_SMALL_BYTES = 4 * 2**20
_TIFF_MARKS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_HGT_SHAPES = {2 * rows * cols: (rows, cols) for rows, cols in ((1201, 1201), (3601, 3601), (3601, 1801), (7201, 7201))}
_HGT_POSITION = re.compile(r"([NS])(\d\d)[_-]?([EW])(\d{3})", re.ASCII | re.IGNORECASE)
_GRID_LINE = re.compile(
    r"\s*(ncols|nrows|[xy]ll(?:corner|center|centre)|cellsize|d[xy]|nodata(?:_value)?)[\s:=]+(\S+)", re.IGNORECASE
)

warnings.filterwarnings("ignore", category=NotGeoreferencedWarning)  # such a file is refused with a reason


@dataclass(frozen=True)
class RasterHeader:
    """All that turns a file's numbers into heights at places."""

    transform: Affine | None
    crs: str = ""
    nodata: float | None = None
    scale: float = 1
    offset: float = 0
    unit: str = ""


def _tagged_unit(tags: dict[str, str]) -> str:
    keys = (key for key in tags if re.fullmatch(r"(?i)(vertical|elevation|height|z)?[ _]?unit(s|type)?", key))
    return tags.get(next(keys, ""), "")


class Format(ABC):
    header: RasterHeader
    shape: tuple[int, int]
    striped = True
    block_cells = 0
    credit = description = ""
    picture = eight_bit = masked = second_band = refers_to_files = False

    def __init__(self, entry: TerrainFile) -> None:
        self.entry = entry
        self._lock = threading.Lock()
        self._scratch: tempfile.TemporaryDirectory[str] | None = None

    @abstractmethod
    def _read(self, rows: range, cols: range) -> FloatArray: ...

    def read(self, rows: range, cols: range) -> FloatArray:
        """A new float32 array, NaN where a mask or an alpha band hides a cell. An upload is decoded once, whole."""
        return self._read(rows, cols) if self.entry.path else _cut(self._whole, rows, cols)

    @cached_property
    def _whole(self) -> FloatArray:
        return self._read(range(self.shape[0]), range(self.shape[1]))

    def _copy(self, write: Callable[[IO[bytes]], object]) -> Path:
        """A temporary file, written at the first call, for a source that cannot be read by window."""
        with self._lock:
            if not self._scratch:
                try:
                    scratch = tempfile.TemporaryDirectory(prefix="funkplaner-")
                    with Path(scratch.name, "copy").open("wb") as file:
                        write(file)
                except OSError as error:
                    raise TerrainError(f"{self.entry.label} lässt sich nicht entpacken ({error.strerror}).") from error
                self._scratch = scratch
            return Path(self._scratch.name, "copy")


class GeoTiff(Format):
    """Opened anew for each window, so that threads share no handle."""

    def __init__(self, entry: TerrainFile) -> None:
        super().__init__(entry)
        with self._open(entry.address) as dataset:
            crs, tags, band_tags = dataset.crs, dataset.tags(), {k.lower(): v for k, v in dataset.tags(1).items()}
            located = crs and (crs.is_geographic or crs.is_projected)
            self.header = RasterHeader(
                None if dataset.transform.is_identity else dataset.transform,
                "" if not located else LAT_LON if crs == LAT_LON else crs.to_wkt(version="WKT2_2019"),
                dataset.nodata,
                dataset.scales[0],
                dataset.offsets[0],
                dataset.units[0] or _tagged_unit(band_tags) or _tagged_unit(tags),
            )
            self.shape, (block_rows, block_cols) = dataset.shape, dataset.block_shapes[0]
            self.striped, self.block_cells = block_cols == dataset.width, block_rows * block_cols
            self.credit, self.description = tags.get("TIFFTAG_COPYRIGHT", ""), dataset.descriptions[0] or ""
            colours, dtype = dataset.colorinterp, dataset.dtypes[0]
            self.picture = dataset.count > 2 or dtype.startswith("complex") or colours[0] == ColorInterp.palette
            self.eight_bit = dtype in ("uint8", "int8")
            self._alpha = colours[-1] == ColorInterp.alpha
            self._mask = MaskFlags.per_dataset in dataset.mask_flag_enums[0] and not self._alpha
            self.masked, self.second_band = self._alpha or self._mask, dataset.count == 2 and not self._alpha
            self.refers_to_files = bool(dataset.tags(ns="OVERVIEWS"))

    @contextmanager
    def _open(self, address: str) -> Iterator[Any]:
        """With the GeoTIFF driver alone, which follows no reference. Of side files it sees overviews and masks."""
        entry = self.entry
        listing = "TRUE" if address and entry.beside(".ovr", ".msk") else "EMPTY_DIR"
        options = {"GDAL_DISABLE_READDIR_ON_OPEN": listing, "GDAL_GEOREF_SOURCES": "INTERNAL", "GDAL_PAM_ENABLED": "NO"}
        try:
            with rasterio.Env(GDAL_CACHEMAX=_GDAL_CACHE_BYTES, **options), ExitStack() as stack:
                address = address or stack.enter_context(MemoryFile(entry.read(entry.size), filename="a.tif")).name
                yield stack.enter_context(rasterio.open(address, driver="GTiff"))
        except (RasterioError, UnicodeError) as error:
            raise _unreadable(entry) from error

    def _unpack(self, target: IO[bytes]) -> None:
        with self.entry.open() as file:
            shutil.copyfileobj(file, target)

    def _read(self, rows: range, cols: range) -> FloatArray:
        entry = self.entry
        slow = entry.address and entry.compressed and entry.size > _SMALL_BYTES and not entry.beside(".msk")
        values = np.empty((len(rows), len(cols)), np.float32)
        with self._open(str(self._copy(self._unpack)) if slow else entry.address) as dataset:
            for (down, top, height), (across, left, width) in product(*map(_spans, (rows, cols), self.shape)):
                target = values[down, across]
                part = {"window": Window(left, top, width, height), "out_shape": target.shape}
                target[:] = dataset.read(1, out_dtype="float32", **part)
                if self.masked:
                    target[(dataset.read(2, **part) if self._alpha else dataset.read_masks(1, **part)) == 0] = np.nan
        return values


def _spans(wanted: range, size: int) -> list[tuple[slice, int, int]]:
    """Parts of a range, each with the start and length of the window that GDAL thins out to just these samples.

    GDAL takes the middle of each step. A sample too near the raster's edge for that is read alone.
    """
    half, count = wanted.step // 2, len(wanted)
    first = int(wanted[0] < half)
    last = max(first, count - int(wanted[-1] - half + wanted.step > size))
    spans = [(slice(index, index + 1), wanted[index], 1) for index in (*range(first), *range(last, count))]
    if first < last:
        spans.append((slice(first, last), wanted[first] - half, (last - first) * wanted.step))
    return spans


class Hgt(Format):
    """One degree of big-endian 16-bit samples. Only its name, or its archive's, says where it lies."""

    def __init__(self, entry: TerrainFile) -> None:
        super().__init__(entry)
        if not (position := hgt_position(entry)):
            raise TerrainError(f"{entry.label}: Der Name einer HGT-Kachel muss ihre Lage nennen, wie N47E013.hgt.")
        if entry.size not in _HGT_SHAPES:
            raise TerrainError(f"{entry.label} hat nicht die Größe einer HGT-Kachel mit 1″ oder 3″.")
        self.position, self.shape = "".join(position.groups()).upper(), _HGT_SHAPES[entry.size]
        south = int(position[2]) * (1 if self.position[0] == "N" else -1)
        west = int(position[4]) * (1 if self.position[3] == "E" else -1)
        rows, cols = (count - 1 for count in self.shape)
        self.header = RasterHeader(
            Affine(1 / cols, 0, west - 0.5 / cols, 0, -1 / rows, south + 1 + 0.5 / rows), LAT_LON
        )

    def _read(self, rows: range, cols: range) -> FloatArray:
        row_bytes, count = 2 * self.shape[1], rows[-1] + 1 - rows.start
        with self.entry.open() as file:
            file.seek(rows.start * row_bytes)
            content = file.read(count * row_bytes)
        if len(content) < count * row_bytes:
            raise _unreadable(self.entry)
        values = np.frombuffer(content, ">i2").reshape(count, -1)
        return values[:: rows.step, cols.start : cols.stop : cols.step].astype(np.float32)


class AsciiGrid(Format):
    """Esri's text format, with decimal points or commas. A word among its numbers, or a wrong count, is an error."""

    def __init__(self, entry: TerrainFile) -> None:
        super().__init__(entry)
        text, self._start, keys = _as_text(entry.head), 0, {}
        try:
            while line := _GRID_LINE.match(text, self._start):
                name = line[1].lower().replace("centre", "center").removesuffix("_value")
                keys[name], self._start = float(line[2].replace(",", ".")), line.end()
            self.shape = int(keys["nrows"]), int(keys["ncols"])
            width, height = (keys["cellsize"],) * 2 if "cellsize" in keys else (keys["dx"], keys["dy"])
            west = keys["xllcorner"] if "xllcorner" in keys else keys["xllcenter"] - width / 2
            south = keys["yllcorner"] if "yllcorner" in keys else keys["yllcenter"] - height / 2
            if min(*self.shape, width, height) <= 0:
                raise ValueError
        except (KeyError, ValueError, OverflowError) as error:
            raise TerrainError(
                f"{entry.label}: Der Kopf eines ASCII-Grids braucht ncols, nrows, xllcorner, yllcorner und cellsize."
            ) from error
        transform = Affine(width, 0, west, 0, -height, south + height * self.shape[0])
        self.header = RasterHeader(transform, nodata=keys.get("nodata"))

    def _numbers(self) -> Iterator[FloatArray]:
        decoder = codecs.getincrementaldecoder(_encoding(self.entry.head))("replace")
        left, start, rest = self.shape[0] * self.shape[1], self._start, ""
        most_bytes = math.inf if self.entry.path else self.entry.size  # gzip's stated size is not binding
        with self.entry.open() as file:
            while left >= 0 and len(rest) < 100 and file.tell() <= most_bytes and ((chunk := file.read(2**20)) or rest):
                text, start = rest + decoder.decode(chunk)[start:].replace(",", ".").replace("\x1a", " "), 0
                words = text.split()
                rest = words.pop() if chunk and words and not text[-1].isspace() else ""
                left -= len(words)
                try:
                    yield np.array(words, np.float32)
                except ValueError as error:
                    word = str(error).rpartition(": ")[2].strip("'")
                    raise TerrainError(f"{self.entry.label} enthält {quoted(word)} statt einer Höhe.") from error
        if left or rest:
            raise TerrainError(
                f"{self.entry.label} hat {'weniger' if left > 0 else 'mehr'} Höhen, als der Kopf nennt. "
                "Bitte die Datei neu exportieren."
            )

    def _read(self, rows: range, cols: range) -> FloatArray:
        if not self.entry.path:
            return np.concatenate([*self._numbers()]).reshape(self.shape)
        copy = self._copy(lambda file: file.writelines(part.tobytes() for part in self._numbers()))
        return _cut(np.memmap(copy, np.float32, "r", shape=self.shape), rows, cols)


def _cut(values: FloatArray, rows: range, cols: range) -> FloatArray:
    return np.array(values[rows.start : rows.stop : rows.step, cols.start : cols.stop : cols.step])


def _encoding(head: bytes) -> str:
    return "utf-16" if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"


def _as_text(head: bytes) -> str:
    return head.decode(_encoding(head), "replace")


def hgt_position(entry: TerrainFile) -> re.Match[str] | None:
    return _HGT_POSITION.search(entry.name) or _HGT_POSITION.search(entry.archive)


def _unreadable(entry: TerrainFile) -> TerrainError:
    return TerrainError(
        f"{entry.label} ist beschädigt oder kein GeoTIFF, kein ASCII-Grid und keine HGT-Kachel "
        "(mit einem Namen wie N47E013.hgt)."
    )


def format_of(entry: TerrainFile) -> type[Format] | None:
    """By content. An HGT tile has no mark, so its suffix decides, or a position in its name together with its size."""
    if entry.suffix == ".hgt" and entry.size in _HGT_SHAPES:
        return Hgt
    if entry.head.startswith(_TIFF_MARKS):
        return GeoTiff
    if _GRID_LINE.match(_as_text(entry.head)) and entry.suffix != ".hdr":
        return AsciiGrid
    other_raw = entry.suffix in (".bil", ".raw", ".img", ".num", ".slope", ".aspect", ".err")  # not heights, or swapped
    return (
        Hgt if entry.suffix == ".hgt" or (entry.size in _HGT_SHAPES and hgt_position(entry) and not other_raw) else None
    )


def open_format(entry: TerrainFile) -> Format:
    if not (reader := format_of(entry)):
        raise _unreadable(entry)
    return reader(entry)
