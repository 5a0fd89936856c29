"""Terrain from bytes that a browser sent. Nothing in them may lead to another file."""

import hashlib
import io
import re
import zipfile
import zlib
from pathlib import PurePosixPath

from rasterio.io import MemoryFile

from ..errors import TerrainError, quoted
from ..text.encodings import check_size
from .model import Terrain, TerrainInfo
from .rasters import LAT_LON, ArrayRaster, check_dataset, hgt_member, open_dataset, read_heights

MAX_UPLOAD_MB = 60
MAX_CELLS = 16_000_000
_HGT_BYTES = {2 * 1201**2, 2 * 3601**2}
_FILE_IN_CRS = re.compile(r"PARAMETERFILE|grids|init=|file=|PROJ-based", re.IGNORECASE)


def _unzipped(content: bytes, name: str) -> tuple[bytes, str]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            member = hgt_member(archive, name)
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            with archive.open(member) as file:
                return file.read(max(_HGT_BYTES) + 1), PurePosixPath(member.filename).name
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise TerrainError(f"{quoted(name)} ist kein lesbares ZIP-Archiv.") from error


def _safe_name(content: bytes, name: str) -> str:
    """A name for GDAL that holds nothing of the user's but an HGT tile's position."""
    if not name.lower().endswith(".hgt"):
        return "upload.tif"
    position = re.match(r"[NS]\d\d[EW]\d{3}", name.upper(), re.ASCII)
    if not position:
        raise TerrainError(f"{quoted(name)}: Der Name einer HGT-Kachel muss ihre Lage nennen, wie N47E013.hgt.")
    if len(content) not in _HGT_BYTES:
        raise TerrainError(f"{quoted(name)} hat nicht die Größe einer HGT-Kachel mit 1″ oder 3″.")
    return f"{position[0]}.hgt"


def read_upload(content: bytes, name: str) -> Terrain:
    """A GeoTIFF, `.hgt` or `.hgt.zip`, read whole into memory."""
    check_size(len(content), MAX_UPLOAD_MB)
    if not content:
        raise TerrainError("Die Datei ist leer.")
    content, inner_name = _unzipped(content, name) if name.lower().endswith(".zip") else (content, name)
    safe_name = _safe_name(content, inner_name)
    with MemoryFile(content, filename=safe_name) as memory, open_dataset(memory.name, name) as dataset:
        block_rows, block_cols = dataset.block_shapes[0]
        if max(dataset.width * dataset.height, block_rows * block_cols) > MAX_CELLS:
            raise TerrainError(f"{quoted(name)} hat mehr als {MAX_CELLS // 10**6} Millionen Zellen. Bitte zuschneiden.")
        check_dataset(dataset, name)
        crs = LAT_LON if dataset.crs == LAT_LON else dataset.crs.to_wkt(version="WKT2_2019")
        if dataset.tags(ns="OVERVIEWS") or _FILE_IN_CRS.search(crs):
            raise TerrainError(f"{quoted(name)} verweist auf andere Dateien und wird deshalb nicht gelesen.")
        raster = ArrayRaster(read_heights(dataset), dataset.transform, crs)
        credit = dataset.tags().get("TIFFTAG_COPYRIGHT", "")[:300] or "eigene Datei"
    identity = hashlib.sha256(safe_name.encode() + content).hexdigest()[:16]
    return Terrain(TerrainInfo("upload", name[:120], identity, credit), [raster])
