"""What an application states under § 3 and Anlage 1 BFV beyond the figures of a calculation. All of it is optional."""

from typing import Annotated

from .fields import Choice, Count, Text
from .record import Record

_UNSTATED = {"": "nicht angegeben"}
MODES = _UNSTATED | {"simplex": "Simplex", "semi_duplex": "Semi-Duplex", "duplex": "Duplex"}
_OCCUPANCIES = _UNSTATED | {"shared": "Gemeinschaftsfrequenz", "exclusive": "Exklusivfrequenz"}


class Particulars(Record):
    address: Annotated[str, Text("Anschrift des Standorts", 200)] = ""
    rx_address: Annotated[str, Text("Anschrift des Empfängers", 200)] = ""
    antenna_type: Annotated[str, Text("Antennenart", help="Etwa Rundstrahler oder Yagi, mit der Type.")] = ""
    polarisation: Annotated[
        str, Choice("Polarisation", _UNSTATED | {"horizontal": "horizontal", "vertical": "vertikal"})
    ] = ""
    emission: Annotated[str, Text("Aussendung", help="Ihre Bezeichnung, etwa 11K0F3E.")] = ""
    mode: Annotated[str, Choice("Betriebsart", MODES)] = ""
    occupancy: Annotated[str, Choice("Frequenzbelegung", _OCCUPANCIES)] = ""
    selective_call: Annotated[str, Text("Selektivruf", help="Das Verfahren, oder „keiner“.")] = ""
    coordination_wanted: Annotated[
        str, Choice("Koordinierung", _UNSTATED | {"yes": "gewünscht", "no": "nicht gewünscht"})
    ] = ""
    mobile_count: Annotated[float | None, Count("Zahl der Mobilstationen", "", 0, 100_000)] = None
