"""The map of Rundfunk E.R.P."""

from functools import lru_cache

import numpy as np

from core.antenna.pattern import pattern_of
from core.broadcast.areas import radius_m, towns_on
from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.compute import receiving_point
from core.broadcast.findings import interferer_name
from core.broadcast.service_map import ServiceMap
from core.coverage import Coverage
from core.geodesy import Point, box_around
from core.methods.kathrein import AREAS
from core.propagation import MODELS
from core.terrain import Terrain
from core.terrain.hillshade import Picture
from core.text.numbers import brief

from ..charts.palette import BLUE, GREY, RED
from ..maps.scene import Key, Marker, Scene, Shape, around, box_holding, geodesic, lobe_of
from .tables import model_title

_TOWN_COLOUR, _INTERFERER_COLOUR = "#8c2d04", "#555555"


def bare_scene(sites: list[tuple[Point, str]], receiver: Point, radius_km: float, terrain: Terrain) -> Scene:
    """What can be drawn even while an entry is wrong."""
    boxes = [box_around(point, radius_km * 1000) for point, _ in sites]
    focus = box_holding([list(corner) for box in boxes for corner in (box[:2], box[2:])])
    markers = [
        Marker(point, str(index + 1), name or f"Sender {index + 1}", BLUE, str(index))
        for index, (point, name) in enumerate(sites)
    ]
    return Scene(terrain, focus, [*markers, Marker(receiver, "E", "Empfangsort", RED, "receiver")])


def site_scene(study: BroadcastAssessment) -> Scene:
    """The sites with their antennas, and the path that counts."""
    scenario, receiver = study.scenario, receiving_point(study.scenario)
    scene = bare_scene(
        [(tx.point, tx.name) for tx in scenario.transmitters], receiver, scenario.radius_km, study.terrain
    )
    for index, tx in enumerate(scenario.transmitters):
        scene.markers[index] = scene.markers[index]._replace(lobe=lobe_of(pattern_of(tx)))
    others = {other.case.point: other for each in study.network.counted for _, other in each if other.own is None}
    scene.markers += [
        Marker(point, "S", f"Störer {interferer_name(other)}", _INTERFERER_COLOUR) for point, other in others.items()
    ]
    strongest = scenario.transmitters[study.receiver.transmitter]
    scene.shapes.append(Shape(geodesic(strongest.point, receiver), "#1a1a1a", 1.2, dashed=True))
    return scene


def _outside_table(coverage: Coverage) -> list[Shape]:
    """Arcs on the rim where the table's edge value stands in for the effective height."""
    arcs = []
    for case, heights_m in zip(coverage.cases, coverage.effective_heights_m, strict=True):
        edges = (
            np.flatnonzero(np.diff(np.r_[False, MODELS[case.model].doubtful(heights_m), False])) * 360 / len(heights_m)
        )
        for first_deg, last_deg in edges.reshape(-1, 2):
            azimuths_deg = np.linspace(first_deg, last_deg, 2 + int((last_deg - first_deg) / 3))
            arcs.append(Shape(around(case.point, azimuths_deg, case.radius_km * 1000), RED, 4))
    return arcs


@lru_cache(1024)
def _rim(centre: Point, reach_m: float, fine: bool) -> list[list[float]]:
    return around(centre, np.arange(0, 361, 10 if fine else 30), reach_m)


def _add_towns(scene: Scene, study: BroadcastAssessment, service_map: ServiceMap) -> None:
    """Outlines of where more field is needed."""
    on_map = set(study.listed)
    towns = [town for town in towns_on(service_map.coverage.grid, real=study.terrain.info.real) if town in on_map]
    for key, dashed in (("town", False), ("city", True)):
        if found := [town for town in towns if town.area == key]:
            scene.shapes += [
                Shape(_rim(town.point, radius_m(town), dashed), _TOWN_COLOUR, 1.2, dashed) for town in found
            ]
            needed = brief(service_map.min_field_dbuv_m + AREAS[key]["surcharge_db"])
            scene.legend.append(
                Key(f"{AREAS[key]['label']}: ab {needed}", _TOWN_COLOUR, "dashed" if dashed else "line")
            )


def coverage_scene(study: BroadcastAssessment, service_map: ServiceMap | Exception) -> Scene:
    scene, scenario = site_scene(study), study.scenario
    if not isinstance(service_map, ServiceMap):
        return scene
    classes, coverage = service_map.classes(scenario.shown_style), service_map.coverage
    rims = (around(tx.point, np.arange(0, 361, 3), scenario.radius_km * 1000) for tx in scenario.transmitters)
    scene.shapes += [Shape(rim, "#555555", 0.8) for rim in rims]
    scene.overlay, scene.opacity = Picture(classes.png(), "image/png", coverage.grid.box), scenario.opacity_pct / 100
    scene.title, scene.legend_title = model_title(study), classes.title
    scene.legend = [Key(*entry) for entry in reversed(classes.legend)]
    if service_map.usable:  # the disturbed class goes from the top to just below the served ones
        disturbed = scene.legend.pop(0)
        scene.legend.insert(-2 if scenario.map_style == "classes" else -1, disturbed)
    if scenario.map_style == "best":
        for index, entry in enumerate(classes.legend[1 : 1 + len(scenario.transmitters)]):
            scene.markers[index] = scene.markers[index]._replace(colour=entry.colour)
    if classes.has_unknown:
        scene.legend.append(Key("unbekannt", GREY, "hatched"))
    if study.network.areas.by_place:
        _add_towns(scene, study, service_map)
    if arcs := _outside_table(coverage):
        scene.shapes += arcs
        scene.legend.append(Key("Höhe außerhalb der Tabelle", RED, "line"))
    return scene
