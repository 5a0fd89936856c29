"""The maps of where one relay would serve both ends, and of where the receiver could stand."""

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..antenna.pattern import pattern_of
from ..cache import bounded_cache
from ..coverage.change import ServedArea
from ..errors import PlanningError
from ..geodesy import Box, MapGrid, box_of, from_mercator, to_mercator
from ..methods import bfv
from ..methods.anlage2 import MAX_NU
from ..scenario import LinkScenario
from ..terrain import Terrain
from ..units import FloatArray, Floats
from .corridor import PER_DEGREE, UNIT_M, Corridor, grid_steps, losses_from_db, seen_from, survey_grid
from .findings import carries
from .relay import setting_of, unplaced
from .route import compute_route

CLASS_DB = 10
RECEIVER_SERVED = (
    "Ein Empfänger mit derselben Höhe und ausgerichteter Antenne erreicht dort nach Anlage 2 Pegel und Reserve, mit "
    "der beantragten, höchstens aber der zulässigen Leistung; mit Relais über dieses"
)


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


def _permitted_w(scenario: LinkScenario, losses_db: FloatArray) -> FloatArray:
    """§ 10, for many losses."""
    tops_db, powers_w = zip(*bfv.link_power_steps(), strict=True)
    return np.take(powers_w, np.searchsorted(tops_db[:-1], losses_db + bfv.link_priority_db(scenario.priority)))


def _level_margins_db(scenario: LinkScenario, outputs_w: Floats, losses_db: FloatArray) -> FloatArray:
    return 10 * np.log10(outputs_w) + 30 - losses_db - scenario.receive_level_dbm - scenario.fade_margin_db


def _margins_db(scenario: LinkScenario, losses_db: FloatArray) -> FloatArray | None:
    """The worse hop's, at § 10's output, or beyond the BFV at the stated ones."""
    if bfv.applies(scenario.frequency_mhz):
        outputs_w = _permitted_w(scenario, losses_db)
    elif scenario.power_w:
        outputs_w = np.array([[scenario.power_w], [scenario.relay.power_w or scenario.power_w]])
    else:
        return None
    return _level_margins_db(scenario, outputs_w, losses_db).min(axis=0)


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


@bounded_cache(16, lambda area: 2 * area.served.nbytes if area else 0)
def receiver_area(scenario: LinkScenario, terrain: Terrain) -> ServedArea | None:
    """Within the relay's search distance of the path, as RECEIVER_SERVED says.

    None where the verdict does not rest on the terrain model, has no output to go by, or the link is too long.
    """
    *first, hop = compute_route(scenario, terrain)
    last = hop.scenario
    if last.paper_profile or last.measured_loss_db is not None or not hop.output_w:
        return None
    try:
        setting = setting_of(scenario, terrain)
    except PlanningError:
        return None
    cell_m = UNIT_M * grid_steps(setting.corridor)[0] / math.cos(math.radians(round(scenario.tx.lat)))
    grid = MapGrid.covering(box_of(*setting.corridor.outline()), cell_m)
    lat, lon = (values.ravel() for values in np.broadcast_arrays(*grid.position(*np.ogrid[: grid.rows, : grid.cols])))
    inside = setting.corridor.holds(lat, lon)
    lat, lon = lat[inside], lon[inside]
    ends = np.column_stack([lat, lon, terrain.sample(lat, lon) + last.rx.height_m])
    seen = seen_from(terrain, setting, last.tx.point, hop.section.tx_m, ends)
    aimed_db = pattern_of(last.rx.replace(azimuth_deg=None, elevation_deg=None), 0, 0).loss_db(0, 0)
    losses_db = losses_from_db(last.tx, seen, last.frequency_mhz) + hop.rx_loss_db - last.rx.gain_dbd + aimed_db
    permitted_w = _permitted_w(last, losses_db) if hop.max_power_w else math.inf
    margins_db = _level_margins_db(last, np.minimum(last.power_w or math.inf, permitted_w), losses_db)
    served, known = np.zeros((2, inside.size), bool)
    served[inside] = (margins_db >= 0) & (seen[:, 2] <= MAX_NU) & all(map(carries, first))
    known[inside] = ~np.isnan(losses_db)
    return ServedArea(grid, *(cells.reshape(grid.rows, grid.cols) for cells in (served, known & ~served)))
