"""A terrain: heights at any position, and what to tell users about their source."""

import copy
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from .. import __version__
from ..text.numbers import german
from ..units import FloatArray
from .cover import Cover, CoverInfo
from .lattice import ON_SAMPLE, Densify, Lattice, blend
from .rasters import ArrayRaster, Raster

TerrainKind = Literal["files", "copernicus", "upload", "practice", "filled_files", "filled_upload", "none"]
Interpolate = Callable[[Lattice, FloatArray, FloatArray], FloatArray]
MAX_CELL_M = 100


@dataclass(frozen=True)
class TerrainInfo:
    """`identity` is equal wherever the same heights are in use."""

    kind: TerrainKind
    name: str
    identity: str
    credit: str
    warnings: tuple[str, ...] = ()
    cover: CoverInfo | None = None
    """The raster of ground cover that P.1812 adds."""
    cover_fault: str = ""
    """Why the operator's raster, which is to count, cannot be read."""

    @property
    def real(self) -> bool:
        return self.kind != "practice"

    @property
    def notice(self) -> str:
        """The credit if a licence prescribes it for every export, as Copernicus's does; else nothing."""
        return self.credit if "WorldDEM" in self.credit else ""

    def about(self) -> list[tuple[str, str]]:
        """What every export says about its origin."""
        cover = self.cover and f"{self.cover.name}, Kennung {self.cover.identity}. Quelle: {self.cover.credit}"
        return [
            ("Programm", f"Funkplaner {__version__}"),
            ("Gelände", self.name),
            ("Kennung des Geländes", self.identity),
            ("Quelle des Geländes", self.credit),
            *([("Bewuchs und Bebauung in P.1812", cover)] if cover else []),
        ]


class TerrainRemarks:
    """What only shows while heights are read, and what may explain unknown ground."""

    def __init__(self) -> None:
        self.warnings: tuple[str, ...] = ()
        self.causes: list[str] = []
        self.outdated = False

    def outdate(self) -> None:
        self.outdated = True

    def add(self, file: str, text: str) -> None:
        """The first file stands for all of which the same is said."""
        if not any(warning.endswith(text) for warning in self.warnings):
            self.warnings += (f"{file}: {text}",)


class Terrain:
    """Any number of rasters; where they overlap, the finest known height counts."""

    def __init__(self, info: TerrainInfo, rasters: Iterable[Raster], remarks: TerrainRemarks | None = None) -> None:
        self.info, self._remarks = info, remarks or TerrainRemarks()
        self._lattices: list[Lattice] = []
        self.memory_bytes = 0
        self.cover: Cover | None = None
        self.unfilled: Terrain | None = None
        """The upper part of a terrain that is filled in with another."""
        for raster in rasters:
            self.memory_bytes += raster.heights_m.nbytes if isinstance(raster, ArrayRaster) else 0
            if not any(lattice.add(raster) for lattice in self._lattices):
                self._lattices.append(Lattice(raster))
        self._lattices.sort(key=lambda lattice: round(lattice.cell_m))
        self._describe()

    def _describe(self) -> None:
        self.cache_key = tuple(lattice.cache_key for lattice in self._lattices), self.cover and self.cover.cache_key
        self.cell_sizes_m = [lattice.cell_m for lattice in self._lattices]
        self.centre = self._lattices[0].centre if self._lattices else None

    def above(self, other: "Terrain", info: TerrainInfo) -> "Terrain":
        """This terrain wherever it is known, however coarse, and the other elsewhere. Both keep their cached blocks."""
        both = copy.copy(self)
        both.info, both._lattices = info, self._lattices + other._lattices
        both.unfilled = self
        both._describe()
        return both

    def with_cover(self, cover: Cover | None) -> "Terrain":
        """The same heights with this ground cover, or with none."""
        if cover is self.cover:
            return self
        other = copy.copy(self)
        other.cover, other.info = cover, replace(self.info, cover=cover.info if cover else None)
        other._describe()
        return other

    @property
    def lattices(self) -> list[Lattice]:
        """The lattices, in the order in which they count."""
        return self._lattices

    @property
    def warnings(self) -> tuple[str, ...]:
        fault = (self.info.cover_fault,) if self.info.cover_fault else ()
        found, coarsest_m = self.info.warnings + fault + self._remarks.warnings, max(self.cell_sizes_m, default=0)
        if coarsest_m <= MAX_CELL_M + 0.5:  # a projection's scale makes 100 m cells slightly larger
            return found
        return (
            *found,
            f"Das Geländemodell hat Rasterweiten bis {german(coarsest_m, 0, 'm')}; Anlage 3 verlangt höchstens 100 m. "
            "Für einen Bescheid bitte ein feineres verwenden.",
        )

    @property
    def outdated(self) -> bool:
        """Whether reading has met a file that was changed or removed since it was opened."""
        return self._remarks.outdated

    @property
    def gap_causes(self) -> str:
        """What the files suggest about ground that is unknown, as sentences to append; mostly nothing."""
        return "".join(f" {text}" for text in (*self._remarks.warnings, *self._remarks.causes))

    def sample(
        self,
        lat: FloatArray,
        lon: FloatArray,
        densify: Densify | None = None,
        interpolate: Interpolate = Lattice.interpolate,
    ) -> FloatArray:
        """Bilinear heights in metres, NaN where unknown.

        `densify` turns values at the given positions into values at more positions between them. It saves
        projecting each of millions of points. Maps also bring a compiled `interpolate`; single paths need no compiler.
        """
        heights_m = None
        indices = []
        for lattice in self._lattices:
            if heights_m is not None and not np.isnan(heights_m).any():
                return heights_m
            row, col = lattice.index(lat, lon, densify)
            indices.append((row.ravel(), col.ravel()))
            if heights_m is None:
                heights_m = interpolate(lattice, *indices[-1]).reshape(row.shape)
            else:
                missing = np.isnan(heights_m)
                heights_m[missing] = interpolate(lattice, row[missing], col[missing])
        if heights_m is None:
            return np.full((densify(lat) if densify else lat).shape, np.nan, np.float32)
        if len(self._lattices) > 1:
            for lattice, (row, col) in zip(self._lattices, indices, strict=True):
                gaps = np.flatnonzero(np.isnan(heights_m))
                gaps = gaps[lattice.near_data(row[gaps], col[gaps])]
                if gaps.size:
                    heights_m.put(gaps, self._across_seam(lattice, row[gaps], col[gaps], interpolate))
        return heights_m

    def finest_cell_m(self, lat: FloatArray, lon: FloatArray) -> float:
        """The least cell size of the rasters that know one of the points; the coarsest if none does."""
        by_size = sorted(self._lattices, key=lambda lattice: lattice.cell_m)
        for lattice in by_size[:-1]:
            if not np.isnan(lattice.interpolate(*lattice.index(lat, lon))).all():
                return lattice.cell_m
        return by_size[-1].cell_m

    def sketch(self, lat: FloatArray, lon: FloatArray, spacing_m: float) -> FloatArray:
        """Heights for a picture with rows and columns `spacing_m` apart, from overviews where a file has them."""
        heights_m = np.full((len(lat), len(lon)), np.nan, np.float32)
        for lattice in self._lattices:
            if (missing := np.isnan(heights_m)).any():
                step = 1 << max(0, int(spacing_m / lattice.cell_m).bit_length() - 1)
                np.copyto(heights_m, lattice.on_graticule(lat, lon, step), where=missing)
        return heights_m

    def _across_seam(self, lattice: Lattice, row: FloatArray, col: FloatArray, interpolate: Interpolate) -> FloatArray:
        """Where rasters of different cell size meet, the corners that one lacks are interpolated in the other."""
        top, left = np.floor(row + ON_SAMPLE), np.floor(col + ON_SAMPLE)
        down, right = row - top, col - left
        bottom, far = top + (down > ON_SAMPLE), left + (right > ON_SAMPLE)
        rows, cols = np.stack([top, top, bottom, bottom]), np.stack([left, far, left, far])
        corners = interpolate(lattice, rows.ravel(), cols.ravel()).reshape(rows.shape)
        on_edge = ~np.isnan(corners).all(axis=0)
        for other in self._lattices:
            lacking = np.isnan(corners) & on_edge
            if other is not lattice and lacking.any():
                corners[lacking] = other.interpolate(*other.index(*lattice.position(rows[lacking], cols[lacking])))
        return blend(list(corners), down, right)
