"""Every input of Rundfunk E.R.P."""

from typing import Annotated, Self

from pydantic import model_validator

from ..errors import InputError
from ..methods.kathrein import AREAS, is_guide
from .common import DISTANCE, Direction, MinField, Radius, ReceiverHeight, Scenario, Service
from .fields import Choice, Flag, Number, Spec, Text
from .models import Model
from .p1812 import POLARISATIONS, P1812Options, P1812Time, check_model_limits
from .stations import CurveFrequency, Site, Transmitter

MAX_TRANSMITTERS = 8
MAX_TYPED_INTERFERERS = 12
BY_PLACE = "auto"
DEFAULT_MODEL = "p1812"
MAP_STYLES = {
    "classes": "Feldstärke",
    "served": "versorgt ja/nein",
    "limits": "Land / Stadt",
    "best": "stärkster Sender",
}
_AREA = Choice(
    "Gebiet",
    {BY_PLACE: "je nach Ort"} | {key: area["label"] for key, area in AREAS.items()},
    help="Je nach Ort: In einer gelisteten Stadt gilt ihr Aufschlag, sonst Land. Ein gewähltes Gebiet gilt überall.",
)
TRANSMITTER_LISTS = {
    "server": "die des Servers",
    "upload": "eine hochgeladene",
    "practice": "die Übungsliste (erfunden)",
    "none": "keine",
}


class TypedInterferer(Site):
    """Somebody else's transmitter, with a round antenna."""

    frequency_mhz: CurveFrequency
    erp_w: Annotated[float, Number("E.R.P.", "W", 1e-6, 1e7)]
    polarisation: Annotated[str, Choice("Polarisation", POLARISATIONS)] = "horizontal"


class BroadcastScenario(P1812Options, Scenario):
    """The receiving point lies at `distance_km` and `direction_deg` from the first transmitter."""

    page = "broadcast"

    transmitters: tuple[Transmitter, ...]
    service: Service
    area: Annotated[str, _AREA] = BY_PLACE
    min_field_dbuv_m: MinField = None
    distance_km: Annotated[float, DISTANCE]
    direction_deg: Direction = 0
    rx_height_m: ReceiverHeight = 10
    use_terrain: Annotated[
        bool,
        Flag(
            "Wirksame Höhe aus dem Gelände",
            help="Sonst geht die Höhe über Grund in Kathreins Tabelle ein, und das Modell Tabelle rechnet eben.",
        ),
    ] = True
    model: Model = DEFAULT_MODEL
    radius_km: Radius = 50
    time_pct: P1812Time = 50
    goal_places: Annotated[str, Text("Zu versorgende Orte", 4000)] = ""
    """Names from the list of places, with semicolons between them."""
    goal_pct: Annotated[
        float | None, Number("Zu versorgende Einwohner", "%", 1, 100, help="Anteil der Einwohner im Umkreis.")
    ] = None
    synchronised: Annotated[
        bool, Flag("Eigene Sender synchronisiert", help="Sonst stören sie einander bis 400 kHz Abstand.")
    ] = False
    transmitter_list: Annotated[str, Choice("Senderliste", TRANSMITTER_LISTS)] = "server"
    """Where the operator names none, the server's is no list."""
    interferers: Annotated[tuple[TypedInterferer, ...], Spec("Störer")] = ()
    kathrein_first: Annotated[
        bool, Flag("Kathreins Wert zuerst zeigen", help="Das Urteil folgt trotzdem dem gewählten Modell.")
    ] = False
    map_style: Annotated[str, Choice("Darstellung", MAP_STYLES)] = "classes"
    opacity_pct: Annotated[int, Number("Deckkraft", "%", 0, 100)] = 65

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not 1 <= len(self.transmitters) <= MAX_TRANSMITTERS:
            raise InputError(f"Möglich sind 1 bis {MAX_TRANSMITTERS} Sender.", "transmitters")
        if len(self.interferers) > MAX_TYPED_INTERFERERS:
            raise InputError(
                f"Eintragen lassen sich {MAX_TYPED_INTERFERERS} Störer; mehr gehen als Liste.", "interferers"
            )
        # Every model takes any transmitter's frequency, so only the time percentage can fail.
        check_model_limits(self.model, self.transmitters[0].frequency_mhz, self.time_pct)
        return self

    @property
    def sites(self) -> tuple[Transmitter, ...]:
        return self.transmitters

    @property
    def shown_style(self) -> str:
        """A service without surcharges has no limits for town and country."""
        return "served" if self.map_style == "limits" and is_guide(self.service) else self.map_style

    def transmitter_name(self, index: int) -> str:
        return self.transmitters[index].name or f"Sender {index + 1}"


def names_in(text: str) -> list[str]:
    return list(dict.fromkeys(filter(None, map(str.strip, text.split(";")))))
