"""What an application states under § 3 and Anlage 1 BFV beyond the figures of a calculation. All of it is optional."""

from typing import Annotated

from pydantic import Field

from ..datafiles import read_toml
from .fields import Choice, Count, Flag, Number, Text
from .record import Record

MAX_OWN_ROWS = 100
_UNSTATED = {"": "nicht angegeben"}
MODES = _UNSTATED | {"simplex": "Simplex", "semi_duplex": "Semi-Duplex", "duplex": "Duplex"}
_OCCUPANCIES = _UNSTATED | {"shared": "Gemeinschaftsfrequenz", "exclusive": "Exklusivfrequenz"}
_AREA_CLASSES = _UNSTATED | {name: entry["label"] for name, entry in read_toml("fees.toml")["classes"].items()}
EmissionText = Annotated[str, Text("Aussendung", help="Ihre Bezeichnung, etwa 11K0F3E oder 7K60FXE.")]
Mode = Annotated[str, Choice("Betriebsart", MODES)]
SelectiveCall = Annotated[str, Text("Selektivruf", help="Das Verfahren, oder „keiner“.")]


class Operation(Record):
    """What holds for a whole network."""

    applicant_address: Annotated[str, Text("Anschrift des Antragstellers", 200)] = ""
    contact: Annotated[str, Text("Kontakt", 200, help="Ansprechperson, Telefon oder E-Mail.")] = ""
    purpose: Annotated[str, Text("Zweck", 200)] = ""
    network: Annotated[str, Text("Name des Netzes", help="Einträge dieses Netzes im Register sind die eigenen.")] = ""
    occupancy: Annotated[str, Choice("Frequenzbelegung", _OCCUPANCIES)] = ""
    busy_minutes: Annotated[
        float | None, Number("Belegungszeit", "min", 0, 60, help="Sendezeit des Netzes in der Hauptverkehrsstunde.")
    ] = None
    reasons: Annotated[
        str,
        Text("Begründung", 600, help="Für eine Exklusivfrequenz (§ 4) und eine andere Betriebsart als Simplex (§ 5)."),
    ] = ""
    coordination_wanted: Annotated[
        str, Choice("Koordinierung", _UNSTATED | {"yes": "gewünscht", "no": "nicht gewünscht"})
    ] = ""
    mobile_count: Annotated[float | None, Count("Zahl der Fahrzeuge", "", 0, 100_000)] = None
    portable_count: Annotated[float | None, Count("Zahl der Handfunkgeräte", "", 0, 100_000)] = None
    area_class: Annotated[
        str, Choice("Gebietsklasse", _AREA_CLASSES, help="Einwohner aller Gemeinden, die das Einsatzgebiet berührt.")
    ] = ""


class Particulars(Operation):
    """With what holds for one base station or link."""

    address: Annotated[str, Text("Anschrift des Standorts", 200)] = ""
    rx_address: Annotated[str, Text("Anschrift des Empfängers", 200)] = ""
    relay_address: Annotated[str, Text("Anschrift des Relais", 200)] = ""
    antenna_type: Annotated[str, Text("Antennenart", help="Etwa Rundstrahler oder Yagi, mit der Type.")] = ""
    polarisation: Annotated[
        str, Choice("Polarisation", _UNSTATED | {"horizontal": "horizontal", "vertical": "vertikal"})
    ] = ""
    emission: EmissionText = ""
    mode: Mode = ""
    selective_call: SelectiveCall = ""
    own_rows: Annotated[tuple[Annotated[str, Field(max_length=24)], ...], Field(max_length=MAX_OWN_ROWS)] = ()
    """Rows that are left out as the applicant's own, each with its register's identity."""
    frequency_pending: Annotated[
        bool, Flag("Frequenz nach Zuteilung", help="Die eingetragene Frequenz ist dann nur der Rechenwert.")
    ] = False
