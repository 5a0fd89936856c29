"""The link on a map, and where a relay would serve it."""

import io
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from PIL import Image, ImageColor

from core.geodesy import Box, Point
from core.link.reach import CLASS_DB, Fitness, RelayMap
from core.link.relay import RelaySite
from core.link.result import RELAY_ROLE, ROLES
from core.link.route import Route
from core.terrain import Terrain
from core.terrain.hillshade import Picture
from core.text.numbers import brief, german

from ..charts.palette import BLUE, GREY, PURPLE, RED
from ..maps.scene import Key, Marker, Scene, Shape, box_holding, geodesic, lobe_of

LETTERS = {ROLES["tx"]: "T", RELAY_ROLE: "Z", ROLES["rx"]: "R"}
HANDLES = {"tx": ROLES["tx"], "relay": RELAY_ROLE, "rx": ROLES["rx"]}
_INK = "#333333"
_COLOURS = {Fitness.UNKNOWN: GREY, Fitness.NEAR: "#f5d68a", Fitness.SERVES: "#5cc9a7", Fitness.BEST: "#00654a"}

Sites = Mapping[str, tuple[Point, str]]
"""Place and name by handle, in the order of the path."""


def scene(sites: Sites, hops: Route, terrain: Terrain) -> Scene:
    """The sites come apart from the result, so that they can still be dragged when there is none."""
    path = [list(next(iter(sites.values()))[0])]
    places = [Point(*path[0])]
    for _, (end, _) in pairwise(sites.values()):
        path += geodesic(places[-1], end)[1:]
        places.append(Point(*path[-1]))
    lobes = {"tx": lobe_of(hops[0].tx.pattern), "rx": lobe_of(hops[-1].rx.pattern)} if hops else {}
    markers = []
    for place, (handle, (_, name)) in zip(places, sites.items(), strict=True):
        role, colour = HANDLES[handle], RED if handle == "relay" else BLUE
        markers.append(Marker(place, LETTERS[role], f"{role} {name}", colour, handle, lobes.get(handle, ())))
    if len(hops) == 1 and hops[0].obstacle and (point := hops[0].obstacle_point):
        markers.append(Marker(point, "M", f"Ersatzhindernis, {german(hops[0].obstacle.loss_db, 1, 'dB')}", PURPLE))
    return Scene(terrain, box_holding(path), markers, [Shape(path, "#ffffff", 5), Shape(path, BLUE, 3)])


def _picture(cells: np.ndarray, box: Box) -> Picture:
    image = Image.fromarray(cells)
    image.putpalette([part for fitness in Fitness for part in ImageColor.getrgb(_COLOURS.get(fitness, "#000"))])
    file = io.BytesIO()
    image.save(file, "PNG", transparency=bytes([0, 130, 190]))
    return Picture(file.getvalue(), "image/png", box)


def add_relay_search(picture: Scene, reach: RelayMap, best: Sequence[RelaySite]) -> None:
    """A best site on which the relay stands needs no marker of its own."""
    outline = np.column_stack(reach.corridor.outline()).round(5).tolist()
    taken = [marker.point for marker in picture.markers]
    picture.markers += [
        Marker(site.point, str(number), f"Ort {number}: {german(site.greater_loss_db, 1, 'dB')}", _INK)
        for number, site in enumerate(best, start=1)
        if not any(np.allclose(site.point, point, rtol=0, atol=2e-5) for point in taken)
    ]
    picture.shapes.insert(0, Shape(outline, _INK, 1, dashed=True, tooltip="Rand des Suchgebiets"))
    picture.focus = box_holding([list(marker.point) for marker in picture.markers])
    cells = reach.cells
    if cells.max() > Fitness.NEAR:  # near misses would drown the places that serve
        cells = cells * (cells != Fitness.NEAR)
    picture.overlay, picture.opacity, picture.legend_title = _picture(cells, reach.box), 0.7, "Relais Z hier"
    labels = {
        Fitness.BEST: "geringste Dämpfung" if reach.served_km2 is None else "trägt am besten",
        Fitness.SERVES: "trägt",
        Fitness.NEAR: f"es fehlen bis {brief(CLASS_DB, 'dB')}",
        Fitness.UNKNOWN: "Gelände fehlt",
    }
    picture.legend = [Key(text, _COLOURS[fitness]) for fitness, text in labels.items() if (cells == fitness).any()]
    picture.legend = picture.legend or [Key("trägt: nirgends", _COLOURS[Fitness.SERVES])]
