"""Terrain from bytes that a browser sent. Nothing in them may lead to another file."""

import hashlib

from ..errors import TerrainError, quoted
from ..text.encodings import check_size
from .collection import nothing_in, of_one_file
from .entries import in_memory
from .formats import Hgt
from .model import Terrain, TerrainInfo
from .rasters import ArrayRaster, FileRaster

MAX_UPLOAD_MB = 60
MAX_CELLS = 16_000_000


def _digest(raster: FileRaster) -> str:
    """The same for a file and for an archive of it."""
    name = f"{raster.source.position}.hgt" if isinstance(raster.source, Hgt) else "upload.tif"
    return hashlib.sha256(name.encode() + raster.entry.read(raster.entry.size) + raster.side_effect()).hexdigest()


def read_upload(content: bytes, name: str) -> Terrain:
    """A raster, or an archive of rasters and their side files, read whole into memory."""
    check_size(len(content), MAX_UPLOAD_MB)
    if not content:
        raise TerrainError("Die Datei ist leer.")
    entry = in_memory(content, name)
    files = of_one_file(entry)
    if sum(max(each.shape[0] * each.shape[1], each.source.block_cells) for each in files.rasters) > MAX_CELLS:
        raise TerrainError(f"{quoted(name)} hat mehr als {MAX_CELLS // 10**6} Millionen Zellen. Bitte zuschneiden.")
    files.sea.clear()
    warnings = files.settle()
    if not files.rasters:
        raise nothing_in(entry, files)
    rasters = [ArrayRaster(each.read(*map(range, each.shape)), each.transform, each.crs) for each in files.rasters]
    digests = sorted(map(_digest, files.rasters))
    identity = digests[0] if len(digests) == 1 else hashlib.sha256("".join(digests).encode()).hexdigest()
    info = TerrainInfo("upload", name[:120], identity[:16], files.credit("", "eigene Datei"), tuple(warnings))
    return Terrain(info, rasters, files.remarks)
