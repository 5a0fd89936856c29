"""The map of an application: sites, links, service areas, and which base station serves best."""

import io
from itertools import cycle, pairwise

import numpy as np
from PIL import Image, ImageColor

from core.geodesy import box_around
from core.network.assessment import NetworkAssessment
from core.network.service import JointService
from core.scenario import HeightScenario
from core.terrain.hillshade import Picture

from ..charts.palette import PURPLE, RED
from ..maps.scene import Key, Marker, Scene, Shape, box_holding, geodesic

SITE_HANDLE, POINT_HANDLE = "site", "point"
_INK, _GREEN = "#1a1a1a", "#00654a"
_BASES = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#332288"]
_LEAST_VIEW_M = 1000


def _add_service(picture: Scene, service: JointService) -> None:
    colours = dict(zip(service.bases, cycle(_BASES), strict=False))
    image, file = Image.fromarray(service.best), io.BytesIO()
    image.putpalette([part for colour in ("#000", *colours.values()) for part in ImageColor.getrgb(colour)])
    image.save(file, "PNG", transparency=0, compress_level=1)
    picture.overlay, picture.opacity = Picture(file.getvalue(), "image/png", service.grid.box), 0.5
    picture.title = "Versorgt nach § 9, am besten von"
    picture.legend = [Key(*entry) for entry in colours.items()][: len(_BASES)]
    if len(colours) > len(_BASES):
        picture.legend_title = "Bei den weiteren wiederholen sich die Farben"


def network_scene(network: NetworkAssessment) -> Scene:
    application, shapes, legend = network.application, list[Shape](), dict[str, Key]()
    seen = [
        list(corner)
        for site in application.named_sites
        for box in [box_around(site.point, _LEAST_VIEW_M)]
        for corner in (box[:2], box[2:])
    ]
    markers = [
        Marker(site.point, str(index + 1), site.name, _INK, f"{SITE_HANDLE}-{index}")
        for index, site in enumerate(application.named_sites)
    ]
    for name, scenario in network.scenarios.items():
        if isinstance(scenario, HeightScenario):
            for ring in (ring.round(5).tolist() for ring in scenario.service_area.outlines(scenario.tx.point)):
                shapes += [Shape(ring, "#ffffff", 3.5), Shape(ring, PURPLE, 1.8, tooltip=f"Einsatzgebiet: {name}")]
                seen += ring if scenario.area_reach_m <= scenario.reach_m else []
                legend["area"] = Key("Einsatzgebiet", PURPLE, "line")
            continue
        way = [scenario.tx.point, *filter(None, [scenario.relay.point]), scenario.rx.point]
        path = [place for hop in pairwise(way) for place in geodesic(*hop)]
        shapes += [Shape(path, "#ffffff", 5), Shape(path, _INK, 2.5, tooltip=name)]
        markers += [Marker(relay, "Z", f"Relais: {name}", RED) for relay in way[1:-1]]
        seen += path
        legend["link"] = Key("Strecke", _INK, "line")
    for index, (point, found) in enumerate(zip(application.points, network.points, strict=True)):
        symbol, colour = ("✓", _GREEN) if found.passed else ("!", RED)
        markers.append(Marker(point.point, symbol, point.name, colour, f"{POINT_HANDLE}-{index}"))
    picture = Scene(
        network.terrain, box_holding(seen + [list(each.point) for each in application.points]), markers, shapes
    )
    if network.service and np.any(network.service.best):
        _add_service(picture, network.service)
    picture.legend += legend.values()
    return picture
