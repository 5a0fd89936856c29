"""The one list of propagation models. Each name, as stored and typed, is a module in core/propagation."""

from typing import Annotated

from .fields import Choice

MODEL_LABELS = {"p1812": "P.1812", "table": "Tabelle", "diffraction": "Beugung", "curves": "Kurven"}
Model = Annotated[str, Choice("Modell", MODEL_LABELS)]
CURVE_TIME = Choice("Zeitwahrscheinlichkeit", {50: "50 %", 10: "10 %", 1: "1 %"})
TimePercentage = Annotated[int, CURVE_TIME]
