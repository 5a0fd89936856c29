"""One record for each page, with every input of its calculation."""

from itertools import pairwise
from typing import Annotated, ClassVar, Self

from pydantic import model_validator

from ..datafiles import read_toml
from ..errors import InputError
from ..geodesy import course
from ..methods import bfv
from ..text.numbers import german
from .fields import Choice, Flag, Number, Spec, Text
from .record import Record
from .stations import ALTITUDE, POWER, Station, Transmitter

MAX_PATH_M = 1_000_000
MAX_TRANSMITTERS = 8
MAX_PROFILE_POINTS = 2000
TANGENT_READINGS = {"obstacles": "Hindernisse", "profile": "ganzes Profil", "deepest": "tiefster Eingriff"}
MODEL_LABELS = {"table": "Tabelle", "diffraction": "Beugung", "curves": "Kurven"}
"""The one list of propagation models. Each name, as stored and typed, is a module in core/propagation."""
MAP_STYLES = {
    "classes": "Feldstärke",
    "served": "versorgt ja/nein",
    "limits": "Land / Stadt",
    "best": "stärkster Sender",
}


def _labels(table: str) -> dict[str, str]:
    return {key: entry["label"] for key, entry in read_toml("kathrein.toml")[table].items()}


DISTANCE = Number("Entfernung", "km", 0.01, MAX_PATH_M / 1000)
Frequency = Annotated[float, Number("Frequenz", "MHz", 29.7, 39_500)]
Direction = Annotated[float, Number("Richtung", "°", 0, 360, help="Von Nord im Uhrzeigersinn.")]
Priority = Annotated[bool, Flag("Vorrang", help="Netz für öffentliche Zwecke oder zum Schutz menschlichen Lebens.")]
Service = Annotated[str, Choice("Dienst", _labels("services"))]
Area = Annotated[str, Choice("Gebiet", _labels("areas"))]
MinField = Annotated[float | None, Number("Mindestfeldstärke", "dBµV/m", -20, 140, help="Leer: Wert des Dienstes.")]
ReceiverHeight = Annotated[float, Number("Empfangshöhe über Grund", "m", 1, 1000)]
Model = Annotated[str, Choice("Modell", MODEL_LABELS)]
Radius = Annotated[float, Number("Radius", "km", 1, 200)]
TimePercentage = Annotated[int, Choice("Zeitwahrscheinlichkeit", {50: "50 %", 10: "10 %", 1: "1 %"})]


class PaperProfile(Record):
    """Ground heights along one path, read from a map."""

    distances_m: tuple[float, ...]
    heights_m: tuple[Annotated[float, ALTITUDE], ...]

    @model_validator(mode="after")
    def _check(self) -> Self:
        distances = self.distances_m
        if not 2 <= len(distances) == len(self.heights_m) <= MAX_PROFILE_POINTS:
            raise InputError(f"Ein Profil braucht 2 bis {MAX_PROFILE_POINTS} Punkte aus Entfernung und Seehöhe.")
        if distances[0] != 0 or any(a >= b for a, b in pairwise(distances)):
            raise InputError("Die Entfernungen müssen bei 0 beginnen und steigen.")
        if not 10 <= distances[-1] <= MAX_PATH_M:
            raise InputError("Ein Profil muss zwischen 10 m und 1000 km lang sein.")
        return self


class Scenario(Record):
    page: ClassVar[str]

    applicant: Annotated[str, Text("Antragsteller")] = ""
    file_number: Annotated[str, Text("Geschäftszahl")] = ""


class LinkScenario(Scenario):
    page = "link"

    tx: Station
    rx: Station
    frequency_mhz: Frequency
    power_w: Annotated[float | None, POWER] = None
    priority: Priority = False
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

    @model_validator(mode="after")
    def _check_path(self) -> Self:
        distance_m = course(self.tx.point, self.rx.point).distance_m
        if distance_m < 1:
            raise InputError("Sender und Empfänger stehen am selben Ort.", "rx.lat")
        if distance_m > MAX_PATH_M:
            length = german(distance_m / 1000, 0, "km")
            raise InputError(
                f"Die Strecke wäre {length} lang; möglich sind 1000 km. Bitte Koordinaten prüfen.", "rx.lat"
            )
        return self


class BroadcastScenario(Scenario):
    """The receiving point lies at `distance_km` and `direction_deg` from the first transmitter."""

    page = "broadcast"

    transmitters: tuple[Transmitter, ...]
    service: Service
    area: Area = "rural"
    min_field_dbuv_m: MinField = None
    distance_km: Annotated[float, DISTANCE]
    direction_deg: Direction = 0
    rx_height_m: ReceiverHeight = 10
    use_terrain: Annotated[
        bool,
        Flag("Wirksame Höhe aus dem Gelände", help="Sonst geht die Höhe über Grund in Kathreins Tabelle ein."),
    ] = True
    model: Model = "diffraction"
    radius_km: Radius = 50
    time_pct: TimePercentage = 50
    map_style: Annotated[str, Choice("Darstellung", MAP_STYLES)] = "classes"
    opacity_pct: Annotated[int, Number("Deckkraft", "%", 0, 100)] = 65

    @model_validator(mode="after")
    def _check_count(self) -> Self:
        if not 1 <= len(self.transmitters) <= MAX_TRANSMITTERS:
            raise InputError(f"Möglich sind 1 bis {MAX_TRANSMITTERS} Sender.", "transmitters")
        return self

    def transmitter_name(self, index: int) -> str:
        return self.transmitters[index].name or f"Sender {index + 1}"


class HeightScenario(Scenario):
    page = "height"

    tx: Station
    frequency_mhz: Frequency
    direction_deg: Direction
    distance_km: Annotated[float | None, DISTANCE] = None
    power_w: Annotated[float | None, POWER] = None
    digital: Annotated[bool, Flag("Digital")] = False
    priority: Priority = False
    continuous: Annotated[
        bool, Flag("Dauerträger", help="Die Störweite gilt dann für 1 % statt 10 % der Zeit, wie bei HCM.")
    ] = False
    step_deg: Annotated[int, Choice("Richtungen alle", {step: f"{step}°" for step in (1, 2, 5, 10, 15, 30)})] = 10
    paper_profile: Annotated[PaperProfile | None, Spec("Eigenes Profil")] = None

    @model_validator(mode="after")
    def _check_distance(self) -> Self:
        if self.distance_km is None and bfv.nominal_range_km(self.frequency_mhz) is None:
            raise InputError("Für diese Frequenz nennt § 11 keine Nennreichweite. Bitte angeben.", "distance_km")
        return self

    @property
    def distance_m(self) -> float:
        return round(1000 * (self.distance_km or bfv.nominal_range_km(self.frequency_mhz) or 0), 6)
