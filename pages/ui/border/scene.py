"""The border on a map, coloured by the field against the limit."""

import numpy as np

from core.border import BorderCheck
from core.border.exposure import Exposure, Piece, pieces
from core.border.findings import DBUV_M
from core.geodesy import Box, Point
from core.hcm import HcmPath
from core.terrain.hillshade import UNKNOWN_COLOUR
from core.text.numbers import brief, german

from ..charts.palette import BLUE, ORANGE, PURPLE
from ..maps.scene import Key, Marker, Scene, Shape, around, box_holding

_INK, _DARK_RED = "#333333", "#9e1b00"  # darker than the palette's red, which is too like its orange on a map
_NO_GROUND = Key("Gelände unbekannt", f"#{bytes(UNKNOWN_COLOUR).hex()}")
_LOOKS = {
    Exposure.EXCEEDED: (_DARK_RED, 5),
    Exposure.OPEN: (PURPLE, 4),
    Exposure.CLOSE: (ORANGE, 3.5),
    Exposure.KEPT: (BLUE, 2.5),
    Exposure.BOUNDED: ("#00795a", 2.5),
}


def _shape(piece: Piece) -> Shape:
    at_most = "Gelände fehlt, höchstens" if piece.exposure in (Exposure.OPEN, Exposure.BOUNDED) else "bis"
    tooltip = f"{piece.name}: {at_most} {german(piece.dbuv_m, 1, DBUV_M)}"
    return Shape(piece.points.round(4).tolist(), *_LOOKS[piece.exposure], tooltip=tooltip)


def _legend(limit_dbuv_m: float, shown: set[Exposure]) -> list[Key]:
    labels = {
        Exposure.EXCEEDED: f"über {brief(limit_dbuv_m)}: koordinieren",
        Exposure.CLOSE: f"{brief(limit_dbuv_m - 10)} bis {brief(limit_dbuv_m)}",
        Exposure.KEPT: f"unter {brief(limit_dbuv_m - 10)}",
        Exposure.OPEN: "Gelände fehlt: offen",
        Exposure.BOUNDED: f"Gelände fehlt, aber sicher unter {brief(limit_dbuv_m)}",
    }
    always = {Exposure.EXCEEDED, Exposure.CLOSE, Exposure.KEPT}
    return [Key(label, _LOOKS[exposure][0], "line") for exposure, label in labels.items() if exposure in shown | always]


def _lacks_ground(check: BorderCheck, box: Box) -> bool:
    south, west, north, east = box
    lat, lon = np.meshgrid(np.linspace(south, north, 12), np.linspace(west, east, 12))
    return bool(np.isnan(check.terrain.sample(lat.ravel(), lon.ravel())).any())


def border_scene(check: BorderCheck, path: HcmPath, label: str) -> Scene:
    """The map with one path, whose end is called `label`."""
    parts, centre = sorted(pieces(check), key=lambda piece: piece.exposure), check.station.point
    track = np.column_stack(path.place_at(np.linspace(0, path.n, 33))).round(5).tolist()
    circle = around(centre, np.arange(0.0, 361, 5), 1000 * check.radius_km) if check.radius_km else []
    rings = [list(map(list, (*ring, ring[0]))) for ring in check.outline.rings] if check.outline else [circle]
    margin = around(Point(*track[-1]), np.arange(0.0, 360, 90), max(3000, 250 * path.distance_km))
    exceeded = [point for part in parts if part.exposure is Exposure.EXCEEDED for point in part.points.tolist()]
    above = path.field_dbuv_m + check.erp_dbw > (check.limit_dbuv_m or 0)
    own_name = check.station.name or ("Mitte des Einsatzgebiets" if check.radius_km else "Standort")
    focus = box_holding([list(centre), *track, *(point for ring in rings for point in ring), *margin, *exceeded])
    return Scene(
        check.terrain,
        focus,
        [Marker(centre, "•", own_name, _INK), Marker(path.rx.place, "X", label, _DARK_RED if above else _INK)],
        [
            *map(_shape, parts),
            *(Shape(ring, _INK, 1.5, dashed=True) for ring in rings if ring),
            Shape(track, "#ffffff", 4),
            Shape(track, _INK, 2, dashed=not path.known),
        ],
        title="Feldstärke an der Staatsgrenze",
        legend_title=f"In 10 m Höhe ({DBUV_M})",
        legend=_legend(check.limit_dbuv_m or 0, {part.exposure for part in parts})
        + ([_NO_GROUND] if _lacks_ground(check, focus) else []),
    )
