"""A link's loss over the height of one mast."""

from dataclasses import dataclass, replace

import numpy as np

from ..methods.anlage2 import Section
from ..units import FloatArray
from .compute import link_on
from .result import LinkEnd, LinkLoss


@dataclass(frozen=True, eq=False)
class MastStudy:
    """Heights above ground at one end, while the other end stays as it is."""

    end: LinkEnd
    line_of_sight_m: float
    free_zone_m: float
    heights_m: FloatArray
    system_loss_db: FloatArray


def with_mast(result: LinkLoss, height_m: float, *, at_tx: bool) -> Section:
    if at_tx:
        return replace(result.section, tx_m=result.tx.ground.used_m + height_m)
    return replace(result.section, rx_m=result.rx.ground.used_m + height_m)


def study_mast(result: LinkLoss, *, at_tx: bool) -> MastStudy:
    section, end = result.section, result.tx if at_tx else result.rx
    sight_m, free_m = (
        max(0.0, end.station.height_m + section.needed_rise_m(at_tx, free_zone=free)) for free in (False, True)
    )
    top_m = 1.15 * max(50, end.station.height_m, *(height for height in (sight_m, free_m) if height <= 400))
    heights_m = np.union1d(np.linspace(0, top_m, 81), [end.station.height_m])

    def loss_db(height_m: float) -> float:
        moved = with_mast(result, height_m, at_tx=at_tx)
        return link_on(result.scenario, result.path, moved, (result.tx.ground, result.rx.ground), ()).computed_loss_db

    return MastStudy(end, sight_m, free_m, heights_m, np.array([loss_db(h) for h in heights_m]))
