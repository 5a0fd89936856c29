"""GeoJSON, for users' sites, lines and areas, and for the border."""

import json
import re
from typing import Any

from ..errors import InputError
from .numbers import tidy
from .shapes import Geodata, name_in


def read_geojson(text: str, data: Geodata) -> None:
    """Adds the shapes of a GeoJSON text to `data`."""
    try:
        root = json.loads(text)
        if root.get("crs") and not re.search(r"CRS:?84|\b(4326|4258|4979)\b", crs := json.dumps(root["crs"])):
            if not (code := re.search(r"EPSG\D+(?:[\d.]+[:/])?(\d{4,5})\b", crs)):
                raise InputError("Das Koordinatensystem der Datei ist unbekannt. Bitte in WGS84 exportieren.")
            data.epsg = int(code[1])
        data.credit = "; ".join(str(root[key])[:300] for key in ("attribution", "licence") if root.get(key))
        _add_object(root, {}, data)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"Zeile {error.lineno}: Die Datei ist kein vollständiges GeoJSON.") from None
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError):
        raise InputError("Die Datei ist JSON, aber nicht wie GeoJSON aufgebaut.") from None


def _add_object(item: Any, properties: dict[str, str], data: Geodata) -> None:
    kind = item["type"]
    if kind in ("FeatureCollection", "GeometryCollection"):
        for member in item["features" if kind == "FeatureCollection" else "geometries"]:
            _add_object(member, properties, data)
    elif kind == "Feature":
        stated = (item.get("properties") or {}).items()
        properties = {key: tidy(str(value)[:200]) for key, value in stated if isinstance(value, str | int | float)}
        if item.get("geometry") and item["geometry"].get("coordinates") != []:
            _add_object(item["geometry"], properties, data)
        else:
            data.warnings.append("Objekte ohne Koordinaten sind übergangen.")
    else:
        name = name_in(properties)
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
