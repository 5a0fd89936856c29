"""The map of where one relay would serve both ends."""

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..cache import bounded_cache
from ..geodesy import Box, from_mercator, to_mercator
from ..methods import bfv
from ..scenario import LinkScenario
from ..terrain import Terrain
from ..units import FloatArray
from .corridor import PER_DEGREE, Corridor, grid_steps, survey_grid
from .relay import setting_of, unplaced

CLASS_DB = 10


class Fitness(IntEnum):
    NONE = 0
    UNKNOWN = 1
    NEAR = 2
    """It misses the level by up to CLASS_DB."""
    SERVES = 3
    BEST = 4


@dataclass(frozen=True, eq=False)
class RelayMap:
    """`cells` are even in Web Mercator, from the north. The BEST serve with at most `best_db` on both hops.

    Without any output to go by, `served_km2` is None and the BEST are told by their loss alone.
    """

    cells: np.ndarray
    box: Box
    corridor: Corridor
    best_db: float
    served_km2: float | None


def _margins_db(scenario: LinkScenario, losses_db: FloatArray) -> FloatArray | None:
    """The worse hop's, at § 10's output, or beyond the BFV at the stated ones."""
    if bfv.applies(scenario.frequency_mhz):
        tops_db, powers_w = zip(*bfv.link_power_steps(), strict=True)
        outputs_w = np.take(
            powers_w, np.searchsorted(tops_db[:-1], losses_db + bfv.link_priority_db(scenario.priority))
        )
    elif scenario.power_w:
        outputs_w = np.array([[scenario.power_w], [scenario.relay.power_w or scenario.power_w]])
    else:
        return None
    wanted_dbm = scenario.receive_level_dbm + scenario.fade_margin_db
    return (10 * np.log10(outputs_w) + 30 - losses_db - wanted_dbm).min(axis=0)


def _in_mercator(places: np.ndarray, steps: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, Box]:
    first, indices = places.min(axis=0), (places - places.min(axis=0)) // steps
    cells = np.zeros(indices.max(axis=0) + 1, np.uint8)
    cells[tuple(indices.T)] = values
    (south, west), (north, east) = ((first + steps * (np.array(at) - 0.5)) / PER_DEGREE for at in ((0, 0), cells.shape))
    top_m, bottom_m = to_mercator(np.array([north, south]), 0.0)[1]
    lat = from_mercator(0.0, np.linspace(top_m, bottom_m, 6 * len(cells) + 1)[1::2])[0]
    rows = ((lat - south) / (north - south) * len(cells)).astype(int).clip(0, len(cells) - 1)
    return cells[rows], Box(float(south), float(west), float(north), float(east))


@bounded_cache(16, lambda found: found.cells.nbytes)
def _map(scenario: LinkScenario, terrain: Terrain) -> RelayMap:
    setting = setting_of(scenario, terrain)
    grid, steps = survey_grid(terrain, setting), grid_steps(setting.corridor)
    losses_db = grid.losses_db(scenario)
    greater_db, margins_db = losses_db.max(axis=0), _margins_db(scenario, losses_db)
    best_db = float(np.ceil(np.fmin.reduce(greater_db))) + CLASS_DB
    spare_db = np.where(greater_db <= best_db, 0, -np.inf) if margins_db is None else margins_db
    spare_db[grid.shadowed] = -np.inf
    serves = spare_db >= 0
    classes = np.select(
        [np.isnan(greater_db), serves & (greater_db <= best_db), serves, spare_db >= -CLASS_DB],
        [Fitness.UNKNOWN, Fitness.BEST, Fitness.SERVES, Fitness.NEAR],
    )
    cell_km2 = steps.prod() * (111.25 / PER_DEGREE) ** 2 * math.cos(math.radians(scenario.tx.lat))
    served_km2 = None if margins_db is None else float(serves.sum() * cell_km2)
    return RelayMap(*_in_mercator(grid.places, steps, classes), setting.corridor, best_db, served_km2)


def relay_map(scenario: LinkScenario, terrain: Terrain) -> RelayMap:
    """Raises PlanningError where no relay is searched."""
    return _map(unplaced(scenario), terrain)
