"""Free space less the diffraction loss of BFV Anlage 2."""

import numpy as np

from ..explanation import Reading, Step, term
from ..methods import anlage2
from ..methods.anlage2 import MAX_NU, Obstacle, Section, diffraction_loss_db
from ..text.numbers import brief, german
from ..units import FloatArray
from .base import Model, RadialLosses
from .fan import PathFan
from .paths import Path, Paths

PROFILE_STEPS = Reading(
    "Der Geländeschnitt hat gleich lange Schritte von höchstens 100 m; nur innere Punkte können Hindernis sein."
)
TANGENTS = Reading(
    "Ragt nichts über die Linie T–R, ist die Fresnelzone aber nicht frei, lässt Anlage 2 drei "
    "Tangentenkonstruktionen zu. Gerechnet ist die gewählte."
)
_ROUNDING_M = 1e-6


def _losses_db(path: Path) -> tuple[float, float]:
    """By the antenna's pattern and by the obstacle."""
    obstacle = path.section.obstacle()
    return path.pattern_loss_db(path.section.elevations_deg(obstacle)[0]), obstacle.loss_db if obstacle else 0.0


def _fan_losses_db(fan: PathFan) -> FloatArray:
    """The sum of `_losses_db` for each path."""
    ground, frequency_hz = fan.ground, fan.case.frequency_mhz * 1e6
    x_m, d_m = ground.x_m, ground.distance_m
    back_m = ground.spread(d_m) - x_m
    allowance_m = anlage2.ALLOWANCE_M * (np.minimum(x_m, back_m) >= anlage2.ALLOWANCE_FROM_M - _ROUNDING_M)
    surface_m = ground.heights_m + x_m * back_m / anlage2.EARTH_DIAMETER_M + allowance_m
    over_line_m = surface_m - fan.antenna_m - ground.spread(fan.slope) * x_m
    radius_m = anlage2.FRESNEL_FACTOR * np.sqrt(x_m * back_m / ground.spread(frequency_hz * d_m))
    over_line_m[over_line_m <= -radius_m] = -np.inf
    from_tx, from_rx = ground.greatest(over_line_m / x_m), ground.greatest(over_line_m / back_m)
    nu = np.sign(from_tx) * anlage2.NU_FACTOR * np.sqrt(frequency_hz * d_m * from_tx * from_rx)  # a, b and h put in
    leaving_deg = anlage2.elevation_deg(fan.slope + np.maximum(from_tx, 0), d_m)
    return np.where(np.isinf(nu), 0, diffraction_loss_db(nu)) + fan.pattern_loss_db(leaving_deg)


class DiffractionModel(Model):
    note = (
        "Freiraum minus Beugung nach Anlage 2. Sieht Abschattungen nur bis 40 dB und als eine Schneide: "
        "im Mittel 10 bis 34 dB über Messungen, hinter Bergen also zu optimistisch."
    )
    map_readings = PROFILE_STEPS, TANGENTS
    sees_shadows = True

    def field_dbuv_m(self, path: Path) -> float:
        return path.free_space_dbuv_m - sum(_losses_db(path))

    def fields_dbuv_m(self, fan: PathFan) -> FloatArray:
        return fan.free_space_dbuv_m - _fan_losses_db(fan)

    def along_radials(self, paths: Paths) -> RadialLosses:
        from . import kernels

        def losses(ground_m: FloatArray, cover_m: FloatArray | None = None) -> tuple[FloatArray, FloatArray]:
            nu, slope = np.empty_like(ground_m), np.empty_like(ground_m)
            kernels.diffract(ground_m, paths.antenna_m, paths.rx_height_m, paths.frequency_mhz * 1e6, nu, slope)
            return np.where(nu == np.float32(kernels.FREE_NU), 0, diffraction_loss_db(nu)), slope

        return losses

    def steps(self, path: Path) -> list[Step]:
        obstacle, losses = path.section.obstacle(), " − ".join(map(term, _losses_db(path)))
        field = Step(
            f"Modell {self.label}",
            "Feldstärke",
            "E = E.R.P./dBW + 20 log(7000 / d) − Diagrammdämpfung − a_m",
            f"{term(path.erp_dbw)} + 20 log(7000 / {term(path.distance_km, 3)}) − {losses}",
            german(self.field_dbuv_m(path), 2, "dBµV/m"),
        )
        return [*(obstacle_steps(path.section, obstacle) if obstacle else []), field]

    def readings(self, path: Path) -> list[Reading]:
        return section_readings(path.section)


MODEL = DiffractionModel


def section_readings(section: Section) -> list[Reading]:
    grazing = section.line_of_sight and section.intruding.any()
    return [PROFILE_STEPS, *([TANGENTS] if grazing else [])]


def frequency_term(section: Section) -> str:
    return f"{term(section.frequency_hz / 1e6, 6)}·10⁶"


def obstacle_steps(section: Section, obstacle: Obstacle, tangents: str = "obstacles") -> list[Step]:
    a, b, d, h = term(obstacle.a_m, 1), term(obstacle.b_m, 1), term(section.distance_m, 1), term(obstacle.h_m)
    h_t, h_r, nu = term(section.tx_m), term(section.rx_m), term(obstacle.nu, 3)
    s_t, s_r = (f"({brief(obstacle.h_m / side_m)})" for side_m in (obstacle.a_m, obstacle.b_m))
    place = "a = d · s_R / (s_T + s_R), mit den Steigungen s der Tangenten gegen T–R", f"{d} · {s_r} / ({s_t} + {s_r})"
    if obstacle.h_m == 0 or (tangents == "deepest" and obstacle.h_m < 0):
        place = "a = Stelle mit dem größten ν", ""
    loss = "a_m = 6,4 + 20 log(√(ν² + 1) + ν)", f"6,4 + 20 log(√({nu}² + 1) + {nu})"
    if obstacle.nu <= -1:
        loss = "a_m = −1,26 für ν ≤ −1", f"ν = {german(obstacle.nu, 3)}"
    elif obstacle.nu > MAX_NU:
        loss = "a_m = 40 für ν > 23,92", f"ν = {nu}"
    return [
        Step("Anl. 2, 4", "Ort des Ersatzhindernisses M", *place, f"a = {a}\u00a0m, b = {b}\u00a0m"),
        Step(
            "Gl. (5)",
            "Höhe von M über der Linie",
            "h = h_M − (h_T + (h_R − h_T) · a / (a + b))",
            f"{term(obstacle.top_m)} − ({h_t} + ({h_r} − {h_t}) · {a} / {d})",
            german(obstacle.h_m, 2, "m"),
        ),
        Step(
            "Gl. (4)",
            "Beugungsparameter",
            "ν = 8,16·10⁻⁵ · h · √(f (1/a + 1/b))",
            f"8,16·10⁻⁵ · {h} · √({frequency_term(section)} · (1/{a} + 1/{b}))",
            german(obstacle.nu, 3),
        ),
        Step("Gl. (6)", "Beugungsdämpfung", *loss, german(obstacle.loss_db, 2, "dB")),
    ]
