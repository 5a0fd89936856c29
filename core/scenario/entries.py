"""A station among others: as a row of a list, and as the figures that interference depends on."""

import re
from dataclasses import dataclass
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import model_validator

from ..errors import InputError
from ..geodesy import Point
from ..text.emissions import checked_bandwidth_hz
from .cases import Erp
from .fields import Choice, Flag, Number, Text, folded
from .hcm import HcmTransmitter
from .record import Record
from .service import AREA_RADIUS
from .stations import POWER, Antenna, Station

NO_RECEIVER = "none"
HORIZONTAL, VERTICAL, MIXED = "horizontal", "vertical", "mixed"


class Entry(NamedTuple):
    """A frequency of None is not used. `antenna` is None where it is round, and `emission` empty where it is unknown.

    With `radius_km` it stands for mobiles in that circle, with `service_radius_km` for a base station and its mobiles.
    """

    point: Point
    height_m: float
    frequency_mhz: float | None
    rx_frequency_mhz: float | None
    emission: str
    erp_w: float | None
    name: str = ""
    network: str = ""
    ground_m: float | None = None
    gain_dbd: float = 0
    antenna: Antenna | None = None
    polarisation: str = ""
    continuous: bool = False
    shared: bool = False
    busy_minutes: float | None = None
    radius_km: float = 0
    service_radius_km: float = 0
    mobile_erp_w: float | None = None
    status: str = ""
    row: int = 0
    """The line of its list, or the number of its record."""
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class _ReceiveFrequency(Number):
    def check(self, value: Any) -> Any:
        return value if value == NO_RECEIVER else super().check(value)

    def parse(self, text: str, decimal_mark: str | None = None, unit: str = "") -> Any:
        return NO_RECEIVER if folded(text) in (NO_RECEIVER, "keine") else super().parse(text, decimal_mark, unit)


@dataclass(frozen=True, eq=False)
class _AnyPolarisation(Choice):
    def parse(self, text: str, decimal_mark: str | None = None) -> str:
        """Whatever is not plainly one of the two planes earns no discrimination."""
        word = folded(text)
        if re.fullmatch("h|hor|horiz|horizontal", word):
            return HORIZONTAL
        return VERTICAL if re.fullmatch("v|ver|vert|verti[ck]al", word) else MIXED


@dataclass(frozen=True, eq=False)
class _Occupancy(Flag):
    def parse(self, text: str, decimal_mark: str | None = None) -> bool:
        word = folded(text)
        if word.startswith(("gemeinsch", "shared", "exklusiv", "exclusiv")):
            return not word.startswith("ex")
        return super().parse(text)


@dataclass(frozen=True, eq=False)
class _Designation(Text):
    def check(self, value: str) -> str:
        checked_bandwidth_hz(value)
        return super().check(value)


Designation = Annotated[str, _Designation("Aussendung")]
ListedFrequency = Annotated[float | None, Number("Sendefrequenz", "MHz", 3, 39_500)]
ListedPolarisation = Annotated[
    str, _AnyPolarisation("Polarisation", {"": "", HORIZONTAL: "horizontal", VERTICAL: "vertikal", MIXED: "gemischt"})
]


class EntryRow(Station):
    """The columns of an entry. A register's rows may lack what an applicant's must state."""

    network: Annotated[str, Text("Netz")] = ""
    frequency_mhz: ListedFrequency = None
    rx_frequency_mhz: Annotated[
        float | Literal["none"] | None, _ReceiveFrequency("Empfangsfrequenz", "MHz", 3, 39_500)
    ] = None
    emission: Annotated[str, Text("Aussendung")] = ""
    erp_w: Annotated[float | None, Number("E.R.P.", "W", 1e-20, 1e14)] = None
    power_w: Annotated[float | None, POWER] = None
    polarisation: ListedPolarisation = ""
    continuous: Annotated[bool, Flag("Dauerträger")] = False
    shared: Annotated[bool, _Occupancy("Gemeinschaftsfrequenz")] = False
    busy_minutes: Annotated[float | None, Number("Belegung in Minuten", "", 0, 60)] = None
    radius_km: Annotated[float, Number("Radius der Mobilstationen", "km", 0, 1000)] = 0
    service_radius_km: Annotated[float, Number(AREA_RADIUS.label, "km", 0, 1000)] = 0
    mobile_erp_w: Annotated[float | None, Number("E.R.P. mobil", "W", 1e-6, 1e4)] = None


class RegisterRow(EntryRow):
    """With the other ways in which lists state a receive frequency, a bandwidth and a pattern."""

    status: Annotated[str, Text("Status")] = ""
    offset: Annotated[str, Text("Ablage")] = ""
    duplex: Annotated[str, Text("Vorzeichen der Ablage")] = ""
    role: Annotated[str, Text("Sender oder Empfänger (T/R)")] = ""
    spacing_khz: Annotated[float | None, Number("Kanalabstand", "kHz", 1, 5000)] = None
    bandwidth_khz: Annotated[float | None, Number("Bandbreite", "kHz", 1, 5000)] = None
    first_erp: Annotated[str, Text("Erste von 36 E.R.P.s")] = ""
    first_loss: Annotated[str, Text("Erste von 36 Dämpfungen")] = ""


class CompatibilityCase(EntryRow):
    emission: Designation
    register_file: Annotated[str, Text("Registerdatei", 4096)] = ""
    channels: Annotated[str, Text("Kanäle", 20_000)] = ""

    def terrain_extent(self) -> list[tuple[Point, Point | float]]:
        """Paths that lead farther are bounded."""
        return [(self.point, 100_000.0)]


class PairEnd(HcmTransmitter):
    emission: Designation
    polarisation: ListedPolarisation = ""


class MarginCase(Record):
    """One transmitter against one receiver."""

    tx: PairEnd
    rx: PairEnd
    frequency_mhz: Annotated[float, Number("Frequenz", "MHz", 29.7, 3000)]
    rx_frequency_mhz: Annotated[float | None, Number("Empfangsfrequenz", "MHz", 29.7, 3000)] = None
    erp_w: Erp
    continuous: Annotated[bool, Flag("Dauerträger")] = False

    @model_validator(mode="after")
    def _check_apart(self) -> Self:
        if self.tx.point == self.rx.point:
            raise InputError("Sender und Empfänger stehen am selben Ort.", "rx.lat")
        return self
