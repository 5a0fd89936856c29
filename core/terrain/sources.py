"""Terrain from the operator's files and from the folder of downloaded tiles."""

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from ..errors import TerrainError, quoted
from ..scenario import Scenario
from ..scenario.record import Record
from ..settings import settings
from . import copernicus, practice
from .collection import Collection, nothing_in, of_one_file
from .cover_sources import covered
from .entries import Stamp, file_stamp, in_folder, single_file
from .model import Terrain, TerrainInfo
from .needs import tiles_for

NO_TERRAIN = Terrain(TerrainInfo("none", "keines, nur das eigene Profil", "none", "eigenes Profil"), [])


def terrain_for(scenario: Scenario, terrain: Terrain) -> Terrain:
    """The terrain to compute on, with the operator's ground cover unless the scenario switches it off.

    A paper profile of a real place is real, so the practice terrain gives way.
    """
    on_paper = getattr(scenario, "paper_profile", None)
    if on_paper and not terrain.info.real and not practice.holds(scenario.site):
        return NO_TERRAIN
    return covered(terrain, scenario.use_cover)


def open_terrain(path: str | Path, credit: str = "") -> Terrain:
    """A raster file, an archive of them, or a folder of both with its subfolders."""
    path = Path(path)
    if not path.exists():
        raise TerrainError(f"Das Geländemodell {quoted(path.name)} gibt es nicht. Bitte FUNKPLANER_TERRAIN prüfen.")
    entry = None if path.is_dir() else single_file(path)
    files = of_one_file(entry) if entry else Collection(in_folder(path))
    warnings = files.settle()
    if not (files.rasters or files.sea):
        if entry:
            raise nothing_in(entry, files)
        raise files.no_rasters(f"Im Ordner {quoted(path.name)} liegt kein lesbares Geländemodell.")
    if all(copernicus.tile_named(Path(each.entry.name).stem) and not each.side_effect() for each in files.rasters):
        return _terrain(copernicus.INFO, files, warnings)
    identity = hashlib.sha256(b"".join(sorted(raster.fingerprint() for raster in files.rasters))).hexdigest()[:16]
    info = TerrainInfo("files", path.resolve().name, identity, files.credit(credit, "nicht angegeben"))
    return _terrain(info, files, warnings)


def _terrain(info: TerrainInfo, files: Collection, warnings: list[str]) -> Terrain:
    rasters = [*files.rasters, *map(copernicus.sea_raster, files.sea)]
    return Terrain(replace(info, warnings=tuple(dict.fromkeys([*info.warnings, *warnings]))), rasters, files.remarks)


@lru_cache(maxsize=2)
def _opened_once(path: Path, credit: str, _stamp: Stamp) -> Terrain:
    return open_terrain(path, credit)


def operator_terrain() -> Terrain | None:
    """What FUNKPLANER_TERRAIN names, opened anew once it has changed.

    A folder may hold thousands of files, so one that is overwritten is only noticed when it is next read.
    """
    chosen = settings()
    if not chosen.terrain:
        return None
    source = chosen.terrain, chosen.terrain_credit, file_stamp(chosen.terrain)
    if _opened_once(*source).outdated:
        _opened_once.cache_clear()
    return _opened_once(*source)


def tile_store() -> copernicus.TileStore:
    chosen = settings()
    return copernicus.TileStore(chosen.tile_folder, chosen.mirror or copernicus.DEFAULT_URL)


@lru_cache(maxsize=1)
def _tiles_opened_once(folder: Path, stamps: frozenset[tuple[Path, Stamp]]) -> Terrain:
    files = Collection(entry for entry in in_folder(folder) if (entry.path, entry.stamp) in stamps)
    return _terrain(copernicus.INFO, files, files.settle())


def downloaded_terrain() -> Terrain:
    """The Copernicus tiles fetched so far, which may be none."""
    folder = tile_store().folder
    paths = (path for path in folder.rglob("*") if path.suffix in (".tif", copernicus.SEA_SUFFIX))
    return _tiles_opened_once(folder, frozenset((path, file_stamp(path)) for path in paths))


def filled_identity(own: TerrainInfo) -> str:
    return f"{own.identity}+cop"


def filled(own: Terrain) -> Terrain:
    """An operator's or uploaded model, with the downloaded Copernicus tiles wherever it has no height."""
    tiles, info = downloaded_terrain(), own.info
    surface, *others = tiles.info.warnings
    note = f"Wo {quoted(info.name)} keine Höhen hat, ist mit Copernicus GLO-90 ergänzt. {surface}"
    return own.above(
        tiles,
        TerrainInfo(
            "filled_upload" if info.kind == "upload" else "filled_files",
            f"{info.name}, ergänzt mit {copernicus.INFO.name}",
            filled_identity(info),
            info.credit if tiles.info.credit in info.credit else f"{info.credit}; Ergänzung: {tiles.info.credit}",
            (*(warning for warning in info.warnings if warning != surface), note, *others),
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
