"""A coverage as a few coloured classes, for the map, its legend and the exports."""

import io
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, cycle
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageColor

from ..methods.kathrein import AREAS
from ..text.numbers import brief
from .field import Coverage

_FIELD_COLOURS = ["#c9b8dc", "#31588f", "#1f968b", "#4ac16d", "#a0da39", "#fde725"]  # too weak, then viridis
_TRANSMITTERS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#332288"]
_CLASS_DB = 10
_DISTURBED_COLOUR = "#a50f15"
_UNSERVED_COLOUR, _HATCH_COLOURS = "#ffffff", ("#555555", "#d9d9d9")
_UNKNOWN, _HATCH, FIRST_CLASS = 1, 2, 3  # 0 is outside the map


class MapClass(NamedTuple):
    label: str
    colour: str


@dataclass(frozen=True, eq=False)
class Classes:
    """`cells` holds FIRST_CLASS plus an index into `legend`, whose first entry is always the unserved one."""

    title: str
    legend: list[MapClass]
    cells: np.ndarray

    @property
    def has_unknown(self) -> bool:
        return bool((self.cells == _UNKNOWN).any())

    def with_interference(self, disturbed: np.ndarray, undecided: np.ndarray) -> "Classes":
        """With a class of its own for the cells that are strong enough and yet not served."""
        cells = self.cells.copy()
        cells[disturbed], cells[undecided] = FIRST_CLASS + len(self.legend), _UNKNOWN
        weak, *others = self.legend
        legend = [weak._replace(label="zu schwach"), *others, MapClass("stark genug, aber gestört", _DISTURBED_COLOUR)]
        return Classes(self.title, legend, cells)

    def png(self, rows: np.ndarray | slice = slice(None)) -> bytes:
        """Unknown cells are hatched, unserved ones only veiled."""
        cells = self.cells[rows]
        if (unknown := cells == _UNKNOWN).any():
            diagonals = np.arange(sum(cells.shape)) // max(2, cells.shape[1] // 160) % 3 > 0
            hatched = unknown & np.lib.stride_tricks.sliding_window_view(diagonals, cells.shape[1])[:-1]
            cells = cells + hatched.view(np.uint8) * np.uint8(_HATCH - _UNKNOWN)
        image = Image.fromarray(cells)
        colours = ["#000000", *_HATCH_COLOURS, *(entry.colour for entry in self.legend)]
        image.putpalette([part for colour in colours for part in ImageColor.getrgb(colour)])
        file = io.BytesIO()
        image.save(file, "PNG", transparency=bytes([0, 255, 255, 130]), compress_type=zlib.Z_RLE)
        return file.getvalue()


def class_levels_dbuv_m(threshold_dbuv_m: float) -> list[float]:
    """Lower limits of the field classes: one below the threshold, the rest from it upwards."""
    return [threshold_dbuv_m + _CLASS_DB * step for step in range(-1, len(_FIELD_COLOURS) - 1)]


def _count_levels(coverage: Coverage, reached: Iterable[np.ndarray], served: np.ndarray) -> np.ndarray:
    cells = (~np.isnan(coverage.field_dbuv_m)).view(np.uint8) * np.uint8(FIRST_CLASS)
    for mask in reached:
        cells += mask.view(np.uint8)
    if coverage.unknown.any():
        cells[coverage.unknown & ~served] = _UNKNOWN
    return cells


def classify(coverage: Coverage, style: str, min_field_dbuv_m: float, area: str | np.ndarray) -> Classes:
    """`area` is one class for the whole map, or each cell's surcharge in dB."""
    surcharge_db = AREAS[area]["surcharge_db"] if isinstance(area, str) else area
    field, needed = coverage.field_dbuv_m, np.add(min_field_dbuv_m, surcharge_db, dtype=np.float32)
    least, uniform = min_field_dbuv_m + float(np.min(surcharge_db)), not np.ptp(surcharge_db)
    served = field >= needed
    title, unserved = f"Versorgt ab {brief(least, 'dBµV/m', 4)}" + ("" if uniform else " (Land)"), "nicht versorgt"
    reached: Iterable[np.ndarray] = [served]
    legend = [MapClass("versorgt", _TRANSMITTERS[0])]
    if style == "classes":  # a town's cell is too weak up to its own need, whatever its field
        steps = class_levels_dbuv_m(least)[1:]
        needed -= _CLASS_DB
        reached = chain([field >= needed], (served & (field >= level) for level in steps))
        labels = [f"bis {_CLASS_DB} dB zu schwach", *(f"versorgt, ab {brief(level, significant=4)}" for level in steps)]
        title, legend = "Feldstärke in dBµV/m", list(map(MapClass, labels, _FIELD_COLOURS))
    elif style == "limits":
        limits = [min_field_dbuv_m + entry["surcharge_db"] for entry in AREAS.values()]
        reached, title, unserved = (
            (field >= level for level in limits),
            f"Nötig: {brief(least, 'dBµV/m')}. Reicht für" if uniform else "Reicht für",
            "kein Gebiet",
        )
        legend = [
            MapClass(f"{entry['label']} (ab {brief(level, 'dBµV/m')})", colour)
            for entry, level, colour in zip(AREAS.values(), limits, _FIELD_COLOURS[1::2], strict=True)
        ]
    cells = _count_levels(coverage, reached, served)
    if style == "best":
        cells += coverage.strongest * (cells > FIRST_CLASS)
        legend = [MapClass(*pair) for pair in zip(coverage.names, cycle(_TRANSMITTERS), strict=False)]
    return Classes(title, [MapClass(unserved, _UNSERVED_COLOUR), *legend], cells)
