"""What every raster format gives, its header and its numbers as they stand, and the plainest of them, HGT."""

import re
import tempfile
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import numpy as np
from affine import Affine

from ..errors import TerrainError
from ..lazy import cached_property
from ..units import FloatArray
from .entries import TerrainFile

LAT_LON = "EPSG:4326"
HGT_SHAPES = {2 * rows * cols: (rows, cols) for rows, cols in ((1201, 1201), (3601, 3601), (3601, 1801), (7201, 7201))}
_HGT_POSITION = re.compile(r"([NS])(\d\d)[_-]?([EW])(\d{3})", re.ASCII | re.IGNORECASE)


@dataclass(frozen=True)
class RasterHeader:
    """All that turns a file's numbers into heights at places."""

    transform: Affine | None
    crs: str = ""
    nodata: float | None = None
    scale: float = 1
    offset: float = 0
    unit: str = ""
    crs_name: str = ""
    """The name of a system that the file does not define."""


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
        return self._read(rows, cols) if self.entry.path else window_of(self._whole, rows, cols)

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


class Hgt(Format):
    """One degree of big-endian 16-bit samples. Only its name, or its archive's, says where it lies."""

    def __init__(self, entry: TerrainFile) -> None:
        super().__init__(entry)
        if not (position := hgt_position(entry)):
            raise TerrainError(f"{entry.label}: Der Name einer HGT-Kachel muss ihre Lage nennen, wie N47E013.hgt.")
        if entry.size not in HGT_SHAPES:
            raise TerrainError(f"{entry.label} hat nicht die Größe einer HGT-Kachel mit 1″ oder 3″.")
        self.position, self.shape = "".join(position.groups()).upper(), HGT_SHAPES[entry.size]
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
            raise unreadable(self.entry)
        values = np.frombuffer(content, ">i2").reshape(count, -1)
        return values[:: rows.step, cols.start : cols.stop : cols.step].astype(np.float32)


def window_of(values: FloatArray, rows: range, cols: range) -> FloatArray:
    return np.array(values[rows.start : rows.stop : rows.step, cols.start : cols.stop : cols.step])


def hgt_position(entry: TerrainFile) -> re.Match[str] | None:
    return _HGT_POSITION.search(entry.name) or _HGT_POSITION.search(entry.archive)


def unreadable(entry: TerrainFile) -> TerrainError:
    return TerrainError(
        f"{entry.label} ist beschädigt oder kein GeoTIFF, kein ASCII-Grid und keine HGT-Kachel "
        "(mit einem Namen wie N47E013.hgt)."
    )
