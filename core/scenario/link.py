"""Every input of Punkt-zu-Punkt."""

import math
from typing import Annotated, Self

from pydantic import model_validator

from ..errors import InputError
from ..geodesy import Point, course, destination
from ..text.numbers import german
from .common import (
    MAX_PATH_M,
    Frequency,
    PaperProfile,
    Priority,
    Scenario,
)
from .fields import Choice, Coordinate, Flag, Number, Spec, Text
from .particulars import Particulars
from .record import Record, spec_at
from .stations import ALTITUDE, POWER, FeederLoss, Gain, Station

TANGENT_READINGS = {"obstacles": "Hindernisse", "profile": "ganzes Profil", "deepest": "tiefster Eingriff"}


class Relay(Record):
    """A station between the ends, with an antenna aimed at each. Without coordinates the link is direct."""

    name: Annotated[str, Text("Name")] = ""
    lat: Annotated[float | None, Coordinate("Breite", "°", -90, 90, "lat")] = None
    lon: Annotated[float | None, Coordinate("Länge", "°", -180, 180, "lon")] = None
    height_m: Annotated[float, Number("Relaishöhe über Grund", "m", 0, 3000, aliases=("Relaishöhe",))] = 15
    ground_m: Annotated[float | None, ALTITUDE] = None
    gain_dbd: Gain = 0
    beamwidth_h_deg: Annotated[
        float | None, Number("Halbwertsbreite", "°", 2, 360, help="Horizontal. Leer: Rundstrahler.")
    ] = None
    loss_db: FeederLoss = 0
    power_w: Annotated[float | None, POWER] = None
    search_km: Annotated[
        float, Number("Suchabstand", "km", 0.1, 50, help="So weit von der geraden Strecke darf das Relais stehen.")
    ] = 10

    @model_validator(mode="after")
    def _check_place(self) -> Self:
        if (self.lat is None) != (self.lon is None):
            raise InputError("Das Relais braucht Breite und Länge.", "lat" if self.lat is None else "lon")
        return self

    @property
    def point(self) -> Point | None:
        return None if self.lat is None or self.lon is None else Point(self.lat, self.lon)

    def station_at(self, point: Point) -> Station:
        width_deg = self.beamwidth_h_deg
        beam = (
            {"kind": "beam", "beamwidth_h_deg": width_deg, "beamwidth_v_deg": min(width_deg, 180)} if width_deg else {}
        )
        stated = {name: getattr(self, name) for name in ("name", "height_m", "ground_m", "gain_dbd", "loss_db")}
        return Station.model_validate(stated | beam | point._asdict())


class _RelaySpec(Spec):
    def as_text(self, value: Relay) -> str:
        stated = ((spec_at(Relay, name), entry) for name, entry in value if entry not in (None, ""))
        return "; ".join(f"{spec.label} {spec.as_text(entry)}" for spec, entry in stated) if value.point else "keines"


def _check_distance(start: Point, end: Point, both: str, field: str) -> None:
    distance_m = course(start, end).distance_m
    if distance_m < 1:
        raise InputError(f"{both} stehen am selben Ort.", field)
    if distance_m > MAX_PATH_M:
        length = german(distance_m / 1000, 0, "km")
        raise InputError(f"Die Strecke wäre {length} lang; möglich sind 1000 km. Bitte Koordinaten prüfen.", field)


class LinkScenario(Scenario):
    page = "link"

    tx: Station
    rx: Station
    frequency_mhz: Frequency
    return_frequency_mhz: Annotated[
        float | None, Number("Frequenz der Gegenrichtung", "MHz", 29.7, 39_500, help="Leer: dieselbe.")
    ] = None
    power_w: Annotated[float | None, POWER] = None
    priority: Priority = False
    continuous: Annotated[
        bool, Flag("Dauerträger", help="An der Staatsgrenze (§ 8) gilt dann das Feld für 1 % statt 10 % der Zeit.")
    ] = False
    attenuator_db: Annotated[float, Number("Dämpfungsglied", "dB", 0, 100, help="In der Empfängerzuleitung.")] = 0
    tangents: Annotated[
        str,
        Choice("Tangenten", TANGENT_READINGS, help="Zählt nur bei Sichtverbindung mit nicht freier Fresnelzone."),
    ] = "obstacles"
    measured_loss_db: Annotated[
        float | None, Number("Gemessene Systemdämpfung", "dB", 0, 300, help="Ersetzt die Rechnung (Anlage 2, 4.2).")
    ] = None
    receive_level_dbm: Annotated[
        float, Number("Empfangspegel", "dBm", -180, 30, help="§ 14 BFV plant mit −107 dBm.")
    ] = -107
    fade_margin_db: Annotated[float, Number("Schwundreserve", "dB", 0, 100)] = 20
    paper_profile: Annotated[PaperProfile | None, Spec("Eigenes Profil")] = None
    relay: Annotated[Relay, _RelaySpec("Relais")] = Relay()
    application: Particulars = Particulars()

    @model_validator(mode="after")
    def _check_path(self) -> Self:
        _check_distance(self.tx.point, self.rx.point, "Sender und Empfänger", "rx.lat")
        if relay := self.relay.point:
            _check_distance(self.tx.point, relay, "Sender und Relais", "relay.lat")
            _check_distance(self.rx.point, relay, "Relais und Empfänger", "relay.lat")
        if self.return_frequency_mhz and not 0.8 <= self.return_frequency_mhz / self.frequency_mhz <= 1.25:
            raise InputError("Beide Frequenzen einer Strecke müssen im selben Bereich liegen.", "return_frequency_mhz")
        return self

    @property
    def sites(self) -> tuple[Station, Station]:
        return self.tx, self.rx

    def _search_extent(self) -> list[tuple[Point, Point | float]]:
        path, width_m = course(self.tx.point, self.rx.point), 1000 * self.relay.search_km
        count = min(30, math.ceil(path.distance_m / width_m))
        along_m = (path.distance_m * step / count for step in range(count + 1))
        return [(destination(self.tx.point, path.azimuth_deg, x_m), width_m) for x_m in along_m]

    def terrain_extent(self) -> list[tuple[Point, Point | float]]:
        """The paths and circles that a relay needs beside the direct path."""
        relay = self.relay.point
        return [(self.tx.point, relay), (relay, self.rx.point), *self._search_extent()] if relay else []


class RelayCase(LinkScenario):
    """A link for which a relay is to be found."""

    def terrain_extent(self) -> list[tuple[Point, Point | float]]:
        return self._search_extent()
