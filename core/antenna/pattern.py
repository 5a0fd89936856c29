"""The pattern of an antenna's record, and what is doubtful about it."""

import math

import numpy as np

from ..methods.antenna_codes import FLOOR, OMNI, Code, codes_for_beam
from ..methods.antenna_cuts import Cut, Pattern
from ..scenario import Antenna, PatternCut
from ..scenario.stations import parse_code
from ..text.numbers import brief, german
from ..units import FloatArray, Floats
from .doubts import file_warnings


def _sampled(cut: PatternCut) -> Cut:
    angles_deg = np.array(cut.angles_deg)
    losses_db = np.array(cut.losses_db) - min(cut.losses_db)

    def relative_field(angle_deg: Floats) -> FloatArray:
        return np.maximum(10 ** (-np.interp(angle_deg, angles_deg, losses_db, period=360) / 20), FLOOR)

    return relative_field


def codes_of(antenna: Antenna) -> tuple[Code, Code] | None:
    """The antenna's HCM codes; None for a measured pattern."""
    if antenna.kind == "beam":
        return codes_for_beam(antenna.beamwidth_h_deg, antenna.beamwidth_v_deg, antenna.front_to_back_db)
    if antenna.kind == "codes":
        return parse_code(antenna.pattern_h), parse_code(antenna.pattern_v)
    return (OMNI, OMNI) if antenna.kind == "omni" else None


def pattern_of(antenna: Antenna, azimuth_deg: float = 0, elevation_deg: float = 0) -> Pattern:
    """The antenna's pattern, aimed in the given direction unless it states its own."""
    cuts: tuple[Cut, Cut] | None = codes_of(antenna)
    if antenna.kind == "erp_list":  # the list counts from north, so it is not aimed
        losses_db = tuple(-value for value in antenna.erp_list_dbw)
        return Pattern(_sampled(PatternCut(angles_deg=tuple(range(0, 360, 10)), losses_db=losses_db)), OMNI)
    if cuts is None:
        file = antenna.pattern_file
        assert file
        cuts = _sampled(file.horizontal), _sampled(file.vertical)
        if file.turn_deg or file.tilt_deg:
            azimuth_deg = ((antenna.azimuth_deg or 0) + file.turn_deg) % 360
            return Pattern(*cuts, azimuth_deg, (antenna.elevation_deg or 0) - file.tilt_deg)
    return Pattern(
        *cuts,
        azimuth_deg if antenna.azimuth_deg is None else antenna.azimuth_deg,
        elevation_deg if antenna.elevation_deg is None else antenna.elevation_deg,
    )


def pattern_loss_db(antenna: Antenna, azimuth_deg: float, elevation_deg: float) -> float:
    """The loss towards one direction; an antenna that states no aim points north and level."""
    return 0.0 if antenna.kind == "omni" else float(pattern_of(antenna).loss_db(azimuth_deg, elevation_deg))


def front_to_back_db(horizontal: Code) -> float:
    """What a code delivers: two digits hold the ratio, and a very wide beam has little."""
    return -20 * math.log10(float(horizontal(180))) + 0.0


def direction_warnings(antenna: Antenna, pattern: Pattern, azimuth_deg: float, elevation_deg: float) -> list[str]:
    """Whether the direction that counts lies beyond the file's vertical values."""
    if antenna.kind != "file" or not antenna.pattern_file:
        return []
    low_deg, high_deg = antenna.pattern_file.known_elevations_deg
    seen_deg = pattern.own_elevation_deg(azimuth_deg, elevation_deg)
    if low_deg == high_deg or low_deg - 0.5 <= seen_deg <= high_deg + 0.5:
        return []
    return [
        f"Die Richtung liegt {german(abs(seen_deg), 0, '°')} {'über' if seen_deg > 0 else 'unter'} der Antennenachse. "
        "Dort hat die Diagrammdatei keine Werte; es gilt der Wert an ihrem Rand."
    ]


def antenna_warnings(antenna: Antenna, frequency_mhz: float | None = None, erp_dbw: float | None = None) -> list[str]:
    """Where the antenna's data and the other inputs disagree."""
    file = antenna.pattern_file
    if antenna.kind == "file" and file:
        warnings = file_warnings(file)
        if file.gain_unit_assumed:
            warnings.append(
                "Die Diagrammdatei nennt den Gewinn ohne Bezug; er gilt als dBd. Bitte mit dem Datenblatt vergleichen."
            )
        if file.gain_dbd is None and antenna.gain_dbd:
            warnings.append(
                "Die Diagrammdatei nennt keinen Gewinn; es gelten die eingetragenen "
                f"{german(antenna.gain_dbd, 2, 'dBd')}."
            )
        if file.frequency_mhz and frequency_mhz and abs(file.frequency_mhz / frequency_mhz - 1) > 0.15:
            warnings.append(
                f"Die Diagrammdatei gilt für {brief(file.frequency_mhz, 'MHz')}. Bitte eine zur Frequenz "
                "passende verwenden."
            )
        if file.gain_dbd is not None and abs(file.gain_dbd - antenna.gain_dbd) > 0.05:
            warnings.append(
                f"Die Diagrammdatei nennt {german(file.gain_dbd, 2, 'dBd')}, gerechnet wird mit "
                f"{german(antenna.gain_dbd, 2, 'dBd')}. Bitte den Gewinn prüfen."
            )
        return warnings
    if antenna.kind == "beam" and antenna.beamwidth_h_deg < 360:
        horizontal, _ = codes_for_beam(antenna.beamwidth_h_deg, antenna.beamwidth_v_deg, antenna.front_to_back_db)
        if abs((used_db := front_to_back_db(horizontal)) - antenna.front_to_back_db) >= 1:
            return [
                f"Gerechnet wird mit einem Vor-Rück-Verhältnis von {german(used_db, 1, 'dB')} statt "
                f"{brief(antenna.front_to_back_db, 'dB')}: Näher als {horizontal} kommt bei dieser Breite kein "
                "HCM-Code. Genauer ist eine Diagrammdatei."
            ]
    if antenna.kind == "erp_list" and erp_dbw is not None and abs(max(antenna.erp_list_dbw) - erp_dbw) > 0.05:
        return [
            f"Die E.R.P.-Liste reicht bis {german(max(antenna.erp_list_dbw), 1, 'dBW')}; Leistung, Gewinn und Kabel "
            f"ergeben {german(erp_dbw, 1, 'dBW')}. Die Liste gilt daher nur als Diagrammform. Bitte "
            "die Leistung prüfen."
        ]
    return []
