"""Every input of Wirksame Höhe."""

from typing import Annotated, ClassVar, Self

from pydantic import model_validator

from ..errors import InputError
from ..methods import bfv
from .application import UNSTATED_APPLICATION, Application
from .common import (
    DISTANCE,
    Direction,
    Frequency,
    PaperProfile,
    Priority,
    Scenario,
)
from .fields import Choice, Flag, Spec
from .stations import POWER, Station


class HeightScenario(Scenario):
    page = "height"
    added_in_2: ClassVar[dict[str, object]] = {"application": UNSTATED_APPLICATION}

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
    application: Application = Application()

    @model_validator(mode="after")
    def _check_distance(self) -> Self:
        if self.distance_km is None and bfv.nominal_range_km(self.frequency_mhz) is None:
            raise InputError("Für diese Frequenz nennt § 11 keine Nennreichweite. Bitte angeben.", "distance_km")
        return self

    @property
    def distance_m(self) -> float:
        return round(1000 * (self.distance_km or bfv.nominal_range_km(self.frequency_mhz) or 0), 6)
