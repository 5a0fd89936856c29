"""How many people a map serves: those of the listed places, or those of the operator's raster."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..errors import PlanningError
from ..units import FloatArray
from .demands import Demand
from .extents import PlaceService
from .population import population_on
from .service_map import ServiceMap


@dataclass(frozen=True, eq=False)
class Inhabitants:
    """Groups of people within the radius, each with its margin (NaN without a known field). `label` says who counts.

    `doubt` says why the configured raster is not what is counted.
    """

    label: str
    people: FloatArray
    margins_db: FloatArray
    incomplete: np.ndarray
    interfered: np.ndarray
    warnings: tuple[str, ...] = ()
    map_cells: np.ndarray | None = None
    """Each group's flat index in the map, if they are not the cells of the listed places."""
    doubt: str = ""

    @property
    def total(self) -> float:
        return float(self.people.sum())

    @property
    def served(self) -> float:
        return float(self.people[self.margins_db >= 0].sum())

    @property
    def unknown(self) -> float:
        return float(self.people[self.incomplete & ~(self.margins_db >= 0)].sum())

    @property
    def disturbed(self) -> float:
        """Those who would be served but for the interferers."""
        return float(self.people[self.interfered].sum())

    @property
    def served_pct(self) -> float | None:
        """Rounded down to a tenth, so that a missed goal never looks met."""
        return float(np.floor(1000 * self.served / self.total + 1e-6) / 10) if self.total else None

    def margin_db(self, share_pct: float) -> float | None:
        """By how much every field could fall and still serve this share. None if it takes people without a field."""
        return Demand(self.people, self.margins_db, share_pct).margin_db if self.total else None


def _of_places(rows: Sequence[PlaceService]) -> Inhabitants:
    counts = np.array([len(row.undecided) for row in rows], int)
    return Inhabitants(
        "Einwohner der gelisteten Orte",
        np.repeat([row.place.population or 0 for row in rows] / counts, counts),
        np.concatenate([np.empty(0), *(row.demand.margins_db for row in rows)]),
        np.concatenate([np.empty(0, bool), *(row.undecided for row in rows)]),
        np.concatenate([np.empty(0, bool), *(row.disturbed for row in rows)]),
    )


def count_inhabitants(service_map: ServiceMap, rows: Sequence[PlaceService], file: Path | None) -> Inhabitants:
    """`rows` are the listed places within the radius. Their people are spread evenly over their cells."""
    if not file:
        return _of_places(rows)
    try:
        cells, people, partial = population_on(service_map.coverage.grid, file)
    except PlanningError as error:
        warning = (
            f"Bevölkerungsraster: {error} Gezählt sind stattdessen die gelisteten Orte; bitte FUNKPLANER_POPULATION "
            "vom Betreiber prüfen lassen."
        )
        return replace(_of_places(rows), warnings=(warning,), doubt=str(error))
    inside = service_map.inside.take(cells)
    cells = cells[inside]
    return Inhabitants(
        "Einwohner laut Bevölkerungsraster",
        people[inside],
        service_map.margins_db().take(cells),
        service_map.undecided.take(cells),
        service_map.disturbed.take(cells),
        ("Das Bevölkerungsraster endet innerhalb der Karte; wer außerhalb wohnt, ist nicht mitgezählt.",)
        if partial
        else (),
        map_cells=cells,
    )
