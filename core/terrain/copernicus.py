"""Copernicus GLO-90 tiles: their names, and fetching them into a folder."""

import math
import re
import tempfile
from collections.abc import Callable, Iterable
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from affine import Affine

from ..datafiles import read_csv
from ..errors import TerrainError
from ..geodesy import Box
from ..units import FloatArray
from .download import DownloadError, download
from .entries import Stamp, file_stamp
from .model import TerrainInfo
from .rasters import ArrayRaster, FileRaster

DEFAULT_URL = "https://copernicus-dem-90m.s3.amazonaws.com"
TILE_MB = 5
SEA_SUFFIX = ".sea"
NOTICES = (
    "produced using Copernicus WorldDEM-90 © DLR e.V. 2010-2014 and © Airbus Defence and Space GmbH 2014-2018 "
    "provided under COPERNICUS by the European Union and ESA; all rights reserved",
    "The organisations in charge of the Copernicus programme by law or by delegation do not incur any liability "
    "for any use of the Copernicus WorldDEM-90",
)
"""The licence prescribes these word for word."""
INFO = TerrainInfo(
    kind="copernicus",
    name="Copernicus GLO-90",
    identity="copernicus-glo-90",
    credit=". ".join(NOTICES),
    warnings=(
        "Copernicus ist ein Oberflächenmodell mit Wald und Gebäuden; Anlage 2 schlägt darauf nochmals 10 m auf. "
        "Knappe Ergebnisse bitte mit einem Geländemodell prüfen.",
    ),
)
_ROWS = 1200
_MARGIN_DEG = 0.01  # tiles lack their south and east edge, so points near an edge need the neighbour
_MAX_TILE_BYTES = 30 * 2**20
_NAME = re.compile(r"Copernicus_DSM_COG_30_([NS])(\d\d)_00_([EW])(\d{3})_00_DEM")
_ORIGIN = re.compile(r"Copernicus|WorldDEM|(?<![a-z])(COP|GLO)[-_ ]?(DEM|[39]0)", re.IGNORECASE)
_ONE_SECOND = re.compile(r"DSM_(COG_)?10_|(WorldDEM|COP|GLO)[-_ ]?30", re.IGNORECASE)


class Tile(NamedTuple):
    south: int
    west: int

    @property
    def label(self) -> str:
        return f"{'NS'[self.south < 0]}{abs(self.south):02d} {'EW'[self.west < 0]}{abs(self.west):03d}"

    @property
    def name(self) -> str:
        return f"Copernicus_DSM_COG_30_{self.label.replace(' ', '_00_')}_00_DEM"

    def moved(self, north: int, east: int) -> "Tile":
        return Tile(self.south + north, (self.west + east + 180) % 360 - 180)


_KNOWN_LAND = Tile(47, 13)


def amount(count: int) -> str:
    return f"{count} {'Kachel' if count == 1 else 'Kacheln'}, etwa {count * TILE_MB} MB"


def tile_named(stem: str) -> Tile | None:
    match = _NAME.fullmatch(stem)
    if not match:
        return None
    return Tile(int(match[2]) * (1 if match[1] == "N" else -1), int(match[4]) * (1 if match[3] == "E" else -1))


def product_of(raster: FileRaster) -> str:
    """WorldDEM-90 or WorldDEM-30 if a file's name or copyright says that it is Copernicus's, else nothing."""
    names, credit = f"{raster.entry.name} {raster.entry.archive}", raster.source.credit
    if not _ORIGIN.search(names) and "WorldDEM" not in credit:
        return ""
    return "WorldDEM-30" if _ONE_SECOND.search(f"{names} {credit}") else "WorldDEM-90"


def tiles_in(box: Box) -> set[Tile]:
    souths = range(max(-90, math.floor(box.south - _MARGIN_DEG)), min(89, math.floor(box.north + _MARGIN_DEG)) + 1)
    wests = range(math.floor(box.west - _MARGIN_DEG), math.floor(box.east + _MARGIN_DEG) + 1)
    return {Tile(south, 0).moved(0, west) for south in souths for west in wests}


def tiles_along(lat: FloatArray, lon: FloatArray) -> set[Tile]:
    """The tiles for a path, given by points no more than a few hundred metres apart."""
    souths, wests = (np.floor(np.add.outer(v.ravel(), [-_MARGIN_DEG, _MARGIN_DEG])).astype(int) for v in (lat, lon))
    codes = np.unique(souths[:, :, None] * 360 + wests[:, None, :] % 360).tolist()
    return {Tile(code // 360, 0).moved(0, code % 360) for code in codes if -90 <= code // 360 < 90}


def sea_raster(tile: Tile) -> ArrayRaster:
    cell_deg = 1 / _ROWS
    transform = Affine(cell_deg, 0, tile.west - cell_deg / 2, 0, -cell_deg, tile.south + 1 + cell_deg / 2)
    return ArrayRaster(np.broadcast_to(np.float32(0), (_ROWS, _ROWS)), transform)


def _verify(path: Path, tile: Tile) -> None:
    """Raises TerrainError unless the file reads whole and lies where the tile does."""
    raster = FileRaster(path)
    raster.zeros_are_sea = raster.unverified = True
    west, north = raster.transform @ (0.5, 0.5)
    if raster.shape[0] != _ROWS or raster.shape[1] > _ROWS:
        raise TerrainError("Die Kachel hat die falsche Größe.")
    if abs(west - tile.west) + abs(north - tile.south - 1) > 0.01:
        raise TerrainError("Die Kachel liegt am falschen Ort.")
    raster.read(range(_ROWS), range(raster.shape[1]))


@lru_cache(maxsize=4096)
def _is_whole(path: Path, tile: Tile, _stamp: Stamp) -> bool:
    try:
        _verify(path, tile)
    except TerrainError:
        return False
    return True


class TileStore:
    """A folder of tiles. An empty `.sea` file stands for a tile of open sea."""

    def __init__(self, folder: Path, url: str = DEFAULT_URL) -> None:
        self.folder, self.url = folder, url.rstrip("/")

    def _path(self, tile: Tile, suffix: str = ".tif") -> Path:
        return self.folder / (tile.name + suffix)

    def _holds(self, tile: Tile) -> bool:
        """Whether the tile's file is there and undamaged. It is read once, and again when it has changed."""
        path = self._path(tile)
        return bool(stamp := file_stamp(path)) and _is_whole(path, tile, stamp)

    def _is_sea(self, tile: Tile) -> bool:
        return self._path(tile, SEA_SUFFIX).exists() and not self._path(tile).exists()

    def missing(self, tiles: Iterable[Tile]) -> list[Tile]:
        """The tiles that were never fetched, or whose file is damaged."""
        return sorted(tile for tile in tiles if not (self._holds(tile) or self._is_sea(tile)))

    def damaged(self) -> list[Tile]:
        return self.missing(filter(None, (tile_named(path.stem) for path in self.folder.glob("*.tif"))))

    def fetch(self, tiles: Iterable[Tile], progress: Callable[[int, int], object] = lambda done, total: None) -> None:
        """Fetch what is missing. A failure keeps the tiles that are already whole."""
        wanted = self.missing(tiles)
        absent = []
        for done, tile in enumerate(wanted):
            progress(done, len(wanted))
            content = self._get(tile)
            if content is None:
                absent.append(tile)
            else:
                self._store(tile, content)
        self._mark_sea(absent)
        progress(len(wanted), len(wanted))

    def _get(self, tile: Tile) -> bytes | None:
        """None if the server says that it has no such tile."""
        try:
            return download(f"{self.url}/{tile.name}/{tile.name}.tif", _MAX_TILE_BYTES)
        except DownloadError as error:
            raise _failure(tile, str(error)) from error

    def _store(self, tile: Tile, content: bytes) -> None:
        """Only a tile that reads whole and lies where its name says gets its name."""
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=self.folder, prefix=".") as scratch:
                part = Path(scratch, "tile.part")
                part.write_bytes(content)
                _verify(part, tile)
                part.replace(self._path(tile))
        except TerrainError as error:
            raise _failure(tile, "die gelieferte Datei ist unvollständig oder nicht diese Kachel") from error
        except OSError as error:
            raise _failure(tile, f"sie lässt sich nicht speichern ({error.strerror})") from error

    def _mark_sea(self, absent: list[Tile]) -> None:
        """A wrong address or a partial mirror also answers 404, so sea must be believable."""
        if absent and not any(self.folder.glob("*.tif")) and self._get(_KNOWN_LAND) is None:
            raise _failure(absent[0], "der Server hat auch Festlandkacheln nicht; bitte seine Adresse prüfen")
        settled = {(math.floor(float(row["lat"])), math.floor(float(row["lon"]))) for row in read_csv("places.csv")}
        for tile in absent:
            if self._path(tile).exists():
                raise _failure(tile, "ihre Datei ist beschädigt, und der Server hat sie nicht")
            if (tile.south, tile.west) in settled:
                raise _failure(tile, "der Server hat sie nicht, obwohl dort Orte liegen")
            if self._borders_on_land(tile):
                raise _failure(tile, "der Server hat sie nicht, obwohl das Land der Nachbarkachel weitergeht")
        try:
            for tile in absent:
                self.folder.mkdir(parents=True, exist_ok=True)
                self._path(tile, SEA_SUFFIX).touch()
        except OSError as error:
            raise _failure(absent[0], f"sie lässt sich nicht speichern ({error.strerror})") from error

    def _borders_on_land(self, tile: Tile) -> bool:
        for north, east in ((1, 0), (-1, 0), (0, 1), (0, -1)):
            if self._holds(neighbour := tile.moved(north, east)):
                raster = FileRaster(self._path(neighbour))
                raster.zeros_are_sea = True
                rows, cols = range(raster.shape[0]), range(raster.shape[1])
                edge_m = raster.read(
                    {1: rows[-1:], -1: rows[:1], 0: rows}[north], {1: cols[:1], -1: cols[-1:], 0: cols}[east]
                )
                if (edge_m > 20).mean() > 0.1:
                    return True
        return False


def _failure(tile: Tile, cause: str) -> TerrainError:
    return TerrainError(f"Die Kachel {tile.label} wurde nicht geladen: {cause}. Ihr Gelände bleibt unbekannt.")
