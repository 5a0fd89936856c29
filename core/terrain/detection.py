"""Which format a raster file has."""

from .ascii_grid import AsciiGrid, starts_as_grid
from .entries import TerrainFile
from .formats import HGT_SHAPES, Format, Hgt, hgt_position, unreadable
from .geotiff import GeoTiff

_TIFF_MARKS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")


def format_of(entry: TerrainFile) -> type[Format] | None:
    """The format that the content tells. HGT has no mark: its suffix decides, or its size and a position as name."""
    if entry.suffix == ".hgt" and entry.size in HGT_SHAPES:
        return Hgt
    if entry.head.startswith(_TIFF_MARKS):
        return GeoTiff
    if starts_as_grid(entry.head) and entry.suffix != ".hdr":
        return AsciiGrid
    other_raw = entry.suffix in (".bil", ".raw", ".img", ".num", ".slope", ".aspect", ".err")  # not heights, or swapped
    return (
        Hgt if entry.suffix == ".hgt" or (entry.size in HGT_SHAPES and hgt_position(entry) and not other_raw) else None
    )


def open_format(entry: TerrainFile) -> Format:
    if not (reader := format_of(entry)):
        raise unreadable(entry)
    return reader(entry)
