"""What is heard in cells of the map's size: the map's own values where it has them, and traced anew elsewhere."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ..coverage import Coverage
from ..coverage.cells import Cells, fields_in, mapped_field_in
from ..coverage.radials import Progress
from ..lazy import cached_property
from ..units import FloatArray
from .hearing import Heard
from .nuisance import Nuisance, sum_in_cells
from .service import Broadcasters

MOST_INTERFERED_CELLS = 4_000_000


@dataclass(frozen=True, eq=False)
class Listeners:
    """`inhabited` are the cells of the listed places, which may reach beyond the map."""

    network: Broadcasters
    coverage: Coverage | None
    inhabited: Cells
    progress: Callable[[float], None]

    @cached_property
    def on_map(self) -> Cells:
        """The cells within a transmitter's radius, row by row."""
        if not self.coverage:
            return self.inhabited[:0]
        return Cells.on(self.coverage.grid, np.flatnonzero(self.coverage.inside))

    def _traced(self, cells: Cells) -> list[Nuisance | None]:
        network = self.network
        return [
            sum_in_cells(
                counted, network.terrain, cells, (network.service, case.frequency_mhz), Progress(self.progress)
            )
            if counted and len(cells)
            else None
            for case, counted in zip(network.cases, network.counted, strict=True)
        ]

    @cached_property
    def _everywhere(self) -> tuple[Cells, list[Nuisance | None]]:
        """Map and places at once, and whatever the own power, so that each interferer's radials are followed once."""
        cells = Cells.joined(self.inhabited.cell_m, [self.on_map, self.inhabited]).distinct()
        return cells, self._traced(cells)

    def nuisances_in(self, cells: Cells) -> list[Nuisance | None]:
        """Against each transmitter."""
        if not self.network.interfered or not len(cells):
            return [None] * len(self.network.cases)
        known, nuisances = self._everywhere
        if (spots := cells.index_in(known)) is None:
            return self._traced(cells)
        return [nuisance and nuisance.at(spots) for nuisance in nuisances]

    def fields_in(self, cells: Cells) -> Iterator[FloatArray]:
        """Of each transmitter, whatever its radius."""
        for index, case in enumerate(self.network.cases):
            field_dbuv_m = np.full(len(cells), -np.inf, np.float32)
            if self.coverage:
                field_dbuv_m = mapped_field_in(cells, self.coverage, index)
            if (beyond := np.isinf(field_dbuv_m)).any():
                field_dbuv_m[beyond] = fields_in(cells[beyond], case, self.network.terrain)[0]
            yield field_dbuv_m

    def heard_in(self, cells: Cells, surcharges_db: np.ndarray) -> Heard:
        return self.network.hear(self.fields_in(cells), surcharges_db.astype(np.float32), self.nuisances_in(cells))

    def heard_on_map(self, surcharges_db: np.ndarray) -> Heard:
        """In `on_map`, where each transmitter counts within its radius."""
        coverage, cells = self.coverage, self.on_map
        assert coverage
        fields_dbuv_m = (mapped_field_in(cells, coverage, index) for index in range(len(coverage.cases)))
        return self.network.hear(fields_dbuv_m, surcharges_db.astype(np.float32), self.nuisances_in(cells))
