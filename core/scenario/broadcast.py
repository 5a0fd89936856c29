"""Every input of Rundfunk E.R.P."""

from typing import Annotated, Self

from pydantic import model_validator

from ..errors import InputError
from .common import (
    DISTANCE,
    Area,
    Direction,
    MinField,
    Radius,
    ReceiverHeight,
    Scenario,
    Service,
)
from .fields import Choice, Flag, Number
from .models import Model, TimePercentage
from .stations import Transmitter

MAX_TRANSMITTERS = 8
MAP_STYLES = {
    "classes": "Feldstärke",
    "served": "versorgt ja/nein",
    "limits": "Land / Stadt",
    "best": "stärkster Sender",
}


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
