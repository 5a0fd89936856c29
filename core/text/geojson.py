"""GeoJSON, for users' sites, lines and areas, and for the border."""

import json
import re
from typing import Any

from ..errors import InputError
from .numbers import tidy
from .shapes import NO_COORDINATES, Geodata
from .site_names import name_in

_MISSHAPEN = AttributeError, KeyError, TypeError


def read_geojson(text: str, data: Geodata) -> None:
    """Adds the shapes of a GeoJSON text to `data`."""
    try:
        root = json.loads(text)
        if root.get("crs") and not re.search(r"CRS:?84|\b(4326|4258|4979)\b", crs := json.dumps(root["crs"])):
            if not (code := re.search(r"EPSG\D+(?:[\d.]+[:/])?(\d{4,5})\b", crs)):
                raise InputError("Das Koordinatensystem der Datei ist unbekannt. Bitte in WGS84 exportieren.")
            data.epsg = int(code[1])
        data.credit = "; ".join(str(root[key])[:300] for key in ("attribution", "licence") if root.get(key))
        _add_object(root, data)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"Zeile {error.lineno}: Die Datei ist kein vollständiges GeoJSON.") from None
    except (*_MISSHAPEN, ValueError, RecursionError):
        raise InputError("Die Datei ist JSON, aber nicht wie GeoJSON aufgebaut.") from None


def _add_object(item: Any, data: Geodata) -> None:
    if item["type"] == "FeatureCollection":
        for member in item["features"]:
            _add_feature(member, data)
    else:
        _add_feature(item, data)


def _add_feature(item: Any, data: Geodata) -> None:
    """A misshapen one costs only itself."""
    data.object_count += 1
    properties: dict[str, str] = {}
    try:
        stated = item.get("properties") or {}
        if isinstance(tags := stated.get("tags"), dict):  # as exports of OpenStreetMap nest them
            stated = tags | stated
        properties = {key: tidy(str(each)[:200]) for key, each in stated.items() if isinstance(each, str | int | float)}
        if "features" in item:
            _add_object(item, data)
        else:
            _add_geometry(item.get("geometry", item), properties, data)
    except _MISSHAPEN:
        data.skip(name_in(properties), "Es ist nicht wie GeoJSON aufgebaut.")


def _add_geometry(item: Any, properties: dict[str, str], data: Geodata) -> None:
    name = name_in(properties)
    if not item or not (item.get("coordinates") or item.get("geometries")):
        data.skip(name, NO_COORDINATES)
    elif (kind := item["type"]) == "GeometryCollection":
        for member in item["geometries"]:
            _add_geometry(member, properties, data)
    else:
        for part in item["coordinates"] if kind.startswith("Multi") else [item["coordinates"]]:
            match kind.removeprefix("Multi"):
                case "Point":
                    data.add_points(name, [part], properties)
                case "LineString":
                    data.add_line(name, part, properties)
                case "Polygon":
                    data.add_polygon(name, part, properties)
                case _:
                    raise KeyError(kind)
