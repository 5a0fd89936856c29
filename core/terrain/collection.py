"""From the files of a folder, an archive or an upload to rasters, and all that must be said about them."""

import re
from collections.abc import Iterable
from functools import partial
from pathlib import PurePosixPath

from ..errors import TerrainError
from . import copernicus, meaning
from .detection import format_of
from .entries import TerrainFile, unpacked
from .model import TerrainRemarks
from .overlaps import Overlaps
from .rasters import FileRaster

_RASTER_SUFFIXES = (".tif", ".tiff", ".hgt", ".asc")
_OTHER_FORMATS = re.compile(
    r"\.(img|dem|bil|bsq|bt|dt[012]|dted|xyz|vrt|jp2|ecw|gpkg|nc|hdf|h5|grd|flt|sdat|sdf|rst|ter|la[sz]|raw|"
    r"7z|rar|tar|tgz|gz|bz2|xz|zip)$|^w001001\.adf$",
    re.IGNORECASE,
)
_POINT_LINES = re.compile(rb"(\n *-?[\d.,]{5,}[ \t;,]+-?[\d.,]{5,}[ \t;,]+-?[\d.,]+ *\r?(?=\n)){10}")
_MOST_NAMED = 5
_MOST_EXAMINED = 4


class Collection:
    """`faults` has a message for each file that looks like terrain and is not used."""

    def __init__(self, entries: Iterable[TerrainFile]) -> None:
        self.rasters: list[FileRaster] = []
        self.sea: list[copernicus.Tile] = []
        self.faults: list[str] = []
        self.masks: list[TerrainFile] = []
        self.remarks = TerrainRemarks()
        for entry in entries:
            self._take(entry)

    def _take(self, entry: TerrainFile, *, inside: bool = False) -> None:
        try:
            if entry.suffix == copernicus.SEA_SUFFIX:
                self.sea += filter(None, [copernicus.tile_named(PurePosixPath(entry.name).stem)])
            elif entry.leftover:
                return
            elif meaning.is_product_mask(entry.name):
                if entry.suffix in _RASTER_SUFFIXES:
                    self.masks.append(entry)
            elif format_of(entry):
                self.rasters.append(FileRaster(entry))
            elif not inside and (members := unpacked(entry)) is not None:
                for member in members:
                    self._take(member, inside=True)
            elif entry.suffix in _RASTER_SUFFIXES:
                FileRaster(entry)  # raises with the reason
            elif _OTHER_FORMATS.search(entry.name) or _POINT_LINES.search(entry.head):
                raise TerrainError(
                    f"{entry.label} ist kein GeoTIFF, kein ASCII-Grid und keine HGT-Kachel. "
                    "Bitte entpacken oder umwandeln."
                )
        except TerrainError as error:
            self.faults.append(str(error))

    def _examined(self, raster: FileRaster) -> bool:
        try:
            return raster.examine()
        except TerrainError as error:
            self.rasters.remove(raster)
            self.faults.append(str(error))
            return True

    def settle(self) -> list[str]:
        """Drop what is not heights and put the rest in order of precedence. Returns the warnings."""
        for raster in self.rasters:
            raster.zeros_are_sea = bool(copernicus.tile_named(PurePosixPath(raster.entry.name).stem))
            raster.unverified = raster.zeros_are_sea and bool(raster.entry.path)
        own = [raster for raster in self.rasters if not raster.zeros_are_sea]
        # Reading a piece of each of thousands of tiles would take long: a few stand for all, unless one is odd.
        few = {
            *own[:: len(own) // _MOST_EXAMINED + 1],
            *(each for each in own if meaning.named_as_derived(each.source)),
        }
        doubted = {raster for raster in own if raster in few and self._examined(raster)}
        doubted |= {raster for raster in own if doubted and raster not in few and self._examined(raster)}
        self.rasters.sort(key=lambda each: (each in doubted, _rank(each)))
        overlaps = Overlaps(self.rasters)
        by_note: dict[str, list[TerrainFile]] = {}
        for index, raster in enumerate(self.rasters):
            raster.touching = partial(overlaps.touching, index)
            raster.report = partial(self.remarks.add, raster.entry.label)
            raster.report_change = self.remarks.outdate
            for note in raster.notes:
                by_note.setdefault(note, []).append(raster.entry)
        warnings = [f"{_listed(entries)}: {note}" for note, entries in by_note.items()]
        self.remarks.causes += [f"{each.entry.label}: {each.notes[-1]}" for each in self.rasters if each in doubted][:1]
        try:
            warnings += filter(None, [overlaps.conflict()] if own else [])
        except TerrainError as error:
            warnings.append(str(error))
        skipped = [f"{fault} Die Datei bleibt unberücksichtigt." for fault in self.faults[:_MOST_NAMED]]
        if len(self.faults) > _MOST_NAMED:
            skipped.append(f"Insgesamt bleiben {len(self.faults)} Dateien unberücksichtigt.")
        self.remarks.causes += skipped[:1]
        if masked := [raster.entry for raster in self.rasters if raster.source.masked]:
            self.remarks.causes.append(f"{_listed(masked)}: Was Alphakanal oder Maske ausblenden, ist unbekannt.")
        if self.masks:
            skipped.append(
                f"{_listed(self.masks)}: Masken und Vorschaubilder sind keine Höhen und bleiben unberücksichtigt."
            )
        return [*self._copernicus_warnings(), *warnings, *skipped]

    def _copernicus_warnings(self) -> list[str]:
        warnings = [*copernicus.INFO.warnings] if self.notices() else []
        if self.sea:
            listed = ", ".join(tile.label for tile in self.sea[:12]) + (" und weitere" if len(self.sea) > 12 else "")
            warnings.append(
                f"Als offenes Meer mit 0 m gelten die Kacheln {listed}. Liegt dort Land, bitte den Kachelserver prüfen."
            )
        return warnings

    def notices(self) -> list[str]:
        """What Copernicus's licence prescribes for the files in use."""
        products = {copernicus.product_of(raster) for raster in self.rasters} - {""}
        return [copernicus.INFO.credit.replace("WorldDEM-90", product) for product in sorted(products)]

    def credit(self, stated: str, otherwise: str) -> str:
        tags = {each.source.credit[:300] for each in self.rasters}
        own = sorted(tag for tag in tags if tag and not tag.lower().startswith("produced using copernicus worlddem"))
        named = stated or "; ".join(own) or ("" if all(map(copernicus.product_of, self.rasters)) else otherwise)
        return "; ".join(filter(None, [named, *self.notices()]))

    def no_rasters(self, where: str) -> TerrainError:
        if self.masks and not self.faults:
            return TerrainError(
                f"{_listed(self.masks)}: Masken und Vorschaubilder sind kein Höhenmodell. "
                "Bitte die DEM-Datei verwenden."
            )
        return TerrainError(" ".join(filter(None, [where, *self.faults[:1]])))


def _rank(raster: FileRaster) -> int:
    return 3 if copernicus.product_of(raster) else meaning.surface_rank(raster.entry)


def _listed(entries: list[TerrainFile]) -> str:
    return entries[0].label + (f" und {len(entries) - 1} weitere" if len(entries) > 1 else "")


def of_one_file(entry: TerrainFile) -> Collection:
    """A raster, or an archive of them. A file that was asked for by name is read whatever its suffix."""
    if format_of(entry) or unpacked(entry) is None:
        collection = Collection([])
        collection.rasters.append(FileRaster(entry))
        return collection
    return Collection([entry])


def nothing_in(entry: TerrainFile, collection: Collection) -> TerrainError:
    empty = (
        f"{entry.label} enthält kein Höhenmodell. "
        "Jedes Raster darin muss genau eine Datei sein: GeoTIFF, ASCII-Grid oder HGT."
    )
    return collection.no_rasters("" if collection.faults else empty)
