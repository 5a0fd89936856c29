"""A place as the cells that it covers, and the share of them that is served."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..cache import bounded_cache
from ..coverage.cells import Cells
from ..explanation import Reading
from ..geodesy import bearings, to_mercator
from ..methods.kathrein import surcharge_db
from ..places.listed import Place
from .areas import radius_m
from .demands import Demand
from .interferers import Interferer, most_frequent
from .listeners import Listeners
from .service import PointService

SERVED_PCT, PARTLY_PCT = 90, 10
_LEAST_PEOPLE = 400  # ten cells' worth
PLACE_SHARE = Reading(
    f"Ein Ort ab {_LEAST_PEOPLE} Einwohnern zählt mit dem versorgten Anteil seiner Fläche. Ab {SERVED_PCT} % gilt er "
    f"als versorgt, ab {PARTLY_PCT} % als teilweise versorgt. Für einen kleineren zählt der Pfad zu seiner Mitte."
)


def has_extent(place: Place) -> bool:
    return (place.population or 0) >= _LEAST_PEOPLE


class Extents(NamedTuple):
    """The cells of some places, one after the other. A place without an extent has that of its centre."""

    cells: Cells
    counts: np.ndarray


def _cells_of(place: Place, cell_m: float) -> Cells:
    centre = Cells.at(cell_m, np.array([place.lat]), np.array([place.lon]))
    if not has_extent(place):
        return centre
    x, y = (float(metres) / cell_m for metres in to_mercator(place.lat, place.lon))
    reach = radius_m(place) / math.cos(math.radians(place.lat)) / cell_m
    steps = np.arange(-math.ceil(reach), math.ceil(reach) + 1, dtype=np.int32)
    xs, ys = centre.x + steps, centre.y + steps
    rows, cols = np.nonzero((xs + 0.5 - x) ** 2 + (ys[:, None] - 0.5 - y) ** 2 <= reach**2)
    return Cells(cell_m, xs[cols], ys[rows])


@bounded_cache(16, lambda found: 24 * len(found.cells) + 100 * len(found.counts))
def extents_of(places: tuple[Place, ...], cell_m: float) -> Extents:
    parts = [_cells_of(place, cell_m) for place in places]
    return Extents(Cells.joined(cell_m, parts), np.array(list(map(len, parts)), int))


@dataclass(frozen=True, eq=False)
class PlaceService:
    """`at` is the spot that decides: the centre, or the weakest cell of the best 90 %. The arrays go by cell."""

    place: Place
    at: PointService
    demand: Demand
    undecided: np.ndarray
    disturbed: np.ndarray
    interferer: Interferer | None
    """The strongest in most of the disturbed cells, or without any at the spot that decides."""

    @classmethod
    def of_centre(cls, place: Place, at: PointService) -> "PlaceService":
        return cls(
            place,
            at,
            Demand.of_point(at.sure_margin_db),
            np.array([at.served is None]),
            np.array([at.disturbed]),
            at.interferer,
        )

    @property
    def served_cells(self) -> int:
        return int(np.count_nonzero(self.demand.margins_db >= 0))

    @property
    def share_pct(self) -> int:
        """What is known to be served, rounded down."""
        return 100 * self.served_cells // len(self.undecided)

    @property
    def disturbed_pct(self) -> int:
        return round(100 * float(self.disturbed.mean()))

    @property
    def served(self) -> bool | None:
        """None if unknown ground could decide it."""
        if self.share_pct >= SERVED_PCT:
            return True
        possible = self.served_cells + np.count_nonzero(self.undecided)
        return None if 100 * possible >= SERVED_PCT * len(self.undecided) else False

    @property
    def partly(self) -> bool:
        return self.served is False and self.share_pct >= PARTLY_PCT


def serve_extents(listeners: Listeners, places: Sequence[Place]) -> list[PlaceService]:
    """Places with an extent, each with its own area class in all its cells."""
    if not places:
        return []
    network, found = listeners.network, extents_of(tuple(places), listeners.inhabited.cell_m)
    surcharges_db = np.repeat([surcharge_db(network.areas.of(place)) for place in places], found.counts)
    heard = listeners.heard_in(found.cells, surcharges_db)
    margins_db, undecided, disturbed = heard.margins_db, heard.undecided, heard.disturbed
    lat, lon = np.array([place.point for place in places]).T
    distances_km = np.array([bearings(case.point, lat, lon)[1] / 1000 for case in network.cases]).T.tolist()
    rows = []
    for place, (start, end), away_km in zip(places, pairwise([0, *found.counts.cumsum()]), distances_km, strict=True):
        demand = Demand(np.ones(end - start), margins_db[start:end], SERVED_PCT)
        at = network.service_at(heard, start + demand.deciding, place.point, place, away_km)
        worst = most_frequent(network.interferers, heard.interferer[start:end][disturbed[start:end]]) or at.interferer
        rows.append(PlaceService(place, at, demand, undecided[start:end], disturbed[start:end], worst))
    return rows


def serve_centres(
    listeners: Listeners, places: Sequence[Place], progress: Callable[[float], None]
) -> list[PlaceService]:
    """Small places, each with single paths from the own transmitters and with its cell's nuisance."""
    nuisances = listeners.nuisances_in(extents_of(tuple(places), listeners.inhabited.cell_m).cells)
    return list(map(PlaceService.of_centre, places, listeners.network.serve_places(places, progress, nuisances)))
