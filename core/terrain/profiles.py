"""Ground heights along geodesics, and at a site."""

import math
from dataclasses import dataclass

import numpy as np

from ..cache import bounded_cache
from ..errors import UnknownTerrainError
from ..geodesy import Point, course, destination, walk
from ..methods.anlage2 import Section
from ..methods.anlage3 import STEP_M
from ..scenario import PaperProfile
from ..text.coordinates import format_point
from ..text.numbers import german
from ..units import FloatArray
from .model import Terrain

_GROUND_TOLERANCE_M = 30
_USUAL_MAST_M, _TALLEST_MAST_M = 100, 350
_FINE_CELL_M, _FINEST_STEP_M = 50, 10


@dataclass(frozen=True, eq=False)
class Profile:
    """Bare heights above sea level at distances from `start`; NaN where unknown."""

    start: Point
    azimuth_deg: float
    x_m: FloatArray
    ground_m: FloatArray
    gap_causes: str = ""

    def require_known(self, part: slice) -> None:
        gaps = np.flatnonzero(np.isnan(self.ground_m[part]))
        if gaps.size:
            x_m = float(self.x_m[part][gaps[0]])
            raise UnknownTerrainError(
                f"Ab {german(x_m / 1000, 1, 'km')} ({format_point(destination(self.start, self.azimuth_deg, x_m))}) "
                "ist das Gelände unbekannt. Bitte ein Geländemodell verwenden, das die ganze Strecke abdeckt."
                + self.gap_causes
            )


@dataclass(frozen=True)
class SiteGround:
    """A site's ground height: the model's, and the stated one that replaces it."""

    model_m: float | None
    stated_m: float | None
    used_m: float

    def warnings(self, role: str, mast_m: float = 0) -> list[str]:
        """`mast_m` is the antenna's height above this ground."""
        found = []
        if self.model_m is not None and abs(self.used_m - self.model_m) > _GROUND_TOLERANCE_M:
            found.append(
                f"{role}: Die angegebene Seehöhe {german(self.used_m, 0, 'm')} weicht um mehr als 30 m vom Gelände ab "
                f"({german(self.model_m, 0, 'm')}). Bitte Koordinaten und Seehöhe prüfen."
            )
        if _looks_like_altitude(mast_m, self.used_m):
            rest_m = mast_m - self.used_m
            found.append(
                f"{role}: Die Höhe über Grund von {german(mast_m, 0, 'm')} sieht nach einer Seehöhe aus, denn der "
                f"Boden liegt auf {german(self.used_m, 0, 'm')}. Gerechnet ist mit der Antenne auf "
                f"{german(self.used_m + mast_m, 0, 'm')} Seehöhe. Bitte prüfen"
                + (f", ob {german(rest_m, 0, 'm')} über Grund gemeint sind." if 1 <= rest_m <= _TALLEST_MAST_M else ".")
            )
        return found


def _looks_like_altitude(mast_m: float, ground_m: float) -> bool:
    """A height that a real mast can have is only suspect if it is the ground's plus a low mast's."""
    if mast_m > _TALLEST_MAST_M:
        return mast_m >= ground_m - 100
    return mast_m > _USUAL_MAST_M and -10 <= mast_m - ground_m <= 60


def site_ground(point: Point, stated_m: float | None, model_m: float, role: str) -> SiteGround:
    known_m = None if math.isnan(model_m) else float(model_m)
    used_m = known_m if stated_m is None else stated_m
    if used_m is None:
        raise UnknownTerrainError(
            f"{role}: Bei {format_point(point)} ist das Gelände unbekannt. Bitte die Koordinaten prüfen "
            "oder ein Geländemodell verwenden, das den Ort abdeckt."
        )
    return SiteGround(known_m, stated_m, used_m)


def section_on(profile: Profile, grounds_m: tuple[float, float], heights_m: tuple[float, float], mhz: float) -> Section:
    """The section with the ground heights in use at both ends, and antennas of these heights above them."""
    ground_m = np.concatenate([grounds_m[:1], profile.ground_m[1:-1], grounds_m[1:]])
    return Section(profile.x_m, ground_m, grounds_m[0] + heights_m[0], grounds_m[1] + heights_m[1], mhz * 1e6)


def section_distances_m(distance_m: float, step_m: float = STEP_M) -> FloatArray:
    """Equal steps of at most `step_m`, the same from either end."""
    return np.linspace(0, distance_m, max(2, math.ceil(round(distance_m / step_m, 6))) + 1)


def radial_distances_m(distance_m: float) -> FloatArray:
    """The whole multiples of 100 m up to a distance."""
    return np.arange(math.floor(round(distance_m / STEP_M, 6)) + 1) * STEP_M


def _sampled(terrain: Terrain, start: Point, azimuth_deg: float, x_m: FloatArray) -> Profile:
    points = walk(start, azimuth_deg, x_m[-1] / max(1, len(x_m) - 1), len(x_m))
    return Profile(start, azimuth_deg, x_m, terrain.sample(*points).astype(float), terrain.gap_causes)


def _size_bytes(profile: Profile) -> int:
    return 2 * profile.x_m.nbytes


@bounded_cache(8, _size_bytes)
def section(terrain: Terrain, start: Point, end: Point, step_m: float = STEP_M) -> Profile:
    """The profile of a path in Anlage 2's equal steps."""
    path = course(start, end)
    return _sampled(terrain, start, path.azimuth_deg, section_distances_m(path.distance_m, step_m))


def link_step_m(terrain: Terrain, start: Point, end: Point) -> float:
    """100 m, or where the path crosses cells under 50 m the finest cell's size, but at least 10 m."""
    if min(terrain.cell_sizes_m, default=STEP_M) >= _FINE_CELL_M:
        return STEP_M
    path = course(start, end)
    x_m = section_distances_m(path.distance_m)
    cell_m = terrain.finest_cell_m(*walk(start, path.azimuth_deg, x_m[1], len(x_m)))
    # A projection's scale must not turn 50 m into 49.98 m, or 10 m into 10.004 m.
    cell_m = round(cell_m) if abs(cell_m - round(cell_m)) < 0.005 * cell_m else cell_m
    return max(cell_m, _FINEST_STEP_M) if cell_m < _FINE_CELL_M else STEP_M


def link_section(terrain: Terrain, start: Point, end: Point) -> Profile:
    """The profile of a link, whose step follows a fine raster so that no ridge slips through."""
    return section(terrain, start, end, link_step_m(terrain, start, end))


@bounded_cache(64, _size_bytes)
def radial(terrain: Terrain, start: Point, azimuth_deg: float, distance_m: float) -> Profile:
    """The profile of a direction, Anlage 3."""
    return _sampled(terrain, start, azimuth_deg, radial_distances_m(distance_m))


def model_height_m(terrain: Terrain, point: Point) -> float:
    """NaN where unknown."""
    return float(radial(terrain, point, 0, 0).ground_m[0])


def paper_warnings(paper_m: float, terrain: Terrain, point: Point, role: str) -> list[str]:
    """A paper profile knows no coordinates, so it may belong to another place."""
    model_m = model_height_m(terrain, point)
    if not abs(paper_m - model_m) > _GROUND_TOLERANCE_M:
        return []
    return [
        f"{role}: Das eigene Profil nennt {german(paper_m, 0, 'm')} Seehöhe, das Geländemodell "
        f"{german(model_m, 0, 'm')}. Bitte prüfen, ob das Profil zu diesem Ort gehört."
    ]


def from_paper(paper: PaperProfile, start: Point, azimuth_deg: float, x_m: FloatArray) -> Profile:
    """Linear between the points read from the map, unknown beyond the last."""
    return Profile(start, azimuth_deg, x_m, np.interp(x_m, paper.distances_m, paper.heights_m, right=np.nan))
