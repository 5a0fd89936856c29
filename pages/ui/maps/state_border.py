"""The state border as a thin line on every map."""

from functools import lru_cache

import numpy as np
import shapely

from core.border.lines import Border
from core.geodesy import Box

COLOUR, WIDTH = "#4d4d4d", 2
_STEPS_ACROSS = 1500


@lru_cache(maxsize=32)
def border_lines(border: Border, box: Box) -> list[tuple[str, list[list[float]]]]:
    """The neighbour's name and the points of each piece within the box, as few as a map of that size needs."""
    tolerance_deg, found = (box.north - box.south) / _STEPS_ACROSS, []
    for stretch in border.stretches:
        whole = shapely.linestrings(np.column_stack([stretch.line.lat, stretch.line.lon]))
        for piece in shapely.get_parts(shapely.clip_by_rect(whole, *box)):
            found.append((stretch.name, shapely.get_coordinates(piece.simplify(tolerance_deg)).round(5).tolist()))
    return found
