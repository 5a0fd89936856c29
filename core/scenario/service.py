"""Where a base station's mobiles are to work, and what they transmit."""

from dataclasses import dataclass
from typing import Annotated, Any, Self

import numpy as np
from pydantic import model_validator

from ..errors import InputError
from ..geodesy import Point, travel
from ..text.coordinates import format_point
from ..text.numbers import brief, german
from ..units import FloatArray, power_to_db
from .fields import Choice, Coordinate, Number, Spec
from .particulars import EmissionText, Mode, SelectiveCall
from .record import Record

MAX_CORNERS = 500
MAX_REACH_KM = 200
AREA_RADIUS = Number("Radius des Gebiets", "km", 0.1, MAX_REACH_KM)
_MOST_LISTED = 8
_KINDS = {"none": "nicht angegeben", "circle": "Kreis", "polygon": "Polygon"}
_AT_SITE = "Leer: der Standort."


@dataclass(frozen=True, eq=False)
class Group(Spec):
    """A record within a record, which describes itself."""

    def as_text(self, value: Any) -> str:
        return str(value.text)


class ServiceArea(Record):
    """Only the fields of the chosen `kind` count. A place within an odd number of `rings` belongs to the polygon."""

    kind: Annotated[str, Choice("Einsatzgebiet", _KINDS)] = "none"
    radius_km: Annotated[float, AREA_RADIUS] = 10
    lat: Annotated[float | None, Coordinate("Mitte, Breite", "°", -90, 90, "lat", help=_AT_SITE)] = None
    lon: Annotated[float | None, Coordinate("Mitte, Länge", "°", -180, 180, "lon", help=_AT_SITE)] = None
    rings: Annotated[tuple[tuple[tuple[float, float], ...], ...], Spec("Ecken des Gebiets")] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.kind == "circle" and (self.lat is None) != (self.lon is None):
            raise InputError("Bitte Breite und Länge angeben oder beide leeren.", "lat" if self.lat is None else "lon")
        if sum(max(1, len(ring)) for ring in self.rings) > MAX_CORNERS:
            raise InputError(f"Ein Gebiet kann höchstens {MAX_CORNERS} Ecken haben.", "rings")
        if not all(abs(lat) <= 90 and abs(lon) <= 180 for ring in self.rings for lat, lon in ring):
            raise InputError("Eine Ecke liegt nicht auf der Erde. Bitte Breite und Länge prüfen.", "rings")
        return self

    @property
    def stated(self) -> bool:
        """A polygon that is still being drawn is not."""
        return self.kind == "circle" or (self.kind == "polygon" and any(len(ring) > 2 for ring in self.rings))

    def centre(self, site: Point) -> Point:
        """The circle's centre."""
        return site if self.lat is None or self.lon is None else Point(self.lat, self.lon)

    def outlines(self, site: Point) -> list[FloatArray]:
        """Closed rings, as rows of latitude and longitude."""
        if self.kind == "circle":
            return [np.column_stack(travel(self.centre(site), np.arange(361.0) % 360, 1000 * self.radius_km))]
        return [np.array([*ring, ring[0]]) for ring in self.rings if len(ring) > 2 and self.stated]

    @property
    def text(self) -> str:
        if self.kind == "circle":
            centre = "den Standort" if self.lat is None or self.lon is None else format_point(Point(self.lat, self.lon))
            return f"Kreis mit {brief(self.radius_km, 'km')} Radius um {centre}"
        if not self.stated:
            return _KINDS["none"]
        corners = [Point(*corner) for ring in self.rings for corner in ring]
        if len(corners) <= _MOST_LISTED:
            return f"Polygon: {' – '.join(map(format_point, corners))}"
        lat, lon = (german(mean, 5, "°") for mean in np.mean(corners, axis=0))
        return f"Polygon mit {len(corners)} Ecken, im Mittel bei {lat}; {lon}"


class Mobiles(Record):
    """A class of mobiles. An empty emission, mode or selective call is the base station's."""

    power_w: Annotated[float | None, Number("Leistung mobil", "W", 1e-6, 1e4, help="Am Senderausgang.")] = None
    gain_dbd: Annotated[float, Number("Gewinn mobil", "dBd", -40, 30, help="Abzüglich Kabeldämpfung.")] = 0
    height_m: Annotated[float, Number("Höhe mobil", "m", 0, 3000, help="Der Antenne über Grund.")] = 2
    frequency_mhz: Annotated[
        float | None, Number("Frequenz mobil", "MHz", 29.7, 39_500, help="Leer: die der Station.")
    ] = None
    loss_db: Annotated[
        float, Number("Dämpfung durch Körper oder Gebäude", "dB", 0, 60, help="Zählt nur für die Versorgung.")
    ] = 0
    emission: EmissionText = ""
    mode: Mode = ""
    selective_call: SelectiveCall = ""

    @property
    def erp_dbw(self) -> float | None:
        return power_to_db(self.power_w) + self.gain_dbd if self.power_w else None

    @property
    def text(self) -> str:
        if not self.power_w:
            return "nicht angegeben"
        frequency = f", {brief(self.frequency_mhz, 'MHz', 9)}" if self.frequency_mhz else ""
        height = f"{brief(self.height_m, 'm')} über Grund"
        loss = f", {brief(self.loss_db, 'dB')} Dämpfung" if self.loss_db else ""
        return f"{brief(self.power_w, 'W')}, {brief(self.gain_dbd, 'dBd')}, {height}{frequency}{loss}"
