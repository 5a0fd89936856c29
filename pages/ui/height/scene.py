"""The map of a base station."""

from itertools import groupby, pairwise

import numpy as np

from core.antenna.pattern import pattern_of
from core.coverage.classes import Classes, MapClass, classify
from core.explanation import Party
from core.geodesy import Point, box_around, course, destination
from core.height import Survey
from core.height.assessment import HeightAssessment
from core.height.both_ways import BothWays
from core.height.limits import Limits
from core.height.service import AreaService
from core.scenario import HeightScenario
from core.terrain import Terrain
from core.terrain.hillshade import Picture
from core.text.numbers import brief, german

from ..charts.base import round_values
from ..charts.palette import BLUE, GREY, ORANGE, RED
from ..maps.scene import Key, Marker, Scene, Shape, around, box_holding, geodesic, lobe_of
from .polar import Getter

AREA_COLOUR = "#7b1fa2"
_SEQUENCE = ["#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#fde725"]
_MARGINS_DB, _VERDICT_COLOURS = [-3.0, 0.0, 3.0], ["#a03c00", "#f0a050", "#9ccbe8", "#0072b2"]
_SECTORS: dict[str, tuple[Getter, str]] = {
    "Wirksame Höhe": (lambda r: r.effective_height_m, "m"),
    "Rauigkeit Δh": (lambda r: r.roughness_m, "m"),
    "Δh-Korrektur": (lambda r: r.roughness_correction_db, "dB"),
}
HEIGHTS, MARGINS, SERVICE = "Wirksame Höhe", "Reserve zu § 11", "Versorgung"
_BOTH_WAYS = {f"Beide Wege: {party}": party for party in (Party.MOBILES, Party.PORTABLES)}
MAP_TOPICS = [HEIGHTS, MARGINS, SERVICE, *_BOTH_WAYS, *list(_SECTORS)[1:]]


def _legend(limits: list[float], colours: list[str]) -> list[Key]:
    between = (f"{brief(a)} bis {brief(b)}" for a, b in pairwise(limits))
    labels = [f"unter {brief(limits[0])}", *between, f"ab {brief(limits[-1])}"]
    return [Key(*pair) for pair in zip(labels, colours, strict=False)][::-1]


def _sector(site: Point, sides_deg: tuple[float, float], distance_m: float, fill: str, tooltip: str) -> Shape:
    arc_deg = np.linspace(*sides_deg, 2 + int((sides_deg[1] - sides_deg[0]) / 4))
    return Shape([list(site), *around(site, arc_deg, distance_m)], "#ffffff", 0.4, fill=fill, tooltip=tooltip)


def _add_sectors(picture: Scene, survey: Survey, topic: str) -> None:
    value, unit = _SECTORS[topic]
    values = {r.azimuth_deg: v for r in survey.known if (v := value(r)) is not None}
    limits = round_values(min(values.values(), default=0), max(values.values(), default=0), len(_SEQUENCE) - 1)
    azimuths, scenario = list(survey.directions), survey.scenario
    edges = [(a + b) / 2 for a, b in pairwise([azimuths[-1] - 360, *azimuths, azimuths[0] + 360])]
    for (azimuth, result), sides in zip(survey.directions.items(), pairwise(edges), strict=True):
        text = (
            f"{brief(azimuth, '°', 4)}: {result if isinstance(result, str) else german(values.get(azimuth), 1, unit)}"
        )
        fill = _SEQUENCE[int(np.searchsorted(limits, values[azimuth] + 1e-9))] if azimuth in values else GREY
        picture.shapes.append(_sector(scenario.tx.point, sides, scenario.distance_m, fill, text))
    picture.legend_title, picture.legend = f"{topic} ({unit})", _legend(limits, _SEQUENCE) if values else []
    if len(values) < len(azimuths):
        picture.legend.append(Key("unbekannt" if values else "kein Wert", GREY))


def _add_margins(picture: Scene, limits: Limits | None) -> None:
    """Every degree, with neighbours of one class joined."""
    if not limits or limits.erps_dbw is None:
        picture.title = "Die Senderleistung fehlt" if limits else "§ 11 nennt hier keine Grenze"
        return
    margins_db, site = limits.margins_db, limits.scenario.tx.point
    classes = np.where(limits.known, np.searchsorted(_MARGINS_DB, margins_db + 1e-9), -1)
    for kind, run in groupby(range(360), classes.__getitem__):
        degrees = list(run)
        first, last, least = degrees[0], degrees[-1], german(margins_db[degrees].min(), 1, "dB")
        text = f"{first}° bis {last}°: {'Gelände unbekannt' if kind < 0 else f'am knappsten {least}'}"
        fill = [*_VERDICT_COLOURS, GREY][kind]
        picture.shapes.append(_sector(site, (first - 0.5, last + 0.5), 1000 * limits.range_km, fill, text))
    picture.legend_title, picture.legend = f"{MARGINS} (dB)", _legend(_MARGINS_DB, _VERDICT_COLOURS)
    if limits.unknown_count:
        picture.legend.append(Key("unbekannt", GREY))
    picture.focus = box_around(site, 1000 * limits.range_km)


def _add_service(picture: Scene, service: AreaService | str, *, guide: bool) -> None:
    if isinstance(service, str):
        picture.title = f"Keine Karte: {service.partition(' Bitte')[0]}"
        return
    classes = classify(service.coverage, "served", service.required_dbuv_m, "rural")
    picture.overlay, picture.focus = (
        Picture(classes.png(), "image/png", service.coverage.grid.box),
        service.coverage.grid.box,
    )
    picture.title = "P.1812, in 3 m Höhe"
    picture.legend_title = f"{'Richtwert' if guide else '§ 9'}: ab {brief(service.required_dbuv_m, 'dBµV/m')}"
    picture.legend = [Key(*entry) for entry in reversed(classes.legend)]
    if classes.has_unknown:
        picture.legend.append(Key("unbekannt", GREY, "hatched"))


def _add_both_ways(picture: Scene, ways: BothWays | None) -> None:
    if not ways:
        picture.title = "Keine Karte: Dafür braucht es ein Einsatzgebiet und beide Leistungen"
        return
    coverage, hears, heard = ways.service.coverage, ways.reached(ways.hearing_db), ways.reached(ways.heard_db)
    one_way = "hört nur" if ways.heard_db < ways.hearing_db else "wird nur gehört"
    legend = [MapClass("kein Weg", "#ffffff"), MapClass(one_way, ORANGE), MapClass("hört und wird gehört", BLUE)]
    classes = classify(coverage, "served", ways.service.required_dbuv_m - max(ways.hearing_db, ways.heard_db), "rural")
    classes = Classes(classes.title, legend, classes.cells + (hears & heard))
    picture.overlay, picture.focus = Picture(classes.png(), "image/png", coverage.grid.box), coverage.grid.box
    picture.title = f"P.1812, in {brief(coverage.cases[0].rx_height_m, 'm')} Höhe"
    picture.legend_title, picture.legend = ways.party, [Key(*entry) for entry in reversed(legend)]
    if classes.has_unknown:
        picture.legend.append(Key("unbekannt", GREY, "hatched"))


def _add_area(picture: Scene, scenario: HeightScenario) -> None:
    """A polygon that is still being drawn is a line. The view takes in a service area that the terrain does."""
    area = scenario.service_area
    rings = [ring.round(5).tolist() for ring in area.outlines(scenario.tx.point)]
    if rings and scenario.area_reach_m <= scenario.reach_m:
        south, west, north, east = picture.focus
        picture.focus = box_holding([[south, west], [north, east], *(point for ring in rings for point in ring)])
    rings += [list(map(list, ring)) for ring in area.rings if area.kind == "polygon" and len(ring) == 2]
    for ring in rings:
        picture.shapes += [Shape(ring, "#ffffff", 4.5), Shape(ring, AREA_COLOUR, 2.5)]
    if rings:
        picture.legend.append(Key("Einsatzgebiet", AREA_COLOUR, "line"))


def bare_scene(site: Point, name: str, end: Point, terrain: Terrain) -> Scene:
    """What can be shown while an entry is wrong."""
    markers = [Marker(site, "S", f"Standort {name}", BLUE, "site"), Marker(end, "E", "Endpunkt", RED, "end")]
    focus = box_around(site, max(course(site, end).distance_m, 500))
    return Scene(terrain, focus, markers, [Shape(geodesic(site, end), "#1a1a1a", 1.5)], opacity=0.55)


def scene(survey: Survey, assessment: HeightAssessment, topic: str = "") -> Scene:
    scenario, tx, limits = survey.scenario, survey.scenario.tx, assessment.limits
    end = destination(tx.point, scenario.azimuth_deg, scenario.distance_m)
    picture = bare_scene(tx.point, tx.name, end, assessment.terrain)
    picture.markers[0] = picture.markers[0]._replace(lobe=lobe_of(pattern_of(tx)))
    path = picture.shapes.pop()
    if topic == SERVICE:
        _add_service(picture, assessment.service, guide=scenario.protected_is_guide)
    elif topic in _BOTH_WAYS:
        _add_both_ways(picture, assessment.both_ways.get(_BOTH_WAYS[topic]))
    elif topic == MARGINS:
        _add_margins(picture, limits)
    elif topic:
        _add_sectors(picture, survey, topic)
    if limits and limits.known[limits.binding_deg] and topic in (HEIGHTS, MARGINS):
        ray = around(tx.point, limits.binding_deg, np.linspace(0, 1000 * limits.range_km, 5))
        picture.shapes += [Shape(ray, "#ffffff", 4), Shape(ray, RED, 2.5, dashed=True)]
        picture.legend.append(Key(f"maßgeblich: {limits.binding_deg}°", RED, "dashed"))
    _add_area(picture, scenario)
    picture.shapes.append(path)
    return picture
