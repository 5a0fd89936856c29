"""What the readers of pattern files share: numbers on numbered lines, and cuts from them."""

import math
import re
from collections.abc import Iterable
from itertools import pairwise
from typing import Any, NamedTuple

from ..errors import InputError, quoted
from ..methods.antenna_codes import FLOOR
from ..scenario import PatternCut
from ..scenario.stations import GAIN, MAX_CUT_POINTS
from ..text.numbers import brief
from ..units import DIPOLE_GAIN_DBI

MAX_LOSS_DB = 400
NUMBER = r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d{1,2})?"
_NUMBER = re.compile(NUMBER, re.IGNORECASE | re.ASCII)

Line = tuple[int, str]


class Sample(NamedTuple):
    line: int
    angle_deg: float
    loss_db: float


def to_float(text: str) -> float:
    return float(text.replace(",", "."))


def is_number(text: str) -> bool:
    return len(text) < 40 and bool(_NUMBER.fullmatch(text))


def numbers(text: str, count: int) -> list[float] | None:
    """The line as so many numbers, set apart by spaces, semicolons or commas; None if it is something else."""
    for separators in (r",?[ ;]+", r"[ ;,]+"):
        words = re.split(separators, text[:200].replace('"', "").strip(" ;,"))
        if len(words) == count and all(map(is_number, words)):
            return [to_float(word) for word in words]
    return None


def sample(line: Line, *, linear: bool) -> Sample:
    """An angle with a relative field strength or a gain in dB."""
    number, text = line
    if not (pair := numbers(text, 2)):
        raise InputError(f"Zeile {number}: {quoted(text)} ist kein Paar aus Winkel und Wert.")
    if linear and not 0 <= pair[1] <= 1.05:
        raise InputError(f"Zeile {number}: {quoted(text)} nennt keine relative Feldstärke zwischen 0 und 1.")
    return Sample(number, pair[0], round(-20 * math.log10(max(pair[1], FLOOR)), 3) + 0.0 if linear else 0.0 - pair[1])


def gain_dbd(line: Line, gain: float, *, isotropic: bool) -> float:
    gain = round(gain - DIPOLE_GAIN_DBI * isotropic, 9)
    if not GAIN.low <= gain <= GAIN.high:
        raise InputError(f"Zeile {line[0]}: {quoted(line[1])} ist kein möglicher Gewinn.")
    return gain


def cut(points: Iterable[tuple[float, float]]) -> PatternCut:
    angles_deg, losses_db = zip(*sorted(points), strict=True)
    return PatternCut(angles_deg=angles_deg, losses_db=losses_db)


def _by_angle(samples: list[Sample], title: str) -> dict[float, float]:
    if not 2 <= len(samples) <= MAX_CUT_POINTS:
        where = f"Zeile {samples[-1].line}: " if samples else ""
        raise InputError(f"{where}{title} braucht 2 bis {MAX_CUT_POINTS} Werte, nicht {len(samples)}.")
    points: dict[float, float] = {}
    for line, angle_deg, loss_db in samples:
        if abs(angle_deg) > 360 or abs(loss_db) > MAX_LOSS_DB:
            raise InputError(f"Zeile {line}: Winkel oder Wert liegt außerhalb des Möglichen ({title}).")
        around_deg = round(angle_deg % 360, 6) % 360
        if points.setdefault(around_deg, loss_db) != loss_db and abs(angle_deg) not in (180, 360):
            raise InputError(
                f"Zeile {line}: Der Winkel {brief(abs(angle_deg))} steht zweimal mit verschiedenen Werten ({title})."
            )
    return points


def circle(samples: list[Sample], title: str, max_gap_deg: float = 45) -> PatternCut:
    """A cut that goes all the way round."""
    points = _by_angle(samples, title)
    angles_deg = sorted(points)
    if max(b - a for a, b in pairwise([*angles_deg, angles_deg[0] + 360])) > max_gap_deg:
        raise InputError(f"Zeile {samples[0].line}: {title} deckt nicht den ganzen Kreis ab.")
    return cut(points.items())


def check_gains(samples: list[Sample], title: str) -> None:
    """Losses where relative gains belong would turn the pattern inside out."""
    losses_db = [each.loss_db for each in samples]
    if losses_db and min(losses_db) < -3 and abs(max(losses_db)) <= 0.5:
        raise InputError(
            f"Zeile {samples[0].line}: {title} enthält positive Werte, wohl Dämpfungen. "
            "Das Format erwartet relative Gewinne, also 0 dB und darunter."
        )


def check_losses(samples: list[Sample], title: str) -> None:
    if min(each.loss_db for each in samples) < -3 and max(each.loss_db for each in samples) <= 0.5:
        raise InputError(
            f"Zeile {samples[0].line}: {title} enthält negative Werte. Erwartet sind Dämpfungen, also positive dB."
        )


def downwards(samples: list[Sample]) -> list[Sample]:
    """The vertical cut from elevations, which count upwards."""
    return [each._replace(angle_deg=0.0 - each.angle_deg) for each in samples]


def _half(samples: list[Sample], title: str) -> dict[float, float]:
    _by_angle(samples, title)
    for each in samples:
        if abs(each.angle_deg) > 90:
            raise InputError(f"Zeile {each.line}: Die Winkel reichen nur bis 90° nach oben und unten ({title}).")
    points = {round(each.angle_deg, 6): each.loss_db for each in samples}
    return {-90.0: points[min(points)], 90.0: points[max(points)]} | points


def vertical_from_halves(front: list[Sample], rear: list[Sample] | None, title: str) -> dict[str, Any]:
    """A PatternFile's vertical fields from angles below the horizon. A missing rear half mirrors the front.

    Beyond the first and the last angle their values hold.
    """
    points = {round(180 - angle, 6): loss for angle, loss in _half(rear or front, title).items()}
    points |= {round(angle % 360, 6): loss for angle, loss in _half(front, title).items()}
    up_deg, down_deg = min(each.angle_deg for each in front), max(each.angle_deg for each in front)
    if not up_deg <= 0 <= down_deg:
        raise InputError(f"Zeile {front[-1].line}: {title} reicht nicht bis zum Horizont.")
    known_deg = (-90 if down_deg >= 89 else 0.0 - down_deg, 90 if up_deg <= -89 else 0.0 - up_deg)
    return {"vertical": cut(points.items()), "known_elevations_deg": known_deg}


def no_vertical() -> dict[str, Any]:
    return {"vertical": cut([(0, 0), (180, 0)]), "known_elevations_deg": (0, 0)}
