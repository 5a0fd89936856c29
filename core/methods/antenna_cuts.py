"""The 3D pattern from two cuts, HCM Annex 8A."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..geodesy import wrapped_deg
from ..units import FloatArray, Floats
from .antenna_codes import FLOOR, Code

Cut = Callable[[Floats], FloatArray]


@dataclass(frozen=True)
class Pattern:
    """An aimed antenna. `horizontal` runs clockwise, `vertical` downwards; elevations are positive upwards."""

    horizontal: Cut
    vertical: Cut
    azimuth_deg: float = 0
    elevation_deg: float = 0

    def loss_db(self, azimuth_deg: Floats, elevation_deg: Floats) -> FloatArray:
        """The loss against the main direction."""
        return -20 * np.log10(np.clip(self._relative_field(azimuth_deg, elevation_deg), FLOOR, 1)) + 0.0

    def _relative_field(self, azimuth_deg: Floats, elevation_deg: Floats) -> FloatArray:
        turn_deg = wrapped_deg(np.asarray(azimuth_deg) - self.azimuth_deg)
        code = self.vertical if isinstance(self.vertical, Code) else None
        if code and code.family == "TA":
            weight = np.cos(np.radians(elevation_deg)) ** 2
            return (self.horizontal(turn_deg) * weight + 1 - weight) * code(elevation_deg - self.elevation_deg)
        phi_deg, epsilon_deg = self._own_frame(turn_deg, elevation_deg)
        if code and code.tilt_deg is not None:
            h, delta_deg, k = self.horizontal(phi_deg), epsilon_deg - code.tilt_deg, (90 + code.tilt_deg) / 90
            weight = np.cos(np.radians(np.where(delta_deg > 0, delta_deg * k, delta_deg / k))) ** 12
            return np.maximum(h * code(delta_deg), (h * weight + 1 - weight) * code(180))
        return self._joined(phi_deg, epsilon_deg)

    def _own_frame(self, turn_deg: FloatArray, elevation_deg: Floats) -> tuple[FloatArray, FloatArray]:
        turn, elevation, tilt = np.radians(turn_deg), np.radians(elevation_deg), np.radians(self.elevation_deg)
        ahead, right, up = np.cos(elevation) * np.cos(turn), np.cos(elevation) * np.sin(turn), np.sin(elevation)
        ahead, up = ahead * np.cos(tilt) + up * np.sin(tilt), up * np.cos(tilt) - ahead * np.sin(tilt)
        return np.degrees(np.arctan2(right, ahead)), np.degrees(np.arcsin(np.clip(up, -1, 1)))

    def _joined(self, phi_deg: FloatArray, epsilon_deg: FloatArray) -> FloatArray:
        h, h_back = self.horizontal(phi_deg), float(self.horizontal(180))
        v_front, v_rear, v_back = self.vertical(-epsilon_deg), self.vertical(180 + epsilon_deg), self.vertical(180)
        sin, cos = np.sin(np.radians(epsilon_deg)), np.cos(np.radians(epsilon_deg))
        if v_back > h_back:
            v_rear = np.maximum(v_rear * np.hypot(sin, h_back / v_back * cos), FLOOR)
        elif v_back < h_back:
            v_rear = v_rear + np.maximum(v_front - v_rear, 0) * (h_back - v_back) / (1 - v_back)
        rear = abs(phi_deg) / 180
        if h_back < 1:
            k = min(1, 10 * (1 - h_back))
            rear = (1 - k) * rear + k * np.minimum(1, (1 - h) / (1 - h_back))
        return (rear * v_rear + (1 - rear) * v_front) * np.hypot(sin, h * cos / (rear * h_back + 1 - rear))

    def own_elevation_deg(self, azimuth_deg: float, elevation_deg: float) -> float:
        """A direction's elevation as the tilted antenna sees it."""
        return float(self._own_frame(wrapped_deg(azimuth_deg - self.azimuth_deg), elevation_deg)[1])

    def beamwidth_deg(self) -> float:
        """The half-power width of the horizontal cut's strongest lobe, to 0.1°."""
        step_deg = 0.01
        field = self.horizontal(np.arange(36_000) * step_deg)
        below = np.flatnonzero(np.roll(field, -int(field.argmax())) < field.max() / np.sqrt(2))
        return round(float(360 - (below[-1] - below[0] + 1) * step_deg), 1) if below.size else 360.0

    def best_elevation_deg(self, azimuth_deg: float, elevation_deg: float) -> float:
        """The elevation to aim at for the least loss towards a direction, once the antenna faces that azimuth."""
        offsets_deg = np.array(sorted(np.arange(-450, 451) / 10, key=abs))
        facing = replace(self, azimuth_deg=azimuth_deg, elevation_deg=0)
        best_deg = offsets_deg[facing.loss_db(azimuth_deg, offsets_deg).round(6).argmin()]
        return float(np.clip(elevation_deg - best_deg, -90, 90))
