"""What is doubtful about a pattern file by itself. It is used as it is all the same."""

import numpy as np

from ..scenario import PatternCut, PatternFile
from ..text.numbers import brief, german

_FRONT_DEG = 45
_HALF_POWER_DB = 3
_UPTILT_DB = 1


def _peak(cut: PatternCut, front_deg: np.ndarray) -> tuple[float, float]:
    """The angle of the maximum within ±180°, and how far the best of the given angles falls short of it."""
    angles_deg, losses_db = np.array(cut.angles_deg), np.array(cut.losses_db)
    peaks_deg = (angles_deg[losses_db == losses_db.min()] + 180) % 360 - 180
    front_db = np.interp(front_deg, angles_deg, losses_db, period=360).min()
    return float(peaks_deg[abs(peaks_deg).argmin()]), float(front_db - losses_db.min())


def _turned(file: PatternFile) -> list[str]:
    places = []
    peak_deg, short_db = _peak(file.horizontal, np.zeros(1))
    if abs(peak_deg) > _FRONT_DEG and short_db > _HALF_POWER_DB:
        side = "hinten" if abs(peak_deg) > 90 else "seitlich"
        places.append(f"horizontale Maximum der Diagrammdatei liegt {side}, bei {german(peak_deg % 360, 0, '°')}")
    peak_deg, short_db = _peak(file.vertical, np.arange(0, _FRONT_DEG, 0.25))
    if short_db > (_UPTILT_DB if -90 <= peak_deg <= -2 else _HALF_POWER_DB):
        angle = german(min(abs(peak_deg), 180 - abs(peak_deg)), 0, "°")
        where = f"{'hinten, ' if abs(peak_deg) > 90 else ''}{angle} {'über' if peak_deg < 0 else 'unter'} dem Horizont"
        places.append(f"vertikale Maximum der Diagrammdatei liegt {'hinten' if abs(peak_deg) == 180 else where}")
    advice = (
        "Der Schnitt ist vielleicht gedreht oder gespiegelt und gilt, wie er ist. Bitte mit dem Datenblatt vergleichen."
    )
    return [f"Das {place}. {advice}" for place in places]


def file_warnings(file: PatternFile) -> list[str]:
    warnings = [*file.remarks, *_turned(file)]
    low_deg, high_deg = file.known_elevations_deg
    if low_deg == high_deg:
        warnings.append("Die Diagrammdatei hat keinen Vertikalschnitt; vertikal strahlt die Antenne daher rundum.")
    elif low_deg > -90 or high_deg < 10:  # SPLAT!'s own range is usual, and named where a direction leaves it
        warnings.append(
            f"Der Vertikalschnitt der Diagrammdatei reicht nur von {brief(low_deg, '°')} bis {brief(high_deg, '°')}; "
            "jenseits gelten die Werte am Rand."
        )
    if file.turn_deg or file.tilt_deg:
        warnings.append(
            f"Die Diagrammdatei dreht die Antenne um {brief(file.turn_deg, '°')} und senkt sie um "
            f"{brief(file.tilt_deg, '°')}. Azimut und Elevation kommen hinzu."
        )
    return warnings
