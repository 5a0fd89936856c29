"""How many people a map serves: those of the listed places, or those of the operator's raster."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..errors import PlanningError
from ..settings import settings
from ..terrain.places import Place
from ..text.numbers import german
from ..units import FloatArray
from .population import population_on
from .service_map import ServiceMap


@dataclass(frozen=True, eq=False)
class Inhabitants:
    """Groups of people within the radius, each with its margin (NaN without a known field). `label` says who counts."""

    label: str
    people: FloatArray
    margins_db: FloatArray
    incomplete: np.ndarray
    warnings: tuple[str, ...] = ()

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
    def served_pct(self) -> float | None:
        """Rounded down to a tenth, so that a missed goal never looks met."""
        return float(np.floor(1000 * self.served / self.total + 1e-6) / 10) if self.total else None

    def margin_db(self, share_pct: float) -> float | None:
        """By how much every field could fall and still serve this share. None if it takes people without a field."""
        if not self.total:
            return None
        order = np.argsort(-self.margins_db)  # NaN comes last
        reached = np.cumsum(self.people[order])
        last_db = self.margins_db[order[np.searchsorted(reached, reached[-1] * share_pct / 100 * (1 - 1e-12))]]
        return None if np.isnan(last_db) else float(last_db)

    def __str__(self) -> str:
        unknown = f", {german(self.unknown, 0)} unbekannt" if round(self.unknown) else ""
        return f"{german(self.served, 0)} von {german(self.total, 0)}{unknown}"


def _of_places(service_map: ServiceMap, listed: Sequence[Place]) -> Inhabitants:
    people = np.array([place.population or 0 for place in listed], float)
    return Inhabitants("Einwohner der gelisteten Orte", people, *service_map.at([place.point for place in listed]))


def count_inhabitants(service_map: ServiceMap, listed: Sequence[Place]) -> Inhabitants:
    """`listed` are the places within the radius. Each counts whole or not at all, by its centre."""
    if not (file := settings().population):
        return _of_places(service_map, listed)
    try:
        cells, people, partial = population_on(service_map.coverage.grid, file)
    except PlanningError as error:
        warning = (
            f"Bevölkerungsraster: {error} Gezählt sind stattdessen die gelisteten Orte; bitte FUNKPLANER_POPULATION "
            "vom Betreiber prüfen lassen."
        )
        return replace(_of_places(service_map, listed), warnings=(warning,))
    inside = service_map.inside.take(cells)
    cells = cells[inside]
    return Inhabitants(
        "Einwohner laut Bevölkerungsraster",
        people[inside],
        service_map.margins_db().take(cells),
        service_map.coverage.unknown.take(cells),
        ("Das Bevölkerungsraster endet innerhalb der Karte; wer außerhalb wohnt, ist nicht mitgezählt.",) * partial,
    )
