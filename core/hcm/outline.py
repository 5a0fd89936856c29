"""A service area that is a polygon, and where its mobiles stand."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..lazy import cached_property
from ..methods.hcm_places import densified, in_space
from ..units import FloatArray

_PIECE_POINTS = 50  # a chord of 5 km lies within a metre of the edge as drawn
_CELLS = 200_000  # pairs of place and piece that are compared at once


@dataclass(frozen=True)
class Outline:
    """Open rings of latitude and longitude. A place within an odd number of them is inside."""

    rings: tuple[tuple[tuple[float, float], ...], ...]

    @cached_property
    def edges(self) -> FloatArray:
        """Rows of the latitudes and longitudes at both ends of each short, straight piece."""
        pieces = []
        for ring in self.rings:
            for side in zip(ring, (*ring[1:], ring[0]), strict=True):
                points = np.array(densified(*np.array(side, float).T))
                points = np.column_stack([points[:, :-1:_PIECE_POINTS], points[:, -1]])
                pieces.append(np.vstack([points[:, :-1], points[:, 1:]]))
        edges = np.hstack(pieces)
        return edges if edges.size else np.tile(self.rings[0][0], 2)[:, None].astype(float)

    def _holds(self, lat: FloatArray, lon: FloatArray) -> np.ndarray:
        within = [shapely.contains_xy(shapely.Polygon(ring), lat, lon) for ring in self.rings if len(ring) > 2]
        return np.logical_xor.reduce([np.zeros(len(lat), bool), *within])

    def nearest(self, lat: FloatArray, lon: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The area's nearest point to each place; for one inside, that place itself."""
        lat_1, lon_1, lat_2, lon_2 = self.edges
        starts = in_space(lat_1, lon_1)
        sides, places = in_space(lat_2, lon_2) - starts, in_space(lat, lon)
        lengths, offsets = (sides**2).sum(1).clip(1e-30), (starts * sides).sum(1)
        pieces, shares = [], []
        for part in np.array_split(places, 1 + len(places) * len(starts) // _CELLS):
            along = part @ sides.T - offsets
            share = (along / lengths).clip(0, 1)
            pieces.append((share * (share * lengths - 2 * along) - 2 * (part @ starts.T)).argmin(1))
            shares.append(share[np.arange(len(part)), pieces[-1]])
        piece, share, inside = np.concatenate(pieces), np.concatenate(shares), self._holds(lat, lon)
        return (
            np.where(inside, lat, lat_1[piece] + share * (lat_2 - lat_1)[piece]),
            np.where(inside, lon, lon_1[piece] + share * (lon_2 - lon_1)[piece]),
        )
