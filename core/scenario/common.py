"""The base of the pages' records, and the fields that several records share."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, ClassVar, Self

from pydantic import model_validator

from ..datafiles import read_toml
from ..errors import InputError
from ..geodesy import Point
from .fields import Choice, Flag, Number, Text
from .record import Record
from .stations import ALTITUDE, Site

MAX_PATH_M = 1_000_000
MAX_PROFILE_POINTS = 2000


def _labels(table: str) -> dict[str, str]:
    return {key: entry["label"] for key, entry in read_toml("kathrein.toml")[table].items()}


DISTANCE = Number("Entfernung", "km", 0.01, MAX_PATH_M / 1000)
Applicant = Annotated[str, Text("Antragsteller")]
FileNumber = Annotated[str, Text("Geschäftszahl")]
Frequency = Annotated[float, Number("Frequenz", "MHz", 29.7, 39_500)]
Direction = Annotated[float, Number("Richtung", "°", 0, 360, help="Von Nord im Uhrzeigersinn.")]
Priority = Annotated[bool, Flag("Vorrang", help="Netz für öffentliche Zwecke oder zum Schutz menschlichen Lebens.")]
Service = Annotated[str, Choice("Dienst", _labels("services"))]
Area = Annotated[str, Choice("Gebiet", _labels("areas"))]
MinField = Annotated[float | None, Number("Mindestfeldstärke", "dBµV/m", -20, 140, help="Leer: Wert des Dienstes.")]
ReceiverHeight = Annotated[float, Number("Empfangshöhe über Grund", "m", 1, 1000)]
Radius = Annotated[float, Number("Radius", "km", 1, 200)]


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

    applicant: Applicant = ""
    file_number: FileNumber = ""
    use_cover: Annotated[
        bool, Flag("Bewuchs und Bebauung aus dem Raster", help="Zählt in P.1812, nicht in den Anlagen der BFV.")
    ] = True
    """Both variants share it. It has no effect where the operator names no raster."""

    @property
    def sites(self) -> Sequence[Site]:
        """The transmitter first. A relay is none of them."""
        raise NotImplementedError

    @property
    def site(self) -> Point:
        return self.sites[0].point

    @property
    def title(self) -> str:
        """The sites' names; empty without any."""
        return " – ".join(site.name for site in self.sites if site.name.strip())
