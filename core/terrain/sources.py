"""Terrain from the operator's files and from the folder of downloaded tiles."""

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from ..errors import TerrainError, quoted
from ..scenario.record import Record
from ..settings import settings
from . import copernicus
from .model import Terrain, TerrainInfo
from .needs import tiles_for
from .rasters import FileRaster, Raster

_SUFFIXES = (".tif", ".tiff", ".hgt", ".hgt.zip", copernicus.SEA_SUFFIX)


def _raster_paths(folder: Path) -> tuple[Path, ...]:
    return tuple(sorted(p for p in folder.rglob("*") if p.name.lower().endswith(_SUFFIXES) and p.name[0] != "."))


def _open_all(paths: tuple[Path, ...]) -> tuple[list[Raster], list[str]]:
    """The rasters, and a message for each file that is none."""
    rasters: list[Raster] = []
    faults = []
    for path in paths:
        try:
            if path.suffix != copernicus.SEA_SUFFIX:
                rasters.append(FileRaster(path))
            elif tile := copernicus.tile_named(path.stem):
                rasters.append(copernicus.sea_raster(tile))
        except TerrainError as error:
            faults.append(f"{error} Die Datei bleibt unberücksichtigt.")
    return rasters, faults


def open_terrain(path: str | Path, credit: str = "") -> Terrain:
    """A GeoTIFF or HGT file, or a folder of them with its subfolders."""
    path = Path(path)
    if not path.exists():
        raise TerrainError(f"Das Geländemodell {quoted(path.name)} gibt es nicht. Bitte FUNKPLANER_TERRAIN prüfen.")
    paths = _raster_paths(path) if path.is_dir() else (path,)
    rasters, faults = _open_all(paths) if path.is_dir() else ([FileRaster(path)], [])
    if not rasters:
        raise TerrainError(" ".join([f"Im Ordner {quoted(path.name)} liegt kein lesbares Geländemodell.", *faults[:1]]))
    if all(copernicus.tile_named(p.stem) for p in paths):
        return _copernicus_terrain(paths, rasters, faults)
    files = [raster for raster in rasters if isinstance(raster, FileRaster)]
    identity = hashlib.sha256(b"".join(sorted(file.fingerprint() for file in files))).hexdigest()[:16]
    credit = credit or "; ".join(sorted({file.credit for file in files} - {""})) or "nicht angegeben"
    return Terrain(TerrainInfo("files", path.resolve().name, identity, credit, tuple(faults[:5])), rasters)


def _copernicus_terrain(paths: tuple[Path, ...], rasters: list[Raster], faults: list[str]) -> Terrain:
    warnings = [*copernicus.INFO.warnings, *faults[:5]]
    if sea := [
        tile.label for p in paths if p.suffix == copernicus.SEA_SUFFIX and (tile := copernicus.tile_named(p.stem))
    ]:
        listed = ", ".join(sea[:12]) + " und weitere" * (len(sea) > 12)
        warnings.append(
            f"Als offenes Meer mit 0 m gelten die Kacheln {listed}. Liegt dort Land, bitte den Kachelserver prüfen."
        )
    return Terrain(replace(copernicus.INFO, warnings=tuple(warnings)), rasters)


@lru_cache(maxsize=2)
def _opened_once(path: Path, credit: str) -> Terrain:
    return open_terrain(path, credit)


def operator_terrain() -> Terrain | None:
    """What FUNKPLANER_TERRAIN names."""
    chosen = settings()
    return _opened_once(chosen.terrain, chosen.terrain_credit) if chosen.terrain else None


def tile_store() -> copernicus.TileStore:
    chosen = settings()
    return copernicus.TileStore(chosen.tile_folder, chosen.mirror or copernicus.DEFAULT_URL)


@lru_cache(maxsize=1)
def _tiles_opened_once(paths: tuple[Path, ...]) -> Terrain:
    return _copernicus_terrain(paths, *_open_all(paths))


def downloaded_terrain() -> Terrain:
    """The Copernicus tiles fetched so far, which may be none."""
    return _tiles_opened_once(_raster_paths(tile_store().folder))


def filled_identity(own: TerrainInfo) -> str:
    return f"{own.identity}+cop"


def filled(own: Terrain) -> Terrain:
    """An operator's or uploaded model, with the downloaded Copernicus tiles wherever it has no height."""
    tiles, info = downloaded_terrain(), own.info
    note = f"Wo {quoted(info.name)} keine Höhen hat, ist mit Copernicus GLO-90 ergänzt."
    return own.above(
        tiles,
        TerrainInfo(
            "filled_upload" if info.kind == "upload" else "filled_files",
            f"{info.name}, ergänzt mit {copernicus.INFO.name}",
            filled_identity(info),
            info.credit if tiles.info.credit in info.credit else f"{info.credit}; {tiles.info.credit}",
            tuple(dict.fromkeys([*info.warnings, note, *tiles.info.warnings])),
        ),
    )


def command_terrain(records: Iterable[Record], download: Callable[[set[copernicus.Tile]], None]) -> Terrain:
    """What the settings name, never the practice terrain. `download` gets the tiles that may be fetched unasked."""
    chosen, own = settings(), operator_terrain()
    if own and not chosen.fill:
        return own
    if chosen.downloads == "auto":
        download({tile for record in records for tile in tiles_for(record, beyond=own)})
    terrain = filled(own) if own else downloaded_terrain()
    if not terrain.cell_sizes_m:
        raise TerrainError("Es gibt kein Gelände. Bitte FUNKPLANER_TERRAIN setzen oder mit „fetch“ Kacheln laden.")
    return terrain
