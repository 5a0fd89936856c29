"""Records for what stands at one place: the site, its antenna and its transmitter."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from ..errors import InputError, quoted
from ..geodesy import Point
from ..methods.antenna_codes import RANGES, Code
from ..units import power_to_db
from .fields import Choice, Coordinate, Number, Spec, Text
from .record import Record

ERP_LIST_LENGTH = 36
MAX_CUT_POINTS = 7200
ANTENNA_KINDS = {
    "omni": "Rundstrahler",
    "beam": "Halbwertsbreiten",
    "codes": "HCM-Codes",
    "file": "Diagrammdatei",
    "erp_list": "36 E.R.P.-Werte",
}

POWER = Number(
    "Senderleistung", "W", 1e-6, 1e7, help="Am Senderausgang, vor dem Kabel.", aliases=("Leistung", "Leistung (W)")
)
GAIN = Number("Gewinn", "dBd", -40, 70, aliases=("Gewinn (dB)",))
AZIMUTH = Number("Azimut", "°", 0, 360, help="Hauptstrahlrichtung, von Nord im Uhrzeigersinn.")
ELEVATION = Number("Elevation", "°", -90, 90, help="Nach oben positiv, Absenkung negativ.")
ALTITUDE = Number("Seehöhe", "m", -500, 9000, help="Des Bodens laut Antrag. Leer: aus dem Geländemodell.")
_FORMS = (
    "WGS84 als Dezimalgrad, 47°33′43″ N oder 47N3343. Ein Paar füllt beide Felder, auch in UTM (33T 535364 5227373), "
    "MGRS, BMN (BMN M34 684433 229236), Gauß-Krüger, Lambert, mit EPSG-Code oder als Locator."
)

HeightAboveGround = Annotated[float, Number("Höhe über Grund", "m", 0, 3000)]
Gain = Annotated[float, GAIN]
FeederLoss = Annotated[
    float, Number("Kabeldämpfung", "dB", 0, 100, help="Kabel und Stecker.", aliases=("Kabel", "Kabel (dB)"))
]
CurveFrequency = Annotated[float, Number("Frequenz", "MHz", 30, 2000)]


@lru_cache(maxsize=1024)
def parse_code(text: str) -> Code:
    match = re.fullmatch(r"(\d{3})([A-Z]{2})(\d\d)", "".join(text.upper().split()), re.ASCII)
    if not match:
        raise InputError(f"{quoted(text)} ist kein HCM-Code. Erwartet: 3 Ziffern, 2 Buchstaben, 2 Ziffern wie 030EA10.")
    code = Code(int(match[1]), match[2], int(match[3]))
    if code.family not in RANGES:
        raise InputError(f"{quoted(text)}: Den Typ {code.family} gibt es in der HCM-Vereinbarung nicht.")
    low, high = RANGES[code.family]
    if not low <= code.number <= high:
        raise InputError(f"{quoted(text)}: Beim Typ {code.family} reicht die erste Zahl von {low:03d} bis {high:03d}.")
    return code


def check_erp_list(values_dbw: Sequence[float]) -> None:
    if len(values_dbw) != ERP_LIST_LENGTH:
        raise InputError(f"Gebraucht werden 36 Werte, für 0° bis 350°; das sind {len(values_dbw)}.", "erp_list_dbw")
    if not all(-60 <= value <= 70 for value in values_dbw):
        raise InputError("Die Werte müssen zwischen −60 und 70 dBW liegen.", "erp_list_dbw")


class Site(Record):
    name: Annotated[str, Text("Name")] = ""
    lat: Annotated[float, Coordinate("Breite", "°", -90, 90, "lat", help=_FORMS)]
    lon: Annotated[float, Coordinate("Länge", "°", -180, 180, "lon", help=_FORMS)]
    height_m: HeightAboveGround
    ground_m: Annotated[float | None, ALTITUDE] = None

    @property
    def point(self) -> Point:
        return Point(self.lat, self.lon)


class PatternCut(Record):
    """Loss against the cut's maximum at rising angles within 0° … 360°."""

    angles_deg: tuple[float, ...]
    losses_db: tuple[float, ...]

    @model_validator(mode="after")
    def _check(self) -> Self:
        angles = self.angles_deg
        if not 2 <= len(angles) == len(self.losses_db) <= MAX_CUT_POINTS:
            raise InputError(f"Ein Diagrammschnitt braucht 2 bis {MAX_CUT_POINTS} Paare aus Winkel und Dämpfung.")
        if angles[0] < 0 or angles[-1] >= 360 or any(a >= b for a, b in pairwise(angles)):
            raise InputError("Die Winkel eines Diagrammschnitts müssen von 0° bis unter 360° steigen.")
        return self


class PatternFile(Record):
    """What a pattern file held. The vertical cut runs downwards from the horizon."""

    name: Annotated[str, Text("Name")]
    gain_dbd: Annotated[float | None, GAIN]
    frequency_mhz: float | None = None
    horizontal: PatternCut
    vertical: PatternCut
    gain_unit_assumed: bool = False
    known_elevations_deg: tuple[float, float] = (-90, 90)
    """Beyond them the file has no values, and those at the edge hold."""
    turn_deg: Annotated[float, Field(ge=0, le=360)] = 0
    tilt_deg: Annotated[float, Field(ge=-90, le=90)] = 0
    """A mounting that the file itself states, clockwise and downwards. It adds to the antenna's aim."""
    remarks: Annotated[tuple[Annotated[str, Field(max_length=300)], ...], Field(max_length=5)] = ()
    """What the file holds and was not used."""


class Antenna(Record):
    """Only the fields of the chosen `kind` count; the others are kept so that switching loses nothing."""

    kind: Annotated[str, Choice("Antenne", ANTENNA_KINDS)] = "omni"
    gain_dbd: Gain = 0
    gain_unit: Annotated[str, Choice("Einheit", {"dBd": "dBd", "dBi": "dBi"})] = "dBd"
    beamwidth_h_deg: Annotated[float, Number("Breite horizontal", "°", 2, 360, help="Volle Halbwertsbreite.")] = 60
    beamwidth_v_deg: Annotated[float, Number("Breite vertikal", "°", 2, 180, help="Volle Halbwertsbreite.")] = 50
    front_to_back_db: Annotated[float, Number("Vor-Rück-Verhältnis", "dB", 3.5, 80)] = 20
    pattern_h: Annotated[str, Text("Code horizontal", help="HCM-Code wie 030EA10.")] = "000ND00"
    pattern_v: Annotated[str, Text("Code vertikal", help="HCM-Code wie 025EA10.")] = "000ND00"
    pattern_file: Annotated[PatternFile | None, Spec("Diagrammdatei")] = None
    erp_list_dbw: Annotated[tuple[float, ...], Spec("E.R.P. je 10° ab Nord (dBW)")] = ()
    azimuth_deg: Annotated[float | None, AZIMUTH] = None
    elevation_deg: Annotated[float | None, ELEVATION] = None

    @model_validator(mode="after")
    def _check_pattern(self) -> Self:
        if self.kind == "codes":
            for name in ("pattern_h", "pattern_v"):
                try:
                    parse_code(getattr(self, name))
                except InputError as error:
                    raise InputError(str(error), name) from None
        if self.kind == "file" and self.pattern_file is None:
            raise InputError("Bitte eine Diagrammdatei hochladen.", "pattern_file")
        if self.kind == "erp_list" or self.erp_list_dbw:
            check_erp_list(self.erp_list_dbw)
        return self


class Station(Site, Antenna):
    loss_db: FeederLoss = 0

    def erp_dbw_at(self, power_w: float) -> float:
        """E.R.P. in the main direction, Kathrein section 1.2."""
        return power_to_db(power_w) + self.gain_dbd - self.loss_db


class Transmitter(Station):
    power_w: Annotated[float, POWER]
    frequency_mhz: CurveFrequency

    @property
    def erp_dbw(self) -> float:
        return self.erp_dbw_at(self.power_w)
