"""Esri's ASCII grid."""

import codecs
import math
import re
from collections.abc import Iterator

import numpy as np
from affine import Affine

from ..errors import TerrainError, quoted
from ..units import FloatArray
from .entries import TerrainFile
from .formats import Format, RasterHeader, window_of

_GRID_LINE = re.compile(
    r"\s*(ncols|nrows|[xy]ll(?:corner|center|centre)|cellsize|d[xy]|nodata(?:_value)?)[\s:=]+(\S+)", re.IGNORECASE
)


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
        return window_of(np.memmap(copy, np.float32, "r", shape=self.shape), rows, cols)


def _encoding(head: bytes) -> str:
    return "utf-16" if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"


def _as_text(head: bytes) -> str:
    return head.decode(_encoding(head), "replace")


def starts_as_grid(head: bytes) -> bool:
    return bool(_GRID_LINE.match(_as_text(head)))
