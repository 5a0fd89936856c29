"""The worked examples that fit a terrain."""

import math
from copy import deepcopy
from typing import Any

from ..datafiles import read_toml
from ..geodesy import Point, destination
from ..network.editing import written_out
from ..scenario import Scenario
from ..scenario.application import ENDS, Application
from ..terrain import Terrain, profiles
from .saved import RECORDS


def _sites(example: dict[str, Any]) -> list[dict[str, Any]]:
    return (
        example.get("transmitters")
        or example.get("named_sites")
        or [example[end] for end in ("tx", "rx") if end in example]
    )


def _covered(example: dict[str, Any], terrain: Terrain) -> bool:
    points = (Point(site["lat"], site["lon"]) for site in _sites(example))
    return not any(math.isnan(profiles.model_height_m(terrain, point)) for point in points)


def _moved(example: dict[str, Any], centre: Point) -> dict[str, Any]:
    """The example moved to the centre of a terrain that holds none of the examples' places."""
    for index, site in enumerate(_sites(example)):
        point = destination(centre, 60, 3000 * index)
        site.update(name="", lat=round(point.lat, 5), lon=round(point.lon, 5))
    return example | {"title": "Mitte des Geländes"}


def examples(page: str, terrain: Terrain) -> dict[str, Scenario]:
    """By title; the first opens the page."""
    entries = deepcopy(read_toml("examples.toml")[page])
    chosen = [entry for entry in entries if entry["terrain"] == ("austria" if terrain.info.real else "practice")]
    covered = [entry for entry in chosen if _covered(entry, terrain)]
    if terrain.centre and not covered:
        covered = [_moved(chosen[0], terrain.centre)]
    if terrain.info.kind == "copernicus":  # the others can be fetched
        covered += [entry for entry in chosen if not any(_sites(entry) == _sites(other) for other in covered)]
    home = {name: _sites(covered[0])[0][name] for name in ("name", "lat", "lon")}
    for entry in entries:
        if entry["terrain"] == "any":
            _sites(entry)[0].update(home)
            covered.append(entry)
    return {
        entry["title"]: RECORDS[page].model_validate({k: v for k, v in entry.items() if k not in ("title", "terrain")})
        for entry in covered
    }


def application_examples(terrain: Terrain) -> dict[str, Application]:
    """By title: those whose sites the terrain holds, or can fetch."""
    found, listed = {}, read_toml("applications.toml")
    for entry in deepcopy(listed["austria" if terrain.info.real else "practice"]):
        title, sites = entry.pop("title"), {site["name"]: site for site in entry["named_sites"]}
        if terrain.info.kind == "copernicus" or _covered(entry, terrain):
            for member in entry["members"]:
                scenario = member.get("base") or member["link"]
                scenario["application"] |= listed["usual"]
                for end, name in zip(ENDS, member["sites"], strict=False):
                    scenario[end] |= {axis: sites[name][axis] for axis in ("lat", "lon")}
            found[title] = written_out(Application.model_validate(entry))
    return found
