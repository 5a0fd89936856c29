"""Records for single calculations by the HCM method."""

from typing import Annotated

from ..methods import hcm
from .cases import Erp
from .fields import Choice, Flag, Number, Text
from .record import Record
from .stations import Antenna, Site


class HcmSite(Site):
    radius_km: Annotated[float, Number("Radius", "km", 0, 1000, help="Über 0: Mobilstationen in diesem Umkreis.")] = 0


class HcmTransmitter(HcmSite, Antenna):
    """Its E.R.P. is given for the main direction, so the antenna's gain does not count."""


class _Emission(Record):
    frequency_mhz: Annotated[float, Number("Frequenz", "MHz", hcm.MIN_MHZ, hcm.MAX_MHZ)]
    erp_w: Erp
    time_pct: Annotated[int, Choice("Zeitwahrscheinlichkeit", {50: "50 %", 10: "10 %", 1: "1 %"})]


class FieldCase(_Emission):
    tx: HcmTransmitter
    rx: HcmSite
    to_line: Annotated[bool, Flag("Empfänger auf einer Linie")] = False


class LineCase(HcmTransmitter, _Emission):
    line_file: Annotated[str, Text("Liniendatei", max_length=4096)]
    rx_height_m: Annotated[float, Number("Empfangshöhe über Grund", "m", 0, 3000)] = 10
    range_km: Annotated[float, Number("Reichweite", "km", 0, hcm.MAX_KM)] = 0
