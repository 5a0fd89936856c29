"""The type codes `nnnXXrr` of HCM Annex 6."""

import math
from dataclasses import dataclass
from string import ascii_uppercase

import numpy as np

from ..geodesy import wrapped_deg
from ..units import FloatArray, Floats, db_to_voltage

FLOOR = 0.01
_ELLIPSE_SHIFTS = {"EA": 0.0, "EB": 0.2, "EC": 0.4}
_LOBE_COUNTS = {"CA": 2, "CB": 3, "CC": 4}
RANGES = (
    {"ND": (0, 0), "EA": (1, 65), "EB": (1, 79), "EC": (1, 96), "DE": (1, 65), "LA": (1, 120), "TA": (1, 890)}
    | dict.fromkeys(["KA", *_LOBE_COUNTS], (0, 100))
    | {f"P{letter}": (1, 890) for letter in ascii_uppercase}
    | {family + letter: (0, 999) for family in "VW" for letter in "ABCDEFGHI"}
)


def _ellipse(angle_deg: FloatArray, half_width_deg: float, shift: float) -> FloatArray:
    cos = np.cos(np.radians(angle_deg))
    alpha = math.radians(half_width_deg)
    a2, u = ((1 + shift) / 2) ** 2, (1 - shift) / 2
    b = a2 * math.sin(alpha) ** 2 / (2 * (a2 - (math.cos(alpha) / math.sqrt(2) - u) ** 2))
    root = np.sqrt(np.maximum((b * b * a2 - b * shift * a2) * cos**2 + b * shift * a2, 0))
    return (b * u * cos + root) / ((b - a2) * cos**2 + a2)


@dataclass(frozen=True)
class Code:
    """One cut; calling it gives the relative field strength at an angle in degrees."""

    number: int
    family: str
    tail: int

    def __str__(self) -> str:
        return f"{self.number:03d}{self.family}{self.tail:02d}"

    @property
    def tilt_deg(self) -> float | None:
        """The electrical tilt that a Px code states."""
        return -float(ascii_uppercase.index(self.family[1])) if self.family[0] == "P" else None

    def __call__(self, angle_deg: Floats) -> FloatArray:
        angle_deg = wrapped_deg(angle_deg)
        return np.clip(np.maximum(self._shape(angle_deg), self._floor(angle_deg)), FLOOR, 1)

    def _floor(self, angle_deg: FloatArray) -> Floats:
        if self.family[0] != "W":
            return self.tail / 100
        outside, between = divmod(self.tail, 10)
        return np.where(angle_deg % 360 <= 2 * (self.number % 100), between / 20 + 0.35, outside / 20)

    def _shape(self, angle_deg: FloatArray) -> FloatArray:
        family, number, q = self.family, self.number, self.number / 100
        if family == "ND":
            return np.ones_like(angle_deg, dtype=float)
        if family in _ELLIPSE_SHIFTS:
            return _ellipse(angle_deg, number, _ELLIPSE_SHIFTS[family])
        if family == "DE":
            return _ellipse(np.minimum(abs(angle_deg), 180 - abs(angle_deg)), number, 0)
        if family == "LA":
            lobe = np.cos(np.pi / 2 * (1 - np.cos(np.radians(60 * angle_deg / number))))
            return np.where(abs(angle_deg) <= 1.5 * number, lobe, 0)
        if family in _LOBE_COUNTS:
            p = (1 - q * q) * np.cos(np.radians(_LOBE_COUNTS[family] * angle_deg))
            return np.sqrt((p + np.sqrt(p * p + 4 * q * q)) / 2)
        if family[0] in "VW":
            half_width_deg, shift = 5 * (number // 100) + 15, 0.05 * ascii_uppercase.index(family[1])
            second_deg = angle_deg - 2 * (number % 100)
            return np.maximum(_ellipse(angle_deg, half_width_deg, shift), _ellipse(second_deg, half_width_deg, shift))
        cos = np.cos(np.radians(angle_deg))
        if family == "KA":
            return ((1 - q) * cos + np.sqrt((1 - q) ** 2 * cos**2 + 4 * q)) / 2
        return np.maximum(cos, 0) ** (-0.1505 / math.log10(math.cos(math.radians(number / 10))))


OMNI = Code(0, "ND", 0)


def _beam_code(beamwidth_deg: float, tail: int, max_back: float = 1) -> Code:
    """The first family that is wide enough. An ellipse's shift is its field strength behind."""
    half_width_deg = math.floor(beamwidth_deg / 2 + 0.5)
    for family in ("EA", "EB", "EC", "LA"):
        if half_width_deg <= RANGES[family][1] and _ELLIPSE_SHIFTS.get(family, 0) <= max_back:
            return Code(half_width_deg, family, tail)
    c = math.cos(math.radians(beamwidth_deg / 2)) / math.sqrt(2)
    return Code(round(100 * (0.5 - c) / (1 - c)), "KA", tail)  # the kidney whose half power lies there


def codes_for_beam(beamwidth_h_deg: float, beamwidth_v_deg: float, front_to_back_db: float) -> tuple[Code, Code]:
    """The horizontal and vertical code for the figures that an application states."""
    if beamwidth_h_deg == 360:
        vertical = _beam_code(beamwidth_v_deg, 0)
        return OMNI, Code(vertical.number, "DE", 0) if vertical.family == "EA" else vertical
    tail = max(1, round(100 * db_to_voltage(-front_to_back_db)))
    return _beam_code(beamwidth_h_deg, tail, tail / 100), _beam_code(beamwidth_v_deg, tail)
