"""Every input of Punkt-zu-Punkt."""

from typing import Annotated, ClassVar, Self

from pydantic import model_validator

from ..errors import InputError
from ..geodesy import course
from ..text.numbers import german
from .application import UNSTATED_APPLICATION, Application
from .common import (
    MAX_PATH_M,
    Frequency,
    PaperProfile,
    Priority,
    Scenario,
)
from .fields import Choice, Number, Spec
from .stations import POWER, Station

TANGENT_READINGS = {"obstacles": "Hindernisse", "profile": "ganzes Profil", "deepest": "tiefster Eingriff"}


class LinkScenario(Scenario):
    page = "link"
    added_in_2: ClassVar[dict[str, object]] = {"application": UNSTATED_APPLICATION}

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
    application: Application = Application()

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
