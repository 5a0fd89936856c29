"""What a map shows."""

import base64
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from core.border.lines import Border
from core.border.sources import border_for
from core.errors import PlanningError
from core.geodesy import Box, Point, box_of, course, travel
from core.methods.antenna_cuts import Pattern
from core.places import listed
from core.terrain import Terrain
from core.terrain.hillshade import Picture, hillshades

from . import state_border

_MOST_PLACES = 600


class Marker(NamedTuple):
    """`handle` names a marker that can be dragged; `lobe` is from `lobe_of`."""

    point: Point
    symbol: str
    label: str
    colour: str
    handle: str = ""
    lobe: tuple[float, ...] = ()


class Shape(NamedTuple):
    """A line, or with `fill` an area, through pairs of latitude and longitude."""

    points: list[list[float]]
    colour: str
    width: float = 2
    dashed: bool = False
    fill: str = ""
    tooltip: str = ""


class Key(NamedTuple):
    """A legend entry; `look` is area, line, dashed or hatched."""

    label: str
    colour: str
    look: str = "area"


@dataclass
class Scene:
    """`focus` is the box that the view fits."""

    terrain: Terrain
    focus: Box
    markers: list[Marker] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    overlay: Picture | None = None
    opacity: float = 1
    title: str = ""
    legend_title: str = ""
    legend: list[Key] = field(default_factory=list)

    def relief(self) -> list[Picture]:
        return hillshades(self.terrain, self.focus)

    @property
    def surroundings(self) -> Box:
        south, west, north, east = self.focus
        margin_deg = max(0.15, north - south, east - west)
        return Box(south - margin_deg / 2, west - margin_deg, north + margin_deg / 2, east + margin_deg)

    def places(self) -> list[listed.Place]:
        """The largest ones in and around the focus."""
        south, west, north, east = self.surroundings
        every = listed.places(real=self.terrain.info.real)
        return [place for place in every if south < place.lat < north and west < place.lon < east][:_MOST_PLACES]

    def _border(self) -> Border | None:
        """An unusable file is reported by § 8."""
        with suppress(PlanningError):
            return border_for(self.terrain)
        return None

    def all_shapes(self) -> list[Shape]:
        """The state border lies above the areas and below the lines."""
        border = self._border()
        pieces = state_border.border_lines(border, self.surroundings) if border else []
        lines = [
            Shape(points, state_border.COLOUR, state_border.WIDTH, tooltip=f"Staatsgrenze: {name}")
            for name, points in pieces
        ]
        return sorted(lines + self.shapes, key=lambda shape: not shape.fill)

    def credit(self) -> str:
        info, border = self.terrain.info, self._border()
        if not info.real:
            return "Gelände, Orte und Grenze sind erfunden"
        credit = f"Gelände: {info.name} · {listed.CREDIT}"
        if border and state_border.border_lines(border, self.surroundings):
            credit += f" · Grenze: {border.credit.partition(';')[0]}"
        return credit


def lobe_of(pattern: Pattern) -> tuple[float, ...]:
    """The relative field strength every 3° from north, to draw around a site; nothing for a round pattern."""
    azimuths_deg = np.arange(0.0, 360, 3)
    field = np.minimum(pattern.horizontal(azimuths_deg - pattern.azimuth_deg), 1)
    return tuple(field.round(2).tolist()) if np.ptp(field) > 0.01 else ()


def data_uri(content: bytes, mime: str) -> str:
    return f"data:{mime};base64,{base64.b64encode(content).decode()}"


def around(start: Point, azimuths_deg: np.ndarray | float, distances_m: np.ndarray | float) -> list[list[float]]:
    return np.column_stack(travel(start, azimuths_deg, distances_m)).round(5).tolist()


def geodesic(start: Point, end: Point) -> list[list[float]]:
    path = course(start, end)
    return around(start, path.azimuth_deg, np.linspace(0, path.distance_m, 33))


def box_holding(points: list[list[float]]) -> Box:
    return box_of(*np.array(points).T)
