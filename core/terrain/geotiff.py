"""GeoTIFF, read by window."""

import re
import shutil
import warnings
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import product
from typing import IO, Any

import numpy as np
import rasterio
from rasterio.enums import ColorInterp, Compression, MaskFlags
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.io import MemoryFile
from rasterio.windows import Window

from ..errors import TerrainError
from ..units import FloatArray
from .entries import TerrainFile
from .formats import LAT_LON, Format, RasterHeader, unreadable

_GDAL_CACHE_BYTES = 32 * 2**20
_SMALL_BYTES = 4 * 2**20

warnings.filterwarnings("ignore", category=NotGeoreferencedWarning)  # such a file is refused with a reason


def _tagged_unit(tags: dict[str, str]) -> str:
    keys = (key for key in tags if re.fullmatch(r"(?i)(vertical|elevation|height|z)?[ _]?unit(s|type)?", key))
    return tags.get(next(keys, ""), "")


def _block_bytes(dataset: Any, down: int, across: int) -> range:
    """Where in the file a block of cells lies; empty for one that is left out."""
    tags = (dataset.get_tag_item(f"BLOCK_{name}_{across}_{down}", "TIFF", 1) for name in ("OFFSET", "SIZE"))
    start, size = (int(tag or 0) for tag in tags)
    return range(start, start + size)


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
                crs.to_wkt().split('"')[1] if crs and not located else "",
            )
            self.shape, (block_rows, block_cols) = dataset.shape, dataset.block_shapes[0]
            self.striped, self.block_cells = block_cols == dataset.width, block_rows * block_cols
            self.credit, self.description = tags.get("TIFFTAG_COPYRIGHT", ""), dataset.descriptions[0] or ""
            colours, dtype = dataset.colorinterp, dataset.dtypes[0]
            self.bands = dataset.count
            self.picture = dataset.count > 2 or dtype.startswith("complex") or colours[0] == ColorInterp.palette
            self.eight_bit = dtype in ("uint8", "int8")
            self._alpha = colours[-1] == ColorInterp.alpha
            self._mask = MaskFlags.per_dataset in dataset.mask_flag_enums[0] and not self._alpha
            self.masked, self.second_band = self._alpha or self._mask, dataset.count == 2 and not self._alpha
            self.refers_to_files = bool(dataset.tags(ns="OVERVIEWS"))
            last = _block_bytes(dataset, (dataset.height - 1) // block_rows, (dataset.width - 1) // block_cols)
            if not entry.compressed and last.stop > entry.size:
                raise TerrainError(f"{entry.label} ist beschädigt: Das Ende der Datei fehlt.")

    @contextmanager
    def _open(self, address: str) -> Iterator[Any]:
        """The file opened by the GeoTIFF driver alone, which follows no reference but sees overviews and masks."""
        entry = self.entry
        listing = "TRUE" if address and entry.beside(".ovr", ".msk") else "EMPTY_DIR"
        options = {"GDAL_DISABLE_READDIR_ON_OPEN": listing, "GDAL_GEOREF_SOURCES": "INTERNAL", "GDAL_PAM_ENABLED": "NO"}
        try:
            with rasterio.Env(GDAL_CACHEMAX=_GDAL_CACHE_BYTES, **options), ExitStack() as stack:
                address = address or stack.enter_context(MemoryFile(entry.read(entry.size), filename="a.tif")).name
                yield stack.enter_context(rasterio.open(address, driver="GTiff"))
        except (RasterioError, UnicodeError) as error:
            raise unreadable(entry) from error

    def verify(self) -> None:
        """GDAL passes over Deflate's checksums, and makes heights out of a damaged block."""
        with self._open(self.entry.address) as dataset:
            deflated = dataset.compression == Compression.deflate
            blocks = [_block_bytes(dataset, *index) for index, _ in dataset.block_windows(1)] if deflated else []
        with self.entry.open() as file:  # which turns zlib's error into ours
            for block in filter(None, blocks):
                file.seek(block.start)
                zlib.decompress(file.read(len(block)))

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
