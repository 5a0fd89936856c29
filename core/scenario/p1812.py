"""The inputs of ITU-R P.1812, and the narrower limits of the other models."""

from dataclasses import dataclass
from typing import Annotated

from ..errors import InputError
from ..methods import p1812
from .fields import Choice, Number
from .models import CURVE_TIME
from .record import Record

POLARISATIONS = {"horizontal": "horizontal", "vertical": "vertikal"}
CURVE_FREQUENCY = Number("Frequenz", "MHz", 30, 2000)


@dataclass(frozen=True, eq=False)
class _Percentage(Number):
    def check(self, value: float) -> float:
        """A whole number stays one, as it is stored and as the curves are listed."""
        return int(value) if super().check(value) % 1 == 0 else value


@dataclass(frozen=True, eq=False)
class _Polarisation(Choice):
    def parse(self, text: str, decimal_mark: str | None = None) -> str:
        """Licence sheets write H and V."""
        return {"H": "horizontal", "V": "vertical"}.get(text.strip().upper()) or super().parse(text, decimal_mark)


P1812Frequency = Annotated[float, Number("Frequenz", "MHz", p1812.MIN_FREQUENCY_MHZ, p1812.MAX_FREQUENCY_MHZ)]
P1812Time = Annotated[
    float,
    _Percentage("Zeitwahrscheinlichkeit", "%", 1, 50, help="50 % für die Versorgung, 1 oder 10 % für Störreichweiten."),
]


class P1812Options(Record):
    """What P.1812 takes beside sites, frequency and time percentage. The other models ignore it."""

    location_pct: Annotated[
        float, Number("Ortswahrscheinlichkeit", "%", 1, 99, help="Anteil der Orte, an denen der Wert erreicht wird.")
    ] = 50
    location_sigma_db: Annotated[
        float | None,
        Number(
            "Ortsstreuung",
            "dB",
            0,
            30,
            help="Digitaler Rundfunk plant mit 5,5 dB. Leer: nach P.1812, ab 10 m über dem Bewuchs 0 dB.",
        ),
    ] = None
    polarisation: Annotated[str, _Polarisation("Polarisation", POLARISATIONS, aliases=("polarization",))] = "horizontal"
    clutter_m: Annotated[
        float, Number("Bewuchs und Bebauung", "m", 0, 100, help="Höhe über Grund, auf der ganzen Strecke gleich.")
    ] = 0
    delta_n: Annotated[
        float,
        Number("Brechwertgefälle ΔN", "N/km", 0, 100, help="Im untersten Kilometer. Für Österreich 38."),
    ] = p1812.AUSTRIA_DELTA_N
    n0: Annotated[float, Number("Brechwert N₀", "N", 200, 450, help="In Meereshöhe. Für Österreich 324.")] = (
        p1812.AUSTRIA_N0
    )

    def conditions(self, frequency_mhz: float, time_pct: float = 50) -> p1812.Conditions:
        return p1812.Conditions(
            frequency_ghz=frequency_mhz / 1000,
            time_pct=time_pct,
            location_pct=self.location_pct,
            location_sigma_db=self.location_sigma_db,
            vertical=self.polarisation == "vertical",
            clutter_m=self.clutter_m,
            delta_n=self.delta_n,
            n0=self.n0,
        )


def check_model_limits(model: str, frequency_mhz: float, time_pct: float) -> None:
    """Raises InputError if a model other than P.1812 is to go beyond 2000 MHz or the curves' time percentages."""
    if model == "p1812":
        return
    for spec, value, path in ((CURVE_FREQUENCY, frequency_mhz, "frequency_mhz"), (CURVE_TIME, time_pct, "time_pct")):
        try:
            spec.check(value)
        except InputError as error:
            raise InputError(f"{error} Mehr erlaubt das Modell P.1812.", path) from None
