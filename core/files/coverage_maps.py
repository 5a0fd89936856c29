"""A coverage as GeoTIFF, KMZ and GeoJSON, each with its model, inputs and terrain credit."""

import html
import io
import json
import zipfile
from typing import TYPE_CHECKING, Any
from xml.etree import ElementTree

import numpy as np
from affine import Affine
from rasterio import features
from rasterio.io import MemoryFile

from ..coverage.field import Coverage
from ..geodesy import MapGrid
from ..propagation import MODELS
from ..scenario import CoverageCase
from ..scenario.describe import describe
from ..scenario.p1812 import P1812Options
from ..terrain import TerrainInfo

if TYPE_CHECKING:  # the command needs no imaging library
    from ..coverage.classes import Classes


def _transform(grid: MapGrid) -> Affine:
    return Affine(grid.cell_m, 0, grid.left * grid.cell_m, 0, -grid.cell_m, grid.top * grid.cell_m)


def _unused(case: CoverageCase) -> set[str]:
    return {"gain_dbd", "cover_file", *(() if case.model == "p1812" else P1812Options.model_fields)}


def _inputs(case: CoverageCase) -> dict[str, Any]:
    values = case.model_dump(mode="json", exclude={"gain_unit", *_unused(case)}, warnings=False)
    return values | {"pattern_file": case.pattern_file.name if case.pattern_file else None}


def _metadata(coverage: Coverage, terrain: TerrainInfo) -> dict[str, Any]:
    return {
        "software": dict(terrain.about())["Programm"],
        "model": ", ".join(dict.fromkeys(case.model for case in coverage.cases)),
        "inputs": [_inputs(case) for case in coverage.cases],
        "terrain": terrain.name,
        "terrain_identity": terrain.identity,
        "terrain_credit": terrain.credit,
        **({"cover": [cover._asdict() for cover in coverage.covers]} if coverage.covers else {}),
        "warnings": list(coverage.warnings),
    }


def geotiff(coverage: Coverage, terrain: TerrainInfo, usable_dbuv_m: np.ndarray | None = None) -> bytes:
    """float32 dBµV/m in EPSG:3857, NaN where unknown or beyond the radius. The usable field is a second band."""
    bands = {"Feldstärke": coverage.field_dbuv_m}
    if usable_dbuv_m is not None:
        bands["Nutzbare Feldstärke"] = usable_dbuv_m
    grid, credit = coverage.grid, "; ".join([terrain.credit, *(cover.credit for cover in coverage.covers)])
    layout = {"driver": "GTiff", "tiled": True, "compress": "deflate", "predictor": 3, "zlevel": 1, "num_threads": "2"}
    shape = {"width": grid.cols, "height": grid.rows, "count": len(bands), "dtype": "float32", "nodata": np.nan}
    with MemoryFile() as memory:
        with memory.open(**layout, **shape, crs="EPSG:3857", transform=_transform(grid)) as dataset:
            for number, (name, values) in enumerate(bands.items(), start=1):
                dataset.write(values, number)
                dataset.set_band_description(number, name)
                dataset.set_band_unit(number, "dBµV/m")
            tags = {
                key: value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
                for key, value in _metadata(coverage, terrain).items()
            }
            dataset.update_tags(TIFFTAG_COPYRIGHT=credit, **tags)
        return bytes(memory.read())


def _element(parent: ElementTree.Element, tag: str, **children: object) -> ElementTree.Element:
    element = ElementTree.SubElement(parent, tag)
    for name, value in children.items():
        ElementTree.SubElement(element, name).text = str(value)
    return element


def _html_lines(pairs: list[tuple[str, str]]) -> str:
    return "<br>".join(f"{html.escape(label)}: {html.escape(text)}" for label, text in pairs)


def kmz(coverage: Coverage, classes: "Classes", terrain: TerrainInfo) -> bytes:
    """A ground overlay. Google Earth spaces an image's rows evenly in latitude, so they are picked anew."""
    box, rows = coverage.grid.box, coverage.grid.rows
    lat = box.north - (np.arange(rows) + 0.5) / rows * (box.north - box.south)
    models = [
        (f"Modell {MODELS[name].label}", MODELS[name].note) for name in dict.fromkeys(c.model for c in coverage.cases)
    ]
    legend = "".join(
        f'<br><span style="background:{entry.colour}">&nbsp;&nbsp;&nbsp;</span> {html.escape(entry.label)}'
        for entry in classes.legend
    )
    notes = [*models, *terrain.about(), *(("Hinweis", warning) for warning in coverage.warnings)]
    root = ElementTree.Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = _element(
        root,
        "Document",
        name="Versorgungskarte" if terrain.real else f"Versorgungskarte, {terrain.name}",
        description=f"{_html_lines(notes)}<br><br>{html.escape(classes.title)}{legend}<br>schraffiert: unbekannt",
    )
    overlay = _element(document, "GroundOverlay", name=classes.title, color="b4ffffff")
    _element(overlay, "Icon", href="coverage.png")
    _element(overlay, "LatLonBox", north=box.north, south=box.south, east=box.east, west=box.west)
    for name, case in zip(coverage.names, coverage.cases, strict=True):
        inputs = describe(case, skip=_unused(case))
        mark = _element(document, "Placemark", name=name, description=_html_lines(inputs))
        # Without this, Google Earth would put the name into the balloon as HTML.
        _element(_element(mark, "Style"), "BalloonStyle", text="$[description]")
        _element(mark, "Point", coordinates=f"{case.lon},{case.lat}")
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", ElementTree.tostring(root, "utf-8", xml_declaration=True))
        archive.writestr("coverage.png", classes.png(coverage.grid.cell_at(lat, box.west)[0].clip(0, rows - 1)))
    return file.getvalue()


def _areas(cells: np.ndarray, grid: MapGrid) -> dict[str, Any]:
    """The outline of the true cells, exact to the cell."""
    lat, lon = (
        v.round(5).tolist() for v in grid.position(np.arange(grid.rows + 1) - 0.5, np.arange(grid.cols + 1) - 0.5)
    )
    polygons = [
        [[(lon[int(col)], lat[int(row)]) for col, row in ring] for ring in shape["coordinates"]]
        for shape, _ in features.shapes(cells.view(np.uint8), mask=cells)
    ]
    return {"type": "MultiPolygon", "coordinates": polygons}


def geojson(
    coverage: Coverage, levels_dbuv_m: list[float], terrain: TerrainInfo, kinds: dict[str, np.ndarray] | None = None
) -> bytes:
    """GeoJSON with the area that reaches each level, then the unknown area, that of other `kinds`, and the sites."""
    shapes: list[tuple[dict[str, Any], dict[str, Any]]] = [
        ({"kind": "contour", "field_dbuv_m": level}, _areas(coverage.field_dbuv_m >= level, coverage.grid))
        for level in levels_dbuv_m
    ]
    kinds = {"unknown": coverage.unknown} | (kinds or {})
    shapes += [({"kind": kind}, _areas(cells, coverage.grid)) for kind, cells in kinds.items()]
    shapes += [
        ({"kind": "site", "name": name}, {"type": "Point", "coordinates": [case.lon, case.lat]})
        for name, case in zip(coverage.names, coverage.cases, strict=True)
    ]
    metadata = _metadata(coverage, terrain)
    shared = {key: metadata[key] for key in ("model", "terrain", "terrain_credit")}
    collection = {
        "type": "FeatureCollection",
        "funkplaner": metadata,
        "features": [
            {"type": "Feature", "properties": properties | shared, "geometry": geometry}
            for properties, geometry in shapes
            if geometry["coordinates"]
        ],
    }
    return json.dumps(collection, ensure_ascii=False, separators=(",", ":")).encode()
